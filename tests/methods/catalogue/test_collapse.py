"""The method `collapse`, and its curves."""

import numpy as np
import pandas as pd
import pytest

from collapse_panels import wide_table
from panelbench.conversion import to_panels
from panelbench.fields.curves import CURVES, DEFLECTIONS, SUMMARY
from panelbench.fields.schema import to_arrow
from panelbench.mechanics.collapse import continuation
from panelbench.mechanics.section import gross_section
from panelbench.report.figures.curves import curve_figure, deflection_figure
from panelbench.report.figures.style import render
from panelbench.studies.curves import collapse_curves, score_deflections
from specimens import published, published_table, run_method, table

LENGTHS = ["b", "t", "L", "hw", "tw", "bf", "tf"]


def loads(frame):
    return run_method("collapse", frame)["P_pred_kN"].to_numpy()


@pytest.fixture(scope="module")
def panels():
    frame = wide_table(8, seed=1, ends=["pinned", "clamped", "continuous", "sniped"] * 2)
    return frame, loads(frame)


@pytest.fixture(scope="module")
def traced():
    return collapse_curves(published())


@pytest.mark.parametrize("name", ["t", "tw"])
def test_thicker_is_not_weaker(panels, name):
    frame, before = panels
    assert (loads(frame.assign(**{name: frame[name] * 1.05})) > before).all()


def test_the_load_scales_with_size_and_does_not_depend_on_the_batch(panels):
    frame, before = panels
    assert loads(frame.assign(**frame[LENGTHS] * 0.3)[::-2]) == pytest.approx(0.09 * before[::-2], rel=1e-9)


def test_pin_ended_panels_lie_near_paik_and_thayamballis_fit_to_tests():
    """The formula knows only β and λ, so this catches gross errors alone."""
    frame = wide_table(16, seed=2)
    ratio = loads(frame) / run_method("paik-thayamballi", frame)["P_pred_kN"]
    assert ratio.between(0.7, 1.25).all()
    assert ratio.mean() == pytest.approx(1, abs=0.1)


def test_a_bow_of_unknown_direction_gives_the_weaker_of_the_two():
    found = loads(table(w0_stiffener=[6.0, -6.0, np.nan], w0_stiffener_unsigned=6.0))
    assert found[2] == found[:2].min() < 0.99 * found[:2].max()


def test_each_stiffener_carries_its_share():
    found = loads(table(n_stiffeners=[1, 4, 4], B=[700.0, 2800.0, 2100.0], M=[20.0, 80.0, 80.0]))
    assert found[1] == pytest.approx(4 * found[0])
    assert found[2] < found[1]


def test_a_sniped_stiffener_is_a_pinned_one_loaded_through_its_plate():
    offset = gross_section(to_panels(table())).z_plate[0]
    found = loads(table(ends=["sniped", "pinned"], e=[0.0, offset]))
    assert found[0] == pytest.approx(found[1])


def test_a_test_load_grows_in_proportion_and_meets_the_held_path_at_failure():
    proportional = run_method("collapse", table(M=30.0, P_test=1500.0)).iloc[0]
    held = loads(table(M=30.0 / proportional["ratio"]))
    assert held == pytest.approx(proportional["P_pred_kN"], rel=0.005)


def test_the_modes_follow_the_section_and_the_direction_of_bending():
    frame = table(
        stiffener=["tee", "tee", "flat", "tee", "tee"],
        t=[12.0, 30.0, 12.0, 12.0, 12.0],
        M=[10.0, 160.0, -10.0, -30.0, -10.0],
        tw=[9.0, 9.0, 9.0, 2.5, 9.0],
        loss_flange=[0, 0, 0, 0, 80.0],
        loss_length=150.0,
    )
    modes = run_method("collapse", frame)["mode"].tolist()
    assert modes == ["plate-induced", "tension-yield", "tripping", "web-buckling", "local-damage"]


def test_every_assumed_value_is_named_and_none_that_was_measured():
    measured = {"w0_mode": 2.0, "w0_stiffener": 2.0, "v0_stiffener": 1.0, "sigma_r": 30.0, "sigma_r_web": 10.0}
    frame = pd.concat([table(), table(**measured, E_hardening=3000.0, strain_hardening=0.015)])
    assumed, known = run_method("collapse", frame)["reason"]
    for words in ("plate deflection", "bow assumed", "weaker direction", "sweep", "η = 3", "web residual", "hardening"):
        assert words in assumed
    assert known == ""


