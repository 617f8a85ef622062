"""The methods side by side: their ranking, test against prediction, and their trends."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from panelbench.report.figures.marks import (
    Groups,
    axis_label,
    band_key,
    draw_band,
    method_names,
    own_rule_key,
    pane_grid,
)
from panelbench.report.figures.style import COLOURS, DOUBLE, GREY, new_figure, points, styled


@styled
def ranking_figure(rows: pd.DataFrame) -> Figure:
    """COV and mean with their intervals, for the ranked methods of one league on their shared specimens."""
    figure = new_figure(DOUBLE, 1.2 + 0.22 * max(len(rows), 1))
    scatter, bias = figure.subplots(1, 2, sharey=True)
    places, best = np.arange(len(rows)), rows["could_be_best"].to_numpy(dtype=bool)
    kinds = ((best, COLOURS[0], "could have the lowest COV"), (~best, "white", "scatters more than another method"))
    for axes, name in ((scatter, "cov"), (bias, "mean")):
        axes.hlines(places, rows[f"{name}_low"], rows[f"{name}_high"], color=COLOURS[0])
        for chosen, face, label in kinds:
            axes.plot(rows[name][chosen], places[chosen], **points(0), markerfacecolor=face, label=label)
    scatter.set_yticks(
        places, [f"{rank}  {name}" for rank, name in zip(rows["rank"], method_names(rows).values(), strict=True)]
    )
    scatter.set(xlabel="COV of test / predicted [–]", xlim=(0, None), ylim=(max(len(rows), 1) - 0.5, -0.5))
    bias.axvline(1, color=GREY, linewidth=0.7, linestyle=":")
    bias.set_xlabel("Mean of test / predicted [–]; unsafe below 1")
    figure.legend(handles=[*scatter.lines, *own_rule_key(rows)], loc="outside lower center", ncols=3)
    title = f"{rows['n'].max()} shared tests of {rows['designs'].max()} designs, with confidence intervals"
    figure.suptitle(title if len(rows) else "Too few shared tests to rank methods", fontsize="medium")
    return figure


@styled
def parity_figure(shown: pd.DataFrame) -> Figure:
    """Test against prediction, in a pane for each method."""
    groups, methods = Groups.of(shown, "campaign"), method_names(shown)
    largest = 1.08 * float(shown[["P_pred_kN", "P_test_kN"]].to_numpy(float, na_value=0.0).max(initial=1e-9))
    axis_labels = "Predicted load [kN]", "Test load [kN]; unsafe below the line"
    figure, panes = pane_grid(list(methods.values()), [*groups.key(shown), *own_rule_key(shown)], *axis_labels)
    for axes, method in zip(panes, methods, strict=True):
        axes.plot([0, largest], [0, largest], color=GREY, linewidth=0.7)
        groups.scatter(axes, shown[shown["method"] == method], "P_pred_kN", "P_test_kN")
        axes.set(xlim=(0, largest), ylim=(0, largest))
    return figure


@styled
def trend_figure(ratios: pd.DataFrame, bands: pd.DataFrame, variable: str) -> Figure:
    """Test / predicted against `variable` with its line and bands, in a pane for each method."""
    shown = ratios[ratios[variable].notna()]
    groups, bands = Groups.of(shown, "campaign"), bands[bands["variable"] == variable]
    methods, key = method_names(shown), [*groups.key(shown), *band_key(), *own_rule_key(shown)]
    figure, panes = pane_grid(
        list(methods.values()), key, axis_label(variable), f"{axis_label('ratio')}; unsafe below 1"
    )
    for axes, method in zip(panes, methods, strict=True):
        draw_band(axes, bands[bands["method"] == method])
        axes.axhline(1, color=GREY, linewidth=0.7, linestyle=":")
        groups.scatter(axes, shown[shown["method"] == method], variable, "ratio")
    if len(shown):  # The points set the scale: one wide band must not flatten every pane.
        low, high = min(shown["ratio"].min(), 1.0), max(shown["ratio"].max(), 1.0)
        panes[0].set_ylim(low - 0.15 * (high - low) - 0.01, high + 0.15 * (high - low) + 0.01)
    return figure
