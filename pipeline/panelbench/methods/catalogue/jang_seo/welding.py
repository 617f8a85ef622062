"""Residual stress and distortion: as measured, or else from the welding heat input (section 2), or else assumed."""

from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array, Mask, first_known
from panelbench.mechanics.imperfections import (
    AVERAGE_ETA,
    TOLERATED_BOW,
    average_deflection,
    plate_deflection,
    residual_stress,
    stiffener_bow,
    tension_width,
)
from panelbench.mechanics.panel import Panels, per_panels
from panelbench.mechanics.section import section
from panelbench.methods.engine.declaration import Remark, Step

# Eq. 3: the share of the stiffener's height that is in tension.
STIFFENER_TENSION_ZONE = 0.03
# Qeq/t² in J/mm³ where eq. 6 and eq. 7 end.
PEAK_HEAT, MOST_HEAT = 20.95, 73.32
# Odd terms of eq. 5. They fall off fast once m passes a/b.
SERIES_TERMS = 100


def weld_tension(fy: Array) -> Array:
    """σwl of eq. 2. The grades are told apart by yield stress: SM58 from 450 MPa, HT80 from 685 MPa."""
    return fy * np.select([fy >= 685, fy >= 450], [0.55, 0.8], 1.0)


def plate_heat(p: Panels) -> Array:
    """Qeq/t² in J/mm³."""
    return 4 * p.heat_input / (p.t * (2 * p.t + p.tw))


def angular_distortion(p: Panels) -> Array:
    """δf of eq. 6 and 7, in radians."""
    heat = plate_heat(p)
    return np.where(heat <= PEAK_HEAT, 1.42e-3 * heat, np.maximum(0.042 - 5.728e-4 * heat, 0.0))


def plate_distortion(p: Panels) -> Array:
    """W0 of eq. 5. A plate of unknown length is long, and has the series' limit b δx/4. NaN with no heat input."""
    angle, weld = angular_distortion(p), p.tw + 2 * np.nan_to_num(p.weld_leg)
    along, across, ratio = (1 - weld / p.b) * angle, (1 - weld / p.L_plate) * angle, p.b / p.L_plate
    total = np.where(np.isnan(across), np.nan, 0.0)
    for index in range(SERIES_TERMS if np.isfinite(across).any() else 0):
        wave = np.pi * (2 * index + 1)
        load = 2 * along / wave + 2 * wave * ratio**3 * across / 15
        total += (-1) ** index * load / ((wave * ratio) ** 4 / 60 + (wave * ratio) ** 2 / 3 + 2)
    return p.b * np.where(np.isnan(p.L_plate), along / 4, total)


def welding_bow(p: Panels) -> Array:
    """Ws0 of eq. 8 (with es for cs) and 9. It is positive, since the weld shortens the plate side."""
    beam = section(p, np.minimum(60 * p.t, p.b))
    curvature = 0.366e-3 * p.heat_input * (beam.z_plate - p.t / 2) / beam.inertia
    return curvature * p.L**2 / 8


def half_waves(p: Panels) -> Array:
    """K under eq. 35: a/b, rounded up."""
    return np.maximum(np.ceil(p.L_plate / p.b - 1e-9), 1.0)


def mode_share(p: Panels) -> Array:
    """ζ of eq. 4. It is 1 where the number of half-waves is unknown."""
    return 1 - 2 / 3 * (1 - 1 / np.nan_to_num(half_waves(p), nan=1.0)) * (np.clip(p.beta, 1.0, 2.5) - 1)


@dataclass(frozen=True, eq=False)
class Imperfections:
    """What the four modes start from. `bow` acts in the worse direction unless it is `signed`."""

    g: Array
    g_stiffener: Array
    A0: Array
    bow: Array
    signed: Mask
    steps: list[Step]
    flags: list[Remark]
    notes: list[Remark]


