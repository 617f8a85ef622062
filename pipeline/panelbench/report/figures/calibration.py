"""A safety factor beside the evidence that it rests on."""

import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from panelbench.report.figures.marks import Groups, axis_label
from panelbench.report.figures.style import COLOURS, DOUBLE, GREY, new_figure, points, styled
from panelbench.report.tables.brief_calibration import EVIDENCE
from panelbench.stats.calibration.result import Calibration
from panelbench.stats.calibration.two_step import TwoStep


@styled
def calibration_figure(found: Calibration) -> Figure:
    """The ratios against the design resistance, and the factor that each kind of evidence asks for."""
    panes = [_ratios] * bool(len(found.tests)) + [_factors] * (len(found.evidence) > 1 or found.tests.empty)
    figure = new_figure(DOUBLE if len(panes) > 1 else 0.7 * DOUBLE, 3.6 if len(found.tests) else 2.2)
    widths = [2 if draw is _ratios else 1 for draw in panes]
    for axes, draw in zip(figure.subplots(1, len(panes), squeeze=False, width_ratios=widths)[0], panes, strict=True):
        draw(axes, found)
    figure.suptitle(_title(found), fontsize="medium")
    return figure


def _title(found: Calibration | TwoStep) -> str:
    factor, league = found.gamma_M_star_recommended, f" ({found.league})" * bool(found.league)
    answer = f"recommended γM* = {factor:.2f}" if factor else "the evidence supports no factor"
    return f"{found.subject}{league}: {answer}" + " (SYNTHETIC)" * bool(found.n_synthetic)


def _ratios(axes: Axes, found: Calibration) -> None:
    rows = found.tests.sort_values("ratio", kind="stable")
    rows = rows.assign(place=np.arange(len(rows)) + 1, damaged=False)
    groups = Groups.of(rows, "campaign" if found.numerical else "laboratory")
    axes.axhline(1, color=GREY, linewidth=0.7, linestyle=":")
    groups.scatter(axes, rows, "place", "ratio")
    levels = [axes.axhline(found.mean, color="black", linewidth=0.9, label=f"mean, {found.mean:.3f}")]
    if design := found.r_d_recommended:
        label = f"design resistance with measured values, {design:.3f}"
        levels.append(axes.axhline(design, color="black", linewidth=0.9, linestyle="--", label=label))
    axes.locator_params("x", integer=True)
    axes.set_xlabel(f"{'Numerical cases' if found.numerical else 'Tests'}, from the lowest ratio to the highest")
    axes.set_ylabel(axis_label("ratio", numerical=found.numerical))
    axes.figure.legend(handles=[*groups.key(rows), *levels], loc="outside lower center", ncols=2)


def _factors(axes: Axes, found: Calibration) -> None:
    kinds, factors = found.evidence["evidence"], found.evidence["factor"]
    names = [textwrap.fill(EVIDENCE.get(kind, kind), 18) for kind in kinds]
    governs = kinds == found.governed_by
    bars = axes.barh(names, factors.fillna(0), 0.5, color=np.where(governs, COLOURS[0], "white"), edgecolor=COLOURS[0])
    axes.bar_label(bars, [f"{factor:.2f}" if factor > 0 else "none" for factor in factors], padding=2)
    axes.invert_yaxis()
    axes.set(xlabel="Factor γM* [–]; the filled bar governs", xmargin=0.2)


@styled
def two_step_figure(found: TwoStep) -> Figure:
    """For each step, the model's ratio from its design fractile to its median."""
    figure = new_figure(0.7 * DOUBLE, 2.2)
    axes, steps = figure.subplots(), found.steps
    axes.axvline(1, color=GREY, linewidth=0.7, linestyle=":")
    axes.hlines(steps["step"], steps["fractile_design"], steps["median"], color=GREY, linewidth=0.9)
    axes.plot(steps["fractile_design"], steps["step"], **points(1), label="design fractile")
    axes.plot(steps["median"], steps["step"], **points(0), label="median")
    axes.set(xlabel="Ratio [–]; unsafe below 1", ylim=(len(steps) - 0.5, -0.5))
    figure.legend(loc="outside lower center", ncols=2)
    figure.suptitle(_title(found), fontsize="medium")
    return figure
