"""Many files replaced as one. A journal makes the change undoable until its last file is in place.

A new file waits in a hidden folder beside its target. So it is on the same disk, and gets that folder's permissions.
"""

import errno
import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from panelbench.findings import log, refuse
from panelbench.stages.destinations import STAGING_PREFIX, file_error
from panelbench.stages.storage.retrying import delete, move

STAGING = f"{STAGING_PREFIX}outputs"
JOURNAL = f"{STAGING}/journal.json"


class Swap:
    """Files to write and to remove, by their paths within `root`."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self._written: dict[str, None] = {}
        self._removed: list[str] = []

    def stage(self, name: str) -> Path:
        """Where to write the file that will stand at `name`."""
        self._written[name] = None
        return _waiting(self.root / name, "new", make=True)

    def remove(self, name: str) -> None:
        self._removed.append(name)

    def copy(self, name: str, to: str) -> None:
        _duplicate(self.root / name, self.stage(to))

    def commit(self) -> None:
        for name in self._written:
            if (self.root / name).exists():
                _duplicate(self.root / name, _waiting(self.root / name, "old"))
        journal = self.root / JOURNAL
        draft = journal.with_suffix(".draft")
        with draft.open("w", encoding="utf-8") as stream:
            added = [name for name in self._written if not (self.root / name).exists()]
            json.dump({"changed": [*self._removed, *self._written], "added": added}, stream)
            stream.flush()
            os.fsync(stream.fileno())
        move(draft, journal)
        for name in self._removed:
            move(self.root / name, _waiting(self.root / name, "old", make=True))
        for name in self._written:
            move(_waiting(self.root / name, "new"), self.root / name)
        delete(journal)


@contextmanager
def swapping(root: Path) -> Iterator[Swap]:
    """Make the changes once the block has ended without an error: all of them, or none. The caller holds the lock."""
    try:
        recover(root)
        (root / STAGING).mkdir(exist_ok=True)
        swap = Swap(root)
        yield swap
        swap.commit()
    except OSError as error:
        raise file_error(error, _target(error) or root) from error
    finally:
        with suppress(OSError):  # The journal then stays, and the next command goes on from here.
            _undo(root)
            _tidy(root)


def is_unfinished(root: Path) -> bool:
    return (root / JOURNAL).exists()


def recover(root: Path) -> None:
    """Undo what a killed command has left half done. The caller holds the lock."""
    if is_unfinished(root):
        try:
            _undo(root)
        except OSError as error:
            raise file_error(error, _target(error) or "") from error
        log.warning("warning: a command was stopped while it replaced its results. The earlier ones are back.")
    _tidy(root)


def _undo(root: Path) -> None:
    """Each step shows by itself whether it is still to be done, so an undo that is stopped can be repeated."""
    if not is_unfinished(root):
        return
    try:
        journal = json.loads((root / JOURNAL).read_bytes())
        changed, added = [name for name in journal["changed"] if is_within(name)], set(journal["added"])
    except (KeyError, TypeError, ValueError):
        remedy = "Delete it, and run `panelbench run --force`."
        raise refuse("This record of an unfinished change is damaged.", remedy, file=str(root / JOURNAL)) from None
    for name in reversed(changed):
        target = root / name
        if _waiting(target, "new").exists():
            continue
        if name in added:
            delete(target)
        elif (old := _waiting(target, "old")).exists():
            move(old, target)
    delete(root / JOURNAL)


def _tidy(root: Path) -> None:
    """The staging folder at the root is made first and goes last, so it says whether there are others."""
    if (root / STAGING).exists():
        places = (f"{top}/{below}{STAGING}" for top in ("processed", "reports") for below in ("", "*/", "*/*/"))
        others = [folder for pattern in places for folder in root.glob(pattern)]
        for folder in others:
            shutil.rmtree(folder, ignore_errors=True)
        if not any(folder.exists() for folder in others):
            shutil.rmtree(root / STAGING, ignore_errors=True)


def is_within(name: str) -> bool:
    """Whether a path that was read from a file stays inside the workspace."""
    path = PurePosixPath(name)
    return not path.is_absolute() and ".." not in path.parts and not set(name) & set("\\:")


def _waiting(target: Path, state: str, *, make: bool = False) -> Path:
    path = target.parent / STAGING / f"{state}-{target.name}"
    if make:
        path.parent.mkdir(parents=True, exist_ok=True)
    return path


def _target(error: OSError) -> Path | None:
    """The file that the user knows, of those that the error names."""
    if not (named := error.filename2 or error.filename):
        return None
    path = Path(named)
    return path.parents[1] / path.name.partition("-")[2] if path.parent.name == STAGING else path


def _duplicate(source: Path, copy: Path) -> None:
    """A second name costs no space, and leaves the file in place for whoever is reading it."""
    delete(copy)
    try:
        os.link(source, copy)
    except OSError as error:
        if error.errno == errno.ENOSPC:
            raise
        shutil.copy2(source, copy)  # Not every disk has links.
