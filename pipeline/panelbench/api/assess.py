"""Predictions and explanations for any specimen table, and the list of methods."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TypeAlias, Unpack

import pandas as pd

from panelbench.api.reading import Reading, reads_a_table
from panelbench.campaigns.specimens import read_specimens
from panelbench.findings import UsageError, log, settle
from panelbench.methods.engine import prediction
from panelbench.methods.engine.describe import describe
from panelbench.methods.engine.explanation import Explanation, explain_specimen
from panelbench.progress import progress_bar
from panelbench.stages.chosen_methods import ChosenMethods, choose_methods
from panelbench.stages.results import current_specimens, find_specimen
from panelbench.stages.workspace import Workspace

MANY = 2000
SHELL_FE = "shell-fe"
Source: TypeAlias = str | Path | pd.DataFrame


def list_methods(methods: Sequence[str] | None = None, *, workspace: str | Path = ".") -> pd.DataFrame:
    """One row for each method, with its reference, validity and evidence."""
    chosen = choose_methods(Workspace.at(workspace), methods, on_request=True)
    return describe(chosen.methods, chosen.options)


@reads_a_table
def assess(
    specimens: Source,
    methods: Sequence[str] | None = None,
    *,
    options: Mapping[str, object] | None = None,
    workspace: str | Path = ".",
    keep: str | Path | None = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """One row of predictions for every specimen of a CSV or XLSX file, or of a DataFrame, and every method.

    `options` are settings of the methods, such as `{"gamma_m": 1.15}`. No workspace is needed; where there is one,
    the methods and options in its `params.yaml` apply. The other arguments say how to read the table, as for `add`.
    In a DataFrame, a column with no unit in its name is in the unit of the data dictionary. `keep` is a folder
    for the finite element models of `shell-fe` and pictures of their collapsed shapes.
    """
    chosen = choose_methods(Workspace.at(workspace), methods, options)
    _check_keep(keep, chosen)
    table = read_panels(specimens, **reading)
    slow = [method.id for method in chosen.methods if method.trace and not method.on_request]
    if slow and len(table) > MANY:
        log.warning("warning: %s will take long on so many panels. --method chooses others.", ", ".join(slow))
    with progress_bar("Predicting", len(table) * len(chosen.methods)) as advance:
        predictions = prediction.predict(table, chosen.methods, chosen.options, advance)
    log.info("%s", prediction.tally(predictions))
    _keep(keep, table, chosen)
    return predictions


@reads_a_table
def explain(
    specimen: str,
    method: str,
    *,
    specimens: Source | None = None,
    options: Mapping[str, object] | None = None,
    workspace: str | Path = ".",
    keep: str | Path | None = None,
    **reading: Unpack[Reading],
) -> Explanation:
    """The calculation of one method for one specimen of the workspace, or of the table `specimens`.

    Write `campaign/specimen` where two campaigns use the same name. `keep` is as for `assess`.
    """
    place = Workspace.at(workspace)
    chosen = choose_methods(place, [method], options)
    _check_keep(keep, chosen)
    row = one_specimen(place, specimen, specimens, **reading)
    if method == SHELL_FE and specimens is None:
        from panelbench.stages.study_models import with_surveys

        row = with_surveys(place, row)
    explanation = explain_specimen(row, chosen.methods[0], chosen.options[method])
    _keep(keep, row, chosen)
    return explanation


def _check_keep(folder: str | Path | None, chosen: ChosenMethods) -> None:
    if folder is not None and SHELL_FE not in chosen.options:
        raise UsageError(f"--keep writes the models of {SHELL_FE}, which is not among the chosen methods.")


def _keep(folder: str | Path | None, specimens: pd.DataFrame, chosen: ChosenMethods) -> None:
    if folder is not None:
        from panelbench.stages.study_models import keep_models

        keep_models(specimens, chosen, Path(folder))


def one_specimen(place: Workspace, name: str, specimens: Source | None, **reading: Unpack[Reading]) -> pd.DataFrame:
    """The named specimen of the table `specimens`, or else of the workspace."""
    if specimens is not None:
        return find_specimen(read_panels(specimens, **reading), name)
    if any(reading.values()):
        raise UsageError("The options for reading a table go with --file. A campaign has its own in campaign.toml.")
    return find_specimen(current_specimens(place), name)


def read_panels(specimens: Source, **reading: Unpack[Reading]) -> pd.DataFrame:
    """A specimen table in stored units, once its findings have been reported."""
    table, findings = read_specimens(Path(specimens) if isinstance(specimens, str) else specimens, **reading)
    settle(findings)
    return table
