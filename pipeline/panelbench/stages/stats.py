"""The stats stage: compare, regress and calibrate."""

import json

import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.findings import log
from panelbench.stages.basis import (
    SENSITIVITIES,
    basis_of,
    find_sensitivities,
    mark_synthetic,
    read_settings,
    results_of,
    variables_of,
)
from panelbench.stages.results import load_specimens
from panelbench.stages.store import publish
from panelbench.stages.workspace import Workspace
from panelbench.stats import behaviour, modes, trends
from panelbench.stats.calibration import every_method
from panelbench.stats.comparison import Basis, compare_methods, describe
from panelbench.stats.distributions import fit_distributions, outliers
from panelbench.stats.population import READ, Population, describe_exclusions, select_population
from panelbench.stats.ranking import compare_pairs, rank_methods
from panelbench.stats.settings import StatsSettings

READS = ("predictions", "methods", "specimens", "parameters", "campaigns", "response_points")
TABLES = (
    "summary", "summary_by_campaign", "summary_damaged", "ranking", "method_pairs", "ratios", "exclusions",
    "exclusion_reasons", "distributions", "mode_scores", "observed_modes", "trends", "trend_bands", "trend_influence",
    "behaviour_points", "behaviour_fits", "behaviour_bands", "index_separation", SENSITIVITIES, *every_method.TABLES,
)  # fmt: skip
RATIOS = [
    "method", *NAMES, "design", "damaged", "quantity", "status", "mode", "failure_mode", *trends.VARIABLES,
    "P_pred_kN", "ratio",
]  # fmt: skip
METRICS = "metrics.json"


def stats(workspace: Workspace) -> pd.DataFrame:
    """Write `TABLES` and the metrics file, and return the summary."""
    settings, calibration = read_settings(workspace)
    results = results_of(workspace)[[*READ, *trends.VARIABLES]]
    as_built, damaged = (select_population(results, settings, condition=kind) for kind in ("as-built", "damaged"))
    # A method that covers damaged specimens alone still needs sensitivities.
    only_damaged = damaged.included[~damaged.included["method"].isin(as_built.included["method"].unique())]
    sensitivities = find_sensitivities(workspace, pd.concat([as_built.included, only_damaged]), calibration)
    basis = basis_of(workspace, (settings, calibration), sensitivities)
    tables = {
        **_comparison(as_built, damaged, basis),
        **_regressions(workspace, as_built.included, settings),
        **every_method.calibrate_methods(as_built.included, basis),
        SENSITIVITIES: sensitivities,
    }
    params = {"stats": settings.model_dump(), "calibration": calibration.model_dump()}
    with publish(workspace.root, "stats", workspace.table_hashes(*READS)) as out:
        for name in TABLES:
            out.table(name, tables[name], params=params, variables=variables_of(calibration))
        out.text(METRICS, json.dumps(_metrics(tables["summary"]), indent=2, allow_nan=False) + "\n")
    summary = tables["summary"]
    counts = (len(as_built.included), (summary["n"] > 0).sum(), summary["rank"].count(), len(as_built.excluded))
    log.info("stats: %d ratios of %d methods, of which %d are ranked; %d exclusions are listed", *counts)
    return summary


def _comparison(as_built: Population, damaged: Population, basis: Basis) -> dict[str, pd.DataFrame]:
    included, confidence = as_built.included, basis.stats.confidence
    summary, ranking = compare_methods(as_built, basis), rank_methods(included, confidence)
    by_campaign, of_damaged = compare_methods(as_built, basis, ["campaign"]), compare_methods(damaged, basis)
    ratios = pd.concat([part.included[RATIOS] for part in (as_built, damaged)], ignore_index=True)
    flags = ratios.groupby(["method", "damaged"])["ratio"].transform(lambda own: outliers(own.to_numpy(), confidence))
    ranks = ranking.ranks.drop(columns="rank_note")
    return {
        "summary": summary,
        "summary_by_campaign": by_campaign[by_campaign["n"] > 0],
        "summary_damaged": of_damaged[of_damaged["n"] > 0],
        "ranking": ranks.merge(describe(ranking.shared, basis.stats)).sort_values(["league", "rank", "method"]),
        "method_pairs": compare_pairs(included, confidence),
        "ratios": ratios.assign(
            P_test_kN=ratios["ratio"] * ratios["P_pred_kN"],
            outlier=flags.astype(bool),
            shared=pd.Series(included.index.isin(ranking.shared.index)).reindex(ratios.index, fill_value=False),
        ),
        "exclusions": as_built.exclusions,
        "exclusion_reasons": describe_exclusions(as_built.exclusions, len(summary)),
        "distributions": fit_distributions(included, confidence),
        "mode_scores": modes.score_modes(ratios),
    }


def _regressions(workspace: Workspace, included: pd.DataFrame, settings: StatsSettings) -> dict[str, pd.DataFrame]:
    specimens = mark_synthetic(workspace, load_specimens(workspace))
    specimens = specimens[~specimens["synthetic"] | settings.synthetic]
    figures = behaviour.fit_behaviour(specimens, workspace.read("response_points"), settings.confidence)
    lines = trends.fit_trends(included, settings.confidence)
    return {
        **dict(zip(("trends", "trend_bands", "trend_influence"), lines, strict=True)),
        **dict(zip(("behaviour_points", "behaviour_fits", "behaviour_bands"), figures, strict=True)),
        "index_separation": behaviour.index_separation(specimens, settings.confidence),
        "observed_modes": modes.observed_modes(specimens),
    }


def _metrics(summary: pd.DataFrame) -> dict[str, dict[str, float]]:
    """Rounded, so that `dvc metrics diff` shows a change of substance only. What a method lacks is left out."""
    rows = summary.set_index("method").sort_index()[["n", "mean", "cov", "gamma_M", "gamma_M_star"]].to_dict("index")
    return {method: {k: round(v, 4) for k, v in row.items() if pd.notna(v)} for method, row in rows.items()}
