"""ln(test / predicted) as the sum of a mean and of the errors of a laboratory, a design and a specimen.

Each laboratory is first reduced to a mean and a scatter in which its designs weigh equally. The variances within and
between laboratories then get a posterior on a grid, and the mean is integrated out in closed form. However many tests
a laboratory has, it is one draw of a laboratory's error.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from panelbench.mechanics.arrays import Array, Index
from panelbench.stats.censoring import censored_moments
from panelbench.stats.dependence import CORRELATION_BOUND, NO_SCATTER, design_codes
from panelbench.stats.mixture import Mixture
from panelbench.stats.settings import LaboratorySettings

# Laboratories differ in scatter too, so a variance with ν degrees of freedom is pooled with the weight ν / (ν + this).
POOLING_DOF = 2
GRID_POINTS = 40
# The grid of the variance within laboratories ends at this tail probability.
GRID_TAIL = 1e-7
# Cells with a smaller posterior probability are dropped.
NEGLIGIBLE = 1e-9
# The ends of the grid of the variance between laboratories, as multiples of the assumed one.
BETWEEN_OVER_ASSUMED = (0.02, 2000)


def laboratory_names(rows: pd.DataFrame) -> pd.Series:
    """A campaign that names no laboratory is one of its own. Letter case and spacing do not tell two apart."""
    named = rows["laboratory"].astype("str").fillna("").str.strip()
    codes, names = pd.factorize(named.where(named != "", rows["campaign"].astype("str")), sort=True)
    spellings: dict[str, str] = {}
    merged = [spellings.setdefault(" ".join(name.casefold().split()), name) for name in names]
    return pd.Series(pd.array(merged, dtype="str").take(codes), index=rows.index)


class Sample(NamedTuple):
    """Logarithms of ratios with the codes of their designs and laboratories, and those that are lower bounds."""

    logs: Array
    designs: Index
    laboratories: Index
    bounds: Array = np.empty(0)
    bound_laboratories: Index = np.empty(0, dtype=int)


class _Laboratories(NamedTuple):
    """One entry for each. `variance` is that of one specimen of a new design there, with `dof` degrees of freedom."""

    mean: Array
    variance: Array
    dof: Array
    designs: Array


@dataclass(frozen=True, eq=False)
class Posterior:
    """`mean` has one component for each cell of the grid, whose variances are `within` and `between` laboratories.

    `own_scatter` is each laboratory's variance over `within`.
    """

    mean: Mixture
    within: Array
    between: Array
    own_scatter: Array

    @property
    def predictive(self) -> Mixture:
        """A specimen of a new design in a new laboratory, whose variance is that of any one in the sample."""
        shape = (len(self.own_scatter), len(self.within))
        return Mixture(
            np.broadcast_to(self.mean.weights / shape[0], shape).ravel(),
            np.broadcast_to(self.mean.means, shape).ravel(),
            (self.mean.variances + self.between + np.outer(self.own_scatter, self.within)).ravel(),
        )

    def variance_at(self, probabilities: Array | float) -> Array:
        """Fractiles of the whole variance, within and between laboratories."""
        total = self.within + self.between
        order = np.argsort(total)
        weights = self.mean.weights[order]
        return np.asarray(np.interp(probabilities, np.cumsum(weights) - weights / 2, total[order]))


def fit_laboratories(sample: Sample, prior: LaboratorySettings | None, known_sd: float | None = None) -> Posterior:
    """Without a `prior`, the model has no laboratory effect. Three designs are needed, or else `known_sd`.

    `known_sd` is the scatter within a laboratory, unless the sample shows more.
    """
    if prior is None:
        sample = sample._replace(laboratories=0 * sample.laboratories, bound_laboratories=0 * sample.bound_laboratories)
    labs, designs = _reduce(sample), len(np.unique(sample.designs))
    variance, dof, own_scatter = _pooled(labs)
    # A design that several laboratories tested is still one design.
    dof *= min(1.0, (designs - 1) / max((labs.designs - 1).sum(), 1))
    repeated = 1 / designs - 1 / labs.designs.sum()

    within = np.full(1, max(known_sd**2, variance)) if known_sd else _grid_within(variance, dof)
    between, log_prior = _grid_between(prior, variance) if prior else (np.zeros(1), np.zeros(1))
    log_weights = np.add.outer(log_prior, _log_density(within, variance, dof)).ravel()
    within, between = (axis.ravel() for axis in np.meshgrid(within, between))
    # Cells × laboratories. A mean over designs has at most this variance, whatever its replicates share.
    precisions = 1 / (between[:, None] + np.outer(within, own_scatter / labs.designs))
    total = precisions.sum(axis=1)
    means = precisions @ labs.mean / total
    deviance = np.sum(precisions * (labs.mean - means[:, None]) ** 2 - np.log(precisions), axis=1) + np.log(total)
    weights = special.softmax(log_weights - deviance / 2)
    kept = weights > NEGLIGIBLE
    mean = Mixture(weights[kept] / weights[kept].sum(), means[kept], (1 / total + repeated * within)[kept])
    return Posterior(mean, within[kept], between[kept], own_scatter)


def _grid_within(variance: float, dof: float) -> Array:
    low, high = variance * dof / special.chdtri(dof, [GRID_TAIL, 1 - GRID_TAIL])
    return np.geomspace(low, high, GRID_POINTS)


def _grid_between(prior: LaboratorySettings, within: float) -> tuple[Array, Array]:
    """The grid of the variance between laboratories, and the prior's log-density on it."""
    assumed = max(prior.cov**2, within * prior.share / (1 - prior.share))
    grid = assumed * np.geomspace(*BETWEEN_OVER_ASSUMED, GRID_POINTS)
    return grid, _log_density(grid, assumed, prior.dof)


