"""The figure of a Monte Carlo simulation."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from panelbench.report.figures.style import DOUBLE, new_figure, styled

BINS = 30
MARKED = {"as_given_kN": ("As given", "-"), "p05_kN": ("5 % fractile", "--")}


@styled
def simulation_figure(samples: pd.DataFrame, spread: Mapping[str, float], drivers: pd.DataFrame, title: str) -> Figure:
    """The histogram of the predicted load, and each input's share of its variance."""
    figure = new_figure(DOUBLE, 2.9)
    histogram, shares = figure.subplots(1, 2, width_ratios=(2, 1))
    loads = samples["P_pred_kN"].dropna()
    histogram.hist(loads, BINS)
    for name, (words, dashes) in MARKED.items():
        histogram.axvline(spread[name], color="black", linestyle=dashes, label=f"{words}, {spread[name]:,.0f} kN")
    lost = f"; {len(samples) - len(loads)} samples have no prediction" * (len(loads) < len(samples))
    histogram.set(xlabel="Predicted load [kN]", ylabel="Samples", title=title + lost)
    histogram.locator_params("y", integer=True)
    figure.legend(loc="outside lower center", ncols=2)
    shares.barh(drivers["variable"], 100 * drivers["share"].fillna(0))
    shares.invert_yaxis()
    shares.set_xlabel("Share of the variance [%]")
    return figure
