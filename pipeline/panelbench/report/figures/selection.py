"""The figure of `compare --plot`: the user's own selection of methods and specimens."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from panelbench.fields.labels import label
from panelbench.report.figures.marks import Groups, axis_label, band_key, draw_band, method_names, own_rule_key
from panelbench.report.figures.spread import spread_figure
from panelbench.report.figures.style import DOUBLE, GREY, new_figure, styled
from panelbench.report.tables.model import display
from panelbench.stats.dependence import design_codes
from panelbench.stats.lines import fit_line
from panelbench.stats.summary import summarise

VARIABLES = ("interaction_index", "beta", "column_slenderness")
MOST_IN_DETAIL = 4


def selection_figure(
    included: pd.DataFrame, confidence: float, by: Sequence[str] = (), *, numerical: bool = False
) -> Figure:
    """Up to four methods against `VARIABLES`, with lines and bands; more of them as their means and ranges.

    The columns `by` choose the markers. Leagues, and damaged and as-built specimens, are never pooled.
    """
    kinds = [
        included["league"],
        np.where(included["damaged"], "damaged", "as built"),
    ]
    name = _joined([included["method"], *(kind for kind in kinds if len(set(kind)) > 1)])
    values = [_described(included[column], numerical) for column in by]
    rows = included.assign(method=name, marker=_joined(values or [included["campaign"]]))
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
    for line, (method, own) in zip(panes, methods, strict=True):
        for axes, variable in zip(line, variables, strict=True):
            known = own[own[variable].notna()]
            x, y = (known[name].to_numpy(float) for name in (variable, "ratio"))
            if (band := fit_line(x, y, design_codes(known["design"]), confidence).band) is not None:
                draw_band(axes, band)
            axes.axhline(1, color=GREY, linewidth=0.7, linestyle=":")
            groups.scatter(axes, known, variable, "ratio")
            if len(known) < len(own):
                note = f"{len(own) - len(known)} without a value"
                axes.text(0.98, 0.02, note, transform=axes.transAxes, ha="right", fontsize=6, color=GREY)
        found = summarise(own).iloc[0]
        figures = f"n = {len(own)}, mean {display(found['mean'])}, COV {display(found['cov']) or 'unknown'}"
        line[0].set_title(f"{method_names(own)[method]}: {figures}", loc="left")
        line[0].set_ylabel(axis_label("ratio", numerical=numerical))
    for axes, variable in zip(panes[-1], variables, strict=True):
        axes.set_xlabel(axis_label(variable))
    figure.legend(handles=[*groups.key(rows), *band_key(), *own_rule_key(rows)], loc="outside lower center", ncols=4)
    return figure
