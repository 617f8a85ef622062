"""The one factor to use for a method in a league: the largest that its tests and its numerical cases ask for.

So cases can raise the factor of the tests and never lower it. The factor covers unflagged panels only. Flagged tests
can raise it too, but can neither lower it nor provide one. docs/reference/factors.md gives the method.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array, Mask
from panelbench.stats.calibration.annex_d import NoFactor, Procedure, check_ratios
from panelbench.stats.calibration.fe_error import FeError, assumed_error
from panelbench.stats.calibration.recommended import (
    ALL_FLAGGED,
    Ratios,
    Recommendation,
    from_model,
    from_ratios,
    posterior_of,
    with_basic_variables,
)
from panelbench.stats.censoring import kaplan_meier_weights
from panelbench.stats.mixture import Mixture
from panelbench.stats.wording import worded

# The kinds of evidence, each of which asks for a factor.
TESTS, UNFLAGGED_TESTS, FLAGGED_TESTS = "tests", "unflagged tests", "flagged tests"
CASES, TWO_STEP = "cases", "two-step"
BOTH_STEPS = "the cases, or the tests that check the FE model,"
NO_FE_TESTS = "too few tests have an FE prediction to tie the numerical cases to real panels"
# A case is clearly unsafe below this FE / predicted. A method gets a warning for this many of them, or for one case
# whose reliability index falls short of the target by this much.
CLEARLY_UNSAFE, FEWEST_UNSAFE, INDEX_SHORT = 0.85, 3, 1.0


class FactorBasis(NamedTuple):
    """What a league's factor rests on besides the ratios. A procedure may be None if there are no such rows."""

    on_tests: Procedure | None
    on_cases: Procedure | None
    fe_error: FeError | None

    @property
    def V_known(self) -> float | None:
        return self.on_tests.V_known if self.on_tests else None


@dataclass(frozen=True, eq=False)
class LeagueFactor:
    """`factor` is `gamma_M_star_recommended`, or None where `unsupported` says why. `from_tests` is that of all tests.

    `candidates` has what each kind of evidence asks for, and `governed_by` names the largest. `usable_strength` is the
    mean of design strength / FE strength on the unflagged cases. `indices` has the reliability index of the resistance
    for each row of the cases at this factor, to be read against αR β; it is NaN for a flagged case. `unsafe`
    marks the unflagged cases that are clearly unsafe, if they earn a warning.
    """

    factor: float | None = None
    from_tests: float | None = None
    unsupported: str = ""
    governed_by: str = ""
    usable_strength: float | None = None
    candidates: dict[str, Recommendation] = field(default_factory=dict, repr=False)
    indices: Array = field(default_factory=lambda: np.empty(0), repr=False)
    unsafe: Mask = field(default_factory=lambda: np.empty(0, dtype=bool), repr=False)


def factor_of(tests: Ratios, cases: Ratios, basis: FactorBasis) -> LeagueFactor:
    """From one method's ratios in one league. Either kind may have none."""
    covered = cases.where(~cases.flagged)
    candidates = _from_tests(tests, basis.on_tests) | _from_cases(covered, basis)
    from_tests = candidates[TESTS].factor if TESTS in candidates else None
    refusals = [own.unsupported for own in candidates.values() if own.factor is None]
    if reason := next(iter(refusals), "") or _lack_of_evidence(tests, covered, basis):
        return LeagueFactor(None, from_tests, reason, candidates=candidates)
    factor, name = max(((own.factor or 0.0, name) for name, own in candidates.items()), key=lambda pair: pair[0])
    if name in (CASES, TWO_STEP) and _too_few_tests_contradict(tests, candidates[name], basis):
        reason = "the tests are too few for a factor, and one of them failed below the design value from the cases"
        return LeagueFactor(None, from_tests, reason, candidates=candidates)
    if basis.on_cases is None or not covered.n:
        return LeagueFactor(factor, from_tests, "", name, candidates=candidates)
    usable = float(np.mean(np.exp(-covered.logs[~covered.lower_bound])) / factor)
    indices = _indices(cases, factor, _fe_error(basis.fe_error, basis.on_cases), basis.on_cases)
    return LeagueFactor(
        factor, from_tests, "", name, usable, candidates, indices, _unsafe(cases, indices, basis.on_cases)
    )


