"""What the methods that follow a load path tell the user about the imperfections that they start from."""

import numpy as np

from panelbench.mechanics.arrays import Mask
from panelbench.mechanics.imperfections import Imperfections
from panelbench.mechanics.panel import Panels
from panelbench.methods.engine.declaration import Remark

# A damaged specimen whose bow is at least this share of its span is taken to be pre-bent.
PRE_BENT = 1 / 250


def pre_bent(p: Panels) -> Mask:
    """Whether the bow is the specimen's damage."""
    return p.damaged & (np.fmax(np.abs(p.w0_stiffener), p.w0_stiffener_unsigned) >= PRE_BENT * p.L)


def imperfection_notes(
    p: Panels,
    flaws: Imperfections,
    plate_surveyed: Mask | np.bool_ = np.False_,
    sweep_surveyed: Mask | np.bool_ = np.False_,
) -> list[Remark]:
    """Which of the imperfections were not measured, and what stands for them.

    A method that starts from a surveyed shape says where that gives the plate with its bow, and where the sweep.
    """
    no_mode, no_stress, stiffened = np.isnan(p.w0_mode) & ~plate_surveyed, np.isnan(p.sigma_r), p.stiffener != "none"
    no_bow = np.isnan(p.w0_stiffener) & np.isnan(p.w0_stiffener_unsigned) & ~plate_surveyed
    return [
        Remark(no_mode & np.isnan(p.w0_plate), "plate deflection assumed, β²t/25"),
        Remark(no_mode & ~np.isnan(p.w0_plate), "half of w0_plate taken as the buckling mode"),
        Remark(stiffened & no_bow, "bow assumed, L/1000"),
        Remark(stiffened & ~flaws.directed, "bow taken in its weaker direction"),
        Remark(stiffened & np.isnan(p.v0_stiffener) & ~sweep_surveyed, "sideways sweep assumed, L/1000"),
        Remark(no_stress & np.isnan(p.eta) & np.isnan(p.heat_input), "residual stress assumed, η = 3"),
        Remark(no_stress & ~np.isnan(p.eta), "residual stress estimated from eta"),
        Remark(no_stress & np.isnan(p.eta) & ~np.isnan(p.heat_input), "residual stress estimated from heat_input"),
        Remark(flaws.relieved, "residual stress cut to what the flat plate can hold"),
        Remark(stiffened & np.isnan(p.sigma_r_web), "web residual stress assumed, half the plate's"),
    ]
