"""Plate buckling (3/3.1), strength (3/3.3) and pressure (3/3.5). The Guide's x runs along the plate's longer side."""

from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.buckling.coefficients import longitudinal_coefficient
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.widths import faulkner_width, plate_buckling_stress, von_mises
from panelbench.methods.engine.ledger import Ledger
from panelbench.methods.formulas.coverage import is_plate
from panelbench.methods.formulas.gradient import edge_stress
from panelbench.methods.formulas.verdict import Verdict, choose, verdict, worst

PROPORTIONAL_LIMIT = 0.6


def critical_stress(elastic: Array, R: Array) -> Array:
    """J(σ, R): the elastic buckling stress, corrected for plasticity."""
    limit = PROPORTIONAL_LIMIT
    return np.where(elastic <= limit * R, elastic, R * (1 - limit * (1 - limit) * R / elastic))


def k_y(alpha: Array, psi: Array) -> Array:
    """Ky/C2, for the larger edge stress across the plate."""
    Q, span = (1 + alpha**-2.0) ** 2, np.where(alpha <= 2, 2 / alpha**2, 1 / alpha)
    return np.where(psi >= 1 / 3, Q * (1.675 - 0.675 * psi), (1.0875 * Q - 9 * span) * (1 + psi) + 12 * span)


class Strengths(NamedTuple):
    """Buckling (C) and ultimate (U) stresses, along the panel's axis (x) and across it (y), whichever is longer."""

    Cx: Array
    Cy: Array
    Ct: Array
    Ux: Array
    Uy: Array
    Ut: Array
    # The effective width under axial stress alone, over b.
    width: Array
    phi: Array


def strengths(p: Panels, psi_x: Array, psi_y: Array, show: Ledger) -> Strengths:
    """For stress gradients along and across the panel's axis. Stiffeners on the shorter side restrain nothing."""
    turned, short, fy = p.b > p.L_plate, np.minimum(p.b, p.L_plate), p.fy_plate
    alpha = show("α", np.maximum(p.b, p.L_plate) / short, "", "3/3.1", "the plate's longer side over its shorter")
    beta = show("β", p.beta * short / p.b, "", "3/3.3", "(shorter side/t) √(σ0/E)")
    sigma_E = show("σE", plate_buckling_stress(p, (p.b / short) ** 2), "MPa", "3/3.1", "reference stress, K = 1")
    held = ~(is_plate(p) | turned)
    C1 = show("C1", 1 + 0.1 * (held & (p.bf > 0) & ~p.bulb), "", "3/3.1", "1.1 between tees or angles, else 1")
    C2 = show("C2", C1 + 0.1 * held, "", "3/3.1", "1.2 between tees or angles, 1.1 between flat bars or bulbs, else 1")
    Kx = C1 * longitudinal_coefficient(np.where(turned, psi_y, psi_x))
    Ky = C2 * k_y(alpha, np.where(turned, psi_x, psi_y))
    long = show("σCx", critical_stress(Kx * sigma_E, fy), "MPa", "3/3.1", "J(Kx σE), along the longer side; Kx = 4 C1")
    wide = show("σCy", critical_stress(Ky * sigma_E, fy), "MPa", "3/3.1", "J(Ky σE), across it; Ky = C2 (1 + 1/α²)²")
    shear = critical_stress(C1 * (5.34 + 4 / alpha**2) * sigma_E, fy / 3**0.5)
    show("τC", shear, "MPa", "3/3.1", "J(C1 (5.34 + 4/α²) σE); J(σ) = R (1 − 0.24 R/σ) above 0.6 R")
    Cx = show("Cx", faulkner_width(beta), "", "3/3.3", "2/β − 1/β², or 1 up to β = 1")
    Cy = np.minimum(Cx / alpha + 0.1 * (1 - 1 / alpha) * (1 + beta**-2.0) ** 2, 1.0)
    show("Cy", Cy, "", "3/3.3", "Cx/α + 0.1 (1 − 1/α)(1 + 1/β²)², at most 1")
    long_u = show("σUx", np.maximum(Cx * fy, long), "MPa", "3/3.3", "Cx σ0, at least σCx")
    wide_u = show("σUy", np.maximum(Cy * fy, wide), "MPa", "3/3.3", "Cy σ0, at least σCy")
    shear_u = shear + 0.5 * (fy - 3**0.5 * shear) / np.sqrt(1 + alpha + alpha**2)
    show("τU", shear_u, "MPa", "3/3.3", "τC + 0.5 (σ0 − √3 τC)/√(1 + α + α²)")
    buckling, ultimate = (
        np.where(turned, [wide, long], [long, wide]),
        np.where(turned, [wide_u, long_u], [long_u, wide_u]),
    )
    phi = show("φ", 1 - beta / 2, "", "3/3.3", "1 − β/2")
    return Strengths(buckling[0], buckling[1], shear, ultimate[0], ultimate[1], shear_u, np.where(turned, Cy, Cx), phi)


