"""RP-C201 sections 5 and 6 applied to plates."""

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.widths import von_mises
from panelbench.methods.catalogue.c201 import plate
from panelbench.methods.catalogue.c201.plate import SQRT3, usage_of
from panelbench.methods.engine.declaration import Remark
from panelbench.methods.engine.ledger import Ledger
from panelbench.methods.formulas.gradient import k_sigma
from panelbench.methods.formulas.verdict import Verdict, choose, verdict, worst


def check_plate(p: Panels, loads: Loads, gamma_m: float, show: Ledger) -> Verdict:
    """(6.18), provided that each stress alone and the pressure are within their limits."""
    peak = loads.sigma + np.abs(loads.sigma_b)
    x, Cx = _longitudinal(p, loads, peak, gamma_m, show)
    y, shear, ci = np.zeros((3, len(p)))
    if loads.sigma_y.any():
        resistance = np.where(loads.sigma_y > 0, transverse_resistance(p, loads, show), p.fy_plate) / gamma_m
        show("σy,Rd", resistance, "MPa", "6.5", "σy,R/γM; fy/γM in tension")
        y = show("Y", np.sign(loads.sigma_y) * usage_of(np.abs(loads.sigma_y), resistance), "", "6.12", "σy/σy,Rd")
        ci = show("ci", plate.c_i(p.b, p.t), "", "6.18", "1 − s/(120 t), at least 0; replaced by 1 beside tension")
    if loads.tau.any():
        shear = _shear(p, loads, gamma_m, show)
    combined = np.where(np.isinf(y), np.inf, plate.biaxial_usage(x, y, shear, ci))
    show("check", combined, "", "6.18", "X² + Y² − ci X Y + (τ/τRd)²")

    along = choose((Cx < 1) & (peak > 0), Mode.PLATE_BUCKLING, Mode.YIELD)
    across = choose(y > 0, Mode.PLATE_BUCKLING, Mode.YIELD)
    largest = worst(verdict(np.abs(x), along), verdict(np.abs(y), across), verdict(shear, Mode.SHEAR))
    result = worst(Verdict(combined, largest.mode), largest.only(largest.usage >= 1))
    if loads.pressure.any():
        result = result.provided(pressure_usage(p, loads, peak, gamma_m, show), Mode.YIELD)
    return result


def jumps(p: Panels, loads: Loads) -> list[Remark]:
    """Where a slight stress makes section 6 change to an equation that does not meet the one before."""
    slight, flags = plate.SLIGHT * p.fy_plate, []
    if loads.sigma_b.any():
        bent = (loads.sigma_b != 0) & (np.abs(loads.sigma_b) < slight)
        flags.append(Remark(bent, "the rule jumps here: the least sigma_b puts (6.24) in place of (6.3)"))
    if loads.tau.any():
        lam = plate.lambda_w(p.b, p.t, p.fy_plate, p.E, plate.k_shear(p.b, p.L_plate))
        across = (loads.tau != 0) & (loads.sigma_y > 0) & (loads.sigma_y < slight) & (lam > 0.8)
        flags.append(Remark(across, "the rule jumps here: the least compressive σy puts (6.20) in place of (6.15)"))
    return flags


def transverse_resistance(p: Panels, loads: Loads, show: Ledger) -> Array:
    """σy,R of section 6.3."""
    lam = show("λc", plate.lambda_c(p.b, p.t, p.fy_plate, p.E), "", "6.8", "1.1 (s/t) √(fy/E)")
    kappa = show("κ", plate.kappa(lam), "", "6.7, 6.9", "buckling factor of a strip across the plate")
    kp = show("kp", plate.k_p(p.b, p.t, p.fy_plate, loads.pressure), "", "6.10, 6.11", "reduction by pressure")
    resistance = plate.sigma_y_r(p.t, p.L_plate, p.fy_plate, p.E, kappa, kp)
    return show("σy,R", resistance, "MPa", "6.6", "[a + κ(1 − a)] fy kp, with a = 1.3 (t/l) √(E/fy)")


def pressure_usage(p: Panels, loads: Loads, sigma_x: Array, gamma_m: float, show: Ledger) -> Array:
    """The pressure over the plate's resistance to it, by section 5."""
    stresses = (sigma_x, loads.sigma_y, loads.tau)
    show("σj", von_mises(*stresses), "MPa", "5.4", "von Mises stress in the plate")
    resistance = plate.pressure_resistance(p.b, p.t, p.L_plate, p.fy_plate, *stresses) / gamma_m
    show("pRd", resistance, "MPa", "5.1-5.3", "4 (fy/γM)(t/s)² [Ψy + (s/l)² Ψx]")
    return show("p/pRd", usage_of(np.abs(loads.pressure), resistance), "", "5.1", "the plate under pressure")


def _longitudinal(p: Panels, loads: Loads, peak: Array, gamma_m: float, show: Ledger) -> tuple[Array, Array]:
    """X and Cx, by section 6.2, or by 6.6 where there is in-plane bending."""
    lam = show("λp", plate.lambda_p(p.b, p.t, p.fy_plate, p.E), "", "6.3", "0.525 (s/t) √(fy/E)")
    Cx = show("Cx", plate.c_x(lam), "", "6.2", "(λp − 0.22)/λp², or 1 up to λp = 0.673")
    bent = (loads.sigma_b != 0) & (peak > 0)
    if bent.any():
        show("σ1", peak, "MPa", "6.6", "larger edge stress σ + |σb|")
        psi = show("ψ", (loads.sigma - np.abs(loads.sigma_b)) / peak, "", "6.6", "σ2/σ1")
        k = show("kσ", k_sigma(psi), "", "6.6", "buckling coefficient")
        lam = show("λp", plate.lambda_p_varying(p.b, p.t, p.fy_plate, k), "", "6.24", "(s/t)/(28.4 ε √kσ)")
        varying = show("Cx", plate.c_x_varying(lam, psi), "", "6.22, 6.23", "for varying stress, in place of (6.2)")
        Cx = np.where(bent, varying, Cx)
    resistance = show("σx,Rd", np.where(peak < 0, 1.0, Cx) * p.fy_plate / gamma_m, "MPa", "6.1", "Cx fy/γM")
    return show("X", peak / resistance, "", "6.1", "larger edge stress over σx,Rd"), Cx


def _shear(p: Panels, loads: Loads, gamma_m: float, show: Ledger) -> Array:
    kl = show("kl", plate.k_shear(p.b, p.L_plate), "", "6.17", "shear buckling coefficient")
    lam = show("λw", plate.lambda_w(p.b, p.t, p.fy_plate, p.E, kl), "", "6.16", "0.795 (s/t) √(fy/(E kl))")
    factor = np.where(loads.sigma_y > 0, plate.c_tau_e(lam), plate.c_tau(lam))
    show("Cτ", factor, "", "6.15, 6.20", "(6.20) beside transverse compression, else (6.15)")
    resistance = show("τRd", factor * p.fy_plate / (SQRT3 * gamma_m), "MPa", "6.14, 6.19", "Cτ fy/(√3 γM)")
    return show("τ/τRd", np.abs(loads.tau) / resistance, "", "6.13", "the plate in shear")
