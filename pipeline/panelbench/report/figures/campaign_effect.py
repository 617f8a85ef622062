"""The figure of `compare --without`: a campaign's ratios against what was expected, and what they change."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from panelbench.report.figures.marks import BAND, axis_label
from panelbench.report.figures.style import COLOURS, DOUBLE, GREY, new_figure, points, styled
from panelbench.report.tables.campaign_effect import changed_rows
from panelbench.stats.leagues import in_order, in_words

CHANGES = {"mean": "Mean", "cov": "COV", "gamma_M_star_recommended": "Factor γM*"}
WITHOUT, WITH = points(0) | {"color": GREY, "markerfacecolor": "white"}, points(0)
NEW: dict[str, Any] = {"linestyle": "none", "marker": "|", "color": "black", "markersize": 6}
SURPRISE: dict[str, Any] = {"linestyle": "none", "marker": "x", "color": COLOURS[1], "markersize": 5}
# In inches.
LINE, TALLEST = 0.2, 9.0


@styled
def effect_figure(
    frame: pd.DataFrame, ratios: pd.DataFrame, campaign: str, confidence: float, numerical: bool
) -> Figure:
    """A line for each method, in the first league that the campaign changes."""
    rows = changed_rows(frame)
    league = in_order(rows["league"])[0]
    rows, own = rows[rows["league"] == league].reset_index(drop=True), ratios[ratios["league"] == league]
    changes = {name: title for name, title in CHANGES.items() if rows[name].notna().any()}
    figure = new_figure(DOUBLE, min(1.4 + LINE * len(rows), TALLEST))
    widths = [2] * bool(len(own)) + [1] * len(changes)
    panes = figure.subplots(1, len(widths), sharey=True, width_ratios=widths, squeeze=False)[0]
    key: list[Line2D | Patch] = []
    if len(own):
        _draw_ratios(panes[0], rows, own, numerical)
        key += [Patch(color=BAND, label=f"earlier {100 * confidence:g} % range"), Line2D([], [], **NEW, label="inside")]
        key += [Line2D([], [], **SURPRISE, label="outside")]
    for axes, (name, title) in zip(panes[-len(changes) :], changes.items(), strict=True):
        before, after = (rows[column].to_numpy(dtype=float, na_value=np.nan) for column in (f"{name}_without", name))
        axes.hlines(rows.index, before, after, color=GREY, linewidth=0.8)
        axes.plot(before, rows.index, **WITHOUT)
        axes.plot(after, rows.index, **WITH)
        axes.set_xlabel(title)
        axes.xaxis.set_major_locator(MaxNLocator(3))
    for axes in panes:
        axes.grid(axis="y", color="#eeeeee", linewidth=0.5)
        axes.set_axisbelow(True)
    panes[0].set_yticks(rows.index, rows["method"])
    panes[0].set_ylim(len(rows) - 0.4, -0.6)
    synthetic = " (SYNTHETIC data counted)" * bool(rows["n_synthetic"].any())
    figure.suptitle(f"What {campaign} changes: {in_words(league)}{synthetic}", fontsize=8.5)
    key += [Line2D([], [], **look, label=words) for words, look in (("without it", WITHOUT), ("with it", WITH))]
    figure.legend(handles=key, loc="outside lower center", ncols=len(key))
    return figure


def _draw_ratios(axes: Axes, rows: pd.DataFrame, ratios: pd.DataFrame, numerical: bool) -> None:
    axes.use_sticky_edges = False
    axes.barh(rows.index, rows["expected_high"] - rows["expected_low"], 0.6, rows["expected_low"], color=BAND)
    lines = pd.Index(rows["method"]).get_indexer(ratios["method"])
    for chosen, look in ((~ratios["surprise"], NEW), (ratios["surprise"], SURPRISE)):
        axes.plot(ratios["ratio"][chosen], lines[chosen], **look)
    axes.axvline(1, color=GREY, linewidth=0.7, linestyle=":")
    axes.set_xlabel(axis_label("ratio", numerical=numerical))
