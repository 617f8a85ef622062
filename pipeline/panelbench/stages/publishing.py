"""How a stage hands in its files: all together, with a receipt, and never over a file of the user's."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from itertools import count
from pathlib import Path, PurePosixPath

import pandas as pd

from panelbench.fields.model import TableSpec
from panelbench.fields.schema import to_arrow
from panelbench.findings import log, refuse
from panelbench.stages import freshness
from panelbench.stages.storage.digests import digest, file_digest, file_hashes
from panelbench.stages.storage.ownership import Owner, owner, written_by
from panelbench.stages.storage.parquet import sealed, stamp
from panelbench.stages.storage.receipts import receipt_name
from panelbench.stages.storage.swap import Swap, swapping
from panelbench.stages.workspace import Workspace

MOST_NAMED = 3


class Outputs:
    """A stage's files, by their paths in the workspace. None is in place until all are complete."""

    def __init__(self, workspace: Workspace, stage: str, reads: Sequence[str], swap: Swap) -> None:
        self.root = workspace.root
        self._workspace, self._stage, self._reads, self._swap = workspace, stage, reads, swap
        self._earlier = written_by(self.root, stage)
        self._reusable = freshness.reusable(workspace, stage)
        self._digests: dict[str, str] = {}
        self._parts: dict[str, list[str]] = {}
        self._to_hash: dict[str, Path] = {}
        self._set_aside: list[str] = []
        self._diverted: list[str] = []

    @cached_property
    def inputs(self) -> dict[str, str]:
        tables = map(self._workspace.table_path, self._reads)
        return file_hashes(self.root, freshness.input_files(self._workspace, self._stage, tables))

    def table(self, name: str, frame: pd.DataFrame, spec: TableSpec | None = None, **extra: object) -> None:
        """Write `processed/<name>.parquet`. `extra` goes into its metadata."""
        self.file(f"processed/{name}.parquet", sealed(stamp(to_arrow(frame, spec), self.inputs, **extra)))

    def file(self, name: str, content: str | bytes) -> None:
        """A file that has this content already is left alone, unless the run is forced."""
        data = content if isinstance(content, bytes) else content.encode()
        found = digest(data)
        if file_digest(self.root / name) != found:
            name = self._claim(name)
        elif not self._workspace.force:
            self._digests[name] = found
            return
        self._swap.stage(name).write_bytes(data)
        self._digests[name] = found

    def path(self, name: str) -> Path:
        """Where to write a file that is too large to be held in memory."""
        name = self._claim(name)
        self._to_hash[name] = self._swap.stage(name)
        return self._to_hash[name]

    def is_reusable(self, name: str) -> bool:
        """Whether the file is as this code wrote it last time."""
        return name in self._reusable.outputs and file_digest(self.root / name) == self._reusable.outputs[name]

    def keep(self, name: str) -> None:
        """Count a reusable file among the outputs again."""
        self._digests[name] = self._reusable.outputs[name]

    def part(self, name: str, key: str, files: Mapping[str, str | bytes]) -> None:
        """Write the files of a part of the stage. `key` is the digest of all that they rest on, but the code."""
        for path, content in files.items():
            self.file(path, content)
        self._parts[name] = [key, *files]

    def keep_part(self, name: str, key: str) -> bool:
        """Keep the part's files, if it had this key last time and they are untouched."""
        then, *paths = self._reusable.parts.get(name) or [""]
        if then != key or not all(map(self.is_reusable, paths)):
            return False
        for path in paths:
            self.keep(path)
        self._parts[name] = [key, *paths]
        return True

    def remove(self, name: str) -> None:
        """Delete the file, if it is there and panelbench's."""
        if (self.root / name).exists() and owner(self.root, name, self._earlier) is Owner.PANELBENCH:
            self._swap.remove(name)

    def _claim(self, name: str) -> str:
        """The name to write under. A user's file stays where it is; an edited output is kept under a new name."""
        whose = owner(self.root, name, self._earlier) if (self.root / name).exists() else Owner.PANELBENCH
        if whose is Owner.USER:
            if name.endswith(".parquet"):
                raise refuse("This is in the way of a table.", "Move it elsewhere.", file=name)
            self._diverted.append(name)
            return self._claim(_marked(name, "panelbench"))
        if whose is Owner.BOTH:
            names = (_marked(name, "edited" if number == 1 else f"edited-{number}") for number in count(1))
            self._set_aside.append(next(free for free in names if not (self.root / free).exists()))
            self._swap.copy(name, self._set_aside[-1])
        return name

    def _finish(self) -> None:
        outputs = self._digests | {name: file_digest(path) or "" for name, path in self._to_hash.items()}
        for name in sorted(self._earlier.keys() - outputs.keys()):
            self.remove(name)
        receipt = freshness.receipt_for(self._workspace, self._stage, self.inputs, outputs)
        self._swap.stage(receipt_name(self._stage)).write_bytes(replace(receipt, parts=self._parts).text().encode())

    def _tell(self) -> None:
        for name in self._diverted:
            message = "warning: %s is not panelbench's and is left alone. The output of that name is %s."
            log.warning(message, name, _marked(name, "panelbench"))
        if aside := self._set_aside:
            more = f" and {len(aside) - MOST_NAMED} more" if len(aside) > MOST_NAMED else ""
            message = "warning: %d output(s) had been edited, and are written anew. The edits are kept in %s%s."
            log.warning(message, len(aside), ", ".join(aside[:MOST_NAMED]), more)


def _marked(name: str, mark: str) -> str:
    path = PurePosixPath(name)
    return str(path.with_name(f"{path.stem}.{mark}{path.suffix}"))


@contextmanager
def publish(workspace: Workspace, stage: str, reads: Sequence[str] = ()) -> Iterator[Outputs]:
    """Gather the outputs of a stage that reads these processed tables, and put them in place when the block ends.

    What the stage wrote last time and has not written now is removed.
    """
    with workspace.locked(writing=True), swapping(workspace.root) as swap:
        outputs = Outputs(workspace, stage, reads, swap)
        if reads:
            outputs.inputs  # noqa: B018  Hashed before the work, so that a method edited meanwhile counts as changed.
        yield outputs
        outputs._finish()
    outputs._tell()
