"""A figure as the files that the report keeps of it."""

import gc
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from matplotlib.figure import Figure

from panelbench.report.figures.style import render


@dataclass(frozen=True)
class MainFigure:
    caption: str
    draw: Callable[[], Figure]


def figure_files(path: str, draw: Callable[[], Figure], kinds: Sequence[str] = ("svg",)) -> dict[str, bytes]:
    """`path` has no ending."""
    with _garbage_kept():
        figure, files = draw(), {}
        for kind in kinds:
            files[f"{path}.{kind}"] = render(figure, kind)
            figure.set_layout_engine(None)  # The first rendering has laid it out.
    return files


@contextmanager
def _garbage_kept() -> Iterator[None]:
    """Collecting it while a figure's many small objects are made would take a fifth of the time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()
