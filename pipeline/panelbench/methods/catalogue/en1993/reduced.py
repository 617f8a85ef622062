"""The reduced stress method, section 10: each part and the whole panel are checked, and none sheds load to another."""

from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.grillage import shear_buckling_of_panel, transverse_buckling_stress
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.plates import shear_coefficient
from panelbench.mechanics.section import gross_section
from panelbench.mechanics.widths import plate_buckling_stress, von_mises
from panelbench.methods.catalogue.en1993 import factors
from panelbench.methods.catalogue.en1993.bending import Bending, bending_stresses, web_share
from panelbench.methods.catalogue.en1993.panel import elastic, full_width
from panelbench.methods.engine.declaration import Options, Remark
from panelbench.methods.engine.ledger import Ledger, Unrecorded
from panelbench.methods.formulas.coverage import is_bent, is_plate
from panelbench.methods.formulas.gradient import edge_stress, k_sigma, other_edge_yields
from panelbench.methods.formulas.verdict import Verdict, choose, verdict, worst

# How far shear or transverse tension may raise a column's strength before the row is flagged.
GAIN = 1.01


class Direction(NamedTuple):
    """The elastic buckling stress in one direction, its ξ, and the imperfection factor of its column curve."""

    critical: Array
    xi: Array
    alpha: Array | float = factors.ALPHA_PLATE

    def factor(self, stress: Array, lam: Array, psi: Array | float = 1.0) -> Array:
        """ρc at the slenderness of the whole stress field, and 1 in tension."""
        rho = factors.interpolate(factors.rho_internal(lam, psi), factors.chi_column(lam, self.alpha), self.xi)
        return np.where(stress >= 0, rho, 1.0)


class Field(NamedTuple):
    """A plate between stiffeners, or the whole panel. `name` marks its lines in `explain`."""

    name: str
    fy: Array
    x: Direction
    y: Direction
    tau: Array


@per_panels
def _sub_panel(p: Panels) -> Field:
    """The plate between the webs, whichever side is the longer."""
    width = p.b - p.tw
    alpha, sigma_E = p.L_plate / width, plate_buckling_stress(p, (p.b / width) ** 2)

    def direction(aspect: Array, strip: Array) -> Direction:
        short = np.minimum(aspect, 1.0)
        critical = strip * (aspect * (short + 1 / short)) ** 2
        return Direction(critical, factors.plate_share(critical, strip))

    along, across = direction(alpha, sigma_E / alpha**2), direction(1 / alpha, sigma_E)
    return Field("plate", p.fy_plate, along, across, shear_coefficient(alpha) * sigma_E)


@per_panels
def _whole_panel(p: Panels) -> Field:
    """Across the stiffeners the panel buckles far above a strip of it, so it behaves as a plate."""
    panel = elastic(p)
    width = np.where(panel.supported, full_width(p), np.nan)
    across = Direction(transverse_buckling_stress(p, width), np.ones(len(p)))
    along = Direction(panel.critical, panel.xi, panel.alpha_e)
    return Field("panel", p.fy_mean, along, across, shear_buckling_of_panel(p, width))


