"""The uncertainty of a mean or a line when the errors of specimens of one design are correlated.

Errors have the covariance σ²[(1 − ρ) I + ρ Z Z'], where Z says which specimens are of one design. A few repeated
designs say little about ρ, so it is taken at an upper confidence bound. With no repeated design, everything here is
ordinary least squares.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from panelbench.mechanics.arrays import Array, Index

# With this bound on ρ the intervals hold their level in simulation; with its estimate they fall short.
CORRELATION_BOUND = 0.8
FEWEST_DESIGNS = 3
# A relative spread below this is rounding.
NO_SCATTER = 1e-8


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """The error variance, its degrees of freedom, and the covariance of the coefficients over that variance."""

    variance: float
    dof: float
    unit_covariance: Array

    @property
    def n_effective(self) -> float:
        """For a mean: the number of independent tests that would give it the same standard error."""
        return float(1 / self.unit_covariance[0, 0])


def design_codes(designs: pd.Series | Index) -> Index:
    """Designs as the numbers 0, 1, ... in the order of their names, so that the order of the rows changes nothing."""
    return np.asarray(pd.factorize(designs, sort=True, use_na_sentinel=False)[0])


def sums_by_design(codes: Index, *columns: Array) -> Array:
    """One row for each design, with the sum of each column."""
    return np.column_stack([np.bincount(codes, column) for column in columns])


def moments_by_design(ratios: Array, codes: Index) -> Array:
    """One row for each design: its count, and the sums of its deviations from the mean and of their squares."""
    centred = ratios - ratios.mean()
    return sums_by_design(codes, np.ones(len(ratios)), centred, centred**2)


def mean_and_cov(centre: float, n: Array, total: Array, squares: Array) -> tuple[Array, Array]:
    """Those of samples whose `moments_by_design` about `centre` add up to these."""
    mean = centre + total / n
    return mean, np.sqrt(np.maximum(squares - total**2 / n, 0.0) / (n - 1)) / mean


def t_quantile(probability: Array | float, dof: float) -> Array:
    """Student's quantile; the normal one for infinite degrees of freedom."""
    return np.asarray(special.ndtri(probability) if np.isinf(dof) else special.stdtrit(dof, probability))


def uncertainty(regressors: Array, residuals: Array, codes: Index, correlation: float | None = None) -> Uncertainty:
    """The uncertainty of a least-squares fit, with Satterthwaite's degrees of freedom.

    `codes` name the groups whose errors are correlated: designs, or laboratories. There must be more groups than
    regressors, unless the `correlation` within a group is given.
    """
    n, sizes = len(residuals), np.bincount(codes)
    rho = _correlation_bound(residuals, codes, regressors.shape[1]) if correlation is None else correlation
    gram, sums = regressors.T @ regressors, sums_by_design(codes, *regressors.T)
    inverse = np.linalg.inv(gram)
    # X'ΣX and X'Σ²X, from which follow the traces of MΣ and (MΣ)², where M is the residual-maker matrix.
    first_power = (1 - rho) * gram + rho * sums.T @ sums
    second_power = (1 - rho) ** 2 * gram + sums.T @ (sums * (2 * rho * (1 - rho) + rho**2 * sizes)[:, None])
    fitted = inverse @ first_power
    trace = n - np.trace(fitted)
    trace_of_square = (
        n + rho**2 * (sizes @ sizes - n) - 2 * np.trace(inverse @ second_power) + np.trace(fitted @ fitted)
    )
    return Uncertainty(float(residuals @ residuals / trace), float(trace**2 / trace_of_square), fitted @ inverse)


def uncertainty_of_mean(values: Array, codes: Index) -> Uncertainty:
    return uncertainty(np.ones((len(values), 1)), values - values.mean(), codes)


def _correlation_bound(residuals: Array, codes: Index, parameters: int) -> float:
    """Upper bound of the intraclass correlation, from the F ratio of a one-way analysis of variance."""
    n, sizes = len(residuals), np.bincount(codes)
    designs = len(sizes)
    if designs == n:
        return 0.0
    means = np.bincount(codes, residuals) / sizes
    between = sizes @ means**2 / (designs - parameters)
    between /= special.fdtri(designs - parameters, n - designs, 1 - CORRELATION_BOUND)
    within = np.sum((residuals - means[codes]) ** 2) / (n - designs)
    typical_size = (n - sizes @ sizes / n) / (designs - 1)
    total = between + (typical_size - 1) * within
    return float(np.clip((between - within) / total, 0, 1)) if total > 0 else 1.0
