"""Predictions and design checks for any specimen table, and the list of methods."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias, Unpack

import numpy as np
import pandas as pd

from panelbench.api.factors import choose_factors, factors_for_table
from panelbench.api.reading import Reading, reads_a_table
from panelbench.campaigns.specimens import read_specimens
from panelbench.fields.keys import NAMES
from panelbench.findings import UsageError, log, settle
from panelbench.method_runs.parameters import specimen_parameters
from panelbench.methods.engine import prediction
from panelbench.methods.engine.describe import describe
from panelbench.methods.engine.design import check_design, tally_design
from panelbench.progress import progress_bar
from panelbench.stages.chosen_methods import ChosenMethods, choose_methods
from panelbench.stages.results import GIVEN, current_specimens, find_specimen
from panelbench.stages.workspace import Workspace

MANY = 2000
SHELL_FE = "shell-fe"
Source: TypeAlias = str | Path | pd.DataFrame


def list_methods(methods: Sequence[str] | None = None, *, workspace: str | Path = ".") -> pd.DataFrame:
    """List the methods.

    Parameters
    ----------
    methods : list of str, optional
        The methods' ids. By default those of `params.yaml`, or all.
    workspace : path
        Where there is one, the user's own methods are listed too.

    Returns
    -------
    pandas.DataFrame
        One row for each method, with its reference, validity, options and evidence.

    Examples
    --------
    >>> import panelbench
    >>> panelbench.list_methods(["dnv-rp-c201"])["title"].tolist()
    ['DNV-RP-C201 (2010)']
    """
    chosen = choose_methods(Workspace.at(workspace), methods, on_request=True)
    return describe(chosen.methods, chosen.options)


@reads_a_table
def assess(
    specimens: Source,
    methods: Sequence[str] | None = None,
    *,
    factor: float | str | None = None,
    inputs: bool = False,
    options: Mapping[str, object] | None = None,
    workspace: str | Path = ".",
    keep: str | Path | None = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """Predict the strength of every panel in a table by every method, and check it against its design loads.

    Parameters
    ----------
    specimens : path or pandas.DataFrame
        A specimen table. In a DataFrame, a column with no unit in its name is in the unit of the data dictionary.
        The axial design load is `sigma_design` [MPa] or `P_design` [kN]. Several load cases may share a name.
    methods : list of str, optional
        The methods' ids. By default those of `params.yaml`, or all.
    factor : float or "recommended", optional
        The safety factor on all loads. "recommended" takes that of each row's league from the workspace, and is for
        yield stresses that are the specified minimum.
    inputs : bool
        Add the table's columns, with the plate slenderness `beta` and the `column_slenderness` λ.
    options : dict, optional
        Settings of the methods, such as `{"gamma_m": 1.15}`.
    workspace : path
        Needed only for the recommended factor. Where there is one, the methods and options of its `params.yaml` apply.
    keep : path, optional
        A folder for the finite element models of `shell-fe`, and pictures of their collapsed shapes.
    **reading

    Returns
    -------
    pandas.DataFrame
        One row for each panel and method, with its `status`, `reason`, `mode`, and the unfactored `P_pred_kN` and
        `sigma_pred_MPa`. With a factor or a design load it also has `factor`, the design resistance beside the other
        loads as `sigma_Rd_MPa` and `P_Rd_kN`, and the `utilisation`. A flagged row has no design value.

    Examples
    --------
    >>> import pandas as pd, panelbench
    >>> plate = pd.DataFrame([dict(stiffener="none", b=800, t=40, L=2400, fy=300, sigma_design=150)])
    >>> panelbench.assess(plate, ["plate-winter"], factor=1.5)[["sigma_Rd_MPa", "utilisation"]]
       sigma_Rd_MPa  utilisation
    0         200.0         0.75
    """
    asked: dict[str, Any] = {"factor": factor, "options": options, "workspace": workspace, "keep": keep}
    table, results = read_and_assess(specimens, methods, **asked, **reading)
    return with_inputs(results, table) if inputs else results


def read_and_assess(
    specimens: Source,
    methods: Sequence[str] | None,
    *,
    factor: float | str | None,
    options: Mapping[str, object] | None,
    workspace: str | Path = ".",
    keep: str | Path | None,
    **reading: Unpack[Reading],
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The table as it was read, and the results of `assess`."""
    place = Workspace.at(workspace)
    chosen = choose_methods(place, methods, options or {})
    check_keep(keep, chosen)
    factors = choose_factors(factor, place, chosen)
    table = read_panels(specimens, load_cases=True, **reading)
    factors = factors_for_table(factors, table, chosen)
    slow = [method.id for method in chosen.methods if method.trace and not method.on_request]
    if slow and len(table) > MANY:
        log.warning("warning: %s will take long on so many panels. --method chooses others.", ", ".join(slow))
    with progress_bar("Predicting", len(table) * len(chosen.methods) * (2 if factors else 1)) as advance:
        results = prediction.predict(table, chosen.methods, chosen.options, advance)
        if factors:
            checked = []
            for method in chosen.methods:
                own, predicted = factors.of(table, method), results[results["method"] == method.id]
                checked.append(check_design(table, predicted, method, chosen.options[method.id], own))
                advance(len(table))
            results = pd.concat(checked, ignore_index=True)
    if "load_case" in table:
        results.insert(2, "load_case", _for_every_method(table[["load_case"]], results)["load_case"])
    log.info("%s%s", prediction.tally(results), tally_design(results) if factors else "")
    keep_models(keep, table, chosen)
    return table, results


def with_inputs(results: pd.DataFrame, table: pd.DataFrame) -> pd.DataFrame:
    """The results, followed by the columns of the table that hold anything, and by β and λ."""
    given = table.drop(columns=[*NAMES, "load_case"], errors="ignore").dropna(axis=1, how="all").reset_index(drop=True)
    given = given.rename(columns={name: name + GIVEN for name in results})
    given = given.join(specimen_parameters(table)[["beta", "column_slenderness"]])
    return results.join(_for_every_method(given, results))


def _for_every_method(columns: pd.DataFrame, results: pd.DataFrame) -> pd.DataFrame:
    return columns.iloc[np.arange(len(results)) % len(columns)].reset_index(drop=True)


def check_keep(folder: str | Path | None, chosen: ChosenMethods) -> None:
    if folder is not None and SHELL_FE not in chosen.options:
        raise UsageError(f"--keep writes the models of {SHELL_FE}, which is not among the chosen methods.")


def keep_models(folder: str | Path | None, specimens: pd.DataFrame, chosen: ChosenMethods) -> None:
    if folder is not None:
        from panelbench.stages import study_models

        study_models.keep_models(specimens, chosen, Path(folder))


def one_specimen(place: Workspace, name: str, specimens: Source | None, **reading: Unpack[Reading]) -> pd.DataFrame:
    """The named specimen of the table `specimens`, or else of the workspace."""
    if specimens is not None:
        return find_specimen(read_panels(specimens, **reading), name)
    if any(reading.values()):
        raise UsageError("The options for reading a table go with --file. A campaign has its own in campaign.toml.")
    return find_specimen(current_specimens(place), name)


def read_panels(specimens: Source, *, load_cases: bool = False, **reading: Unpack[Reading]) -> pd.DataFrame:
    """A specimen table in stored units, once its findings have been reported."""
    source = Path(specimens) if isinstance(specimens, str) else specimens
    table, findings = read_specimens(source, load_cases=load_cases, **reading)
    settle(findings)
    return table