def _log_density(grid: Array, variance: float, dof: float) -> Array:
    """The log-density of ln(variance), up to a constant, given an estimate with `dof` degrees of freedom."""
    return np.asarray(-dof / 2 * (np.log(grid) + variance / grid))


def _pooled(labs: _Laboratories) -> tuple[float, float, Array]:
    """The mean variance within a laboratory, Satterthwaite's degrees of freedom, and each one's relative variance."""
    weights = labs.dof / (labs.dof + POOLING_DOF)
    if not weights.any():
        return NO_SCATTER**2, 0.0, np.ones(len(weights))
    variance = float(np.average(labs.variance, weights=weights))
    relative = 1 + weights * (labs.variance / variance - 1)
    terms, counted = weights * relative, weights > 0
    return variance, float(terms.sum() ** 2 / np.sum(terms[counted] ** 2 / labs.dof[counted])), relative


def _reduce(sample: Sample) -> _Laboratories:
    """Laboratories with a single design show no scatter of their own, and are taken together as one."""
    codes = np.unique(np.concatenate([sample.laboratories, sample.bound_laboratories]))
    own = {code: sample.laboratories == code for code in codes}
    apart = [code for code in codes if len(np.unique(sample.designs[own[code]])) > 1]
    groups = [own[code] for code in apart]
    if (rest := ~np.isin(sample.laboratories, apart)).any():
        groups.append(rest)
    rows = np.array([_moments(sample.logs[group], design_codes(sample.designs[group])) for group in groups])
    labs = _Laboratories(*rows.T)
    # A lower bound from a laboratory that shows no scatter is counted with the laboratory that has the most designs.
    host_laboratories = np.array(
        [apart.index(code) if code in apart else len(rows) - 1 for code in sample.bound_laboratories], int
    )
    host_laboratories[labs.dof[host_laboratories] == 0] = labs.designs.argmax()
    for host in np.unique(host_laboratories[labs.dof[host_laboratories] > 0]):
        logs = sample.logs[groups[host]]
        plain, censored = (
            censored_moments(logs, np.empty(0)),
            censored_moments(logs, sample.bounds[host_laboratories == host]),
        )
        labs.mean[host] += censored[0] - plain[0]
        labs.variance[host] *= (censored[1] / plain[1]) ** 2
    return labs


def _moments(logs: Array, designs: Index) -> tuple[float, float, float, float]:
    """One laboratory's entry of `_Laboratories`, by the analysis of unweighted means."""
    sizes = np.bincount(designs)
    means, count = np.bincount(designs, logs) / sizes, len(sizes)
    if count == 1:
        return means[0], NO_SCATTER**2, 0.0, count
    # One specimen's variance is that of the designs' means, plus the part of the replicates' that averaging removes.
    of_means, replicates = max(means.var(ddof=1), NO_SCATTER**2), max(len(logs) - count, 1)
    of_replicates = np.sum((logs - means[designs]) ** 2) / replicates * (1 - np.mean(1 / sizes))
    # A few designs may agree by chance, so Satterthwaite's formula takes their variance at an upper confidence bound.
    upper = of_means * (count - 1) / special.chdtri(count - 1, CORRELATION_BOUND)
    dof = (upper + of_replicates) ** 2 / (upper**2 / (count - 1) + of_replicates**2 / replicates)
    return means.mean(), of_means + of_replicates, dof, count
