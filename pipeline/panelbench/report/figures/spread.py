"""Each method's mean and range, group by group."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from panelbench.report.figures.marks import axis_label, method_names, own_rule_key
from panelbench.report.figures.style import DOUBLE, GREY, PAGE_HEIGHT, new_figure, points, styled

# A range that passes this runs off the figure, so that the others stay legible.
LARGEST_SHOWN = 3.0
# With more lines than this, a page leaves them type of under 6 points.
MOST_LEGIBLE = 80
# In inches: the room for the key and the axis, and for a method with no group and for each of its groups.
MARGINS, ROW, GROUP = 1.4, 0.12, 0.045


@styled
def spread_figure(panes: Sequence[pd.DataFrame], *, numerical: bool = False) -> Figure:
    """A line for each method, in the order of the rows. It always fits a page.

    Each pane is a frame with the `mean`, `min` and `max` of every `method` and `group`, and their `own_rule`.
    A column `pane` gives its title.
    """
    every = pd.concat(panes)
    names = method_names(every)
    methods, count = list(names), max(len(names), 1)
    wanted = (ROW + GROUP * max(pane["group"].nunique() for pane in panes)) * count
    height = min(wanted, PAGE_HEIGHT - MARGINS)
    figure = new_figure(DOUBLE, MARGINS + height)
    drawn = figure.subplots(1, len(panes), squeeze=False)[0]
    lows, means, highs = (every[name].to_numpy(float) for name in ("min", "mean", "max"))
    right = min(highs.max(initial=1.0), means.max(initial=LARGEST_SHOWN))
    # A group that stands in several panes has one marker in all.
    looks = list(dict.fromkeys(name for pane in panes for name in sorted(pane["group"].unique())))
    for axes, pane in zip(drawn, panes, strict=True):
        _pane(axes, pane, methods, looks, 3.2 * math.sqrt(height / wanted))
        axes.set(xlim=(lows.min(initial=1.0) - 0.05, right + 0.05), ylim=(count - 0.5, -0.5), yticks=[])
    points_a_line = 72 * height / count
    drawn[0].set_yticks(range(len(methods)), list(names.values()), fontsize=min(8, 0.9 * points_a_line))
    drawn[0].tick_params(axis="y", length=0)
    words = f"{axis_label('ratio', numerical=numerical)}: mean, and least to largest; unsafe below 1"
    figure.supxlabel("\n".join([words, *(str(mark.get_label()) for mark in own_rule_key(every))]), fontsize="medium")
    return figure


def _pane(axes: Axes, found: pd.DataFrame, methods: list[str], looks: list[str], marker_size: float) -> None:
    count = found["group"].nunique()
    axes.hlines(np.arange(len(methods)) + 0.5, 0, 1, "#e4e4e4", linewidth=0.5, transform=axes.get_yaxis_transform())
    axes.axvline(1, color=GREY, linewidth=0.7)
    key, names = [], []
    for series, (name, rows) in enumerate(found.groupby("group")):
        places = pd.Index(methods).get_indexer(rows["method"]) + 0.9 * ((series + 0.5) / count - 0.5)
        look = points(looks.index(name))
        axes.hlines(places, rows["min"], rows["max"], look["color"], linewidth=0.7)
        key += axes.plot(rows["mean"], places, **look, markersize=marker_size)
        names.append(name)
    longest, title = max(map(len, ["", *names])), next(iter(found.get("pane", ())), "")
    columns = 4 if longest <= 8 else 2 if longest <= 22 else 1
    axes.legend(key, names, title=title or None, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=columns)
