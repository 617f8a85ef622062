"""The check on the curves that a campaign gives as a table."""

import numpy as np
import pandas as pd

from panelbench.files.many import listed
from panelbench.findings import Finding

# Up to half the peak load a real curve shortens by more than this share of all that it shortens.
LEAST_ELASTIC_SHARE = 1e-3


def without_elastic_slope(curves: pd.DataFrame) -> list[str]:
    """The specimens whose shortening stands still while the load rises to half its peak."""
    names = []
    for name, curve in curves.dropna(subset=["load", "shortening"]).groupby("specimen", sort=False):
        load, shortening = curve["load"].abs().to_numpy(dtype=float), curve["shortening"].to_numpy(dtype=float)
        elastic = shortening[: np.argmax(load >= load.max() / 2) + 1]
        if len(elastic) > 1 and np.ptp(elastic) <= LEAST_ELASTIC_SHARE * np.ptp(shortening):
            names.append(str(name))
    return names


def curve_warnings(curves: pd.DataFrame) -> list[Finding]:
    if not (names := without_elastic_slope(curves)):
        return []
    first = curves[(curves["specimen"] == names[0]) & (curves["load"] != 0)].iloc[0]
    message = (
        f"The curve of {listed(names, 8)} has no elastic slope: the load rises to half its peak with no shortening."
    )
    remedy = "Check the column. If `panelbench study` made the campaign, run it again, and it solves these anew."
    return [
        Finding("warning", message, remedy, first["file"], int(first["row"]), "shortening", f"{first['shortening']:g}")
    ]
