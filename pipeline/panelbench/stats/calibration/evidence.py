"""All that the recommended factors of a workspace rest on: tests, numerical cases, and the FE model's own error."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.mechanics.arrays import Mask
from panelbench.stats.basis import Basis
from panelbench.stats.calibration.annex_d import NoFactor
from panelbench.stats.calibration.fe_error import FeTests
from panelbench.stats.calibration.league_factor import FactorBasis, LeagueFactor, factor_of
from panelbench.stats.calibration.recommended import Ratios
from panelbench.stats.leagues import ENTRANT, place_in_order

Entrant = tuple[str, str]
# The columns that a factor is calculated from.
READ = [*ENTRANT, *NAMES, "design", "laboratory", "status", "ratio", "lower_bound", "synthetic"]
NO_ROWS = np.empty(0, dtype=int)
OF_TESTS = {"n": int, "mean": float, "cov": float, "flagged": int}
OF_CASES = {f"{name}_cases": kind for name, kind in OF_TESTS.items()}
FACTOR = {
    "gamma_M_star_recommended": float, "gamma_M_star_tests": float, "governed_by": "str", "usable_strength": float,
    "unsafe_cases": int, "unsupported": "str",
}  # fmt: skip


@dataclass(frozen=True, eq=False)
class FactorEvidence:
    """`tests` and `cases` hold predictions of any methods, as `Population.counted` gives them.

    Where a filter has chosen them, `unfiltered` has the numbers of tests and of cases that each method and league has
    without it, and `remarks` what a reader must be told of it.
    """

    tests: pd.DataFrame
    cases: pd.DataFrame
    fe_tests: FeTests
    on_tests: Basis
    on_cases: Basis
    unfiltered: Mapping[Entrant, tuple[int, int]] = field(default_factory=dict)
    remarks: tuple[str, ...] = ()

    @classmethod
    def of_tests(cls, tests: pd.DataFrame, basis: Basis) -> "FactorEvidence":
        """With no numerical cases."""
        return cls(tests, tests[:0], FeTests(tests[:0], basis.calibration), basis, basis)

    @property
    def entrants(self) -> set[Entrant]:
        """Each method and league that has a test or a case."""
        return {*self._places[0], *self._places[1]}

    def rows(self, method: str, league: str) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The tests and the cases of one method in one league."""
        tests, cases = (places.get((method, league), NO_ROWS) for places in self._places)
        return self.tests.iloc[tests], self.cases.iloc[cases]

    def sizes(self, method: str, league: str) -> tuple[int, int]:
        """The numbers of its tests and cases before any filter, with the lower bounds."""
        tests, cases = (len(places.get((method, league), ())) for places in self._places)
        return self.unfiltered.get((method, league), (tests, cases))

    def basis(self, tests: pd.DataFrame, cases: pd.DataFrame, V_known: float | None = None) -> FactorBasis:
        """For rows of one method in one league. Raises NoFactor if its sensitivities are missing."""
        tests = _only(tests, ~tests["lower_bound"].to_numpy())
        covered = _only(cases, (cases["status"].to_numpy() == "ok") & ~cases["lower_bound"].to_numpy())
        return FactorBasis(
            self.on_tests.procedure(tests, V_known) if len(tests) else None,
            self.on_cases.procedure(covered) if len(covered) else None,
            self.fe_tests.error(covered["league"].iloc[0]) if len(covered) else None,
        )

    def factor(self, method: str, league: str) -> LeagueFactor:
        return self._found(method, league)[0]

    def factor_on(self, tests: pd.DataFrame, cases: pd.DataFrame, V_known: float | None = None) -> LeagueFactor:
        """For some of the rows of one method in one league.

        A selection that leaves a few of its tests, but too few, gets no factor: it would stand for those tests, and
        come from the cases.
        """
        ratios = Ratios.of(tests)
        narrowed = len(tests) and len(tests) < self.sizes(tests["method"].iloc[0], tests["league"].iloc[0])[0]
        if narrowed and (shortage := ratios.shortage(V_known)):
            return LeagueFactor(unsupported=shortage.reason)
        try:
            return factor_of(ratios, Ratios.of(cases), self.basis(tests, cases, V_known))
        except NoFactor as refusal:
            return LeagueFactor(unsupported=refusal.reason)

    def row(
        self, method: str, league: str, tests: pd.DataFrame | None = None, among: Mask | None = None
    ) -> dict[str, object]:
        """The columns of `table`; or those for a group, which has these `tests` and lies `among` the `cases`."""
        found, samples = self._found(method, league, tests, among)
        values = (
            found.factor,
            found.from_tests,
            found.governed_by,
            found.usable_strength,
            found.unsafe.sum(),
            found.unsupported,
        )
        return {"method": method, "league": league, **samples, **dict(zip(FACTOR, values, strict=True))}

    def table(self, entrants: Iterable[Entrant] | None = None) -> pd.DataFrame:
        """Both kinds of evidence and the factor, for each method and league of `entrants`, or for all."""
        rows = [self.row(*key) for key in (self.entrants if entrants is None else set(entrants))]
        kinds = dict.fromkeys(ENTRANT, "str") | OF_TESTS | OF_CASES | FACTOR | {"n_synthetic": int}
        table = pd.DataFrame(rows, columns=list(kinds)).astype(kinds)
        return table.sort_values(ENTRANT, key=place_in_order, ignore_index=True)

    def _found(
        self, method: str, league: str, tests: pd.DataFrame | None = None, among: Mask | None = None
    ) -> tuple[LeagueFactor, dict[str, float]]:
        key, whole = (method, league), tests is None and among is None
        if whole and key in self._kept:
            return self._kept[key]
        of_tests, of_cases = (places.get(key, NO_ROWS) for places in self._places)
        tests = self._narrow[0].iloc[of_tests] if tests is None else tests
        cases = self._narrow[1].iloc[of_cases if among is None else of_cases[among[of_cases]]]
        samples = dict(zip((*OF_TESTS, *OF_CASES), (*sample_of(tests), *sample_of(cases)), strict=True))
        samples["n_synthetic"] = int(tests["synthetic"].to_numpy().sum() + cases["synthetic"].to_numpy().sum())
        found = self.factor_on(tests, cases), samples
        if whole:
            self._kept[key] = found
        return found

    @cached_property
    def _places(self) -> list[dict[Entrant, np.ndarray]]:
        return [rows.groupby(ENTRANT).indices for rows in (self.tests, self.cases)]

    @cached_property
    def _narrow(self) -> list[pd.DataFrame]:
        """Taking rows costs time for every column, and most for those of text in Arrow's form."""
        texts = dict.fromkeys(READ[:-3], object)
        return [rows[READ].astype(texts) for rows in (self.tests, self.cases)]

    @cached_property
    def _kept(self) -> dict[Entrant, tuple[LeagueFactor, dict[str, float]]]:
        return {}


def sample_of(rows: pd.DataFrame) -> tuple[int, float, float, int]:
    """The number, mean and COV of the ratios that are not lower bounds, and how many of them are flagged."""
    exact = ~rows["lower_bound"].to_numpy()
    ratios, flagged = rows["ratio"].to_numpy(dtype=float)[exact], rows["status"].to_numpy()[exact] != "ok"
    mean = ratios.mean() if len(ratios) else np.nan
    return len(ratios), float(mean), float(ratios.std(ddof=1) / mean if len(ratios) > 1 else np.nan), int(flagged.sum())


def _only(rows: pd.DataFrame, kept: Mask) -> pd.DataFrame:
    return rows if kept.all() else rows[kept]
