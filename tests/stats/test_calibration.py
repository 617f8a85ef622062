import math

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, special, stats

from panelbench.stats.calibration import form
from panelbench.stats.calibration.annex_d import (
    NO_SENSITIVITIES,
    BasicVariables,
    NoFactor,
    Procedure,
    basic_variables,
    fractile_factors,
)
from panelbench.stats.calibration.bias_correction import bias_correction
from panelbench.stats.calibration.calibrate import calibrate_tests
from panelbench.stats.calibration.predictive import Knowledge, LogStudent
from panelbench.stats.calibration.resistance_factor import resistance_factors
from panelbench.stats.settings import CalibrationSettings, LoadSettings, StatsSettings

DEFAULTS = CalibrationSettings()
# SSC-433 Table 5.3, in kN.
TEST = [1098, 795, 590, 1334, 992, 550, 864, 1934, 1158, 1866]
PREDICTED = [1150, 713, 554, 1356, 1049, 705, 791, 2260, 1195, 1964]
# EN 1990:2002 Tables D1 and D2: n, then kn and kd,n with V known, then with V unknown.
TABLES_D1_D2 = [
    (4, 1.83, 3.44, 2.63, 11.40), (5, 1.80, 3.37, 2.33, 7.85), (6, 1.77, 3.33, 2.18, 6.36),
    (8, 1.74, 3.27, 2.00, 5.07), (10, 1.72, 3.23, 1.92, 4.51), (20, 1.68, 3.16, 1.76, 3.64),
    (30, 1.67, 3.13, 1.73, 3.44), (math.inf, 1.64, 3.04, 1.64, 3.04),
]  # fmt: skip


def pairs(test=TEST, predicted=PREDICTED, **columns):
    names = [str(number) for number in range(len(test))]
    given = {"campaign": "", "specimen": names, "design": names, "interaction_index": np.nan}
    given |= {"laboratory": "", "flagged": False, **columns}
    return pd.DataFrame({**given, "test": np.array(test, float), "predicted": np.array(predicted, float)})


def calibrated(tests, basic=NO_SENSITIVITIES, V_known=None, bounds=None):
    bounds = tests[:0] if bounds is None else bounds
    return calibrate_tests("x", tests, bounds, Procedure(basic, DEFAULTS, V_known), StatsSettings())


@pytest.mark.parametrize("row", TABLES_D1_D2)
def test_fractile_factors_are_those_of_the_standard(row):
    n, *printed = row
    found = [*fractile_factors(n, math.inf, DEFAULTS), *fractile_factors(n, n - 1, DEFAULTS)]
    assert found == pytest.approx(printed, abs=0.03)  # The tables round the quantiles that they are made from.


def test_fractile_factors_fall_with_n_and_rise_with_beta():
    k = [fractile_factors(n, n - 1, DEFAULTS).k_dn for n in range(4, 300)]
    assert np.all(np.diff(k) < 0)
    assert fractile_factors(math.inf, math.inf, CalibrationSettings(beta=4.3)).k_dn == pytest.approx(0.8 * 4.3)


def test_slope_and_scatter_of_the_printed_loads_of_table_5_3():
    found = calibrated(pairs())
    assert (found.b, found.V_delta) == pytest.approx((0.9339, 0.1092), abs=5e-5)
    assert (found.mean, found.cov) == pytest.approx((0.97, 0.11), abs=0.005)


def test_a_case_worked_step_by_step():
    """Ratios 1.0, 1.1, 1.2, 1.1, 1.1 of equal predictions, with V_rt = 0.08, and k from the printed tables.

    b = 1.1. The logarithms have s = 0.06450, so V_delta = 0.06457 and Q_delta = 0.06450. Q_rt = 0.07987, Q = 0.10266,
    and the weights are 0.6283 and 0.7780.
    r_k = 1.1 exp(−1.64·0.7780·0.07987 − 2.33·0.6283·0.06450 − 0.00527) = 0.8992
    r_d = 1.1 exp(−3.04·0.7780·0.07987 − 7.85·0.6283·0.06450 − 0.00527) = 0.6590
    """
    found = calibrated(pairs([100, 110, 120, 110, 110], [100] * 5), BasicVariables(0.08, 1.1, ""))
    assert (found.b, found.V_delta, found.Q) == pytest.approx((1.1, 0.06457, 0.10266), abs=2e-5)
    assert (found.alpha_delta, found.alpha_rt) == pytest.approx((0.6283, 0.7780), abs=1e-4)
    expected = (0.8992, 0.6590, 0.8992 / 0.6590, 1 / (0.6590 * 1.1))
    assert (found.r_k, found.r_d, found.gamma_M, found.gamma_M_star) == pytest.approx(expected, rel=1e-3)


