"""The one definition of each failure mode, for the methods that follow a panel through its peak.

A mode is named first by the mean stresses at the peak. Where they do not settle it, it is named by how the panel moves
from just before the peak to just after it. docs/reference/collapse.md has the same as a table.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode

# A peak above this share of the von Mises yield condition is plain yield.
NEAR_YIELD = 0.98
# A displacement shapes the mode when it is at least this share of the one that it is compared with.
NOTABLE = 0.5


class Stresses(NamedTuple):
    """The mean stresses at the peak, compression positive, and the yield stresses of section and plate, in MPa."""

    sigma: float
    sigma_y: float
    tau: float
    fy_mean: float
    fy_plate: float


class Mechanism(NamedTuple):
    """How a stiffened panel moves across its peak. Each displacement is the largest increase anywhere, in mm.

    Attributes
    ----------
    deflection, plate_deflection
        Out of the panel's plane: of the stiffener's foot, and of any point.
    sway
        Sideways, of the stiffener's top against its foot.
    bulge
        Sideways, of the middle of the web against the line from its foot to its top.
    fails_at_top
        Whether compressive strain grows most at the stiffener's top, and not at its foot.
    top_yields_in_tension
        Whether, at the peak, the top is stretched beyond yield in the section where that strain grows most.
    """

    deflection: float = 0.0
    plate_deflection: float = 0.0
    sway: float = 0.0
    bulge: float = 0.0
    fails_at_top: bool = False
    top_yields_in_tension: bool = False


def failure_mode(stresses: Stresses, mechanism: Callable[[], Mechanism] | None) -> Mode:
    """The mode. `mechanism` is called only if the stresses leave the mode open, and is None for a bare plate."""
    sigma, sigma_y, tau, fy_mean, fy_plate = stresses
    if (sigma / fy_mean) ** 2 + (sigma_y**2 - sigma * sigma_y + 3 * tau**2) / fy_plate**2 > NEAR_YIELD**2:
        return Mode.YIELD
    if np.sqrt(3) * abs(tau) > max(abs(sigma), abs(sigma_y)):
        return Mode.SHEAR
    if mechanism is None:
        return Mode.PLATE_BUCKLING
    moves = mechanism()
    if sigma_y > sigma:
        return Mode.OVERALL_BUCKLING if moves.deflection > NOTABLE * moves.plate_deflection else Mode.PLATE_BUCKLING
    if not moves.fails_at_top:
        return Mode.TENSION_YIELD if moves.top_yields_in_tension else Mode.PLATE_INDUCED
    if max(moves.sway, moves.bulge) < NOTABLE * moves.deflection:
        return Mode.STIFFENER_INDUCED
    return Mode.WEB_BUCKLING if moves.bulge > moves.sway else Mode.TRIPPING
