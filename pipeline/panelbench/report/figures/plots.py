"""Figures as work to be done, so that several cores can draw them. Drawing is most of the report's time."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import joblib
from matplotlib.figure import Figure

from panelbench.report.figures.style import render
from panelbench.workers import run_all

# Each process holds its own pandas and Matplotlib, so more would cost more memory than they save time.
MOST_PROCESSES = 3


@dataclass(frozen=True)
class Plot:
    """A figure, and the path of its files without the ending."""

    path: str
    draw: Callable[[], Figure]
    kinds: tuple[str, ...] = ("svg",)

    def files(self) -> dict[str, bytes]:
        figure, files = self.draw(), {}
        for kind in self.kinds:
            files[f"{self.path}.{kind}"] = render(figure, kind)
            figure.set_layout_engine(None)  # The first rendering has laid it out.
        return files


def draw_all(plots: Sequence[Plot]) -> Iterator[dict[str, bytes]]:
    """The files of each plot."""
    return run_all(Plot.files, plots, workers=min(joblib.cpu_count(), MOST_PROCESSES))
