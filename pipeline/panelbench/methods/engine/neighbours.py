"""Lets a user's file of methods import the files beside it, as a script can, and always in their present state."""

import importlib
import sys
from collections.abc import Iterable, Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import NamedTuple


class _Before(NamedTuple):
    """The modules that were loaded before a folder was opened for imports, and whether it was on the import path."""

    modules: frozenset[str]
    on_path: bool


_folders: dict[Path, _Before] = {}


class FromSource(SourceFileLoader):
    """Neither reads nor writes bytecode, which Python would take for an edited file of the same size and time."""

    def get_code(self, fullname: str) -> CodeType:
        return compile(self.get_data(self.path), self.path, "exec", dont_inherit=True)


class _Neighbours:
    """Finds a module where Python would. One of the user's is then loaded `FromSource`."""

    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        own = [place for folder in _folders for place in _places(folder, name) if place.exists()]
        spec = PathFinder.find_spec(name, path, target) if own else None
        if not (spec and spec.origin and isinstance(spec.loader, SourceFileLoader)):
            return None
        spec.loader = FromSource(name, spec.origin)
        return spec if any(map(Path(spec.origin).is_relative_to, own)) else None


def allow_imports_from(folders: Iterable[Path]) -> None:
    """Put these folders last on the import path, so that they hide no installed package, in place of the earlier ones.

    What was imported from the earlier ones is forgotten: it may have been edited, or belong to another workspace.
    """
    while _folders:
        _withdraw(*_folders.popitem())
    for folder in dict.fromkeys(folders):
        _folders[folder] = _Before(frozenset(sys.modules), str(folder) in sys.path)
        if not _folders[folder].on_path:
            sys.path.append(str(folder))
    if _Neighbours not in sys.meta_path:
        sys.meta_path.insert(sys.meta_path.index(PathFinder), _Neighbours)
    importlib.invalidate_caches()


def _places(folder: Path, module: str) -> list[Path]:
    """Where in the folder a module would lie: in a file of its own, or in a package."""
    top = module.partition(".")[0]
    return [] if top == "panelbench" else [folder / f"{top}.py", folder / top]


def _withdraw(folder: Path, before: _Before) -> None:
    if not before.on_path and str(folder) in sys.path:
        sys.path.remove(str(folder))
    for name in sys.modules.keys() - before.modules:
        module = sys.modules[name]
        found = [getattr(module, "__file__", None) or "", *vars(module).get("__path__", ())] if module else []
        if any(Path(path).is_relative_to(place) for path in found for place in _places(folder, name)):
            del sys.modules[name]
