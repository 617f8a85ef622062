"""One command at a time works on a workspace's results."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from panelbench.findings import log
from panelbench.stages.destinations import file_error
from panelbench.stages.storage.new_folders import remove_abandoned
from panelbench.stages.storage.swap import is_unfinished, recover

LOCK = "processed/.lock"


@cache
def _lock(path: Path) -> BaseFileLock:
    """One object for a path, so that a thread can enter it again. Whoever may write in the folder may take it."""
    return FileLock(path, mode=path.parent.stat().st_mode & 0o666 | 0o600)


@contextmanager
def locked(root: Path, *, writing: bool) -> Iterator[None]:
    """Wait for other commands, and undo what a killed one left half done.

    The lock is the system's and ends with its process. The empty file that stays behind holds nothing up.
    """
    with ExitStack() as stack:
        try:
            if writing or is_unfinished(root):
                (root / LOCK).parent.mkdir(parents=True, exist_ok=True)
            lock = _lock(root / LOCK) if (root / LOCK).parent.is_dir() else None
            if lock and not lock.is_locked:
                _wait_for(lock)
                stack.callback(lock.release)
                recover(root)
                remove_abandoned(root / "raw")
        except OSError as error:
            if writing or is_unfinished(root):  # A workspace that cannot be written can still be read.
                raise file_error(error) from error
        yield


def _wait_for(lock: BaseFileLock) -> None:
    try:
        lock.acquire(timeout=1)
    except Timeout:
        log.warning("Another panelbench command is working in this workspace. Waiting for it to end.")
        lock.acquire()
