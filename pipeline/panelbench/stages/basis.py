"""What the statistics of a workspace rest on: its settings, and the stored results of its tests or numerical cases."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.findings import log
from panelbench.methods.engine.declaration import GAMMA_M
from panelbench.methods.engine.registry import check_ids
from panelbench.stages.results import GIVEN, load_results
from panelbench.stages.workspace import Workspace
from panelbench.stats.laboratories import laboratory_names
from panelbench.stats.leagues import classify
from panelbench.stats.settings import CalibrationSettings, StatsSettings

YIELDS = ["fy_plate", "fy_web", "fy_flange"]
# What a column holds where a file of an earlier release, or a table of outside predictions, lacks it.
ABSENT = {"collapsed": "yes", "own_rule": "", "ratio_stronger_bow": np.nan, "laboratory": ""}


def read_settings(workspace: Workspace, **switches: bool) -> tuple[StatsSettings, CalibrationSettings]:
    """The two sections of `params.yaml`. A switch that is on overrides its setting."""
    stats = workspace.settings("stats", StatsSettings)
    turned_on = {name: True for name, on in switches.items() if on}
    return stats.model_copy(update=turned_on), workspace.settings("calibration", CalibrationSettings)


def of_kind(workspace: Workspace, rows: pd.DataFrame, *, numerical: bool = False) -> pd.DataFrame:
    """The rows of the campaigns of tests, or of the numerical ones, with the column `synthetic`."""
    campaigns = workspace.read("campaigns").reindex(columns=["campaign", "kind", "synthetic"])
    own = rows[rows["campaign"].isin(campaigns["campaign"][campaigns["kind"].eq("numerical") == numerical])]
    return own.assign(synthetic=own["campaign"].isin(campaigns["campaign"][campaigns["synthetic"].eq(True)]))


def results_of(workspace: Workspace, methods: Sequence[str] | None = None, *, numerical: bool = False) -> pd.DataFrame:
    """The stored predictions of `methods`, or of all, joined with their specimens: the tests, or the numerical cases.

    Outside predictions that were given for the other kind alone are left out, unless they are named.
    """
    results = of_kind(workspace, load_results(workspace), numerical=numerical)
    if numerical:
        results = results.assign(ranked=results["ranked"] & results["for_design"])
    if methods:
        check_ids(methods, workspace.read("methods")["method"])
        results = results[results["method"].isin(methods)]
    else:
        given = results.loc[results["status"] != "missing_input", "method"].unique()
        results = results[~results["method"].isin(outside_methods(workspace) - set(given))]
    if "collapsed" not in results or results["collapsed"].isna().all():
        results = _with_designs_regrouped(workspace, results)
    results = results.assign(**{name: results[name].fillna(v) if name in results else v for name, v in ABSENT.items()})
    nominal = pd.MultiIndex.from_frame(results[NAMES]).isin(nominal_yields(workspace).index)
    added = classify(results).assign(nominal_steel=nominal)
    results = results.rename(columns={name: name + GIVEN for name in added})
    return pd.concat([results.assign(laboratory=laboratory_names(results)), added], axis=1).reset_index(drop=True)


def outside_methods(workspace: Workspace) -> set[str]:
    methods = workspace.read("methods")
    return set(methods["method"][methods["kind"] == "outside"])


def nominal_yields(workspace: Workspace) -> pd.DataFrame:
    """Which of `YIELDS` are nominal, for each test that has any. One that was copied from a nominal one is too.

    A numerical case has none, since it is computed with the very yield stress that it states.
    """
    origins = of_kind(workspace, _origins(workspace, YIELDS))
    named = origins.set_index([*NAMES, "column"])["origin"] == "nominal"
    nominal = named.unstack(fill_value=False).reindex(columns=YIELDS, fill_value=False).astype(bool)
    copies = origins[origins["source"].str.fullmatch(r"fy_\w+ = fy_\w+")]
    for rule, rows in sorted(copies.groupby("source"), key=lambda copy: copy[0].endswith("fy_web")):
        part, _, source = rule.partition(" = ")
        nominal[part] |= nominal[source] & nominal.index.isin(pd.MultiIndex.from_frame(rows[NAMES]))
    return nominal[nominal.any(axis=1)]


def _origins(workspace: Workspace, columns: list[str]) -> pd.DataFrame:
    origins = workspace.read("origins")
    return origins[origins["column"].isin(columns)]


def _with_designs_regrouped(workspace: Workspace, results: pd.DataFrame) -> pd.DataFrame:
    """The first release, which is known by its lack of `collapsed`, made a design of every measured thickness."""
    from panelbench.campaigns.designs import design_names

    derived = _origins(workspace, ["design"]).query("origin == 'derived'")[NAMES].merge(workspace.read("specimens"))
    for _, own in derived.groupby("campaign"):
        names = results[NAMES].merge(own[NAMES].assign(design=design_names(own)), how="left")["design"]
        results = results.assign(design=names.set_axis(results.index).fillna(results["design"]))
    return results


def warn_if_factored(workspace: Workspace) -> None:
    options = (workspace.metadata("predictions").get("params") or {}).get("options") or {}
    for key, value in options.items():
        if key.lower().endswith(GAMMA_M.name) and float(value) != 1:
            log.warning(
                "warning: the predictions hold %s = %s, so the ratios and factors come on top of it.", key, value
            )
