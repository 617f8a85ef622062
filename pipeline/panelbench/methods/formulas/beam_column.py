"""The two beam-column checks of SSC-433 section 5, which its methods share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import amplification, api_curve, euler_stress
from panelbench.mechanics.moments import pinned_moment
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.section import Section, gross_section, plastic_moment, section
from panelbench.mechanics.widths import plate_buckling_stress, winter_width
from panelbench.methods.engine.declaration import GAMMA_M, Method, Remark, Result, Step
from panelbench.methods.engine.ledger import Deferred
from panelbench.methods.formulas import amdahl

SSC_433 = "Chen, Hanson and Grondin (2004), Ship Structure Committee report SSC-433"
# kR of eq. 5.14: the buckling coefficient of the plate between stiffeners.
K_R = 4.0
LOADS = ("e", "M", "pressure")
STIFFENER_SIDE = (
    "The source checks the plate side only. Here the top of the stiffener is checked against its own yield stress in "
    "the same way, and the result is flagged, since tripping is not checked."
)
# The part of a declaration that the ranked methods share.
beam_column_method = partial(
    Method,
    loads=LOADS,
    ends=("pinned", "continuous"),
    validity=amdahl.STOCKY_STIFFENER,
    options=(GAMMA_M,),
    modes=(Mode.PLATE_INDUCED, Mode.STIFFENER_INDUCED),
    reverse_moment=STIFFENER_SIDE,
    code_check=True,
)


@dataclass(frozen=True, eq=False)
class Resistance:
    """The axial resistance Pu, the section that carries the moment, and the stress that its plate side may reach."""

    Pu: Array
    bending: Section
    plate_stress: Array
    steps: Sequence[Step]


def winter_at(p: Panels, stress: Array) -> tuple[Section, list[Step]]:
    """The section with Winter's width at a given stress in the plate."""
    critical = plate_buckling_stress(p)
    slenderness = np.sqrt(stress / critical)
    width = winter_width(slenderness) * p.b
    reduced = section(p, width)
    return reduced, [
        Step("Fcr", critical, "MPa", "5.4", "plate buckling stress, k = 4"),
        Step("f", stress, "MPa", "5.3", "stress at which the width is taken"),
        Step("λ", slenderness, "", "5.3", "plate slenderness √(f/Fcr)"),
        Step("Be", width, "mm", "5.1, 5.2", "Winter's effective width"),
        Step("Ae", reduced.area, "mm²", "", "area with that width"),
    ]


def linear_interaction(p: Panels, loads: Loads, resistance: Resistance, gamma_m: float = 1.0) -> Result:
    """P/Pu + U1 M/Mu (eq. 5.18), with Mu at the face that the moment compresses."""
    P, M, bending = loads.sigma * p.area, pinned_moment(p, loads), resistance.bending
    fibre = np.where(M >= 0, bending.z_outer, bending.z_top)
    Mu = np.where(M >= 0, resistance.plate_stress, p.fy_flange) * bending.inertia / fibre
    Peu = euler_stress(p.E, bending, p.L) * bending.area
    U1 = amplification(P, Peu)
    usage = np.where(np.isinf(U1), np.inf, gamma_m * (P / resistance.Pu + U1 * np.abs(M) / Mu))
    steps = [
        *resistance.steps,
        Step("Pu", resistance.Pu / 1e3, "kN", "5.18", "axial resistance"),
        Step("I", bending.inertia, "mm⁴", "", "second moment of the section that carries the moment"),
        Step("c", fibre, "mm", "", "distance from its centroid to the compressed face"),
        Step("Mu", Mu / 1e6, "kN·m", "5.18", "moment resistance"),
        Step("Peu", Peu / 1e3, "kN", "5.19", "Euler load of that section"),
        Step("P", P / 1e3, "kN", "", "axial load on one stiffener and its plating"),
        Step("M", M / 1e6, "kN·m", "", "first-order moment, with P·e"),
        Step("U1", U1, "", "5.19", "moment amplification"),
        Step("usage", usage, "", "5.18", "γM (P/Pu + U1 |M|/Mu)"),
    ]
    return Result(usage=usage, mode=np.where(M >= 0, Mode.PLATE_INDUCED, Mode.STIFFENER_INDUCED), steps=steps)


