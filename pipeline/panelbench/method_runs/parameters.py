"""The slendernesses and reference loads of each specimen, and its interaction index."""

import numpy as np
import pandas as pd

from panelbench.conversion import collapse_stress, to_loads, to_panels
from panelbench.fields.keys import names_of
from panelbench.fields.parameters import PARAMETERS
from panelbench.mechanics.columns import s16_curve
from panelbench.mechanics.moments import pinned_moment
from panelbench.mechanics.ratios import RATIOS
from panelbench.mechanics.section import plastic_moment
from panelbench.methods.formulas.beam_column import column_stress


def specimen_parameters(specimens: pd.DataFrame) -> pd.DataFrame:
    """The `parameters` table. What needs a stiffener or a length is empty where there is none."""
    p = to_panels(specimens)
    stiffened = np.where(p.stiffener == "none", np.nan, 1.0)
    with np.errstate(all="ignore"):
        loads = to_loads(specimens, p, np.nan_to_num(collapse_stress(specimens, p)))
        moment = np.where(np.isnan(p.L), loads.M + loads.sigma * p.area * p.e, pinned_moment(p, loads))
        Mp = plastic_moment(p, p.b) * stiffened
        values = {
            **{name: ratio(p) for name, ratio in RATIOS.items()},
            "moment_ratio": moment / Mp,
            "area_mm2": p.total_area,
            "P_squash_kN": p.squash_load / 1e3,
            "P_plate_yield_kN": p.total_area * p.fy_plate / 1e3,
            "P_column_kN": column_stress(p, s16_curve, "5.9")[0] * p.total_area * stiffened / 1e3,
            "M_plastic_kNm": Mp * p.n_stiffeners / 1e6,
        }
    names = names_of(specimens)
    return names.assign(**values)[PARAMETERS.names]
