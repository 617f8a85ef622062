"""The stats stage: compare, regress and calibrate."""

import json

import numpy as np
import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.findings import log
from panelbench.stages.basis import of_kind, read_settings, results_of, warn_if_factored
from panelbench.stages.publishing import publish
from panelbench.stages.results import load_specimens
from panelbench.stages.sensitivities import COLUMNS, GAINS, SENSITIVITIES, Reruns, at_mean_steel
from panelbench.stages.workspace import Workspace
from panelbench.stats import behaviour, modes, numerical, trends
from panelbench.stats.calibration import every_method
from panelbench.stats.comparison import USED, Basis, compare_methods, describe
from panelbench.stats.dependence import design_codes
from panelbench.stats.distributions import fit_distributions, outliers
from panelbench.stats.frames import stack
from panelbench.stats.leagues import CLASSES, ENTRANT, place_in_order
from panelbench.stats.population import READ, Population, describe_exclusions, select_population
from panelbench.stats.ranking import compare_pairs, rank_methods
from panelbench.stats.settings import StatsSettings

READS = ("predictions", "methods", "specimens", "parameters", "campaigns", "origins", "response_points")
TABLES = (
    "summary", "summary_by_campaign", "summary_damaged", "ranking", "method_pairs", "ratios", "exclusions",
    "exclusion_reasons", "distributions", "mode_scores", "observed_modes", "trends", "trend_bands", "trend_influence",
    "behaviour_points", "behaviour_fits", "behaviour_bands", "index_separation", SENSITIVITIES, GAINS,
    *every_method.TABLES, "numerical_ratios", *numerical.TABLES,
)  # fmt: skip
RATIOS = [
    "method", *NAMES, "design", "damaged", "quantity", "status", "mode", "failure_mode", *trends.VARIABLES,
    "P_pred_kN", "ratio", *CLASSES, "stiffener", "laboratory", "nominal_steel", "own_rule", "ratio_stronger_bow",
]  # fmt: skip
NEEDED = list(dict.fromkeys([*READ, *USED, *RATIOS, "sigma_pred_MPa", "for_design"]))
METRICS = "metrics.json"


def stats(workspace: Workspace) -> pd.DataFrame:
    """Write `TABLES` and the metrics file, and return the summary."""
    settings, calibration = read_settings(workspace)
    warn_if_factored(workspace)
    reruns, results = Reruns(workspace, calibration, use_stored=False), results_of(workspace)[NEEDED]
    gains = reruns.gains(results)
    results = at_mean_steel(results, gains)
    as_built, damaged = (select_population(results, settings, condition=kind) for kind in ("as-built", "damaged"))
    # A method that covers damaged specimens alone still needs sensitivities.
    counted = pd.concat([as_built.included, damaged.included])
    counted = counted[counted["damaged"] == counted.groupby(ENTRANT)["damaged"].transform("min")]
    basis = Basis(settings, calibration, reruns.sensitivities(counted, results))
    tables = {
        **_comparison(as_built, damaged, basis),
        **_regressions(workspace, as_built.included, settings),
        **every_method.calibrate_methods(as_built, basis),
        SENSITIVITIES: stack((({}, rows) for rows in basis.sensitivities.values()), COLUMNS[SENSITIVITIES]),
        GAINS: gains,
        **_numerical(workspace, Basis(settings, calibration, {}, numerical=True)),
    }
    params = {"stats": settings.model_dump(), "calibration": calibration.model_dump()}
    with publish(workspace, "stats", READS) as out:
        for name in TABLES:
            out.table(name, tables[name], params=params, variables=reruns.variables)
        out.file(METRICS, json.dumps(_metrics(tables["summary"]), indent=2, allow_nan=False) + "\n")
    summary = tables["summary"]
    methods = [summary.loc[rows, "method"].nunique() for rows in (summary["n"] > 0, summary["rank"].notna())]
    counts = (len(as_built.included), *methods, len(as_built.excluded))
    log.info("stats: %d ratios of %d methods, of which %d are ranked; %d exclusions are listed", *counts)
    if cases := len(tables["numerical_ratios"]):
        log.info("stats: %d ratios on numerical cases stand apart", cases)
    return summary


