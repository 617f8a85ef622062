"""The predictions that `compare` and `calibrate` work on."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from panelbench.findings import log, refuse
from panelbench.stages.basis import results_of, warn_if_factored
from panelbench.stages.factors import evidence_beside
from panelbench.stages.freshness import warn_if_stale
from panelbench.stages.sensitivities import Reruns, at_mean_steel
from panelbench.stages.workspace import Workspace
from panelbench.stats.basis import Basis
from panelbench.stats.calibration.evidence import FactorEvidence
from panelbench.stats.population import Condition, Population, exclusions_in_a_line
from panelbench.stats.settings import CalibrationSettings, StatsSettings


@dataclass(frozen=True, eq=False)
class Evidence:
    """The results of the tests, or of the `numerical` cases, with nominal steel raised to its mean."""

    results: pd.DataFrame
    settings: StatsSettings
    reruns: Reruns
    numerical: bool

    @classmethod
    def read(
        cls,
        workspace: Workspace,
        methods: Sequence[str],
        settings: tuple[StatsSettings, CalibrationSettings],
        numerical: bool,
    ) -> "Evidence":
        results, reruns = results_of(workspace, methods, numerical=numerical), Reruns(workspace, settings[1])
        if results.empty and numerical:
            remedy = "Make some with `panelbench study` or `panelbench add --numerical`, and then `panelbench run`."
            raise refuse("The workspace has no numerical cases.", remedy)
        if results.empty:
            raise refuse("The workspace has numerical cases only.", "Add --numerical.")
        return cls(at_mean_steel(results, reruns.gains(results)), settings[0], reruns, numerical)

    def basis(self, included: pd.DataFrame) -> Basis:
        """With the sensitivities that the factors of `included` need."""
        found = self.reruns.sensitivities(included, self.results, numerical=self.numerical)
        return Basis(self.settings, self.reruns.settings, found, self.numerical)

    def with_cases(
        self, methods: Sequence[str], where: str | None, by: Sequence[str], condition: Condition
    ) -> FactorEvidence:
        """These tests with the numerical cases beside them: all that their recommended factors rest on."""
        return evidence_beside(self.results, self.reruns, self.settings, methods, where, by, condition)


@contextmanager
def opened(folder: str | Path) -> Iterator[Workspace]:
    """The workspace, kept from changing, after a warning of whatever would mislead in its predictions."""
    with Workspace.at(folder).locked() as workspace:
        warn_if_stale(workspace)
        warn_if_factored(workspace)
        yield workspace


def log_exclusions(population: Population, what: str, how_to_list: str) -> None:
    if len(population.excluded):
        log.info("%s", exclusions_in_a_line(population.excluded, what, how_to_list))
