"""Start a workspace, and run its stages."""

from pathlib import Path

import pandas as pd

from panelbench.findings import UsageError
from panelbench.stages.freshness import STAGES, warn_of_stages
from panelbench.stages.initialise import initialise
from panelbench.stages.running import run_stages
from panelbench.stages.workspace import Workspace


def init(folder: str | Path) -> Path:
    """Make a workspace with the bundled campaigns, `params.yaml` and `dvc.yaml`.

    Parameters
    ----------
    folder : path
        Where to make it. Nothing is written if it holds a workspace already.

    Returns
    -------
    Path
        The workspace.

    Examples
    --------
    >>> import tempfile, panelbench
    >>> (panelbench.init(tempfile.mkdtemp()) / "raw" / "ssc-433").is_dir()
    True
    """
    root = Workspace.at(folder).root
    initialise(root)
    return root


def run(workspace: str | Path = ".", *, stage: str | None = None, force: bool = False) -> pd.DataFrame:
    """Bring the results and the report up to date. `read_table` opens the tables that the stages write.

    A stage whose inputs, settings and code are unchanged is skipped, unless it is named. One that runs keeps the
    records, predictions and figures that would come out the same.

    Parameters
    ----------
    workspace : path
        The folder that holds `raw/`.
    stage : {"ingest", "predict", "stats", "buckling_study", "report"}, optional
        Run this stage alone.
    force : bool, default False
        Make everything again.

    Returns
    -------
    pandas.DataFrame
        Each `stage`, with the `seconds` that it took and whether it was `skipped`.

    Examples
    --------
    >>> import panelbench
    >>> sorted(panelbench.run()["stage"])
    ['buckling_study', 'ingest', 'predict', 'report', 'stats']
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
    """Open a table of `processed/`.

    Parameters
    ----------
    name : str
        Its name without the ending, such as ``"specimens"`` or ``"predictions"``.
    workspace : path
        A workspace that has been run.

    Returns
    -------
    pandas.DataFrame
        The table, in the units of the data dictionary: mm, MPa and kN.

    Examples
    --------
    >>> import panelbench
    >>> specimens = panelbench.read_table("specimens")
    >>> len(specimens[specimens["campaign"] == "ssc-433"])
    10
    """
    return Workspace.at(workspace).read(name)
