"""What the editions of the stiffener check, Section 5 [2.3.4], have in common: the section, and yield of its faces."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.moments import is_restrained, span_moment
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.section import gross_section, section
from panelbench.mechanics.widths import plate_buckling_stress
from panelbench.methods.catalogue.iacs.factors import c_x
from panelbench.methods.catalogue.iacs.plate import stiffener_restraint
from panelbench.methods.catalogue.iacs.proportions import counted
from panelbench.methods.engine.declaration import Option, Options
from panelbench.methods.engine.ledger import Ledger
from panelbench.methods.formulas.coverage import is_pinned
from panelbench.methods.formulas.verdict import Verdict, choose, verdict, worst

RULE = "2.3.4"
STIFFENER_YIELD = Option(
    "stiffener_yield", "lower", "ReH of a stiffener whose web and flange differ: the lower, or weighted by area",
    ("lower", "weighted"),
)  # fmt: skip


def chi_s(s: Array, le: Array) -> Array:
    """Effective width for shear lag, as a share of s."""
    return np.where(le >= s, np.minimum(1.12 / (1 + 1.75 * (s / le) ** 1.6), 1.0), 0.407 * le / s)


class Stiffener(NamedTuple):
    """All that does not depend on the loads.

    `width` is b1, and `area` s t + As. `at_plate` and `at_top` are 1/Z. `offset` runs from the neutral axis to the
    axial force in the check of the plate, and `offset_top` in that of the stiffener's top.
    """

    width: Array
    tw: Array
    area: Array
    effective_area: Array
    inertia: Array
    at_plate: Array
    at_top: Array
    FE: Array
    offset: Array
    offset_top: Array
    yw: Array
    steps: Ledger


class Growth(NamedTuple):
    """What an edition adds to the first-order stresses.

    `overall` is the loads over those that buckle the panel elastically. The moments are M0 + M2, each positive where
    it compresses its own face, and `warping` is σw.
    """

    overall: Array
    on_plate: Array
    on_top: Array
    warping: Array


class Edition(NamedTuple):
    """`growth` takes the panels, the loads, the stiffener's yield stress and the axial stress σa."""

    growth: Callable[[Panels, Loads, Array, Array, Ledger], Growth]
    cuts_flange: bool


