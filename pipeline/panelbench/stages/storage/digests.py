"""SHA-256 of files and of values."""

import hashlib
import json
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from panelbench.user_cache import user_cache

# The hash of a larger file is remembered. Smaller ones are hashed in a few milliseconds.
LARGE = 8_000_000
# A file may change again within one tick of its disk's clock, which is two seconds on the coarsest.
SETTLED_SECONDS = 2


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def value_digest(*values: object) -> str:
    return digest(json.dumps(values, default=str, skipkeys=True).encode())


def signature(path: Path) -> tuple[int, ...]:
    """What changes when the file is written to or replaced, but not with its permissions or attributes."""
    about = path.stat()
    return about.st_size, about.st_mtime_ns, about.st_ino


def file_digest(path: Path) -> str | None:
    """None where there is no such file. A large one that has not been touched since it was hashed is not read."""
    if not path.is_file():
        return None
    # An editor can set the time of writing back, but not that of the last change of any kind.
    size, written, *_ = state = (*signature(path), changed := path.stat().st_ctime_ns)
    if size < LARGE:
        return digest(path.read_bytes())
    # Outside the workspace, whose bytes do not depend on the clock.
    note = user_cache() / "digests" / value_digest(path.absolute())
    with suppress(OSError, ValueError):
        *then, known = json.loads(note.read_bytes())
        if tuple(then) == state:
            return str(known)
    settled = time.time() - max(written, changed) / 1e9 > SETTLED_SECONDS
    with path.open("rb") as stream:
        found = hashlib.file_digest(stream, "sha256").hexdigest()
    if settled:
        with suppress(OSError):
            note.parent.mkdir(parents=True, exist_ok=True)
            note.write_text(json.dumps([*state, found]), "utf-8")
    return found


def name_in(root: Path, path: Path) -> str:
    return (path.relative_to(root) if path.is_relative_to(root) else path).as_posix()


def file_hashes(root: Path, paths: Iterable[Path]) -> dict[str, str]:
    """The digest of each file that exists, by its path relative to `root`."""
    return dict(sorted((name_in(root, path), found) for path in paths if (found := file_digest(path))))
