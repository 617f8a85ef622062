"""The stats stage: compare, regress and calibrate.

What rests on the tests alone is in `stats_of_tests`, and on the cases alone in `stats_of_cases`. Here is what may rest
on both: every table that holds a recommended factor of the tests.
"""

import json
from dataclasses import replace
from functools import partial

import pandas as pd

from panelbench import jobs
from panelbench.fields.keys import NAMES
from panelbench.findings import log
from panelbench.stages import stats_of_cases, stats_of_tests
from panelbench.stages.basis import of_kind, read_settings, results_of, warn_if_factored
from panelbench.stages.factors import covered_cases, scored
from panelbench.stages.parts import Parts
from panelbench.stages.publishing import publish
from panelbench.stages.results import load_specimens
from panelbench.stages.rule_basis import stored_rule_basis
from panelbench.stages.sensitivities import (
    CASE_SENSITIVITIES,
    FE_METHOD,
    GAINS,
    ROW,
    SENSITIVITIES,
    Reruns,
    as_lenders,
    at_mean_steel,
    sensitivities_table,
)
from panelbench.stages.storage.digests import file_hashes
from panelbench.stages.workspace import Workspace
from panelbench.stats import regions
from panelbench.stats.calibration import every_method
from panelbench.stats.calibration.evidence import FactorEvidence
from panelbench.stats.calibration.fe_error import FeTests
from panelbench.stats.comparison import USED, Basis, compare_methods, describe
from panelbench.stats.leagues import CLASSES, ENTRANT, place_in_order
from panelbench.stats.own_columns import own_columns
from panelbench.stats.population import READ, Population, describe_exclusions, select_population
from panelbench.stats.ranking import rank_methods

READS = ("predictions", "methods", "specimens", "parameters", "campaigns", "origins", "response_points", "rule_basis")
TABLES = (
    "summary", "summary_by_campaign", "summary_damaged", "ranking", "exclusion_reasons", SENSITIVITIES, GAINS,
    "factors", CASE_SENSITIVITIES, *every_method.TABLES, *stats_of_tests.TABLES, *stats_of_cases.TABLES,
)  # fmt: skip
NEEDED = list(dict.fromkeys([*READ, *USED, *regions.READ, *stats_of_tests.RATIOS, "sigma_pred_MPa"]))
METRICS = "metrics.json"


def stats(workspace: Workspace) -> pd.DataFrame:
    """Write `TABLES` and the metrics file, and return the summary."""
    settings, calibration = read_settings(workspace)
    warn_if_factored(workspace)
    reruns = Reruns(workspace, calibration, use_stored=False)
    params = {"stats": settings.model_dump(), "calibration": calibration.model_dump()}
    # The predictions of an earlier release have no table on the rules' basis.
    with publish(workspace, "stats", [name for name in READS if name != "rule_basis" or workspace.has(name)]) as out:
        parts = Parts(out, "processed")
        cases = select_population(results_of(workspace, numerical=True)[NEEDED], settings, numerical=True)
        without_factors = Basis(settings, calibration, {}, numerical=True)
        of_cases = partial(stats_of_cases.tables_of_cases, cases, without_factors, stored_rule_basis(workspace))
        covered = covered_cases(cases)
        _differentiate(parts, reruns, CASE_SENSITIVITIES, covered, covered["ratio"])
        parts.tables("numerical cases", of_cases, params=params)

        results = results_of(workspace)[NEEDED]
        gains = reruns.gains(results)
        results = at_mean_steel(results, gains)
        as_built, damaged = (select_population(results, settings, condition=kind) for kind in ("as-built", "damaged"))
        # A method that covers damaged specimens alone still needs sensitivities.
        counted = pd.concat([as_built.included, damaged.included])
        counted = counted[counted["damaged"] == counted.groupby(ENTRANT)["damaged"].transform("min")]
        _differentiate(parts, reruns, SENSITIVITIES, as_lenders(counted[[*ROW, "league"]]), counted["ratio"])
        specimens = own_columns(of_kind(workspace, load_specimens(workspace)))
        points = of_kind(workspace, workspace.read("response_points")).drop(columns="synthetic")
        of_tests = partial(stats_of_tests.tables_of_tests, as_built, damaged, specimens, points, settings)
        parts.tables("tests", of_tests, params=params)

        known = replace(reruns, found={name: parts.table(name, name) for name in (SENSITIVITIES, CASE_SENSITIVITIES)})
        basis = Basis(settings, calibration, known.sensitivities(counted, results))
        on_cases = Basis(settings, calibration, known.sensitivities(covered, covered, numerical=True), numerical=True)
        fe_tests = FeTests(as_built.counted[as_built.counted["method"] == FE_METHOD], calibration)
        evidence = FactorEvidence(as_built.counted, scored(cases.counted), fe_tests, basis, on_cases)
        overall = {key: evidence.factor(*key) for key in as_built.included.groupby(ENTRANT).groups}
        calibrated = jobs.start(partial(every_method.calibrate_methods, as_built, basis, overall))
        tables = {**_comparison(as_built, damaged, basis, evidence), **calibrated.result(), GAINS: gains}
        for name, table in tables.items():
            out.table(name, table, variables=reruns.variables, params=params)
        out.file(METRICS, json.dumps(_metrics(tables["summary"]), indent=2, allow_nan=False) + "\n")
        parts.finish()
    _tell(tables["summary"], as_built, cases, parts.kept)
    return tables["summary"]


