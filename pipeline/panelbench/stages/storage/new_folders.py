"""A folder that appears whole or not at all, and the remains of one whose command was killed."""

import shutil
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock

from panelbench.findings import UsageError
from panelbench.stages.destinations import STAGING_PREFIX
from panelbench.stages.storage.retrying import move

# Held for as long as the folder is being filled. The system lets go of it when the process ends.
IN_USE = ".lock"
# One without that file has only just been made, or was left by a release that had none.
UNLOCKED_SECONDS = 60


@contextmanager
def new_folder(target: Path) -> Iterator[Path]:
    """Yield an empty folder of the target's name, which is hidden until the block ends and then moves into place."""
    remove_abandoned(target.parent)
    hidden = target.with_name(f"{STAGING_PREFIX}{uuid.uuid4().hex[:12]}")
    folder = hidden / target.name
    try:
        hidden.mkdir(parents=True)
        with FileLock(hidden / IN_USE):
            folder.mkdir()
            yield folder
            if target.exists():
                raise UsageError(f"{target} exists already, and nothing is overwritten. Choose another name.")
            move(folder, target)
    finally:
        shutil.rmtree(hidden, ignore_errors=True)


def remove_abandoned(parent: Path) -> None:
    """Delete the hidden folders in `parent` that no running command is filling."""
    for hidden in parent.glob(f"{STAGING_PREFIX}*"):
        with suppress(OSError):  # It is in use, or cannot be written.
            if (hidden / IN_USE).exists() and any(path.name != IN_USE for path in hidden.iterdir()):
                with FileLock(hidden / IN_USE, timeout=0):
                    pass
            elif time.time() - hidden.stat().st_mtime < UNLOCKED_SECONDS:
                continue
            shutil.rmtree(hidden)
