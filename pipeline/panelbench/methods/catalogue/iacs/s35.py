"""IACS UR S35, in N and mm: what its stiffener check adds to the first-order stresses. Dimensions are net ones."""

from functools import partial

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import amplification
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.widths import von_mises
from panelbench.methods.catalogue.iacs import overall, panel
from panelbench.methods.catalogue.iacs.proportions import OF_S35, counted
from panelbench.methods.catalogue.iacs.stiffener import RULE, Edition, Growth, stiffener_of
from panelbench.methods.catalogue.iacs.torsion import tripping
from panelbench.methods.engine.ledger import Ledger


def c_sl(slenderness: Array) -> Array:
    """Reduction of the bow's moment for a slender panel."""
    fourth = np.square(slenderness**2)
    return np.where(slenderness <= 1.56, 1 - fourth / 12, 3 / np.maximum(fourth, 1.0))


@per_panels
def _rigidities(p: Panels) -> tuple[overall.Rigidities, Ledger]:
    D, show = overall.rigidities(p.b, p.t, stiffener_of(p, EDITION).inertia, p.E, p.nu), Ledger()
    for name, value, meaning in zip(D._fields, D, ("E I/s", "E t³/(12(1 − ν²))", "D12 + D33"), strict=True):
        show(name, value, "N·mm", "2.1", meaning)
    return D, show


@per_panels
def _warping(p: Panels) -> tuple[Array, Array, Ledger]:
    """E yw ef Φ0 k², which the amplification of the initial twist multiplies, and σET."""
    twist = tripping(counted(p))
    show = Ledger(twist.steps)
    phi = show("Φ0", 1e-4 * p.L_tripping / (twist.m * p.hw), "", RULE, "initial twist lT/(10⁴ m hw)")
    return (
        p.E * stiffener_of(p, EDITION).yw * twist.ef * phi * (twist.m * np.pi / p.L_tripping) ** 2,
        twist.sigma_ET,
        show,
    )


def _overall_buckling(p: Panels, loads: Loads, show: Ledger) -> tuple[Array, Array]:
    """1/γGEB, and the von Mises stress of the stresses that it is for."""
    (D, steps), area = _rigidities(p), stiffener_of(p, EDITION).area
    show.extend(steps)
    average, sigma_y = loads.sigma, np.maximum(loads.sigma_y, 0.0)
    if sigma_y.any():
        average = np.maximum(average - p.nu * sigma_y * (1 - p.b * p.t / area), 0.0)
        show("σx,av", average, "MPa", "2.1", "σx − ν σy As/(s t + As), at least 0; a tensile σy counts as 0")
    share = overall.biaxial(D, p.L, 6 * p.b, average * area / p.b, sigma_y * p.t)
    if loads.tau.any():
        show("1/γbi", share, "", "2.1", "σx and σy over those that buckle a panel of width 6s")
        in_shear = show("1/γτ", overall.shear(D, p.L, loads.tau * p.t), "", "2.1", "the same for τ")
        share = overall.combined(share, in_shear)
    show("1/γGEB", share, "", "2.1", "the stresses over those that buckle a panel of width 6s")
    return share, von_mises(average, sigma_y, loads.tau)


def _growth(p: Panels, loads: Loads, Rs: Array, axial: Array, show: Ledger) -> Growth:
    """A bow of l/1000 grows towards overall buckling, and a twist towards tripping. An eccentricity does not grow."""
    s, (share, equivalent) = stiffener_of(p, EDITION), _overall_buckling(p, loads, show)
    lam = np.sqrt(np.minimum(p.fy_plate, Rs) * share / np.maximum(equivalent, 1e-300))
    Csl = show("Csl", c_sl(show("λG", lam, "", RULE, "√(least ReH/(σj γGEB))")), "", RULE, "1 − λG⁴/12, or 3/λG⁴")
    M0 = show("M0", s.FE * Csl * p.L / 1000 * share / (1 - share), "kN·m", RULE, "FE Csl (l/1000)/(γGEB − 1)")
    M2 = show("M2", 1.2 * s.offset * s.area * loads.sigma, "kN·m", RULE, "1.2 wna σx (s t + As); compresses the plate")
    M2_top = show("M2,SI", 1.2 * s.offset_top * s.area * loads.sigma, "kN·m", RULE, "the same with wna,SI")
    twist, sigma_ET, steps = _warping(p)
    show.extend(steps)
    warping = show(
        "σw", twist * (amplification(axial, sigma_ET) - 1), "MPa", RULE, "E yw ef Φ0 k² [1/(1 − σa/σET) − 1]"
    )
    return Growth(share, M0 + M2, M0 - M2_top, warping)


EDITION = Edition(_growth, cuts_flange=True)
METHOD = panel.rule_method(
    id="iacs-s35",
    title="IACS UR S35",
    design_rule=True,
    reference="IACS (2023, corrected 2024), Unified Requirement S35, Buckling Strength Assessment of Ship Structural "
    "Elements",
    equations="Section 2 [2.1]; Section 5 [2.1], [2.2], [2.3.4]",
    description="The lowest of overall buckling, the plate limit state and the stiffener check; a bare plate has the "
    "plate limit state alone. The stiffener check is first yield of the plate or of the top of the stiffener under "
    "axial stress, bending and warping, with a bow of l/1000 that grows towards overall buckling. gamma_m is the "
    "rule's safety factor S. The rule has no pinned ends: they are checked as sniped ones with the force on the true "
    "load line, and are held to the load at which the amplified moment yields the stiffener or forms a hinge. "
    "Clamped ends are computed as continuous, and flagged. The rule's text came second-hand, from machine "
    "transcriptions.",
    evidence="agrees with another program",
    evidence_detail="A public program for DNV-CG-0128, on 110 continuous panels and 60 plates, within 0.1 %. The plate "
    "check and the proportions are confirmed by two sources. The cut of a wide flange, the lower yield stress of a "
    "mixed stiffener and the turning of a wide plate have one. Ky for ψ < 0 is that of NI 615's text. Sniped and "
    "pinned ends are checked by a scalar calculation of the same equations only.",
    calculate=partial(panel.calculate, EDITION),
    validity=(*OF_S35, *panel.of_stiffener_check(EDITION)),
    options=panel.OPTIONS,
)
