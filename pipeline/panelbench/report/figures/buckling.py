"""Interaction diagrams and buckling modes."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from panelbench.report.figures.style import COLOURS, DASHES, DOUBLE, new_figure, styled
from panelbench.report.tables.buckling import LABELS

SYMBOLS = {"sx": "σx", "sy": "σy", "sbx": "σbx", "sby": "σby", "tau": "τ"}
CURVES: dict[str, dict[str, Any]] = {
    "exact": {"color": "black", "linewidth": 1.5},
    **{name: {"color": COLOURS[i], "linestyle": DASHES[i + 1]} for i, name in enumerate(list(LABELS)[1:])},
}
# A plate that is longer than this, for its width, is not drawn to scale.
LONGEST_TO_SCALE = 8


@styled
def interaction_diagrams(diagrams: pd.DataFrame, aspect: float = 3.0) -> Figure:
    """The ten pairs of load components at one aspect ratio, from `processed/buckling_diagrams.parquet`."""
    figure = Figure(figsize=(DOUBLE, 6))
    figure.subplots_adjust(left=0.075, right=0.99, bottom=0.08, top=0.91, wspace=0.55, hspace=0.65)
    pairs = diagrams[diagrams["aspect"] == aspect].groupby(["equation", "first", "second"])
    for place, ((equation, first, second), pair) in enumerate(pairs, start=1):
        axes = figure.add_subplot(3, 4, place, xlim=(0, 1.12), ylim=(0, 1.12), xticks=(0, 0.5, 1), yticks=(0, 0.5, 1))
        for name, curve in pair.groupby("curve", sort=False):
            axes.plot(curve["x"], curve["y"], label=LABELS[name], **CURVES[name])
        x, y = SYMBOLS[first], SYMBOLS[second]
        axes.set(title=f"{x} and {y} (eq. {equation})", xlabel=f"{x} / {x},cr [-]", ylabel=f"{y} / {y},cr [-]")
    figure.legend(handles=axes.lines, loc="upper left", bbox_to_anchor=(0.56, 0.3), handlelength=3, fontsize=8)
    note = "Critical stresses are the exact ones under a single load.\nA curve outside the exact one is unsafe."
    figure.text(0.57, 0.08, note, fontsize=7)
    figure.suptitle(f"Elastic buckling of a plate with a/b = {aspect:g} (computed data)", fontsize=9)
    return figure


@styled
def mode_figure(mode: pd.DataFrame, load_factor: float) -> Figure:
    """Contours of a buckling mode, given with x in mm as the index and y as the columns."""
    x, y = mode.index.to_numpy(float), mode.columns.to_numpy(float)
    true_shape = y[-1] / x[-1]
    shape = float(np.clip(true_shape, 1 / LONGEST_TO_SCALE, LONGEST_TO_SCALE))
    figure = new_figure(DOUBLE if shape < 0.7 else 4.8, min(1.7 + 5.5 * shape, 5 if shape < 1.5 else 8))
    axes = figure.add_subplot(xlabel="x [mm]", ylabel="y [mm]", box_aspect=shape)
    levels = np.linspace(-1.1, 1.1, 12)
    filled = axes.contourf(x, y, mode.to_numpy().T, levels)
    axes.contour(x, y, mode.to_numpy().T, levels, colors="black", linewidths=0.4)
    axes.set_title(
        f"Buckling mode at a load factor of {load_factor:.4g}" + ", not to scale" * bool(shape != true_shape)
    )
    label = "deflection / its largest value [-]"
    figure.colorbar(filled, location="bottom", shrink=0.6, aspect=30, ticks=(-1, -0.5, 0, 0.5, 1), label=label)
    return figure
