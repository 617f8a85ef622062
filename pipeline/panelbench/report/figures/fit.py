"""The figure of `fit --plot`: the ratios before, as fitted, and held out."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.figure import Figure

from panelbench.expressions.parser import words_in
from panelbench.fields.labels import label
from panelbench.report.figures.marks import Groups, axis_label, band_key
from panelbench.report.figures.selection import draw_trend
from panelbench.report.figures.style import DOUBLE, new_figure, styled
from panelbench.report.tables.fit import STAGES
from panelbench.stats.where import quantity


@styled
def fit_figure(
    ratios: pd.DataFrame, times: str, coefficients: Sequence[str], x: str | None, confidence: float, numerical: bool
) -> Figure:
    """Against `x`, or else against the formula's first column of numbers, or β."""
    numbers = set(ratios.select_dtypes("float").dropna(axis="columns")) - set(coefficients)
    x = x or min(words_in(times) & numbers, key=lambda name: (times.find(name), -len(name)), default="beta")
    rows = ratios.assign(x=quantity(x, ratios))
    groups = Groups.of(rows, "league" if rows["league"].nunique() > 1 else "campaign")
    figure = new_figure(DOUBLE, 3.0 + 0.08 * len(groups.names))
    panes = figure.subplots(1, len(STAGES), sharex=True, sharey=True)
    for axes, (stage, words) in zip(panes, STAGES.items(), strict=True):
        own = rows.assign(ratio=rows[f"ratio_{stage}"]).dropna(subset="ratio")
        mean = own["ratio"].mean()
        draw_trend(axes, own, "x", groups, confidence)
        axes.set_title(
            f"{words.capitalize()}\nn = {len(own)}, mean {mean:.3f}, COV {own['ratio'].std() / mean:.3f}", loc="left"
        )
        axes.set_xlabel(axis_label(x, numerical=numerical) if label(x).meaning else x)
    panes[0].set_ylabel(axis_label("ratio", numerical=numerical))
    figure.legend(handles=[*groups.key(rows), *band_key()], loc="outside lower center", ncols=2)
    return figure
