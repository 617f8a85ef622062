"""The figure of `compare --plot`: the user's own selection of methods and specimens."""

import math
import textwrap
from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from panelbench.fields.labels import label
from panelbench.findings import UsageError
from panelbench.report.figures.marks import Groups, axis_label, band_key, draw_band, method_names, own_rule_key
from panelbench.report.figures.spread import spread_figure
from panelbench.report.figures.style import DOUBLE, GREY, new_figure, styled
from panelbench.report.tables.model import display
from panelbench.stats.curvature import curved_band
from panelbench.stats.dependence import design_codes
from panelbench.stats.lines import fit_line
from panelbench.stats.summary import summarise
from panelbench.stats.where import quantity

VARIABLES = ("interaction_index", "beta", "column_slenderness")
MOST_IN_DETAIL, MOST_PANES = 4, 40
# In inches.
PAGE_HEIGHT = 9.5


def selection_figure(
    included: pd.DataFrame, confidence: float, by: Sequence[str] = (), *, x: str | None = None, numerical: bool = False
) -> Figure:
    """Up to four methods against `VARIABLES`, with trends and bands; more of them as their means and ranges.

    `x` is another column to draw them against, or arithmetic on columns. The columns `by` choose the markers.
    Leagues, and damaged and as-built specimens, are never pooled.
    """
    kinds = [
        included["league"],
        np.where(included["damaged"], "damaged", "as built"),
    ]
    name = _joined([included["method"], *(kind for kind in kinds if len(set(kind)) > 1)])
    values = [_described(included[column], numerical) for column in by]
    rows = included.assign(method=name, marker=_joined(values or [included["campaign"]]))
    if x:
        return _against(rows.assign(x=quantity(x, included)), x, confidence, numerical)
    if included["method"].nunique() <= MOST_IN_DETAIL:
        return _in_detail(rows, confidence, numerical)
    order = summarise(rows, ["method"]).sort_values("cov", kind="stable")["method"]
    rows = rows.assign(marker=rows["marker"] if by else "all cases" if numerical else "all tests")
    return spread_figure(rows.set_index("method").loc[order].reset_index(), ["marker"], numerical=numerical)


def _joined(columns: Sequence[pd.Series | np.ndarray]) -> list[str]:
    return [", ".join(parts) for parts in zip(*columns, strict=True)]


def _described(values: pd.Series, numerical: bool) -> pd.Series:
    """Words speak for themselves; a number or a flag needs its column's name."""
    texts = values.astype(object).map(lambda value: f"{value:g}" if isinstance(value, float) else display(value))
    texts = texts.where(values.notna(), "empty")
    return (
        f"{label(str(values.name), 'specimens', numerical=numerical).text}: " + texts
        if values.dtype.kind in "biuf"
        else texts
    )


@styled
def _in_detail(rows: pd.DataFrame, confidence: float, numerical: bool) -> Figure:
    variables = [name for name in VARIABLES if rows[name].notna().any()] or ["beta"]
    groups, methods = Groups.of(rows, "marker"), rows.groupby("method", sort=False)
    figure = new_figure(DOUBLE, 0.8 + 1.9 * methods.ngroups)
    panes = figure.subplots(methods.ngroups, len(variables), sharex="col", sharey="row", squeeze=False)
    for line, (_, own) in zip(panes, methods, strict=True):
        for axes, variable in zip(line, variables, strict=True):
            draw_trend(axes, own, variable, groups, confidence)
        line[0].set_title(": ".join(_title(own)), loc="left")
        line[0].set_ylabel(axis_label("ratio", numerical=numerical))
    for axes, variable in zip(panes[-1], variables, strict=True):
        axes.set_xlabel(axis_label(variable))
    figure.legend(handles=[*groups.key(rows), *band_key(), *own_rule_key(rows)], loc="outside lower center", ncols=4)
    return figure


@styled
def _against(rows: pd.DataFrame, x: str, confidence: float, numerical: bool) -> Figure:
    """A pane for each method and league, against the column named x. `x` is how it was asked for."""
    groups, methods = Groups.of(rows, "marker"), rows.groupby("method", sort=False)
    if methods.ngroups > MOST_PANES:
        problem = f"--x would draw {methods.ngroups} panes, one for each method and league, and a page holds"
        raise UsageError(f"{problem} {MOST_PANES}. Choose fewer with --method or --where.")
    columns = 2 if methods.ngroups == 4 else min(methods.ngroups, 3 if methods.ngroups <= 12 else 5)
    lines = math.ceil(methods.ngroups / columns)
    figure = new_figure(DOUBLE, min(0.8 + (3.2 if columns == 1 else 2.0) * lines, PAGE_HEIGHT))
    panes = figure.subplots(lines, columns, sharex=True, squeeze=False).ravel()
    for place, (axes, (_, own)) in enumerate(zip(panes, methods, strict=False)):
        draw_trend(axes, own, "x", groups, confidence)
        title = "\n".join(textwrap.fill(part, 130 // columns) for part in _title(own))
        axes.set_title(title, loc="left", fontsize=7 if columns <= 3 else 6)
        if place % columns == 0:
            axes.set_ylabel(axis_label("ratio", numerical=numerical))
        if place + columns >= methods.ngroups:
            axes.set_xlabel(axis_label(x, numerical=numerical) if label(x).meaning else x)
            axes.tick_params(labelbottom=True)
    for axes in panes[methods.ngroups :]:
        axes.remove()
    figure.legend(handles=[*groups.key(rows), *band_key(), *own_rule_key(rows)], loc="outside lower center", ncols=4)
    return figure


def draw_trend(axes: Axes, rows: pd.DataFrame, variable: str, groups: Groups, confidence: float) -> None:
    """The ratios with their trend, which is a straight line unless they show it to be curved."""
    known = rows[rows[variable].notna()]
    x, y, designs = *(known[name].to_numpy(float) for name in (variable, "ratio")), design_codes(known["design"])
    band = curved_band(x, y, designs, confidence)
    if band is not None or (band := fit_line(x, y, designs, confidence).band) is not None:
        draw_band(axes, band)
    axes.axhline(1, color=GREY, linewidth=0.7, linestyle=":")
    groups.scatter(axes, known, variable, "ratio")
    if len(known) < len(rows):
        note = f"{len(rows) - len(known)} without a value"
        axes.text(0.98, 0.02, note, transform=axes.transAxes, ha="right", fontsize=6, color=GREY)


def _title(rows: pd.DataFrame) -> tuple[str, str]:
    found, (name,) = summarise(rows).iloc[0], method_names(rows).values()
    return name, f"n = {len(rows)}, mean {display(found['mean'])}, COV {display(found['cov']) or 'unknown'}"
