"""Results in a notebook: a short repr, an HTML view in which users' text stays text, and a figure that shows."""

import inspect
import logging
from dataclasses import replace
from functools import cache
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import panelbench
from panelbench.api.views.figures import figure_of
from panelbench.api.views.pages import html_of
from panelbench.notebook import Plotted, Shown
from panelbench.report.tables.model import Table
from panelbench.report.writers.html import MOST_ROWS, to_html
from python_reference import FOR_OWN_METHODS, public
from specimens import ROOT, table

MARKUP = "<img src=x> $a$ & co"
PLATE = {"a": 2400, "b": 800, "t": 12, "E": 206_000, "sx": 200}
GIRDER = {"hw": 800, "tw": 14, "bf": 250, "tf": 25, "fy": 355, "span": 8000, "panel_length": 12_000, "sigma_x": 80}
PANEL = table(specimen=MARKUP)


def measured(folder):
    return min((ROOT / "examples/synthetic-campaign" / folder).iterdir())


def pairs():
    tests = pd.DataFrame({"test": [104, 96, 110, 101, 99, 107], MARKUP: 100, "laboratory": [MARKUP, "B"] * 3})
    return panelbench.calibrate_pairs(tests, test="test", predicted=MARKUP)


# The results that show the name of a user's specimen or column.
NAMING = {
    "Calibration": pairs,
    "CollapseCurves": lambda: panelbench.collapse_curves(PANEL),
    "Explanation": lambda: panelbench.explain(MARKUP, "csa-s16", specimens=PANEL),
    "GirderCheck": lambda: panelbench.girder_check(PANEL, **GIRDER),
    "Simulation": lambda: panelbench.simulate(MARKUP, "csa-s16", specimens=PANEL, samples=50, workers=1),
    "Study": lambda: panelbench.Study(None, PANEL),
}
MAKERS = NAMING | {
    "Buckling": lambda: panelbench.buckle(**PLATE, fy=355),
    "LargeDeflection": lambda: panelbench.large_deflection(**PLATE, w0={(3, 1): 1.0}, fy=315, steps=10),
    "RecordResult": lambda: panelbench.record(measured("records")),
    "CouponResult": lambda: panelbench.coupon(measured("coupons")),
    "SurveyResult": lambda: panelbench.survey(measured("surveys"), stiffeners=3, spacing=400),
    "ProfileResult": lambda: panelbench.profile(measured("stress_profiles")),
}


@cache
def result(name):
    return MAKERS[name]()


def text_of(html):
    return " ".join(ElementTree.fromstring(html.replace("<br>", "<br/>")).itertext())


def test_every_result_type_has_a_view():
    returned = {getattr(value, "__annotations__", {}).get("return") for value in public().values()}
    kinds = {kind for name, kind in public().items() if kind in returned and name not in FOR_OWN_METHODS}
    for kind in {*kinds, panelbench.TwoStep}:
        assert issubclass(kind, Shown), kind
        assert kind in html_of.registry, kind
        assert issubclass(kind, Plotted) == (kind in figure_of.registry), kind
        assert inspect.getsourcefile(inspect.unwrap(kind.__repr__)) == inspect.getsourcefile(kind), kind


@pytest.mark.parametrize("name", MAKERS)
def test_a_result_shows_itself(name):
    found = result(name)
    assert name in repr(found)
    assert len(repr(found)) < 200
    assert "<img" not in found._repr_html_()
    assert (MARKUP in text_of(found._repr_html_())) == (name in NAMING)
    if hasattr(found, "plot"):
        assert found.plot().axes[0].has_data()


def test_a_figure_shows_without_pyplot():
    assert result("LargeDeflection").plot()._repr_png_()[0].startswith(b"\x89PNG")


def test_a_calibration_shows_its_factor_its_warnings_and_its_tests():
    found = replace(result("Calibration"), warnings=("Mind the gap.",))
    text, ratios = text_of(found._repr_html_()), found.plot().axes[0]
    assert f"γM* = {found.gamma_M_star_recommended:.2f}" in text
    assert "Mind the gap." in text
    drawn = np.concatenate([line.get_ydata() for line in ratios.lines if line.get_linestyle() == "None"])
    assert sorted(drawn) == pytest.approx([0.96, 0.99, 1.01, 1.04, 1.07, 1.10])


def test_collapse_curves_are_still_a_pair_and_say_when_there_is_none_to_draw():
    points, summary = curves = result("CollapseCurves")
    assert curves.plot(MARKUP).axes[0].lines[0].get_ydata().max() == points["load"].max()
    with pytest.raises(panelbench.UsageError, match="no curve of 'other'"):
        curves.plot("other")
    with pytest.raises(panelbench.UsageError, match="There is no curve"):
        panelbench.CollapseCurves(points[:0], summary).plot()


def test_a_plate_in_tension_has_no_mode_to_draw():
    found = panelbench.buckle(**PLATE | {"sx": -100})
    assert "no exact load factor" in repr(found)
    with pytest.raises(panelbench.UsageError, match="no buckling mode"):
        found.plot()


def test_a_long_table_says_that_it_is_cut():
    html = to_html("", [Table("long", "", pd.DataFrame({"n": range(1000)}))])
    assert html.count("<td") == MOST_ROWS
    assert f"the first {MOST_ROWS} of 1,000 rows" in html


def test_the_stored_specimens_are_assessed_without_a_word_of_flags(published_workspace, caplog):
    specimens = panelbench.read_table("specimens", workspace=published_workspace)
    with caplog.at_level(logging.INFO, "panelbench"):
        found = panelbench.assess(specimens, ["csa-s16"], inputs=True)
    assert "--" not in caplog.text
    beta = found["b"] / found["t"] * np.sqrt(found["fy_plate"] / found["E"])
    assert found["beta"].tolist() == pytest.approx(beta.tolist())
    assert found["column_slenderness"].notna().equals(found["L"].notna())
