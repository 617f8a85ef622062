"""Buckling and reduction factors of a plate: Section 5 Table 3 of UR S35 and NI 615. x is along the longer side."""

import numpy as np

from panelbench.mechanics.arrays import Array


def _c(psi: Array | float) -> Array:
    return np.minimum(1.25 - 0.12 * np.asarray(psi), 1.25)


def _limit_slenderness(c: Array) -> Array:
    return c / 2 * (1 + np.sqrt(1 - 0.88 / c))


def k_x(psi: Array) -> Array:
    """Kx/Flong, for the larger edge stress along the longer side (case 1)."""
    mixed = np.where(psi > -1, 7.63 - 6.26 * psi + 10 * psi**2, 5.975 * (1 - psi) ** 2)
    return np.where(psi >= 0, 8.4 / (np.abs(psi) + 1.1), mixed)


def c_x(slenderness: Array, psi: Array | float = 1.0) -> Array:
    """Reduction factor for compression along the longer side (case 1)."""
    c = _c(psi)
    return np.where(slenderness <= _limit_slenderness(c), 1.0, c * (1 / slenderness - 0.22 / slenderness**2))


def k_y(alpha: Array, psi: Array) -> Array:
    """Ky/Ftran, for the larger edge stress across the plate (case 2)."""
    compressed = _k_y_compressed(alpha, np.maximum(psi, 0.0))
    if not (psi < 0).any():
        return compressed
    # The branches that do not apply may divide by zero.
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(psi < 0, _k_y_reversing(alpha, psi), compressed)


def _k_y_compressed(alpha: Array, psi: Array) -> Array:
    """For 0 ≤ ψ ≤ 1."""
    of_long_plate = np.minimum(0.6 * (1 - 6 * psi / alpha) * (alpha + 14 / alpha), 14.5 - 0.35 / alpha**2)
    f = np.where(alpha <= 6, (1 - psi) * (alpha - 1), of_long_plate)
    return 2 * (1 + alpha**-2.0) ** 2 / (1 + psi + 0.01 * (1 - psi) * (2.4 / alpha**2 + 6.9 * f))


def _k_y_reversing(alpha: Array, psi: Array) -> Array:
    """For ψ < 0, as NI 615 prints it. UR S35's copy has a minus sign in place of a product in f3."""
    u, omega, f4 = (1 - psi) / alpha, np.minimum(alpha, 3.0), (1.5 - np.minimum(alpha, 1.5)) ** 2
    ranges = [u < 1 / 6, u < 1 / 3, u < 2 / 3, (u < 1) & (alpha > 1.5), u < 1]
    f1 = [
        np.minimum(0.6 * (1 / u + 14 * u), 14.5 - 0.35 * u**2),
        1 / u - 1,
        1 / u - (2 - omega * u) ** 4 - 9 * (omega * u - 1) * (2 / 3 - u),
        2 * (1 / u - 16 * (1 - omega / 3) ** 4) * (1 / u - 1),
        2 * (1.5 / (1 - psi) - 1) * (1 / u - 1),
    ]
    none = np.zeros_like(u)
    f2 = [none, none, none, 3 * u - 2, psi * (1 - 16 * f4**2) / (1 - alpha)]
    f2_beyond = 1 + 2.31 * (u - 1) - 48 * (4 / 3 - u) * f4**2
    f3 = np.where(u < 1, 0.0, 3 * f4 * (u - 1) * (f4 / 1.81 - (alpha - 1) / 1.31))
    divisor = 100 + 2.4 * u**2 + 6.9 * np.select(ranges, f1, 0.0) + 23 * np.select(ranges, f2, f2_beyond)
    f5 = 9 / 16 * (1 + np.maximum(psi, -1.0)) ** 2
    steep = 5.972 * u**2 / (1 - f5 * (f5 / 1.81 + (1 + 3 * psi) / 5.24))
    return np.where(u > 4 / 3, steep, 200 * (1 + u**2) ** 2 / ((1 - f3) * divisor))


def c_y(slenderness: Array, Ky: Array, c1: Array | float, psi: Array | float = 1.0) -> Array:
    """Reduction factor for compression across the plate (case 2). R has 1 − λ/c, where UR S35's copy has 1 − 1/c."""
    lam, c = slenderness, _c(psi)
    R = np.where(lam < _limit_slenderness(c), lam * (1 - lam / c), 0.22)
    F = np.maximum(c1 * (1 - (Ky / 0.91 - 1) / np.clip(lam**2 - 0.5, 1.0, 3.0)), 0.0)
    V = lam + 14 / (15 * lam) + 1 / 3
    H = np.maximum(lam - 2 * lam / (c * (V + np.sqrt(V**2 - 4))), R)
    return c * (1 / lam - (R + F**2 * (H - R)) / lam**2)
