"""Bureau Veritas NI 615 R03 (2020), Section 5: the stiffener check with Pz and cf, which UR S35 replaced."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import amplification
from panelbench.mechanics.moments import is_restrained, line_load
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.methods.catalogue.iacs import panel
from panelbench.methods.catalogue.iacs.proportions import HULL_ENVELOPE, OF_NI615, slender_plating
from panelbench.methods.catalogue.iacs.stiffener import RULE, Edition, Growth, stiffener_of, yield_stress
from panelbench.methods.catalogue.iacs.torsion import torsion_constants
from panelbench.methods.engine.declaration import Options, Remark, Result
from panelbench.methods.engine.ledger import Deferred, Ledger


class Bedding(NamedTuple):
    """What does not depend on the loads. `twist` is σw over its amplification less 1, and `bow` is w0 without wna."""

    cf: Array
    bow: Array
    twist: Array
    sigma_ET: Array
    steps: Ledger


def _elastic_support(p: Panels, show: Ledger) -> Array:
    s, half = stiffener_of(p, EDITION), p.L / (2 * p.b)
    cxa = np.where(half >= 1, half + 1 / half, 1 + half**2) ** 2
    show("cxa", cxa, "", RULE, "(l/2s + 2s/l)², or (1 + (l/2s)²)² for l < 2s")
    cp = 1 / (1 + 0.91 / cxa * (12 * s.inertia / (p.b * p.t**3) - 1))
    show("cp", cp, "", RULE, "1/[1 + (0.91/cxa)(12 I/(s t³) − 1)]")
    return show("cf", s.FE * (np.pi / p.L) ** 2 * (1 + cp), "MPa", RULE, "elastic support FE (π/l)² (1 + cp)")


@per_panels
def _bedding(p: Panels) -> Bedding:
    show = Ledger()
    cf = _elastic_support(p, show)
    ef, Ip, IT, Iw = torsion_constants(p, _angle_warping(p), show)
    lT = show("lT", p.L_tripping, "mm", RULE, "distance between sideways supports")
    fixity = 1 + (lT / np.pi) ** 2 / np.sqrt(Iw * (0.75 * p.b / p.t**3 + p.hw / p.tw**3))
    show("ε", fixity, "", RULE, "degree of fixation 1 + (lT/π)²/√(Iω (0.75 s/t³ + hw/tw³))")
    sigma_ET = p.E / Ip * (fixity * np.pi**2 * Iw / lT**2 + 0.385 * IT)
    show("σET", sigma_ET, "MPa", RULE, "(E/Ip)(ε π² Iω/lT² + 0.385 IT)")
    twist = p.E * stiffener_of(p, EDITION).yw * ef * lT / (1000 * p.hw) * (np.pi / lT) ** 2
    bow = show("w0", np.where(p.ends == "sniped", 0.0, p.L / 1000), "mm", RULE, "bow l/1000; wna replaces it if sniped")
    return Bedding(cf, bow, twist, sigma_ET, show)


def _angle_warping(p: Panels) -> Array:
    Aw, Af = p.hw * p.tw, p.bf * p.tf
    return Af * (p.hw + p.tf / 2) ** 2 * p.bf**2 / 12 * (Af + 2.6 * Aw) / (Af + Aw)


def _lateral_load(p: Panels, loads: Loads, show: Ledger) -> Array:
    """Pz, the lateral load that stands for the in-plane stresses, per unit of deflection."""
    Pz = loads.sigma * stiffener_of(p, EDITION).area * (np.pi / p.L) ** 2
    if loads.sigma_y.any() or loads.tau.any():
        m1, m2 = (np.where(2 * p.b <= p.L, long, short) for long, short in ((1.47, 1.96), (0.49, 0.37)))
        carried = p.t * np.sqrt(p.fy_plate * p.E * (m1 / p.L**2 + m2 / p.b**2))
        tau = show(
            "τ1", np.maximum(np.abs(loads.tau) - carried, 0.0), "MPa", RULE, "|τ| − t √(ReH,p E (m1/l² + m2/s²))"
        )
        Pz = Pz + p.t / p.b * (2 * np.maximum(loads.sigma_y, 0.0) + 2**0.5 * tau)
    return show("Pz", Pz, "MPa", RULE, "σx (s t + As)(π/l)² + (t/s)(2σy + √2 τ1); a tensile σy counts as 0")


def _growth(p: Panels, loads: Loads, Rs: Array, axial: Array, show: Ledger) -> Growth:
    """The bow, the eccentricity and the deflection from lateral load all grow. The twist does not."""
    s, bedding = stiffener_of(p, EDITION), _bedding(p)
    show.extend(bedding.steps)
    share = show("Pz/cf", _lateral_load(p, loads, show) / bedding.cf, "", "2.1.1", "overall buckling, at 1")
    w1: Array | float = 0.0
    if loads.M.any() or loads.pressure.any():
        sag = np.where(is_restrained(p), 1, 5) * line_load(p, loads) * p.L**4 / (384 * p.E * s.inertia)
        w1 = show("w1", sag, "mm", RULE, "k q l⁴/(384 E I); k = 1 if continuous, else 5; q gives M1")
    force = s.FE * share / (1 - share)
    on_plate = show("M0,PI", force * (bedding.bow + s.offset + w1), "kN·m", RULE, "FE Pz (w0 + wna + w1)/(cf − Pz)")
    on_top = show(
        "M0,SI", force * (bedding.bow - s.offset_top - w1), "kN·m", RULE, "FE Pz (w0 − wna,SI − w1)/(cf − Pz)"
    )
    warping = bedding.twist * (amplification(0.4 * Rs, bedding.sigma_ET) - 1)
    show("σw", warping, "MPa", RULE, "E yw ef (lT/(1000 hw))(π/lT)² [1/(1 − 0.4 ReH,s/σET) − 1]")
    return Growth(share, on_plate, on_top, warping)


EDITION = Edition(_growth, cuts_flange=False)


def _calculate(p: Panels, loads: Loads, options: Options) -> Result:
    result = panel.calculate(EDITION, p, loads, options)
    limp = _bedding(p).sigma_ET <= 0.4 * yield_stress(p, options["stiffener_yield"])
    return replace(
        result,
        flags=Deferred(lambda: [slender_plating(p, options["hull_envelope"]), *result.flags]),
        refusals=Deferred(lambda: [*result.refusals, Remark(limp, "σET is below 0.4 ReH, so σw has no value")]),
    )


METHOD = panel.rule_method(
    id="bv-ni615",
    title="BV NI 615 (2020)",
    design_rule=True,
    reference="Bureau Veritas (January 2020), NI 615 R03, Sections 2 and 5",
    equations="Section 2 [2.1.1], [3.1]; Section 5 [2.1.1], [2.2], [2.3.4]",
    description="The rule that UR S35 replaced. Its stiffener check amplifies the bow, the deflection from lateral "
    "load and the eccentricity of a sniped stiffener by Pz/(cf − Pz), and has a warping stress that does not depend on "
    "the load. The effective widths and the plate limit state are those of iacs-s35. The proportions are its own, "
    "with a limit on the plating's s/t, and a flange that is too wide is flagged and not cut. The rule has no pinned "
    "ends: they are checked as a simple span with the bow of l/1000 and the force on the true load line, and are held "
    "to the load at which the amplified moment yields the stiffener or forms a hinge. Clamped ends are computed "
    "as continuous, and flagged.",
    evidence_detail="The stiffener check has one source, the publisher's own text. It meets 12 values worked from the "
    "same equations, which tests the program and not the reading. The plate check is that of iacs-s35, which agrees "
    "with another program.",
    calculate=_calculate,
    validity=(*OF_NI615, *panel.of_stiffener_check(EDITION)),
    options=(*panel.OPTIONS, HULL_ENVELOPE),
)
