"""The figure of `plan`: the proposed specimens among the tests and the numerical cases."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from panelbench.report.figures.marks import BAND, axis_label
from panelbench.report.figures.style import COLOURS, DOUBLE, GREY, MARKERS, new_figure, styled

MARKER_OF = dict(zip(("tee", "angle", "flat", "bulb", "none"), MARKERS, strict=False))
PROFILES = {"flat": "flat bar", "none": "bare plate (at λ = 0)"}
KINDS: dict[str, tuple[str, dict[str, Any]]] = {
    "case": ("numerical cases", {"color": BAND, "markersize": 3}),
    "test": ("tests", {"color": COLOURS[0], "markersize": 5, "fillstyle": "none"}),
    "planned": ("planned", {"color": COLOURS[1], "markersize": 6.5}),
}


@styled
def plan_figure(places: pd.DataFrame) -> Figure:
    """A pane for each end condition that is planned or tested, in β and λ, under the planned classes of load."""
    planned = places[places["kind"] == "planned"]
    with_plates = (planned["stiffener"] == "none").any()
    shown = places[places["loads"].isin(planned["loads"]) & ((places["stiffener"] != "none") | with_plates)]
    shown = shown.dropna(subset="column_slenderness")
    conditions = sorted(shown.loc[shown["kind"] != "case", "ends"].unique())
    figure = new_figure(DOUBLE, 3.4)
    panes = figure.subplots(1, len(conditions), sharex=True, sharey=True, squeeze=False)[0]
    for axes, ends in zip(panes, conditions, strict=True):
        for kind, (_, look) in KINDS.items():
            for profile, own in shown[(shown["ends"] == ends) & (shown["kind"] == kind)].groupby("stiffener"):
                axes.plot(own["beta"], own["column_slenderness"], linestyle="none", marker=MARKER_OF[profile], **look)
        for row in planned[planned["ends"] == ends].to_dict("records"):
            at = (row["beta"], row["column_slenderness"])
            axes.annotate(row["specimen"], at, xytext=(5, 3), textcoords="offset points", fontsize=7)
        axes.set(title=f"{ends.capitalize()} ends", xlabel=axis_label("beta"))
    panes[0].set_ylabel(axis_label("column_slenderness"))
    marks = [(words, {"marker": "o", **look}) for kind, (words, look) in KINDS.items() if kind in set(shown["kind"])]
    used = (profile for profile in MARKER_OF if profile in set(shown["stiffener"]))
    marks += [(PROFILES.get(profile, profile), {"marker": MARKER_OF[profile], "color": GREY}) for profile in used]
    key = [Line2D([], [], linestyle="none", label=words, **look) for words, look in marks]
    figure.legend(handles=key, loc="outside lower center", ncols=len(key))
    return figure
