"""A straight line by least squares, with bands and diagnostics that allow for repeated designs."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from panelbench.mechanics.arrays import Array, Index
from panelbench.stats.dependence import FEWEST_DESIGNS, NO_SCATTER, Uncertainty, t_quantile, uncertainty

LINE = ["n", "designs", "intercept", "slope", "slope_low", "slope_high", "r", "p_value", "p_ordinary", "note"]
BAND = ["x", "fitted", "confidence_low", "confidence_high", "prediction_low", "prediction_high"]
INFLUENCE = ["leverage", "studentised_residual", "cooks_distance", "slope_without"]
BAND_POINTS = 21


@dataclass(frozen=True, eq=False)
class Line:
    """`row` has the keys `LINE`, and the frames the columns `BAND` and `INFLUENCE`; or `row` says why there is none."""

    row: dict[str, object]
    band: pd.DataFrame | None = None
    influence: pd.DataFrame | None = None


def fit_line(x: Array, y: Array, codes: Index, confidence: float) -> Line:
    """The ordinary least-squares line. Where no design is repeated, its intervals are the ordinary ones too."""
    from statsmodels.regression.linear_model import OLS

    row: dict[str, object] = {"n": len(x), "designs": len(np.unique(codes))}
    if note := _obstacle(x, y, codes):
        return Line(row | {"note": note})
    regressors = np.column_stack([np.ones(len(x)), x - x.mean()])
    fit = OLS(y, regressors, hasconst=True).fit()
    level, slope = fit.params
    with np.errstate(divide="ignore", invalid="ignore"):
        ordinary = fit.pvalues[1]
    known = uncertainty(regressors, fit.resid, codes)
    error = max(np.sqrt(known.variance * known.unit_covariance[1, 1]), np.finfo(float).tiny ** 0.5)
    t = float(t_quantile((1 + confidence) / 2, known.dof))
    row |= {
        "intercept": level - slope * x.mean(),
        "slope": slope,
        "slope_low": slope - t * error,
        "slope_high": slope + t * error,
        "r": slope * x.std() / y.std(),
        "p_value": 2 * special.stdtr(known.dof, -abs(slope) / error),
        "p_ordinary": ordinary,
        "note": "",
    }
    return Line(row, _band(x, fit.params, known, t), _influence(regressors[:, 1], fit.resid, slope))


def holm(p_values: pd.Series) -> pd.Series:
    """Holm's correction for the tests that were made. That of statsmodels spends 0.2 s a call collecting garbage."""
    made = p_values.dropna().astype(float).sort_values()
    return (made * np.arange(len(made), 0, -1)).cummax().clip(upper=1).reindex(p_values.index)


def _obstacle(x: Array, y: Array, codes: Index) -> str:
    if len(np.unique(codes)) < FEWEST_DESIGNS:
        return f"a line needs {FEWEST_DESIGNS} designs"
    if np.ptp(x) <= NO_SCATTER * np.abs(x).max():
        return "the variable has one value only"
    return "there is no scatter" if np.ptp(y) <= NO_SCATTER * np.abs(y).max() else ""


def _band(x: Array, coefficients: Array, known: Uncertainty, t: float) -> pd.DataFrame:
    """The prediction band is for one test of a new design."""
    grid = np.linspace(x.min(), x.max(), BAND_POINTS)
    at = np.column_stack([np.ones(BAND_POINTS), grid - x.mean()])
    fitted, spread = at @ coefficients, np.sum(at @ known.unit_covariance * at, axis=1)
    line, test = t * np.sqrt(known.variance * spread), t * np.sqrt(known.variance * (1 + spread))
    return pd.DataFrame(
        np.column_stack([grid, fitted, fitted - line, fitted + line, fitted - test, fitted + test]), columns=BAND
    )


def _influence(centred: Array, residuals: Array, slope: float) -> pd.DataFrame:
    """The leave-one-out measures in closed form: statsmodels refits once for each point."""
    n, squares = len(centred), residuals @ residuals
    leverage = 1 / n + centred**2 / (centred @ centred)
    # A point that alone fixes the slope has no residual, and no line exists without it.
    free = np.where(leverage < 1 - NO_SCATTER, 1 - leverage, np.nan)
    with np.errstate(divide="ignore", invalid="ignore"):
        studentised = residuals / np.sqrt((squares - residuals**2 / free) / (n - 3) * free)
        cook = residuals**2 * leverage * (n - 2) / (2 * squares * free**2)
    without = slope - centred * residuals / free / (centred @ centred)
    values = np.column_stack([leverage, studentised if n > 3 else np.full(n, np.nan), cook, without])
    return pd.DataFrame(np.where(np.isfinite(values), values, np.nan), columns=INFLUENCE)
