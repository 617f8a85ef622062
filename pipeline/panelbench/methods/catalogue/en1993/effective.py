"""The effective width method, section 4. Each part has its own yield stress, so an area enters as its yield load."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.section import Section, section
from panelbench.mechanics.widths import plate_buckling_stress
from panelbench.methods.catalogue.en1993 import factors
from panelbench.methods.catalogue.en1993.bending import bending_stresses, web_share
from panelbench.methods.catalogue.en1993.panel import elastic
from panelbench.methods.engine.declaration import Options, Remark
from panelbench.methods.engine.ledger import Ledger, Unrecorded
from panelbench.methods.formulas.coverage import is_bent, is_plate
from panelbench.methods.formulas.gradient import edge_stress, k_sigma
from panelbench.methods.formulas.verdict import Modes, Verdict, choose, verdict, worst


class Resistance(NamedTuple):
    """The mean stress on the gross area that the panel carries alone, and the flat widths that are left."""

    strength: Array
    mode: Modes
    plating: Array
    steps: Ledger


@per_panels
def resistance(p: Panels) -> Resistance:
    web, flange, panel = factors.web_factor(p), factors.flange_factor(p), elastic(p)
    show, flat = Ledger(), p.b - p.tw
    lam = show("λp,plate", factors.slenderness(flat, p.t, p.fy_plate, p.E, 4.0), "", "4.4", "((s − tw)/t)/(56.8 ε)")
    plating = p.tw + flat * show("ρ,plate", factors.rho_internal(lam), "", "4.4", "(λp − 0.22)/λp², at most 1")
    show.extend([*web.steps, *flange.steps])
    areas = (plating * p.t, web.rho * p.hw * p.tw, _flange_width(p) * p.tf)
    kept = show("A1,eff", areas[0] + areas[1] + areas[2], "mm²", "4.5.1", "A1 with each part's ρ") / p.area
    load = areas[0] * p.fy_plate + areas[1] * p.fy_web + areas[2] * p.fy_flange
    squash = show("A1,eff fy/A1", load / p.area, "MPa", "4.5.1", "with each part's own yield stress")
    show.extend(panel.steps)
    lam = show("λc", np.sqrt(squash / panel.sigma_c), "", "4.5.3", "√(A1,eff fy/(A1 σc))")
    rho_c = show("χc", factors.chi_column(lam, panel.alpha_e), "", "4.5.3", "column curve with αe")
    strength = rho_c * squash
    if panel.supported.any():
        lam = show("λp", np.sqrt(squash / panel.sigma_p), "", "4.5.2", "√(A1,eff fy/(A1 σp))")
        rho = show("ρ", factors.rho_internal(lam), "", "4.5.2", "(λp − 0.22)/λp², at most 1")
        rho_c = show("ρc", factors.interpolate(rho, rho_c, panel.xi), "", "4.5.4", "χc + (ρ − χc) ξ (2 − ξ)")
        N = rho_c * p.n_stiffeners * load + areas[0] * p.fy_plate
        show("N,Rk", N, "kN", "4.5.1", "ρc n A1,eff fy, and one bay's effective plating for the two edge strips")
        strength = np.where(panel.supported, N / (p.n_stiffeners * p.area + p.b * p.t), strength)
    show("σu", strength, "MPa", "4.6", "resistance over the gross area; χc A1,eff fy/A1 for a strut")
    local = choose((1 - web.rho) * p.hw * p.tw > (p.b - plating) * p.t, Mode.WEB_BUCKLING, Mode.PLATE_BUCKLING)
    mode = choose(np.minimum(rho_c, kept) > 1 - 1e-9, Mode.YIELD, choose(rho_c < kept, Mode.OVERALL_BUCKLING, local))
    return Resistance(strength, mode, plating, show)


def _flange_width(p: Panels) -> Array:
    return p.bf - (1 - factors.flange_factor(p).rho) * (p.bf - p.tw)


@per_panels
def _effective_section(p: Panels) -> Section:
    return section(replace(p, bf=_flange_width(p)), resistance(p).plating, factors.web_factor(p).rho * p.tw)


def check_stiffened(p: Panels, loads: Loads, options: Options, show: Ledger) -> Verdict:
    """η1 of 4.6, where the column curve's αe stands for the shift of the centroid."""
    gamma_m, (strength, mode, _, steps) = options["gamma_m"], resistance(p)
    show.extend(steps)
    axial = gamma_m * loads.sigma / strength
    result = Verdict(axial, mode)
    if is_bent(p, loads).any():
        b = bending_stresses(p, loads, _effective_section(p), show)
        in_web = web_share(p, _effective_section(p))
        at_top = np.maximum(b.top_pressed / p.fy_flange, in_web * b.top_pressed / p.fy_web)
        stretched = np.maximum.reduce(
            [
                (b.top_stretched - loads.sigma) / p.fy_flange,
                (in_web * b.top_stretched - loads.sigma) / p.fy_web,
                (b.plate_stretched - loads.sigma) / p.fy_plate,
            ]
        )
        result = worst(
            result,
            verdict(axial + gamma_m * b.plate_pressed / p.fy_plate, Mode.PLATE_INDUCED),
            verdict(axial + gamma_m * at_top, Mode.STIFFENER_INDUCED),
            verdict(gamma_m * stretched, Mode.TENSION_YIELD),
        )
    show("η1", result.usage, "", "4.6", "γM (σ/σu + σb/fy) at the worse face, or its yield in tension")
    return result


