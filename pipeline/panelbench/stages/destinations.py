"""Files that a user asks for: never over an input, and whole or not at all.

The command line imports this before it knows the command, so nothing heavy is imported here.
"""

import errno
import os
import shutil
import uuid
from collections.abc import Mapping, Sequence
from pathlib import Path

from panelbench.findings import DataError, UsageError, refuse
from panelbench.stages.storage.retrying import delete, move

STAGING_PREFIX = ".staging-"
SETTINGS_FILES = ("params.yaml", "dvc.yaml", "dvc.lock")
FULL = ("The disk is full.", "Free some space and repeat the command. Earlier results are unchanged.")
CAUSES = {
    errno.ENOSPC: FULL,
    errno.EDQUOT: FULL,
    errno.EFBIG: ("The disk is full, or allows no file this large.", FULL[1]),
    errno.EXDEV: (
        "This is on another disk than its folder, so it cannot be replaced in one step.",
        "Link or mount the whole folder there, not a single file. Earlier results are unchanged.",
    ),
    errno.EROFS: ("This disk is read-only.", "Work in a copy on another disk."),
    errno.EACCES: ("Permission denied.", "Close any program that holds the file open, and check its permissions."),
}


def file_error(error: OSError, file: str | Path = "") -> DataError:
    """What the system refused, in a user's words."""
    other = (f"{error.strerror or error}.", "Check the path, and that no program holds the file open.")
    name = str(file or error.filename2 or error.filename or "")
    folder = Path(name).absolute().parent
    is_input = Path(name).is_file() and not os.access(name, os.R_OK)
    if error.errno == errno.EACCES and name and not is_input and folder.is_dir() and not os.access(folder, os.W_OK):
        remedy = "Work in a copy of it, or change its permissions."
        return refuse("Permission denied: this folder is read-only.", remedy, file=str(folder))
    return refuse(*CAUSES.get(error.errno or 0, other), file=name)


def check_destinations(targets: Sequence[Path], inputs: Sequence[Path]) -> None:
    """Refuse a target that is one of `inputs`, another target, or something that a workspace reads."""
    for place, target in enumerate(targets):
        if target.exists() and not target.is_file():
            continue  # A device or a pipe holds nothing to lose, and a folder is refused when it is written.
        for other in inputs:
            if _same(target, other):
                raise UsageError(f"Writing {target} would overwrite {other}, which is being read. Choose another name.")
        if any(_same(target, other) for other in targets[:place]):
            raise UsageError(f"Two outputs are both called {target}. Give each its own name.")
        if part := _part_of_workspace(target):
            raise UsageError(f"{target} belongs to the workspace's {part}, which panelbench reads. Write elsewhere.")


def _same(first: Path, second: Path) -> bool:
    return first.samefile(second) if first.exists() and second.exists() else _real(first) == _real(second)


def _real(path: Path) -> Path:
    """As `resolve`, which before Python 3.13 raises on a loop of links."""
    return Path(os.path.realpath(path))


def _part_of_workspace(target: Path) -> str:
    """The input of this workspace, or of one around the target, that the target would replace or become."""
    real = _real(target)
    for root in dict.fromkeys([Path.cwd(), *target.absolute().parents, *real.parents]):
        if any(_same(target, root / name) for name in SETTINGS_FILES) and (root / "raw").is_dir():
            return "settings"
        if not (root / "params.yaml").is_file() and not any(root.glob("raw/*/campaign.toml")):
            continue
        campaigns = [path for path in root.glob("raw/*") if path.is_dir()]
        if any(real.is_relative_to(_real(folder)) for folder in campaigns):
            return "raw/"
        if target.exists() and any(_same(target, path) for folder in campaigns for path in folder.rglob("*")):
            return "raw/"  # A campaign's file is a link to it.
        if real.suffix == ".parquet" and real.is_relative_to(_real(root / "processed")):
            return "processed/"
        if target.exists() and (real.suffix == ".py" or real.is_relative_to(_real(root / "methods"))):
            return "methods"
    return ""


def write_file(path: Path, content: str | bytes) -> None:
    """Write beside the file and rename, so that a failure leaves the earlier one whole. Its permissions are kept."""
    if path.exists() and not path.is_file():
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    else:
        write_files({path: content})


def write_files(contents: Mapping[Path, str | bytes]) -> None:
    """Likewise for files that belong together: none is replaced until all are written."""
    drafts = {path: _beside(_real(path)) for path in contents}
    try:
        for path, content in contents.items():
            if path.exists() and not os.access(path, os.W_OK):
                raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
            drafts[path].write_bytes(content if isinstance(content, bytes) else content.encode())
            if path.exists():
                shutil.copymode(path, drafts[path])
        for path, draft in drafts.items():
            move(draft, _real(path))
    except OSError as error:
        raise file_error(error, path) from None
    finally:
        for draft in filter(os.path.lexists, drafts.values()):
            delete(draft)


def _beside(target: Path) -> Path:
    """Not `tempfile`'s, whose files are private: what is made here has the permissions of the target's folder."""
    return target.with_name(f"{STAGING_PREFIX}{uuid.uuid4().hex[:12]}")
