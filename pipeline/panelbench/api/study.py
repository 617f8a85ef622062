"""Numerical campaigns, and finite element predictions of a campaign of tests."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Unpack

import pandas as pd

from panelbench.api.assess import Source, read_panels
from panelbench.api.reading import Reading, reads_a_table
from panelbench.fields.settings import STORED_FE
from panelbench.findings import UsageError
from panelbench.method_runs.design.file import TEMPLATE
from panelbench.method_runs.design.loading import AXIAL
from panelbench.methods.catalogue.shell_fe import SHELL_FE
from panelbench.notebook import Shown
from panelbench.stages.chosen_methods import choose_methods
from panelbench.stages.destinations import check_destinations, write_file
from panelbench.stages.new_campaign import check_name
from panelbench.stages.study import make_campaign
from panelbench.stages.study_earlier import Earlier, read_earlier
from panelbench.stages.study_plan import plan_of_ranges, plan_of_table
from panelbench.stages.study_predictions import store_predictions
from panelbench.stages.workspace import Workspace


@dataclass(frozen=True, eq=False, repr=False)
class Study(Shown):
    """The result of `study`.

    Attributes
    ----------
    path : Path or None
        The folder or file that was written. None after a dry run.
    cases : DataFrame
        A row for each case or specimen, in mm and MPa.

    Examples
    --------
    >>> import pandas as pd, panelbench
    >>> plate = dict(specimen="A", stiffener="none", b=800, t=16, L=2400, fy=315)
    >>> panelbench.study("plates", pd.DataFrame([plate]), dry_run=True).cases["specimen"].tolist()
    ['A']
    """

    path: Path | None
    cases: pd.DataFrame

    def __repr__(self) -> str:
        count = len(self.cases)
        return f"Study({count} case{'s' * (count != 1)}, {f'in {self.path}' if self.path else 'not written'})"


@reads_a_table
def study(
    name: str,
    file: Source | None = None,
    *,
    predict: bool = False,
    dry_run: bool = False,
    options: Mapping[str, object] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    keep: str | Path | None = None,
    workspace: str | Path = ".",
    **reading: Unpack[Reading],
) -> Study:
    """Make or extend the numerical campaign `raw/<name>` by finite elements.

    If `study` has made that campaign before, the cases whose model is unchanged are kept, and the others are solved.

    Parameters
    ----------
    name : str
        The campaign's folder in `raw/`.
    file : path or DataFrame, optional
        A `.toml` file of ranges, or a table of panels. Without it, `<name>.toml` is written to start from.
    predict : bool
        Analyse the campaign of tests `name` instead, and store the predictions with it.
    dry_run : bool
        List the cases, and solve nothing.
    options : mapping, optional
        Options of the method `shell-fe`, such as `{"time_limit": 600}` in seconds.
    workers : int, optional
        Solvers that run at once. By default there is one for each core.
    scheduler : str, optional
        The address of a Dask cluster to solve on.
    keep : path, optional
        A folder for the input file and a picture of each model that is analysed.
    workspace : path
        The folder that holds `raw/`.
    **reading

    Returns
    -------
    Study
        What was written, and the cases in mm and MPa.

    Examples
    --------
    >>> import pandas as pd, panelbench
    >>> plate = {"specimen": "A", "stiffener": "none", "b [mm]": 800, "t [mm]": 16, "L [mm]": 2400, "fy [MPa]": 315}
    >>> panelbench.study("plates", pd.DataFrame([plate]), dry_run=True)
    Study(1 case, not written)
    """
    place = Workspace.at(workspace)
    given = {key: value for key, value in {"workers": workers, "scheduler": scheduler}.items() if value is not None}
    settings = choose_methods(place, [SHELL_FE.id], {**(options or {}), **given}).options[SHELL_FE.id]
    folder = None if keep is None else Path(keep)
    check_destinations([folder / "model.inp"] if folder else [], [])
    of_ranges = isinstance(file, str | Path) and Path(file).suffix.lower() == ".toml"
    if any(reading.values()) and (file is None or of_ranges):
        raise UsageError("The options for reading a table go with a table of panels.")
    if predict:
        if file is not None or dry_run:
            raise UsageError("--predict analyses a campaign that is in raw/. It takes no file, and has no dry run.")
        rows = store_predictions(place, name, settings, folder)
        return Study(place.campaign_folder(name) / STORED_FE, rows)
    campaign = place.campaign_folder(name)
    earlier = read_earlier(campaign) if file is not None and campaign in place.campaign_folders() else None
    if earlier is None:
        check_name(place, name)
    if file is None:
        start = place.new_study_file(name)
        if start.exists():
            raise UsageError(f"{start.name} exists already. Run it with: panelbench study {name} {start.name}")
        write_file(start, TEMPLATE)
        return Study(start, pd.DataFrame())
    plan = plan_of_ranges(Path(file)) if of_ranges else plan_of_table(read_panels(file, **reading))
    if dry_run:
        return Study(None, plan.cases.filter([*plan.columns, AXIAL]).dropna(axis="columns", how="all"))
    return Study(campaign, make_campaign(campaign, plan, earlier or Earlier(), settings, folder))
