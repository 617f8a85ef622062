"""A straight line by least squares, with bands and diagnostics that allow for repeated designs and laboratories."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from panelbench.mechanics.arrays import Array, Index
from panelbench.stats.dependence import FEWEST_DESIGNS, NO_SCATTER, Uncertainty, design_codes, uncertainty

LINE = ["n", "designs", "intercept", "slope", "slope_low", "slope_high", "r", "p_value", "p_ordinary", "note"]
BAND = ["x", "fitted", "confidence_low", "confidence_high", "prediction_low", "prediction_high"]
INFLUENCE = ["leverage", "studentised_residual", "cooks_distance", "slope_without"]
BAND_POINTS = 21
# A line can pass through the means of two laboratories, so they cannot show the correlation within one. It is assumed.
TWO_LABORATORIES = 0.5


@dataclass(frozen=True, eq=False)
class Line:
    """`row` has the keys `LINE`, and the frames the columns `BAND` and `INFLUENCE`; or `row` says why there is none."""

    row: dict[str, object]
    band: pd.DataFrame | None = None
    influence: pd.DataFrame | None = None


def fit_line(x: Array, y: Array, codes: Index, confidence: float, laboratories: Index | None = None) -> Line:
    """The ordinary least-squares line. `codes` name the designs.

    Its p-value, interval and bands are found with errors that are correlated within a design, and again within a
    laboratory, and the more cautious are given. With one laboratory and no repeated design they are the ordinary ones.
    """
    from statsmodels.regression.linear_model import OLS

    row: dict[str, object] = {"n": len(x), "designs": len(np.unique(codes))}
    if note := _obstacle(x, y, codes):
        return Line(row | {"note": note})
    regressors = np.column_stack([np.ones(len(x)), x - x.mean()])
    fit = OLS(y, regressors, hasconst=True).fit()
    level, slope = fit.params
    with np.errstate(divide="ignore", invalid="ignore"):
        ordinary = fit.pvalues[1]
    models = error_models(regressors, fit.resid, codes, laboratories)
    dofs = np.array([model.dof for model in models])
    errors = np.sqrt([max(model.variance * model.unit_covariance[1, 1], np.finfo(float).tiny) for model in models])
    half_width = float(np.max(special.stdtrit(dofs, (1 + confidence) / 2) * errors))
    row |= {
        "intercept": level - slope * x.mean(),
        "slope": slope,
        "slope_low": slope - half_width,
        "slope_high": slope + half_width,
        "r": slope * x.std() / y.std(),
        "p_value": float(np.max(2 * special.stdtr(dofs, -abs(slope) / errors))),
        "p_ordinary": ordinary,
        "note": "",
    }
    grid = np.linspace(x.min(), x.max(), BAND_POINTS)
    band = band_of(grid, np.column_stack([np.ones(BAND_POINTS), grid - x.mean()]), fit.params, models, confidence)
    return Line(row, band, _influence(regressors[:, 1], fit.resid, slope))


def error_models(regressors: Array, residuals: Array, designs: Index, laboratories: Index | None) -> list[Uncertainty]:
    """A fit's uncertainty with errors correlated within designs, and within laboratories if there are several."""
    models = [uncertainty(regressors, residuals, designs)]
    if laboratories is not None and (count := len(np.unique(laboratories))) > 1:
        assumed = TWO_LABORATORIES if count <= regressors.shape[1] else None
        models.append(uncertainty(regressors, residuals, design_codes(laboratories), assumed))
    return models


def holm(p_values: pd.Series) -> pd.Series:
    """Holm's correction for the tests that were made. The one in statsmodels spends 0.2 s a call collecting garbage."""
    made = p_values.dropna().astype(float).sort_values()
    return (made * np.arange(len(made), 0, -1)).cummax().clip(upper=1).reindex(p_values.index)


def _obstacle(x: Array, y: Array, codes: Index) -> str:
    if len(np.unique(codes)) < FEWEST_DESIGNS:
        return f"a line needs {FEWEST_DESIGNS} designs"
    if np.ptp(x) <= NO_SCATTER * np.abs(x).max():
        return "the variable has one value only"
    return "there is no scatter" if np.ptp(y) <= NO_SCATTER * np.abs(y).max() else ""


def band_of(grid: Array, at: Array, coefficients: Array, models: list[Uncertainty], confidence: float) -> pd.DataFrame:
    """The widest bands of the `models`, where the regressors are `at`. That of prediction is for one new specimen."""
    fitted = at @ coefficients
    scales = np.array([special.stdtrit(own.dof, (1 + confidence) / 2) * np.sqrt(own.variance) for own in models])
    spreads = np.array([np.sum(at @ model.unit_covariance * at, axis=1) for model in models])
    line, test = (np.max(scales[:, None] * np.sqrt(own + spreads), axis=0) for own in (0, 1))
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
