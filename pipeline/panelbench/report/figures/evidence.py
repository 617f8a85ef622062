"""Where the tests lie in the plane of plate and column slenderness."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse

from panelbench.report.figures.style import DOUBLE, new_figure, points, styled

# The range of β and λ that the map always shows: from stocky to very slender panels.
BETA, LAMBDA = (1.0, 4.5), (0.2, 1.5)
# How far from a test, in β and in λ, the map stays white.
NEAR = (0.25, 0.1)
MOST_CAMPAIGNS = 9


@styled
def evidence_figure(tested: pd.DataFrame) -> Figure:
    """One marker for each tested specimen. Those with no column slenderness stand in a strip below the map."""
    figure = new_figure(0.75 * DOUBLE, 3.6)
    plane, strip = figure.subplots(2, 1, sharex=True, height_ratios=(9, 1))
    placed = tested["column_slenderness"].notna()
    if placed.any():
        _shade_untested(plane, tested[placed])
    many = tested["campaign"].nunique() > MOST_CAMPAIGNS
    handles, labels = [], []
    for series, (name, rows) in enumerate([("all campaigns", tested)] if many else tested.groupby("campaign")):
        look = {**points(series), "markerfacecolor": "none", "markersize": 5 + series % 3}
        handles += plane.plot(rows["beta"], rows["column_slenderness"], **look)
        labels.append(f"{name} ({len(rows)})")
        unplaced = rows.loc[rows["column_slenderness"].isna(), "beta"]
        strip.plot(unplaced, [0] * len(unplaced), **look)
    plane.update_datalim(list(zip(BETA, LAMBDA, strict=True)))
    plane.autoscale_view()
    plane.set_ylabel("Column slenderness λ [–]")
    strip.set(xlabel="Plate slenderness β [–]", ylim=(-1, 1))
    strip.set_yticks([0], ["no λ"])
    figure.legend(handles, labels, loc="outside right upper")
    return figure


def _shade_untested(plane: Axes, placed: pd.DataFrame) -> None:
    plane.set_facecolor("#dddddd")
    for centre in placed[["beta", "column_slenderness"]].round(2).drop_duplicates().itertuples(index=False):
        plane.add_patch(Ellipse(centre, 2 * NEAR[0], 2 * NEAR[1], facecolor="white", zorder=0.5))
    plane.text(0.98, 0.03, "grey: no test nearby", transform=plane.transAxes, ha="right", color="#333333")
