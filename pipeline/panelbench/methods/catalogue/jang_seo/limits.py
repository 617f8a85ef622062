"""The four modes side by side, and the stiffeners at which one gives way to another (sections 3 and 5)."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.grillage import has_supported_edges, relative_stiffness
from panelbench.mechanics.panel import Panels
from panelbench.mechanics.roots import find_root
from panelbench.mechanics.section import section
from panelbench.methods.catalogue.jang_seo import bending, local, overall
from panelbench.methods.engine.declaration import Step

# The heights h/t among which a limit is looked for.
HEIGHTS = np.geomspace(0.5, 100.0, 80)
MODES = (
    "overall buckling, then the stiffeners bend",
    "the plate collapses, then the stiffeners yield",
    "the plate buckles, then the stiffeners bend",
    "the plate collapses, and flat bars trip with it",
)
# By how much an overall mode is stronger than a local one, for panels with the lateral moment on them.
Margin = Callable[[Panels, Array], Array]


def _bending(p: Panels, moment: Array, plate_buckled: bool) -> Array:
    return bending.collapse_stress(p, moment, np.full(len(p), plate_buckled))


def mode_loads(p: Panels, moment: Array) -> list[Step]:
    """Each mode's collapse load, whether it governs or not. It is NaN for a mode that the panel does not have."""
    tripping = np.where(p.stiffener == "flat", local.with_tripping(p).strength, np.nan)
    stresses = (_bending(p, moment, False), local.with_yielding(p).strength, _bending(p, moment, True), tripping)
    return [
        Step(f"P [{number}]", stress * p.total_area / 1e3, "kN", f"section 4.{number}", f"mode {number}: {meaning}")
        for number, (stress, meaning) in enumerate(zip(stresses, MODES, strict=True), 1)
    ]


def _bending_over_tripping(p: Panels, moment: Array) -> Array:
    return _bending(p, moment, True) - local.with_tripping(p).strength


def _bending_over_yielding(p: Panels, moment: Array) -> Array:
    return bending.collapse_stress(p, moment, overall.first_to_buckle(p)[0]) - local.with_yielding(p).strength


def _least_height(p: Panels, moment: Array, margin: Margin) -> Array:
    """The least web height from which on the local mode governs, with all else as it is. NaN where none is found."""
    rows = np.repeat(np.arange(len(p)), len(HEIGHTS))
    heights = p.t[:, None] * HEIGHTS  # panel, trial
    margins = margin(replace(p.take(rows), hw=heights.ravel()), moment[rows]).reshape(heights.shape)
    # Where no trial is too low, this is the last one, which has no neighbour above to make a bracket.
    low = len(HEIGHTS) - 1 - np.argmax(margins[:, ::-1] < 0, axis=1)
    lower, higher = p.t * HEIGHTS[low], p.t * HEIGHTS[np.minimum(low + 1, len(HEIGHTS) - 1)]
    return find_root(lambda height: margin(replace(p, hw=height), moment), lower, higher, rtol=1e-7)


def _stiffness_ratio(p: Panels) -> Array:
    width = np.where(has_supported_edges(p), p.B, p.b)
    return relative_stiffness(p, section(p, 0.0).inertia, width)


def limit_steps(p: Panels, moment: Array) -> list[Step]:
    """The limits that the paper draws in its Figures 10 and 11, found by changing the height of the web alone."""
    least = _least_height(p, moment, _bending_over_yielding)
    steps = [
        Step("γ", _stiffness_ratio(p), "", "10", "E Is/(D b); b is the whole width, or the spacing in a wide panel"),
        Step("γu,min", _stiffness_ratio(replace(p, hw=least)), "", "10", "least γ at which mode 2 governs, not 1 or 3"),
        Step("hu,min", least, "mm", "Fig. 10", "the web height that has it"),
    ]
    if not (flat := p.stiffener == "flat").any():
        return steps
    limit = np.where(flat, _least_height(p, moment, _bending_over_tripping), np.nan)
    return [
        *steps,
        Step("h/t", p.hw / p.t, "", "", "height of the bar over the plate's thickness"),
        Step(
            "(h/t)lim", limit / p.t, "", "Fig. 11", "a lower bar of this thickness bends (mode 3), a higher trips (4)"
        ),
        Step("(h/ts)lim", limit / p.tw, "", "Fig. 11", "the same height over the bar's own thickness"),
    ]
