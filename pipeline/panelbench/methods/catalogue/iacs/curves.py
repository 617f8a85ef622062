"""The load-end shortening curves of a stiffener with its plating: IACS UR S11A and the Common Structural Rules."""

from functools import partial

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.roots import climb
from panelbench.mechanics.section import section
from panelbench.mechanics.widths import iacs_width
from panelbench.methods.catalogue.iacs.torsion import tripping
from panelbench.methods.engine.declaration import GAMMA_M, Method, Options, Result
from panelbench.methods.engine.ledger import Ledger, Unrecorded

RULE = "2.3"
MODES = {
    "yield": Mode.YIELD,
    "beam-column": Mode.OVERALL_BUCKLING,
    "torsional": Mode.TRIPPING,
    "web": Mode.WEB_BUCKLING,
}
# The search for the peak leaves an interval of 10⁻⁶ of the yield strain.
PEAK_STEPS = 30


def critical_stress(sigma_E: Array, R: Array, e: Array) -> Array:
    """J(σE, R): Johnson and Ostenfeld's correction, at the relative strain e > 0."""
    return np.where(sigma_E <= R * e / 2, sigma_E / e, R * (1 - R * e / (4 * sigma_E)))


def load_end_shortening(p: Panels, relative_strain: Array | float) -> dict[str, Array]:
    """Mean stress on the gross section by each curve, and by the lowest of them under the key `governing`.

    `relative_strain` is the shortening strain over the yield strain `p.fy_mean / p.E`. It may be one number, one for
    each panel, or a column of shape (n, 1), which gives n points for every panel. In tension only yield applies.
    """
    e = np.asarray(relative_strain, dtype=float) + np.zeros(len(p))
    yielding = np.clip(e, -1.0, 1.0) * p.fy_mean
    compressed = _curves(p, np.maximum(e, 1e-100), Ledger())
    curves = {name: np.where(e > 0, stress, yielding) for name, stress in compressed.items()}
    return {**curves, "governing": np.minimum.reduce(list(curves.values()))}


def _curves(p: Panels, e: Array, show: Ledger) -> dict[str, Array]:
    """The curves in compression."""
    Rp, Rs, As, share = p.fy_plate, p.fy_stiffener, p.stiffener_area, np.minimum(e, 1.0) / p.area
    beta = show("βE", p.beta * np.sqrt(e), "", RULE, "(s/t) √(e Rp/E)")
    plating = show("bE", iacs_width(beta) * p.b, "mm", RULE, "w(βE) s, with w(β) = 2.25/β − 1.25/β² above 1.25") * p.t
    curves = {"yield": show("σ,yield", np.minimum(e, 1.0) * p.fy_mean, "MPa", RULE, "Φ RA, with Φ = min(e, 1)")}

    AE = show("AE", As + plating, "mm²", RULE, "As + bE t")
    b1 = show("bE1", p.b / np.maximum(beta, 1.0), "mm", RULE, "s/βE, at most s")
    bending = section(p, b1)
    IE = show("IE", bending.inertia, "mm⁴", RULE, "second moment with the width bE1")
    euler = show("σE1", np.pi**2 * p.E * IE / (AE * p.L**2), "MPa", RULE, "π² E IE/(AE l²)")
    of_plate = b1 * p.t * show("yp", bending.z_outer, "mm", RULE, "from that neutral axis to the outer plate face")
    of_stiffener = As * show("ys", bending.z_top, "mm", RULE, "from it to the top of the stiffener")
    RB = (Rp * of_plate + Rs * of_stiffener) / (of_plate + of_stiffener)
    show("RB", RB, "MPa", RULE, "(Rp bE1 t yp + Rs As ys)/(bE1 t yp + As ys)")
    column = share * critical_stress(euler, RB, e) * AE
    curves["beam-column"] = show("σCR1", column, "MPa", RULE, "beam-column: Φ J(σE1, RB) AE/A")

    twisted = share * (As * critical_stress(tripping(p).sigma_ET, Rs, e) + plating * Rp)
    curves["torsional"] = show("σCR2", twisted, "MPa", RULE, "torsional: Φ [As J(σET, Rs) + bE t Rp]/A")

    beta_w = show("βw", p.hw / p.tw * np.sqrt(e * Rs / p.E), "", RULE, "(hw/tw) √(e Rs/E), for a flanged web")
    flanged = (iacs_width(beta_w) * p.hw * p.tw + p.bf * p.tf) * Rs
    outstand = show("σE4", 160_000 * (p.tw / p.hw) ** 2, "MPa", RULE, "160000 (tw/hw)², for a flat bar")
    web = share * (plating * Rp + np.where(p.bf > 0, flanged, As * critical_stress(outstand, Rs, e)))
    meaning = "web: Φ [bE t Rp + (w(βw) Aw + Af) Rs]/A; for a flat bar Φ [bE t Rp + As J(σE4, Rs)]/A"
    return {**curves, "web": show("σCR3, σCR4", web, "MPa", RULE, meaning)}


def _lowest(p: Panels, e: Array) -> Array:
    return np.minimum.reduce(list(_curves(p, e, Unrecorded()).values()))


@per_panels
def peak_strain(p: Panels) -> Array:
    """The relative strain at which the lowest curve peaks. Each curve has one peak, and none rises beyond yield."""
    peak = np.ones(len(p))
    at_yield = _lowest(p, peak)
    # Most panels are still gaining strength when they yield, and need no search.
    past = np.flatnonzero(_lowest(p, peak - 1e-6) > at_yield)
    low, high = np.zeros(len(past)), peak[past]
    peak[past] = climb(partial(_lowest, p.take(past)), low, high, high, at_yield[past], PEAK_STEPS)[0]
    return peak


def _calculate(p: Panels, loads: Loads, options: Options) -> Result:
    show = Ledger(tripping(p).steps)
    show("Rs", p.fy_stiffener, "MPa", "", "area-weighted yield stress of web and flange")
    show("RA", p.fy_mean, "MPa", RULE, "area-weighted yield stress of the whole section")
    e = show("e", peak_strain(p), "", RULE, "strain at the peak, over RA/E")
    curves = _curves(p, e, show)
    stresses = np.array([curves[name] for name in MODES])
    strength = stresses.min(axis=0) / options["gamma_m"]
    show("σu", strength, "MPa", RULE, "lowest curve, over γM; J(σE, R) = R (1 − R e/(4σE)), or σE/e if σE ≤ R e/2")
    return Result(strength=strength, mode=np.array(list(MODES.values()))[stresses.argmin(axis=0)], steps=show)


METHOD = Method(
    id="iacs-csr-curves",
    title="Peak of the IACS load-end shortening curves",
    design_rule=True,
    reference="IACS Unified Requirement S11A, Annex 3, and the Common Structural Rules, hull girder ultimate capacity",
    equations="S11A Annex 3, 2.3",
    description="The highest point of the lowest of the curves for yield, beam-column buckling, torsional buckling and "
    "web buckling, under axial compression alone. The rules use the curves for the hull girder, not to check a panel. "
    "The tripping stress differs between editions; that of UR S35 is used. The rules' texts came second-hand, from "
    "machine transcriptions.",
    evidence_detail="Squash load, Euler load, Johnson's parabola and the plate's effective width. No published value "
    "or other program was at hand.",
    calculate=_calculate,
    ends=("pinned", "continuous"),
    options=(GAMMA_M,),
    modes=(Mode.OVERALL_BUCKLING, Mode.TRIPPING, Mode.WEB_BUCKLING),
)
