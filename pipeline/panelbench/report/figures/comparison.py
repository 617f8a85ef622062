"""Figures of test / predicted: the ranking, and each method's scatter, distribution and trends."""

import math
from collections.abc import Sequence
from statistics import NormalDist

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from panelbench.report.figures.style import COLOURS, DOUBLE, GREY, line, new_figure, points, styled

VARIABLES = {
    "interaction_index": "Interaction index [–]",
    "beta": "Plate slenderness β [–]",
    "column_slenderness": "Column slenderness λ [–]",
    "moment_ratio": "Moment M / Mp [–]",
}
RATIO = "Test / predicted [–]"
BAND = "#d0d0d0"
MOST_CAMPAIGNS = 8
# More points than this are drawn as an image inside a vector file.
MOST_VECTOR_POINTS = 1000
PANELS_IN_A_ROW = 4


@styled
def ranking_figure(ranking: pd.DataFrame) -> Figure:
    """COV and mean with their intervals, for the ranked methods of the first league on their shared specimens."""
    rows = ranking[ranking["league"] == ranking["league"].min()]
    figure = new_figure(DOUBLE, 1.2 + 0.22 * max(len(rows), 1))
    scatter, bias = figure.subplots(1, 2, sharey=True)
    places, best = np.arange(len(rows)), rows["could_be_best"].to_numpy(dtype=bool)
    kinds = ((best, COLOURS[0], "could have the lowest COV"), (~best, "white", "scatters more than another method"))
    for axes, name in ((scatter, "cov"), (bias, "mean")):
        axes.hlines(places, rows[f"{name}_low"], rows[f"{name}_high"], color=COLOURS[0])
        for chosen, face, label in kinds:
            axes.plot(rows[name][chosen], places[chosen], **points(0), markerfacecolor=face, label=label)
    scatter.set_yticks(places, [f"{rank}  {method}" for rank, method in zip(rows["rank"], rows["method"], strict=True)])
    scatter.set(xlabel="COV of test / predicted [–]", xlim=(0, None), ylim=(max(len(rows), 1) - 0.5, -0.5))
    bias.axvline(1, color=GREY, linewidth=0.7, linestyle=":")
    bias.set_xlabel("Mean of test / predicted [–]; unsafe below 1")
    figure.legend(*scatter.get_legend_handles_labels(), loc="outside lower center", ncols=2)
    title = f"{rows['n'].max()} shared tests of {rows['designs'].max()} designs, with confidence intervals"
    figure.suptitle(title if len(rows) else "Too few shared tests to rank methods", fontsize="medium")
    return figure


@styled
def parity_figure(ratios: pd.DataFrame, methods: Sequence[str]) -> Figure:
    """Test against prediction, in a panel for each of `methods`."""
    columns = max(min(len(methods), PANELS_IN_A_ROW), 1)
    lines = max(math.ceil(len(methods) / columns), 1)
    figure = new_figure(max(DOUBLE * columns / PANELS_IN_A_ROW, 3.5), 0.8 + 1.75 * lines)
    shown, campaigns = ratios[ratios["method"].isin(methods)], _campaigns(ratios)
    for place, method in enumerate(methods, start=1):
        axes = figure.add_subplot(lines, columns, place, title=method)
        _parity(axes, shown[shown["method"] == method], campaigns, _largest(shown))
    figure.supylabel("Test load [kN]; unsafe below the line", fontsize="medium")
    figure.supxlabel("Predicted load [kN]", fontsize="medium")
    figure.legend(handles=_key(shown, campaigns), loc="outside upper center", ncols=max(columns + 1, 3))
    return figure


@styled
def method_figure(method: str, ratios: pd.DataFrame, bands: pd.DataFrame, fits: pd.DataFrame) -> Figure:
    """One method: test against prediction, the fitted distributions, and the ratio against four variables."""
    own, bands, fits = (frame[frame["method"] == method] for frame in (ratios, bands, fits))
    figure, campaigns, as_built = new_figure(DOUBLE, 4.6), _campaigns(ratios), own[~own["damaged"]]
    # Fixed margins: the layout engine would double the time that each of these many figures takes.
    figure.set_layout_engine(None)
    margins = {"left": 0.08, "right": 0.98, "bottom": 0.2, "top": 0.93, "wspace": 0.36, "hspace": 0.42}
    parity, distribution, *trends = figure.subplots(2, 3, gridspec_kw=margins).flat
    _parity(parity, own, campaigns, _largest(own))
    parity.set(xlabel="Predicted load [kN]", ylabel="Test load [kN]")
    _distribution(distribution, as_built["ratio"], fits)
    for axes, (variable, label) in zip(trends, VARIABLES.items(), strict=True):
        draw_band(axes, bands[bands["variable"] == variable])
        axes.axhline(1, color=GREY, linewidth=0.7, linestyle=":")
        _scatter(axes, as_built, variable, "ratio", campaigns)
        axes.set(xlabel=label, ylabel=RATIO)
        axes.locator_params(nbins=4)
    figure.suptitle(method, fontsize="large")
    figure.legend(handles=[*_key(own, campaigns), *(band_key() if len(bands) else [])], loc="lower center", ncols=4)
    return figure


