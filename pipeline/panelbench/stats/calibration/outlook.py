"""What more tests may do to a recommended factor, by simulation with the laboratory model.

Each trial draws a truth from what the evidence allows: a mean, the variances within and between laboratories, and each
new laboratory's offset. It then draws the new tests, one of each design, and calculates the factor anew. The model
ignores geometry, so it cannot tell a good choice of specimens from a poor one.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from panelbench.fields.keys import NAMES
from panelbench.mechanics.arrays import Array, Index
from panelbench.stats.calibration.annex_d import NO_SENSITIVITIES, NoFactor, Procedure
from panelbench.stats.calibration.evidence import FactorEvidence
from panelbench.stats.calibration.fe_error import FeTests
from panelbench.stats.calibration.league_factor import FactorBasis, factor_of
from panelbench.stats.calibration.recommended import Ratios, posterior_of
from panelbench.stats.calibration.result import Calibration
from panelbench.stats.laboratories import Posterior

# A power of 2, as Sobol's sequence needs. It leaves an error of about 0.5 % in the mean factor.
TRIALS = 128
RANGE = (0.1, 0.9)
# `programmes_to_lower` tries these numbers of tests, and gives each new laboratory at most so many.
PROGRAMMES, PER_LABORATORY = (4, 8, 16, 32, 64), 8
OUTLOOK = ["more_tests", "laboratories", "factor_mean", "factor_low", "factor_high", "share_higher", "share_none"]
FE_COLUMNS = ["ratio", "design", "laboratory", "status", "lower_bound", "league", "structure"]
# The standard normal variables of a trial: the cell of the posterior, the laboratory's scatter, and the mean.
OF_THE_TRUTH = 3


@dataclass(frozen=True, eq=False)
class Forecast:
    """One method's evidence in one league, to which simulated tests are added.

    `tests` and `cases` are rows as `league_factor` takes them. The FE model is taken to be run on the new tests too.
    """

    league: str
    tests: pd.DataFrame
    cases: pd.DataFrame
    basis: FactorBasis
    fe_tests: FeTests | None
    seed: int

    @classmethod
    def of(cls, evidence: FactorEvidence, method: str, league: str, V_known: float | None = None) -> "Forecast":
        tests, cases = evidence.rows(method, league)
        basis = evidence.basis(tests, cases, V_known)
        return cls(league, tests, cases, basis, evidence.fe_tests, evidence.on_tests.stats.seed)

    @property
    def procedure(self) -> Procedure:
        """For the tests. A league that has none yet takes the basic variables of its cases."""
        own = self.basis.on_tests or self.basis.on_cases
        if own is None:
            raise NoFactor("there is no test and no unflagged numerical case to simulate from", "Add some.")
        return replace(own, numerical=False)

    def factors(self, count: int, laboratories: int = 1) -> Array:
        """The factor of each trial after `count` more tests in so many new `laboratories`; NaN where there is none."""
        tests, cases = Ratios.of(self.tests), Ratios.of(self.cases)
        labs = np.arange(count) % laboratories
        logs, fe_logs = self._draw(tests, cases, labs)
        basis, found = self.basis._replace(on_tests=self.procedure), np.full(TRIALS, np.nan)
        new = pd.DataFrame({"design": [f"\0{n}" for n in range(count)], "laboratory": [f"\0{n}" for n in labs]})
        new = new.assign(status="ok", lower_bound=False, league=self.league, structure=_structure(self.league))
        for trial in range(TRIALS):
            if fe_logs is not None and self.fe_tests:
                rows = pd.concat([self.fe_tests.rows[FE_COLUMNS], new.assign(ratio=np.exp(fe_logs[trial]))])
                basis = basis._replace(fe_error=replace(self.fe_tests, rows=rows).error(self.league))
            found[trial] = factor_of(_joined(tests, logs[trial], labs), cases, basis).factor or np.nan
        return found

    def outlook(self, count: int, laboratories: int = 1) -> dict[str, Any]:
        """The columns `OUTLOOK`. In the mean and the range, a trial with no factor counts as the largest allowed."""
        found = self.factors(count, laboratories)
        now = factor_of(Ratios.of(self.tests), Ratios.of(self.cases), self.basis).factor
        counted = np.nan_to_num(found, nan=self.procedure.settings.largest_factor)
        higher = np.mean(counted > now * (1 + 1e-9)) if now else np.nan
        values = (count, laboratories, counted.mean(), *np.quantile(counted, RANGE), higher, np.isnan(found).mean())
        return dict(zip(OUTLOOK, values, strict=True))

    def _draw(self, tests: Ratios, cases: Ratios, labs: Index) -> tuple[Array, Array | None]:
        """Trials × new tests: ln(test / predicted), and ln(test / FE) if the factor rests on that too."""
        size = OF_THE_TRUTH + labs.max() + 1 + len(labs)
        own, other = np.split(_normals(2 * size, self.seed), [size], axis=1)
        if self.basis.fe_error is None:
            return new_tests(posterior_of(tests, self.procedure), own, labs), None
        of_fe = self.basis.fe_error.tests
        fe_model = posterior_of(Ratios.of(of_fe), Procedure(NO_SENSITIVITIES, self.procedure.settings))
        if tests.shortage(self.procedure.V_known):
            # With too few tests of its own, test / predicted is test / FE times FE / predicted of a case.
            fe_logs = new_tests(fe_model, own, labs) - self.basis.fe_error.withheld
            covered = cases.logs[~cases.flagged & ~cases.lower_bound]
            return fe_logs + np.quantile(covered, special.ndtr(other[:, -len(labs) :])), fe_logs
        alike = _correlation(self.tests, of_fe)
        fe_logs = new_tests(fe_model, alike * own + np.sqrt(1 - alike**2) * other, labs)
        return new_tests(posterior_of(tests, self.procedure), own, labs), fe_logs


def programmes_to_lower(forecast: Forecast, target: float, programmes: Sequence[int] = PROGRAMMES) -> pd.DataFrame:
    """The `OUTLOOK` of ever larger programmes, up to the first whose mean factor is at most `target`."""
    rows = []
    for count in programmes:
        rows.append(forecast.outlook(count, -(-count // PER_LABORATORY)))
        if rows[-1]["factor_mean"] <= target:
            break
    return pd.DataFrame(rows, columns=OUTLOOK)


def with_outlook(found: Calibration, forecast: Forecast, lower_by: float | None) -> Calibration:
    """The calibration with its `outlook`, and with a first row in `more_tests` for the recommended factor."""
    if not (lower_by and found.gamma_M_star_recommended):
        return found
    target = found.gamma_M_star_recommended * (1 - lower_by)
    outlook = programmes_to_lower(forecast, target)
    count = int(outlook["more_tests"].iloc[-1])
    row = {"factor": "gamma_M_star_recommended", "lower_by": lower_by, "target": target}
    if outlook["factor_mean"].iloc[-1] <= target:
        row |= {"more_tests": count, "note": "on average, by simulation"}
    else:
        row |= {"note": f"not reached with {count} tests, by simulation"}
    more_tests = pd.DataFrame([row, *found.more_tests.to_dict("records")], columns=found.more_tests.columns)
    return replace(found, outlook=outlook, more_tests=more_tests.astype({"more_tests": "Int64"}))


def _structure(league: str) -> str:
    return "plate" if "of plates" in league else "panel"


def _normals(count: int, seed: int) -> Array:
    from scipy.stats import qmc

    return np.asarray(special.ndtri(qmc.Sobol(count, rng=np.random.default_rng(seed)).random(TRIALS).clip(1e-9)))


def new_tests(model: Posterior, normals: Array, labs: Index) -> Array:
    """A row of standard normal variables for each trial: those `OF_THE_TRUTH`, the laboratories', and the tests'."""
    truth, offsets, errors = np.split(normals, [OF_THE_TRUTH, -len(labs)], axis=1)
    # In the order of their variance, so that correlated variables draw like cells of two models.
    order = np.argsort(model.within + model.between)
    cells = order[np.searchsorted(np.cumsum(model.mean.weights[order])[:-1], special.ndtr(truth[:, :1]))]
    scatter = np.quantile(model.own_scatter, special.ndtr(truth[:, 1:2]), method="inverted_cdf")
    mean = model.mean.means[cells] + np.sqrt(model.mean.variances[cells]) * truth[:, 2:]
    between, within = np.sqrt(model.between[cells]), np.sqrt(model.within[cells] * scatter)
    return np.asarray(mean + between * offsets[:, labs] + within * errors)


def _correlation(tests: pd.DataFrame, fe_tests: pd.DataFrame) -> float:
    """Of ln(test / predicted) and ln(test / FE), on the tests that have both; 0 where it is unknown or negative."""
    both = tests[[*NAMES, "ratio"]].merge(fe_tests[[*NAMES, "ratio"]], on=NAMES).drop(columns=NAMES)
    return float(np.clip(np.nan_to_num(both.apply(np.log).corr(min_periods=3).to_numpy()[0, 1]), 0.0, 1.0))


def _joined(tests: Ratios, logs: Array, labs: Index) -> Ratios:
    first_design, first_lab = (codes.max(initial=-1) + 1 for codes in (tests.designs, tests.laboratories))
    none = np.zeros(len(logs), dtype=bool)
    new = Ratios(logs, first_design + np.arange(len(logs)), first_lab + labs, none, none)
    return Ratios(*(np.concatenate(pair) for pair in zip(tests, new, strict=True)))
