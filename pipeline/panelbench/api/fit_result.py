"""What `fit` returns."""

from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from panelbench.methods.engine.declaration import Method
from panelbench.notebook import Shown

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Fit(Shown):
    """Fitted coefficients, and the method before, as fitted, and held out.

    Attributes
    ----------
    subject : str
        The id of the method that was fitted or amended.
    times : str
        The formula, if there is one.
    fitted_to : str
        The data, in words.
    numerical : bool
        Whether they are numerical cases.
    coefficients : dict of str to float
        The fitted values.
    intervals : pandas.DataFrame
        Each coefficient with the ends of its interval.
    confidence : float
        The level of those intervals.
    league : str
        The league that has most of the data.
    before, fitted, held_out : dict
        `n`, `mean`, `cov` and `min` of result / predicted on all the data of the fit; and
        `gamma_M_star_recommended` and `usable_strength` in `league`. `held_out` is the worst row of `ways`, which it
        names under `without`. Judge the fit by it.
    ways : pandas.DataFrame
        Each way of leaving data out, with its number of `folds` and its figures.
    leagues : pandas.DataFrame
        The same figures as in `before`, `fitted` and `held_out`, for each league and `stage`. Where there is no
        factor, `unsupported` says why.
    other_evidence : pandas.DataFrame
        The method before and as fitted on the tests, or for a fit to tests on the numerical cases, in those leagues.
    ratios : pandas.DataFrame
        Every specimen of the fit, with its columns and its ratios `ratio_before`, `ratio_fitted` and `ratio_held_out`.
    warnings : tuple of str
        What to beware of.
    method : Method or None
        The fitted method; None if its predictions were made elsewhere.
    file : Path or None
        Where it was saved.

    Examples
    --------
    >>> import panelbench
    >>> list(panelbench.fit("csa-s16", {"a": 1.0}, times="a").coefficients)
    ['a']
    """

    subject: str
    times: str
    fitted_to: str
    numerical: bool
    coefficients: dict[str, float]
    intervals: pd.DataFrame
    confidence: float
    league: str
    before: dict[str, Any]
    fitted: dict[str, Any]
    held_out: dict[str, Any]
    ways: pd.DataFrame
    leagues: pd.DataFrame
    other_evidence: pd.DataFrame
    ratios: pd.DataFrame
    warnings: tuple[str, ...]
    method: Method | None
    file: Path | None

    def to_dict(self) -> dict[str, object]:
        """Every field but `method` and `ratios`, as numbers, text, dictionaries and frames."""
        shown = {field.name: getattr(self, field.name) for field in fields(self)}
        del shown["method"], shown["ratios"]
        return shown | {"file": self.file and f"{self.file.parent.name}/{self.file.name}"}

    def plot(self, x: str | None = None) -> "Figure":
        """The ratios before, as fitted and held out, against `x`: by default, the formula's first column, or β."""
        from panelbench.api.fit_plot import first_column, fit_figure

        x = x or first_column(self.times, set(self.coefficients), self.ratios)
        return fit_figure(self.ratios, x, self.confidence, self.numerical)

    def __repr__(self) -> str:
        values = ", ".join(f"{name} = {value:.4g}" for name, value in self.coefficients.items())
        covs = (
            f"{self.before['cov']:.3f} before, {self.fitted['cov']:.3f} as fitted, {self.held_out['cov']:.3f} held out"
        )
        return f"<Fit of {self.subject} to {self.fitted_to}: {values}; COV {covs}; {len(self.warnings)} warning(s)>"
