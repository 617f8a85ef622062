"""What the tests show without any method: SSC-433's Figures 4.1, 4.10 and 4.17, and how well its index predicts.

The specimens of each figure are chosen by the report's own criteria, so a new campaign joins them.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.stats.dependence import design_codes
from panelbench.stats.frames import stack
from panelbench.stats.intervals import share_interval
from panelbench.stats.laboratories import laboratory_names
from panelbench.stats.lines import BAND, LINE, fit_line
from panelbench.stats.modes import is_interactive

INDICES = {"published": "interaction_index_published", "computed": "interaction_index"}
KEYS = ["figure", "variable", "series"]
POINTS = [*KEYS, *NAMES, "design", "damaged", "x", "y"]
QUADRANTS = ["interactive_from_1", "interactive_below_1", "other_from_1", "other_below_1"]
SEPARATION = [
    "index", "n", "designs", *QUADRANTS, "share_right", "share_right_low", "share_right_high", "share_by_guessing",
    "auc", "p_value", "unclassified",
]  # fmt: skip


class Behaviour(NamedTuple):
    points: pd.DataFrame
    fits: pd.DataFrame
    bands: pd.DataFrame


def fit_behaviour(specimens: pd.DataFrame, response_points: pd.DataFrame, confidence: float) -> Behaviour:
    """The points, lines and bands of the three figures. Those on the index come with both of `INDICES`."""
    tested = specimens[specimens["P_test"] > 0]
    tested = tested.assign(laboratory=laboratory_names(tested))
    parts = [_onset(tested), _beam_columns(tested, response_points), _axial_interaction(tested)]
    points = stack((part for figure in parts for part in figure), [*POINTS, "laboratory"]).dropna(subset=["x", "y"])
    rows, bands = [], []
    for key, own in points.groupby(KEYS, sort=False):
        keys = dict(zip(KEYS, key, strict=True))
        x, y = (own[axis].to_numpy(dtype=float) for axis in "xy")
        # The lines of Figure 4.10 run through repeated designs, whose lateral load is the variable.
        if keys["figure"] == "4.10":
            line = fit_line(x, y, np.arange(len(own)), confidence)
        else:
            line = fit_line(x, y, design_codes(own["design"]), confidence, design_codes(own["laboratory"]))
        rows.append({**keys, **line.row, "designs": own["design"].nunique()})
        if line.band is not None:
            bands.append((keys, line.band))
    return Behaviour(
        points[POINTS].reset_index(drop=True), pd.DataFrame(rows, columns=[*KEYS, *LINE]), stack(bands, [*KEYS, *BAND])
    )


Series = list[tuple[dict[str, object], pd.DataFrame]]


def _against_index(figure: str, chosen: pd.DataFrame) -> Series:
    return [({"figure": figure, "variable": column}, chosen.assign(x=chosen[column])) for column in INDICES.values()]


def _onset(tested: pd.DataFrame) -> Series:
    """Figure 4.1: the load at plate buckling over the peak load. As in the report, damaged specimens count."""
    return _against_index("4.1", tested.assign(series="all tests", y=tested["P_buckle_test"] / tested["P_test"]))


def _beam_columns(tested: pd.DataFrame, response_points: pd.DataFrame) -> Series:
    """Figure 4.10: peak load against the whole moment at that load, for designs tested under several lateral loads."""
    peaks = response_points.loc[response_points["point"] == "peak_load", [*NAMES, "moment"]]
    intact = tested[~tested["damaged"]]
    varied = intact[_lateral(intact).groupby(intact["design"]).transform("nunique") > 1]
    chosen = varied[[*NAMES, "design", "damaged", "P_test", "P_column_kN", "M_plastic_kNm"]].merge(peaks, on=NAMES)
    chosen = chosen.assign(x=chosen["moment"] / chosen["M_plastic_kNm"], y=chosen["P_test"] / chosen["P_column_kN"])
    return [({"figure": "4.10", "variable": "moment_at_peak"}, chosen.assign(series="all tests"))]


def _axial_interaction(tested: pd.DataFrame) -> Series:
    """Figure 4.17: as-built specimens with no lateral load that failed by interactive buckling, by laboratory."""
    interactive = is_interactive(tested["failure_mode"]).fillna(False)
    chosen = tested[interactive & ~tested["damaged"] & (_lateral(tested) == 0)]
    return _against_index(
        "4.17", chosen.assign(series=chosen["laboratory"], y=chosen["P_test"] / chosen["P_plate_yield_kN"])
    )


def _lateral(specimens: pd.DataFrame) -> pd.Series:
    """A number that is zero without lateral load, and differs between different ones."""
    return specimens[["M", "lateral_load", "pressure"]].abs().sum(axis=1)


def index_separation(specimens: pd.DataFrame, confidence: float) -> pd.DataFrame:
    """How well "index ≥ 1" tells interactive buckling from the other modes of as-built specimens.

    `auc` is the chance that an interactive failure has the higher index of a mixed pair, and `p_value` is Fisher's
    exact test. That test and the interval count specimens as independent, which flatters the index.
    """
    from scipy.stats import fisher_exact

    observed = specimens[~specimens["damaged"] & (specimens["failure_mode"].fillna("") != "")]
    rows = []
    for name, column in INDICES.items():
        known = observed[observed[column].notna()]
        interactive = is_interactive(known["failure_mode"])
        used, seen = known[interactive.notna()], interactive.dropna().to_numpy(dtype=bool)
        high, n = used[column].to_numpy() >= 1, len(used)
        counts = [int(np.sum(mode & side)) for mode in (seen, ~seen) for side in (high, ~high)]
        row = {"index": name, "n": n, "designs": used["design"].nunique(), "unclassified": len(known) - n}
        row |= dict(zip(QUADRANTS, counts, strict=True))
        if n:
            right = float(np.mean(high == seen))
            row["share_right_low"], row["share_right_high"] = share_interval(right, n, confidence)
            row |= {"share_right": right, "share_by_guessing": max(seen.mean(), 1 - seen.mean())}
        if seen.any() and not seen.all():
            row["auc"] = (used[column].rank()[seen].mean() - (seen.sum() + 1) / 2) / np.sum(~seen)
            row["p_value"] = fisher_exact([counts[:2], counts[2:]]).pvalue
        rows.append(row)
    return pd.DataFrame(rows, columns=SEPARATION)
