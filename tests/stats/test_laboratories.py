"""The model of laboratory, design and specimen. benchmarks/statistics_coverage.py has the long simulations."""

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

from panelbench.stats.censoring import censored_moments
from panelbench.stats.intervals import intervals
from panelbench.stats.laboratories import Sample, fit_laboratories, laboratory_names
from panelbench.stats.settings import LaboratorySettings, StatsSettings

# With a confident prior that is true, the model must meet its stated levels, and not merely stay on their safe side.
PRIOR = LaboratorySettings(dof=10)
DESIGN_VALUE = [-3.04]
# The designs and laboratories of the published as-built tests, and those with 200 more of one laboratory.
PUBLISHED = np.repeat(range(8), [4, 3, 1, 1, 1, 1, 1, 1]), np.repeat([0, 1], [9, 4])
DOMINATED = np.r_[PUBLISHED[0], 8 + np.arange(200)], np.r_[PUBLISHED[1], [2] * 200]
LOGS = np.random.default_rng(0).normal(0.1, 0.1, 12)


def design_value(logs, designs, laboratories, prior=PRIOR):
    return fit_laboratories(Sample(logs, np.array(designs), np.array(laboratories)), prior).predictive.at(DESIGN_VALUE)[
        0
    ]


@pytest.mark.parametrize("n", [4, 12])
def test_without_laboratories_and_repeats_the_prediction_is_students(n):
    logs = LOGS[:n]
    expected = stats.t.ppf(special.ndtr(-3.04), n - 1, logs.mean(), logs.std(ddof=1) * np.sqrt(1 + 1 / n))
    assert design_value(logs, range(n), [0] * n, None) == pytest.approx(expected, rel=1e-3)


def test_one_laboratory_with_endless_tests_leaves_the_assumed_scatter_between_laboratories_twice():
    """Its own error and the new laboratory's, which with the prior's degrees of freedom is Student's."""
    logs = 1e-4 * np.random.default_rng(0).normal(size=1000)
    expected = stats.t.ppf(special.ndtr(-3.04), PRIOR.dof) * PRIOR.cov * np.sqrt(2)
    assert design_value(logs, range(1000), [0] * 1000) == pytest.approx(expected, rel=1e-3)


def test_copies_of_one_design_and_round_robins_add_no_designs():
    once = design_value(LOGS, range(12), [0] * 12)
    assert design_value(np.r_[LOGS, [LOGS[0]] * 200], [*range(12), *[0] * 200], [0] * 212) == pytest.approx(once)
    labs = np.repeat(range(4), 12)
    assert design_value(np.tile(LOGS, 4), np.tile(range(12), 4), labs) < design_value(np.tile(LOGS, 4), range(48), labs)


def test_laboratories_that_disagree_overrule_the_prior():
    labs = np.repeat(range(4), 3)
    assert design_value(LOGS + 0.5 * (labs - 1.5), range(12), labs) < design_value(LOGS, range(12), labs) - 0.5


@pytest.mark.parametrize(("designs", "labs"), [PUBLISHED, DOMINATED], ids=["published", "one with 200"])
def test_the_interval_of_the_mean_and_the_design_value_hold_with_a_quarter_of_the_variance_between(designs, labs):
    rng, sigma, covered, below = np.random.default_rng(1), 0.12, [], []
    for _ in range(150):
        lab, design, own = (rng.normal(size=codes.max() + 1)[codes] for codes in (labs, designs, np.arange(len(labs))))
        logs = sigma * (0.25**0.5 * lab + 0.375**0.5 * (design + own))
        model = fit_laboratories(Sample(logs, designs, labs), PRIOR)
        found = intervals(np.exp(logs), designs, 0.5, StatsSettings(resamples=200), model)
        covered.append(found["mean_low"] < np.exp(sigma**2 / 2) < found["mean_high"])
        below.append(special.ndtr(model.predictive.at(DESIGN_VALUE)[0] / sigma))
    assert np.mean(covered) >= 0.92
    assert 0.0001 < np.mean(below) < 0.0016  # 0.0012 is claimed, and the simulation's error is 0.0002.


def test_censored_moments_are_scipys_maximum_likelihood():
    values = np.random.default_rng(0).normal(0.1, 0.1, 500)
    seen, bounds = values[values < 0.12], np.full(np.sum(values >= 0.12), 0.12)
    expected = stats.norm.fit(stats.CensoredData(seen, right=bounds))
    assert censored_moments(seen, bounds) == pytest.approx(expected, rel=5e-3)  # The divisor is n − 1 here.


def test_bounds_undo_the_bias_of_a_machine_that_cannot_break_the_strongest():
    values = np.random.default_rng(0).normal(0.1, 0.1, 1000)
    seen, stopped = values[values < 0.12], np.sum(values >= 0.12)
    sample = Sample(
        seen, np.arange(len(seen)), np.zeros(len(seen), int), np.full(stopped, 0.12), np.zeros(stopped, int)
    )
    whole = design_value(values, range(1000), [0] * 1000)
    assert fit_laboratories(sample, PRIOR).predictive.at(DESIGN_VALUE)[0] == pytest.approx(whole, abs=0.02)


def test_a_laboratory_is_its_name_in_any_spelling_or_else_its_campaign():
    rows = pd.DataFrame({"laboratory": ["C-FER", "c-fer ", None, ""], "campaign": list("abcd")})
    assert laboratory_names(rows).tolist() == ["C-FER", "C-FER", "c", "d"]
