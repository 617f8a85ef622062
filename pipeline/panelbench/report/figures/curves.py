"""The predicted response of a specimen, over what was measured."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from panelbench.report.figures import style
from panelbench.report.figures.style import DOUBLE, GREY, SINGLE, line, new_figure, styled

AXES = {"shortening": "Shortening [mm]", "deflection": "Mid-span deflection [mm]"}


@styled
def curve_figure(
    curve: pd.DataFrame,
    summary: Mapping[str, Any] | pd.Series,
    points: pd.DataFrame | None = None,
    record: pd.DataFrame | None = None,
    seating: float = 0.0,
) -> Figure:
    """Load against shortening and against deflection.

    The arguments are one specimen's rows of `collapse_curves`, `collapse_summary`, `response_points` and `curves`.
    `seating` is taken off the record's shortening. A measured load without a displacement is drawn as a level.
    """
    bending = summary["load_path"] == "axial_held"
    figure = new_figure(DOUBLE, 3.2)
    panes = figure.subplots(1, 2 + bending)
    offsets = {"shortening": 0.0, "deflection": summary["bow"] if summary["pre_bent"] else 0.0}
    for axes, (name, label) in zip(panes, AXES.items(), strict=False):
        axes.plot(curve[name] + offsets[name], curve["load"], **line(0), label="Predicted")
        peak = summary[f"{name}_at_peak"] + offsets[name]
        axes.plot(peak, summary["peak_load"], **style.points(0), label="Predicted peak")
        if summary["onset_load"] > 0:
            axes.axhline(
                summary["onset_load"], **(line(0) | {"linestyle": ":"}), lw=0.8, label="Predicted plate buckling"
            )
        if record is not None and record[name].notna().any():
            shift = offsets[name] - (seating if name == "shortening" and pd.notna(seating) else 0.0)
            axes.plot(record[name] + shift, record["load"], color=GREY, linewidth=0.8, zorder=1, label="Record")
        if points is not None:
            _measured_points(axes, points[points["load"].notna()], name)
        axes.set(xlabel=label, ylabel="Axial load [kN]", ylim=(0, 1.05 * axes.get_ylim()[1]))
    if bending:
        panes[2].plot(curve["deflection"] + offsets["deflection"], curve["lateral_moment"], **line(0))
        panes[2].plot(peak, summary["peak_lateral_moment"], **style.points(0))
        panes[2].set(xlabel=AXES["deflection"], ylabel="Moment from lateral load [kN·m]")
    if summary["pre_bent"]:
        panes[1].set_xlabel("Mid-span deflection with the pre-bend [mm]")
    entries = {label: handle for axes in panes for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)}
    figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=4)
    return figure


def _measured_points(axes: Axes, points: pd.DataFrame, name: str) -> None:
    for row in points.to_dict("records"):
        series = 1 if row["point"] == "peak_load" else 3 if row["point"] == "plate_buckling" else 2
        label = f"Measured {row['point'].replace('_', ' ')}" if series != 2 else "Other measured points"
        if pd.notna(row[name]):
            axes.plot(row[name], row["load"], **style.points(series), label=label)
        elif series != 2:
            dashes = "--" if series == 1 else "-."
            axes.axhline(row["load"], color=style.COLOURS[series], linestyle=dashes, lw=0.8, label=f"{label} (level)")


@styled
def deflection_figure(deflections: pd.DataFrame) -> Figure:
    """Measured against predicted deflection at the peak load, from the table `collapse_deflections`."""
    figure = new_figure(SINGLE, 3.3)
    axes = figure.subplots()
    axes.axline((0, 0), slope=1, color=GREY, linewidth=0.7, label="Equal")
    axes.plot(deflections["predicted"], deflections["measured"], **style.points(0), label="Specimens")
    axes.set(xlabel="Predicted deflection at the peak [mm]", ylabel="Measured deflection at the peak [mm]")
    axes.set_aspect("equal", adjustable="datalim")
    axes.legend()
    return figure
