"""The whole mid-span moment is statics: M + P(e + δ)."""

import numpy as np
import pandas as pd
import pytest

from panelbench.method_runs.moments import score_moments, whole_moments

WHO = {"campaign": "c", "specimen": "S"}
SUMMARY = pd.DataFrame(
    [{**WHO, "bow": 36.0, "pre_bent": False, "peak_load": 800, "peak_lateral_moment": 30.0, "deflection_at_peak": 20.0}]
)
SPECIMENS = pd.DataFrame([{**WHO, "e": 5.0, "ends": "pinned"}])
CURVE = pd.DataFrame(
    {**WHO, "point": range(4), "load": [0, 800, 700, 300], "lateral_moment": 30.0, "deflection": [5, 20, 45, 95]}
)
POINTS = pd.DataFrame({**WHO, "point": ["peak_load", "peak_moment"], "moment": [55.0, 70.0]})


def test_the_moment_at_the_peak_and_the_largest_one():
    row = score_moments(CURVE, SUMMARY, SPECIMENS, POINTS).iloc[0]
    assert row.iloc[2:].tolist() == pytest.approx([55, 30 + 0.8 * 25, 1.1, 70, 30 + 0.7 * 50])


def test_a_moment_that_rises_to_the_end_has_no_largest_value():
    assert np.isnan(score_moments(CURVE.head(3), SUMMARY, SPECIMENS, POINTS)["predicted_largest"][0])


def test_a_pre_bend_adds_to_the_arm_and_held_ends_leave_it_unknown():
    assert whole_moments(CURVE, SUMMARY.assign(pre_bent=True), SPECIMENS)[1] == pytest.approx(30 + 0.8 * 61)
    assert whole_moments(CURVE, SUMMARY, SPECIMENS.assign(ends="continuous")).isna().all()
