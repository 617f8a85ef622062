"""The figure of `compare --plot`: the user's own selection of methods and specimens."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from panelbench.fields.labels import label
from panelbench.report.figures.marks import Groups, axis_label, band_key, draw_band, method_names, own_rule_key
from panelbench.report.figures.style import DOUBLE, GREY, PAGE_HEIGHT, new_figure, styled
from panelbench.report.tables.model import display, in_words


@dataclass(frozen=True, eq=False)
class Trends:
    """One method's ratios in one league, with their `mean` and `cov`, and the band of their trend on each variable."""

    rows: pd.DataFrame
    summary: pd.Series
    bands: dict[str, pd.DataFrame | None]


def named_rows(included: pd.DataFrame, by: Sequence[str], numerical: bool) -> pd.DataFrame:
    """With the league and the damage in the name of the `method` where they vary, and a `marker` from `by`."""
    kinds = [included["league"], np.where(included["damaged"], "damaged", "as built")]
    name = _joined([included["method"], *(kind for kind in kinds if len(set(kind)) > 1)])
    values = [_described(included[column], numerical) for column in by]
    return included.assign(method=name, marker=_joined(values or [included["campaign"]]))


def _joined(columns: Sequence[pd.Series | np.ndarray]) -> list[str]:
    return [", ".join(parts) for parts in zip(*columns, strict=True)]


def _described(values: pd.Series, numerical: bool) -> pd.Series:
    """Words speak for themselves; a number or a flag needs its column's name."""
    texts = values.astype(object).map(lambda value: f"{value:g}" if isinstance(value, float) else display(value))
    texts = texts.where(values.notna(), "empty").map(lambda text: in_words(str(values.name), text))
    return (
        f"{label(str(values.name), 'specimens', numerical=numerical).text}: " + texts
        if values.dtype.kind in "biuf"
        else texts
    )


@styled
def against_several(rows: pd.DataFrame, trends: Sequence[Trends], numerical: bool) -> Figure:
    """A line of panes for each method and league, with a pane for each variable."""
    groups, variables = Groups.of(rows, "marker"), list(trends[0].bands)
    figure = new_figure(DOUBLE, min(0.8 + 1.9 * len(trends), PAGE_HEIGHT))
    panes = figure.subplots(len(trends), len(variables), sharex="col", sharey="row", squeeze=False)
    for line, own in zip(panes, trends, strict=True):
        for axes, variable in zip(line, variables, strict=True):
            _draw_trend(axes, own, variable, groups)
        line[0].set_title(": ".join(_title(own)), loc="left")
        line[0].set_ylabel(axis_label("ratio", numerical=numerical))
    for axes, variable in zip(panes[-1], variables, strict=True):
        axes.set_xlabel(axis_label(variable))
    figure.legend(handles=[*groups.key(rows), *band_key(), *own_rule_key(rows)], loc="outside lower center", ncols=4)
    return figure


@styled
def against_one(
    rows: pd.DataFrame, trends: Sequence[Trends], x: str, numerical: bool, *, one_scale: bool = False
) -> Figure:
    """A pane for each method and league, against the column named x. `x` is how it was asked for."""
    groups = Groups.of(rows, "marker")
    columns = 2 if len(trends) == 4 else min(len(trends), 3 if len(trends) <= 12 else 5)
    lines = math.ceil(len(trends) / columns)
    figure = new_figure(DOUBLE, min(0.8 + (3.2 if columns == 1 else 2.6 if lines == 1 else 2.0) * lines, PAGE_HEIGHT))
    panes = figure.subplots(lines, columns, sharex=True, sharey=one_scale, squeeze=False).ravel()
    for place, (axes, own) in enumerate(zip(panes, trends, strict=False)):
        _draw_trend(axes, own, "x", groups)
        title = "\n".join(textwrap.fill(part, 130 // columns) for part in _title(own))
        axes.set_title(title, loc="left", fontsize=7 if columns <= 3 else 6)
        if place % columns == 0:
            axes.set_ylabel(axis_label("ratio", numerical=numerical))
        if place + columns >= len(trends):
            axes.set_xlabel(axis_label(x, numerical=numerical) if label(x).meaning else x)
            axes.tick_params(labelbottom=True)
    for axes in panes[len(trends) :]:
        axes.remove()
    key, across = [*groups.key(rows), *band_key(), *own_rule_key(rows)], 4 if max(map(len, groups.names)) < 25 else 3
    figure.legend(handles=key, loc="outside lower center", ncols=across)
    return figure


def _draw_trend(axes: Axes, trends: Trends, variable: str, groups: Groups) -> None:
    rows = trends.rows
    known = rows[rows[variable].notna()]
    if (band := trends.bands[variable]) is not None:
        draw_band(axes, band)
    axes.axhline(1, color=GREY, linewidth=0.7, linestyle=":")
    groups.scatter(axes, known, variable, "ratio")
    if len(known) < len(rows):
        note = f"{len(rows) - len(known)} without a value"
        axes.text(0.98, 0.02, note, transform=axes.transAxes, ha="right", fontsize=6, color=GREY)


def _title(trends: Trends) -> tuple[str, str]:
    rows, found = trends.rows, trends.summary
    (name,) = method_names(rows).values()
    return name, f"n = {len(rows)}, mean {display(found['mean'])}, COV {display(found['cov']) or 'unknown'}"
