"""Records, coupons, surveys and residual stresses. Each figure takes the rows of one specimen."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from panelbench.fields.measurements import PARTS
from panelbench.measurements.coupons.reduction import CouponResult
from panelbench.report.figures.style import COLOURS, DOUBLE, GREY, SINGLE, line, new_figure, points, styled

MOST_MARKED = 600


@styled
def record_figure(
    curve: pd.DataFrame, summary: Mapping[str, Any], holds: pd.DataFrame | None = None, title: str = ""
) -> Figure:
    """`curve`, `summary` and `holds` are rows of the tables `curves`, `records` and `holds`."""
    deflected = curve["deflection"].notna().any()
    figure = new_figure(DOUBLE if deflected else 1.4 * SINGLE, 3.1)
    axes, *others = np.atleast_1d(figure.subplots(1, 1 + deflected, sharey=True))
    peak = summary["peak_load"]
    picked: dict[str, Any] = {"marker": ".", "markersize": 3, "label": "Digitised"} if summary.get("digitised") else {}
    axes.plot(curve["shortening"], curve["load"], **line(0), **picked)
    for name, label, dashes in (("initial_stiffness", "Initial stiffness", "--"), ("axial_stiffness", "EA/L", ":")):
        if summary[name] > 0 and pd.notna(summary["seating"]):
            ends = [summary["seating"], summary["seating"] + peak / summary[name]]
            axes.plot(ends, [0, peak], dashes, color=GREY, linewidth=0.9, label=f"{label}, {summary[name]:.4g} kN/mm")
    word = "Peak" if summary["peak_reached"] else "Largest load"
    axes.plot(summary["shortening_at_peak"], peak, **points(1), label=f"{word}, {peak:.4g} kN")
    if holds is not None and len(holds):
        axes.plot(holds["shortening"], holds["static_load"], **points(2), label="Static loads")
    if (onset := summary["buckling_load"]) > 0:
        axes.axhline(onset, color=GREY, linestyle="-.", linewidth=0.7, label=f"Plate buckling, {onset:.4g} kN")
    axes.set(xlabel="Shortening [mm]", ylabel="Load [kN]", title=title)
    axes.legend(loc="best")
    for other in others:
        other.plot(curve["deflection"], curve["load"], **line(0))
        other.set_xlabel("Deflection [mm]")
    return figure


@styled
def coupon_figure(result: CouponResult, title: str = "") -> Figure:
    """The whole curve as far as the extensometer followed it, and its first per cent."""
    figure = new_figure(DOUBLE, 3.0)
    whole, start = figure.subplots(1, 2, sharey=True)
    for axes in (whole, start):
        axes.plot(100 * result.curve["strain"], result.curve["stress"], **line(0))
        axes.set_xlabel("Strain [%]")
    levels = ((whole, "Rm", result.Rm_MPa, "--"), (start, "ReH", result.ReH_MPa, "-."))
    for axes, name, value, dashes in levels:
        if value > 0:
            axes.axhline(value, color=GREY, linestyle=dashes, linewidth=0.7, label=f"{name}, {value:.0f} MPa")
    if result.Rp02_MPa > 0 and result.E_MPa > 0:
        elastic = 100 * result.Rp02_MPa / result.E_MPa
        label = f"E, {result.E_MPa / 1e3:.0f} GPa"
        start.plot([0, elastic, np.nan, 0.2, 0.2 + elastic], [0, result.Rp02_MPa, np.nan, 0, result.Rp02_MPa],
                   ":", color=GREY, label=label)  # fmt: skip
        start.plot(0.2 + elastic, result.Rp02_MPa, **points(1), label=f"Rp0.2, {result.Rp02_MPa:.0f} MPa")
    whole.set(ylabel="Stress [MPa]", title=title)
    start.set_xlim(-0.05, 1)
    for axes in (whole, start):
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc="lower right")
    return figure


@styled
def survey_figure(survey_points: pd.DataFrame, modes: pd.DataFrame, title: str = "") -> Figure:
    """The plate's deflection as a map, with dashed contours where it is negative, and its amplitudes for n = 1.

    Readings along one line are drawn as that line.
    """
    plate = survey_points[survey_points["part"] == "plate"].drop_duplicates(["x", "y"])
    if plate["y"].nunique() == 1:
        return _bow_figure(plate.sort_values("x"), title)
    figure = new_figure(DOUBLE, 2.5)
    axes, spectrum = figure.subplots(1, 2, width_ratios=[3, 1.1])
    size = max(plate["w"].abs().max(), 0.01)
    levels = MaxNLocator(10, symmetric=True).tick_values(-size, size)
    filled = axes.tricontourf(plate["x"], plate["y"], plate["w"], levels)
    axes.tricontour(plate["x"], plate["y"], plate["w"], levels, colors="black", linewidths=0.35)
    if len(plate) <= MOST_MARKED:
        axes.plot(plate["x"], plate["y"], ".", color="white", markersize=1.5)
    figure.colorbar(filled, ax=axes, label="From the best-fit plane [mm]", pad=0.02)
    axes.set(xlabel="x [mm]", ylabel="y [mm]", title=title)
    _spectrum(spectrum, modes[modes["n"] == 1])
    return figure


def _bow_figure(readings: pd.DataFrame, title: str) -> Figure:
    figure = new_figure(1.4 * SINGLE, 2.3)
    axes = figure.subplots()
    axes.axhline(0, color="black", linewidth=0.5)
    axes.plot(readings["x"], readings["w"], marker="o", markersize=2.5 * (len(readings) <= MOST_MARKED), **line(0))
    axes.set(xlabel="x [mm]", ylabel="From the chord [mm]", title=title)
    return figure


def _spectrum(axes: Axes, modes: pd.DataFrame) -> None:
    sizes = modes["amplitude"].abs().groupby([modes["m"], modes["buckling_mode"]]).max().reset_index()
    for is_mode, rows in sizes.groupby("buckling_mode"):
        look: dict[str, Any] = {"color": COLOURS[1], "hatch": "////", "label": "Buckling mode"} if is_mode else {}
        axes.bar(rows["m"], rows["amplitude"], **look)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="Half-waves m", ylabel="Largest amplitude [mm]")
    if len(sizes):
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1))


@styled
def profile_figure(profile: pd.DataFrame, stresses: pd.DataFrame, title: str = "") -> Figure:
    """`profile` and `stresses` are rows of `stress_profiles` and `residual_stresses`."""
    parts = [part for part in PARTS if (profile["part"] == part).any()]
    figure = new_figure(DOUBLE if len(parts) > 1 else 1.4 * SINGLE, 2.6)
    ratios = [2 if part == "plate" else 1 for part in parts]
    panels = np.atleast_1d(figure.subplots(1, len(parts), sharey=True, width_ratios=ratios))
    for axes, part in zip(panels, parts, strict=True):
        own = profile[profile["part"] == part]
        axes.axhline(0, color="black", linewidth=0.5)
        axes.plot(own["position"], own["stress"], marker="o", markersize=2.5, **line(0))
        for mean in stresses.loc[stresses["part"] == part, "mean_compression"].dropna():
            axes.axhline(mean, **line(1), linewidth=0.9, label=f"Mean compression,\n{mean:.0f} MPa")
            axes.legend(loc="lower right")
        axes.set_xlabel(f"Position on the {part} [mm]")
    panels[0].set(ylabel="Stress, compression positive [MPa]", title=title)
    return figure
