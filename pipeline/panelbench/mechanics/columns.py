"""Column curves: strength over yield stress, from the reduced slenderness λ = √(fy/σE)."""

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.section import Section


def euler_stress(E: Array, section: Section, length: Array) -> Array:
    """π²E (r/length)²."""
    return np.pi**2 * E * section.inertia / (section.area * length**2)


def perry_curve(slenderness: Array, mu: Array | float) -> Array:
    """First yield of a bowed strut (SSC-433 eq. 5.10b, Amdahl eq. 3.106), in a form that is finite at λ = 0."""
    phi = 1 + mu + slenderness**2
    return 2 / (phi + np.sqrt(np.maximum(phi**2 - 4 * slenderness**2, 0.0)))


def johnson_ostenfeld_curve(slenderness: Array) -> Array:
    """Amdahl eq. 3.17."""
    squared = slenderness**2
    return np.where(squared <= 2, 1 - squared / 4, 1 / np.maximum(squared, 2))


def elliptic_curve(slenderness: Array) -> Array:
    """Amdahl eq. 3.16."""
    return 1 / np.sqrt(1 + (slenderness**2) ** 2)


def s136_curve(slenderness: Array) -> Array:
    """CSA S136-01 (SSC-433 eq. 5.6, with λ² restored as the exponent)."""
    return np.where(slenderness <= 1.5, 0.658 ** (slenderness**2), 0.877 / np.maximum(slenderness, 1.5) ** 2)


def s16_curve(slenderness: Array) -> Array:
    """CSA S16-01, SSRC curve 2 (SSC-433 eq. 5.9)."""
    return (1 + slenderness**2.68) ** (-1 / 1.34)


def api_curve(slenderness: Array) -> Array:
    """API Bulletin 2V (SSC-433 eq. 5.13)."""
    return np.where(slenderness <= 1, np.minimum(1.5 - slenderness, 1.0), 0.5 / np.maximum(slenderness, 1.0))


def amplification(stress: Array, euler: Array) -> Array:
    """U1 = 1/(1 − σ/σE) (SSC-433 eq. 5.19), infinite from the Euler stress on."""
    reserve = 1 - stress / euler
    return np.divide(1.0, reserve, out=np.full_like(reserve, np.inf), where=reserve > 0)
