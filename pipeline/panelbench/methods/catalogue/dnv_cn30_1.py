"""The initial yield method of DNV Classification Note 30.1 (Amdahl 3.4.5).

Eq. 3.109 is read with 1 + A/(be t). In eq. 3.110, zp is that of the effective section and not of the original one:
only then is Δz the distance between the two neutral axes. The chapter asks for a torsional buckling stress but has no
formula for it, so that of DNV-RP-C201 is used.

The chapter checks the side that bending compresses for buckling, and the other for yield alone. So that the result
does not jump as the moment passes zero, both sides are checked for buckling here. On a single span, a moment that
relieves a side comes off the bow in eq. 3.104, just as eq. 3.111 adds the eccentricity Δz to it.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics import plates
from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.columns import amplification, elliptic_curve, euler_stress, perry_curve
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.section import Section, lateral_inertia, section
from panelbench.mechanics.widths import dnv_width, von_mises
from panelbench.methods.catalogue.c201.stiffener import f_t, restraint, tripping_factor
from panelbench.methods.engine.declaration import GAMMA_M, Method, Option, Options, Remark, Result
from panelbench.methods.engine.ledger import Ledger
from panelbench.methods.formulas import amdahl

# The two adjustments under eq. 3.111, and the buckling length of a span that bends symmetrically about its frames.
SHIFT_SHARE, STIFFENER_BOW_FACTOR, SYMMETRIC_LENGTH = 0.65, 2.25, 0.6

PRESSURE_MODES = Option(
    "pressure_modes",
    "all",
    "Modes of a continuous stiffener under pressure; `symmetric` is for a pressure that keeps all spans to one side",
    choices=("all", "symmetric"),
)
TRIPPING_FACTOR = Option("tripping_factor", True, "Credit the plate's restraint against tripping, by RP-C201 (7.35)")


@dataclass(frozen=True, eq=False)
class _Strut:
    """The effective section for one direction of buckling. `sign` is that of the moment which adds to it."""

    name: str
    sign: int
    section: Section
    bow: Array
    z_compressed: Array
    z_stretched: Array
    strength: Array
    tensile_strength: Array
    mode: Array | Mode


class _Case(NamedTuple):
    """A buckling length, the moment that goes with it, and the panels that can fail so.

    Only where the moment is `determinate` can it relieve a strut: a neighbouring span may buckle against it.
    """

    name: str
    length: float
    moment: Array
    equation: str
    rows: Mask
    determinate: Mask | bool = False


class _Check(NamedTuple):
    usage: Array
    mode: Array | Mode


def _plate_induced(p: Panels, loads: Loads, transverse: Array, show: Ledger) -> _Strut:
    share = show("be/b", dnv_width(p.beta), "", "3.29", "1.8/β − 0.8/β², at most 1")
    if loads.sigma_y.any() or loads.tau.any():
        across = plates.compression_factor(transverse, p.beta, plates.aspect_ratio(p))
        across = across * plates.tension_factor(p, loads.sigma_y)
        show("be'/be", across, "", "3.83, 3.86", "reduction for transverse stress, linear in a/b from 1 to 3")
        shear = show("be''/be'", plates.shear_factor(p, loads.tau), "", "3.88", "reduction for shear, √(1 − 3 (τ/fy)²)")
        share = np.minimum(share * across * shear, 1.0)
    effective = section(p, show("be [p]", share * p.b, "mm", "3.89", "effective width for plate-induced failure"))
    _show_section(effective, "p", show)
    shift = effective.z_plate * (1 - effective.area / p.area)
    show("Δz", shift, "mm", "3.110", "shift of the neutral axis, zp (1 − Ae/A) with the effective section's zp")
    bow = show("weq [p]", amdahl.BOW * p.L + SHIFT_SHARE * shift, "mm", "3.111", "0.0015 L + 0.65 Δz")
    z = effective.z_plate, effective.z_top
    return _Strut("p", 1, effective, bow, *z, p.fy_plate, p.fy_flange, Mode.PLATE_INDUCED)


def _show_section(effective: Section, name: str, show: Ledger) -> None:
    show(f"Ae [{name}]", effective.area, "mm²", "3.108", "area with that width")
    show(f"Ie [{name}]", effective.inertia, "mm⁴", "3.109", "second moment with that width")
    show(f"zp [{name}]", effective.z_plate, "mm", "", "from its centroid to the plate's mid-plane")
    show(f"zt [{name}]", effective.z_top, "mm", "", "from its centroid to the top of the stiffener")


@per_panels
def _tripping_terms(p: Panels) -> tuple[Array, Array]:
    """The parts of the elastic tripping stress from twisting and from sideways bending: RP-C201 (7.32) and (7.34)."""
    web, flange = p.hw * p.tw, p.bf * p.tf
    strip = p.E / (2 * (1 + p.nu)) * (p.tw / p.hw) ** 2
    flanged = np.pi**2 * p.E * lateral_inertia(p) / ((web / 3 + flange) * p.L_tripping**2)
    sideways = np.where(flange > 0, flanged, 2 * strip * (p.hw / p.L_tripping) ** 2)
    return strip * (web + (p.tf / p.tw) ** 2 * flange) / (web + 3 * flange), sideways


def _torsional_strength(p: Panels, loads: Loads, restrained: bool, show: Ledger) -> Array:
    twisting, sideways = _tripping_terms(p)
    show("σET,t", twisting, "MPa", "C201 7.32", "G (tw/hw)² (Aw + (tf/tw)² Af)/(Aw + 3 Af)")
    show("σET,w", sideways, "MPa", "C201 7.32, 7.34", "π²E Iz/((Aw/3 + Af) lT²); 2 G (tw/lT)² for a flat bar")
    factor = np.ones(len(p))
    if restrained:
        plate = plates.combined_buckling(p, loads.sigma, loads)
        used = np.minimum(plate.equivalent / (p.fy_plate * elliptic_curve(plate.slenderness)), 1.0)
        show("η", used, "", "3.16, 3.20", "share of the plate's buckling stress that is used, at most 1")
        C = np.where(p.b <= p.L_plate, restraint(p.b, p.t, p.hw, p.tw) * np.sqrt(1 - used), 0.0)
        factor = tripping_factor(show("C", C, "", "C201 7.36", "(hw/b)(t/tw)³ √(1 − η)"))
    show("βT", factor, "", "C201 7.35", "(3C + 0.2)/(C + 0.2), or 1 without the tripping factor")
    elastic = show("σET", factor * twisting + sideways, "MPa", "C201 7.32", "βT σET,t + σET,w")
    meaning = "torsional buckling stress: eq. 3.106 with μ = 0.35 (λT − 0.6) ≥ 0 and the stiffener's yield stress"
    return show("σT", f_t(p.fy_stiffener, elastic), "MPa", "C201 7.28", meaning)


@per_panels
def _with_stretched_plate(p: Panels) -> tuple[Array, Section]:
    width = p.b * plates.tension_flange_width(p.beta)
    return width, section(p, width)


def _stiffener_induced(p: Panels, loads: Loads, restrained: bool, show: Ledger) -> _Strut:
    width, effective = _with_stretched_plate(p)
    show("be [s]", width, "mm", "3.90", "effective width for stiffener-induced failure, b (1.1 − 0.1β) ≤ b")
    _show_section(effective, "s", show)
    bow = show("weq [s]", STIFFENER_BOW_FACTOR * amdahl.BOW * p.L, "mm", "3.111", "2.25 × 0.0015 L")
    torsional = _torsional_strength(p, loads, restrained, show)
    strength = show("σk [s]", np.minimum(p.fy_flange, torsional), "MPa", "", "the lower of σT and yield at the top")
    trips = torsional < 0.999 * np.minimum(p.fy_flange, p.fy_stiffener)
    mode = np.where(trips, Mode.TRIPPING, Mode.STIFFENER_INDUCED)
    return _Strut("s", -1, effective, bow, effective.z_top, effective.z_plate, strength, p.fy_plate, mode)


def _cases(p: Panels, loads: Loads, all_modes: bool) -> list[_Case]:
    """Figure 3.29. Continuous spans can always buckle alternately, so pressure never adds to their strength."""
    clamped, continuous = p.ends == "clamped", p.ends == "continuous"
    line, eccentric = loads.pressure * p.b * p.L**2, np.where(clamped, 0.0, loads.sigma * p.area * p.e)
    alternating = loads.M + eccentric + np.where(continuous & (not all_modes), 0.0, line / 8)
    symmetric, held = loads.M + line / 16, clamped | (continuous & (loads.pressure != 0))
    cases = [
        _Case("span", 1.0, alternating, "3.113", ~clamped, determinate=~(clamped | continuous)),
        _Case("held span", SYMMETRIC_LENGTH, symmetric + eccentric, "3.112", held),
        _Case("support", SYMMETRIC_LENGTH, -symmetric, "3.112", held),
    ]
    return [case for case in cases if case.rows.any()]


def _net_bow(p: Panels, loads: Loads, strut: _Strut, case: _Case) -> Array:
    """The bow less M/N of a moment that relieves the strut. It stops at zero: no lateral load relieves the ends."""
    relieving = np.where(case.determinate, np.maximum(-strut.sign * case.moment, 0.0), 0.0)
    force = loads.sigma * p.area
    return np.maximum(strut.bow - np.divide(relieving, force, out=np.zeros(len(p)), where=force > 0), 0.0)


def _checks(p: Panels, loads: Loads, strut: _Strut, case: _Case, show: Ledger) -> list[_Check]:
    """Eq. 3.103 on the compressed side and eq. 3.114 on the other."""
    effective, tag = strut.section, f"[{strut.name}, {case.name}]"
    stress = show(f"σx {tag}", loads.sigma * p.area / effective.area, "MPa", "", "axial stress on Ae")
    euler = euler_stress(p.E, effective, case.length * p.L)
    show(f"σE {tag}", euler, "MPa", "3.107", f"π²E Ie/(Ae le²), with le = {case.length:g} L")
    slenderness = show(f"λ {tag}", np.sqrt(strut.strength / euler), "", "3.107", "√(σk/σE); σk = fy for [p]")
    bow = show(f"w {tag}", _net_bow(p, loads, strut, case), "mm", "3.104", "weq, less a relieving M/N on a single span")
    mu = bow * strut.z_compressed * effective.area / effective.inertia
    show(f"μ {tag}", mu, "", "3.105", "w z Ae/Ie, with z to the compressed side")
    critical = show(f"σxcr {tag}", strut.strength * perry_curve(slenderness, mu), "MPa", "3.106", "σk × Perry's curve")
    gradient = np.maximum(strut.sign * case.moment, 0.0) / effective.inertia
    amplified = np.where(gradient > 0, gradient * amplification(stress, euler), 0.0)
    show(f"σb {tag}", gradient * strut.z_compressed, "MPa", case.equation, "M z/Ie, if M compresses that side")
    compressed = stress / critical + amplified * strut.z_compressed / strut.strength
    show(f"ηc {tag}", compressed, "", "3.103", "σx/σxcr + σb/((1 − σx/σE) σk)")
    stretched = (amplified * strut.z_stretched - stress) / strut.tensile_strength
    show(f"ηt {tag}", stretched, "", "3.114", "(σb/(1 − σx/σE) − σx)/fy, with σb and fy of the stretched side")
    return [
        _Check(np.where(case.rows, compressed, 0.0), strut.mode),
        _Check(np.where(case.rows, stretched, 0.0), Mode.TENSION_YIELD),
    ]


def _calculate(p: Panels, loads: Loads, options: Options) -> Result:
    transverse = amdahl.transverse_ratio(p, loads)
    show = Ledger([amdahl.beta_step(p), *transverse.steps])
    struts = (
        _plate_induced(p, loads, transverse.value, show),
        _stiffener_induced(p, loads, options["tripping_factor"], show),
    )
    checks = []
    for case in _cases(p, loads, options["pressure_modes"] == "all"):
        show(f"M [{case.name}]", case.moment, "kN·m", case.equation, "first-order moment; + compresses the plate")
        checks += [check for strut in struts for check in _checks(p, loads, strut, case, show)]
    yielding = von_mises(np.zeros(len(p)), loads.sigma_y, loads.tau) / p.fy_plate
    if yielding.any():
        show("σe/fy", yielding, "", "3.19", "von Mises stress from σy and τ; like σy/σyu, it may not pass 1")
        checks += [_Check(yielding, Mode.YIELD), _Check(transverse.value, Mode.PLATE_BUCKLING)]
    usage, mode = checks[0]
    for check in checks[1:]:
        usage, mode = np.maximum(usage, check.usage), np.where(check.usage > usage, check.mode, mode)
    return Result(
        usage=show("usage", options["gamma_m"] * usage, "", "", "γM times the largest of these"),
        mode=np.asarray(mode, dtype=int),
        steps=show,
        flags=[amdahl.shear_buckling(p, loads, "3.88")],
        notes=[
            Remark((p.ends == "clamped") & (p.e != 0), "the clamped ends take the moment of the eccentricity"),
            Remark(
                np.isin(p.ends, ("pinned", "sniped")) & (loads.pressure != 0),
                "the pressure relieves one side of a single span: check without it too, if it can be absent",
            ),
        ],
    )


METHODS = [
    Method(
        id="dnv-cn30.1",
        title="DNV Classification Note 30.1: initial yield",
        reference=amdahl.CN_30_1,
        equations="3.25, 3.29, 3.82-3.90, 3.103-3.114; RP-C201 7.27-7.36 for torsional buckling",
        description="First yield of a bowed beam-column, both ways. Plate-induced failure has DNV's width, reduced for "
        "transverse stress and shear, and adds 0.65 of the neutral axis's shift to a bow of 0.0015 L. "
        "Stiffener-induced failure has a wider plate, 2.25 times the bow, and the torsional buckling stress of "
        "RP-C201 in place of yield where that is lower. The stretched side is checked for yield. Under pressure on "
        "either side, a continuous stiffener is checked with alternating spans (length L, moment q b L²/8), and with "
        "all spans bent one way (0.6 L, q b L²/16) at mid-span and at the supports. The source does not say at which "
        "pressure the second takes over, so the worst governs; `pressure_modes` changes that. Clamped ends have the "
        "second only. The bow is the code's, whatever was measured.",
        evidence_detail="Perry's equation, the Euler load, the first-yield moments and the classical tripping stress. "
        "Its plate-induced strength is within 3 % of Pu in SSC-433 Table 5.1, which takes 0.7 of the shift.",
        calculate=_calculate,
        loads=("e", "M", "pressure", "sigma_y", "tau"),
        ends=("pinned", "continuous", "clamped"),
        validity=(*amdahl.STOCKY_WALLS, amdahl.LONG_PLATE),
        options=(GAMMA_M, PRESSURE_MODES, TRIPPING_FACTOR),
        modes=(
            Mode.PLATE_INDUCED,
            Mode.STIFFENER_INDUCED,
            Mode.TRIPPING,
            Mode.TENSION_YIELD,
            Mode.PLATE_BUCKLING,
            Mode.YIELD,
        ),
        reverse_moment="It adds to stiffener-induced failure, with torsional buckling. On a single span, M/N "
        "comes off the bow of the side that the moment relieves; between continuous or clamped ends it does not.",
        code_check=True,
    )
]
