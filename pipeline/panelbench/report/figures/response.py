"""The response that the method `collapse` predicts, against what was measured."""

import pandas as pd
from matplotlib.figure import Figure

from panelbench.report.figures.style import DOUBLE, GREY, new_figure, points, styled

MOST_NAMED = 15


@styled
def response_figure(deflections: pd.DataFrame, moments: pd.DataFrame) -> Figure:
    """Deflection and moment at the peak load, from the tables `collapse_deflections` and `collapse_moments`."""
    figure = new_figure(DOUBLE, 3.4)
    panes = (
        (deflections, "predicted", "measured", "deflection at the peak load [mm]"),
        (moments, "predicted_moment", "measured_moment", "moment at the peak load [kN·m]"),
    )
    for axes, (rows, x, y, words) in zip(figure.subplots(1, 2), panes, strict=True):
        axes.axline((0, 0), slope=1, color=GREY, linewidth=0.7)
        axes.plot(rows[x], rows[y], **points(0))
        for name, *place in rows[["specimen", x, y]].dropna().to_numpy() if len(rows) <= MOST_NAMED else ():
            axes.annotate(name, tuple(place), (4, -2), textcoords="offset points", fontsize=6)
        axes.set(xlabel=f"Predicted {words}", ylabel=f"Measured {words}", xmargin=0.12)
    return figure
