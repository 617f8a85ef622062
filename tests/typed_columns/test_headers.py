"""Which column each header means."""

import pandas as pd
import pytest

from lab_tables import changed, findings_of, frame_of, renamed, write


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


@pytest.mark.parametrize(
    ("column", "header"),
    [
        ("specimen", "Identification"), ("L", "Length of panel [mm]"), ("L", "Len. [mm]"), ("hw", "Stiff. Height [mm]"),
        ("hw", "Web ht (mm)"), ("hw", "Height of the web, mm"), ("tw", "Web thick. [mm]"), ("tw", "WebThkns [mm]"),
        ("bf", "Flg. wdth [mm]"), ("tf", "Fl. thick., tf [mm]"), ("t", "Plt thk [mm]"), ("b", "Stiff. spac. [mm]"),
        ("fy", "Yield str. [MPa]"), ("E", "Young's mod. [GPa]"), ("nu", "Poisson's ratio (μ)"), ("e", "Eccentr. [mm]"),
        ("P_test", "Ult. load [kN]"), ("stiffener", "Stiff. type (L,T,F)"),
    ],
)  # fmt: skip
def test_abbreviated_and_reordered_names(column, header, saved):
    pd.testing.assert_frame_equal(frame_of(saved(renamed(**{column: header}))), frame_of(saved(changed())))


def test_a_reading_by_wording_is_said(saved):
    (note,) = findings_of(saved(renamed(L="Length of panel [mm]")), "note")
    assert "'Length of panel [mm]' as L" in note.message


def test_a_symbol_in_brackets_is_no_unit(saved):
    assert frame_of(saved(renamed(t="Thickness (t)")), units={"t": "mm"})["t"][0] == 9.8


@pytest.mark.parametrize(
    "header",
    ["Py/Pu", "Col. load [kN]", "ps [MPa]", "σ_ex [MPa]", "L_tr [mm]", "Number of sec. stiffeners", "Test date"],
)
def test_what_only_looks_abbreviated_stays_the_users_own(header, saved):
    assert frame_of(saved(changed(P_test=None, **{header: 2})))[header][0] == 2


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"Resid. stress": 40}, "no unit"),
        ({"Init. defl. [mm]": 2}, "ambiguous"),
        ({"Resid. stress [MPa]": 40, "Res. stress [MPa]": 50}, "2 columns"),
        ({"Resid. stress [MPa]": -40}, "No value is in the possible range"),
        ({"Heat inp.": "high"}, "No cell is a number"),
        ({"collapsed": "by tripping"}, "No cell is one of yes, no"),
        ({"Long edges": "on rollers"}, "No cell is one of free, supported"),
    ],
)
def test_a_misfit_under_a_name_that_the_first_release_did_not_know_is_left_aside(cells, cause, saved):
    path = saved(changed(**cells))
    assert [cause in warning.message for warning in findings_of(path, "warning")] == [True] * len(cells)
    assert len(frame_of(path).columns) == len(frame_of(saved(changed())).columns) + len(cells)


def test_repeated_words_do_not_name_the_specimens(saved):
    rows = changed(specimen="sagging")
    rows[0][0], rows[2][0] = "Case", "sagging"
    assert frame_of(saved(rows))["specimen"].tolist() == ["1", "2", "3"]


def test_a_mapped_header_keeps_its_name_under_a_heading(saved):
    text = "Name,Plate,,,Stiffener,Stiffener\n,b,t,fy,Height,tw\n,mm,mm,MPa,mm,mm\nA,500,10,355,120,9\n"
    assert frame_of(saved(text))["hw"][0] == frame_of(saved(text), mapping={"Height": "hw"})["hw"][0] == 120
