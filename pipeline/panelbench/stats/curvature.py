"""A curved trend, where the ratios speak against a straight one: a natural cubic spline by least squares."""

import numpy as np
import pandas as pd
from scipy import special

from panelbench.mechanics.arrays import Array, Index
from panelbench.stats.dependence import NO_SCATTER
from panelbench.stats.lines import band_of, error_models

# A spline has two knots, and one more for so many designs. They lie at even quantiles between the outer two.
DESIGNS_PER_KNOT, MOST_KNOTS, OUTER_QUANTILE = 8, 5, 0.05
BAND_POINTS = 61


def curved_band(
    x: Array, y: Array, codes: Index, confidence: float, laboratories: Index | None = None
) -> pd.DataFrame | None:
    """The columns `BAND`; or None, unless F tests that allow for designs and laboratories reject the straight line."""
    count = min(2 + len(np.unique(codes)) // DESIGNS_PER_KNOT, MOST_KNOTS)
    if count < 3 or np.ptp(y) <= NO_SCATTER * np.abs(y).max():
        return None
    knots = np.unique(np.quantile(x, np.linspace(OUTER_QUANTILE, 1 - OUTER_QUANTILE, count)))
    if len(knots) < 3 or np.linalg.matrix_rank(regressors := _spline_basis(x, knots), rtol=1e-6) < len(knots):
        return None
    coefficients = np.asarray(np.linalg.lstsq(regressors, y)[0], dtype=float)
    models, bends = error_models(regressors, y - regressors @ coefficients, codes, laboratories), coefficients[2:]
    for model in models:
        explained = bends @ np.linalg.solve(model.unit_covariance[2:, 2:], bends) / len(bends)
        if explained <= max(model.variance, NO_SCATTER**2) * special.fdtri(len(bends), model.dof, confidence):
            return None
    grid = np.linspace(x.min(), x.max(), BAND_POINTS)
    return band_of(grid, _spline_basis(grid, knots), coefficients, models, confidence)


def _spline_basis(x: Array, knots: Array) -> Array:
    """1, x, and a truncated cubic for each knot but the last two. All are straight beyond the outer knots."""
    u, knots = ((values - knots[0]) / np.ptp(knots) for values in (x, knots))
    cubes = np.maximum(u[:, None] - knots, 0.0) ** 3
    slopes = (cubes[:, :-1] - cubes[:, -1:]) / (1 - knots[:-1])
    return np.column_stack([np.ones(len(x)), u, slopes[:, :-1] - slopes[:, -1:]])