def test_a_weld_gives_its_residual_stress():
    """Amdahl eq. 3.27 with η = 4, and the heat input for which Jang and Seo's eq. 1 gives the same block."""
    heat = (4 * 12 - 4.5) * (9 + 24) / 0.619
    frame = table(sigma_r=[315 * 8 / (700 / 12 - 8), np.nan, np.nan], eta=[np.nan, 4, np.nan], heat_input=heat)
    assert loads(frame) == pytest.approx(loads(frame[:1])[0])


def test_damage_is_flagged_unless_its_size_is_given():
    frame = table(damage="dent", w0_stiffener=[1.0, 30.0, 1.0], loss_web=[0, 0, 100.0], loss_length=200.0)
    rows = run_method("collapse", frame)
    assert rows["status"].tolist() == ["outside_validity", "ok", "ok"]
    assert "size of the damage" in rows["reason"][0]
    assert (rows["P_pred_kN"][1:] < rows["P_pred_kN"][0]).all()


def test_rows_without_a_strength_say_why():
    frame = table(L=[np.nan, 2400, 2400, 2400], M=[0, 500.0, 0, 0], tau=[0, 0, 30.0, 0], tw=[9, 9, 9, 0.0])
    expected = ["missing_input", "not_applicable", "not_applicable", "not_converged"]
    assert run_method("collapse", frame)["status"].tolist() == expected
    curves, summary = collapse_curves(frame)
    assert summary["status"].tolist() == expected
    assert curves.empty


@pytest.mark.parametrize("passes", [1, 25])
def test_an_unfinished_solve_gives_no_number(monkeypatch, passes):
    monkeypatch.setattr(continuation, "MOST_PASSES", passes)
    row = run_method("collapse", table()).iloc[0]
    assert row["status"] == "not_converged"
    assert np.isnan(row["P_pred_kN"])


def test_every_published_specimen_has_a_summary_and_each_curve_passes_its_peak(traced):
    curves, summary = traced
    assert to_arrow(curves, CURVES).num_columns == len(CURVES.fields) + 1
    assert to_arrow(summary, SUMMARY).num_rows == 25
    summary = summary.set_index("specimen")
    assert (summary.filter(like="TE-", axis=0)["status"] == "missing_input").all()
    for name, curve in curves.groupby("specimen"):
        grown, peak = ("lateral_moment", "peak_lateral_moment") if name == "SP-B3" else ("load", "peak_load")
        assert curve[grown].max() == pytest.approx(summary.loc[name, peak])
        assert curve[grown].iloc[-1] < 0.6 * curve[grown].max()


def test_the_curves_follow_the_loads_as_the_tests_applied_them(traced):
    curves = traced[0].set_index("specimen")
    lateral_held, axial_held = curves.loc["SP-A2"], curves.loc["SP-B3"]
    assert lateral_held.loc[lateral_held["load"] > 0, "lateral_moment"].to_numpy() == pytest.approx(25.9)
    assert axial_held.loc[axial_held["lateral_moment"] > 0, "load"].to_numpy() == pytest.approx(547)


def test_a_curve_without_lateral_load_peaks_at_the_prediction(traced):
    rows = published()["specimen"].isin(["SP-A1", "SSP2"])
    assert traced[1].loc[rows, "peak_load"].to_numpy() == pytest.approx(loads(published()[rows]), rel=1e-12)


def test_deflections_are_scored_with_a_pre_bend_and_without_a_small_bow(traced):
    summary = traced[1]
    scores = score_deflections(summary, published_table("response_points"))
    assert to_arrow(scores, DEFLECTIONS).num_rows == 10
    scores, added = scores.set_index("specimen"), summary.set_index("specimen")["deflection_at_peak"]
    assert scores.loc["SP-DB", "ratio"] == pytest.approx(57 / (added["SP-DB"] + 36))
    assert scores.loc["SP-A1", "ratio"] == pytest.approx(6.9 / added["SP-A1"])
    assert scores["ratio"].notna().equals(scores["same_direction"].astype(bool))
    assert b"Measured deflection" in render(deflection_figure(scores), "svg")


def test_the_figure_lays_the_curve_over_points_and_record(traced):
    curve, summary, points = (t[t["specimen"] == "SP-B3"] for t in (*traced, published_table("response_points")))
    record = pd.DataFrame({"load": [0.0, 500.0], "shortening": [0.5, 1.5], "deflection": np.nan})
    figure = curve_figure(curve, summary.iloc[0], points, record, seating=0.5)
    drawn = {(i, line.get_label()): line.get_xydata() for i, axes in enumerate(figure.axes) for line in axes.lines}
    assert drawn[0, "Record"].tolist() == [[0, 0], [1, 500]]
    assert drawn[1, "Measured peak load"].tolist() == [[30, 547]]
    assert figure.axes[2].get_ylabel() == "Moment from lateral load [kN·m]"
