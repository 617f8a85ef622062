"""Run the stages that are due, in order. What needs no campaign is done meanwhile, on another core."""

import importlib
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial

from panelbench.findings import DataError, log
from panelbench.stages.freshness import reason_to_run
from panelbench.stages.workspace import Workspace

# What the workers will need for the stages after `ingest`. They import it while the campaigns are validated.
NEEDED_LATER = ("panelbench.stages.predict", "panelbench.stages.stats", "panelbench.stages.report")


def run_stages(workspace: Workspace, names: Sequence[str], *, always: bool) -> Iterator[tuple[str, float, bool]]:
    """Each stage with the seconds that it took, and whether it was skipped. The caller holds the lock."""
    from panelbench.jobs import side_by_side

    def reason_for(name: str) -> str | None:
        return "" if always else reason_to_run(workspace, name)

    with side_by_side():
        begun: dict[str, Callable[[Workspace], object]] | None = None
        for number, name in enumerate(names, start=1):
            start, title = time.perf_counter(), f"[{number}/{len(names)}] {name.replace('_', ' ')}"
            if (reason := reason_for(name)) is None:
                log.info("%s: up to date, skipped%s", title, _warnings(workspace) if name == "ingest" else "")
            else:
                log.info("%s%s", title, reason and f": {reason}")
                if begun is None:
                    begun = _begin(workspace, names[number:], reason_for)
                stage = begun.get(name) or getattr(importlib.import_module(f"panelbench.stages.{name}"), name)
                stage(workspace)
            yield name, time.perf_counter() - start, reason is None


def _begin(
    workspace: Workspace, later: Sequence[str], reason_for: Callable[[str], str | None]
) -> dict[str, Callable[[Workspace], object]]:
    """Set a worker to the later stages. Returns the functions that finish those which have begun."""
    from panelbench.jobs import start

    begun: dict[str, Callable[[Workspace], object]] = {}
    if "buckling_study" in later and reason_for("buckling_study") is not None:
        from panelbench.stages import buckling_study

        with suppress(DataError):  # Bad settings are refused in the stage's own turn.
            begun["buckling_study"] = partial(buckling_study.buckling_study, begun=buckling_study.begin(workspace))
    if "predict" in later:
        start(partial(_import, NEEDED_LATER))
    return begun


def _import(modules: Sequence[str]) -> None:
    for module in modules:
        importlib.import_module(module)


def _warnings(workspace: Workspace) -> str:
    count = (workspace.read("findings")["severity"] == "warning").sum()
    return f". `panelbench check` repeats its {count} warning(s)." if count else ""