def _criterion(
    field: Field,
    sigma: Array,
    loads: Loads,
    options: Options,
    show: Ledger,
    psi: Array | float = 1.0,
    bent: Array | float = 0.0,
) -> Verdict:
    """The root of the left side of the criterion. `bent` is a further share of the yield stress, from bending."""
    name, fd, sigma_y, tau = field.name, field.fy / options["gamma_m"], loads.sigma_y, np.abs(loads.tau)
    rx = np.maximum(sigma, 0.0) / show(f"σcr,x {name}", field.x.critical, "MPa", "10", "elastic buckling stress")
    ry = np.maximum(sigma_y, 0.0) / show(f"σcr,y {name}", field.y.critical, "MPa", "10", "the same, across")
    rt = tau / show(f"τcr {name}", field.tau, "MPa", "10", "the same, in shear")
    q = (1 + psi) / 4 * rx + ry / 2
    share = q + np.sqrt(q**2 + (1 - psi) / 2 * rx**2 + rt**2)
    show(f"1/αcr {name}", share, "", "10", "q + √(q² + (1 − ψ) rx²/2 + rτ²), q = (1 + ψ) rx/4 + ry/2; tension as 0")
    used = show(f"1/αult {name}", von_mises(sigma, sigma_y, tau) / field.fy, "", "10", "von Mises stress over fy")
    lam = show(f"λp {name}", np.sqrt(share / np.maximum(used, 1e-300)), "", "10", "√(αult/αcr)")
    rho_x = show(f"ρx {name}", field.x.factor(sigma, lam, psi), "", "4.4, 4.5.4", "between ρ and χc, both at λp")
    x = sigma / (rho_x * fd) + options["gamma_m"] * bent
    result = verdict(np.abs(x), choose(rho_x < 1 - 1e-9, Mode.PLATE_BUCKLING, Mode.YIELD))
    if sigma_y.any() or tau.any():
        rho_y = show(f"ρy {name}", field.y.factor(sigma_y, lam), "", "4.4, 4.5.4", "the same, across")
        chi_w = factors.chi_shear(lam, field.fy, rigid_end_post=options["rigid_end_post"])
        y, shear = sigma_y / (rho_y * fd), 3**0.5 * tau / (show(f"χw {name}", chi_w, "", "5.3", "at λp") * fd)
        V = np.where((x > 0) & (y > 0) & options["amended"], rho_x * rho_y, 1.0)
        across = verdict(np.abs(y), choose(rho_y < 1 - 1e-9, Mode.PLATE_BUCKLING, Mode.YIELD))
        largest = worst(result, across, verdict(shear, Mode.SHEAR))
        result = Verdict(np.sqrt(x**2 + y**2 - V * x * y + shear**2), largest.mode)
    show(f"usage {name}", result.usage, "", "10", "√(x² + y² − V x y + 3 (τ/(χw fd))²), x = σx/(ρx fd), y = σy/(ρy fd)")
    return result


def check_plate(p: Panels, loads: Loads, options: Options, show: Ledger) -> Verdict:
    """A bare plate. A gradient raises its coefficient to no more than the long plate's, which is a lower bound."""
    field, (peak, psi) = _sub_panel(p), edge_stress(loads)
    if loads.sigma_b.any():
        critical = np.maximum(field.x.critical, plate_buckling_stress(p, k_sigma(psi)))
        strip = plate_buckling_stress(p, (p.b / p.L_plate) ** 2)
        field = field._replace(x=Direction(critical, factors.plate_share(critical, strip)))
    return _criterion(field, peak, loads, options, show, psi)


def _stiffener_parts(p: Panels, sigma: Array, b: Bending, gamma_m: float, show: Ledger) -> Verdict:
    """Web and flange, each as if its largest stress were uniform."""
    web, flange = factors.web_factor(p), factors.flange_factor(p)
    show.extend([*web.steps, *flange.steps])
    in_web = gamma_m * (sigma + np.maximum(b.plate_pressed, b.top_pressed)) / (web.rho * p.fy_web)
    in_flange = gamma_m * (sigma + b.top_pressed) / (flange.rho * p.fy_flange)
    show("usage web", in_web, "", "10", "σ/(ρ fd), with the largest stress in it")
    show("usage flange", in_flange, "", "10", "the same")
    stretched = np.maximum(
        (b.top_stretched - sigma) / p.fy_flange, (web_share(p, gross_section(p)) * b.top_stretched - sigma) / p.fy_web
    )
    return worst(
        verdict(in_web, choose(web.rho < 1 - 1e-9, Mode.WEB_BUCKLING, Mode.YIELD)),
        verdict(in_flange, choose(flange.rho < 1, Mode.WEB_BUCKLING, Mode.YIELD)),
        verdict(gamma_m * stretched, Mode.TENSION_YIELD),
    )


