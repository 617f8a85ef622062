"""RP-C201 sections 5 and 6: the equations for a plate of width s, thickness t and length l.

N, mm and MPa; compression is positive. Resistances are characteristic: divide them by γM.
"""

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import perry_curve
from panelbench.mechanics.widths import von_mises, winter_width

SQRT3 = 3**0.5
# A stress below this share of yield is flagged where the rule changes its equation for it.
SLIGHT = 0.01


def usage_of(demand: Array, resistance: Array) -> Array:
    """Demand over resistance: 0 without a demand, and otherwise infinite without a resistance."""
    demand, resistance = np.broadcast_arrays(demand, resistance)
    return np.divide(demand, resistance, out=np.where(demand > 0, np.inf, 0.0), where=resistance > 0)


def epsilon(fy: Array) -> Array:
    """ε = √(235/fy)."""
    return np.sqrt(235 / fy)


def pressure_resistance(s: Array, t: Array, l: Array, fy: Array, sigma_x: Array, sigma_y: Array, tau: Array) -> Array:
    """The pressure that the plate carries beside its in-plane stresses (5.1-5.4); 0 once these yield it."""
    reserve = np.maximum(1 - (von_mises(sigma_x, sigma_y, tau) / fy) ** 2, 0.0)
    psi_y, psi_x = (
        reserve / np.sqrt(np.maximum(1 - 0.75 * (sigma / fy) ** 2 - 3 * (tau / fy) ** 2, 1e-12))
        for sigma in (sigma_x, sigma_y)
    )
    return 4 * fy * (t / s) ** 2 * (psi_y + (s / l) ** 2 * psi_x)


def lambda_p(s: Array, t: Array, fy: Array, E: Array) -> Array:
    """Slenderness under uniform σx (6.3, 7.15, 8.25)."""
    return 0.525 * s / t * np.sqrt(fy / E)


def c_x(slenderness: Array) -> Array:
    """Buckling factor under uniform σx (6.2, 7.14, 8.24), which is Winter's width."""
    return winter_width(slenderness)


def lambda_c(s: Array, t: Array, fy: Array, E: Array) -> Array:
    """Slenderness of a strip across the plate (6.8)."""
    return 1.1 * s / t * np.sqrt(fy / E)


def kappa(slenderness: Array) -> Array:
    """Buckling factor of that strip (6.7, 6.9)."""
    lam = np.maximum(slenderness, 0.2)
    return np.where(lam < 2, perry_curve(lam, 0.21 * (lam - 0.2)), 0.07 + 1 / (2 * lam**2))


def k_p(s: Array, t: Array, fy: Array, pressure: Array) -> Array:
    """Reduction of the transverse resistance by pressure (6.10, 6.11)."""
    h_alpha = np.maximum(0.05 * s / t - 0.75, 0.0)
    return np.clip(1 - h_alpha * (np.abs(pressure) / fy - 2 * (t / s) ** 2), 0.0, 1.0)


def sigma_y_r(t: Array, l: Array, fy: Array, E: Array, kappa: Array, kp: Array | float = 1.0) -> Array:
    """Transverse resistance (6.6). The ends, which reach yield, are taken as no longer than the plate."""
    ends = np.minimum(1.3 * t / l * np.sqrt(E / fy), 1.0)
    return (ends + kappa * (1 - ends)) * fy * kp


def k_shear(s: Array, l: Array) -> Array:
    """Shear buckling coefficient on the width s (6.17, 7.5, 7.7)."""
    aspect = (s / l) ** 2
    return np.where(aspect <= 1, 5.34 + 4 * aspect, 4 + 5.34 * aspect)


def lambda_w(s: Array, t: Array, fy: Array, E: Array, kl: Array) -> Array:
    """Slenderness in shear (6.16)."""
    return 0.795 * s / t * np.sqrt(fy / (E * kl))


def c_tau(slenderness: Array) -> Array:
    """Buckling factor in shear, with post-buckling strength (6.15)."""
    lam = np.maximum(slenderness, 0.8)
    return np.where(lam <= 1.2, 1 - 0.625 * (lam - 0.8), 0.9 / lam)


def c_tau_e(slenderness: Array) -> Array:
    """Buckling factor in shear beside transverse compression (6.20)."""
    lam = np.maximum(slenderness, 0.8)
    return np.where(lam <= 1.25, 1 - 0.8 * (lam - 0.8), 1 / lam**2)


def c_i(s: Array, t: Array) -> Array:
    """Interaction factor for compression in both directions (6.18, 7.16)."""
    return np.maximum(1 - s / (120 * t), 0.0)


def biaxial_usage(x: Array, y: Array, shear: Array, ci: Array) -> Array:
    """Left side of (6.18), from the signed ratios of stress to resistance. In tension, ci is 1."""
    return x**2 + y**2 - np.where((x < 0) | (y < 0), 1.0, ci) * x * y + shear**2


def k_sigma_outstand(psi: Array, *, peak_at_free_edge: bool) -> Array:
    """Buckling coefficient of a plate with one free edge (6.7), for −1 ≤ ψ ≤ 1."""
    if peak_at_free_edge:
        k = 0.57 - 0.21 * psi + 0.07 * psi**2
    else:
        k = np.where(psi >= 0, 0.578 / (0.34 + np.abs(psi)), 1.7 - 5 * psi + 17.1 * psi**2)
    return np.where(np.abs(psi) <= 1, k, np.nan)


def lambda_p_varying(s: Array, t: Array, fy: Array, k: Array) -> Array:
    """Slenderness under varying σx (6.24, 6.29)."""
    return s / t / (28.4 * epsilon(fy) * np.sqrt(k))


def c_x_varying(slenderness: Array, psi: Array) -> Array:
    """Buckling factor on the peak of a varying σx, both edges supported (6.22, 6.23)."""
    lam = np.maximum(slenderness, 0.673)
    return np.where(slenderness <= 0.673, 1.0, np.minimum((lam - 0.055 * (3 + psi)) / lam**2, 1.0))


def c_x_outstand(slenderness: Array) -> Array:
    """Buckling factor of an outstand (6.28)."""
    lam = np.maximum(slenderness, 0.749)
    return np.where(slenderness <= 0.749, 1.0, (lam - 0.188) / lam**2)


def design_sigma_y(sigma_y1: Array, sigma_y2: Array, s: Array, l: Array) -> Array:
    """The uniform stress that stands for σy falling from σy1 at one end to σy2 at the other (6.8)."""
    inside = sigma_y1 + (sigma_y2 - sigma_y1) * np.minimum(l / 4, s / 2) / l
    return np.where(sigma_y1 > 0, np.maximum(inside, 0.75 * sigma_y1), inside)
