"""The evidence for the recommended factors, read from a workspace."""

from collections.abc import Sequence

import pandas as pd

from panelbench.stages.basis import read_settings, results_of
from panelbench.stages.sensitivities import FE_METHOD, Reruns, at_mean_steel
from panelbench.stages.workspace import Workspace
from panelbench.stats.basis import Basis
from panelbench.stats.calibration.evidence import FactorEvidence
from panelbench.stats.calibration.fe_error import FeTests
from panelbench.stats.population import Population, select_population
from panelbench.stats.settings import StatsSettings


def read_factor_evidence(
    workspace: Workspace, methods: Sequence[str] | None = None, **switches: bool
) -> FactorEvidence:
    """The as-built tests and the numerical cases of `methods`, or of all. `switches` are those of `read_settings`."""
    settings, calibration = read_settings(workspace, **switches)
    reruns = Reruns(workspace, calibration)
    results = results_of(workspace, methods)
    tests = select_population(at_mean_steel(results, reruns.gains(results)), settings)
    cases = select_population(results_of(workspace, methods, numerical=True), settings, numerical=True)
    return factor_evidence(tests, cases, reruns, settings)


def factor_evidence(
    tests: Population, cases: Population, reruns: Reruns, settings: StatsSettings, fe_method: str = FE_METHOD
) -> FactorEvidence:
    """Add the sensitivities and the FE model's predictions of the tests to these two populations."""
    # The cases are the FE model's own results, so they cannot score it.
    counted = cases.counted[cases.counted["method"] != fe_method]
    covered = counted[(counted["status"] == "ok") & ~counted["lower_bound"]]
    on_tests = reruns.sensitivities(tests.included, pd.concat([tests.included, tests.excluded]))
    on_cases = reruns.sensitivities(covered, pd.concat([cases.included, cases.excluded]), numerical=True)
    return FactorEvidence(
        tests.counted,
        counted,
        FeTests(fe_on_tests(reruns, settings, fe_method).counted, reruns.settings),
        Basis(settings, reruns.settings, on_tests),
        Basis(settings, reruns.settings, on_cases, numerical=True),
    )


def fe_on_tests(reruns: Reruns, settings: StatsSettings, fe_method: str = FE_METHOD) -> Population:
    """The FE model's predictions of the as-built tests; none if the workspace has no such method."""
    known = fe_method in set(reruns.workspace.read("methods")["method"])
    results = results_of(reruns.workspace, [fe_method]) if known else results_of(reruns.workspace)[:0]
    return select_population(at_mean_steel(results, reruns.gains(results)), settings)
