"""Mean, COV and share unsafe with confidence intervals that allow for designs and laboratories.

Whole designs are resampled. With few designs the bootstrap's percentile interval is too short, so it is widened to
the normal-theory interval at the effective sample size wherever that is wider. The bootstrap guards against heavy
tails, and normal theory against a small sample. It is then widened to the interval of the model with laboratories.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy import special

from panelbench.mechanics.arrays import Array, Index
from panelbench.stats.dependence import NO_SCATTER, mean_and_cov, moments_by_design, t_quantile, uncertainty_of_mean
from panelbench.stats.laboratories import Posterior
from panelbench.stats.settings import StatsSettings

INTERVALS = ("n_effective", "mean_low", "mean_high", "cov_low", "cov_high", "share_unsafe_low", "share_unsafe_high")
CELLS_AT_ONCE = 50_000


def intervals(
    ratios: Array, codes: Index, share_unsafe: float, settings: StatsSettings, laboratories: Posterior | None = None
) -> dict[str, float]:
    """The columns `INTERVALS` for a sample of three designs or more."""
    tails = np.array([1 - settings.confidence, 1 + settings.confidence]) / 2
    uncertainty = uncertainty_of_mean(ratios, codes)
    mean, sd = ratios.mean(), np.sqrt(uncertainty.variance)
    means, covs = np.quantile(_bootstrap(ratios, codes, settings), tails, axis=1).T
    means = _envelope(means, mean + t_quantile(tails, uncertainty.dof) * sd / np.sqrt(uncertainty.n_effective))
    normal = _cov_interval(sd / mean, uncertainty.dof, tails)
    # A resample that draws only one or two designs has almost no scatter, and would pull the lower limit towards zero.
    # So estimate / lower limit may not exceed upper limit / estimate.
    covs[0] = max(covs[0], (ratios.std(ddof=1) / mean) ** 2 / max(covs[1], normal[1], NO_SCATTER))
    covs = _envelope(covs, normal)
    shares = np.array(share_interval(share_unsafe, uncertainty.n_effective, settings.confidence))
    if laboratories:
        variance, logs = laboratories.variance_at(0.5), laboratories.mean.at(special.ndtri(tails))
        with np.errstate(over="ignore"):
            means = _envelope(means, np.exp(logs + variance / 2))
            covs = _envelope(covs, np.sqrt(np.expm1(laboratories.variance_at(tails))))
        shares = _envelope(shares, special.ndtr(-logs[::-1] / np.sqrt(variance)))
    return dict(zip(INTERVALS, (uncertainty.n_effective, *means, *covs, *shares), strict=True))


def share_interval(share: float, n: float, confidence: float) -> tuple[float, float]:
    """Clopper and Pearson's interval. `n` may be an effective size, and so not a whole number."""
    hits, tail = share * n, (1 - confidence) / 2
    low = special.betaincinv(hits, n - hits + 1, tail) if share > 0 else 0.0
    high = special.betaincinv(hits + 1, n - hits, 1 - tail) if share < 1 else 1.0
    return float(low), float(high)


def _cov_interval(cov: float, dof: float, tails: Array) -> Array:
    """The chi-square interval of the standard deviation, over the mean."""
    return np.asarray(cov * np.sqrt(dof / special.chdtri(dof, tails)))


def _envelope(first: Array, second: Array) -> Array:
    return np.array([max(min(first[0], second[0]), 0.0), max(first[1], second[1])])


def _bootstrap(ratios: Array, codes: Index, settings: StatsSettings) -> Array:
    """The mean (first row) and the COV (second row) of each resample."""
    sums = moments_by_design(ratios, codes).T.copy()
    blocks = _times_drawn(sums.shape[1], settings.resamples, settings.seed)
    n, total, squares = np.hstack([sums @ block.astype(float).T for block in blocks])
    return np.array(mean_and_cov(ratios.mean(), n, total, squares))


@lru_cache(maxsize=8)
def _times_drawn(designs: int, resamples: int, seed: int) -> list[NDArray[np.uint8]]:
    """How often each resample draws each design, in blocks that stay in the processor's cache as floats."""
    rng, blocks = np.random.default_rng(seed), []
    at_once = max(CELLS_AT_ONCE // designs, 1)
    for start in range(0, resamples, at_once):
        rows = min(at_once, resamples - start)
        cells = rng.integers(designs, size=(rows, designs)) + designs * np.arange(rows)[:, None]
        blocks.append(np.bincount(cells.ravel(), minlength=cells.size).astype(np.uint8).reshape(rows, designs))
    return blocks