def _bending(p: Panels, loads: Loads, show: Ledger) -> Bending:
    if is_bent(p, loads).any():
        return bending_stresses(p, loads, gross_section(p), show)
    return Bending(*np.zeros((4, len(p))))


def _each_part(p: Panels, loads: Loads, options: Options, show: Ledger) -> Verdict:
    show.extend(elastic(p).steps)
    b = _bending(p, loads, show)
    checks = [_criterion(_sub_panel(p), loads.sigma + b.plate_pressed, loads, options, show)]
    if b.plate_stretched.any():
        checks.append(_criterion(_sub_panel(p), loads.sigma - b.plate_stretched, loads, options, Unrecorded()))
    checks.append(_stiffener_parts(p, loads.sigma, b, options["gamma_m"], show))
    bent = np.maximum(b.plate_pressed / p.fy_plate, b.top_pressed / p.fy_flange)
    whole = _criterion(_whole_panel(p), loads.sigma, loads, options, show, bent=bent)
    result = worst(*checks, verdict(whole.usage, Mode.OVERALL_BUCKLING))
    show("usage", result.usage, "", "10", "the largest of them")
    return result


@per_panels
def _under_unit_stress(p: Panels, gamma_m: float) -> Verdict:
    return _each_part(p, Loads(np.ones(len(p)), *np.zeros((5, len(p)))), {"gamma_m": gamma_m}, Unrecorded())


def check_stiffened(p: Panels, loads: Loads, options: Options, show: Ledger) -> Verdict:
    """The largest usage of plate, web, flange and whole panel. Under axial stress alone it is proportional to that."""
    if show.records or loads.sigma_y.any() or loads.tau.any() or is_bent(p, loads).any():
        return _each_part(p, loads, options, show)
    usage, mode = _under_unit_stress(p, options["gamma_m"])
    return Verdict(usage * loads.sigma, mode)


def _plating_yields(p: Panels, loads: Loads) -> Remark:
    """The flag of plating beyond von Mises's yield, with the stress from a moment on the stiffener."""
    b, peak = _bending(p, loads, Unrecorded()), edge_stress(loads)[0]
    pressed, stretched = (np.where(is_bent(p, loads), stress, 0.0) for stress in (b.plate_pressed, b.plate_stretched))
    mises = np.maximum(*(von_mises(sigma, loads.sigma_y, loads.tau) for sigma in (peak + pressed, peak - stretched)))
    text = "the plating is beyond yield, which the criterion allows with η = 1.2 in shear, or with V = 1"
    return Remark(mises > p.fy_plate * (1 + 1e-6), text)


def _column_gains(p: Panels, loads: Loads, gamma_m: float) -> Remark:
    """Shear and transverse tension lower αult, so λp too, and χc at that λp may rise by more than they use up."""
    rows = ~is_plate(p) & ((loads.sigma_y < 0) | (loads.tau != 0))
    if rows.any():
        field = _whole_panel(p)
        alone = field.fy * field.x.factor(loads.sigma, np.sqrt(field.fy / field.x.critical))
        rows &= (field.x.xi < 1) & (gamma_m * loads.sigma > GAIN * alone)
    return Remark(rows, "shear or transverse tension lowers λp, and so makes the column stronger than it is without")


def remarks(p: Panels, loads: Loads, options: Options, found: Verdict) -> tuple[list[Remark], list[Remark]]:
    """Flags, and own rules."""
    whole = (found.mode == Mode.OVERALL_BUCKLING) & ((loads.sigma_y > 0) | (loads.tau != 0))
    return (
        [_plating_yields(p, loads), other_edge_yields(p, loads), _column_gains(p, loads, options["gamma_m"])],
        [Remark(whole, "panel's buckling stress across and in shear"), Remark(loads.sigma_y < 0, "transverse tension")],
    )
