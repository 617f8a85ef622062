"""The files on which users' methods may depend, so that a change to any of them makes the predictions stale."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from panelbench.files.folders import files_in, is_litter

FOLDER = "methods"
# These are methods without being named.
SAVED_FITS = f"{FOLDER}/[!.]*.fit.toml"
# What stands beside a method at the root of a workspace, and is a stage's input or output already.
OF_THE_WORKSPACE = {"raw", "processed", "reports", "params.yaml", "metrics.json", "dvc.lock"}


def method_files(root: Path, named: Iterable[Path]) -> list[Path]:
    """The `named` files, everything in `methods/`, and whatever their code names of what stands beside them."""
    files = list(named)
    if not files:
        return sorted(root.glob(SAVED_FITS))
    in_folder = (path for path in files_in(root / FOLDER, follow_links=True) if path.suffix != ".md")
    # A file that is a link imports from beside its target.
    homes = {(path.resolve() if path.is_symlink() else path).parent for path in files if path.is_file()}
    beside = (path for home in sorted(homes - {root / FOLDER}) for path in _used_in(home, files))
    return list(dict.fromkeys([*files, *in_folder, *beside]))


def _used_in(folder: Path, methods: list[Path]) -> Iterator[Path]:
    """Its modules, and the packages and data files that are named by the code, or by the code of such a package."""
    others = {path for path in folder.iterdir() if not is_litter(path.name) and path.name not in OF_THE_WORKSPACE}
    yield from (path for path in others if path.suffix == ".py")
    unread = [path for path in methods if path.is_file()]
    while unread:
        code = unread.pop().read_text("utf-8", errors="replace")
        for path in [path for path in others if _is_named(path, code)]:
            others.remove(path)
            found = files_in(path, follow_links=True) if path.is_dir() else [path]
            unread += [each for each in found if each.suffix == ".py"]
            yield from found


def _is_named(path: Path, code: str) -> bool:
    """Whether it stands in an import, or in a text that may be a path."""
    name = re.escape(path.name.removesuffix(".py"))
    imported = rf"^[ \t]*(from[ \t]+|import[ \t]+([\w. ]+,[ \t]*)*){name}\b"
    return bool(re.search(rf"{imported}|[\"'/]{name}[\"'/\\.]", code, re.MULTILINE))
