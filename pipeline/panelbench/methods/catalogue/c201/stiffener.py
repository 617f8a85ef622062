"""RP-C201 sections 7.2 to 7.6: the equations for a stiffener of span l with plating of width s.

N, mm and MPa; compression is positive. Resistances are characteristic: divide them by γM.
"""

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import perry_curve
from panelbench.mechanics.plates import power_sum
from panelbench.mechanics.widths import von_mises
from panelbench.methods.catalogue.c201.plate import k_shear, usage_of


def tau_cr(s: Array, t: Array, l: Array, E: Array) -> Array:
    """Elastic shear buckling stress of a plate s by l: τcrl (7.6), or τcrg (7.4) with l for s and LG for l."""
    return 0.904 * k_shear(s, l) * E * (t / s) ** 2


def tau_crs(s: Array, t: Array, l: Array, E: Array, Is: Array) -> Array:
    """Elastic shear buckling stress of the stiffened panel (7.48, 7.49)."""
    return 36 * E / (s * t * l**2) * np.sqrt(np.sqrt(s * t**3 / 10.9 * Is) * Is)


def k_c(s: Array, t: Array, Is: Array) -> Array:
    """Buckling coefficient of the stiffened panel under σy (7.12)."""
    return 2 * (1 + np.sqrt(1 + 10.9 * Is / (t**3 * s)))


def c_0(s: Array, t: Array, fy: Array, E: Array, Wes: Array, kc: Array, mc: Array) -> Array:
    """Equivalent pressure for a unit of σy (7.11). mc is 13.3 for continuous ends and 8.9 for sniped ones."""
    return Wes * fy * mc / (kc * E * t**2 * s)


def p_0(C0: Array, sigma_y1: Array, psi: Array | float = 1.0) -> Array:
    """Pressure that stands for transverse compression (7.9, 7.10), with ψ = σy2/σy1."""
    return np.maximum(0.6 + 0.4 * psi, 0.0) * C0 * np.maximum(sigma_y1, 0.0)


def c_ys(sigma_x: Array, sigma_y: Array, fy: Array, sigma_yR: Array, Cxs: Array, ci: Array) -> Array:
    """Reduction of the effective width by σy (7.16, 7.17); 0 once σy has used the plate up."""
    y = np.minimum(usage_of(sigma_y, sigma_yR), 1e6)
    compressed = np.sqrt(np.maximum(1 - y**2 + ci * sigma_x / (Cxs * fy) * y, 0.0))
    stretched = np.clip((np.sqrt(np.maximum(4 - 3 * (sigma_y / fy) ** 2, 0.0)) + sigma_y / fy) / 2, 0.0, 1.0)
    return np.where(sigma_y >= 0, compressed, stretched)


def k_sp(tau: Array, fy: Array) -> Array:
    """Reduction by shear (7.20, 8.22, 8.26)."""
    return np.sqrt(np.maximum(1 - 3 * (tau / fy) ** 2, 0.0))


def imperfection(z_over_i: Array) -> Array:
    """The factor on λ − 0.2 in μ, with zp/ie for the plate side (7.25) and zt/ie for the stiffener side (7.26)."""
    return 0.34 + 0.08 * z_over_i


def mu_column(slenderness: Array, imperfection: Array) -> Array:
    """μ of (7.25) and (7.26), and 0 for a stocky column."""
    return imperfection * np.maximum(slenderness - 0.2, 0.0)


def f_k(fr: Array, slenderness: Array, mu: Array) -> Array:
    """Column strength (7.21, 7.22). Where μ is 0 the curve gives fr."""
    return fr * perry_curve(slenderness, mu)


def f_et_terms(G: Array, E: Array, It: Array, Ipo: Array, Iz: Array, hs: Array) -> tuple[Array, Array]:
    """A and B in the elastic tripping stress fET = β A + B/lT² of any section (7.31).

    (7.32) and (7.34) are its thin-walled short forms.
    """
    return G * It / Ipo, np.pi**2 * E * hs**2 * Iz / Ipo


def eta(sigma_x: Array, sigma_y: Array, tau: Array, fy: Array, unit: Array, c: Array) -> Array:
    """σj/fep, at most 1 (7.37-7.44), with `unit` = E (t/s)² and c = 2 − s/l. Tension counts as 0.

    It is written as √((σj/fy)² + (λe² σj/fy)²), which holds without stress too.
    """
    sigma_j = sigma_x = np.maximum(sigma_x, 0.0)
    elastic = sigma_x / (3.62 * unit)
    if sigma_y.any() or tau.any():
        sigma_y = np.maximum(sigma_y, 0.0)
        sigma_j, shares = von_mises(sigma_x, sigma_y, tau), (elastic, sigma_y / (0.9 * unit), np.abs(tau) / (5 * unit))
        elastic = power_sum(shares, c)
    return np.minimum(np.sqrt((sigma_j / fy) ** 2 + elastic**2), 1.0)


def buckling_length(l: Array, pressure: Array, pf: Array) -> Array:
    """lk of a continuous stiffener (7.74), and no less than that of one clamped at its supports."""
    return l * np.maximum(1 - 0.5 * np.abs(pressure / pf), 0.5)
