"""Each method's mean and range, group by group."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from panelbench.report.figures.marks import OTHERS, Groups, axis_label, method_names, own_rule_key
from panelbench.report.figures.style import DOUBLE, GREY, new_figure, points, styled
from panelbench.stats.summary import summarise

# A range that passes this runs off the figure, so that the others stay legible.
LARGEST_SHOWN = 3.0


@styled
def spread_figure(ratios: pd.DataFrame, keys: Sequence[str], *, numerical: bool = False) -> Figure:
    """A line for each method, in the order of the rows, and a pane for each of `keys`, the columns that group them."""
    names = method_names(ratios)
    methods = list(names)
    groups = [Groups.of(ratios, key) for key in keys]
    step = 0.12 + 0.045 * max(len(of_key.names) for of_key in groups)
    figure = new_figure(DOUBLE, 1.4 + step * max(len(methods), 1))
    panes = figure.subplots(1, len(keys), squeeze=False)[0]
    means = [_pane(axes, ratios, methods, of_key) for axes, of_key in zip(panes, groups, strict=True)]
    right = min(np.max(ratios["ratio"].to_numpy(float), initial=1.0), max(LARGEST_SHOWN, *means))
    left = np.min(ratios["ratio"].to_numpy(float), initial=1.0)
    for axes in panes:
        axes.set(xlim=(left - 0.05, right + 0.05), ylim=(max(len(methods), 1) - 0.5, -0.5), yticks=[])
    panes[0].set_yticks(range(len(methods)), list(names.values()))
    panes[0].tick_params(axis="y", length=0)
    words = f"{axis_label('ratio', numerical=numerical)}: mean, and least to largest; unsafe below 1"
    figure.supxlabel("\n".join([words, *(str(mark.get_label()) for mark in own_rule_key(ratios))]), fontsize="medium")
    return figure


def _pane(axes: Axes, ratios: pd.DataFrame, methods: list[str], groups: Groups) -> float:
    """Draw it, and return the largest mean."""
    found = summarise(ratios.assign(series=groups.series(ratios)), ["series", "method"])
    count = found["series"].nunique()
    axes.hlines(np.arange(len(methods)) + 0.5, 0, 1, "#e4e4e4", linewidth=0.5, transform=axes.get_yaxis_transform())
    axes.axvline(1, color=GREY, linewidth=0.7)
    key = []
    for series, rows in found.groupby("series"):
        places = pd.Index(methods).get_indexer(rows["method"]) + 0.9 * ((series + 0.5) / count - 0.5)
        axes.hlines(places, rows["min"], rows["max"], points(series)["color"], linewidth=0.7)
        key += axes.plot(rows["mean"], places, **points(series), markersize=3.2)
    names = [*groups.names, OTHERS][:count]
    axes.legend(
        key, names, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2 if max(map(len, ["", *names])) > 8 else 4
    )
    return float(np.max(found["mean"].to_numpy(float), initial=1.0))
