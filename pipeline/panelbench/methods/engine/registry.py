"""Which methods there are: the built-in catalogue, and users' own."""

import difflib
import importlib
import importlib.metadata
import importlib.util
import pkgutil
import re
import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain
from pathlib import Path

from panelbench.findings import UsageError, log, refuse
from panelbench.methods import catalogue
from panelbench.methods.engine.declaration import Method
from panelbench.methods.engine.neighbours import FromSource, allow_imports_from
from panelbench.methods.engine.saved_fit import SUFFIX, read_fit

ENTRY_POINTS = "panelbench.methods"
VALID_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]*")


@cache
def built_in() -> tuple[Method, ...]:
    names = [found.name for found in pkgutil.iter_modules(catalogue.__path__)]
    modules = [importlib.import_module(f"{catalogue.__name__}.{name}") for name in names]
    return tuple(sorted((m for module in modules for m in getattr(module, "METHODS", ())), key=lambda m: m.id))


def is_built_in(method: Method) -> bool:
    return any(method is own for own in built_in())


def registry(files: Iterable[Path] = ()) -> dict[str, Method]:
    """Every method by its id: built in, installed as an entry point, or declared or saved in one of `files`."""
    files = list(files)
    fits = [path for path in files if path.name.endswith(SUFFIX)]
    if files := [path for path in files if path not in fits]:
        allow_imports_from(path.resolve().parent for path in files)
    methods = {method.id: method for method in built_in()}
    declared = [*_installed(), *((path.name, m) for path in files for m in _from_file(path))]
    # A fit is read only when the methods that it may amend are known.
    for origin, method in chain(declared, ((path.name, read_fit(path, methods)) for path in fits)):
        if method.id in methods or not VALID_ID.fullmatch(method.id):
            raise refuse(
                "This method id is taken, or is not made of letters, digits and . _ - alone.",
                "Give the method another id.",
                file=origin,
                value=method.id,
            )
        methods[method.id] = method
    return methods


def check_ids(ids: Iterable[str], known: Iterable[str]) -> None:
    """Refuse an unknown method id, with the nearest known ones."""
    known = list(known)
    for name in ids:
        if name not in known:
            close = difflib.get_close_matches(name, known)
            hint = f" Did you mean {' or '.join(close)}?" if close else ""
            raise UsageError(f"There is no method {name!r}.{hint} `panelbench methods` lists them.")


def select(methods: dict[str, Method], ids: Sequence[str] | None) -> list[Method]:
    """The methods with these ids, or all that need not be named."""
    check_ids(ids or (), methods)
    return [methods[name] for name in dict.fromkeys(ids)] if ids else [m for m in methods.values() if not m.on_request]


def _declared(values: Iterable[object]) -> list[Method]:
    flat = [item for value in values for item in (value if isinstance(value, list | tuple) else [value])]
    return list({id(item): item for item in flat if isinstance(item, Method)}.values())


def _installed() -> list[tuple[str, Method]]:
    found = []
    for point in sorted(importlib.metadata.entry_points(group=ENTRY_POINTS), key=lambda point: point.name):
        try:
            loaded = point.load()
        except Exception as error:  # Another package's code may raise anything.
            log.warning("warning: the installed method %s cannot be loaded and is left out: %r", point.name, error)
            continue
        found += [(point.value, method) for method in _declared([loaded, getattr(loaded, "METHODS", ())])]
    return found


def _from_file(path: Path) -> list[Method]:
    name = f"panelbench_user_{path.stem}"
    spec = importlib.util.spec_from_file_location(name, path, loader=FromSource(name, str(path)))
    if not path.is_file() or path.suffix != ".py" or spec is None or spec.loader is None:
        raise refuse("There is no such Python file.", "Correct `methods.files` in params.yaml.", file=str(path))
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except (Exception, SystemExit) as error:  # A user's file may raise anything.
        remedy = "Mend it, or take it out of `methods.files` in params.yaml."
        raise refuse(f"Loading it raised {type(error).__name__}: {error}.", remedy, file=str(path)) from error
    methods = _declared([getattr(module, "METHODS", ())])
    if not methods:
        raise refuse("It declares no method.", "Add `METHODS = [Method(...)]` to it.", file=str(path))
    return [replace(method, file=path.resolve()) for method in methods]
