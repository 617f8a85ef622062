"""Start a workspace, and run its stages."""

from pathlib import Path

import pandas as pd

from panelbench.findings import UsageError
from panelbench.stages.freshness import STAGES, warn_of_stages
from panelbench.stages.initialise import initialise
from panelbench.stages.running import run_stages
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
    place, names = Workspace.at(workspace, force=force), [stage] if stage else list(STAGES)
    # A folder that is no workspace is refused before anything is written in it.
    if "ingest" in names or not place.root.is_dir():
        place.campaign_folders()
    elif STAGES[names[0]].after:
        place.metadata("specimens")
    with place.locked(writing=True):
        if stage:
            warn_of_stages(place, STAGES[stage].after)
        rows = list(run_stages(place, names, always=bool(stage) or force))
    return pd.DataFrame(rows, columns=["stage", "seconds", "skipped"])


def read_table(name: str, *, workspace: str | Path = ".") -> pd.DataFrame:
    """A table of `processed/`, such as `specimens` or `predictions`."""
    return Workspace.at(workspace).read(name)
