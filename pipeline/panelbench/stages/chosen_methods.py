"""The methods of a workspace, with their options."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from panelbench.fields.settings import Settings
from panelbench.findings import UsageError, refuse
from panelbench.methods.engine.declaration import Method
from panelbench.methods.engine.options import Value, resolve_options, warn_of_partial_options
from panelbench.methods.engine.registry import registry, select
from panelbench.methods.engine.saved_fit import SUFFIX
from panelbench.stages.workspace import PARAMS, Workspace


class MethodSettings(Settings):
    """The `methods` section of `params.yaml`."""

    only: list[str] | None = None
    files: list[str] | None = None
    options: dict[str, Value] | None = None


@dataclass(frozen=True)
class ChosenMethods:
    methods: list[Method]
    options: dict[str, dict[str, Value]]
    files: list[Path]


@dataclass(frozen=True, eq=False)
class WithMethods(Workspace):
    """A workspace with further `methods` that no file holds. They take the place of any with the same id."""

    methods: Sequence[Method] = ()


def method_paths(workspace: Workspace) -> list[Path]:
    """The Python files that `params.yaml` names, and every saved fit. A fit is only data, and so needs no naming."""
    named = (workspace.root / name for name in workspace.settings("methods", MethodSettings).files or ())
    return list(dict.fromkeys([*named, *sorted(workspace.root.glob(f"methods/[!.]*{SUFFIX}"))]))


def choose_methods(
    workspace: Workspace,
    ids: Sequence[str] | None = None,
    options: Mapping[str, object] | None = None,
    *,
    on_request: bool = False,
) -> ChosenMethods:
    """The methods `ids`, or those that `params.yaml` asks for. `options` override those in `params.yaml`.

    Where neither names any, the methods that run on request are chosen only with `on_request`. With `options`, even
    empty ones, there is a warning for each setting that some of the methods lack.
    """
    settings = workspace.settings("methods", MethodSettings)
    files = method_paths(workspace)
    known = registry(files) | ({m.id: m for m in workspace.methods} if isinstance(workspace, WithMethods) else {})
    fitted = {f"{m.id}.{key}": value for m in known.values() if m.fitted for key, value in m.fitted.options.items()}
    try:
        stored = resolve_options(list(known.values()), fitted | (settings.options or {}))
        methods = select(known, settings.only or (list(known) if on_request else None))
    except UsageError as error:
        raise refuse(str(error), file=PARAMS) from None
    if ids:
        methods = select(known, [ids] if isinstance(ids, str) else ids)
    resolved = resolve_options(methods, options or {}, stored)
    if options is not None:
        warn_of_partial_options(methods, {**(settings.options or {}), **options})
    return ChosenMethods(methods, resolved, files)
