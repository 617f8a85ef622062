"""What is assumed of a specimen table, and how its rows are told apart."""

import pandas as pd
import pytest

from lab_tables import changed, findings_of, frame_of, renamed, write
from specimens import random_table, table


@pytest.fixture
def saved(tmp_path):
    return lambda content: write(tmp_path / "t.csv", content)


def test_sigma_y_is_never_taken_for_the_yield_stress(saved):
    (error,) = findings_of(saved(renamed(fy="sigma_y [MPa]")))
    assert '--map "sigma_y [MPa]=fy"' in error.remedy


def test_assumptions_are_recorded_and_warned_about_once(saved):
    path = saved(
        "b [mm],t [mm],L [mm],hw [mm],tw [mm],bf [mm],tf [mm],fy_plate [MPa],n_stiffeners\n"
        "500,10,2000,150,8,80,12,355,3\n500,10,2000,100,10,,,355,\n500,10,2000,,,,,355,\n"
    )
    frame, (warning,) = frame_of(path), findings_of(path, "warning")
    assert frame["specimen"].tolist() == ["1", "2", "3"]
    assert frame["stiffener"].tolist() == ["tee", "flat", "none"]
    assert frame[["B", "fy_flange", "E", "nu", "ends"]].iloc[0].tolist() == [1500, 355, 206_000, 0.3, "pinned"]
    for what in (
        "is a tee",
        "fy_web = fy_plate",
        "B = n_stiffeners × b",
        "E = 206000 MPa",
        "nu = 0.3",
        "ends = pinned",
    ):
        assert what in frame["assumed"][0]
        assert what in warning.message
    assert "fy_web" not in frame["assumed"][2]


def test_a_web_under_an_unknown_header_does_not_make_a_plate(saved):
    (error,) = findings_of(saved("b [mm],t [mm],Lijfhoogte [mm],fy [MPa]\n500,10,150,355\n"))
    assert error.column == "stiffener"
    assert "Lijfhoogte" in error.remedy


def test_bulbs_counts_and_zeros_for_absent_parts():
    frame = frame_of(table(specimen=["A", "B"], stiffener=["bulb", "flat"], bf=0, tf=0, fy_flange=[315, 0], B=2100))
    assert "equivalent angle" in frame["assumed"][0]
    assert frame["n_stiffeners"].tolist() == [3, 3]
    assert frame["fy_flange"].isna().tolist() == [False, True]


def test_the_narrower_yield_stress_wins(saved):
    frame = frame_of(saved(changed(**{"fy_stiffener [MPa]": 400, "fy_flange [MPa]": 420})))
    assert frame[["fy_plate", "fy_web", "fy_flange"]].iloc[0].tolist() == [362, 400, 420]


def test_a_missing_span_is_one_warning(saved):
    assert [warning.column for warning in findings_of(saved(changed(L=None)), "warning")] == ["L"]


def test_a_campaign_column_parts_equal_names():
    frame = table(campaign=["a", "b"], t=[12, 14])
    assert frame_of(frame)["campaign"].tolist() == ["a", "b"]
    assert len(findings_of(frame.drop(columns="campaign"))) == 2


def test_the_order_of_the_rows_changes_nothing():
    frame = random_table(50, strength_ratio=0.7)
    backwards = frame_of(frame[::-1])[::-1].reset_index(drop=True)
    pd.testing.assert_frame_equal(backwards, frame_of(frame))


def test_supported_long_edges_add_a_bay():
    frame = frame_of(table(specimen=["A", "B"], long_edges="supported", n_stiffeners=[3, None], B=[None, 2800]))
    assert frame[["n_stiffeners", "B"]].to_numpy().tolist() == [[3, 2800], [3, 2800]]
