"""The lesser figures and the warnings of a calibration, against closed forms. All ratios are synthetic."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from panelbench.stats.basis import Basis
from panelbench.stats.calibration.annex_d import NO_SENSITIVITIES, Procedure, basic_variables
from panelbench.stats.calibration.bias_correction import bias_correction
from panelbench.stats.calibration.calibrate import as_tests, calibrate_tests
from panelbench.stats.calibration.comparison_row import AnnexNotes, annex_d_row, factor_notes
from panelbench.stats.calibration.doubts import doubts_of
from panelbench.stats.calibration.every_method import calibrate_methods, other_leagues
from panelbench.stats.calibration.evidence import FactorEvidence
from panelbench.stats.calibration.form import importance_sampling
from panelbench.stats.calibration.predictive import LogStudent
from panelbench.stats.calibration.prior import Prior
from panelbench.stats.calibration.resistance_factor import resistance_factors
from panelbench.stats.calibration.review import league_of_pairs
from panelbench.stats.calibration.two_step import calibrate_in_two_steps
from panelbench.stats.settings import CalibrationSettings, StatsSettings
from synthetic_ratios import normal_ratios, population

SETTINGS = CalibrationSettings(load_ratios=(0.5,))
PROCEDURE = Procedure(NO_SENSITIVITIES, SETTINGS)
RATIOS, LABS = normal_ratios(12, 0.1, 0.08), ["A", "B", "C"] * 4
NO_ROWS = pd.DataFrame(columns=["campaign", "specimen"])
BASIS = Basis(StatsSettings(), SETTINGS, {(method, "collapse"): NO_ROWS for method in "mn"})


def test_the_shares_of_the_basic_variables_in_their_variance():
    rows = pd.DataFrame({"variable": ["fy", "t"], "elasticity": [0.5, 2.0]})
    found = basic_variables(rows, CalibrationSettings(scatter={"fy": 0.06, "t": 0.02}))
    assert (found.V_rt, found.mean_over_nominal) == pytest.approx((0.05, 1.15**0.5))
    assert found.table["share_of_variance"].tolist() == pytest.approx([9 / 25, 16 / 25])


def test_every_method_gets_its_own_row_bounds_and_models():
    ratios, methods = [*RATIOS, 1.0, 1.1, 1.5], [*"m" * 12, *"nnn"]
    tests = population(ratios, method=methods, laboratory=[*LABS, *"AAA"], collapsed=["yes"] * 14 + ["no"])
    evidence = FactorEvidence.of_tests(tests.counted, BASIS)
    tables = calibrate_methods(tests, BASIS, {key: evidence.factor(*key) for key in evidence.entrants})
    own, other = tables["calibration"].to_dict("records")
    assert (own["gamma_M_star_recommended"], own["lower_bounds"]) == (own["gamma_M_star_tests"], 0)
    assert (own["mean"], own["cov"]) == pytest.approx((RATIOS.mean(), stats.variation(RATIOS, ddof=1)))
    assert (own["note"], other["note"]) == (NO_SENSITIVITIES.basis, "no factor: too few tests (2 of the 4 needed)")
    exact, model = stats.lognorm(0.08, scale=math.exp(0.1)), tables["model_uncertainty"].iloc[0]
    expected = [exact.ppf(0.05), exact.ppf(stats.norm.cdf(-3.04)), exact.mean(), exact.std() / exact.mean()]
    assert model[["fractile_5", "fractile_design", "bias", "cov"]].tolist() == pytest.approx(expected)
    student = tables["model_uncertainty"].set_index("model").loc["predictive", ["log_mean", "log_scale", "dof"]]
    assert student.tolist() == pytest.approx([0.1, 0.08 * math.sqrt(1 + 1 / 12), 11])
    assert own["phi"] == tables["resistance_factors"].set_index("model").loc["predictive", "phi"]
    variants = tables["calibration_variants"].set_index("variant")
    assert variants.loc["tests weigh equally in b", "b"] == pytest.approx(exact.mean())


def test_tests_are_pairs_of_loads_unless_there_is_no_axial_load():
    pairs = as_tests(population([1.2, 0.9], P_pred_kN=[500.0, 0.0]).included)
    assert pairs[["test", "predicted"]].to_numpy().tolist() == [[600, 500], [0.9, 1]]


def test_the_resistance_factor_for_fixed_loads_that_differ_from_their_characteristic_values():
    loads = {
        "permanent_load": {"factor": 1.35, "bias": 1.1, "cov": 0},
        "variable_load": {"factor": 1.5, "bias": 0.8, "cov": 0},
    }
    found = resistance_factors(
        LogStudent(0.1, 0.08, np.inf), NO_SENSITIVITIES, CalibrationSettings(load_ratios=(0.25,), **loads), 0
    )
    expected = math.exp(0.1 - 3.8 * 0.08) * (0.75 * 1.35 + 0.25 * 1.5) / (0.75 * 1.1 + 0.25 * 0.8)
    assert found["phi"].item() == pytest.approx(expected)


def test_the_standard_error_of_importance_sampling_is_the_scatter_of_its_results():
    found = np.array(
        [importance_sampling(lambda u: 3 - u[..., 0], np.array([[3.0, 0.0]]), 500, seed) for seed in range(200)]
    )
    assert found[:, 1].mean() == pytest.approx(found[:, 0].std(), rel=0.15)  # 200 results fix their scatter to 5 %.


def test_made_up_tests_and_cases_are_both_counted():
    rows = population(RATIOS).counted.assign(synthetic=True)
    assert replace(FactorEvidence.of_tests(rows, BASIS), cases=rows[:5]).table()["n_synthetic"].item() == 17


def test_the_two_steps_multiply_and_other_leagues_stand_apart():
    tests, second = population(RATIOS, laboratory=LABS), normal_ratios(8, -0.1, 0.05)
    cases = population([*second, *RATIOS], tau=[0.0] * 8 + [10.0] * 12)
    found = calibrate_in_two_steps(tests, cases.in_league("collapse"), PROCEDURE)
    products, both = np.outer(RATIOS, second), found.steps.iloc[2]
    covs = [stats.variation(own, ddof=1) for own in (RATIOS, second)]
    assert found.steps["cov"].tolist() == pytest.approx([*covs, math.hypot(*covs, covs[0] * covs[1])])
    assert (both["mean"], both["fractile_design"]) == pytest.approx((products.mean(), found.r_d_recommended))
    student = stats.t(7, -0.1, 0.05 * math.sqrt(1 + 1 / 8)).ppf(stats.norm.cdf(-3.04))
    assert math.log(found.steps["fractile_design"][1]) == pytest.approx(
        student, rel=1e-3
    )  # The posterior is on a grid.
    other = other_leagues(cases, "collapse", lambda own: calibrate_in_two_steps(tests, own, PROCEDURE)).iloc[0]
    assert (other["league"], other["n"], other["cov"]) == ("collapse under axial + shear", 12, pytest.approx(covs[0]))
    assert len(repr(found)) < 160


@pytest.mark.parametrize(
    ("changed", "warning"),
    [
        ({}, None),
        ({"test": 10 * RATIOS}, "in one unit"),
        ({"V_known": 0.0799}, "scatter more"),
        ({"V_known": 0.0802}, None),
        ({"laboratory": "A"}, "one laboratory"),
        ({"laboratory": [*"A" * 10, *"BC"]}, "One laboratory has 10 of the 12"),
        ({"laboratory": [*"A" * 9, *"BCC"]}, None),
        ({"test": RATIOS**9, "predicted": RATIOS**8}, "follows the largest specimens"),
        ({"design": [*"AB", *"CDEFGHIJKA"]}, "of 11 design(s)"),
        ({"outlier": RATIOS[0] == RATIOS}, "Outliers, kept in: S0."),
        ({"share": 0.97}, "take the higher"),
        ({"share": 0.99}, None),
        ({"beta": 3.65}, "FORM is optimistic"),
        ({"beta": 3.75}, None),
    ],
)
def test_each_warning_comes_alone_and_only_where_it_applies(changed, warning):
    tests = as_tests(population(RATIOS, laboratory=LABS).included).assign(outlier=False).assign(**changed)
    tests["ratio"], procedure = (
        tests["test"] / tests["predicted"],
        Procedure(NO_SENSITIVITIES, SETTINGS, changed.get("V_known")),
    )
    written = procedure.on(tests)
    factor = changed.get("share", 1) * written.gamma_M_star
    found = doubts_of(tests, tests[:0], written, factor, changed.get("beta", 3.8), procedure)
    assert [warning in text for text in found] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("changed", "note"),
    [
        ({}, None),
        ({"flagged": 6}, "flags most of the tests"),
        ({"flagged_cases": 51}, "flags most of the numerical cases"),
        ({"gamma_M_star_recommended": None, "flagged": 6}, "no factor is recommended: why"),
        ({"lost": True}, "rests on the tests alone"),
        ({"refusal": "too few"}, "comes from the numerical cases: too few"),
    ],
)
def test_the_notes_on_a_factor(changed, note):
    row = {"gamma_M_star_recommended": 1.5, "unsupported": "why", "n": 10, "flagged": 5, "unsafe_cases": 0}
    row |= {"n_cases": 100, "flagged_cases": 50} | changed
    found = factor_notes(row, AnnexNotes(changed.get("refusal", "")), changed.get("lost", False))
    assert [note in text for text in found] == [True] * bool(note)


def test_a_row_says_when_the_largest_specimens_set_b():
    notes = [annex_d_row(population(RATIOS, P_pred_kN=RATIOS**power).included, BASIS)[1] for power in (0, 8)]
    assert [any("set b" in text for text in own.doubts) for own in notes] == [False, True]


def test_a_prior_names_another_subject_and_the_tests_that_it_shares():
    tests, posterior = as_tests(population(RATIOS).included), {"log_mean": 0, "log_sd": 0.1, "n": 3, "dof": 2}
    prior = Prior.of({"posterior": posterior, "subject": "m", "league": "collapse", "tests": tests[:2]}, "prior")
    prior.check("m", "collapse", numerical=False)
    assert prior.doubts("m", tests, False)[0].startswith("2 test(s) are in the prior too")
    assert prior.doubts("n", tests[2:], False)[0].startswith("The prior is of m, not of n")


def pairs_with(predicted, **columns):
    """Twelve pairs whose ratios are `RATIOS`."""
    rows = as_tests(population(RATIOS, laboratory=LABS).included)
    return rows.assign(test=np.asarray(RATIOS) * predicted, predicted=predicted, **columns)


def test_the_size_of_the_loads_scales_each_tests_resistances_and_changes_no_ratio():
    small, large = (pairs_with(load) for load in (1.0, 2500.0))
    one, other = (calibrate_tests("m", rows, rows[:0], PROCEDURE, StatsSettings()) for rows in (small, large))
    assert other.gamma_M_star_recommended == pytest.approx(one.gamma_M_star_recommended)
    assert other.tests["characteristic"].tolist() == pytest.approx([2500 * one.r_k] * 12)
    assert other.tests["design_value"].tolist() == pytest.approx([2500 * one.r_d] * 12)
    assert league_of_pairs(large, large[:0], PROCEDURE).tests["ratio"].tolist() == pytest.approx(list(RATIOS))


def test_a_constant_bias_is_judged_by_the_mean_of_the_other_campaign():
    rows = pairs_with(2500.0, campaign=np.repeat(["a", "b"], 6), interaction_index=np.arange(12.0))
    first, second = np.split(np.asarray(RATIOS), 2)
    errors = np.concatenate([first - second.mean(), second - first.mean()])
    found = bias_correction(rows)
    assert (found.constant, found.error_constant) == pytest.approx((np.mean(RATIOS), np.sqrt(np.mean(errors**2))))
