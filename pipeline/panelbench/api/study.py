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
from panelbench.stages import study as stage
from panelbench.stages.chosen_methods import choose_methods
from panelbench.stages.destinations import check_destinations, write_file
from panelbench.stages.new_campaign import check_name
from panelbench.stages.workspace import Workspace


@dataclass(frozen=True, eq=False)
class Study:
    """`path` is what was written, if anything was. `cases` has a row for each case or specimen, in stored units."""

    path: Path | None
    cases: pd.DataFrame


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
    """Make the numerical campaign `raw/<name>` by finite elements, from a `.toml` file of ranges or a table of panels.

    With no `file`, write `<name>.toml` to start from. With `dry_run`, only list the cases. With `predict`, analyse the
    campaign of tests `name` instead, and store its predictions with it. `options` are those of the method `shell-fe`,
    and `keep` is a folder for each model's input file and picture.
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
        rows = stage.store_predictions(place, name, settings, folder)
        return Study(place.raw / name / STORED_FE, rows)
    check_name(place, name)
    if file is None:
        start = place.root / f"{name}.toml"
        if start.exists():
            raise UsageError(f"{start.name} exists already. Run it with: panelbench study {name} {start.name}")
        write_file(start, TEMPLATE)
        return Study(start, pd.DataFrame())
    plan = stage.plan_of_ranges(Path(file)) if of_ranges else stage.plan_of_table(read_panels(file, **reading))
    if dry_run:
        return Study(None, plan.cases.filter([*plan.columns, AXIAL]).dropna(axis="columns", how="all"))
    return Study(place.raw / name, stage.make_campaign(place, name, plan, settings, folder))
