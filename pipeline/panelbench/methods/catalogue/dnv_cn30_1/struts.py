"""The effective section for each direction of buckling, with its bow and its strength."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics import plates
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import elliptic_curve
from panelbench.mechanics.imperfections import (
    TOLERATED_BOW,
)
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.section import Section, lateral_inertia, section
from panelbench.mechanics.widths import dnv_width
from panelbench.methods.engine.declaration import Options
from panelbench.methods.engine.ledger import Ledger
from panelbench.methods.formulas.dnv_tripping import f_t, restraint, tripping_factor
from panelbench.methods.formulas.verdict import Modes, choose

# The two adjustments under eq. 3.111.
SHIFT_SHARE, STIFFENER_BOW_FACTOR = 0.65, 2.25
# The share of the span over which a moment at a support compresses the flange: RP-C201 (7.68).
SUPPORT_LENGTH = 0.4


@dataclass(frozen=True, eq=False)
class Strut:
    """`sign` is that of the moment which adds to the buckling. At a support, that moment meets `support_strength`."""

    name: str
    sign: int
    section: Section
    bow: Array
    z_compressed: Array
    z_stretched: Array
    strength: Array
    support_strength: Array
    tensile_strength: Array
    mode: Modes | Mode


class _Tripping(NamedTuple):
    """RP-C201 (7.32) and (7.34): the elastic tripping stress is β `twisting` + `sideways`/lT²."""

    twisting: Array
    sideways: Array
    restraint: Array


def plate_induced(p: Panels, loads: Loads, transverse: Array, show: Ledger) -> Strut:
    if not (loads.sigma_y.any() or loads.tau.any()):
        strut, steps = _under_axial_stress(p)
        show.extend(steps)
        return strut
    across = plates.compression_factor(transverse, p.beta, plates.aspect_ratio(p))
    across = across * plates.tension_factor(p, loads.sigma_y)
    show("be'/be", across, "", "3.83, 3.86", "reduction for transverse stress, linear in a/b from 1 to 3")
    shear = show("be''/be'", plates.shear_factor(p, loads.tau), "", "3.88", "reduction for shear, √(1 − 3 (τ/fy)²)")
    return _with_reduced_plate(p, across * shear, show)


@per_panels
def _under_axial_stress(p: Panels) -> tuple[Strut, Ledger]:
    show = Ledger()
    return _with_reduced_plate(p, 1.0, show), show


def _with_reduced_plate(p: Panels, reduction: Array | float, show: Ledger) -> Strut:
    share = np.minimum(show("be/b", dnv_width(p.beta), "", "3.29", "1.8/β − 0.8/β², at most 1") * reduction, 1.0)
    effective = section(p, show("be [p]", share * p.b, "mm", "3.89", "effective width for plate-induced failure"))
    _show_section(effective, "p", show)
    shift = effective.z_plate * (1 - effective.area / p.area)
    show("Δz", shift, "mm", "3.110", "shift of the neutral axis, zp (1 − Ae/A) with the effective section's zp")
    bow = show("weq [p]", TOLERATED_BOW * p.L + SHIFT_SHARE * shift, "mm", "3.111", "0.0015 L + 0.65 Δz")
    z = effective.z_plate, effective.z_top
    return Strut("p", 1, effective, bow, *z, p.fy_plate, p.fy_plate, p.fy_flange, Mode.PLATE_INDUCED)


def _show_section(effective: Section, name: str, show: Ledger) -> None:
    show(f"Ae [{name}]", effective.area, "mm²", "3.108", "area with that width")
    show(f"Ie [{name}]", effective.inertia, "mm⁴", "3.109", "second moment with that width")
    show(f"zp [{name}]", effective.z_plate, "mm", "", "from its centroid to the plate's mid-plane")
    show(f"zt [{name}]", effective.z_top, "mm", "", "from its centroid to the top of the stiffener")


@per_panels
def _with_stretched_plate(p: Panels) -> tuple[Section, Array, Ledger]:
    show, width = Ledger(), p.b * plates.tension_flange_width(p.beta)
    show("be [s]", width, "mm", "3.90", "effective width for stiffener-induced failure, b (1.1 − 0.1β) ≤ b")
    _show_section(effective := section(p, width), "s", show)
    return (
        effective,
        show("weq [s]", STIFFENER_BOW_FACTOR * TOLERATED_BOW * p.L, "mm", "3.111", "2.25 × 0.0015 L"),
        show,
    )


def stiffener_induced(p: Panels, loads: Loads, options: Options, supported: bool, show: Ledger) -> Strut:
    """`supported` says whether any panel has a moment at its supports."""
    effective, bow, steps = _with_stretched_plate(p)
    show.extend(steps)
    in_span = at_support = p.fy_flange
    mode: Modes | Mode = Mode.STIFFENER_INDUCED
    if options["torsional_buckling"]:
        twisting = _twisting_stress(p, loads, options["tripping_factor"], show)
        in_span = at_support = _torsional_strength(p, twisting, p.L_tripping, "", show)
        mode = choose(in_span < 0.999 * np.minimum(p.fy_flange, p.fy_stiffener), Mode.TRIPPING, mode)
        if supported:
            length = np.minimum(SUPPORT_LENGTH * p.L, p.L_tripping)
            at_support = _torsional_strength(p, twisting, length, " [0.4 L]", show)
    z = effective.z_top, effective.z_plate
    return Strut("s", -1, effective, bow, *z, in_span, at_support, p.fy_plate, mode)


@per_panels
def _tripping(p: Panels) -> _Tripping:
    web, flange = p.hw * p.tw, p.bf * p.tf
    strip = p.E / (2 * (1 + p.nu)) * (p.tw / p.hw) ** 2
    return _Tripping(
        strip * (web + (p.tf / p.tw) ** 2 * flange) / (web + 3 * flange),
        np.where(flange > 0, np.pi**2 * p.E * lateral_inertia(p) / (web / 3 + flange), 2 * strip * p.hw**2),
        np.where(p.b <= p.L_plate, restraint(p.b, p.t, p.hw, p.tw), 0.0),
    )


def _twisting_stress(p: Panels, loads: Loads, restrained: bool, show: Ledger) -> Array:
    terms, factor = _tripping(p), np.ones(len(p))
    show("σET,t", terms.twisting, "MPa", "C201 7.32", "G (tw/hw)² (Aw + (tf/tw)² Af)/(Aw + 3 Af)")
    if restrained:
        plate = plates.combined_buckling(p, loads.sigma, loads)
        used = np.minimum(plate.equivalent / (p.fy_plate * elliptic_curve(plate.slenderness)), 1.0)
        show("η", used, "", "3.16, 3.20", "share of the plate's buckling stress that is used, at most 1")
        factor = tripping_factor(
            show("C", terms.restraint * np.sqrt(1 - used), "", "C201 7.36", "(hw/b)(t/tw)³ √(1 − η)")
        )
    return terms.twisting * show(
        "βT", factor, "", "C201 7.35", "(3C + 0.2)/(C + 0.2), or 1 without the tripping factor"
    )


def _torsional_strength(p: Panels, twisting: Array, length: Array, tag: str, show: Ledger) -> Array:
    """σk of the stiffener's top, with `length` between its sideways supports."""
    sideways = _tripping(p).sideways / length**2
    show(f"σET,w{tag}", sideways, "MPa", "C201 7.32, 7.34", "π²E Iz/((Aw/3 + Af) lT²); 2 G (tw/lT)² for a flat bar")
    elastic = show(f"σET{tag}", twisting + sideways, "MPa", "C201 7.32", "βT σET,t + σET,w")
    meaning = "torsional buckling stress: eq. 3.106 with μ = 0.35 (λT − 0.6) ≥ 0 and the stiffener's yield stress"
    torsional = show(f"σT{tag}", f_t(p.fy_stiffener, elastic), "MPa", "C201 7.28", meaning)
    return show(f"σk [s]{tag}", np.minimum(p.fy_flange, torsional), "MPa", "", "the lower of σT and yield at the top")
