"""What an engineer must know beside a league's factor: its worst case, and how it depends on any one input."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.stats import scope
from panelbench.stats.calibration.annex_d import Procedure
from panelbench.stats.calibration.evidence import OF_CASES, FactorEvidence, sample_of
from panelbench.stats.calibration.fe_error import FeTests
from panelbench.stats.calibration.league_factor import (
    CASES,
    NO_FE_TESTS,
    TWO_STEP,
    UNFLAGGED_TESTS,
    FactorBasis,
    LeagueFactor,
    factor_of,
)
from panelbench.stats.calibration.recommended import Ratios
from panelbench.stats.population import listing
from panelbench.stats.regions import find_regions
from panelbench.stats.settings import CalibrationSettings

EVIDENCE = ["evidence", "n", "mean", "cov", "factor", "note"]
LEFT_OUT = ["kind", "left_out", "gamma_M_star_recommended", "governed_by", "note"]
BY_PRIOR = ["dof", "gamma_M_star_tests", "gamma_M_star_recommended", "note"]
PRIOR_DOFS = (2, 4, 10, 30)
# Of more designs than this, those with the highest and the lowest ratios are left out in turn.
MOST_LEFT_OUT = 24
# Lower bounds earn a warning of their own if, as peaks, they would raise the factor by more than this.
WORTH_A_WARNING = 1.01


class League(NamedTuple):
    """One method's rows in one league, with the FE model's predictions of the tests."""

    tests: pd.DataFrame
    cases: pd.DataFrame
    fe_tests: pd.DataFrame
    basis: FactorBasis
    seed: int = 0

    @classmethod
    def of(cls, evidence: FactorEvidence, method: str, league: str, V_known: float | None = None) -> "League":
        tests, cases = evidence.rows(method, league)
        basis = evidence.basis(tests, cases, V_known)
        return cls(
            tests, cases, basis.fe_error.tests if basis.fe_error else tests[:0], basis, evidence.on_tests.stats.seed
        )

    @property
    def settings(self) -> CalibrationSettings:
        return next(own.settings for own in (self.basis.on_tests, self.basis.on_cases) if own)

    def factor(self, settings: CalibrationSettings | None = None) -> LeagueFactor:
        """With test / FE fitted anew to `fe_tests`. The sensitivities stay as they are."""
        settings = settings or self.settings
        on_tests, on_cases = (
            own and replace(own, settings=settings) for own in (self.basis.on_tests, self.basis.on_cases)
        )
        fe_error = FeTests(self.fe_tests, settings).error(self.cases["league"].iloc[0]) if len(self.cases) else None
        return factor_of(Ratios.of(self.tests), Ratios.of(self.cases), FactorBasis(on_tests, on_cases, fe_error))

    def without(self, column: str, name: str) -> "League":
        tests, fe_tests = (rows[rows[column] != name] for rows in (self.tests, self.fe_tests))
        return self._replace(tests=tests, fe_tests=fe_tests)


def league_of_pairs(tests: pd.DataFrame, bounds: pd.DataFrame, procedure: Procedure) -> League:
    """From pairs of the columns `test` and `predicted`, which have no cases beside them."""
    rows = pd.concat([tests.assign(lower_bound=False), bounds.assign(lower_bound=True)])
    rows = rows.assign(ratio=rows["test"] / rows["predicted"], status="ok")
    return League(rows, rows[:0], rows[:0], FactorBasis(procedure, None, None))


def review(league: League, found: LeagueFactor) -> dict[str, Any]:
    """The fields of a `Calibration` that describe its evidence."""
    covered = league.cases[(league.cases["status"] == "ok") & ~league.cases["lower_bound"]]
    worst = _worst_case(league.cases, found)
    left_out = pd.DataFrame(_left_out(league, worst) if found.factor else [], columns=LEFT_OUT)
    factors = left_out["gamma_M_star_recommended"].astype(float)
    return {
        **dict(zip(OF_CASES, sample_of(league.cases), strict=True)),
        "cases_rest_on": scope.rests_on(covered) if len(covered) else "",
        "evidence": _evidence(league, found),
        "worst_case": worst,
        "unsafe_region": _unsafe_region(league, found),
        "left_out": left_out.assign(gamma_M_star_recommended=factors),
        "factor_range": (float(factors.min()), float(factors.max())) if factors.notna().any() else None,
        "laboratory_prior": _by_prior(league),
    }


def _evidence(league: League, found: LeagueFactor) -> pd.DataFrame:
    """The factor that each kind of evidence asks for, with the sample behind it."""
    unflagged_tests, covered = (rows[rows["status"] == "ok"] for rows in (league.tests, league.cases))
    samples = {UNFLAGGED_TESTS: unflagged_tests, CASES: covered, TWO_STEP: covered}
    rows = [
        (name, *sample_of(samples.get(name, league.tests))[:3], own.factor, own.unsupported)
        for name, own in found.candidates.items()
    ]
    return pd.DataFrame(rows, columns=EVIDENCE).astype({"factor": float})


def _worst_case(cases: pd.DataFrame, found: LeagueFactor) -> dict[str, Any] | None:
    indices = np.where(cases["lower_bound"], np.nan, found.indices) if len(found.indices) else found.indices
    if np.isnan(indices).all():
        return None
    worst = int(np.nanargmin(indices))
    named = {name: str(cases[name].iloc[worst]) for name in NAMES}
    return named | {"ratio": float(cases["ratio"].iloc[worst]), "reliability_index": float(indices[worst])}


def _unsafe_region(league: League, found: LeagueFactor) -> str:
    """Where the validity range lets clearly unsafe cases through, as a sentence; empty if it lets none."""
    if not found.unsafe.any():
        return ""
    cases, unsafe = league.cases, league.cases[found.unsafe]
    covered = cases[(cases["status"] == "ok") & ~cases["lower_bound"]]
    regions = find_regions(covered, league.seed, numerical=True)
    held = [(region.rows.index.isin(unsafe.index).sum(), region) for region in regions]
    count, region = max(held, key=lambda pair: pair[0], default=(0, None))
    if region and 2 * count > len(unsafe):
        where = f"{count} of them lie where {region.condition}, and the mean there is {region.rows['ratio'].mean():.2f}"
    else:
        where = f"They are among the {scope.rests_on(unsafe)}"
    return (
        f"Its validity range lets clearly unsafe panels through: FE / predicted is {unsafe['ratio'].min():.2f} to "
        f"{unsafe['ratio'].max():.2f} in {len(unsafe)} unflagged case(s). {where}."
    )


def _left_out(league: League, worst: dict[str, Any] | None) -> Iterator[tuple[object, ...]]:
    """The factor without each tested design, without each laboratory, and without the worst case."""
    tested = pd.concat([rows[["design", "laboratory", "ratio"]] for rows in (league.tests, league.fe_tests)])
    rests = []
    for column in ("design", "laboratory"):
        names = list(tested.groupby(column)["ratio"].mean().sort_values(kind="stable").index)
        extremes = {*names[: MOST_LEFT_OUT // 2], *names[-MOST_LEFT_OUT // 2 :]} if len(names) > 1 else ()
        rests += [(column, name, league.without(column, name)) for name in sorted(extremes)]
    if worst:
        others = (league.cases[NAMES] != [worst[name] for name in NAMES]).any(axis=1)
        rests.append(("worst case", worst["specimen"], league._replace(cases=league.cases[others])))
    for kind, name, rest in rests:
        found = rest.factor()
        yield kind, name, found.factor, found.governed_by, found.unsupported


def _by_prior(league: League) -> pd.DataFrame:
    """The factor for other degrees of freedom of the assumed scatter between laboratories."""
    settings, rows = league.settings, []
    for dof in sorted({*PRIOR_DOFS, settings.laboratories.dof}):
        laboratories = settings.laboratories.model_copy(update={"dof": dof})
        found = league.factor(settings.model_copy(update={"laboratories": laboratories}))
        note = found.unsupported or "as in params.yaml" * (dof == settings.laboratories.dof)
        rows.append((dof, found.from_tests, found.factor, note))
    return pd.DataFrame(rows, columns=BY_PRIOR).astype(dict.fromkeys(BY_PRIOR[:3], float))


def doubts_of_cases(league: League, found: LeagueFactor) -> list[str]:
    """What must be known of the numerical cases behind a factor, the weightiest first."""
    covered = league.cases[league.cases["status"] == "ok"]
    if covered.empty:
        return ["The method flags every numerical case, so only the tests check it."] * bool(len(league.cases))
    texts, fe_error = [], league.basis.fe_error
    if fe_error is None:
        texts.append(f"The cases are taken as exact, and can only raise the factor: {NO_FE_TESTS}.")
    else:
        # Only cases that `study` solved carry the hash of their model.
        solved_elsewhere = covered["model_hash"].isna() if "model_hash" in covered else covered["campaign"].notna()
        if solved_elsewhere.any():
            texts.append(
                f"The cases of {listing(sorted(set(covered['campaign'][solved_elsewhere])))} are taken to err as "
                f"{league.fe_tests['method'].iloc[0]} does on the tests. "
                "For another FE model, use --two-step --fe-method."
            )
        if league.fe_tests["league"].iloc[0] != covered["league"].iloc[0]:
            withheld = ", without credit for its favourable bias" * bool(fe_error.withheld)
            tests = scope.rests_on(league.fe_tests)
            texts.append(f"The FE model's error is taken from tests of another kind{withheld}: {tests}.")
    if found.factor and (bounds := covered[covered["lower_bound"]]).size:
        as_peaks = league._replace(cases=league.cases.assign(lower_bound=False)).factor().factor
        if as_peaks is None or as_peaks > WORTH_A_WARNING * found.factor:
            outcome = f"{as_peaks:.2f}" if as_peaks else "no factor"
            lowest = bounds.sort_values("ratio").iloc[0]
            texts.append(
                f"{len(bounds)} case(s) reached no peak, and count as lower bounds; the lowest is "
                f"{lowest['specimen']}, at {lowest['ratio']:.2f}. As peaks they would give {outcome}."
            )
    return texts
