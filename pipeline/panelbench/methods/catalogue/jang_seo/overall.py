"""Modes 1 and 3: the stiffeners bend with the plate, before it has buckled (section 4.1) or after (section 4.3).

Eq. 29 and 41 are derived again from eq. 27. That gives the bracketing of eq. 41, ((σ + g)/σy)(σy/E) for the garbled
factors, and (W1² − W0²) + 2 W1 (W1 − W0) for the printed 3 (W1² − W0²). Eq. 37 and 38 are read as Kc π² D/(b² t).
"""

from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.buckling.coefficients import appendix_coefficients
from panelbench.mechanics.grillage import (
    has_supported_edges,
    lowest_orthotropic_stress,
    orthotropic_stress,
    relative_stiffness,
)
from panelbench.mechanics.panel import Panels, per_panels
from panelbench.mechanics.section import Section, gross_section, section
from panelbench.mechanics.widths import plate_buckling_stress, plate_rigidity
from panelbench.methods.catalogue.jang_seo.welding import imperfections
from panelbench.methods.engine.declaration import Step

# Stiffeners in the panel that a specimen without supported edges is taken to be part of.
WIDE = 99.0


@dataclass(frozen=True, eq=False)
class Layout:
    """n equally spaced stiffeners on a plate of this width, with sums over them of S = sin(πy/b) and C = cos(2πy/b)."""

    n: Array
    width: Array
    stiffener: Section
    sum_S: Array
    sum_SC: Array
    sum_CC: Array


@per_panels
def layout(p: Panels) -> Layout:
    n = np.where(has_supported_edges(p), p.n_stiffeners, WIDE)
    angle = np.pi / (2 * (n + 1))
    sum_S = 1 / np.tan(angle)
    sum_SC = (1 / np.tan(3 * angle) - sum_S) / 2
    return Layout(n, (n + 1) * p.b, section(p, 0.0), sum_S, sum_SC, np.where(n == 1, 1.0, (n - 1) / 2))


def stiffness_terms(p: Panels, share: Array) -> tuple[Array, Array, Array]:
    """The cubic, quadratic and linear factors of eq. 41, with `share` of the plating effective. At 1 it is eq. 29."""
    lay = layout(p)
    wide, c = (lay.width / p.L) ** 2, lay.stiffener.z_plate
    area = p.stiffener_area / (lay.width * p.t)
    bc1 = share + np.where(lay.n == 1, np.sin(np.pi * share) / np.pi, 0.0)
    cubic = area * wide * lay.sum_CC / 8 + (bc1 * wide + 1 / wide) / 16
    quadratic = area * wide * c / p.t * lay.sum_SC / np.pi
    stiffeners = (lay.stiffener.inertia + p.stiffener_area * c**2) / (p.b * p.t**3) * wide
    return cubic, quadratic, stiffeners + share * (wide + 2 + 1 / wide) / (12 * (1 - p.nu**2))


def load_terms(p: Panels, stress: Array, moment: Array) -> tuple[Array, Array]:
    """The factor on W1, and the term without it, which is positive where it compresses the plate."""
    lay, start = layout(p), imperfections(p)
    scale = (lay.width / p.t) ** 2 / p.E
    axial = (stress + start.g + (stress + start.g_stiffener) * p.stiffener_area / (p.b * p.t)) * scale / np.pi**2
    offset = p.stiffener_area * lay.stiffener.z_plate
    about_plate = applied_moment(p, stress, moment) - stress * lay.n * offset
    bending = 8 / np.pi**3 * (stress + start.g_stiffener) * offset * lay.sum_S + 16 / np.pi**4 * about_plate
    return axial, bending * scale / (lay.width * p.t**2)


def applied_moment(p: Panels, stress: Array, moment: Array) -> Array:
    """About the centroid of the whole panel."""
    lay = layout(p)
    return lay.n * moment + stress * (lay.width * p.t + lay.n * p.stiffener_area) * p.e


@per_panels
def local_buckling_stress(p: Panels) -> Array:
    """σlc of eq. 37."""
    return plate_buckling_stress(p, appendix_coefficients(p.L_plate / p.b)[0])


@per_panels
def first_to_buckle(p: Panels) -> tuple[Mask, list[Step]]:
    """Whether the plate buckles before the whole panel, by the estimates of eq. 37 and 38."""
    lay, local = layout(p), local_buckling_stress(p)
    rigidity = plate_rigidity(p) + lay.n * p.E * lay.stiffener.inertia / lay.width
    area = lay.width * p.t + lay.n * p.stiffener_area
    overall = appendix_coefficients(p.L / lay.width)[0] * np.pi**2 * rigidity / (lay.width * area)
    return local <= overall, [
        Step("n", lay.n, "", "", f"stiffeners, on a width of (n + 1) b; {WIDE:g} for part of a wide panel"),
        Step("c", lay.stiffener.z_plate, "mm", "22", "distance from the plate's mid-plane to the stiffener's centroid"),
        Step("Is", lay.stiffener.inertia, "mm⁴", "38", "the stiffener's own second moment"),
        Step("σlc", local, "MPa", "37", "local buckling stress Kc π² D/(b² t)"),
        Step("σoc", overall, "MPa", "38", "overall one, with De, te and the whole width; mode 1 if lower, else mode 3"),
    ]


@per_panels
def buckles_in_several_waves(p: Panels) -> Mask:
    """Whether a long, narrow panel would buckle below yield in more than the one half-wave of eq. 11."""
    width, stiffness = layout(p).width, relative_stiffness(p, gross_section(p).inertia, p.b)
    one_wave = orthotropic_stress(p, width, p.L, stiffness)
    return lowest_orthotropic_stress(p, width, p.L, stiffness) < np.minimum(0.999 * one_wave, p.fy_mean)
