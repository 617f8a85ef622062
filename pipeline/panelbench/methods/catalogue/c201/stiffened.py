"""RP-C201 section 7 applied to stiffened panels. What no panel of a batch needs is neither computed nor shown."""

from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.moments import line_load, support_shear
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.section import gross_section, section
from panelbench.mechanics.widths import von_mises
from panelbench.methods.catalogue.c201 import plate, stiffener
from panelbench.methods.catalogue.c201.column import Column, column, moduli
from panelbench.methods.catalogue.c201.member import Member, ends_of, web_shear
from panelbench.methods.catalogue.c201.plate import SQRT3, usage_of
from panelbench.methods.catalogue.c201.tripping import tripping_strength
from panelbench.methods.catalogue.c201.unstiffened import pressure_usage, transverse_resistance
from panelbench.methods.engine.declaration import Options, Remark
from panelbench.methods.engine.ledger import Ledger
from panelbench.methods.formulas.verdict import Verdict


class Remarks(NamedTuple):
    """What the check has to say about its result, gathered on the way."""

    flags: list[Remark]
    notes: list[Remark]


def check_stiffened(p: Panels, loads: Loads, options: Options, show: Ledger, remarks: Remarks) -> Verdict:
    """Section 7.7, provided that the limits of 7.4 and 7.8 are met and the plate does not yield."""
    gamma_m = options["gamma_m"]
    show("As", p.stiffener_area, "mm²", "", "area of web and flange")
    show("fys", p.fy_stiffener, "MPa", "", "their area-weighted yield stress")
    q = _line_load(p, loads, show)
    if loads.M.any():
        text = "M is taken as the mid-span moment of the continuous stiffener, with 2M at its supports"
        remarks.notes.append(Remark(ends_of(p).continuous & (loads.M != 0), text))
    sigma_yR = transverse_resistance(p, loads, show) if loads.sigma_y.any() else None
    if sigma_yR is None and not q.any():
        strut, steps = _column_under_axial_load(p, gamma_m)
        show.extend(steps)
    else:
        strut = _column(p, loads, q, sigma_yR, gamma_m, show)
    q0 = _equivalent_load(p, loads, strut, show)
    u, from_field = _shear(p, loads, options, show, remarks)
    N = show("N", np.maximum(loads.sigma * p.area + from_field, 0.0), "kN", "7.1", "σx (As + s t) + τtf s t")
    tripping = tripping_strength(p, loads, options["tripping_factor"], show)
    result = Member(p, strut, N, q, q0, u, tripping, gamma_m, options["z_star"] == "optimal", show).check()
    result = _between_stiffeners(result, p, loads, sigma_yR, gamma_m, show)
    if loads.M.any() or loads.pressure.any():
        shear, unreduced = web_shear(p, support_shear(p, loads), gamma_m, show)
        result = result.provided(shear, Mode.SHEAR)
        remarks.flags.append(unreduced)
    if loads.pressure.any():
        yielded = pressure_usage(p, loads, loads.sigma, gamma_m, show) > 1
        remarks.flags.append(Remark(yielded, "the plating fails the pressure check (5.1) at a lower load"))
    show("usage", result.usage, "", "7.7", "the largest check, or a limit that is reached")
    return result


def _line_load(p: Panels, loads: Loads, show: Ledger) -> Array:
    if not loads.M.any():
        return loads.pressure * p.b
    return show("q", line_load(p, loads), "N/mm", "", "p s and the load that gives M: 8M/l², or 24M/l² if continuous")


def _axial_width(p: Panels, show: Ledger) -> Array:
    lam = show("λp", plate.lambda_p(p.b, p.t, p.fy_plate, p.E), "", "7.15", "0.525 (s/t) √(fy/E)")
    return show("Cxs", plate.c_x(lam), "", "7.14", "(λp − 0.22)/λp², or 1 up to λp = 0.673")


@per_panels
def _column_under_axial_load(p: Panels, gamma_m: float) -> tuple[Column, Ledger]:
    """Without σy and lateral load, the column does not depend on the loads, and is computed once."""
    show, none = Ledger(), np.zeros(len(p))
    return _column(p, Loads(*[none] * 6), none, None, gamma_m, show), show


def _column(p: Panels, loads: Loads, q: Array, sigma_yR: Array | None, gamma_m: float, show: Ledger) -> Column:
    share = Cxs = _axial_width(p, show)
    if sigma_yR is not None:
        ci = show("ci", plate.c_i(p.b, p.t), "", "7.16", "1 − s/(120 t), at least 0")
        Cys = stiffener.c_ys(loads.sigma, loads.sigma_y, p.fy_plate, sigma_yR, Cxs, ci)
        share = Cxs * show("Cys", Cys, "", "7.16, 7.17", "reduction of the width by σy")
    effective = section(p, show("se", p.b * share, "mm", "7.13", "effective width s Cxs Cys; Cys = 1 without σy"))
    show("Ae", effective.area, "mm²", "7.65", "As + se t")
    Wep, Wes = moduli(effective, show)
    lk, continuous = p.L, ends_of(p).continuous
    if (continuous & (q != 0)).any():
        pf = 12 * np.minimum(Wep * p.fy_plate, Wes * p.fy_stiffener) / (gamma_m * p.L**2 * p.b)
        show("pf", pf, "MPa", "7.75", "12 min(Wep fy_plate, Wes fys)/(γM l² s)")
        lk = np.where(continuous, stiffener.buckling_length(p.L, q / p.b, pf), p.L)
    show("lk", lk, "mm", "7.74", "buckling length: l, or l (1 − 0.5 |p/pf|) if continuous")
    return column(p, effective, Wep, Wes, lk, gamma_m, show)


