"""Whether a method's error grows with a property of the specimen."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.stats.dependence import design_codes
from panelbench.stats.frames import stack
from panelbench.stats.leagues import ENTRANT
from panelbench.stats.lines import BAND, INFLUENCE, LINE, fit_line, holm

VARIABLES = ("interaction_index", "beta", "column_slenderness", "area_ratio", "moment_ratio")
KEYS = [*ENTRANT, "variable"]


class Trends(NamedTuple):
    lines: pd.DataFrame
    bands: pd.DataFrame
    influence: pd.DataFrame


def fit_trends(
    included: pd.DataFrame, confidence: float, variables: Sequence[str] = VARIABLES, *, numerical: bool = False
) -> Trends:
    """Each method's ratio in each league on each of `variables`.

    `p_method` is corrected for the trends tried on that method, and `p_all` for all that were tried. `influence`
    lists the specimens whose Cook's distance passes 4/n, or that alone fix the slope. Numerical cases have no error
    of a laboratory.
    """
    rows, bands, influential = [], [], []
    ratios, designs = included["ratio"].to_numpy(dtype=float), design_codes(included["design"])
    labs = np.zeros_like(designs) if numerical else design_codes(included["laboratory"])
    values = {variable: included[variable].to_numpy(dtype=float) for variable in variables}
    for (method, league), own in sorted(included.groupby(ENTRANT).indices.items()):
        for variable, x in values.items():
            known, keys = own[~np.isnan(x[own])], {"method": method, "league": league, "variable": variable}
            line = fit_line(x[known], ratios[known], design_codes(designs[known]), confidence, labs[known])
            rows.append({**keys, **line.row, "without_value": len(own) - len(known)})
            if line.band is not None and line.influence is not None:
                strong = ~(line.influence["cooks_distance"].to_numpy() <= 4 / len(known))
                bands.append((keys, line.band))
                names = {name: included[name].array[known[strong]] for name in NAMES}
                influential.append((keys | names, line.influence[strong]))
    lines = pd.DataFrame(rows, columns=[*KEYS, *LINE, "without_value"])
    lines = lines.assign(p_method=lines.groupby("method")["p_value"].transform(holm), p_all=holm(lines["p_value"]))
    lines["note"] = lines.pop("note")
    return Trends(lines, stack(bands, [*KEYS, *BAND]), stack(influential, [*KEYS, *NAMES, *INFLUENCE]))
