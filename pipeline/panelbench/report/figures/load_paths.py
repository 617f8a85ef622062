"""Computed load paths: the curves of the method `collapse`, and the large deflection of an elastic plate."""

import math

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from panelbench.fields.keys import NAMES
from panelbench.report.figures.style import DOUBLE, GREY, SINGLE, line, new_figure, styled

AXES = {
    "load": "Axial load [kN]",
    "lateral_moment": "Lateral moment [kN·m]",
    "sigma_y": "Transverse stress [MPa]",
    "tau": "Shear stress [MPa]",
    "pressure": "Lateral pressure [MPa]",
    "shortening": "Shortening [mm]",
    "deflection": "Mid-span deflection [mm]",
}
LOADS = ("load", "lateral_moment", "sigma_y", "tau", "pressure")
PANES_IN_A_ROW, KEYS_IN_A_ROW = 3, 5
# So many lines differ in colour or dash.
MOST_NAMED = 28


@styled
def collapse_curves_figure(points: pd.DataFrame) -> Figure:
    """From rows of `collapse_curves`: the axial load against shortening, and each load that acts against deflection."""
    panes = [("shortening", "load"), *(("deflection", name) for name in LOADS if points[name].ne(0).any())]
    curves = [curve for _, curve in points.groupby(NAMES, sort=False, dropna=False)]
    named = curves if len(curves) <= MOST_NAMED else []
    lines = math.ceil(len(panes) / PANES_IN_A_ROW)
    figure = new_figure(DOUBLE, 2.8 * lines + 0.16 * math.ceil(len(named) / KEYS_IN_A_ROW))
    for place, (x, y) in enumerate(panes, start=1):
        axes = figure.add_subplot(lines, min(len(panes), PANES_IN_A_ROW), place, xlabel=AXES[x], ylabel=AXES[y])
        for series, curve in enumerate(curves):
            axes.plot(curve[x], curve[y], **line(series))
    if named:
        # The space keeps a name that starts with an underscore in the key.
        key = [Line2D([], [], **line(n), label=f" {curve['specimen'].iloc[0]}") for n, curve in enumerate(named)]
        figure.legend(handles=key, loc="outside lower center", ncols=KEYS_IN_A_ROW, handlelength=3)
    return figure


@styled
def large_deflection_figure(curve: pd.DataFrame, membrane_yield: float | None, surface_yield: float | None) -> Figure:
    """The load factor against the largest deflection, with the load factors at first yield."""
    figure = new_figure(1.4 * SINGLE, 3.0)
    axes = figure.subplots()
    axes.plot(curve["deflection_mm"], curve["load_factor"], **line(0))
    for factor, where, dashes in ((membrane_yield, "in the middle plane", "--"), (surface_yield, "on a face", ":")):
        if factor is not None:
            axes.axhline(factor, color=GREY, linestyle=dashes, linewidth=0.9, label=f"Yield {where}, {factor:.3f}")
            axes.legend(loc="lower right")
    axes.set(xlabel="Largest deflection, with the initial one [mm]", ylabel="Load factor [–]", ylim=(0, None))
    return figure
