"""Figures 4.1, 4.10 and 4.17 of SSC-433, drawn from the tests."""

import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from panelbench.report.figures.marks import band_key, draw_band
from panelbench.report.figures.style import SINGLE, line, new_figure, styled
from panelbench.report.figures.style import points as marker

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
MOST_DESIGNS = 7
MOST_NAMED = 15


@styled
def behaviour_figure(number: str, points: pd.DataFrame, fits: pd.DataFrame, bands: pd.DataFrame) -> Figure:
    """The figure `number`, with a panel for each version of the index."""
    own = points[points["figure"] == number]
    variables = list(own["variable"].unique())
    figure = new_figure(SINGLE * max(len(variables), 1), 3.3)
    panels = figure.subplots(1, max(len(variables), 1), sharey=True, squeeze=False)[0]
    panels[0].set(ylabel=Y_LABELS[number], title="" if variables else "No test has what this figure needs")
    for axes, variable in zip(panels, variables, strict=False):
        shown, lines, band = (f[(f["figure"] == number) & (f["variable"] == variable)] for f in (own, fits, bands))
        (_by_laboratory if number == "4.17" else _by_design)(axes, shown, lines, band)
        axes.set(xlabel=X_LABELS[variable], xmargin=0.12)
    return figure


def _by_design(axes: Axes, shown: pd.DataFrame, lines: pd.DataFrame, band: pd.DataFrame) -> None:
    """One line with its bands, and a marker for each of a few designs."""
    draw_band(axes, band)
    names = shown["design"] if shown["design"].nunique() <= MOST_DESIGNS else shown["series"]
    key: list[Artist] = []
    for place, (name, of_design) in enumerate(shown.groupby(names)):
        for damaged, tests in of_design.groupby("damaged"):
            fill, label = ("none", f"{name}, damaged") if damaged else ("full", name)
            key += axes.plot(tests["x"], tests["y"], **marker(place), fillstyle=fill, label=label)
    key += band_key() if len(band) else []
    axes.legend(
        handles=key, title=_equation(lines.iloc[0]), loc="lower left", bbox_to_anchor=(0, 1), ncols=3, fontsize=6
    )


def _by_laboratory(axes: Axes, shown: pd.DataFrame, lines: pd.DataFrame, band: pd.DataFrame) -> None:
    """A line for each series. With a few points to a line, bands would fill the plot."""
    key: list[Artist] = []
    for place, (_, fit) in enumerate(lines.iterrows()):
        tests, along = shown[shown["series"] == fit["series"]], band[band["series"] == fit["series"]]
        axes.plot(along["x"], along["fitted"], **line(place))
        key += axes.plot(tests["x"], tests["y"], **marker(place), label=f"{fit['series']}: {_equation(fit)}")
    for row in shown.itertuples() if len(shown) <= MOST_NAMED else ():
        axes.annotate(row.specimen, (row.x, row.y), (4, 3), textcoords="offset points", fontsize=6)
    axes.legend(handles=key, loc="lower left", bbox_to_anchor=(0, 1))


def _equation(fit: pd.Series) -> str:
    if fit["note"]:
        return str(fit["note"])
    slope = f"{'-' if fit['slope'] < 0 else '+'} {abs(fit['slope']):.3f}"
    return f"{fit['intercept']:.3f} {slope} x, r = {fit['r']:.3f}".replace("-", "−")
