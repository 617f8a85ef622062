"""What figures of test / predicted share: the points with their key, a line's bands, and a grid of panes."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from panelbench.fields.labels import label
from panelbench.report.figures.style import DOUBLE, GREY, points
from panelbench.report.tables.footnotes import OURS

BAND = "#d0d0d0"
MOST_GROUPS = 8
# More points than this are drawn as an image inside a vector file.
MOST_VECTOR_POINTS = 1000
PANES_IN_A_ROW = 4
# In inches: a pane with its title and ticks, and a line of the key.
PANE_HEIGHT, KEY_LINE = 1.6, 0.16
# A title of more characters than this gets smaller type.
LONGEST_TITLE = 22
OTHERS = "others"


def axis_label(column: str, *, numerical: bool = False) -> str:
    found = label(column, numerical=numerical)
    return found.text if found.unit else f"{found.text} [–]"


@dataclass(frozen=True)
class Groups:
    """The values of `column` that get a marker of their own: the commonest. The others share one."""

    column: str
    names: list[str]

    @classmethod
    def of(cls, rows: pd.DataFrame, column: str) -> "Groups":
        return cls(column, sorted(rows[column].value_counts().sort_index().nlargest(MOST_GROUPS).index))

    def series(self, rows: pd.DataFrame) -> np.ndarray:
        found = pd.Index(self.names).get_indexer(rows[self.column])
        return np.where(found < 0, len(self.names), found)

    def scatter(self, axes: Axes, rows: pd.DataFrame, x: str, y: str) -> None:
        """Damaged specimens are open, and outliers are crossed."""
        series, damaged, xy = self.series(rows), rows["damaged"].to_numpy(dtype=bool), rows[[x, y]].to_numpy(float)
        many = len(rows) > MOST_VECTOR_POINTS
        size = 1.5 if many else 2.5 if len(rows) > 100 else 4
        for number, hollow in sorted(set(zip(series.tolist(), damaged.tolist(), strict=True))):
            look: dict[str, Any] = points(number) | {"fillstyle": "none" if hollow else "full", "markersize": size}
            axes.plot(*xy[(series == number) & (damaged == hollow)].T, **look, markeredgewidth=0.7, rasterized=many)
        if "outlier" in rows and rows["outlier"].any():
            axes.plot(*xy[rows["outlier"].to_numpy(bool)].T, "x", color="black", markersize=9, markeredgewidth=0.7)

    def key(self, rows: pd.DataFrame) -> list[Line2D | Patch]:
        names = [*self.names, OTHERS]
        marks: list[tuple[dict[str, Any], str]] = [
            (points(number), names[number]) for number in np.unique(self.series(rows))
        ]
        if "damaged" in rows and rows["damaged"].any():
            marks.append((points(0) | {"color": GREY, "fillstyle": "none"}, "damaged (open)"))
        if "outlier" in rows and rows["outlier"].any():
            marks.append((points(0) | {"color": "black", "marker": "x"}, "outlier (counts)"))
        # Matplotlib leaves a label that starts with an underscore out of a key.
        return [Line2D([], [], **look, label=f" {name}" if name[:1] == "_" else name) for look, name in marks]


def method_names(rows: pd.DataFrame) -> dict[str, str]:
    """Each method in the order of the rows, with a mark if any of its rows rests on a rule of ours."""
    marked = set(rows.loc[rows["own_rule"].fillna("") != "", "method"])
    return {method: f"{method} {OURS}" if method in marked else method for method in rows["method"].unique()}


def own_rule_key(rows: pd.DataFrame) -> list[Line2D | Patch]:
    words = f"{OURS} with a rule not in the source"
    return [Line2D([], [], linestyle="none", label=words)] if rows["own_rule"].fillna("").ne("").any() else []


def draw_band(axes: Axes, band: pd.DataFrame) -> None:
    """A fitted line with its confidence band (shaded) and prediction band (dashed)."""
    if len(band):
        axes.fill_between(band["x"], band["confidence_low"], band["confidence_high"], color=BAND, linewidth=0)
        axes.plot(band["x"], band["fitted"], color="black", linewidth=0.9)
        axes.plot(band["x"], band[["prediction_low", "prediction_high"]], color=GREY, linewidth=0.7, linestyle="--")


def band_key() -> list[Line2D | Patch]:
    return [
        Patch(color=BAND, label="confidence band"),
        Line2D([], [], color=GREY, linewidth=0.7, linestyle="--", label="prediction band"),
    ]


def pane_grid(titles: list[str], key: list[Line2D | Patch], x: str, y: str) -> tuple[Figure, list[Axes]]:
    """A pane for each title, on common scales. The margins are fixed: the layout engine would double the time."""
    columns = min(max(len(titles), 2), PANES_IN_A_ROW)
    lines = max(math.ceil(len(titles) / columns), 1)
    above = 0.35 + KEY_LINE * math.ceil(len(key) / columns)
    width, height = DOUBLE * columns / PANES_IN_A_ROW, above + PANE_HEIGHT * lines + 0.2
    figure = Figure(figsize=(width, height))
    figure.subplots_adjust(0.7 / width, 0.5 / height, 1 - 0.12 / width, 1 - above / height, 0.12, 0.26)
    panes: list[Axes] = []
    for place, title in enumerate(titles):
        first = panes[0] if panes else None
        axes = figure.add_subplot(lines, columns, place + 1, sharex=first, sharey=first)
        # A given height spares the search for one.
        axes.set_title(title, y=1.0, pad=3, fontsize=8.5 * min(1.0, LONGEST_TITLE / max(len(title), 1)))
        axes.tick_params(labelleft=place % columns == 0, labelbottom=place + columns >= len(titles))
        panes.append(axes)
    for axis in (panes[0].xaxis, panes[0].yaxis) if panes else ():
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    figure.supxlabel(x, y=0.05 / height, fontsize="medium")
    figure.supylabel(y, x=0.05 / width, fontsize="medium")
    figure.legend(handles=key, loc="upper center", ncols=columns)
    return figure, panes