def _equivalent_load(p: Panels, loads: Loads, strut: Column, show: Ledger) -> Array:
    """p0 s, the line load that stands for transverse compression."""
    if not (loads.sigma_y > 0).any():
        return np.zeros(len(p))
    Is = show("Is", gross_section(p).inertia, "mm⁴", "7.12", "second moment with the full width of plating")
    kc = show("kc", stiffener.k_c(p.b, p.t, Is), "", "7.12", "2[1 + √(1 + 10.9 Is/(t³ s))]")
    mc = show("mc", np.where(ends_of(p).continuous, 13.3, 8.9), "", "7.11", "13.3 if continuous, else 8.9")
    C0 = stiffener.c_0(p.b, p.t, p.fy_stiffener, p.E, strut.Wes, kc, mc)
    show("C0", C0, "", "7.11", "Wes fys mc/(kc E t² s)")
    return p.b * show("p0", stiffener.p_0(C0, loads.sigma_y), "MPa", "7.9", "equivalent pressure C0 σy")


def _shear(p: Panels, loads: Loads, options: Options, show: Ledger, remarks: Remarks) -> tuple[Array, Array]:
    """The shear term u, and the axial force τtf s t from a tension field."""
    u = force = np.zeros(len(p))
    if not loads.tau.any():
        return u, force
    tau, gamma_m = np.abs(loads.tau), options["gamma_m"]
    local = show("τcrl", stiffener.tau_cr(p.b, p.t, p.L_plate, p.E), "MPa", "7.6, 7.7", "0.904 kl E (t/s)²")
    Is = show("Is", gross_section(p).inertia, "mm⁴", "7.48", "second moment with the full width of plating")
    panel = show("τcrs", stiffener.tau_crs(p.b, p.t, p.L, p.E, Is), "MPa", "7.48, 7.49", "shear buckling of the panel")
    resistance = np.minimum(np.minimum(local, panel), p.fy_plate / SQRT3) / gamma_m
    u = (tau / show("τRd", resistance, "MPa", "7.45-7.47", "least of fy/√3, τcrl and τcrs, over γM")) ** 2
    if options["tension_field"]:
        field, unknown = (tau > local / gamma_m) & (loads.sigma_y <= 0), np.isnan(p.L_girder)
        bare = stiffener.tau_cr(p.L, p.t, np.where(unknown, np.inf, p.L_girder), p.E)
        show("τcrg", bare, "MPa", "7.4, 7.5", "0.904 kg E (t/l)², without the stiffeners")
        tau_tf = show("τtf", field * np.maximum(tau - bare, 0.0), "MPa", "7.2, 7.3", "τ − τcrg where τ > τcrl/γM")
        u, force = np.where(field, 0.0, u), tau_tf * p.b * p.t
        ended = (tau > local / gamma_m) & (loads.sigma_y > 0) & (loads.sigma_y < plate.SLIGHT * p.fy_plate)
        remarks.flags.append(Remark(ended, "the rule jumps here: the least compressive σy ends the tension field"))
        remarks.notes.extend(
            [
                Remark(field & unknown, "without L_girder, the girders are taken as infinitely long in (7.5)"),
                Remark(~field & (tau > 0), "no tension field is counted: it needs τ > τcrl/γM and no compressive σy"),
            ]
        )
    return show("u", u, "", "7.58", "(τ/τRd)², or 0 with a tension field"), force


def _between_stiffeners(
    result: Verdict, p: Panels, loads: Loads, sigma_yR: Array | None, gamma_m: float, show: Ledger
) -> Verdict:
    """Section 7.4, and yield of the plating."""
    fd, sheared = p.fy_plate / gamma_m, loads.tau.any()
    if sheared:
        shear = show("τ √3/fd", np.abs(loads.tau) * SQRT3 / fd, "", "7.18", "limit: shear yield, fd = fy/γM")
        result = result.provided(shear, Mode.SHEAR)
    if sigma_yR is not None:
        ksp = show("ksp", stiffener.k_sp(loads.tau, p.fy_plate), "", "7.20", "√(1 − 3(τ/fy)²)")
        across = usage_of(loads.sigma_y, ksp * sigma_yR / gamma_m)
        show("σy/(ksp σy,Rd)", across, "", "7.19", "limit: the plate between the stiffeners, σy,Rd = σy,R/γM")
        result = result.provided(across, Mode.PLATE_BUCKLING)
    uniaxial = sigma_yR is None and not sheared
    mises = (np.abs(loads.sigma) if uniaxial else von_mises(loads.sigma, loads.sigma_y, loads.tau)) / fd
    return result.provided(show("σj/fd", mises, "", "5.4", "limit: von Mises yield of the plating"), Mode.YIELD)
