"""The ultimate strength of a stiffener by IACS UR S35, [2.3.4], in N and mm. Dimensions are taken as net ones."""

from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.columns import amplification, euler_stress
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.section import Section, gross_section, section
from panelbench.mechanics.widths import plate_buckling_stress, von_mises
from panelbench.methods.catalogue.iacs import overall
from panelbench.methods.catalogue.iacs.torsion import tripping
from panelbench.methods.engine.declaration import GAMMA_M, Method, Options, Range, Remark, Result
from panelbench.methods.engine.ledger import Ledger

RULE = "2.3.4"


def c_x(slenderness: Array) -> Array:
    """Reduction factor of the plate under uniform σx."""
    lam = np.maximum(slenderness, 0.83)
    return np.minimum(1.13 * (1 / lam - 0.22 / lam**2), 1.0)


def chi_s(s: Array, le: Array) -> Array:
    """Effective width for shear lag, as a share of s."""
    return np.where(le >= s, np.minimum(1.12 / (1 + 1.75 * (s / le) ** 1.6), 1.0), 0.407 * le / s)


def c_sl(slenderness: Array) -> Array:
    """Reduction of the bow's moment for a slender panel."""
    fourth = np.square(slenderness**2)
    return np.where(slenderness <= 1.56, 1 - fourth / 12, 3 / np.maximum(fourth, 1.0))


class Stiffener(NamedTuple):
    """All that does not depend on the loads. `area` is s t + As, and `lever` is M2 over the axial force."""

    fixed: Mask
    tw: Array
    area: Array
    effective_area: Array
    bending: Section
    rigidities: overall.Rigidities
    lever: Array
    warping: Array
    steps: Ledger


def _plate_factor(p: Panels, fixed: Mask, show: Ledger) -> Array:
    c = np.select([p.stiffener == "flat", (p.stiffener == "tee") | p.bulb], [0.1, 0.3], 0.4)
    F = 1 + fixed * c * np.minimum(p.tw / p.t, 1.0) ** 3
    show("Flong", F, "", "", "1 + c (tw/t)³ if continuous, with c = 0.1 flat, 0.3 tee or bulb, 0.4 angle; else 1")
    critical = show("K σE", plate_buckling_stress(p, 4 * F), "MPa", "", "plate buckling stress, K = 4 Flong")
    lam = show("λ", np.sqrt(p.fy_plate / critical), "", "", "√(ReH,p/(K σE))")
    return show("Cx", c_x(lam), "", "", "1.13 (1/λ − 0.22/λ²), or 1 up to λ = 0.83")


def _warping_stress(p: Panels, show: Ledger) -> Array:
    """E yw ef Φ0 k², which the amplification of the initial twist multiplies."""
    twist = tripping(p)
    show.extend(twist.steps)
    of_angle = p.bf - (p.hw * p.tw**2 + p.tf * p.bf**2) / (2 * p.stiffener_area)
    yw = np.select([p.stiffener == "flat", p.stiffener == "tee"], [p.tw / 2, p.bf / 2], of_angle)
    show("yw", yw, "mm", RULE, "from the stiffener's centroid to the free edge of its flange")
    phi = show("Φ0", 1e-4 * p.L_tripping / (twist.m * p.hw), "", RULE, "initial twist lT/(10⁴ m hw)")
    return p.E * yw * twist.ef * phi * (twist.m * np.pi / p.L_tripping) ** 2


