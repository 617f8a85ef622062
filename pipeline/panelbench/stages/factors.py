"""The evidence for the recommended factors, read from a workspace."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from panelbench.stages.basis import read_settings, results_of
from panelbench.stages.sensitivities import FE_METHOD, Reruns, at_mean_steel
from panelbench.stages.workspace import Workspace
from panelbench.stats.basis import Basis
from panelbench.stats.calibration.evidence import FactorEvidence
from panelbench.stats.calibration.fe_error import FeTests
from panelbench.stats.leagues import ENTRANT
from panelbench.stats.population import Condition, Population, select_population
from panelbench.stats.selection import PROVENANCE, select_cases
from panelbench.stats.settings import StatsSettings
from panelbench.stats.where import evaluate, groups_of

CASES_STAY = (
    "The filter chooses among the tests. The numerical cases still count, as far as its other conditions allow."
)


def read_factor_evidence(
    workspace: Workspace, methods: Sequence[str] | None = None, **switches: bool
) -> FactorEvidence:
    """The as-built tests and the numerical cases of `methods`, or of all. `switches` are those of `read_settings`."""
    settings, calibration = read_settings(workspace, **switches)
    reruns = Reruns(workspace, calibration)
    results = results_of(workspace, methods)
    return evidence_beside(at_mean_steel(results, reruns.gains(results)), reruns, settings, methods)


def evidence_beside(
    results: pd.DataFrame,
    reruns: Reruns,
    settings: StatsSettings,
    methods: Sequence[str] | None,
    where: str | None = None,
    by: Sequence[str] = (),
    condition: Condition = "as-built",
) -> FactorEvidence:
    """The `results` of the tests with the cases of `methods`. `where` filters both, and `by` names their groups."""
    of_cases = results_of(reruns.workspace, methods, numerical=True)
    of_cases = of_cases.assign(**{name: groups_of(name, of_cases) for name in by})
    tests = select_population(results, settings, condition=condition)
    cases = select_population(of_cases, settings, condition=condition, numerical=True)
    fe_tests = fe_on_tests(reruns, settings)
    whole = factor_evidence(tests, cases, fe_tests, reruns, settings)
    if not where:
        return whole
    chosen, named = evaluate(where, results, quiet=True)
    selected = select_cases(where, results[chosen], of_cases)
    # Tests that are left out for where they come from are left out of test / FE too, unless that leaves too few.
    fe_rows = whole.fe_tests.rows
    fewer = replace(
        whole.fe_tests, rows=fe_rows[evaluate(where, fe_rows, quiet=True).rows] if named <= PROVENANCE else fe_rows
    )
    return replace(
        whole,
        tests=whole.tests[whole.tests.index.isin(results.index[chosen])],
        cases=whole.cases[whole.cases.index.isin(of_cases.index[selected.rows])],
        fe_tests=fewer if fewer.error("collapse") else whole.fe_tests,
        unfiltered={key: whole.sizes(*key) for key in whole.entrants},
        remarks=(CASES_STAY,) * selected.overruled,
    )


def factor_evidence(
    tests: Population, cases: Population, fe_tests: Population, reruns: Reruns, settings: StatsSettings
) -> FactorEvidence:
    """These populations with their sensitivities."""
    counted = tests.included
    # A method's as-built tests give its sensitivities, and its damaged ones only if it has no others.
    counted = counted[counted["damaged"] == counted.groupby(ENTRANT)["damaged"].transform("min")]
    on_tests = reruns.sensitivities(counted, tests.everything)
    on_cases = reruns.sensitivities(covered_cases(cases), cases.everything, numerical=True)
    return FactorEvidence(
        tests.counted,
        scored(cases.counted),
        FeTests(fe_tests.counted, reruns.settings),
        Basis(settings, reruns.settings, on_tests),
        Basis(settings, reruns.settings, on_cases, numerical=True),
    )


def covered_cases(cases: Population) -> pd.DataFrame:
    """The predictions that a factor's sensitivities are found on: those that are not flagged."""
    return scored(cases.included[cases.included["status"] == "ok"])


def scored(rows: pd.DataFrame) -> pd.DataFrame:
    """The cases are the FE model's own results, so they cannot score it."""
    return rows[rows["method"] != FE_METHOD]


def fe_on_tests(reruns: Reruns, settings: StatsSettings, fe_method: str = FE_METHOD) -> Population:
    """The FE model's predictions of the as-built tests; none if the workspace has no such method."""
    known = fe_method in set(reruns.workspace.read("methods")["method"])
    results = results_of(reruns.workspace, [fe_method]) if known else results_of(reruns.workspace)[:0]
    return select_population(at_mean_steel(results, reruns.gains(results)), settings)
