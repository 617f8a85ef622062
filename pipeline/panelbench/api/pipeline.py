"""Start a workspace, and run its stages."""

import importlib
import time
from pathlib import Path

import pandas as pd

from panelbench.findings import UsageError, log
from panelbench.stages.initialise import initialise
from panelbench.stages.workspace import Workspace

# Each is the function of the same name in its module under `stages`, imported only when it is to run.
STAGES = ("ingest", "predict", "stats", "buckling_study", "report")


def init(folder: str | Path) -> Path:
    """Make a workspace with the bundled campaigns, `params.yaml` and `dvc.yaml`, and return its path."""
    root = Workspace.at(folder).root
    initialise(root)
    return root


def run(workspace: str | Path = ".", *, stage: str | None = None) -> pd.DataFrame:
    """Run the whole pipeline, or one stage, and return the seconds that each stage took.

    The stages are `ingest`, `predict`, `stats`, `buckling_study` and `report`. `read_table` opens what they write.
    """
    if stage is not None and stage not in STAGES:
        raise UsageError(f"There is no stage {stage!r}. The stages are {', '.join(STAGES)}.")
    place, names, seconds = Workspace.at(workspace), [stage] if stage else STAGES, []
    for number, name in enumerate(names, start=1):
        log.info("[%d/%d] %s", number, len(names), name.replace("_", " "))
        start = time.perf_counter()
        getattr(importlib.import_module(f"panelbench.stages.{name}"), name)(place)
        seconds.append(time.perf_counter() - start)
    return pd.DataFrame({"stage": names, "seconds": seconds})


def read_table(name: str, *, workspace: str | Path = ".") -> pd.DataFrame:
    """A table of `processed/`, such as `specimens` or `predictions`."""
    return Workspace.at(workspace).read(name)