@per_panels
def _stiffener(p: Panels) -> Stiffener:
    show, sniped, pinned = Ledger(), p.ends == "sniped", p.ends == "pinned"
    fixed = ~(sniped | pinned)
    Cx = _plate_factor(p, fixed, show)
    le = show("le", np.where(fixed, p.L / 3**0.5, p.L), "mm", "", "l/√3 if continuous, else l")
    lag = show("χs", chi_s(p.b, le), "", "", "shear lag: 1.12/(1 + 1.75 (s/le)^1.6), at most 1")
    tw = p.tw * (1 - (p.stiffener == "flat") * 2 * np.pi**2 / 3 * (p.hw / p.b) ** 2 * (1 - Cx))
    show("tw,red", tw, "mm", "", "tw, times 1 − (2π²/3)(hw/s)²(1 − Cx) for a flat bar")
    As = show("As", p.hw * tw + p.bf * p.tf, "mm²", "", "area of the stiffener with that web")
    bending = section(p, show("beff", np.minimum(Cx, lag) * p.b, "mm", "", "width for I and Z: min(Cx, χs) s"), tw)
    show("I", bending.inertia, "mm⁴", RULE, "second moment with that width")
    show("Z,PI", bending.inertia / bending.z_outer, "mm³", RULE, "section modulus at the outer face of the plate")
    show("Z,SI", bending.inertia / bending.z_top, "mm³", RULE, "section modulus at the top of the stiffener")
    on_load_line = bending.z_plate - gross_section(p).z_plate + p.e
    offset = np.select([sniped, pinned], [bending.z_plate, on_load_line], 0.0)
    show("wna", offset, "mm", RULE, "from the neutral axis to the plate if sniped, to the load line if pinned; else 0")
    D = overall.rigidities(p.b, p.t, bending.inertia, p.E, p.nu)
    for name, value, meaning in zip(D._fields, D, ("E I/s", "E t³/(12(1 − ν²))", "D12 + D33"), strict=True):
        show(name, value, "N·mm", "", meaning)
    areas = (p.b * p.t + As, Cx * p.b * p.t + As)
    return Stiffener(fixed, tw, *areas, bending, D, 1.2 * offset, _warping_stress(p, show), show)


def _bow_moment(p: Panels, loads: Loads, s: Stiffener, show: Ledger) -> Array:
    """M0, from a bow of l/1000 that grows towards overall buckling, and is infinite from there on."""
    sigma_y = np.maximum(loads.sigma_y, 0.0)
    average = np.maximum(loads.sigma - p.nu * sigma_y * (1 - p.b * p.t / s.area), 0.0)
    show("σx,av", average, "MPa", "", "σx − ν σy As/(s t + As), at least 0; a tensile σy counts as 0")
    share = overall.biaxial(s.rigidities, p.L, 6 * p.b, average * s.area / p.b, sigma_y * p.t)
    if loads.tau.any():
        show("1/γbi", share, "", "", "σx and σy over those that buckle a panel of width 6s")
        in_shear = show("1/γτ", overall.shear(s.rigidities, p.L, loads.tau * p.t), "", "", "the same for τ")
        share = overall.combined(share, in_shear)
    show("1/γGEB", share, "", "", "the stresses over those that buckle a panel of width 6s")
    equivalent = np.maximum(von_mises(average, sigma_y, loads.tau), 1e-300)
    lam = np.sqrt(np.minimum(p.fy_plate, p.fy_stiffener) * share / equivalent)
    Csl = show("Csl", c_sl(show("λG", lam, "", RULE, "√(least ReH/(σj γGEB))")), "", RULE, "1 − λG⁴/12, or 3/λG⁴")
    FE = show("FE", np.pi**2 * p.E * s.bending.inertia / p.L**2, "kN", RULE, "π² E I/l²")
    M0 = FE * Csl * p.L / 1000 * (amplification(share, np.ones(len(p))) - 1)
    return show("M0", M0, "kN·m", RULE, "FE Csl (l/1000)/(γGEB − 1)")