@per_panels
def stiffener_of(whole: Panels, edition: Edition) -> Stiffener:
    p, show, flat = whole, Ledger(), whole.stiffener == "flat"
    if edition.cuts_flange:
        p = counted(whole)
        show("bf,eff", p.bf, "mm", "Sec 2, 2.1", "flange width, with an outstand of at most 12 tf √(235/ReH)")
    F = stiffener_restraint(whole)
    show("Flong", F, "", "2.2.4", "1 + c (tw/t)³ if continuous, with c = 0.1 flat, 0.3 tee or bulb, 0.4 angle; else 1")
    Cx = c_x(np.sqrt(p.fy_plate / plate_buckling_stress(p, 4 * F)))
    show("b1/s", Cx, "", "", "Cx of a long plate under uniform stress, K = 4 Flong")
    le = show("le", np.where(is_restrained(whole), p.L / 3**0.5, p.L), "mm", "", "l/√3 if continuous, else l")
    lag = show("χs", chi_s(p.b, le), "", "", "shear lag: 1.12/(1 + 1.75 (s/le)^1.6), at most 1")
    tw = p.tw * (1 - flat * 2 * np.pi**2 / 3 * (p.hw / p.b) ** 2 * (1 - Cx))
    show("tw,red", tw, "mm", "", "tw, times 1 − (2π²/3)(hw/s)²(1 − b1/s) for a flat bar")
    As = show("As", p.hw * tw + p.bf * p.tf, "mm²", "", "area of the stiffener with that web")
    bending = section(p, show("beff", np.minimum(Cx, lag) * p.b, "mm", "", "width for I and Z: min(b1, χs s)"), tw)
    I = show("I", bending.inertia, "mm⁴", RULE, "second moment with that width")
    moduli = (
        1 / show("Z,PI", I / bending.z_outer, "mm³", RULE, "section modulus at the outer face of the plate"),
        1 / show("Z,SI", I / bending.z_top, "mm³", RULE, "section modulus at the top of the stiffener"),
    )
    FE = show("FE", np.pi**2 * p.E * I / p.L**2, "kN", RULE, "π² E I/l²")
    # Buckling of the plate moves the centroid away from a pinned load line; shear lag does not, since an axial stress
    # has none. The shift relieves neither face, because the strut may fail before its plate has buckled.
    shift = section(p, Cx * p.b, tw).z_plate - gross_section(whole).z_plate
    offset, offset_top = (
        np.select([p.ends == "sniped", is_pinned(whole)], [bending.z_plate, p.e + harmful], 0.0)
        for harmful in (np.maximum(shift, 0.0), np.minimum(shift, 0.0))
    )
    show(
        "wna", offset, "mm", RULE, "from the neutral axis to the plate if sniped; if pinned, e and the centroid's shift"
    )
    show("wna,SI", offset_top, "mm", RULE, "the same for the stiffener's top, which that shift does not relieve")
    of_angle = p.bf - (p.hw * p.tw**2 + p.tf * p.bf**2) / (2 * p.stiffener_area)
    yw = np.select([flat, p.stiffener == "tee"], [p.tw / 2, p.bf / 2], of_angle)
    show("yw", yw, "mm", RULE, "from the stiffener's centroid to the free edge of its flange")
    return Stiffener(Cx * p.b, tw, p.b * p.t + As, Cx * p.b * p.t + As, I, *moduli, FE, offset, offset_top, yw, show)


@per_panels
def yield_stress(p: Panels, reading: str) -> Array:
    return np.minimum(p.fy_web, p.fy_flange) if reading == "lower" else p.fy_stiffener


def check_stiffener(p: Panels, loads: Loads, options: Options, edition: Edition, show: Ledger) -> Verdict:
    """The largest of plate-induced failure, stiffener-induced failure and overall buckling."""
    s, S = stiffener_of(p, edition), options["gamma_m"]
    show.extend(s.steps)
    Rs = show("ReH,s", yield_stress(p, options["stiffener_yield"]), "MPa", "", "yield stress of the stiffener")
    force = loads.sigma * s.area
    axial = show("σa", force / s.effective_area, "MPa", RULE, "σx (s t + As)/(b1 t + As)")
    growth = edition.growth(p, loads, Rs, axial, show)
    M1 = span_moment(p, loads) if loads.M.any() or loads.pressure.any() else loads.M
    show("M1", M1, "kN·m", RULE, "M + p s l²/8, or M + p s l²/24 if continuous; positive compresses the plate")
    on_plate = show("σb,PI", (growth.on_plate + M1) * s.at_plate, "MPa", RULE, "the sum of the moments over Z,PI")
    on_top = show("σb,SI", (growth.on_top - M1) * s.at_top, "MPa", RULE, "the same for the other face, over Z,SI")
    plate = show("PI", S * (axial + on_plate) / p.fy_plate, "", RULE, "plate-induced: S (σa + σb)/ReH,p")
    top = S * (axial + on_top + growth.warping) / Rs
    show("SI", top, "", RULE, "stiffener-induced: S (σa + σb + σw)/ReH,s")
    at_the_top = choose(growth.warping > np.maximum(on_top, 0.0), Mode.TRIPPING, Mode.STIFFENER_INDUCED)
    result = worst(Verdict(top, at_the_top), verdict(plate, Mode.PLATE_INDUCED))
    if (buckled := growth.overall >= 1).any():
        result = Verdict(np.where(buckled, np.inf, result.usage), choose(buckled, Mode.OVERALL_BUCKLING, result.mode))
    return result
