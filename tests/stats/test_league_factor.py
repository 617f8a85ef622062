"""From ratios to the one factor, against closed forms. All ratios are synthetic."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, optimize, special, stats

from panelbench.stats.calibration.annex_d import BasicVariables, Procedure
from panelbench.stats.calibration.fe_error import FeError, FeTests
from panelbench.stats.calibration.league_factor import FactorBasis, factor_of
from panelbench.stats.calibration.recommended import Ratios, from_model, main_league
from panelbench.stats.censoring import kaplan_meier_weights
from panelbench.stats.mixture import Mixture
from panelbench.stats.settings import CalibrationSettings, LaboratorySettings
from synthetic_ratios import normal_ratios, population

SETTINGS = CalibrationSettings()
INDEX, TARGET = 3.04, special.ndtr(-3.04)
V_RT, OVER = 0.07, 1.1
Q2 = math.log(1 + V_RT**2)
ON_TESTS = Procedure(BasicVariables(V_RT, OVER, ""), SETTINGS)
ON_CASES = replace(ON_TESTS, numerical=True)
# A test / FE that is known exactly: the mean and standard deviation of its logarithm.
FE_MEAN, FE_SD = 0.05, 0.1
BASIS = FactorBasis(ON_TESTS, ON_CASES, FeError(Mixture.normal(FE_MEAN, FE_SD**2), pd.DataFrame()))
SD = math.sqrt(FE_SD**2 + Q2)


def rows(ratios, **columns):
    labs = [f"lab {number % 4}" for number in range(len(ratios))]
    return population(np.array(ratios, dtype=float), **{"laboratory": labs} | columns).counted


def flagged(ratios):
    return rows(ratios, status="outside_validity", design=[f"F{number}" for number in range(len(ratios))])


NONE, TESTS = rows([]), rows(normal_ratios(24, 0.1, 0.08))


def factor(tests=NONE, cases=NONE, basis=BASIS):
    return factor_of(Ratios.of(tests), Ratios.of(cases), basis)


def factor_at(probability_below):
    """The factor whose design value, as ln(resistance / prediction at mean values), has the target probability."""
    return math.exp(-optimize.brentq(lambda z: probability_below(z) - TARGET, -3, 1)) / OVER


def test_the_chain_from_ratios_to_factor_in_closed_form():
    # With a known scatter and no laboratories, the next logarithm is normal with the variance σ² (1 + 1/n).
    variance = math.log(1 + 0.12**2) * (1 + 1 / 10) + Q2
    r_d = math.exp(0.1 - Q2 / 2 - INDEX * math.sqrt(variance))
    found = factor(rows(normal_ratios(10, 0.1, 0.08)), basis=FactorBasis(replace(ON_CASES, V_known=0.12), None, None))
    assert (found.factor, found.from_tests) == pytest.approx((1 / (r_d * OVER),) * 2, rel=1e-8)
    assert (found.candidates["tests"].r_d, found.governed_by) == (pytest.approx(r_d, rel=1e-8), "tests")
    assert found.usable_strength is None


@pytest.mark.parametrize("dof", [4, 10])
def test_one_laboratory_leaves_the_prior_of_the_variance_between_laboratories_as_it_is(dof):
    # That variance counts twice: once for the laboratory that was seen, and once for the next.
    within, prior = math.log(1 + 0.08**2) * (1 + 1 / 10), stats.invgamma(dof / 2, scale=dof * 0.06**2 / 2)
    between = prior.ppf(special.ndtr(u := np.linspace(-6, 6, 401)))

    def below(z):
        return np.average(
            special.ndtr((z - 0.1 + Q2 / 2) / np.sqrt(within + 2 * between + Q2)), weights=stats.norm.pdf(u)
        )

    settings = CalibrationSettings(laboratories=LaboratorySettings(dof=dof))
    basis = FactorBasis(replace(ON_TESTS, settings=settings, V_known=0.08), None, None)
    found = factor(rows(normal_ratios(10, 0.1, 0.05), laboratory="one"), basis=basis)
    assert found.factor == pytest.approx(factor_at(below), rel=1e-3)  # The posterior is on a grid.


def test_the_cases_give_the_mean_probability_and_the_two_step_factor():
    ratios = normal_ratios(12, -0.05, 0.1)
    found, student = factor(cases=rows(ratios)), stats.t(11, -0.05, 0.1 * math.sqrt(1 + 1 / 12))

    def given(z, logs):
        return special.ndtr((z - logs - FE_MEAN + Q2 / 2) / SD)

    mean = factor_at(lambda z: given(z, np.log(ratios)).mean())
    grid = np.linspace(-4, 3, 2001)
    two_step = factor_at(lambda z: integrate.trapezoid(given(z, grid) * student.pdf(grid), grid))
    assert [own.factor for own in found.candidates.values()] == pytest.approx([mean, two_step], rel=5e-4)
    assert (found.factor, found.governed_by, found.from_tests) == (pytest.approx(two_step, rel=5e-4), "two-step", None)
    assert found.usable_strength == pytest.approx(np.mean(1 / ratios) / found.factor)
    assert found.indices == pytest.approx(-special.ndtri(given(-math.log(found.factor * OVER), np.log(ratios))))


def test_one_bad_case_governs_and_is_marked():
    found = factor(TESTS, rows([0.55, *normal_ratios(60, 0, 0.03)]))
    assert (found.governed_by, np.flatnonzero(found.unsafe).tolist()) == ("cases", [0])
    assert special.ndtr(-found.indices).mean() == pytest.approx(TARGET, rel=1e-2)


@pytest.mark.parametrize(("low", "marked"), [([0.84] * 2, 0), ([0.84] * 3, 3), ([0.86] * 3, 0)])
def test_three_cases_below_085_earn_a_warning(low, marked):
    assert factor(TESTS, rows([*low, *normal_ratios(20, 0, 0.02)])).unsafe.sum() == marked


def test_cases_raise_the_factor_of_the_tests_and_never_lower_it():
    alone = factor(TESTS).factor
    safe, unsafe = (factor(TESTS, rows(normal_ratios(40, mean, 0.03))) for mean in (0.4, -0.2))
    assert (safe.factor, safe.governed_by, unsafe.from_tests) == (alone, "tests", alone)
    assert unsafe.factor > 1.1 * alone


def test_flagged_cases_change_nothing():
    cases = rows(normal_ratios(20, -0.1, 0.05))
    before, after = factor(TESTS, cases), factor(TESTS, pd.concat([cases, flagged([0.3, 0.4, 0.5, 3.0])]))
    assert (after.factor, after.usable_strength) == (before.factor, before.usable_strength)
    assert (np.isnan(after.indices).sum(), after.unsafe[-4:].any()) == (4, False)


def test_flagged_tests_raise_a_factor_and_neither_lower_nor_provide_one():
    few = rows(normal_ratios(8, 0.1, 0.08))
    like, low = (factor(pd.concat([few, flagged(normal_ratios(40, mean, 0.05))])) for mean in (0.1, -0.3))
    assert (like.factor, like.governed_by) == (factor(few).factor, "unflagged tests")
    assert like.from_tests < like.factor < low.factor == low.from_tests
    three = factor(pd.concat([few[:3], flagged(normal_ratios(40, 0.1, 0.05))]))
    assert (three.factor, three.unsupported) == (None, "too few unflagged tests (3 of the 4 needed)")
    assert three.from_tests
    assert factor(flagged(normal_ratios(40, 0.1, 0.05))).unsupported == "every test is outside the method's validity"


def test_where_every_test_is_flagged_they_still_raise_the_factor_of_the_cases():
    cases = rows(normal_ratios(20, 0.1, 0.03))
    found = factor(flagged(normal_ratios(40, -0.3, 0.05)), cases)
    assert (found.governed_by, found.from_tests) == ("flagged tests", None)
    assert found.factor > factor(cases=cases).factor


@pytest.mark.parametrize(
    ("tests", "cases", "reason"),
    [
        (normal_ratios(12, 0.5, 0.4), normal_ratios(40, 0, 0.03), "the tests are too few or scatter too much"),
        (normal_ratios(24, 0.1, 0.08), normal_ratios(40, 0.5, 0.45), "the cases, or the tests that check the FE model"),
        (normal_ratios(24, 0.1, 0.08), normal_ratios(40, -1, 0.03), "overrates strength so much"),
        (normal_ratios(24, 7, 0.08), [], "test / predicted is about 1"),
        ([1.1] * 8, normal_ratios(40, 0, 0.03), "has no scatter"),
        ([1.0, 0.5], normal_ratios(40, 0, 0.03), "one of them failed below the design value"),
        ([1.0, 1.1], [1.0, 1.1, 0.9], "too few tests (2 of the 4 needed), and too few unflagged cases (3 of the 4"),
        ([], [], "there is no test and no unflagged numerical case"),
    ],
)
def test_a_refusal_by_one_kind_of_evidence_is_not_overruled_by_the_other(tests, cases, reason):
    found = factor(rows(tests), rows(cases))
    assert (found.factor, found.usable_strength, found.governed_by) == (None, None, "")
    assert reason in found.unsupported


def test_too_few_tests_leave_it_to_the_cases_and_too_few_cases_can_only_raise():
    cases = rows(normal_ratios(20, 0, 0.05))
    assert factor(rows([1.0, 0.9, 1.1]), cases).factor == factor(cases=cases).factor
    assert "2 design(s)" in factor(cases=cases.assign(design=["A", "B"] * 10)).unsupported
    one = factor(TESTS, rows([0.7]))
    assert one.factor == pytest.approx(math.exp(INDEX * SD + Q2 / 2 - FE_MEAN) / (0.7 * OVER))


def test_cases_that_no_test_ties_to_real_panels_can_only_raise():
    basis, sd = BASIS._replace(fe_error=None), math.sqrt(math.log(1 + 0.06**2) + Q2)
    assert "too few tests have an FE" in factor(cases=rows(normal_ratios(20, 0, 0.05)), basis=basis).unsupported
    assert factor(TESTS, rows([0.6]), basis).factor == pytest.approx(math.exp(INDEX * sd + Q2 / 2) / (0.6 * OVER))


def test_a_solve_that_stalled_early_changes_no_factor():
    cases, stalled = rows(normal_ratios(20, -0.1, 0.05)), rows([0.2] * 3, collapsed="no")
    before, after = factor(cases=cases), factor(cases=pd.concat([cases, stalled]))
    assert [own.factor for own in after.candidates.values()] == pytest.approx(
        [own.factor for own in before.candidates.values()]
    )
    assert after.usable_strength == pytest.approx(before.usable_strength)
    assert after.unsafe.sum() == before.unsafe.sum()


def test_kaplan_meier_weights_are_those_of_scipy():
    values, bound = np.array([3.0, 1, 2, 2, 5, 4, 6]), np.array([1, 0, 1, 0, 0, 0, 0], dtype=bool)
    # Our bounds may be the peak itself, so they lie just below a value that they equal.
    estimate = stats.ecdf(stats.CensoredData(values[~bound], right=values[bound] - 1e-9)).cdf
    weights = kaplan_meier_weights(values, bound)
    assert [weights[values <= x].sum() for x in range(7)] == pytest.approx(estimate.evaluate(range(7)))
    assert kaplan_meier_weights(np.array([1.0, 2.0]), np.array([False, True])).tolist() == [0.5, 0.5]


def test_the_order_of_the_rows_changes_nothing():
    cases = rows(normal_ratios(30, -0.1, 0.08), collapsed=["no", *["yes"] * 29])
    shuffled = (own.sample(frac=1, random_state=0) for own in (TESTS, cases))
    assert factor(*shuffled).factor == pytest.approx(factor(TESTS, cases).factor, rel=1e-9)


@pytest.mark.parametrize(
    ("mean", "sd", "given"), [(0.0, 0.37, True), (0.3, 0.39, False), (-0.8, 0.1, True), (-0.85, 0.1, False)]
)
def test_the_largest_factor_applies_with_the_bias_and_without(mean, sd, given):
    assert (max(-mean + Q2 / 2, 0) + INDEX * math.sqrt(sd**2 + Q2) < math.log(3 * OVER)) == given
    assert (from_model(Mixture.normal(mean, sd**2), ON_TESTS).factor is not None) == given


def test_condensing_a_mixture_keeps_its_design_value():
    rng = np.random.default_rng(0)
    model = Mixture(np.full(4000, 1 / 4000), rng.normal(0, 0.03, 4000), 0.04 / rng.chisquare(4, 4000))
    assert len(model.condensed().weights) < 400
    assert model.condensed().at([0, -INDEX]) == pytest.approx(model.at([0, -INDEX]), abs=5e-4)


def test_test_over_fe_comes_from_the_league_itself_or_the_main_one_and_gives_plates_no_credit():
    panels, sheared = TESTS, rows(normal_ratios(8, -0.1, 0.05), tau=10.0)
    both, plates = FeTests(pd.concat([panels, sheared]), SETTINGS), "collapse of plates"
    medians = [both.error(league).model.at([0.0])[0] for league in ("collapse", "collapse under axial + shear", plates)]
    # The posterior weighs the laboratories by their scatter, so its median is near their mean, and not at it.
    assert medians == pytest.approx([0.1, -0.1, 0], abs=2e-3)
    assert FeTests(sheared, SETTINGS).error(plates).withheld == 0
    assert FeTests(rows(panels["ratio"], stiffener="none"), SETTINGS).error(plates).withheld == 0
    assert (
        both.error("onset"),
        FeTests(panels[:3], SETTINGS).error(plates),
        FeTests(NONE, SETTINGS).error(plates),
    ) == (None,) * 3


@pytest.mark.parametrize(("n", "designs", "chosen"), [(4, 3, "collapse"), (3, 3, "onset"), (4, 2, "onset")])
def test_the_main_league_is_the_first_with_four_tests_of_three_designs(n, designs, chosen):
    tests = pd.DataFrame({"league": ["collapse"] * n + ["onset"] * 5, "design": [*np.arange(n) % designs, *range(5)]})
    assert main_league(tests) == chosen


def test_a_bias_that_trends_where_no_test_reaches_is_caught():
    """The truth is known: the method overrates slender panels, and the tests are of stocky ones alone."""
    rng, slenderness, chances = np.random.default_rng(3), np.linspace(0, 1, 101), []
    for _ in range(12):
        fe_error = FE_SD * (0.5 * rng.normal(size=4)[np.arange(40) % 4] + 0.75**0.5 * rng.normal(size=40))
        tests, cases = (-0.5 * x**2 for x in (rng.uniform(0, 0.3, 40), rng.uniform(0, 1, 60)))
        basis = BASIS._replace(fe_error=FeError.fit(rows(np.exp(fe_error)), "panel", SETTINGS))
        found = factor(rows(np.exp(fe_error + tests)), rows(np.exp(cases)), basis)
        design = -np.log(OVER * np.array([[found.from_tests], [found.factor]]))
        chances.append(special.ndtr((design + 0.5 * slenderness**2 + Q2 / 2) / SD).mean(axis=1))
    on_tests_alone, on_all = np.mean(chances, axis=0)
    assert on_all < TARGET < on_tests_alone / 20
