"""All that the recommended factors of a workspace rest on: tests, numerical cases, and the FE model's own error."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from panelbench.stats.basis import Basis
from panelbench.stats.calibration.annex_d import NoFactor
from panelbench.stats.calibration.fe_error import FeTests
from panelbench.stats.calibration.league_factor import FactorBasis, LeagueFactor, league_factor
from panelbench.stats.leagues import ENTRANT, place_in_order

# The columns that `factor_row` fills.
FACTOR = {
    "gamma_M_star_recommended": "float", "gamma_M_star_tests": "float", "governed_by": "str",
    "usable_strength": "float", "unsupported": "str",
}  # fmt: skip


@dataclass(frozen=True, eq=False)
class FactorEvidence:
    """`tests` and `cases` hold predictions of any methods, as `Population.counted` gives them."""

    tests: pd.DataFrame
    cases: pd.DataFrame
    fe_tests: FeTests
    on_tests: Basis
    on_cases: Basis

    def rows(self, method: str, league: str) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The tests and the cases of one method in one league."""
        tests, cases = (places.get((method, league), []) for places in self._places)
        return self.tests.iloc[tests], self.cases.iloc[cases]

    def basis(self, tests: pd.DataFrame, cases: pd.DataFrame, V_known: float | None = None) -> FactorBasis:
        """For rows of one method in one league. Raises NoFactor if its sensitivities are missing."""
        tests, covered = tests[~tests["lower_bound"]], cases[(cases["status"] == "ok") & ~cases["lower_bound"]]
        return FactorBasis(
            self.on_tests.procedure(tests, V_known) if len(tests) else None,
            self.on_cases.procedure(covered) if len(covered) else None,
            self.fe_tests.error(covered["league"].iloc[0]) if len(covered) else None,
        )

    def factor(self, method: str, league: str) -> LeagueFactor:
        return self.factor_on(*self.rows(method, league))

    def factor_on(self, tests: pd.DataFrame, cases: pd.DataFrame) -> LeagueFactor:
        """For some of the rows of one method in one league."""
        try:
            return league_factor(tests, cases, self.basis(tests, cases))
        except NoFactor as refusal:
            return LeagueFactor(unsupported=refusal.reason)

    def table(self, entrants: Iterable[tuple[str, str]] | None = None) -> pd.DataFrame:
        """The columns `FACTOR` for each method and league of `entrants`, or for all that have a test or a case."""
        keys = {*self._places[0], *self._places[1]} if entrants is None else set(entrants)
        rows = [
            {"method": method, "league": league, **factor_row(self.factor(method, league))} for method, league in keys
        ]
        table = pd.DataFrame(rows, columns=[*ENTRANT, *FACTOR]).astype(dict.fromkeys(ENTRANT, "str") | FACTOR)
        return table.sort_values(ENTRANT, key=place_in_order, ignore_index=True)

    def keeping(self, kept: Callable[[pd.DataFrame], "pd.Series | np.ndarray"]) -> "FactorEvidence":
        """With only the rows that `kept` marks in the tests, in the cases and in the FE model's tests."""
        tests, cases, fe_tests = (rows[kept(rows)] for rows in (self.tests, self.cases, self.fe_tests.rows))
        return replace(self, tests=tests, cases=cases, fe_tests=replace(self.fe_tests, rows=fe_tests))

    @cached_property
    def _places(self) -> list[dict[tuple[str, str], np.ndarray]]:
        return [rows.groupby(ENTRANT).indices for rows in (self.tests, self.cases)]  # type: ignore[misc]


def factor_row(found: LeagueFactor) -> dict[str, object]:
    values = (found.factor, found.from_tests, found.governed_by, found.usable_strength, found.unsupported)
    return dict(zip(FACTOR, values, strict=True))
