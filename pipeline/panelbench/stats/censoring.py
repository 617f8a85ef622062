"""A sample of which some values are only known to lie above a bound."""

import numpy as np
from scipy import special

from panelbench.mechanics.arrays import Array, Mask
from panelbench.stats.dependence import NO_SCATTER

MOST_ITERATIONS = 2000
TOLERANCE = 1e-10


def censored_moments(values: Array, bounds: Array) -> tuple[float, float]:
    """The mean and standard deviation by the EM algorithm, with n − 1 as the divisor. Two `values` are needed.

    A bound far below the values changes neither.
    """
    mean, sd = float(values.mean()), max(float(values.std(ddof=1)), NO_SCATTER)
    size = len(values) + len(bounds)
    for _ in range(MOST_ITERATIONS if len(bounds) else 0):
        z = (bounds - mean) / sd
        hazard = np.sqrt(2 / np.pi) / special.erfcx(z / np.sqrt(2))
        completed = np.concatenate([values, mean + sd * hazard])
        conditional_variance = sd**2 * np.clip(1 + z * hazard - hazard**2, 0, 1).sum()
        previous, mean = (mean, sd), float(completed.mean())
        sd = max(float(np.sqrt((np.sum((completed - mean) ** 2) + conditional_variance) / (size - 1))), NO_SCATTER)
        if abs(mean - previous[0]) + abs(sd - previous[1]) < TOLERANCE:
            break
    return mean, sd


def kaplan_meier_weights(values: Array, lower_bound: Mask) -> Array:
    """The probability of each value in the Kaplan-Meier estimate of the distribution.

    A lower bound passes its share on to the values above it, in equal parts. The highest value keeps what is left.
    """
    order = np.lexsort((~lower_bound, values))
    hazard = ~lower_bound[order] / np.arange(len(values), 0, -1)
    hazard[-1] = 1.0
    weights = np.empty(len(values))
    weights[order] = hazard * np.cumprod(np.concatenate([[1.0], 1 - hazard[:-1]]))
    return weights
