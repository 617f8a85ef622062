import numpy as np
import pandas as pd
import pytest
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.multitest import multipletests

from panelbench.stats.lines import fit_line, holm

X = np.array([0.5, 0.7, 0.8, 1.0, 1.1, 1.3, 1.4, 2.2])
Y = 1 + 0.2 * X + np.random.default_rng(0).normal(0, 0.1, len(X))


def test_without_repeated_designs_everything_is_as_statsmodels_gives_it():
    line = fit_line(X, Y, np.arange(len(X)), 0.95)
    fit = OLS(Y, np.column_stack([np.ones(len(X)), X])).fit()
    found = [line.row[key] for key in ("intercept", "slope", "slope_low", "slope_high", "p_value")]
    assert found == pytest.approx([*fit.params, *fit.conf_int()[1], fit.pvalues[1]])
    bands = fit.get_prediction(np.column_stack([np.ones(len(line.band)), line.band["x"]])).summary_frame()
    np.testing.assert_allclose(line.band.iloc[:, 1:], bands.drop(columns="mean_se"))
    sway = fit.get_influence()
    expected = [
        sway.hat_matrix_diag,
        sway.resid_studentized_external,
        sway.cooks_distance[0],
        sway.params_not_obsi[:, 1],
    ]
    np.testing.assert_allclose(line.influence.T, expected)


def test_copies_of_each_design_prove_no_more():
    once = fit_line(X, Y, np.arange(8), 0.95).row
    often = fit_line(np.tile(X, 4), np.tile(Y, 4), np.tile(np.arange(8), 4), 0.95).row
    assert often["p_value"] == pytest.approx(once["p_value"])
    assert often["p_ordinary"] < once["p_ordinary"] / 10


@pytest.mark.parametrize(
    ("x", "y", "designs", "note"),
    [
        (X[:0], Y[:0], [], "needs 3"),
        (X, Y, [0, 1] * 4, "needs 3"),
        (0 * X, Y, range(8), "one value"),
        (X, 0 * Y, range(8), "no scatter"),
    ],
)
def test_a_line_that_cannot_be_fitted_says_why(x, y, designs, note):
    assert note in fit_line(x, y, np.array(designs, dtype=int), 0.95).row["note"]


def test_holm_agrees_with_statsmodels_and_counts_only_the_tests_made():
    p_values = pd.Series([0.04, np.nan, 0.001, 0.03, 0.6])
    assert holm(p_values).dropna().tolist() == pytest.approx(multipletests(p_values.dropna(), method="holm")[1])


@pytest.mark.parametrize("laboratories", [2, 6])
def test_laboratories_that_each_cover_their_own_range_do_not_pass_for_a_trend(laboratories):
    rng, labs, found = np.random.default_rng(0), np.repeat(range(laboratories), 25), []
    for _ in range(60):
        x, y = (
            labs + rng.uniform(size=len(labs)),
            0.6 * rng.normal(size=laboratories)[labs] + rng.normal(size=len(labs)),
        )
        row = fit_line(x, y, np.arange(len(labs)), 0.95, labs).row
        assert (row["p_value"] < 0.05) == (row["slope_low"] * row["slope_high"] > 0)
        found.append((row["p_ordinary"] < 0.05, row["p_value"] < 0.05))
    ordinary, allowing = np.mean(found, axis=0)
    assert allowing < 0.1 < 0.25 < ordinary


def test_a_trend_within_laboratories_is_still_found_and_the_band_is_wider():
    rng, labs = np.random.default_rng(1), np.repeat(range(4), 15)
    x = rng.uniform(size=60)
    y = 2 * x + 0.3 * rng.normal(size=4)[labs] + 0.3 * rng.normal(size=60)
    plain, allowing = fit_line(x, y, np.arange(60), 0.95), fit_line(x, y, np.arange(60), 0.95, labs)
    assert allowing.row["p_value"] < 0.001
    assert (allowing.band["confidence_low"] < plain.band["confidence_low"]).all()
