"""Lets a user's file of methods import the files beside it, as a script can."""

import importlib
import sys
from collections.abc import Iterable
from pathlib import Path

# The folders that were put on the import path, each with the modules that were loaded before that.
_added: dict[Path, frozenset[str]] = {}


def allow_imports_from(folders: Iterable[Path]) -> None:
    """Put these folders last on the import path, so that they hide no installed package, in place of the earlier ones.

    What was imported from the earlier ones is forgotten: it may have been edited, or belong to another workspace.
    """
    while _added:
        _withdraw(*_added.popitem())
    for folder in folders:
        if str(folder) not in sys.path:
            _added[folder] = frozenset(sys.modules)
            sys.path.append(str(folder))
            importlib.invalidate_caches()


def _withdraw(folder: Path, earlier: frozenset[str]) -> None:
    if str(folder) in sys.path:
        sys.path.remove(str(folder))
    for name in sys.modules.keys() - earlier:
        module, top = sys.modules[name], name.partition(".")[0]
        places = [getattr(module, "__file__", None) or "", *vars(module).get("__path__", ())] if module else []
        if any(Path(place) == folder / f"{top}.py" or Path(place).is_relative_to(folder / top) for place in places):
            del sys.modules[name]
