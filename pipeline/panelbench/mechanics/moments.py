"""First-order moments from lateral load, with one meaning of `M` for every method.

`M` is the real moment at mid-span. Between continuous or clamped ends it stands for a uniform load, so that a pressure
p and M = p b L²/24 are the same load, and the supports carry −2M. A positive moment compresses the plate.
"""

import numpy as np

from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.panel import Loads, Panels, per_panels


@per_panels
def is_restrained(p: Panels) -> Mask:
    """Whether the ends carry a moment."""
    return (p.ends == "continuous") | (p.ends == "clamped")


@per_panels
def mid_span_share(p: Panels) -> Array:
    """The mid-span moment over that of a simply supported span under the same load."""
    return np.where(is_restrained(p), 1 / 3, 1.0)


def free_moment(p: Panels, loads: Loads) -> Array:
    """The mid-span moment that `M` and the pressure would cause on a simply supported span: q L²/8."""
    return loads.M / mid_span_share(p) + loads.pressure * p.b * p.L**2 / 8


def line_load(p: Panels, loads: Loads) -> Array:
    """The uniform load q in N/mm that has the moments of `M` and the pressure together."""
    return loads.pressure * p.b + 8 * loads.M / (mid_span_share(p) * p.L**2)


def span_moment(p: Panels, loads: Loads) -> Array:
    """At mid-span: M + p b L²/8, or M + p b L²/24 between restrained ends."""
    return mid_span_share(p) * free_moment(p, loads)


def support_moment(p: Panels, loads: Loads) -> Array:
    """At the supports: −2 times the mid-span moment between restrained ends, and else zero."""
    return (mid_span_share(p) - 1) * free_moment(p, loads)


def support_shear(p: Panels, loads: Loads) -> Array:
    """The size of the shear force at a support.

    M comes from two point loads on a simple span with a `shear_span`, and else from a uniform load.
    """
    lever = np.where(is_restrained(p), p.L / 12, np.where(np.isnan(p.shear_span), p.L / 4, p.shear_span))
    return np.abs(loads.pressure * p.b * p.L / 2 + loads.M / lever)


def pinned_moment(p: Panels, loads: Loads) -> Array:
    """At mid-span of a pin-ended strut under the same lateral load, with the moment of the eccentricity."""
    return free_moment(p, loads) + loads.sigma * p.area * p.e