def _from_tests(tests: Ratios, procedure: Procedure | None) -> dict[str, Recommendation]:
    """The factors of all the tests and of the unflagged ones, where each are enough for one."""
    if procedure is None or tests.shortage(procedure.V_known):
        return {}
    unflagged = tests.where(~tests.flagged)
    name = TESTS if unflagged.n else FLAGGED_TESTS
    try:
        check_ratios(tests.logs[~tests.lower_bound], procedure.V_known)
    except NoFactor as refusal:
        return {name: Recommendation(unsupported=refusal.reason)}
    found = {name: from_ratios(tests, procedure)}
    if name == FLAGGED_TESTS and found[name].unsupported:
        return {name: Recommendation(unsupported=f"{ALL_FLAGGED}, and {found[name].unsupported}")}
    if tests.flagged.any() and not unflagged.shortage(procedure.V_known):
        own = from_ratios(unflagged, procedure)
        found[UNFLAGGED_TESTS] = own._replace(unsupported=own.unsupported.replace("the tests", "the unflagged tests"))
    return found


def _from_cases(covered: Ratios, basis: FactorBasis) -> dict[str, Recommendation]:
    """The factor at which the cases' mean probability meets the target, and the two-step factor.

    The first takes the cases as they are, so one bad case raises it. The second fits a lognormal distribution to them,
    so it allows for their being few.
    """
    if basis.on_cases is None or not covered.n:
        return {}
    fe_error = _fe_error(basis.fe_error, basis.on_cases)
    weights = kaplan_meier_weights(covered.logs, covered.lower_bound)
    models = {CASES: Mixture(weights, covered.logs, np.zeros(len(weights))).condensed()}
    if not covered.shortage():
        models[TWO_STEP] = posterior_of(covered, basis.on_cases).predictive
    found = {name: from_model(fe_error + model, basis.on_cases) for name, model in models.items()}
    reasons = {name: worded(own.unsupported, True).replace("the cases", BOTH_STEPS) for name, own in found.items()}
    return {name: own._replace(unsupported=reasons[name]) for name, own in found.items()}


def _fe_error(fitted: FeError | None, procedure: Procedure) -> Mixture:
    return fitted.model if fitted else assumed_error(procedure.settings)


def _lack_of_evidence(tests: Ratios, covered: Ratios, basis: FactorBasis) -> str:
    """Empty if the unflagged tests are enough for a factor, or the unflagged cases are and tests check the FE model."""
    unflagged = tests.where(~tests.flagged)
    few_tests, few_cases = unflagged.shortage(basis.V_known), covered.shortage()
    if few_tests is None or (few_cases is None and basis.fe_error):
        return ""
    reasons = []
    if tests.n:
        some = few_tests.reason.replace("tests", "unflagged tests") if unflagged.n < tests.n else few_tests.reason
        reasons.append(some if unflagged.n else ALL_FLAGGED)
    if covered.n:
        reasons.append(few_cases.reason.replace("tests", "unflagged cases") if few_cases else NO_FE_TESTS)
    return ", and ".join(reasons) or "there is no test and no unflagged numerical case"


def _too_few_tests_contradict(tests: Ratios, governing: Recommendation, basis: FactorBasis) -> bool:
    """Tests that are too few for a factor of their own must still not be seen to fail below the design value."""
    unflagged = tests.where(~tests.flagged & ~tests.lower_bound)
    too_few = unflagged.shortage(basis.V_known)
    return bool(too_few and np.any(np.exp(unflagged.logs) < (governing.r_d or 0.0)))


def _indices(cases: Ratios, factor: float, fe_error: Mixture, procedure: Procedure) -> Array:
    design_value = -np.log(factor * procedure.basic.mean_over_nominal)
    indices = -with_basic_variables(fe_error, procedure).standard_normal(design_value - cases.logs)
    return np.where(cases.flagged, np.nan, indices)


def _unsafe(cases: Ratios, indices: Array, procedure: Procedure) -> Mask:
    judged = ~cases.flagged & ~cases.lower_bound
    low = judged & (cases.logs < np.log(CLEARLY_UNSAFE))
    unreliable = judged & (indices < procedure.settings.target_index - INDEX_SHORT)
    return np.asarray((low | unreliable) & (low.sum() >= FEWEST_UNSAFE or unreliable.any()))