def _calculate(p: Panels, loads: Loads, options: Options) -> Result:
    s, S = _stiffener(p), options["gamma_m"]
    show = Ledger(s.steps)
    show("ReH,s", p.fy_stiffener, "MPa", "", "area-weighted yield stress of web and flange")
    force = loads.sigma * s.area
    axial = show("σa", force / s.effective_area, "MPa", RULE, "σx (s t + As)/(Cx s t + As)")
    M0 = _bow_moment(p, loads, s, show)
    M1 = loads.M + loads.pressure * p.b * p.L**2 / (8 + 16 * s.fixed)
    show("M1", M1, "kN·m", RULE, "M + p s l²/8, or M + p s l²/24 if continuous; positive compresses the plate")
    sagging = M1 + show("M2", force * s.lever, "kN·m", RULE, "1.2 wna σx (s t + As)")
    at_plate, at_top = s.bending.z_outer / s.bending.inertia, s.bending.z_top / s.bending.inertia
    on_plate = show("σb,PI", (M0 + sagging) * at_plate, "MPa", RULE, "(M0 + M1 + M2)/Z,PI")
    on_top = show("σb,SI", (M0 - sagging) * at_top, "MPa", RULE, "(M0 − M1 − M2)/Z,SI")
    warping = s.warping * (amplification(np.maximum(axial, 0.0), tripping(p).sigma_ET) - 1)
    show("σw", warping, "MPa", RULE, "E yw ef Φ0 k² [1/(1 − σa/σET) − 1]")
    plate = show("PI", S * (axial + on_plate) / p.fy_plate, "", RULE, "plate-induced: S (σa + σb)/ReH,p")
    top = S * (axial + on_top + warping) / p.fy_stiffener
    show("SI", top, "", RULE, "stiffener-induced: S (σa + σb + σw)/ReH,s")
    at_the_top = np.where(warping > np.maximum(on_top, 0.0), Mode.TRIPPING, Mode.STIFFENER_INDUCED)
    stretched = S * np.maximum((sagging * at_top - axial) / p.fy_stiffener, (-sagging * at_plate - axial) / p.fy_plate)
    return Result(
        usage=np.maximum(plate, top),
        mode=np.where(plate > top, Mode.PLATE_INDUCED, at_the_top),
        steps=show,
        flags=[
            Remark(stretched > 1, "the section yields in tension first, which this check does not look at"),
            Remark(S * loads.sigma > p.fy_mean, "above the squash load, since only the two faces are checked"),
            Remark(
                loads.sigma > euler_stress(p.E, gross_section(p), p.L),
                "above the stiffener's Euler load, since the rule counts on supported edges 6s apart",
            ),
            Remark((loads.sigma_y != 0) | (loads.tau != 0), "the rule's plate check may govern, and is left out"),
            Remark((p.e != 0) & (p.ends != "pinned"), "the eccentricity is modelled only with pinned ends"),
        ],
        refusals=[Remark(s.tw <= 0, "the flat bar is so deep that the rule leaves it no effective thickness")],
    )


METHOD = Method(
    id="iacs-s35",
    title="IACS UR S35 stiffener check",
    reference="IACS (2023, corrected 2024), Unified Requirement S35, Buckling Strength Assessment of Ship Structural "
    "Elements",
    equations="[2.3.4]",
    description="First yield of the plate or of the top of the stiffener under axial stress, bending and warping, with "
    "a bow of l/1000 that grows towards overall buckling. gamma_m is the rule's safety factor S. Pinned ends are "
    "checked as sniped ones with the force on the true load line; clamped ends are computed as continuous, and "
    "flagged. M is the mid-span moment for every end condition. The rule's check of the plate between the stiffeners "
    "is not included. The rule's text came second-hand, from machine transcriptions.",
    evidence_detail="Squash load, Euler load, the classical buckling stresses of isotropic plates and flat bars, and "
    "a scalar calculation of the same equations. No published value or other program was at hand.",
    calculate=_calculate,
    loads=("e", "M", "pressure", "sigma_y", "tau"),
    validity=(Range("I/(s t³/12)", lambda p: _stiffener(p).bending.inertia * 12 / (p.b * p.t**3), low=1),),
    options=(GAMMA_M,),
    modes=(Mode.PLATE_INDUCED, Mode.STIFFENER_INDUCED, Mode.TRIPPING),
    reverse_moment="Covered: it adds to the stiffener-induced check, which includes warping.",
    code_check=True,
)
