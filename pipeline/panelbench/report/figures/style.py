"""One look for every figure: legible in grey and to the colour-blind, and the same bytes from run to run."""

import io
import warnings
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec

import matplotlib as mpl
from cycler import cycler
from matplotlib.figure import Figure

# Okabe and Ito's palette. Series differ by marker and dash as well, so colour is never the only cue.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00", "#56B4E9")
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "<", ">")
DASHES = ("-", "--", "-.", ":")
GREY = "#666666"
COLOUR_MAP = "cividis"
# Widths of one and of two journal columns, in inches.
SINGLE, DOUBLE = 3.5, 7.2
# The most that a page of A4 or Letter holds above a caption.
PAGE_HEIGHT = 8.8
# On a screen, which makes the type about as large as a notebook's own.
PIXELS_PER_INCH = 110

RC: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.prop_cycle": cycler(color=COLOURS),
    "lines.linewidth": 1.2,
    "lines.markersize": 4.5,
    "legend.frameon": False,
    "legend.fontsize": 7,
    "image.cmap": COLOUR_MAP,
    "text.parse_math": False,  # Users' text, such as $x$, stays text.
    "svg.hashsalt": "panelbench",
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    "savefig.dpi": 200,
}
WITHOUT_DATES: dict[str, dict[str, None]] = {
    "svg": {"Date": None, "Creator": None, "Format": None, "Type": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "png": {"Software": None},
}

P = ParamSpec("P")


def styled(draw: Callable[P, Figure]) -> Callable[P, Figure]:
    """Decorate a function that builds a Figure, so that it does so in the house style."""

    @wraps(draw)
    def in_style(*args: P.args, **kwargs: P.kwargs) -> Figure:
        with mpl.rc_context(RC):
            return draw(*args, **kwargs)

    return in_style


class NotebookFigure(Figure):
    """A figure that shows in a notebook. Matplotlib's own does so only once pyplot has been started."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return render(self, "png"), {"width": round(PIXELS_PER_INCH * self.get_figwidth())}


def new_figure(width: float = SINGLE, height: float = 2.8) -> Figure:
    return NotebookFigure(figsize=(width, height), layout="constrained")


def points(series: int) -> dict[str, Any]:
    """Keyword arguments of `plot` for the points of the n-th series."""
    return {"linestyle": "none", "marker": MARKERS[series % len(MARKERS)], "color": COLOURS[series % len(COLOURS)]}


def line(series: int) -> dict[str, Any]:
    """Keyword arguments of `plot` for the line of the n-th series."""
    return {"linestyle": DASHES[series % len(DASHES)], "color": COLOURS[series % len(COLOURS)]}


def render(figure: Figure, kind: str) -> bytes:
    """The figure as `svg`, `pdf` or `png`."""
    buffer = io.BytesIO()
    with mpl.rc_context(RC), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        figure.savefig(buffer, format=kind, metadata=WITHOUT_DATES[kind])
    return buffer.getvalue()
