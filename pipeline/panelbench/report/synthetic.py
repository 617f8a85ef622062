"""The label of every table, figure and page whose statistics count made-up specimens."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import pandas as pd

from panelbench.report.tables.model import Table
from panelbench.stats.wording import synthetic_label

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SUMMARIES = ("summary", "summary_damaged", "numerical_summary")


def counted(frames: Mapping[str, pd.DataFrame]) -> int:
    """How many made-up specimens the statistics in these tables count: in each league, the most of any method."""
    tables = [frames[name] for name in SUMMARIES if name in frames and "n_synthetic" in frames[name]]
    return max((int(table.groupby("league")["n_synthetic"].max().sum()) for table in tables), default=0)


def warning(frames: Mapping[str, pd.DataFrame]) -> str:
    """Empty unless some are counted."""
    return synthetic_label(count) if (count := counted(frames)) else ""


def labelled(table: Table, count: int) -> Table:
    """With the label in its title and note, and in a column, since CSV and JSON have neither."""
    if not count:
        return table
    frame = table.frame if "n_synthetic" in table.frame else table.frame.assign(n_synthetic=count)
    return replace(
        table, title=f"{table.title} (SYNTHETIC)", frame=frame, note=f"{synthetic_label(count)} {table.note}".strip()
    )


def stamped(draw: Callable[[], "Figure"]) -> "Figure":
    """The figure with a watermark, which no cropping takes off."""
    figure = draw()
    size = 4 * min(figure.get_figwidth(), 2 * figure.get_figheight())
    figure.text(
        0.5,
        0.5,
        "SYNTHETIC data are counted",
        size=size,
        rotation=20,
        ha="center",
        va="center",
        alpha=0.25,
        in_layout=False,
    )
    return figure
