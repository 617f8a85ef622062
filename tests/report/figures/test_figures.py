"""Figures for papers, from made-up ratios."""

import numpy as np
import pandas as pd
import pytest

from panelbench.api.selection_plot import selection_figure
from panelbench.report.figures.style import render


def ratios(methods=("a",), **columns):
    beta = np.linspace(1, 4, 8)
    one = {"campaign": "_$lab$", "design": list("ABCDEFGH"), "damaged": False, "stiffener": "tee", "league": "collapse"}
    one |= {"beta": beta, "column_slenderness": np.nan, "interaction_index": beta / 2, "own_rule": ""}
    one["laboratory"] = "A"
    frame = pd.DataFrame({**one, "ratio": 0.8 + 0.1 * beta + np.resize([0.01, -0.01], 8), **columns})
    return pd.concat([frame.assign(method=method) for method in methods], ignore_index=True)


@pytest.mark.parametrize(("methods", "by"), [(1, []), (35, []), (12, ["stiffener"])])
def test_the_cases_of_every_league_fit_a_page(methods, by):
    names, loads = [f"method-{n}" for n in range(methods)], [f"axial + load {n}" for n in range(7)]
    rows = pd.concat([ratios(names, league=load, load_class=load, structure="panel") for load in loads])
    width, height = selection_figure(rows.reset_index(drop=True), 0.95, by, numerical=True).get_size_inches()
    assert width <= 7.2 and height <= 9  # Letter, less its margins and a caption.


def test_a_few_methods_get_their_points_lines_and_figures():
    rows = ratios()
    figure = selection_figure(rows, 0.95)
    assert [axes.get_xlabel() for axes in figure.axes] == ["Interaction index [–]", "Plate slenderness β [–]"]
    assert figure.axes[0].get_title("left") == "a: n = 8, mean 1.050, COV 0.098"
    line, points = figure.axes[1].lines[0], figure.axes[1].lines[-1]
    assert line.get_ydata() == pytest.approx(np.polyval(np.polyfit(rows.beta, rows.ratio, 1), line.get_xdata()))
    assert points.get_xydata().tolist() == rows[["beta", "ratio"]].to_numpy().tolist()
    assert "_$lab$" in render(figure, "svg").decode()


def test_classes_of_load_and_damaged_specimens_are_not_pooled():
    rows = ratios(league=["collapse"] * 4 + ["collapse of plates"] * 4, damaged=[True] + [False] * 7)
    titles = [axes.get_title("left").partition(", mean")[0] for axes in selection_figure(rows, 0.95).axes[::2]]
    assert sorted(titles) == [
        "a, collapse of plates, as built: n = 4",
        "a, collapse, as built: n = 3",
        "a, collapse, damaged: n = 1",
    ]


def test_many_methods_get_their_means_by_group_and_cases_are_not_called_tests():
    figure = selection_figure(ratios("abcde", t=[8.0] * 4 + [9.0] * 4, own_rule="x"), 0.95, ["t"], numerical=True)
    text = render(figure, "svg").decode()
    assert all(words in text for words in ("FE / predicted", "Plate thickness t [mm]: 9", "e †"))
    assert "test" not in text.lower()
    assert figure.axes[0].lines[-1].get_xdata() == pytest.approx([ratios().ratio[4:].mean()] * 5)
