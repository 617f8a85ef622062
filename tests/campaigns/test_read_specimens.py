"""Headers, units and assumptions of a specimen table."""

import pandas as pd
import pytest

from lab_tables import HEADER, ROWS, changed, findings_of, frame_of, renamed, write
from specimens import random_table, table

KSI = 6.894757293168  # MPa; NIST SP 811


@pytest.fixture
def saved(tmp_path):
    return lambda content: write(tmp_path / "t.csv", content)


def test_usual_names(saved):
    usual = renamed(
        specimen="Test ID", b="Spacing (mm)", t="tp, mm", L="span_mm", fy="Fy (MPa)", P_test="Pu [kN]", nu="ν"
    )
    pd.testing.assert_frame_equal(frame_of(saved(usual)), frame_of(saved(changed())))
    assert frame_of(saved(renamed(fy="sig_yp [MPa]")))["fy_plate"][0] == 362


def test_own_names_differ_by_letter_case(saved):
    frame = frame_of(saved(changed(**{"B [mm]": 1200, "P_test": 4000})))
    assert frame[["b", "B", "e", "E"]].iloc[0].tolist() == [600, 1200, -3.5, 207_000]
    (error,) = findings_of(saved(renamed(b="B [mm]")))
    assert error.column == "b"
    assert "B is the overall width" in error.remedy


@pytest.mark.parametrize(("column", "header"), [("fy", "σy [MPa]"), ("fy", "sig_y [MPa]"), ("b", "width [mm]")])
def test_an_ambiguous_name_is_settled_by_a_mapping_only(column, header, saved):
    path = saved(renamed(**{column: header}))
    (error,) = findings_of(path)
    assert "ambiguous" in error.message
    assert "--map" in error.remedy
    for key in (header, header.split()[0]):
        assert frame_of(path, mapping={key: column})[["b", "fy_plate"]].iloc[0].tolist() == [600, 362]


def test_sigma_y_is_never_taken_for_the_yield_stress(saved):
    (error,) = findings_of(saved(renamed(fy="sigma_y [MPa]")))
    assert '--map "sigma_y [MPa]=fy"' in error.remedy


@pytest.mark.parametrize(
    ("rows", "options", "cause"),
    [
        (renamed(t="t"), {}, "no unit"),
        (renamed(t="t [kN]"), {}, "cannot be converted"),
        (renamed(P_test="P_test [tons]"), {}, "long or a short ton"),
        (renamed(e="t [mm]"), {}, "2 columns for t"),
        (changed(), {"units": {"t": "in"}}, "two units"),
        (changed(), {"units": {"thick": "in"}}, "table lacks"),
        (changed(), {"mapping": {"tp": "t"}}, "table lacks"),
        (changed(), {"mapping": {"e": "eccentricity"}}, "unknown column"),
        (changed(t=None), {}, "missing: Plate thickness"),
    ],
)
def test_header_faults_get_one_error(rows, options, cause, saved):
    (error,) = findings_of(saved(rows), **options)
    assert cause in error.message


def test_faults_of_headers_and_cells_come_together(saved):
    rows = changed(b=-1, hw="tall")
    rows[0][3] = "t"
    assert [(error.row, error.column) for error in findings_of(saved(rows))] == [(1, "t"), (2, "hw"), (2, "b")]


def test_units_from_the_settings(saved):
    path = saved("b,t,L,fy,P_test\n20,0.5,60,50,300\n")
    frame = frame_of(path, units={"lengths": "in", "fy": "ksi", "forces": "kip"})
    assert frame[["b", "t", "fy_plate"]].iloc[0].tolist() == pytest.approx([508, 12.7, 50 * KSI])
    assert frame[["sigma_test", "strength_ratio"]].iloc[0].tolist() == pytest.approx([30 * KSI, 0.6])


@pytest.mark.parametrize("header", ["Axial preload [kN]", "side pressure [kPa]", "presure", "t_nominal [mm]"])
def test_an_unread_column_that_may_matter_is_warned_about(header, saved):
    path = saved(changed(**{header: 5}))
    assert [warning.column for warning in findings_of(path, "warning")] == [header]
    assert findings_of(path, "warning", mapping={header: "keep"}) == []
    assert frame_of(path)[header][0] == 5


def test_own_columns_are_kept_beside_the_generated_ones(saved):
    path = saved(changed(batch="007", ratio=0.9, method="MAG", row="A", beta=2.1, assumed="no"))
    expected = {"batch": "007", "ratio_given": 0.9, "method_given": "MAG", "row_given": "A", "beta_given": 2.1}
    assert frame_of(path)[list(expected)].iloc[0].to_dict() == expected
    assert findings_of(path, "warning") == []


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


def test_a_frame_is_in_stored_units_unless_its_headers_say_otherwise(saved):
    from_file = frame_of(saved(changed()))
    pd.testing.assert_frame_equal(frame_of(pd.DataFrame(ROWS, columns=HEADER, index=[5, 5, 1])), from_file)
    pd.testing.assert_frame_equal(frame_of(from_file.set_index("specimen"))[from_file.columns], from_file)
    assert "no unit" in findings_of(table().rename(columns={"t": "tp"}))[0].message


def test_a_campaign_column_parts_equal_names():
    frame = table(campaign=["a", "b"], t=[12, 14])
    assert frame_of(frame)["campaign"].tolist() == ["a", "b"]
    assert len(findings_of(frame.drop(columns="campaign"))) == 2


def test_the_order_of_the_rows_changes_nothing():
    frame = random_table(50, strength_ratio=0.7)
    backwards = frame_of(frame[::-1])[::-1].reset_index(drop=True)
    pd.testing.assert_frame_equal(backwards, frame_of(frame))