def _spread_stresses(p: Panels) -> tuple[Array, Array]:
    """g and gs of eq. 24 and 25: the compressive residual force, which balances the weld's, over the whole width."""
    tension, block = weld_tension(p.fy_plate), residual_stress(p, AVERAGE_ETA * p.t)
    from_heat = tension * np.minimum(2 * tension_width(p) / p.b, 0.5)
    known = ~np.isnan(p.sigma_r) | ~np.isnan(p.eta)
    g = np.where(known | np.isnan(from_heat), block * tension / (block + tension), from_heat)
    web = np.where(block > 0, STIFFENER_TENSION_ZONE * weld_tension(p.fy_web), 0.0)
    return g, first_known(p.sigma_r_web * (1 - STIFFENER_TENSION_ZONE), web)


def _notes(p: Panels) -> list[Remark]:
    welded = ~np.isnan(p.heat_input)
    no_bow = np.isnan(p.w0_stiffener) & ~np.isnan(p.L)
    unknown = {
        "residual stress": (np.isnan(p.sigma_r) & np.isnan(p.eta), f"η = {AVERAGE_ETA:g}"),
        "plate deflection": (np.isnan(p.w0_mode) & np.isnan(p.w0_plate), "t β²/25"),
        "bow": (no_bow & np.isnan(p.w0_stiffener_unsigned), f"{TOLERATED_BOW} L, either way"),
    }
    return [
        *(Remark(rows & welded, f"{name} estimated from heat_input") for name, (rows, _) in unknown.items()),
        *(Remark(rows & ~welded, f"{name} assumed: {value}") for name, (rows, value) in unknown.items()),
        Remark(unknown["plate deflection"][0] & welded & np.isnan(p.weld_leg), "weld_leg taken as 0"),
        Remark(np.isnan(p.sigma_r) & ~np.isnan(p.eta), "residual stress estimated from eta"),
        Remark(no_bow & ~np.isnan(p.w0_stiffener_unsigned), "the measured bow is taken in the worse direction"),
    ]


@per_panels
def imperfections(p: Panels) -> Imperfections:
    g, g_stiffener = _spread_stresses(p)
    distortion, share, weld_bow = plate_distortion(p), mode_share(p), welding_bow(p)
    A0 = plate_deflection(p, first_known(share * distortion, average_deflection(p)), share)
    bow = stiffener_bow(p, first_known(weld_bow, TOLERATED_BOW * p.L))
    signed = ~np.isnan(p.w0_stiffener) | (np.isnan(p.w0_stiffener_unsigned) & ~np.isnan(weld_bow))
    estimates = [
        Step("bw", tension_width(p), "mm", "1", "half-width of the tension zone, tw/2 + 0.619 Q/(tw + 2t)"),
        Step("Qeq/t²", plate_heat(p), "J/mm³", "7", "heat that enters the plate, with Qeq = 4 t Q/(2t + tw)"),
        Step("δf", angular_distortion(p), "rad", "6, 7", "angular distortion at the weld"),
        Step("W0", distortion, "mm", "5", "out-of-flatness from welding"),
        Step("Ws0,weld", weld_bow, "mm", "8, 9", "bow from welding, 0.366e-3 Q es L²/(8 Is) with 60 t of plating"),
    ]
    steps = [
        Step("β", p.beta, "", "4", "plate slenderness (b/t)√(fy/E)"),
        *(estimates if np.isfinite(p.heat_input).any() else []),
        Step("σwl", weld_tension(p.fy_plate), "MPa", "2", "tensile residual stress at the weld"),
        Step("g", g, "MPa", "24", "residual stress spread over the plate: σr σwl/(σr + σwl), or 2 bw σwl/b"),
        Step("gs", g_stiffener, "MPa", "3, 25", "the same for the stiffener: 0.97 sigma_r_web, or 0.03 of its σwl"),
        Step("ζ", share, "", "4", "share of the out-of-flatness that has the buckling mode's shape"),
        Step("A0", A0, "mm", "4", "initial deflection in that mode: w0_mode, or ζ W0, or t β²/25"),
    ]
    too_hot = (plate_heat(p) > MOST_HEAT) & np.isnan(p.w0_mode) & np.isnan(p.w0_plate)
    flags = [Remark(too_hot, f"Qeq/t² is above {MOST_HEAT} J/mm³, where eq. 7 ends")]
    return Imperfections(g, g_stiffener, A0, bow, signed, steps, flags, _notes(p))
