"""Simulations: do the intervals, tests and fractiles hold the level that they claim?

Each allows three standard errors of its own simulation below the claim, and has a ceiling that a uselessly wide
interval would break.
"""

import numpy as np
import pandas as pd
import pytest
from scipy import special

from panelbench.stats.calibration.annex_d import NO_SENSITIVITIES, ModelError, Procedure, cov_of, fractile_factors
from panelbench.stats.calibration.predictive import Knowledge
from panelbench.stats.dependence import t_quantile, uncertainty, uncertainty_of_mean
from panelbench.stats.distributions import outliers
from panelbench.stats.intervals import intervals
from panelbench.stats.ranking import _pair, _ranks
from panelbench.stats.settings import CalibrationSettings, StatsSettings

# The repeated designs of the published as-built tests, a balanced campaign, and no repeats.
PUBLISHED, BALANCED, SINGLE = (np.repeat(range(8), sizes) for sizes in ([4, 3, 1, 1, 1, 1, 1, 1], 3, 1))
CASES = [(PUBLISHED, 0.0), (PUBLISHED, 0.8), (BALANCED, 0.5), (SINGLE, 0.0)]
RUNS = 500
FLOOR = 0.95 - 3 * (0.95 * 0.05 / RUNS) ** 0.5
MU, SIGMA = 0.1, 0.14


def errors(codes, rho, *shape, seed=0):
    """Standard normal errors with the correlation `rho` within a design."""
    rng = np.random.default_rng(seed)
    shared = rng.normal(size=(*shape, codes.max() + 1))[..., codes]
    return rho**0.5 * shared + (1 - rho) ** 0.5 * rng.normal(size=(*shape, len(codes)))


@pytest.mark.parametrize(("codes", "rho"), CASES)
def test_intervals_of_mean_cov_and_share_unsafe(codes, rho):
    settings = StatsSettings(resamples=200)
    samples = np.exp(MU + SIGMA * errors(codes, rho, RUNS))
    found = pd.DataFrame(intervals(ratios, codes, np.mean(ratios < 1), settings) for ratios in samples)
    truths = {"mean": np.exp(MU + SIGMA**2 / 2), "cov": cov_of(SIGMA), "share_unsafe": special.ndtr(-MU / SIGMA)}
    covered = {name: ((found[f"{name}_low"] < x) & (x < found[f"{name}_high"])).mean() for name, x in truths.items()}
    assert min(covered.values()) > FLOOR
    assert max(covered["mean"], covered["cov"]) < 0.995


@pytest.mark.parametrize(("codes", "rho"), CASES)
def test_slope_interval_and_prediction_band(codes, rho):
    regressors, new = np.column_stack([np.ones(len(codes)), codes]), np.array([1.0, 6.0])
    slopes, tests = [], []
    for y in errors(codes, rho, RUNS):
        coefficients = np.linalg.lstsq(regressors, y)[0]
        known = uncertainty(regressors, y - regressors @ coefficients, codes)
        reach = t_quantile(0.975, known.dof) * known.variance**0.5
        slopes.append(abs(coefficients[1]) < reach * known.unit_covariance[1, 1] ** 0.5)
        band = new @ coefficients + np.array([-1, 1]) * reach * (1 + new @ known.unit_covariance @ new) ** 0.5
        tests.append(np.diff(special.ndtr(band))[0])
    assert FLOOR < np.mean(slopes) < 0.995
    assert 0.94 < np.mean(tests) < 0.985


@pytest.mark.parametrize(("codes", "rho"), CASES)
def test_equally_good_methods_are_seldom_told_apart(codes, rho):
    own, common = errors(codes, rho, RUNS, 2), errors(codes, rho, RUNS, 1, seed=1)
    apart = [_pair(*ratios, codes, 0.95)["told_apart"] for ratios in np.exp(0.1 * (own + common))]
    assert 0.002 < np.mean(apart) < 1 - FLOOR


def test_the_truly_best_method_is_marked_and_a_far_worse_one_is_not():
    scatter = np.array([0.099, 0.1, 0.1, 0.1, 0.6])[:, None]
    samples = np.exp(scatter * errors(BALANCED, 0.5, 300, 5))
    places = [_ranks(pd.DataFrame(ratios.T), BALANCED, 0.95) for ratios in samples]
    assert np.mean([place[0]["could_be_best"] for place in places]) > FLOOR
    assert np.mean([place[4]["could_be_best"] for place in places]) < 0.2


def test_the_best_of_many_close_and_correlated_methods_is_marked():
    """The hardest case: all have one true COV, so each stands for the best, and they share 99 % of their variance."""
    own, common = errors(PUBLISHED, 0.0, RUNS, 11), errors(PUBLISHED, 0.0, RUNS, 1, seed=1)
    samples = np.exp(SIGMA * (0.01**0.5 * own + 0.99**0.5 * common))
    places = [_ranks(pd.DataFrame(ratios.T), PUBLISHED, 0.95).values() for ratios in samples]
    marks = np.array([[own["could_be_best"] for own in sorted(place, key=lambda own: own["rank"])] for place in places])
    assert 0.94 < marks.mean() < 0.99  # The simulation's error is 0.005.
    assert marks[:, 0].all()


def test_clean_samples_seldom_have_an_outlier():
    alarms = [outliers(ratios, np.zeros(13, int), 0.95).any() for ratios in np.exp(errors(np.arange(13), 0, 2000))]
    assert 0.03 < np.mean(alarms) < 0.08  # Rosner's critical values run a little high under 25 values.


@pytest.mark.parametrize("n", [5, 13, 40])
def test_characteristic_and_design_values_are_their_fractiles(n):
    """With equal weights in b and V_rt = 0, the chance that the next test falls short is known for each sample."""
    procedure, short = Procedure(NO_SENSITIVITIES, CalibrationSettings()), []
    for logs in SIGMA * errors(np.arange(n), 0, 4000):
        spread = logs.std(ddof=1)
        found = procedure.at(ModelError(np.exp(logs.mean() + spread**2 / 2), cov_of(spread)), n)
        short.append(special.ndtr(np.log([found.r_k, found.r_d]) / SIGMA))
    mean, error = np.mean(short, axis=0), np.std(short, axis=0) / len(short) ** 0.5
    assert np.all(np.abs(mean - [0.05, 0.001]) < 3 * error + [0, 0.00005])


def test_the_predictive_fractile_holds_where_the_fitted_lognormal_does_not():
    samples = [Knowledge.of(logs, logs[:0]) for logs in errors(np.arange(6), 0, 3000)]
    predictive = np.mean([special.ndtr(known.predictive().log_at(special.ndtri(0.05))) for known in samples])
    fitted = np.mean([special.ndtr(known.log_mean - 1.645 * known.log_sd) for known in samples])
    assert predictive == pytest.approx(0.05, abs=0.005)
    assert fitted > 0.08


def test_repeated_designs_spoil_the_design_fractile_unless_they_are_allowed_for():
    settings, as_written, allowed_for = CalibrationSettings(), [], []
    for logs in errors(BALANCED, 0.8, 2000):
        known = uncertainty_of_mean(logs, BALANCED)
        as_written.append(logs.mean() - fractile_factors(24, 23, settings).k_dn * logs.std(ddof=1))
        allowed_for.append(
            logs.mean() - fractile_factors(known.n_effective, known.dof, settings).k_dn * known.variance**0.5
        )
    assert special.ndtr(as_written).mean() > 0.003
    assert special.ndtr(allowed_for).mean() < 0.0016  # 0.0012 is claimed, and the simulation's error is 0.0002.
