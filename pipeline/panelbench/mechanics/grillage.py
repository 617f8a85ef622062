"""Elastic buckling of a whole panel, and the stiffness of stiffeners and girders that prevents it."""

import numpy as np

from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.panel import Panels
from panelbench.mechanics.plates import shear_coefficient
from panelbench.mechanics.section import gross_section
from panelbench.mechanics.widths import plate_buckling_stress, plate_rigidity


def has_supported_edges(p: Panels) -> Mask:
    """Whether the panel has a supported edge on each side, by `long_edges` or by having more bays than stiffeners.

    One stiffener with one spacing of plating stands for part of a wide panel, whatever its edges are said to be.
    """
    return ((p.long_edges == "supported") & (1.5 * p.b < p.B)) | ((p.n_stiffeners + 0.5) * p.b < p.B)


def relative_stiffness(p: Panels, inertia: Array, spacing: Array) -> Array:
    """γ = E I/(D s) of beams at the spacing s."""
    return p.E * inertia / (plate_rigidity(p) * spacing)


def orthotropic_stress(p: Panels, width: Array, half_wave: Array, i_a: Array, i_b: Array | float = 0.0) -> Array:
    """Buckling stress with pinned edges and smeared stiffeners (`i_a`) and girders (`i_b`): Amdahl eq. 3.137."""
    squared = (width / half_wave) ** 2
    k = 2 + (1 + i_a) * squared + (1 + i_b) / squared
    return np.pi**2 * plate_rigidity(p) * k / (width**2 * p.area / p.b)


def lowest_orthotropic_stress(p: Panels, width: Array, length: Array, i_a: Array, i_b: Array | float = 0.0) -> Array:
    """The same with the worst whole number of half-waves, or with the worst wave length where `length` is NaN."""
    worst = width * ((1 + i_a) / (1 + i_b)) ** 0.25
    fewer = np.maximum(np.floor(length / worst), 1.0)
    half_waves = (np.where(np.isnan(length), worst, length / count) for count in (fewer, fewer + 1))
    return np.minimum(*(orthotropic_stress(p, width, half_wave, i_a, i_b) for half_wave in half_waves))


def transverse_buckling_stress(p: Panels, width: Array | float = np.nan) -> Array:
    """σyE with the stiffeners smeared out: Amdahl eq. 3.116, or eq. 3.117 for a wide panel, whose `width` is NaN."""
    i_s = relative_stiffness(p, gross_section(p).inertia, p.b)
    return lowest_orthotropic_stress(p, p.L, np.asarray(width), np.zeros(len(p)), i_s) * p.area / (p.b * p.t)


def shear_buckling_of_panel(p: Panels, width: Array | float = np.nan) -> Array:
    """Seydel's τE of a wide orthotropic panel. One of a known `width` has at least that of its plating alone."""
    D, i_s = plate_rigidity(p), relative_stiffness(p, gross_section(p).inertia, p.b)
    wide = 4 * D * i_s**0.75 * (8.125 + 5.05 / np.sqrt(i_s)) / (p.L**2 * p.t)
    return np.fmax(wide, plate_buckling_stress(p, shear_coefficient(p.L / width) * (p.b / width) ** 2))


def needed_girder_inertia(p: Panels, inertia: Array, span: Array | float) -> Array:
    """The girder that makes stiffeners of this `inertia` buckle between the girders (Amdahl Example 3.1)."""
    return inertia * span**4 / (4 * p.b * p.L**3)


def bleich_rigidity(length: Array, area_ratio: Array, bays: Array) -> Array:
    """The least γ = E I/(D b) at which the plate buckles (k = 4) before its stiffeners bend.

    `length` is a/b, `area_ratio` is As/(b t), and `bays` is B/b, which is infinite for a wide panel. With two bays
    this is Bleich's solution for one central stiffener, with tan for the second tanh. The same plate equation gives
    any number of equal bays, with the phase π/bays from one stiffener to the next.
    """
    phase = np.pi / bays
    with np.errstate(divide="ignore"):
        worst = np.sqrt(2 * (1 + area_ratio) - bays**-2.0) * bays**2
    counts = (np.maximum(np.floor(length / worst) + shift, 1.0) for shift in (-1, 0, 1, 2))
    return np.maximum(np.max([_rigidity_for(length / count, area_ratio, phase) for count in counts], axis=0), 0.0)


def _rigidity_for(half_wave: Array, area_ratio: Array, phase: Array) -> Array:
    def flexibility(sign: int) -> Array:
        # sinh κ/(κ (cosh κ − cos phase)). An imaginary κ gives the circular functions, and decays cannot overflow.
        kappa = np.pi / half_wave * np.sqrt(1 + 2 * sign * half_wave + 1e-12j)
        decay = np.exp(-kappa)
        return np.real((1 - decay**2) / (kappa * (1 + decay**2 - 2 * decay * np.cos(phase))))

    return 8 * half_wave**3 / (np.pi**2 * (flexibility(1) - flexibility(-1))) + 4 * half_wave**2 * area_ratio


def bleich_fitted_rigidity(aspect: Array, area_ratio: Array, stiffeners: Array) -> Array:
    """Bleich's fits to the same γ, in Hughes's terms with `aspect` = a/B. NaN but for one or two stiffeners."""
    one = np.minimum(
        22.8 * aspect + (2.5 + 16 * area_ratio) * aspect**2 - 10.8 * np.sqrt(aspect),
        48.8 + 112 * area_ratio * (1 + 0.5 * area_ratio),
    )
    two = np.minimum(43.5 * aspect**1.5 + 36 * aspect**2 * area_ratio, 288 + 610 * area_ratio + 325 * area_ratio**2)
    return np.select([stiffeners == 1, stiffeners == 2], [np.maximum(one, 0.0), two], np.nan)
