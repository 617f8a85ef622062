"""The girder check as tables, with a status for every panel."""

from typing import Literal

import numpy as np
import pandas as pd

from panelbench.fields.modes import Mode
from panelbench.fields.predictions import STATUSES
from panelbench.mechanics.panel import Loads, Panels
from panelbench.methods.catalogue.c201.girder import Girder, check_girder
from panelbench.methods.engine.declaration import Remark
from panelbench.methods.engine.sheet import MISSING, NOT_APPLICABLE, OUTSIDE, Sheet


def check_girders(
    names: pd.DataFrame, p: Panels, loads: Loads, girder: Girder, gamma_m: float, method: Literal[1, 2], optimal: bool
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each panel, and the steps of those that could be checked."""
    result = check_girder(p, loads, girder, gamma_m=gamma_m, method=method, optimal_z_star=optimal)
    sheet, rows = Sheet(len(p)), np.arange(len(p))
    sheet.close(rows, NOT_APPLICABLE, [Remark(p.stiffener == "none", "not for unstiffened plates")])
    sheet.close(
        rows,
        NOT_APPLICABLE,
        [
            Remark(loads.M != 0, "has no term for M: give the lateral load as a pressure"),
            Remark(loads.sigma_b != 0, "has no term for sigma_b"),
            Remark(p.b >= girder.span, "the girder's span is no longer than the stiffeners' spacing"),
        ],
    )
    sheet.close(rows, MISSING, [Remark(np.isnan(p.L), "needs L"), Remark(np.isnan(loads.sigma), "needs sigma_x")])
    sheet.close(rows, OUTSIDE, [*result.flags, Remark(p.damaged, "the damage is not modelled")])
    checked = sheet.status <= OUTSIDE
    table = names.assign(
        status=np.take(STATUSES, sheet.status),
        reason=np.take(sheet.reason.words, sheet.reason.codes),
        mode=np.take([mode.label for mode in Mode], np.where(checked, result.mode, Mode.UNSTATED)),
        usage=np.where(checked, np.asarray(result.usage), np.nan),
    )
    lines = pd.DataFrame(list(result.steps))
    values = np.array([np.broadcast_to(step.value, len(p)) for step in result.steps], dtype=float)  # step, panel
    return table, names[checked].merge(lines, how="cross").assign(value=values.T[checked].ravel())
