"""Figures 4.1, 4.10 and 4.17 of SSC-433, drawn from the tests."""

import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from panelbench.report.figures.comparison import band_key, draw_band
from panelbench.report.style import SINGLE, line, new_figure, styled
from panelbench.report.style import points as marker

Y_LABELS = {
    "4.1": "Plate buckling load / peak load [–]",
    "4.10": "Peak load / CSA S16 column load [–]",
    "4.17": "Peak load / (area × plate yield stress) [–]",
}
X_LABELS = {
    "interaction_index_published": "Interaction index as published [–]",
    "interaction_index": "Interaction index as computed here [–]",
    "moment_at_peak": "Mid-span moment at peak load / Mp [–]",
}
MOST_NAMED = 15


@styled
def behaviour_figure(number: str, points: pd.DataFrame, fits: pd.DataFrame, bands: pd.DataFrame) -> Figure:
    """The figure `number`, with a panel for each version of the index. A single series gets its bands."""
    own = points[points["figure"] == number]
    variables = list(own["variable"].unique())
    figure = new_figure(SINGLE * max(len(variables), 1), 3.2)
    panels = figure.subplots(1, max(len(variables), 1), sharey=True, squeeze=False)[0]
    panels[0].set(ylabel=Y_LABELS[number], title="" if variables else "No test has what this figure needs")
    for axes, variable in zip(panels, variables, strict=False):
        shown, lines, band = (f[(f["figure"] == number) & (f["variable"] == variable)] for f in (own, fits, bands))
        for place, fit in enumerate(lines.itertuples()):
            tests, along = shown[shown["series"] == fit.series], band[band["series"] == fit.series]
            if len(lines) == 1:
                draw_band(axes, along)
            else:
                axes.plot(along["x"], along["fitted"], **line(place))
            equation = fit.note or f"{fit.intercept:.3f} {fit.slope:+.3f} x, r = {fit.r:.3f}".replace("-", "−")
            axes.plot(tests["x"], tests["y"], **marker(place), label=f"{fit.series}: {equation}")
        if len(shown) <= MOST_NAMED:
            _name_points(axes, shown)
        axes.set(xlabel=X_LABELS[variable], xmargin=0.12)
        key: list[Artist] = [drawn for drawn in axes.lines if drawn.get_marker() != "None"]
        key += band_key() if len(lines) == 1 and len(band) else []
        axes.legend(handles=key, loc="lower left", bbox_to_anchor=(0, 1))
    return figure


def _name_points(axes: Axes, shown: pd.DataFrame) -> None:
    """Names stand to the right and to the left in turn, so that those of close points stay apart."""
    for place, row in enumerate(shown.sort_values("y").itertuples()):
        name = f"{row.specimen} (damaged)" if row.damaged else row.specimen
        offset, align = ((4, "left"), (-4, "right"))[place % 2]
        axes.annotate(name, (row.x, row.y), (offset, 0), textcoords="offset points", fontsize=6, ha=align, va="center")
