"""Elastic buckling stress and effective widths of a long plate in axial compression. Widths are shares of b."""

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Panels


def plate_rigidity(p: Panels) -> Array:
    """D = E t³/12(1 − ν²)."""
    return p.E * p.t**3 / (12 * (1 - p.nu**2))


def plate_buckling_stress(p: Panels, k: Array | float = 4.0) -> Array:
    """k π²E (t/b)²/12(1 − ν²) (SSC-433 eq. 5.4, Amdahl eq. 3.7)."""
    return k * np.pi**2 * p.E * (p.t / p.b) ** 2 / (12 * (1 - p.nu**2))


def winter_width(slenderness: Array) -> Array:
    """Winter's width, from λ = √(f/Fcr) (SSC-433 eq. 5.2)."""
    lam = np.maximum(slenderness, 0.673)
    return np.minimum((lam - 0.22) / lam**2, 1.0)


def faulkner_width(beta: Array) -> Array:
    """Faulkner's width (Amdahl eq. 3.23)."""
    beta = np.maximum(beta, 1.0)
    return 2 / beta - 1 / beta**2


def dnv_width(beta: Array) -> Array:
    """The width of DNV Classification Note 30.1 (SSC-433 eq. 5.5, Amdahl eq. 3.29)."""
    beta = np.maximum(beta, 1.0)
    return 1.8 / beta - 0.8 / beta**2


def iacs_width(beta: Array) -> Array:
    """w(β) of the IACS load-end shortening curves, for plating and for a flanged web."""
    beta = np.maximum(beta, 1.25)
    return np.minimum(2.25 / beta - 1.25 / beta**2, 1.0)


def von_mises(sigma_x: Array, sigma_y: Array, tau: Array) -> Array:
    """Equivalent stress in plane stress."""
    return np.sqrt(sigma_x**2 + sigma_y**2 - sigma_x * sigma_y + 3 * tau**2)
