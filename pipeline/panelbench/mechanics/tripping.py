"""The elastic restraint of a stiffener against tripping, and the half-wave that follows from it."""

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Panels
from panelbench.mechanics.section import lateral_inertia
from panelbench.mechanics.widths import plate_rigidity


def tripping_wave(p: Panels) -> Array:
    """The half-wave with the least elastic tripping stress, on the springs of plate and web in series."""
    web_rigidity = plate_rigidity(p) * (p.tw / p.t) ** 3
    warping = web_rigidity * p.hw**3 / 3 + p.E * np.where(p.bf > 0, lateral_inertia(p), 0.0) * (p.hw + p.tf / 2) ** 2
    return np.minimum(np.pi * (warping / tripping_spring(p)) ** 0.25, p.L_tripping)


def tripping_spring(p: Panels, neighbours: float = 1.0) -> Array:
    """Moment per length and radian from plate and web. `neighbours` is 3 where all the stiffeners turn the same way."""
    web_rigidity = plate_rigidity(p) * (p.tw / p.t) ** 3
    return 1 / (1 / (neighbours * plate_spring(p)) + p.hw / (3 * web_rigidity))


def plate_spring(p: Panels) -> Array:
    """Moment per length and radian from the plating on both sides, when neighbouring stiffeners turn opposite ways."""
    return 4 * plate_rigidity(p) / p.b