def draw_band(axes: Axes, band: pd.DataFrame) -> None:
    """A fitted line with its confidence band (shaded) and prediction band (dashed)."""
    if len(band):
        axes.fill_between(band["x"], band["confidence_low"], band["confidence_high"], color=BAND, linewidth=0)
        axes.plot(band["x"], band["fitted"], color="black", linewidth=0.9)
        axes.plot(band["x"], band[["prediction_low", "prediction_high"]], color=GREY, linewidth=0.7, linestyle="--")


def band_key() -> list[Line2D | Patch]:
    return [
        Patch(color=BAND, label="confidence band"),
        Line2D([], [], color=GREY, linewidth=0.7, linestyle="--", label="prediction band"),
    ]


def _campaigns(ratios: pd.DataFrame) -> list[str]:
    """Those that get a marker of their own: the largest."""
    return sorted(ratios["campaign"].value_counts().sort_index().nlargest(MOST_CAMPAIGNS).index)


def _largest(rows: pd.DataFrame) -> float:
    return 1.08 * float(np.max(rows[["P_pred_kN", "P_test_kN"]].to_numpy(dtype=float), initial=1e-9))


def _series(rows: pd.DataFrame, campaigns: list[str]) -> np.ndarray:
    found = pd.Index(campaigns).get_indexer(rows["campaign"])
    return np.where(found < 0, len(campaigns), found)


def _scatter(axes: Axes, rows: pd.DataFrame, x: str, y: str, campaigns: list[str]) -> None:
    series, damaged, xy = _series(rows, campaigns), rows["damaged"].to_numpy(dtype=bool), rows[[x, y]].to_numpy(float)
    many = len(rows) > MOST_VECTOR_POINTS
    for number, hollow in sorted(set(zip(series.tolist(), damaged.tolist(), strict=True))):
        look = points(number)
        look.update(fillstyle="none" if hollow else "full", markersize=1.5 if many else 4)
        axes.plot(*xy[(series == number) & (damaged == hollow)].T, **look, markeredgewidth=0.7, rasterized=many)
    axes.plot(*xy[rows["outlier"].to_numpy(dtype=bool)].T, "x", color="black", markersize=9, markeredgewidth=0.7)


def _key(rows: pd.DataFrame, campaigns: list[str]) -> list[Line2D]:
    names = [*campaigns, "other campaigns"]
    key = [Line2D([], [], **points(number), label=names[number]) for number in np.unique(_series(rows, campaigns))]
    if rows["damaged"].any():
        key.append(Line2D([], [], linestyle="none", marker="o", color=GREY, fillstyle="none", label="damaged (open)"))
    if rows["outlier"].any():
        key.append(Line2D([], [], linestyle="none", marker="x", color="black", label="outlier (counts)"))
    return key


def _parity(axes: Axes, rows: pd.DataFrame, campaigns: list[str], largest: float) -> None:
    axes.axline((0, 0), slope=1, color=GREY, linewidth=0.7)
    _scatter(axes, rows, "P_pred_kN", "P_test_kN", campaigns)
    axes.set(xlim=(0, largest), ylim=(0, largest))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))


def _distribution(axes: Axes, ratios: pd.Series, fits: pd.DataFrame) -> None:
    axes.set(xlabel=RATIO, ylabel="Cumulative share [–]", ylim=(0, 1.02))
    axes.locator_params(nbins=4)
    if len(ratios):
        axes.ecdf(ratios, color=GREY, linewidth=0.9)
    shares = np.linspace(0.005, 0.995, 100)
    for number, fit in enumerate(fits.dropna(subset="scale").itertuples()):
        values = np.array([NormalDist(fit.location, fit.scale).inv_cdf(share) for share in shares])
        x = np.exp(values) if fit.distribution == "lognormal" else values
        axes.plot(x, shares, **line(number), label=f"{fit.distribution}\np = {fit.p_value:.2f}")
        axes.legend(loc="upper left", fontsize=6, handlelength=1.5, borderpad=0)
