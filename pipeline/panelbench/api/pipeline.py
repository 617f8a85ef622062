"""Start a workspace, and run its stages."""

import importlib
import time
from pathlib import Path

import pandas as pd

from panelbench.findings import UsageError, log
from panelbench.stages.freshness import STAGES, reason_to_run, warn_if_stale
from panelbench.stages.initialise import initialise
from panelbench.stages.workspace import Workspace


def init(folder: str | Path) -> Path:
    """Make a workspace with the bundled campaigns, `params.yaml` and `dvc.yaml`, and return its path."""
    root = Workspace.at(folder).root
    initialise(root)
    return root


def run(workspace: str | Path = ".", *, stage: str | None = None, force: bool = False) -> pd.DataFrame:
    """Bring the results up to date. Returns each `stage` with the `seconds` it took, and whether it was `skipped`.

    The stages are `ingest`, `predict`, `stats`, `buckling_study` and `report`. `read_table` opens what they write.
    A stage whose inputs, settings and code are unchanged is skipped, unless it is named. One that runs keeps the
    records, predictions and figures that would come out the same. With `force`, everything is made again.
    """
    if stage is not None and stage not in STAGES:
        raise UsageError(f"There is no stage {stage!r}. The stages are {', '.join(STAGES)}.")
    place, names, rows = Workspace.at(workspace, force=force), [stage] if stage else list(STAGES), []
    # A folder that is no workspace is refused before anything is written in it.
    if "ingest" in names or not place.root.is_dir():
        place.campaign_folders()
    elif STAGES[names[0]].after:
        place.metadata("specimens")
    with place.locked(writing=True):
        if stage:
            warn_if_stale(place, STAGES[stage].after)
        for number, name in enumerate(names, start=1):
            start, title = time.perf_counter(), f"[{number}/{len(names)}] {name.replace('_', ' ')}"
            reason = "" if stage or force else reason_to_run(place, name)
            if reason is None:
                log.info("%s: up to date, skipped%s", title, _warnings(place) if name == "ingest" else "")
            else:
                log.info("%s%s", title, reason and f": {reason}")
                getattr(importlib.import_module(f"panelbench.stages.{name}"), name)(place)
            rows.append((name, time.perf_counter() - start, reason is None))
    return pd.DataFrame(rows, columns=["stage", "seconds", "skipped"])


def _warnings(place: Workspace) -> str:
    count = (place.read("findings")["severity"] == "warning").sum()
    return f". `panelbench check` repeats its {count} warning(s)." if count else ""


def read_table(name: str, *, workspace: str | Path = ".") -> pd.DataFrame:
    """A table of `processed/`, such as `specimens` or `predictions`."""
    return Workspace.at(workspace).read(name)
