"""Modes 1 and 3: the stiffeners bend with the plate, before it has buckled (section 4.1) or after (section 4.3).

Eq. 29 and 41 are derived again from eq. 27. That gives the bracketing of eq. 41, ((σ + g)/σy)(σy/E) for the garbled
factors, and (W1² − W0²) + 2 W1 (W1 − W0) for the printed 3 (W1² − W0²). Eq. 37 and 38 are read as Kc π² D/(b² t).

Eq. 31 and 32 give each stiffener σy ts h²/2 at any axial load, and drop its share of that load from eq. 30. A panel
whose plate is compressed by bending would then pass its squash load. Here the share stays in, and the stiffener has
the plastic moment that its section can hold beside the axial force, in either direction.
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
from panelbench.mechanics.roots import find_root
from panelbench.mechanics.section import Section, gross_section, plastic_moment, section
from panelbench.mechanics.widths import plate_buckling_stress, plate_rigidity
from panelbench.methods.catalogue.jang_seo.hinges import folded_length, hinge_moment, roof
from panelbench.methods.catalogue.jang_seo.local import of_mode, with_yielding
from panelbench.methods.catalogue.jang_seo.welding import imperfections
from panelbench.methods.engine.declaration import Step

# Stiffeners in the panel that a specimen without supported edges is taken to be part of.
WIDE = 99.0


@dataclass(frozen=True, eq=False)
class _Layout:
    """n equally spaced stiffeners on a plate of this width, with sums over them of S = sin(πy/b) and C = cos(2πy/b)."""

    n: Array
    width: Array
    stiffener: Section
    sum_S: Array
    sum_SC: Array
    sum_CC: Array


@per_panels
def _layout(p: Panels) -> _Layout:
    n = np.where(has_supported_edges(p), p.n_stiffeners, WIDE)
    angle = np.pi / (2 * (n + 1))
    sum_S = 1 / np.tan(angle)
    sum_SC = (1 / np.tan(3 * angle) - sum_S) / 2
    return _Layout(n, (n + 1) * p.b, section(p, 0.0), sum_S, sum_SC, np.where(n == 1, 1.0, (n - 1) / 2))


@dataclass(frozen=True, eq=False)
class OverallCollapse:
    """The mean stress at collapse, and whether the bending that leads to it compresses the plate."""

    strength: Array
    plate_compressed: Mask
    steps: list[Step]


def stiffness_terms(p: Panels, share: Array) -> tuple[Array, Array, Array]:
    """The cubic, quadratic and linear factors of eq. 41, with `share` of the plating effective. At 1 it is eq. 29."""
    lay = _layout(p)
    wide, c = (lay.width / p.L) ** 2, lay.stiffener.z_plate
    area = p.stiffener_area / (lay.width * p.t)
    bc1 = share + np.where(lay.n == 1, np.sin(np.pi * share) / np.pi, 0.0)
    cubic = area * wide * lay.sum_CC / 8 + (bc1 * wide + 1 / wide) / 16
    quadratic = area * wide * c / p.t * lay.sum_SC / np.pi
    stiffeners = (lay.stiffener.inertia + p.stiffener_area * c**2) / (p.b * p.t**3) * wide
    return cubic, quadratic, stiffeners + share * (wide + 2 + 1 / wide) / (12 * (1 - p.nu**2))


def load_terms(p: Panels, stress: Array, moment: Array) -> tuple[Array, Array]:
    """The factor on W1, and the term without it, which is positive where it compresses the plate."""
    lay, start = _layout(p), imperfections(p)
    scale = (lay.width / p.t) ** 2 / p.E
    axial = (stress + start.g + (stress + start.g_stiffener) * p.stiffener_area / (p.b * p.t)) * scale / np.pi**2
    offset = p.stiffener_area * lay.stiffener.z_plate
    about_plate = _applied_moment(p, stress, moment) - stress * lay.n * offset
    bending = 8 / np.pi**3 * (stress + start.g_stiffener) * offset * lay.sum_S + 16 / np.pi**4 * about_plate
    return axial, bending * scale / (lay.width * p.t**2)


def _applied_moment(p: Panels, stress: Array, moment: Array) -> Array:
    """About the centroid of the whole panel."""
    lay = _layout(p)
    return lay.n * moment + stress * (lay.width * p.t + lay.n * p.stiffener_area) * p.e


def _plastic_deflection(p: Panels, stress: Array, moment: Array, sign: Array | float) -> Array:
    """W1 of eq. 31 and 32, negative for the direction (`sign` = −1) that compresses the stiffeners."""
    lay, alpha = _layout(p), stress / p.fy_plate
    work, lever = roof(alpha, p.L / lay.width)
    folded = folded_length(p.L / lay.width) * lay.width
    plating = hinge_moment(alpha, np.pi / 2) * p.fy_plate * p.b * p.t**2 / 4
    hinges = lay.n * (plastic_moment(p, p.b, sign * stress * p.area) - plating)
    reserve = 4 * (hinges - sign * _applied_moment(p, stress, moment)) / (folded * p.fy_plate * p.t**2)
    return sign * (work + reserve) / (alpha * (lever + 4 * lay.n * p.stiffener_area / (folded * p.t)))


def overall_collapse(p: Panels, moment: Array, plate_buckled: Mask) -> OverallCollapse:
    """Mode 3 where the plate has buckled, and mode 1 elsewhere, under a lateral `moment` on each stiffener."""
    start, share = imperfections(p), np.where(plate_buckled, with_yielding(p).alpha, 1.0)
    cubic, quadratic, linear = stiffness_terms(p, share)

    def reserve(stress: Array, sign: float) -> Array:
        """Positive while the elastic deflection falls short of the plastic one."""
        W1, W0 = _plastic_deflection(p, stress, moment, sign), np.where(start.signed, 1, sign) * start.bow / p.t
        axial, bending = load_terms(p, stress, moment)
        resisting = (W1 - W0) * (cubic * (W1 + W0) * W1 - quadratic * (3 * W1 + W0) + linear)
        return sign * (resisting - axial * W1 - bending) / (linear + cubic * W1**2) / (1 + np.abs(W1))

    def least(stress: Array) -> Array:
        return np.minimum(reserve(stress, 1.0), reserve(stress, -1.0))

    low, high = 1e-6 * p.fy_mean, p.fy_mean
    ends = least(low), least(high)
    strength = np.select([ends[0] <= 0, ends[1] > 0], [0.0, high], find_root(least, low, high, ends))
    shown = np.maximum(strength, low)
    plate_compressed = reserve(shown, 1.0) <= reserve(shown, -1.0)
    sign = np.where(plate_compressed, 1.0, -1.0)
    axial, bending = load_terms(p, shown, moment)
    curve = "(W1 − W0) [C3 (W1 + W0) W1 − C2 (3 W1 + W0) + C1] = Cσ W1 + Cd"
    steps = [
        Step("be/b", share, "", "39", "effective share of the plating: α of mode 2 once it has buckled"),
        Step("W0", np.where(start.signed, 1, sign) * start.bow / p.t, "", "12", "bow over t"),
        Step("C3", cubic, "", "29, 41", f"membrane stiffness in {curve}"),
        Step("C2", quadratic, "", "29, 41", "coupling of the stiffeners' offset with the membrane stress"),
        Step("C1", linear, "", "29, 41", "bending stiffness, about the plate's mid-plane"),
        Step("Cσ", axial, "", "29, 41", "the terms in σ + g and σ + gs, at the crossing"),
        Step("Cd", bending, "", "29, 41", "the terms in the offsets c and d, with M/P in d"),
        Step("Mp", plastic_moment(p, p.b, sign * shown * p.area) / 1e6, "kN·m", "30", "section's moment beside σ A"),
        Step("W1", _plastic_deflection(p, shown, moment, sign), "", "31, 32", "+ where it compresses the plate"),
        Step("σ", strength, "MPa", "", "stress where the elastic and the plastic W1 meet; at most yield"),
    ]
    return OverallCollapse(strength, plate_compressed, of_mode(3 if plate_buckled.all() else 1, steps))


@per_panels
def first_to_buckle(p: Panels) -> tuple[Mask, list[Step]]:
    """Whether the plate buckles before the whole panel, by the estimates of eq. 37 and 38."""
    lay = _layout(p)
    local = plate_buckling_stress(p, appendix_coefficients(p.L_plate / p.b)[0])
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
def column_like_limit(p: Panels) -> Array:
    """The elastic buckling stress of a panel that is wider than it is long, and so has little reserve beyond it.

    Eq. 29 and 41 bend the stiffeners about the plate's mid-plane and not the centroid, so they can pass it.
    """
    width, stiffness = _layout(p).width, relative_stiffness(p, gross_section(p).inertia, p.b)
    return np.where(width > p.L, orthotropic_stress(p, width, p.L, stiffness), np.inf)


@per_panels
def buckles_in_several_waves(p: Panels) -> Mask:
    """Whether a long, narrow panel would buckle below yield in more than the one half-wave of eq. 11."""
    width, stiffness = _layout(p).width, relative_stiffness(p, gross_section(p).inertia, p.b)
    one_wave = orthotropic_stress(p, width, p.L, stiffness)
    return lowest_orthotropic_stress(p, width, p.L, stiffness) < np.minimum(0.999 * one_wave, p.fy_mean)
