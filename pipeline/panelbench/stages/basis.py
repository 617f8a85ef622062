"""What the statistics of a workspace rest on: its settings, the stored results, and the methods' sensitivities."""

from collections.abc import Sequence

import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.findings import log
from panelbench.methods.engine.declaration import GAMMA_M
from panelbench.methods.engine.registry import check_ids
from panelbench.stages.results import load_results
from panelbench.stages.workspace import Workspace
from panelbench.stats.comparison import Basis
from panelbench.stats.settings import CalibrationSettings, StatsSettings

SENSITIVITIES = "sensitivities"


def read_settings(workspace: Workspace, **switches: bool) -> tuple[StatsSettings, CalibrationSettings]:
    """The two sections of `params.yaml`. A switch that is on overrides its setting."""
    stats = workspace.settings("stats", StatsSettings)
    turned_on = {name: True for name, on in switches.items() if on}
    return stats.model_copy(update=turned_on), workspace.settings("calibration", CalibrationSettings)


def mark_synthetic(workspace: Workspace, rows: pd.DataFrame) -> pd.DataFrame:
    campaigns = workspace.read("campaigns")
    return rows.assign(synthetic=rows["campaign"].isin(campaigns["campaign"][campaigns["synthetic"].eq(True)]))


def results_of(workspace: Workspace, methods: Sequence[str] | None = None) -> pd.DataFrame:
    """The stored predictions of `methods`, or of all, joined with their specimens."""
    results = load_results(workspace)
    if methods:
        check_ids(methods, workspace.read("methods")["method"])
        results = results[results["method"].isin(methods)]
    _warn_if_factored(workspace)
    return mark_synthetic(workspace, results)


def _warn_if_factored(workspace: Workspace) -> None:
    options = (workspace.metadata("predictions").get("params") or {}).get("options") or {}
    for key, value in options.items():
        if key.lower().endswith(GAMMA_M.name) and float(value) != 1:
            log.warning(
                "warning: the predictions hold %s = %s, so the ratios and factors come on top of it.", key, value
            )


def variables_of(settings: CalibrationSettings) -> list[str]:
    """The yield stress is always among them, for the step from mean to nominal values."""
    return sorted({"fy", *settings.scatter})


def find_sensitivities(workspace: Workspace, included: pd.DataFrame, settings: CalibrationSettings) -> pd.DataFrame:
    """Run each method that has rows in `included` on changed panels. Outside predictions cannot be run."""
    from panelbench.stages.chosen_methods import choose_methods
    from panelbench.studies import sensitivity

    ids = sorted(set(included["method"].unique()) - _outside(workspace))
    if not ids:
        return pd.DataFrame(columns=sensitivity.COLUMNS)
    chosen, specimens, parts = choose_methods(workspace, ids), workspace.read("specimens"), []
    for method in chosen.methods:
        own = included.loc[included["method"] == method.id, NAMES].merge(specimens, on=NAMES)
        parts.append(sensitivity.elasticities(method, chosen.options[method.id], own, variables_of(settings)))
    return pd.concat(parts, ignore_index=True)


def stored_sensitivities(workspace: Workspace, settings: CalibrationSettings) -> pd.DataFrame | None:
    """Those that the stats stage wrote, unless the predictions or the basic variables have changed since."""
    if not workspace.table_path(SENSITIVITIES).is_file():
        return None
    made = workspace.metadata(SENSITIVITIES)
    same_predictions = workspace.table_hashes("predictions").items() <= made["inputs"].items()
    current = same_predictions and set(variables_of(settings)) <= set(made["variables"])
    return workspace.read(SENSITIVITIES) if current else None


def basis_of(
    workspace: Workspace, settings: tuple[StatsSettings, CalibrationSettings], sensitivities: pd.DataFrame | None
) -> Basis:
    by_method = {name: pd.DataFrame(columns=NAMES) for name in _outside(workspace)}
    if sensitivities is not None:
        by_method |= {str(method): rows for method, rows in sensitivities.groupby("method")}
    return Basis(*settings, by_method)


def _outside(workspace: Workspace) -> set[str]:
    methods = workspace.read("methods")
    return set(methods["method"][methods["kind"] == "outside"])