def test_v_rt_of_a_product_of_powers():
    sensitivities = pd.DataFrame({"variable": ["fy", "t"], "elasticity": [0.5, 2.0]})
    found = basic_variables(
        sensitivities, CalibrationSettings(scatter={"fy": 0.06, "t": 0.02}, fy_mean_over_nominal=1.21)
    )
    assert (found.V_rt, found.mean_over_nominal) == pytest.approx((0.05, 1.1))


def test_units_and_row_order_change_nothing():
    first = calibrated(pairs(design=list("aaabbbcdef")))
    tests = pairs(np.multiply(TEST, 1e3), np.multiply(PREDICTED, 1e3), design=list("aaabbbcdef"))
    second = calibrated(tests.sample(frac=1, random_state=0))
    pd.testing.assert_frame_equal(first.variants, second.variants)
    assert (first.phi, first.gamma_M_star_recommended) == pytest.approx((second.phi, second.gamma_M_star_recommended))


def test_one_very_large_specimen_sets_b_but_not_the_recommended_factor():
    scale = np.where(np.arange(10) == 1, 100, 1)
    even, uneven = calibrated(pairs()), calibrated(pairs(scale * TEST, scale * PREDICTED))
    assert uneven.gamma_M_star < 0.85 * even.gamma_M_star
    assert uneven.gamma_M_star_recommended == pytest.approx(even.gamma_M_star_recommended)


def test_high_lower_bounds_raise_the_predictive_models_and_leave_annex_d_alone():
    plain, found = calibrated(pairs()), calibrated(pairs(), bounds=pairs([1.0] * 5, [1.0] * 5))
    assert (found.n, found.lower_bounds, found.gamma_M_star) == (10, 5, plain.gamma_M_star)
    assert (found.model_uncertainty["log_mean"] > plain.model_uncertainty["log_mean"] + 0.03).all()


@pytest.mark.parametrize(
    ("tests", "reason"),
    [
        (pairs(design=list("aaaaabbbbb")), "2 design(s)"),
        (pairs(flagged=True), "outside the method's validity"),
        (pairs(np.multiply(TEST, 0.4)), "overrates strength"),
        (pairs(np.multiply(TEST, [1, 3] * 5)), "scatter too much"),
    ],
)
def test_where_the_evidence_supports_no_factor_the_reason_stands_instead(tests, reason):
    found = calibrated(tests)
    assert (found.gamma_M_star_recommended, found.r_d_recommended) == (None, None)
    assert reason in found.unsupported


def test_the_recommended_model_for_a_reliability_program_has_the_recommended_design_value():
    found = calibrated(pairs())
    model = found.model_uncertainty.set_index("model").loc["recommended"]
    assert model["fractile_design"] == pytest.approx(found.r_d_recommended)


def test_copies_of_the_tests_lower_the_factor_as_written_but_not_with_correlation():
    once = calibrated(pairs())
    thrice = calibrated(pairs(TEST * 3, PREDICTED * 3, design=list("abcdefghij") * 3))
    assert thrice.gamma_M < 0.92 * once.gamma_M
    assert thrice.n_effective == pytest.approx(10)
    assert thrice.variants.set_index("variant")["gamma_M"]["correlated designs"] == pytest.approx(once.gamma_M)


@pytest.mark.parametrize(
    ("test", "reason"),
    [
        ([1, 2, 3], "too few tests"),
        ([2, 2, 2, 2], "no scatter"),
        ([1e-3, 1, 1e3, 1], "scatter is too large"),
        ([1e300, 1, 2, 3], "orders of magnitude"),
    ],
)
def test_no_factor_is_an_error_that_says_why(test, reason):
    with pytest.raises(NoFactor, match=reason):
        calibrated(pairs(test, [1] * len(test)))


def test_known_scatter_needs_fewer_tests_and_is_questioned_when_they_scatter_more():
    found = calibrated(pairs([1.0, 1.3], [1, 1]), V_known=0.1)
    assert found.k_n == pytest.approx(2.01, abs=0.01)  # Table D1, n = 2.
    assert any("scatter more" in text for text in found.warnings)


def test_a_campaign_left_out_gives_the_factor_of_the_rest():
    left_out = calibrated(pairs(campaign=["c-fer"] * 7 + ["alberta"] * 3)).campaigns_left_out.set_index("left_out")
    assert left_out["gamma_M"]["alberta"] == pytest.approx(calibrated(pairs(TEST[:7], PREDICTED[:7])).gamma_M)
    assert "too few tests" in left_out["note"]["c-fer"]