@per_panels
def uniform_strengths(p: Panels) -> tuple[Strengths, Ledger]:
    show, uniform = Ledger(), np.ones(len(p))
    return strengths(p, uniform, uniform, show), show


def transverse_usage(p: Panels, loads: Loads, s: Strengths) -> tuple[Array, Array]:
    """y and φ. The Guide is for compression: in tension they are σy/σ0 and 1, which gives von Mises's ellipse."""
    stretched = loads.sigma_y < 0
    return loads.sigma_y / np.where(stretched, p.fy_plate, s.Uy), np.where(stretched, 1.0, s.phi)


def buckling_usage(sigma: Array, loads: Loads, s: Strengths) -> Array:
    """The root of the left side of 3/3.1, with tension as 0."""
    if not (loads.sigma_y.any() or loads.tau.any()):
        return sigma / s.Cx
    return np.sqrt((sigma / s.Cx) ** 2 + (np.maximum(loads.sigma_y, 0.0) / s.Cy) ** 2 + (loads.tau / s.Ct) ** 2)


def check_strength(p: Panels, loads: Loads, gamma_m: float, show: Ledger) -> Verdict:
    """The root of the left side of 3/3.3, over η."""
    if loads.sigma_b.any():
        peak, psi = edge_stress(loads)
        s = strengths(p, show("ψ", psi, "", "3/3.1", "smaller edge stress over the larger"), np.ones(len(p)), show)
    else:
        peak, (s, steps) = loads.sigma, uniform_strengths(p)
        show.extend(steps)
    if show.records:
        show("buckling", gamma_m * buckling_usage(peak, loads, s), "", "3/3.1", "√[(σx/σCx)² + (σy/σCy)² + (τ/τC)²]/η")
    x = peak / s.Ux
    usage, mode = x, choose(s.Ux < p.fy_plate, Mode.PLATE_BUCKLING, Mode.YIELD)
    if loads.sigma_y.any() or loads.tau.any():
        (y, phi), shear = transverse_usage(p, loads, s), np.abs(loads.tau) / s.Ut
        across = verdict(np.abs(y), choose((y > 0) & (s.Uy < p.fy_plate), Mode.PLATE_BUCKLING, Mode.YIELD))
        mode = worst(Verdict(x, mode), across, verdict(shear, Mode.SHEAR)).mode
        usage = np.sqrt(x**2 - phi * x * y + y**2 + shear**2)
    return Verdict(show("plate", gamma_m * usage, "", "3/3.3", "√[x² − φ x y + y² + (τ/τU)²]/η, x = σx/σUx"), mode)


def pressure_usage(p: Panels, loads: Loads, gamma_m: float, show: Ledger) -> Array:
    """3/3.5, solved for 1: it reaches 1 where the pressure reaches its limit, and has a value beyond yield too."""
    mises = von_mises(edge_stress(loads)[0], loads.sigma_y, loads.tau) / p.fy_plate
    alone = show(
        "p0", 4 * p.fy_plate * p.t**2 * (p.b**-2.0 + p.L_plate**-2.0), "MPa", "3/3.5", "4 σ0 (t/s)² (1 + 1/α²)"
    )
    usage = np.where(loads.pressure != 0, np.hypot(gamma_m * loads.pressure / alone, mises), 0.0)
    return show("pressure", usage, "", "3/3.5", "√[(p/(η p0))² + (σj/σ0)²], with the von Mises stress σj")
