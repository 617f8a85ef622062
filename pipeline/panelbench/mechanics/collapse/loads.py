"""The loads on one stiffener with its share of the plating."""

from dataclasses import replace

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.fibres import plating
from panelbench.mechanics.moments import is_restrained, line_load, span_moment
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.section import section

# Where a moment on a single span is given without the place of its loads, they are at the third points.
USUAL_SHEAR_SPAN = 1 / 3
# The web is taken to use no more than this share of its yield stress in shear.
MOST_SHEAR = 0.95


def load_height(p: Panels) -> Array:
    """Height of the axial load above the plate's mid-plane. A sniped stiffener is loaded through its plate."""
    return np.where((p.ends == "sniped") & (p.e == 0), 0.0, section(p, plating(p)).z_plate - p.e)


def lateral_moment(p: Panels, loads: Loads) -> Array:
    """First-order mid-span moment of one stiffener. A pressure acts on its whole share of the width."""
    return span_moment(replace(p, b=plating(p)), loads)


def uniform_load(p: Panels, loads: Loads) -> Array:
    """The line load of the pressure, and between restrained ends of `M` too."""
    return line_load(replace(p, b=plating(p)), replace(loads, M=loads.M * is_restrained(p)))


def shear_usage(p: Panels, force: Array) -> Array:
    """A shear force over the one that yields the web."""
    return np.abs(force) * np.sqrt(3) / ((p.t + p.hw + p.tf) * p.tw * p.fy_web)
