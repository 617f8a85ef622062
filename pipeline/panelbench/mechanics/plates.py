"""Strength of a plate between stiffeners beyond plain axial compression. Equation numbers are Amdahl's (2009)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.buckling.coefficients import longitudinal_coefficient
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.widths import plate_buckling_stress, von_mises


@per_panels
def aspect_ratio(p: Panels) -> Array:
    """a/b. A plate of unknown length is infinitely long."""
    return np.where(np.isnan(p.L_plate), np.inf, p.L_plate / p.b)


def transverse_strength(beta: Array, aspect: Array) -> Array:
    """σyu/σY of a plate loaded on its long edges (eq. 3.25), at most 1."""
    beta = np.maximum(beta, np.sqrt(0.9))
    return np.minimum(0.9 / beta**2 + 1.9 / (aspect * beta) * (1 - 0.9 / beta), 1.0)


def tension_flange_width(beta: Array) -> Array:
    """be/b of plating that bending stretches (eq. 3.90)."""
    return np.clip(1.1 - 0.1 * beta, 0.0, 1.0)


def square_plate_coefficient(beta: Array) -> Array:
    """c2 of eq. 3.82."""
    return 3.2 * np.exp(-0.35 * beta) - 2


def compression_factor(ratio: Array, beta: Array, aspect: Array) -> Array:
    """σ'xu/σxu beside a transverse compression of `ratio` times σyu, linear in a/b from 1 to 3 (eq. 3.83).

    The long plate's denominator is 1 − 0.25 σy/σyu, without the printed square.
    """
    ratio, c2 = np.clip(ratio, 0.0, 1.0), square_plate_coefficient(beta)
    long = (1 - ratio**2) / (1 - 0.25 * ratio)
    square = 0.5 * c2 * ratio + np.sqrt(1 - (1 - 0.25 * c2**2) * ratio**2)
    return np.maximum(square + np.clip((aspect - 1) / 2, 0.0, 1.0) * (long - square), 0.0)


def tension_factor(p: Panels, sigma_y: Array) -> Array:
    """σ'xu/σxu beside a transverse tension (eq. 3.86), and 1 where `sigma_y` compresses."""
    ratio = np.clip(-sigma_y / p.fy_plate, 0.0, 1.0)
    return (np.sqrt(4 - 3 * ratio**2) - ratio) / 2


def shear_factor(p: Panels, tau: Array) -> Array:
    """σ''xu/σ'xu beside shear (eq. 3.88 and 3.100)."""
    return np.sqrt(np.maximum(1 - 3 * (tau / p.fy_plate) ** 2, 0.0))


def shear_coefficient(aspect: Array) -> Array:
    """k for shear (Figure 3.7 d), on the width b also where that is the longer side."""
    return np.where(aspect >= 1, 5.34 + 4 / aspect**2, 4 + 5.34 / aspect**2)


@per_panels
def shear_buckling_stress(p: Panels) -> Array:
    """τE of the plate (eq. 3.13)."""
    return plate_buckling_stress(p, shear_coefficient(aspect_ratio(p)))


@dataclass(frozen=True, eq=False)
class CombinedBuckling:
    """Elastic buckling of a simply supported plate under several stresses at once (section 3.2.2).

    `usage` is σe/σEe, and `slenderness` is λe, which is zero where no stress could buckle the plate.
    """

    sigma_x: Array
    kx: Array
    sigma_Ex: Array
    sigma_Ey: Array
    tau_E: Array
    exponent: Array
    equivalent: Array
    usage: Array
    slenderness: Array


@per_panels
def _uniform_buckling(p: Panels) -> tuple[Array, Array, Array, Array, Array]:
    """The stress for k = 1, kx under uniform stress, σEy, τE, and the exponent c."""
    aspect, unit = aspect_ratio(p), plate_buckling_stress(p, 1.0)
    short = np.minimum(aspect, 1.0)
    ky = np.where(aspect >= 1, (1 + 1 / aspect**2) ** 2, 4 / aspect**2)
    c = 2 - np.minimum(aspect, 1 / aspect)
    return unit, (short + 1 / short) ** 2, ky * unit, shear_coefficient(aspect) * unit, c


def combined_buckling(p: Panels, axial: Array, loads: Loads, sigma_r: Array | float = 0.0) -> CombinedBuckling:
    """Eq. 3.18 to 3.21 for a mean `axial` stress in the plate, beside the in-plane stresses of `loads`.

    Tension counts towards yield, but not against buckling. `sigma_r` is taken off the axial buckling stress.
    Eq. 3.19 is read with 3τ², and the left side of eq. 3.20 as λe².
    """
    (unit, kx, sigma_Ey, tau_E, c), edges = _uniform_buckling(p), [axial]
    if loads.sigma_b.any():
        bending = np.abs(loads.sigma_b)
        edges = [axial + bending, axial - bending]
        drop = np.divide(2 * bending, edges[0], out=np.zeros_like(axial), where=edges[0] > 0)
        kx = np.where(drop > 0, kx * longitudinal_coefficient(np.maximum(1 - drop, -1.0)) / 4, kx)
    sigma_Ex = np.maximum(kx * unit - sigma_r, 1e-12)
    usage, equivalents = np.maximum(edges[0], 0.0) / sigma_Ex, [np.abs(edge) for edge in edges]
    if loads.sigma_y.any() or loads.tau.any():
        usage = power_sum((usage, np.maximum(loads.sigma_y, 0.0) / sigma_Ey, np.abs(loads.tau) / tau_E), c)
        equivalents = [von_mises(edge, loads.sigma_y, loads.tau) for edge in edges]
    equivalent = reduce(np.maximum, equivalents)
    slenderness = np.sqrt(p.fy_plate * usage / np.maximum(equivalent, 1e-300))
    return CombinedBuckling(edges[0], kx, sigma_Ex, sigma_Ey, tau_E, c, equivalent, usage, slenderness)


def power_sum(shares: Sequence[Array], c: Array) -> Array:
    """(Σ share^c)^(1/c). It is scaled by the largest, so that a share that stands alone comes back bit for bit."""
    largest = reduce(np.maximum, shares)
    return largest * sum((share / np.maximum(largest, 1e-300)) ** c for share in shares) ** (1 / c)
