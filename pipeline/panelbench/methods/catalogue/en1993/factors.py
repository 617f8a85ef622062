"""The reduction factors of EN 1993-1-5:2006, and local buckling of the parts of a section (4.4)."""

from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import perry_curve
from panelbench.mechanics.panel import Panels, per_panels
from panelbench.mechanics.section import flange_outstand
from panelbench.methods.engine.ledger import Ledger

K_OUTSTAND = 0.43
# The imperfection factor of a strip of bare plate (4.5.3).
ALPHA_PLATE = 0.21


def slenderness(width: Array, thickness: Array, fy: Array, E: Array, k: Array | float) -> Array:
    """λp = (c/t)/(28.4 ε √k). The code's ε is for E = 210 GPa, and is scaled here so that λp stays √(fy/σcr)."""
    return width / thickness / (28.4 * np.sqrt(235 / fy * E / 210_000 * k))


def rho_internal(lam: Array, psi: Array | float = 1.0) -> Array:
    """ρ of a part that is held at both edges. The curve is 1 where it starts."""
    lam = np.maximum(lam, 0.5 + np.sqrt(0.085 - 0.055 * np.asarray(psi)))
    return np.minimum((lam - 0.055 * (3 + psi)) / lam**2, 1.0)


def rho_outstand(lam: Array) -> Array:
    """ρ of a part with one free edge."""
    lam = np.maximum(lam, 0.748)
    return np.minimum((lam - 0.188) / lam**2, 1.0)


def chi_column(lam: Array, alpha: Array | float) -> Array:
    """χc, by the column curve with the imperfection factor α (4.5.3)."""
    lam = np.maximum(lam, 0.2)
    return np.minimum(perry_curve(lam, alpha * (lam - 0.2)), 1.0)


def plate_share(sigma_p: Array, sigma_c: Array) -> Array:
    """ξ: 0 for a column, 1 for a plate (4.5.4)."""
    return np.clip(sigma_p / sigma_c - 1, 0.0, 1.0)


def interpolate(rho: Array, chi: Array, xi: Array) -> Array:
    """ρc, between column and plate behaviour (4.5.4)."""
    return chi + (rho - chi) * xi * (2 - xi)


def chi_shear(lam: Array, fy: Array, *, rigid_end_post: bool) -> Array:
    """χw, with η = 1.2 up to S460 and 1 beyond (5.3)."""
    chi = np.minimum(0.83 / np.maximum(lam, 0.1), np.where(fy <= 460, 1.2, 1.0))
    return np.where(lam >= 1.08, 1.37 / (0.7 + lam), chi) if rigid_end_post else chi


class Local(NamedTuple):
    """ρ of each part under uniform compression."""

    rho: Array
    steps: Ledger


@per_panels
def web_factor(p: Panels) -> Local:
    show, flanged = Ledger(), p.bf > 0
    lam = slenderness(p.hw, p.tw, p.fy_web, p.E, np.where(flanged, 4.0, K_OUTSTAND))
    show("λp,web", lam, "", "4.4", "(hw/tw)/(28.4 ε √k); k = 4 under a flange, 0.43 for a flat bar")
    rho = np.where(flanged, rho_internal(lam), rho_outstand(lam))
    return Local(show("ρ,web", rho, "", "4.4", "(λp − 0.22)/λp², or (λp − 0.188)/λp² for a flat bar; at most 1"), show)


@per_panels
def flange_factor(p: Panels) -> Local:
    show = Ledger()
    lam = np.nan_to_num(slenderness(flange_outstand(p), p.tf, p.fy_flange, p.E, K_OUTSTAND))
    show("λp,flange", lam, "", "4.4", "(c/tf)/(28.4 ε √0.43), with c from the face of the web; 0 without a flange")
    return Local(show("ρ,flange", rho_outstand(lam), "", "4.4", "(λp − 0.188)/λp², at most 1"), show)
