"""Coefficients that make ln(result / predicted) least in the sense of least squares, with their intervals."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from panelbench.findings import UsageError
from panelbench.mechanics.arrays import Array, Index, Mask
from panelbench.stats.dependence import FEWEST_DESIGNS, t_quantile, uncertainty

Coefficients = dict[str, float]
# A fit needs the first number of designs for each coefficient, and gets a warning below the second.
FEWEST_PER_COEFFICIENT, ENOUGH_PER_COEFFICIENT = 2, 10
MOST_STEPS = 100
# Differences are taken over this share of a coefficient, or of `SMALL` if that is more. It lies well above the
# tolerance to which a method finds its failure load.
STEP, SMALL = 1e-5, 0.01
# Coefficients cannot be told apart where the Jacobian, with its columns scaled to 1, has a singular value below this.
SINGULAR = 1e-5
HIGH_CORRELATION = 0.99


class Solution(NamedTuple):
    values: Coefficients
    converged: bool


@dataclass(frozen=True, eq=False)
class Problem:
    """`ratios` gives result / predicted for every row, and NaN where there is no prediction."""

    ratios: Callable[[Coefficients], Array]
    start: Coefficients
    limits: Mapping[str, tuple[float, float]]

    def solve(self, rows: Mask | slice = slice(None)) -> Solution:
        """Always from `start`: the solution for all rows would pass on what it has seen of those left out."""
        found = least_squares(
            lambda x: self._residuals(x)[rows],
            list(self.start.values()),
            lambda x: self._jacobian(x)[rows],
            self._bounds,
            x_scale="jac",
            max_nfev=MOST_STEPS,
        )
        return Solution(dict(zip(self.start, found.x.tolist(), strict=True)), found.success)

    def intervals(self, values: Coefficients, designs: Index, confidence: float) -> tuple[pd.DataFrame, list[str]]:
        """Each coefficient with its interval, which allows for repeated designs; and what to beware of."""
        x, names = np.array(list(values.values())), np.array(list(values))
        jacobian = self._jacobian(x, central=True)
        lengths = np.linalg.norm(jacobian, axis=0)
        _check_identified(jacobian, lengths, names)
        known = uncertainty(jacobian / lengths, self._residuals(x), designs)
        spread = np.sqrt(np.diag(known.unit_covariance))
        half = t_quantile((1 + confidence) / 2, known.dof) * np.sqrt(known.variance) * spread / lengths
        correlation = np.triu(known.unit_covariance / np.outer(spread, spread), 1)
        doubts = [
            f"The data can hardly tell {' from '.join(names[pair])} (correlation {correlation[*pair]:.3f})."
            for pair in np.argwhere(np.abs(correlation) > HIGH_CORRELATION)
        ]
        at_limit = np.isclose(x, self._bounds, rtol=STEP, atol=STEP * SMALL).any(axis=0)
        doubts += [f"{name} has stopped at a limit of the option." for name in names[at_limit]]
        return pd.DataFrame({"coefficient": names, "value": x, "low": x - half, "high": x + half}), doubts

    @property
    def _bounds(self) -> Array:
        return np.array([self.limits.get(name, (-np.inf, np.inf)) for name in self.start]).T

    def _residuals(self, x: Array) -> Array:
        """The solver shortens a step that leads to one that is not finite."""
        with np.errstate(all="ignore"):
            return np.log(self.ratios(dict(zip(self.start, x.tolist(), strict=True))))

    def _jacobian(self, x: Array, *, central: bool = False) -> Array:
        """The solver's own differences fail where one of them steps out of the formula's domain."""
        here, columns = self._residuals(x), []
        for step in np.diag(STEP * np.maximum(np.abs(x), SMALL)):
            with np.errstate(invalid="ignore"):
                ahead = (self._residuals(x + step) - here) / step.sum()
                both = central or not np.isfinite(ahead).all()
                behind = (here - self._residuals(x - step)) / step.sum() if both else ahead
                slopes = np.where(np.isfinite(ahead + behind), (ahead + behind) / 2, np.fmin(ahead, behind))
            columns.append(np.where(np.isfinite(slopes), slopes, 0.0))
        return np.column_stack(columns)


def check_count(coefficients: int, designs: int) -> list[str]:
    """Refuse too many coefficients, and return a warning where they are only doubtful."""
    if designs < max(FEWEST_PER_COEFFICIENT * coefficients, FEWEST_DESIGNS + 1):
        raise UsageError(
            f"Too many coefficients: {coefficients} for {designs} design(s). A fit needs {FEWEST_DESIGNS + 1} "
            f"designs, and {FEWEST_PER_COEFFICIENT} for each coefficient; it takes {ENOUGH_PER_COEFFICIENT} for each "
            "to be trusted. Free fewer, or fit to more data."
        )
    few = f"{designs} designs are few for {coefficients} coefficient(s), so trust only the held-out figures."
    return [few] if designs < ENOUGH_PER_COEFFICIENT * coefficients else []


def _check_identified(jacobian: Array, lengths: Array, names: np.ndarray) -> None:
    if (idle := lengths < SINGULAR**2).any():
        raise UsageError(
            f"The data cannot fix {', '.join(names[idle])}: at the solution it has no effect on any prediction. "
            "Give it a fixed value, or another start."
        )
    _, singular, directions = np.linalg.svd(jacobian / lengths, full_matrices=False)
    if singular[-1] < SINGULAR:
        tangled = names[(np.abs(directions[singular < SINGULAR]) > 0.05).any(axis=0)]
        raise UsageError(
            f"The data cannot tell {' and '.join(tangled)} apart: a change in one can be made up for by the rest. "
            "Give one of them a fixed value."
        )
