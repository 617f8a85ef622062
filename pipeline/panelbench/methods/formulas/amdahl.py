"""What the methods from Amdahl's chapter on stiffened plates share: limits, assumptions and lines of `explain`."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.imperfections import AVERAGE_ETA, TOLERATED_BOW, residual_stress
from panelbench.mechanics.moments import is_restrained
from panelbench.mechanics.panel import Loads, Panels, has_metal_loss, per_panels
from panelbench.mechanics.plates import (
    CombinedBuckling,
    aspect_ratio,
    shear_buckling_stress,
    transverse_strength,
)
from panelbench.mechanics.section import outstand_slenderness
from panelbench.methods.engine.declaration import Option, Options, Range, Remark, Step

Width = Callable[[Array], Array]

AMDAHL = "Amdahl (2009), Buckling and Ultimate Strength of Marine Structures (TMR4205), chapter 3"
CN_30_1 = f"DNV Classification Note 30.1, as given in {AMDAHL}"

BEND_ONLY = "A permanent bend is modelled by `w0_stiffener`. Other damage is left out, and flagged."
# The two ends of C in eq. 3.131.
FLAT_BAR_LIMITS = (0.35, 0.37)


def flat_bar_slenderness(p: Panels) -> Array:
    """(hw/tw)√(fy/E) of a flat bar, and NaN for other profiles."""
    return p.hw / np.where(p.stiffener == "flat", p.tw, np.nan) * np.sqrt(p.fy_web / p.E)


def _web_slenderness(p: Panels) -> Array:
    return p.hw / np.where(p.bf > 0, p.tw, np.nan) * np.sqrt(p.fy_web / p.E)


STOCKY_FLAT_BAR = Range("a flat bar's (hw/tw)√(fy/E)", flat_bar_slenderness, high=FLAT_BAR_LIMITS[1])
# The methods count on the whole stiffener. Beyond these limits a hinged wall of it buckles elastically before it
# yields (eq. 3.13, with k = 4 for a web and 0.43 for an outstand).
STOCKY_FLANGE = Range("a flange's (outstand/tf)√(fy/E)", outstand_slenderness, high=0.62)
STOCKY_WALLS = (Range("a flanged web's (hw/tw)√(fy/E)", _web_slenderness, high=1.9), STOCKY_FLANGE)
STOCKY_STIFFENER = (STOCKY_FLAT_BAR, *STOCKY_WALLS)
LONG_PLATE = Range("a/b", aspect_ratio, low=1.0)

ETA = Option(
    "eta", AVERAGE_ETA,
    "Width of the weld's tension block in plate thicknesses, where `sigma_r` and `eta` are not given",
    limits=(0.0, 30.0),
)  # fmt: skip
TANGENT_MODULUS = Option(
    "tangent_modulus",
    "printed",
    "Et/E in eq. 3.28: the printed 2(β − 1)/β, or the line 2(β − 1)/3 that reaches 1 where the printed range ends",
    choices=("printed", "linear"),
)


@dataclass(frozen=True, eq=False)
class Derived:
    """A quantity with the lines that show it, and what was assumed for it."""

    value: Array
    steps: list[Step]
    notes: list[Remark]


def beta_step(p: Panels) -> Step:
    return Step("β", p.beta, "", "3.24", "plate slenderness (b/t)√(fy/E)")


def long_plate_note(p: Panels) -> Remark:
    return Remark(np.isnan(p.L_plate), "with no L, the plate is taken as long")


def as_pinned(p: Panels, loads: Loads) -> Remark:
    """The note of a method that knows pin-ended struts only."""
    loaded = (loads.M != 0) | (loads.pressure != 0)
    return Remark(is_restrained(p) & loaded, "the lateral load acts on a pinned span, with 3 times the mid-span moment")


def unmodelled_damage(p: Panels) -> Remark:
    """The flag of a method that follows `BEND_ONLY`. A bow within the tolerance is not what the damage was."""
    return Remark(
        p.damaged & (has_metal_loss(p) | ~(np.abs(p.w0_stiffener) > TOLERATED_BOW * p.L)), "the damage is not modelled"
    )


def shear_buckling(p: Panels, loads: Loads, equation: str) -> Remark:
    """The flag of a reduction for shear that knows of yield only."""
    buckled = np.abs(loads.tau) > shear_buckling_stress(p)
    return Remark(buckled, f"τ passes the elastic shear buckling stress, which eq. {equation} does not see")


def welding_stress(p: Panels, options: Options) -> Derived:
    """The compressive residual stress in the plate."""
    stress = residual_stress(p, options["eta"] * p.t)
    unmeasured = np.isnan(p.sigma_r)
    return Derived(
        stress,
        [Step("σr", stress, "MPa", "3.27", "residual stress: `sigma_r`, or else fy 2η/(b/t − 2η)")],
        [
            Remark(unmeasured & np.isnan(p.eta), f"residual stress assumed, with η = {options['eta']:g}"),
            Remark(unmeasured & ~np.isnan(p.eta), "residual stress estimated from eta"),
        ],
    )


def residual_reduction(p: Panels, options: Options) -> Derived:
    """Rr of eq. 3.28, with Et/E kept from 0 to 1."""
    stress = welding_stress(p, options)
    printed = options["tangent_modulus"] == "printed"
    tangent = np.clip(2 * (p.beta - 1) / (p.beta if printed else 3), 0.0, 1.0)
    factor = np.maximum(1 - stress.value / p.fy_plate * tangent, 0.0)
    steps = [
        *stress.steps,
        Step("Et/E", tangent, "", "3.28", f"tangent modulus 2(β − 1)/{'β' if printed else 3}, from 0 to 1"),
        Step("Rr", factor, "", "3.28", "reduction for residual stress, 1 − (σr/fy)(Et/E)"),
    ]
    return Derived(factor, steps, stress.notes)


@per_panels
def _transverse_strength(p: Panels, width: Width | None) -> Array:
    share = transverse_strength(p.beta, aspect_ratio(p))
    return p.fy_plate * (share if width is None else np.minimum(share, width(p.beta)))


def transverse_ratio(p: Panels, loads: Loads, width: Width | None = None) -> Derived:
    """σy/σyu, which is zero in tension.

    On a square plate eq. 3.25 meets Faulkner's width. A method with a lower `width` has σyu held to that.
    """
    if not loads.sigma_y.any():
        return Derived(np.zeros(len(p)), [], [])
    strength = _transverse_strength(p, width)
    ratio, most = np.maximum(loads.sigma_y, 0.0) / strength, "fy" if width is None else "σxu"
    steps = [
        Step("a/b", aspect_ratio(p), "", "3.25", "aspect ratio α of the plate"),
        Step("σyu", strength, "MPa", "3.25, 3.84", f"transverse strength fy [0.9/β² + 1.9 (1 − 0.9/β)/(αβ)] ≤ {most}"),
        Step("σy/σyu", ratio, "", "", "share of it that is used; zero in tension"),
    ]
    return Derived(ratio, steps, [])


def held_transverse_strength(p: Panels, loads: Loads, width: Width) -> Remark:
    """The own rule of `transverse_ratio`."""
    held = _transverse_strength(p, width) < _transverse_strength(p, None)
    return Remark(held & (loads.sigma_y > 0), "σyu held to σxu")


def past_effective_squash(p: Panels, loads: Loads, width: Array) -> Remark:
    """The flag of a method that gives the whole effective section one yield stress."""
    squash = width * p.t * p.fy_plate + p.stiffener_area * p.fy_stiffener
    passed = (loads.sigma * p.area > squash * (1 + 1e-6)) & (p.fy_stiffener != p.fy_plate)
    return Remark(passed, "with its mixed steels, the effective section yields at a lower load")


def buckling_steps(buckling: CombinedBuckling) -> list[Step]:
    """The way to the combined-load slenderness of section 3.2.2."""
    return [
        Step("σx", buckling.sigma_x, "MPa", "", "axial stress at the plate's more compressed edge"),
        Step("kx", buckling.kx, "", "Fig. 3.7", "buckling coefficient; 4 for a long plate under uniform stress"),
        Step("σEx", buckling.sigma_Ex, "MPa", "3.13", "kx π²E (t/b)²/12(1 − ν²), less any σr above"),
        Step("σEy", buckling.sigma_Ey, "MPa", "3.13", "transverse buckling stress; k = (1 + (b/a)²)² for a ≥ b"),
        Step("τE", buckling.tau_E, "MPa", "3.13", "shear buckling stress; k = 5.34 + 4 (b/a)² for a ≥ b"),
        Step("c", buckling.exponent, "", "3.21", "2 − short side/long side"),
        Step("σe", buckling.equivalent, "MPa", "3.19", "von Mises stress √(σx² + σy² − σx σy + 3τ²)"),
        Step("σe/σEe", buckling.usage, "", "3.18", "[(σx/σEx)^c + (σy/σEy)^c + (τ/τE)^c]^(1/c), with tension as 0"),
        Step("λe", buckling.slenderness, "", "3.20", "equivalent slenderness √(fy/σEe)"),
    ]
