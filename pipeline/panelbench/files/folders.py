"""The files of a folder, without what operating systems, editors and sync programs leave there."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

# .dvcignore has the same names.
LITTER = re.compile(
    r"\..*|~\$.*|~.*\.tmp|desktop\.ini|(eh)?thumbs\.db|icon\r|.*:zone\.identifier|__macosx|__pycache__",
    re.IGNORECASE | re.DOTALL,
)


def is_litter(name: str) -> bool:
    return bool(LITTER.fullmatch(name))


def files_in(folder: Path, *, follow_links: bool = False) -> list[Path]:
    """Every file in the folder and below it, in order."""
    return sorted(_walk(folder, follow_links, frozenset()))


def _walk(folder: Path, follow_links: bool, above: frozenset[str]) -> Iterator[Path]:
    """`above` are the real paths of the folders that led here, to which a link may lead back."""
    real = os.path.realpath(folder)
    if real in above or not folder.is_dir():
        return
    for path in (path for path in folder.iterdir() if not is_litter(path.name)):
        if path.is_file():
            yield path
        elif follow_links or not path.is_symlink():
            yield from _walk(path, follow_links, above | {real})
