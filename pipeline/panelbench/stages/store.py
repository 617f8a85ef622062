"""Parquet files that say what made them, and outputs that appear whole or not at all."""

import hashlib
import json
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from panelbench.fields.model import TableSpec
from panelbench.fields.schema import to_arrow
from panelbench.findings import refuse, too_new
from panelbench.version import __version__

FORMAT_VERSION = 1
METADATA_KEY = b"panelbench"
STAGING_PREFIX = ".staging-"


def file_hashes(root: Path, paths: Iterable[Path]) -> dict[str, str]:
    """SHA-256 of each file that exists, by its path relative to `root`."""
    hashes = {}
    for path in paths:
        if path.is_file():
            with path.open("rb") as stream:
                name = path.relative_to(root) if path.is_relative_to(root) else path
                hashes[name.as_posix()] = hashlib.file_digest(stream, "sha256").hexdigest()
    return dict(sorted(hashes.items()))


def stamp(table: pa.Table, inputs: Mapping[str, str], **extra: object) -> pa.Table:
    """The table with its format version, units and input hashes in the schema's metadata."""
    units = {f.name: f.metadata[b"unit"].decode() for f in table.schema if f.metadata and b"unit" in f.metadata}
    about = {"format_version": FORMAT_VERSION, "version": __version__, "units": units, "inputs": dict(inputs), **extra}
    return table.replace_schema_metadata({METADATA_KEY: json.dumps(about)})


def read_metadata(path: Path) -> dict[str, Any]:
    """What `stamp` wrote. A damaged file, or one from a later format, is refused."""
    try:
        about: dict[str, Any] = json.loads((pq.read_schema(path).metadata or {})[METADATA_KEY])
    except (pa.ArrowException, KeyError, OSError, ValueError):
        raise refuse("This is not a table that panelbench wrote.", "Run `panelbench run`.", file=str(path)) from None
    if about["format_version"] > FORMAT_VERSION:
        raise too_new(about["format_version"], FORMAT_VERSION, str(path))
    return about


def read_parquet(path: Path) -> pd.DataFrame:
    read_metadata(path)
    return pq.read_table(path).to_pandas()


class Outputs:
    """A stage's files, gathered in a staging folder until all are complete."""

    def __init__(self, staging: Path, inputs: Mapping[str, str]) -> None:
        self._staging = staging
        self.inputs = inputs

    def path(self, relative: str) -> Path:
        """Where to write the file that will stand at `relative` in the workspace."""
        path = self._staging / relative
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def text(self, relative: str, content: str) -> None:
        self.path(relative).write_text(content, encoding="utf-8", newline="\n")

    def table(self, name: str, frame: pd.DataFrame, spec: TableSpec | None = None, **extra: object) -> None:
        """Write `processed/<name>.parquet`. `extra` goes into its metadata."""
        pq.write_table(stamp(to_arrow(frame, spec), self.inputs, **extra), self.path(f"processed/{name}.parquet"))


@contextmanager
def publish(root: Path, stage: str, inputs: Mapping[str, str], owns: Iterable[str] = ()) -> Iterator[Outputs]:
    """Gather outputs, and move each into place by an atomic rename once the block has ended without an error.

    Files that match a pattern in `owns` and were not written again are left-overs of an earlier run, and are removed.
    """
    prefix = f"{STAGING_PREFIX}{stage}-"
    for killed in root.glob(f"{prefix}*"):
        shutil.rmtree(killed, ignore_errors=True)
    with tempfile.TemporaryDirectory(prefix=prefix, dir=root) as folder:
        staging = Path(folder)
        yield Outputs(staging, inputs)
        written = {root / path.relative_to(staging): path for path in sorted(staging.rglob("*")) if path.is_file()}
        for target, path in written.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            path.replace(target)
        for old in [path for pattern in owns for path in root.glob(pattern)]:
            if old.is_file() and old not in written:
                old.unlink()
