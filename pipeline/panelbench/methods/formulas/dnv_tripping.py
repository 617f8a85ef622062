"""The tripping strength of RP-C201 section 7.5.2, which Classification Note 30.1 borrows."""

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import perry_curve


def f_t(fy: Array, fET: Array) -> Array:
    """Tripping strength (7.27-7.30, 8.27-8.29)."""
    slenderness = np.sqrt(fy / fET)
    return fy * perry_curve(slenderness, 0.35 * np.maximum(slenderness - 0.6, 0.0))


def tripping_factor(C: Array) -> Array:
    """β, the gain from the plate's restraint of the web (7.35)."""
    return (3 * C + 0.2) / (C + 0.2)


def restraint(s: Array, t: Array, hw: Array, tw: Array) -> Array:
    """C of (7.36) for a plate without stress. Stress multiplies it by √(1 − η)."""
    return hw / s * (t / tw) ** 3
