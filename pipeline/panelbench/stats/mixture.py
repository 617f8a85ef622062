"""A mixture of normal distributions: the predictive distribution of a posterior on a grid."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.roots import find_root

# `condensed` joins components whose ln(variance) differs by less than the first, and whose means differ by less than
# the second, in standard deviations. A component counts as at least as wide as the third.
LOG_VARIANCE_BIN, MEAN_BIN, SMALLEST_SD = 0.08, 0.5, 0.03


@dataclass(frozen=True, eq=False)
class Mixture:
    """One entry for each component. The weights add up to 1."""

    weights: Array
    means: Array
    variances: Array

    @classmethod
    def normal(cls, mean: float, variance: float) -> "Mixture":
        return cls(np.ones(1), np.full(1, mean), np.full(1, variance))

    def __add__(self, other: "Mixture") -> "Mixture":
        """The sum of two independent variables."""
        return Mixture(
            np.outer(self.weights, other.weights).ravel(),
            np.add.outer(self.means, other.means).ravel(),
            np.add.outer(self.variances, other.variances).ravel(),
        )

    def condensed(self) -> "Mixture":
        """Nearly the same distribution with far fewer components, for sums that would have too many.

        Components that are alike become one with their weight, mean and variance. Design values move by under 0.05 %.
        """
        kept = self.weights > 0
        weights, means, variances = self.weights[kept], self.means[kept], self.variances[kept]
        floored = variances + SMALLEST_SD**2
        # Each pair of bins as one complex number, which `unique` sorts much faster than it does rows.
        bins = np.floor(np.log(floored) / LOG_VARIANCE_BIN) + 1j * np.floor(means / np.sqrt(floored) / MEAN_BIN)
        cells = np.unique(bins, return_inverse=True)[1]
        total = np.asarray(np.bincount(cells, weights), dtype=float)
        mean = np.bincount(cells, weights * means) / total
        return Mixture(total, mean, np.bincount(cells, weights * (variances + (means - mean[cells]) ** 2)) / total)

    def standard_normal(self, x: Array) -> Array:
        """The values that a standard normal variable falls below as often as this one falls below `x`."""
        below = special.ndtr((x[:, None] - self.means) / np.sqrt(self.variances)) @ self.weights
        return np.asarray(special.ndtri(np.clip(below, 1e-300, 1 - 1e-16)))

    def at(self, u: Array | list[float]) -> Array:
        """The fractiles at which a standard normal variable is `u`: the inverse of `standard_normal`."""
        target, sds = np.asarray(u, dtype=float), np.sqrt(self.variances)
        # The fractile lies among those of the components.
        own = self.means + sds * target[:, None]
        low, high = own.min(axis=1) - sds.min(), own.max(axis=1) + sds.min()
        return find_root(lambda x: self.standard_normal(x) - target, low, high)
