"""Loads that no panel carries, whatever a method says: its squash load, and its elastic buckling load as a whole."""

import numpy as np

from panelbench.mechanics.arrays import Mask
from panelbench.mechanics.grillage import has_supported_edges, shear_buckling_of_panel
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.section import gross_section
from panelbench.mechanics.widths import plate_rigidity
from panelbench.methods.engine.declaration import Remark

# A method that ends exactly on a bound has not passed it.
MARGIN = 1 + 1e-6
# τE of a long orthotropic strip with clamped edges over that with pinned ones.
CLAMPED_SHEAR = 1.85
WHOLE = "the elastic buckling stress of the whole panel, as a column or a plate"


def passed(p: Panels, loads: Loads) -> list[Remark]:
    """The flags of a prediction at these loads."""
    return [
        Remark(loads.sigma * p.total_area > MARGIN * p.squash_load, "the load passes the squash load"),
        Remark(buckles_as_a_whole(p, loads), f"the load passes {WHOLE}"),
    ]


def buckles_as_a_whole(p: Panels, loads: Loads) -> Mask:
    """Whether an orthotropic plate with the gross section's stiffness buckles under σx, σy and τ together.

    Without supported edges the panel is infinitely wide: σx alone then gives Euler's load, and σy alone Amdahl's
    eq. 3.117. Shear takes (τ/τE)² off the stiffness, with Seydel's τE for a long orthotropic strip.
    """
    D, Dx = plate_rigidity(p), p.E * gross_section(p).inertia / p.b
    clamped, supported = p.ends == "clamped", has_supported_edges(p)
    # The squares of the wave numbers. The shape 1 − cos between clamped ends has the slope of one 4/3 as large, and
    # three times its curvature.
    along, curvature = (np.pi / p.L) ** 2 * np.where(clamped, 4 / 3, 1.0), np.where(clamped, 3.0, 1.0)
    least_across = (np.pi / p.B) ** 2 * supported
    if loads.tau.any():
        shear = shear_buckling_of_panel(p, np.where(supported, p.B, np.nan)) * np.where(clamped, CLAMPED_SHEAR, 1.0)
        kept = np.maximum(1 - (loads.tau / shear) ** 2, -1.0)
        D, Dx = D * np.maximum(kept, 1e-12), Dx * kept
    Nx, Ny = loads.sigma * p.area / p.b / MARGIN, loads.sigma_y * p.t / MARGIN
    waves = [along]
    if supported.any():
        fewer = np.maximum(np.floor(np.sqrt(least_across * np.sqrt(D / np.abs(Dx))) * p.L / np.pi), 1.0)
        waves += [np.where(clamped, along, along * count**2) for count in (fewer, fewer + 1)]
    buckles = np.zeros(len(p), dtype=bool)
    for x in waves:
        y = np.maximum(Ny / (2 * D) - x, least_across)
        buckles |= Nx * x + Ny * y > Dx * curvature * x**2 + D * y * (2 * x + y)
    return buckles & (p.stiffener_area > 0)