@per_panels
def _perry_resistance(p: Panels) -> Resistance:
    reduced, steps = winter_at(p, p.fy_plate)
    return Resistance(p.fy_plate * reduced.area, reduced, p.fy_plate, steps)


def perry_first_yield(p: Panels, loads: Loads, gamma_m: float = 1.0) -> Result:
    """σmax/Fy of eq. 5.20 on the reduced section. With e = M/P it is eq. 5.18 with Pu = Ae Fy."""
    resistance = _perry_resistance(p)
    fy = np.where(pinned_moment(p, loads) >= 0, p.fy_plate, p.fy_flange)
    result = linear_interaction(p, loads, replace(resistance, Pu=fy * resistance.bending.area), gamma_m)
    renumbered = [
        step._replace(equation="5.20") if step.equation in ("5.18", "5.19") else step for step in result.steps
    ]
    return replace(result, steps=renumbered)


def past_squash(p: Panels, loads: Loads) -> Remark:
    """The plate's yield stress serves throughout. No width of these methods passes Winter's at yield."""
    return amdahl.past_effective_squash(p, loads, (_perry_resistance(p).bending.area - p.stiffener_area) / p.t)


def with_limits(result: Result, p: Panels, loads: Loads, more: Callable[[], Sequence[Remark]] = tuple) -> Result:
    """Flag the loads that a check of the plate side, with the plate's yield stress, cannot answer for."""

    def flags() -> list[Remark]:
        M = pinned_moment(p, loads)
        amplified = M * amplification(loads.sigma, euler_stress(p.E, gross_section(p), p.L))
        hinge = M > 0
        if hinge.any():
            hinge &= (plastic_moment(p, p.b) < M) | (plastic_moment(p, p.b, loads.sigma * p.area) < amplified)
        reverse = "the moment compresses the stiffener, which the source does not cover; tripping is not checked"
        return [
            Remark(M < 0, reverse),
            Remark(hinge, "the moment passes the plastic moment: the stiffener's yield is not checked"),
            past_squash(p, loads),
            *more(),
        ]

    return replace(
        result,
        flags=Deferred(flags),
        notes=Deferred(lambda: [amdahl.as_pinned(p, loads)]),
        own_rules=Deferred(lambda: [Remark(pinned_moment(p, loads) < 0, "check of the stiffener side")]),
    )


def column_stress(p: Panels, curve: Callable[[Array], Array], equation: str) -> tuple[Array, list[Step]]:
    """The column strength fu of the full section, with the plate's yield stress."""
    gross = gross_section(p)
    Fe = euler_stress(p.E, gross, p.L)
    slenderness = np.sqrt(p.fy_plate / Fe)
    fu = curve(slenderness) * p.fy_plate
    return fu, [
        Step("r", gross.radius, "mm", "", "radius of gyration of the full section"),
        Step("Fe", Fe, "MPa", "5.8", "Euler stress, K = 1"),
        Step("λc", slenderness, "", "5.7", "column slenderness"),
        Step("fu", fu, "MPa", equation, "column strength"),
    ]


def api_resistance(p: Panels, k: Array | float, steps: Sequence[Step] = ()) -> Resistance:
    """API Bulletin 2V: the whole section at the plate's own strength, with no credit for post-buckling."""
    slenderness = np.sqrt(p.fy_plate / plate_buckling_stress(p, k))
    fu, gross = api_curve(slenderness) * p.fy_plate, gross_section(p)
    own = [
        Step("k", k, "", "5.14", "buckling coefficient"),
        Step("λ", slenderness, "", "5.14", "plate slenderness"),
        Step("fu", fu, "MPa", "5.13", "strength, in compression and in bending"),
        Step("A", gross.area, "mm²", "", "full area"),
    ]
    return Resistance(fu * gross.area, gross, fu, [*steps, *own])
