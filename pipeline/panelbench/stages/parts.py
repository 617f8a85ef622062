"""The parts of a stage: each makes some of its files, side by side with the others, and only if its inputs changed.

A part is a `partial`, a function with all its arguments, and reads nothing else. So a digest of the arguments tells
whether it would give the same files again. The stage's receipt holds that digest.
"""

import dataclasses
import hashlib
import io
from collections.abc import Callable, Iterator, Mapping
from datetime import date
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
from pydantic import BaseModel

from panelbench import jobs
from panelbench.fields.schema import to_arrow
from panelbench.stages.publishing import Outputs
from panelbench.stages.storage.parquet import sealed, stamp

Files = Mapping[str, str | bytes]
Tables = Mapping[str, pd.DataFrame]


class Parts:
    """Start each part as early as may be, and `finish` before the stage's block ends."""

    def __init__(self, outputs: Outputs, folder: str) -> None:
        self._outputs, self._folder = outputs, folder
        self._running: dict[str, tuple[str, jobs.Job[Files]]] = {}
        self._made: dict[str, str | bytes] = {}
        self.kept: list[str] = []

    def files(self, name: str, work: Callable[[], Files], key: str = "") -> None:
        """Start a part that gives files, by their paths in the stage's folder."""
        key = key or fingerprint(work)
        if not self._outputs.keep_part(name, key):
            self._running[name] = key, jobs.start(work)
        else:
            self.kept.append(name)

    def tables(self, name: str, work: Callable[[], Tables], *, rests_on: object = None, **metadata: object) -> None:
        """Start a part that gives processed tables. One that reads more than its arguments says so in `rests_on`."""
        key = fingerprint([work if rests_on is None else rests_on, metadata])
        self.files(name, partial(_as_parquet, work, {name: key}, metadata), key)

    def table(self, part: str, name: str) -> pd.DataFrame:
        """A table of that part, once it is done. It is read from its file's bytes, whether it is new or kept."""
        self._collect(part)
        path = f"{self._folder}/{name}.parquet"
        content = self._made.get(path) or (self._outputs.root / path).read_bytes()
        assert isinstance(content, bytes)
        return pq.read_table(io.BytesIO(content)).to_pandas()

    def finish(self, advance: Callable[[float], None] = lambda _: None) -> None:
        for name in list(self._running):
            self._collect(name)
            advance(1)

    def _collect(self, name: str) -> None:
        if name in self._running:
            key, job = self._running.pop(name)
            files = {f"{self._folder}/{path}": content for path, content in job.result().items()}
            self._outputs.part(name, key, files)
            self._made |= {path: content for path, content in files.items() if path.endswith(".parquet")}


def _as_parquet(work: Callable[[], Tables], inputs: dict[str, str], metadata: dict[str, object]) -> Files:
    return {f"{name}.parquet": sealed(stamp(to_arrow(frame), inputs, **metadata)) for name, frame in work().items()}


def fingerprint(value: object) -> str:
    """A digest of frames, settings and plain values, and of the names of functions."""
    digest = hashlib.sha256()
    for piece in _pieces(value):
        digest.update(b"%d " % len(piece) + piece)
    return digest.hexdigest()


def _pieces(value: Any) -> Iterator[bytes]:
    yield type(value).__name__.encode()
    if isinstance(value, pd.DataFrame | pd.Series):
        frame = pd.DataFrame(value)
        # Row numbers shift with the rows of other campaigns, and mean nothing.
        named = frame.index.dtype.kind != "i" or any(frame.index.names)
        yield repr([(name, str(dtype)) for name, dtype in frame.dtypes.items()]).encode()
        if frame.size:
            yield pd.util.hash_pandas_object(frame, index=named).to_numpy().tobytes()
    elif isinstance(value, str | bytes | int | float | date | np.generic | BaseModel | None):
        yield repr(value).encode()
    elif isinstance(value, list | tuple):
        yield b"%d" % len(value)
        for item in value:
            yield from _pieces(item)
    elif isinstance(value, Mapping):
        yield from _pieces(list(value.items()))
    elif isinstance(value, set | frozenset | np.ndarray):
        yield from _pieces(value.tolist() if isinstance(value, np.ndarray) else sorted(value))
    elif isinstance(value, partial):
        yield from _pieces([value.func, value.args, value.keywords])
    elif dataclasses.is_dataclass(value):
        yield from _pieces([getattr(value, field.name) for field in dataclasses.fields(value)])
    elif callable(value) and "<" not in value.__qualname__ and not hasattr(value, "__self__"):
        yield f"{value.__module__}.{value.__qualname__}".encode()
    else:  # Such as a workspace, through which a part could read anything.
        raise TypeError(f"A part cannot rest on a {type(value).__name__}. Give it frames, settings and plain values.")
