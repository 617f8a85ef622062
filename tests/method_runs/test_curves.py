"""Whole curves by the method `collapse`."""

import numpy as np
import pandas as pd
import pytest

from panelbench.fields.curves import CURVES, DEFLECTIONS, SUMMARY
from panelbench.fields.schema import to_arrow
from panelbench.method_runs.curves import collapse_curves, predict_with_curves, score_deflections
from panelbench.methods.catalogue import collapse
from panelbench.methods.engine.prediction import predict
from panelbench.methods.engine.registry import registry
from specimens import published, published_table, table


@pytest.fixture(scope="module")
def traced():
    return collapse_curves(published())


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


def test_deflections_are_scored_with_a_pre_bend_and_without_a_small_bow(traced):
    summary = traced[1]
    scores = score_deflections(summary, published_table("response_points"))
    assert to_arrow(scores, DEFLECTIONS).num_rows == 10
    scores, added = scores.set_index("specimen"), summary.set_index("specimen")["deflection_at_peak"]
    assert scores.loc["SP-DB", "ratio"] == pytest.approx(57 / (added["SP-DB"] + 36))
    assert scores.loc["SP-A1", "ratio"] == pytest.approx(6.9 / added["SP-A1"])
    assert scores["ratio"].notna().equals(scores["same_direction"].astype(bool))


@pytest.mark.parametrize("ids", [["faulkner", "collapse", "dnv-rp-c201"], ["collapse"], ["faulkner"]])
def test_a_prediction_is_taken_from_the_curve_where_they_share_a_path(ids, monkeypatch):
    frame = table(
        specimen=list("ABCDE"),
        P_test=[2000.0, 1500.0, np.nan, 2000.0, 2000.0],
        M=[0, 20.0, 20.0, 0, 0],
        L=[2400.0, 2400.0, 2400.0, 2400.0, np.nan],
        load_path="lateral_held",
    )
    methods, analysed, analyse = [registry()[name] for name in ids], [], collapse.analyse
    apart = predict(frame, methods)
    monkeypatch.setattr(collapse, "analyse", lambda p, path: analysed.append(len(p)) or analyse(p, path))
    shown = (frame["specimen"] != "D").to_numpy()
    together, _, summary = predict_with_curves(frame, shown, methods, {name: {} for name in ids}, lambda rows: None)
    pd.testing.assert_frame_equal(together, apart, rtol=1e-12)
    assert (analysed, list(summary["specimen"])) == (([2], list("ABCE")) if "collapse" in ids else ([], []))


def test_a_row_without_a_strength_has_its_reason_and_no_curve():
    curves, summary = collapse_curves(table(L=[np.nan, 2400, 2400], M=[0, 500.0, 0], tw=[9, 9, 0.0]))
    assert summary["status"].tolist() == ["missing_input", "not_applicable", "not_converged"]
    assert curves.empty
