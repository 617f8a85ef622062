"""The figure of `compare --plot`: what is computed for it, and which form fits a page."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.figure import Figure

from panelbench.findings import UsageError, log
from panelbench.report.figures.marks import MOST_GROUPS, OTHERS
from panelbench.report.figures.selection import Trends, against_one, against_several, named_rows
from panelbench.report.figures.spread import MOST_LEGIBLE, spread_figure
from panelbench.stats.curvature import curved_band
from panelbench.stats.dependence import design_codes
from panelbench.stats.lines import fit_line
from panelbench.stats.summary import summarise
from panelbench.stats.where import quantity

VARIABLES = ("interaction_index", "beta", "column_slenderness")
# So many methods are drawn point by point. A page holds so many lines of panes, and so many panes in a grid.
MOST_IN_DETAIL, MOST_LINES, MOST_PANES = 4, 6, 40
STRUCTURES = {"panel": "Stiffened panels", "plate": "Bare plates"}


def selection_figure(
    included: pd.DataFrame, confidence: float, by: Sequence[str] = (), *, x: str | None = None, numerical: bool = False
) -> Figure:
    """Up to four methods against `VARIABLES`, with trends and bands; more of them as their means and ranges.

    `x` is another column to draw them against, or arithmetic on columns. The columns `by` choose the markers.
    Leagues, and damaged and as-built specimens, are never pooled. With many leagues, β is the only variable.
    """
    rows = named_rows(included, by, numerical)
    rows = rows.assign(laboratory="") if numerical else rows  # Numerical cases have no error of a laboratory.
    count = rows["method"].nunique()
    if x and count > MOST_PANES:
        problem = f"--x would draw {count} panes, one for each method and league, and a page holds"
        raise UsageError(f"{problem} {MOST_PANES}. Choose fewer with --method or --where.")
    if not x and (included["method"].nunique() > MOST_IN_DETAIL or count > MOST_PANES):
        return spread_figure(_spreads(included, rows, bool(by), numerical), numerical=numerical)
    if x or count > MOST_LINES:
        rows = rows.assign(x=quantity(x or "beta", included))
        return against_one(rows, trends_of(rows, ["x"], confidence), x or "beta", numerical)
    variables = [name for name in VARIABLES if rows[name].notna().any()] or ["beta"]
    return against_several(rows, trends_of(rows, variables, confidence), numerical)


def trends_of(rows: pd.DataFrame, variables: Sequence[str], confidence: float) -> list[Trends]:
    return [
        Trends(own, summarise(own).iloc[0], {name: _band(own, name, confidence) for name in variables})
        for _, own in rows.groupby("method", sort=False)
    ]


def _band(rows: pd.DataFrame, variable: str, confidence: float) -> pd.DataFrame | None:
    """That of a straight line, unless the ratios show their trend to be curved."""
    known = rows[rows[variable].notna()]
    x, y, designs = *(known[name].to_numpy(float) for name in (variable, "ratio")), design_codes(known["design"])
    labs = design_codes(known["laboratory"])
    band = curved_band(x, y, designs, confidence, labs)
    return fit_line(x, y, designs, confidence, labs).band if band is None else band


def _spreads(included: pd.DataFrame, rows: pd.DataFrame, grouped: bool, numerical: bool) -> list[pd.DataFrame]:
    """The panes of `spread_figure`. Unless the user has chosen the groups, they are the leagues."""
    if grouped:
        commonest = rows["marker"].value_counts().sort_index().nlargest(MOST_GROUPS).index
        rows = rows.assign(group=rows["marker"].where(rows["marker"].isin(commonest), OTHERS), pane="")
    elif included["league"].nunique() == 1:
        rows = rows.assign(group="all cases" if numerical else "all tests", pane="")
    else:
        # A method predicts either collapse or its onset, so its name tells those leagues apart.
        names = named_rows(included.assign(league=""), (), numerical)["method"]
        rows = rows.assign(method=names, group=included["load_class"], pane=included["structure"].map(STRUCTURES))
    order = summarise(rows, ["method"]).sort_values("cov", kind="stable")["method"]
    if len(order) > MOST_LEGIBLE:
        log.warning("warning: the plot has %d lines, so its type is small. Choose fewer with --where.", len(order))
    keys = ["pane", "method", "group"]
    found = summarise(rows, keys).merge(rows.fillna({"own_rule": ""}).groupby(keys, as_index=False)["own_rule"].max())
    found = found.sort_values("method", key=pd.Index(order).get_indexer, kind="stable")
    return [pane for _, pane in found.groupby("pane", sort=False)]
