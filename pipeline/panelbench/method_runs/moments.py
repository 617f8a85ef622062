"""Mid-span moments along the curves of `collapse`, beside measured ones such as those of SSC-433 Table 4.2."""

import pandas as pd

from panelbench.fields.keys import NAMES

COLUMNS = [*NAMES, "measured_moment", "predicted_moment", "moments_ratio", "measured_largest", "predicted_largest"]


def whole_moments(curves: pd.DataFrame, summary: pd.DataFrame, specimens: pd.DataFrame) -> pd.Series:
    """The lateral moment plus P(e + δ) at each point, in kN·m; empty where the ends carry a moment too.

    As in a test, δ is the deflection that the load adds, with the permanent set of a pre-bent specimen.
    """
    own = (
        curves[NAMES]
        .merge(summary[[*NAMES, "bow", "pre_bent"]], how="left")
        .merge(specimens[[*NAMES, "e", "ends"]], how="left")
    )
    arm = own["e"].fillna(0.0) + own["bow"].where(own["pre_bent"].eq(True), 0.0)
    arm = arm.where(own["ends"].isin(["pinned", "sniped"])).set_axis(curves.index)
    return curves["lateral_moment"] + curves["load"] * (arm + curves["deflection"]) / 1e3


def score_moments(
    curves: pd.DataFrame, summary: pd.DataFrame, specimens: pd.DataFrame, response_points: pd.DataFrame
) -> pd.DataFrame:
    """A row for each measured moment at a peak load. A curve whose moment rises to its end has no largest one."""

    def measured(point: str, name: str) -> pd.DataFrame:
        rows = response_points[(response_points["point"] == point) & response_points["moment"].notna()]
        return rows[NAMES].assign(**{name: rows["moment"]})

    table = measured("peak_load", "measured_moment").merge(measured("peak_moment", "measured_largest"), how="left")
    peaks = table[NAMES].merge(summary, how="left")
    peaks = peaks.assign(
        load=peaks["peak_load"], lateral_moment=peaks["peak_lateral_moment"], deflection=peaks["deflection_at_peak"]
    )
    table["predicted_moment"] = whole_moments(peaks, summary, specimens)
    ratio = table["measured_moment"] / table["predicted_moment"]

    along = curves.merge(table[NAMES])
    along = along.assign(predicted_largest=whole_moments(along, summary, specimens)).dropna(subset="predicted_largest")
    along["last"] = along["point"] == along.groupby(NAMES)["point"].transform("max")
    largest = along.sort_values("predicted_largest", key=abs).drop_duplicates(NAMES, keep="last")
    largest = largest.loc[~largest["last"], [*NAMES, "predicted_largest"]]
    return table.assign(moments_ratio=ratio.where(ratio > 0)).merge(largest, how="left")[COLUMNS]
