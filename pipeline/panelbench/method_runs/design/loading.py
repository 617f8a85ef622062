"""The inputs that a numerical case is analysed with, all of which are written into its campaign."""

from dataclasses import replace

import numpy as np
import pandas as pd

from panelbench.conversion import numbers, to_loads, to_panels
from panelbench.mechanics.imperfections import imperfections_of
from panelbench.mechanics.panel import SIDE_LOADS, LoadPath, Loads, Panels
from panelbench.mechanics.tripping import tripping_wave

# The column of a study with the axial stress. Where it is given, all loads grow together in their proportions.
AXIAL = "sigma"


def average_imperfections(cases: pd.DataFrame) -> pd.DataFrame:
    """The imperfections and residual stresses that the analysis would use, so that every method sees the same ones."""
    p = to_panels(cases)
    with np.errstate(all="ignore"):
        flaws = imperfections_of(p)
        sweep = flaws.sway / tripping_wave(p) * p.L_tripping
    stiffened = np.where(p.stiffener == "none", np.nan, 1.0)
    columns = {
        "w0_mode": flaws.plate,
        "w0_stiffener_unsigned": np.where(np.isnan(p.w0_stiffener), flaws.bow, np.nan) * stiffened,
        "v0_stiffener": sweep * stiffened,
        "sigma_r": flaws.plate_residual,
        "sigma_r_web": flaws.web_residual * stiffened,
    }
    return pd.DataFrame(columns, index=cases.index).round(2)


def path_of(cases: pd.DataFrame, p: Panels) -> LoadPath:
    """With no axial stress given, it grows while the other loads are held."""
    together = ~np.isnan(numbers(cases, AXIAL))
    loads = to_loads(cases, p, numbers(cases, AXIAL, p.fy_mean))
    held = Loads(np.zeros(len(p)), *(np.where(together, 0.0, getattr(loads, name)) for name in SIDE_LOADS))
    return LoadPath(held, replace(loads, **{name: getattr(loads, name) - getattr(held, name) for name in SIDE_LOADS}))
