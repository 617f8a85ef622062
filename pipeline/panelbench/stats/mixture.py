"""A mixture of normal distributions: what a posterior on a grid predicts."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.roots import find_root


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

    def at(self, u: Array | list[float]) -> Array:
        """The fractiles at which a standard normal variable is `u`."""
        target, sds = np.asarray(u, dtype=float), np.sqrt(self.variances)

        def excess(x: Array) -> Array:
            below = special.ndtr((x[:, None] - self.means) / sds) @ self.weights
            return np.asarray(special.ndtri(np.clip(below, 1e-300, 1 - 1e-16)) - target)

        # The fractile lies among those of the components.
        own = self.means + sds * target[:, None]
        return find_root(excess, own.min(axis=1) - sds.min(), own.max(axis=1) + sds.min())