def _differentiate(parts: Parts, reruns: Reruns, name: str, rows: pd.DataFrame, ratios: pd.Series) -> None:
    """Start the part that makes the table `name`. It loads the workspace's methods, so it rests on those too."""
    workspace, rows = reruns.workspace, reruns.of_own_methods(rows)
    specimens = reruns.specimens_of(rows[NAMES].drop_duplicates())
    methods = [workspace.params.get("methods"), file_hashes(workspace.root, workspace.method_files())]
    work = partial(sensitivities_table, name, workspace, rows, specimens, reruns.variables)
    given = [rows, ratios, own_columns(specimens), reruns.variables]
    parts.tables(name, work, rests_on=[*given, *methods])


def _comparison(
    as_built: Population, damaged: Population, basis: Basis, evidence: FactorEvidence
) -> dict[str, pd.DataFrame]:
    factors = jobs.start(evidence.table)
    summary, of_damaged = compare_methods(as_built, basis, evidence=evidence), compare_methods(damaged, basis)
    by_campaign = compare_methods(as_built, basis, ["campaign"], evidence=evidence)
    ranking = rank_methods(as_built.included, basis.stats.confidence)
    shared = describe(ranking.shared, basis.stats, basis.calibration.laboratories)
    ranks = ranking.ranks.drop(columns="rank_note").merge(shared).merge(summary[[*ENTRANT, *CLASSES[:2], "own_rule"]])
    return {
        "summary": summary,
        "factors": factors.result(),
        "summary_by_campaign": by_campaign[by_campaign["n"] > 0],
        "summary_damaged": of_damaged[of_damaged["n"] > 0],
        "ranking": ranks.sort_values(["league", "rank", "method"], key=place_in_order),
        "exclusion_reasons": describe_exclusions(as_built.exclusions, summary["method"].nunique()),
    }


def _tell(summary: pd.DataFrame, tests: Population, cases: Population, kept: list[str]) -> None:
    methods = [summary.loc[rows, "method"].nunique() for rows in (summary["n"] > 0, summary["rank"].notna())]
    counts = (len(tests.included), *methods, len(tests.excluded))
    log.info("stats: %d ratios of %d methods, of which %d are ranked; %d exclusions are listed", *counts)
    if len(cases.included):
        log.info("stats: %d ratios on numerical cases stand apart", len(cases.included))
        for name in (name for name in kept if name not in (SENSITIVITIES, CASE_SENSITIVITIES)):
            log.info("stats: the %s are unchanged, so what rests on them alone is kept", name)


def _metrics(summary: pd.DataFrame) -> dict[str, dict[str, float]]:
    """Rounded, so that `dvc metrics diff` shows a change of substance only. What a method lacks is left out.

    A method's first league stands under its id, and each further one under both names.
    """
    names = summary["method"].mask(summary["method"].duplicated(), summary["method"] + ", " + summary["league"])
    figures = summary[["n", "mean", "cov", "gamma_M_star_recommended", "gamma_M", "gamma_M_star"]].assign(
        gamma_M_star_tests=summary["gamma_M_star_tests"],
        usable_strength=summary["usable_strength"],
        n_synthetic=summary["n_synthetic"].where(summary["n_synthetic"] > 0),
    )
    rows = figures.set_axis(names).sort_index().to_dict("index")
    return {method: {k: round(v, 4) for k, v in row.items() if pd.notna(v)} for method, row in rows.items()}