def _comparison(as_built: Population, damaged: Population, basis: Basis) -> dict[str, pd.DataFrame]:
    included, confidence = as_built.included, basis.stats.confidence
    summary, ranking = compare_methods(as_built, basis), rank_methods(included, confidence)
    by_campaign, of_damaged = compare_methods(as_built, basis, ["campaign"]), compare_methods(damaged, basis)
    ratios = _ratios(pd.concat([as_built.included, damaged.included]), "P_test_kN", confidence)
    shared = describe(ranking.shared, basis.stats, basis.calibration.laboratories)
    ranks = ranking.ranks.drop(columns="rank_note").merge(shared).merge(summary[[*ENTRANT, *CLASSES[:2], "own_rule"]])
    return {
        "summary": summary,
        "summary_by_campaign": by_campaign[by_campaign["n"] > 0],
        "summary_damaged": of_damaged[of_damaged["n"] > 0],
        "ranking": ranks.sort_values(["league", "rank", "method"], key=place_in_order),
        "method_pairs": compare_pairs(included, confidence),
        "ratios": ratios.assign(shared=ratios.index.isin(ranking.shared.index)),
        "exclusions": as_built.exclusions,
        "exclusion_reasons": describe_exclusions(as_built.exclusions, summary["method"].nunique()),
        "distributions": fit_distributions(included, confidence),
        "mode_scores": modes.score_modes(ratios),
    }


def _ratios(included: pd.DataFrame, load: str, confidence: float) -> pd.DataFrame:
    """The ratios with their outliers marked, and with the result in the column `load`."""
    ratios, labs = included["ratio"].to_numpy(dtype=float), design_codes(included["laboratory"])
    flags = np.zeros(len(included), dtype=bool)
    for own in included.groupby([*ENTRANT, "damaged"]).indices.values():
        flags[own] = outliers(ratios[own], labs[own], confidence)
    return included[RATIOS].assign(**{load: ratios * included["P_pred_kN"]}, outlier=flags)


def _numerical(workspace: Workspace, basis: Basis) -> dict[str, pd.DataFrame]:
    cases = select_population(results_of(workspace, numerical=True)[NEEDED], basis.stats, numerical=True)
    ratios = _ratios(cases.included, "P_FE_kN", basis.stats.confidence)
    return {"numerical_ratios": ratios, **numerical.compare_numerical(cases, basis)}


def _regressions(workspace: Workspace, included: pd.DataFrame, settings: StatsSettings) -> dict[str, pd.DataFrame]:
    specimens = of_kind(workspace, load_specimens(workspace))
    specimens = specimens[(~specimens["synthetic"] | settings.synthetic) & (specimens.get("collapsed") != "no")]
    figures = behaviour.fit_behaviour(specimens, workspace.read("response_points"), settings.confidence)
    lines = trends.fit_trends(included, settings.confidence)
    return {
        **dict(zip(("trends", "trend_bands", "trend_influence"), lines, strict=True)),
        **dict(zip(("behaviour_points", "behaviour_fits", "behaviour_bands"), figures, strict=True)),
        "index_separation": behaviour.index_separation(specimens, settings.confidence),
        "observed_modes": modes.observed_modes(specimens),
    }


def _metrics(summary: pd.DataFrame) -> dict[str, dict[str, float]]:
    """Rounded, so that `dvc metrics diff` shows a change of substance only. What a method lacks is left out.

    A method's first league stands under its id, and each further one under both names.
    """
    names = summary["method"].mask(summary["method"].duplicated(), summary["method"] + ", " + summary["league"])
    figures = summary[["n", "mean", "cov", "gamma_M_star_recommended", "gamma_M", "gamma_M_star"]]
    rows = figures.set_axis(names).sort_index().to_dict("index")
    return {method: {k: round(v, 4) for k, v in row.items() if pd.notna(v)} for method, row in rows.items()}
