"""A plate whose axial stress varies across its width, as the design codes treat it."""

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.widths import von_mises
from panelbench.methods.engine.declaration import Remark


def edge_stress(loads: Loads) -> tuple[Array, Array]:
    """The axial stress at a plate's more compressed edge, and ψ: that at the other edge over it, from −1 to 1."""
    bending = np.abs(loads.sigma_b)
    peak = loads.sigma + bending
    return peak, 1 - 2 * bending / np.maximum(peak, 1e-300)


def k_sigma(psi: Array) -> Array:
    """Buckling coefficient for σx that varies between two supported edges, for −2 ≤ ψ = σ2/σ1 ≤ 1.

    RP-C201 6.6 and EN 1993-1-5 4.4 have the same one.
    """
    return np.select(
        [psi > 1, psi >= 0, psi >= -1, psi >= -2],
        [np.nan, 8.2 / (1.05 + np.abs(psi)), 7.81 - 6.29 * psi + 9.78 * psi**2, 5.98 * (1 - psi) ** 2],
        np.nan,
    )


def other_edge_yields(p: Panels, loads: Loads) -> Remark:
    """The flag of a check that reads the more compressed edge alone. Beside σy > 0 the other one may yield first."""
    rows = (loads.sigma_b != 0) & (loads.sigma_y > 0)
    if rows.any():
        rows &= von_mises(loads.sigma - np.abs(loads.sigma_b), loads.sigma_y, loads.tau) > p.fy_plate * (1 + 1e-6)
    return Remark(rows, "the less compressed edge is beyond yield, which this check does not look at")
