"""The dimensionless ratios by which panels are told apart. What needs a stiffener is NaN for a bare plate."""

from collections.abc import Callable

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Panels
from panelbench.mechanics.section import column_slenderness, lateral_inertia, section


def beta_4(p: Panels) -> Array:
    """SSC-433 eq. 1.3. rz is the stiffener's polar radius of gyration about its own centroid, Fys the flange's."""
    alone = section(p, 0.0)
    rz = np.sqrt((alone.inertia + lateral_inertia(p)) / alone.area)
    return p.L_plate * p.t / (rz * p.b) * np.sqrt(p.fy_flange / p.fy_plate)


def area_ratio(p: Panels) -> Array:
    """SSC-433 eq. 1.4."""
    return p.stiffener_area / (p.b * p.t)


RATIOS: dict[str, Callable[[Panels], Array]] = {
    "beta": lambda p: p.beta,
    "beta_4": beta_4,
    "area_ratio": area_ratio,
    "interaction_index": lambda p: 0.5 * p.beta + 0.7 * beta_4(p) - 3.6 * area_ratio(p),  # SSC-433 eq. 1.1
    "column_slenderness": lambda p: np.where(p.stiffener == "none", np.nan, column_slenderness(p)),
}