def _plate_factors(p: Panels, psi: Array, show: Ledger) -> tuple[Array, Array]:
    """ρ and ρc of the plate on its own."""
    k = show("kσ", k_sigma(psi), "", "4.4", "buckling coefficient; 4 under uniform stress")
    lam = show("λp", factors.slenderness(p.b, p.t, p.fy_plate, p.E, k), "", "4.4", "(b/t)/(28.4 ε √kσ)")
    rho = show("ρ", factors.rho_internal(lam, psi), "", "4.4", "[λp − 0.055 (3 + ψ)]/λp², at most 1")
    sigma_p = show("σp", plate_buckling_stress(p, k), "MPa", "4.4", "kσ σE")
    sigma_c = show("σc", plate_buckling_stress(p, (p.b / p.L_plate) ** 2), "MPa", "4.5.3", "of a strip: σE/α²")
    chi = factors.chi_column(show("λc", np.sqrt(p.fy_plate / sigma_c), "", "4.5.3", "√(fy/σc)"), factors.ALPHA_PLATE)
    show("χc", chi, "", "4.5.3", "column curve with α = 0.21")
    xi = show("ξ", factors.plate_share(sigma_p, sigma_c), "", "4.5.4", "σp/σc − 1, from 0 to 1")
    rho_c = show("ρc", factors.interpolate(rho, chi, xi), "", "4.5.4", "χc + (ρ − χc) ξ (2 − ξ)")
    return rho, rho_c


def check_plate(p: Panels, loads: Loads, options: Options, show: Ledger) -> Verdict:
    """The larger edge stress of a bare plate over ρc fy."""
    peak, psi = edge_stress(loads)
    rho_c = _plate_factors(p, psi, show)[1]
    usage = show("η1", options["gamma_m"] * peak / (rho_c * p.fy_plate), "", "4.6", "γM σ1/(ρc fy)")
    return verdict(usage, choose(rho_c < 1 - 1e-9, Mode.PLATE_BUCKLING, Mode.YIELD))


@per_panels
def _short_plating(p: Panels) -> Remark:
    """The flag of plating that 4.5.4 would reduce further as a bare plate. ξ < 1 needs b > √2 L."""
    rows = ~is_plate(p) & (p.b > 2**0.5 * p.L_plate)
    if rows.any():
        rho, rho_c = _plate_factors(p, np.ones(len(p)), Unrecorded())
        rows &= rho_c < rho
    return Remark(rows, "the plating is so short that it buckles as a column, but has the width of a long plate")


def remarks(p: Panels, loads: Loads, options: Options, found: Verdict) -> tuple[list[Remark], list[Remark]]:
    """Flags, and own rules."""
    beyond = is_bent(p, loads) & (resistance(p).strength > elastic(p).critical)
    flags = [
        Remark(beyond, "any moment takes away the strength that the code gives beyond elastic buckling"),
        _short_plating(p),
    ]
    return flags, [Remark(loads.sigma_b != 0, "ρc on the larger edge stress")]
