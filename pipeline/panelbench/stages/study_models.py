"""The finite element models of a workspace's specimens: their surveys, and the files that a user may keep."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from panelbench.conversion import SURVEY, to_panels
from panelbench.fe.surveys import survey_of
from panelbench.fields.keys import NAMES
from panelbench.files.names import safe_name
from panelbench.findings import log
from panelbench.methods.catalogue.shell_fe import SHELL_FE, Analysis, analyses
from panelbench.methods.engine.declaration import Options
from panelbench.methods.engine.prediction import cases_of
from panelbench.stages.destinations import file_error, write_file
from panelbench.stages.workspace import Workspace

if TYPE_CHECKING:
    from panelbench.stages.chosen_methods import ChosenMethods


def with_surveys(workspace: Workspace, specimens: pd.DataFrame) -> pd.DataFrame:
    """The workspace's specimens, with the shape of each whose plate was surveyed."""
    if not workspace.table_path("surveys").is_file() or (surveys := workspace.read("surveys")).empty:
        return specimens
    return attach_surveys(specimens, surveys, workspace.read("survey_points"))


def attach_surveys(specimens: pd.DataFrame, surveys: pd.DataFrame, points: pd.DataFrame) -> pd.DataFrame:
    if surveys.empty:
        return specimens
    # One line of readings gives the bow alone, which is in the specimen's own column.
    directed = surveys.dropna(subset="w0_plate").set_index(NAMES)["direction_known"].to_dict()
    p, own_points = to_panels(specimens), points.groupby(NAMES)
    shapes = np.full(len(specimens), None, dtype=object)
    for row, key in enumerate(specimens[NAMES].itertuples(index=False, name=None)):
        if key in directed and np.isfinite(p.L_plate[row]):
            own = own_points.get_group(key)
            xyw, on_plate = own[["x", "y", "w"]].to_numpy(dtype=float), (own["part"] == "plate").to_numpy()
            count = 0 if p.stiffener[row] == "none" else int(p.n_stiffeners[row])
            width = p.B[row] if count else p.b[row]
            webs = width / 2 + (np.arange(count) - (count - 1) / 2) * p.b[row]
            shapes[row] = survey_of(
                xyw[on_plate], xyw[~on_plate], p.L_plate[row], width, webs, p.b[row], bool(directed[key])
            )
    return specimens.assign(**{SURVEY: shapes})


def analyse_specimens(specimens: pd.DataFrame, options: Options) -> list[Analysis]:
    """The analyses behind the method's predictions, along the same load paths."""
    cases = cases_of(specimens)
    return analyses(cases.panels, cases.path, options)


def keep_models(specimens: pd.DataFrame, chosen: "ChosenMethods", folder: Path) -> None:
    """Write the files of `write_models` for specimens that have just been predicted."""
    names = specimens["specimen"]
    if "campaign" in specimens and names.duplicated().any():
        names = specimens["campaign"] + "/" + names
    write_models(names, analyse_specimens(specimens, chosen.options[SHELL_FE.id]), Path(folder))


def write_models(names: Iterable[str], found: Sequence[Analysis], folder: Path) -> None:
    """For each specimen, the input file of the model that governs and a picture of its collapsed shape."""
    from panelbench.fe.deck import deck_of
    from panelbench.fe.model import model_of
    from panelbench.fe.solver import origin_for
    from panelbench.report.figures.collapsed_shape import collapsed_shape
    from panelbench.report.figures.style import render

    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise file_error(error, folder) from None
    for name, analysis in zip(names, found, strict=True):
        if analysis.outcome:
            trial = analysis.outcome.trial
            model, stem = model_of(analysis.case, trial.shape), safe_name(name)
            write_file(folder / f"{stem}.inp", deck_of(model, trial.stretches, origin_for(model, trial.path)))
            if analysis.reading:
                figure = collapsed_shape(name, analysis.reading, model.nodes, collapsed=trial.collapsed)
                write_file(folder / f"{stem}.png", render(figure, "png"))
    log.info("The models and pictures of %d specimen(s) are in %s", sum(bool(each.outcome) for each in found), folder)
