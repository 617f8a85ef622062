"""On Windows, a virus scanner or OneDrive holds a new file for a moment, in which it cannot be moved or deleted."""

import time
from collections.abc import Callable
from pathlib import Path

PAUSES_SECONDS = (0.01, 0.03, 0.1, 0.3, 0.6, 1.0)


def move(source: Path, target: Path) -> None:
    """Rename a file or a folder, replacing a file that is there."""
    _retried(lambda: source.replace(target))


def delete(path: Path) -> None:
    """Delete a file, if it is there."""
    _retried(lambda: path.unlink(missing_ok=True))


def _retried(operation: Callable[[], object]) -> None:
    for pause in PAUSES_SECONDS:
        try:
            operation()
            return
        except PermissionError:
            time.sleep(pause)
    operation()
