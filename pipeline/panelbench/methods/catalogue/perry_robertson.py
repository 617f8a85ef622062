"""The alternative approach of SSC-433 section 5.2."""

import numpy as np

from panelbench.mechanics.moments import pinned_moment
from panelbench.mechanics.panel import Loads, Panels
from panelbench.methods.engine.declaration import Options, Remark, Result
from panelbench.methods.formulas import beam_column
from panelbench.methods.formulas.beam_column import beam_column_method, perry_first_yield, with_limits

# The usual tolerance on a column's straightness, over its length.
ORDINARY_BOW = 0.001


def _nearly_straight(p: Panels, loads: Loads) -> Remark:
    slight = np.abs(pinned_moment(p, loads)) < ORDINARY_BOW * p.L * loads.sigma * p.area
    return Remark(slight, "with M/P below an ordinary bow of L/1000, eq. 5.20 describes a nearly perfect column")


def _calculate(p: Panels, loads: Loads, options: Options) -> Result:
    return with_limits(perry_first_yield(p, loads, options["gamma_m"]), p, loads, lambda: [_nearly_straight(p, loads)])


METHODS = [
    beam_column_method(
        id="perry-robertson",
        title="Perry-Robertson first yield on Winter's width",
        reference=beam_column.SSC_433,
        equations="5.1-5.4, 5.20",
        description="First yield of the outer plate face of the reduced section, with e = M/P. Winter's width is taken "
        "at the stress in the plate, which at failure is its yield stress. Eq. 5.20 holds no initial bow, so with no "
        "moment it gives the lower of the reduced section's squash and Euler loads. An e below L/1000 is flagged.",
        evidence="reproduces published values",
        evidence_detail="SSC-433 Table 5.3, with the eccentricities printed there.",
        calculate=_calculate,
    )
]
