"""A moment on the stiffener. The code has no rule for it beside buckling, so this one is the project's own.

The mid-span moment is amplified as in a strut, and a continuous span is also checked at its supports. Each face then
has the linear sum of 4.6, with its own section modulus.
"""

from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import amplification
from panelbench.mechanics.moments import span_moment, support_moment
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.section import Section
from panelbench.methods.catalogue.en1993.panel import elastic
from panelbench.methods.engine.ledger import Ledger
from panelbench.methods.formulas.coverage import eccentricity

# Stands for the amplification beyond the elastic buckling load, where no moment must stay no moment.
BUCKLED = 1e30


class Bending(NamedTuple):
    """The largest bending stresses anywhere along the span, all positive."""

    plate_pressed: Array
    plate_stretched: Array
    top_pressed: Array
    top_stretched: Array


def web_share(p: Panels, carrier: Section) -> Array:
    """The bending stress at the top of the web over that at the top of the stiffener."""
    return 1 - p.tf / carrier.z_top


def bending_stresses(p: Panels, loads: Loads, carrier: Section, show: Ledger) -> Bending:
    """On the section `carrier`."""
    U = show("U", amplification(loads.sigma, elastic(p).critical), "", "", "own rule: 1/(1 − σ/σcr) of the panel")
    middle = np.minimum(U, BUCKLED) * (span_moment(p, loads) + loads.sigma * p.area * eccentricity(p))
    show("M,span", middle, "kN·m", "", "U (M + the pressure's + N e); positive compresses the plate")
    ends = show("M,support", support_moment(p, loads), "kN·m", "", "−2 times the first-order moment if continuous")
    sagging, hogging = (np.maximum(np.maximum(sign * middle, sign * ends), 0.0) for sign in (1, -1))
    at_plate, at_top = carrier.z_outer / carrier.inertia, carrier.z_top / carrier.inertia
    return Bending(
        show("σb,plate", sagging * at_plate, "MPa", "", "largest compression from bending, at the plate's outer face"),
        hogging * at_plate,
        show("σb,top", hogging * at_top, "MPa", "", "the same at the top of the stiffener"),
        sagging * at_top,
    )