def test_more_tests_is_the_least_number_that_reaches_the_target():
    found = calibrated(pairs())
    row = found.more_tests.iloc[1]

    def gamma(n):
        return math.exp((stats.t.ppf(0.999, n - 1) - stats.t.ppf(0.95, n - 1)) * (1 + 1 / n) ** 0.5 * found.Q)

    assert gamma(10 + row["more_tests"]) <= 0.95 * gamma(10) < gamma(9 + row["more_tests"])


def test_updating_campaign_by_campaign_equals_pooling():
    logs = np.log(np.divide(TEST, PREDICTED))
    new, old, pooled = (Knowledge.of(part, logs[:0]) for part in (logs[7:], logs[:7], logs))
    assert new.after(old).model_dump() == pytest.approx(pooled.model_dump())


def test_a_bias_correction_is_judged_on_campaigns_left_out():
    index, campaign = np.linspace(0.5, 1.6, 12), np.tile(["a", "b", "c"], 4)
    true_trend = bias_correction(pairs(0.8 + 0.3 * index, [1] * 12, interaction_index=index, campaign=campaign))
    assert (true_trend.intercept, true_trend.slope, true_trend.error_line) == pytest.approx((0.8, 0.3, 0))
    # A step between two campaigns, against the trend within each, fits a line well and predicts badly.
    step = np.repeat([1.0, 1.4], 6) - 0.2 * index
    false_trend = bias_correction(pairs(step, [1] * 12, interaction_index=index, campaign=np.repeat(["a", "b"], 6)))
    assert false_trend.verdict == "keep the constant bias"
    assert bias_correction(pairs(step, [1] * 12, interaction_index=index)).slope is None


def test_form_agrees_with_pystra_and_openturns():
    def limit_state(u):
        resistance = form.lognormal(u[..., 0], 1.1, 0.15 / 1.1) * form.lognormal(u[..., 1], 300, 24 / 300)
        return resistance - form.normal(u[..., 2], 70, 0.2) - form.gumbel(u[..., 3], 90, 0.2)

    point = form.form(limit_state, np.zeros(4))
    assert point.beta == pytest.approx(3.35205, abs=1e-5)
    assert np.sign(point.alpha).tolist() == [1, 1, -1, -1]


def test_form_without_a_failure_region_is_an_error():
    with pytest.raises(NoFactor, match="did not converge"):
        form.form(lambda u: 1 + np.sum((u - 1) ** 2, axis=-1), np.zeros(2))


def test_resistance_factor_in_closed_form_for_a_fixed_load():
    fixed = LoadSettings(factor=1.35, bias=1, cov=0)
    settings = CalibrationSettings(permanent_load=fixed, load_ratios=(0,))
    row = resistance_factors(LogStudent(0.05, 0.12, math.inf), BasicVariables(0.05, 1.1, ""), settings, 0).iloc[0]
    variance = math.log(1 + 0.05**2)
    assert row["phi"] == pytest.approx(1.35 * 1.1 * math.exp(0.05 - variance / 2 - 3.8 * (0.12**2 + variance) ** 0.5))
    assert row["beta_sampled"] == pytest.approx(3.8, abs=3 * row["beta_sampled_error"])


@pytest.mark.parametrize("dof", [4, 12, math.inf])
def test_importance_sampling_agrees_with_integration(dof):
    row = resistance_factors(LogStudent(0, 0.1, dof), NO_SENSITIVITIES, CalibrationSettings(load_ratios=(1,)), 0).iloc[
        0
    ]
    scale = 0.8 * 0.25 * 6**0.5 / math.pi
    load = stats.gumbel_r(0.8 - np.euler_gamma * scale, scale)
    q = np.linspace(0.1, 8, 4000)
    failure = integrate.trapezoid(load.pdf(q) * stats.t.cdf(np.log(q * row["phi"] / 1.5) / 0.1, dof), q)
    assert row["beta_form"] == pytest.approx(3.8, abs=1e-4)
    assert row["beta_sampled"] == pytest.approx(-special.ndtri(failure), abs=3 * row["beta_sampled_error"])


def test_every_load_ratio_reaches_the_target_and_fewer_tests_cost_more():
    rng = np.random.default_rng(0)
    for scale, V_rt, dof in zip(
        rng.uniform(0.01, 0.4, 25), rng.uniform(0, 0.1, 25), rng.uniform(2, 30, 25), strict=True
    ):
        few, many = (
            resistance_factors(LogStudent(0, scale, d), BasicVariables(V_rt, 1, ""), DEFAULTS, 0)
            for d in (dof, math.inf)
        )
        assert few["beta_form"].min() == pytest.approx(3.8, abs=1e-3)
        assert few["phi"][0] < many["phi"][0]
