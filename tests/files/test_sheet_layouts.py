"""Tables as reports and spreadsheets lay them out: merged cells, headers of two rows, number formats."""

import openpyxl
import pytest
from pytest import approx

from lab_tables import findings_of, frame_of, write, write_workbook

SECTION = ["b", "t", "hw", "tw", "bf", "tf", "fy_plate", "fy_web", "P_test"]
VALUES = [450, 8, 100, 6, 60, 10, 320, 350, 1200]
PLAIN = "specimen,b [mm],t [mm],hw [mm],tw [mm],bf [mm],tf [mm],fy [MPa],fy_stiffener [MPa],P_test [kN]"
HEADERS = {
    "symbols repeated under their parts": (
        "Model,Plate,,Web,,Flange,,Plate,Stiffener,Ultimate load\n,b,t,h,t,b,t,Fy,Fy,\n,mm,mm,mm,mm,mm,mm,MPa,MPa,kN"
    ),
    "units in the headings": (
        "Specimen,Dimensions (mm),,,,,,Yield stress (MPa),,Pu (kN)\n,b,t,hw,tw,bf,tf,Plate,Stiffener,"
    ),
    "a second row under some headers": (
        "Specimen,b,t,hw,tw,bf,tf,fy,,Pu\n,,,,,,,plate,stiffener,\n,mm,mm,mm,mm,mm,mm,MPa,MPa,kN"
    ),
    "descriptions with symbols": (
        'No.,Plate width b (mm),"Plate thk, t (mm)",Web height hw (mm),tw (mm),bf (mm),tf (mm),'
        "Yield stress σy (N mm-2),σys / N·mm⁻²,Exp. (kN)"
    ),
    "German": (
        "Versuch,Steifenabstand [mm],Blechdicke [mm],Steghöhe [mm],Stegdicke [mm],Gurtbreite [mm],Gurtdicke [mm],"
        "Streckgrenze [N/mm²],fys [N/mm²],Traglast [×10³ N]"
    ),
    "names under no header": PLAIN.removeprefix("specimen"),
}


def workbook(path, rows, merges=(), formats=None):
    book = openpyxl.load_workbook(write_workbook(path, Data=rows))
    for cells in merges:
        book.active.merge_cells(cells)
    for cell, code in (formats or {}).items():
        book.active[cell].number_format = code
    book.save(path)
    return path


@pytest.mark.parametrize("form", HEADERS)
def test_each_header_gives_the_same_specimen(form, tmp_path):
    frame = frame_of(write(tmp_path / "t.csv", f"{HEADERS[form]}\nA1,{','.join(map(str, VALUES))}\n"))
    assert frame["specimen"].tolist() == ["A1"]
    assert frame[SECTION].iloc[0].tolist() == approx(VALUES)


def test_a_merged_heading_reaches_no_further_than_its_cells(tmp_path):
    rows = [["", "Dimensions (mm)"], ["specimen", "b", "t", "L", "fy [MPa]"], ["A1", 450, 8, 1800, 320]]
    (error,) = findings_of(workbook(tmp_path / "t.xlsx", [["Test", *rows[0][1:]], *rows[1:]], ["B1:C1"]))
    assert (error.column, error.message) == ("L", "The column has no unit.")


def test_a_merged_value_holds_for_every_cell_that_it_covers(tmp_path):
    rows = [
        [*PLAIN.split(","), "e [mm]"],
        ["A1", *VALUES, 5],
        ["A2", 450, 8, 100, 6, "", "", 320, "", 1210, ""],
        ["Thick plates"],
        ["B1", 450, 9, 100, 6, 60, 10, 330, "", 1300, 0],
    ]
    path = workbook(tmp_path / "t.xlsx", rows, ["F2:F3", "G2:G3", "I2:I3", "K2:K3", "A4:K4", "H5:I5"])
    frame = frame_of(path)
    assert frame[["stiffener", "bf", "fy_web", "e"]].to_numpy().tolist() == [
        ["tee", 60, 350, 5],
        ["tee", 60, 350, 5],
        ["tee", 60, 330, 0],
    ]
    assert [finding.row for finding in findings_of(path, "warning") if "heading" in finding.message] == [4]


def test_the_heading_of_a_series_is_left_out_but_not_an_unfinished_row(tmp_path):
    row = ",".join(map(str, VALUES))
    text = f"{PLAIN}\nSeries A{',' * 9}\nA1,{row}\nA2{',' * 9}\nA3,{row}\n"
    assert {error.row for error in findings_of(write(tmp_path / "t.csv", text))} == {4}


def test_names_keep_the_zeros_that_the_sheet_shows_and_no_value_is_rounded(tmp_path):
    rows = [PLAIN.split(","), *([name, 450, 7.94, *VALUES[2:]] for name in (7, 1.1, 1.1, 1.25))]
    formats = {"A2": "000", "A4": "0.00", "A5": "0.0", "C2": "0.0"}
    frame = frame_of(workbook(tmp_path / "t.xlsx", rows, formats=formats))
    assert frame["specimen"].tolist() == ["007", "1.1", "1.10", "1.25"]
    assert set(frame["t"]) == {7.94}


def test_fractions_are_read_as_inches_only(tmp_path):
    text = "b [in],t [{}],fy [ksi],E [10^3 ksi]\n17 3/4,5/16,50,29\n"
    frame = frame_of(write(tmp_path / "t.csv", text.format("in")))
    assert frame[["b", "t", "E"]].iloc[0].tolist() == approx([450.85, 7.9375, 199_948], rel=1e-6)
    assert [error.value for error in findings_of(write(tmp_path / "t.csv", text.format("mm")))] == ["5/16"]


def test_a_stiffener_given_as_text_does_not_make_a_plate(tmp_path):
    (error,) = findings_of(write(tmp_path / "t.csv", "b [mm],t [mm],Stiffener size,fy [MPa]\n450,8,100x6,320\n"))
    assert error.column == "profile_name"


def test_a_ratio_is_not_offered_as_its_numerator(tmp_path):
    path = write(tmp_path / "t.csv", "b [mm],t [mm],fy [MPa],b/t,σr/σy\n400,8,320,50,0.1\n")
    assert [finding for finding in findings_of(path, "warning") if "looks like" in finding.message] == []


@pytest.mark.parametrize(
    ("header", "stored", "code"),
    [
        ("[%]", 0.015, "0%"),
        ("[%]", 0.015, "0.00%"),
        ("(%)", 0.015, "0.0 %;[Red]-0.0 %"),
        ("[%]", 1.5, "General"),
        ("[%]", 1.5, '0.0"%"'),
        ("[%]", 1.5, r"0.0\%"),
        ("[-]", 0.015, "0.0%"),
        ("", 0.015, "0.0%"),
    ],
)
def test_a_percentage_is_read_as_the_sheet_shows_it(tmp_path, header, stored, code):
    rows = [[*PLAIN.split(","), f"strain_hardening {header}", "Elongation [%]"], ["A1", *VALUES, stored, 0.07]]
    frame = frame_of(workbook(tmp_path / "t.xlsx", rows, formats={"K2": code, "L2": "0%"}))
    assert frame["strain_hardening"].tolist() == approx([0.015])
    assert frame["Elongation [%]"].tolist() == [7]


def test_a_merged_percentage_under_a_row_of_units(tmp_path):
    rows = [["b", "t", "fy", "strain_hardening"], ["mm", "mm", "MPa", "%"], [450, 8, 320, 0.015], [450, 9, 320]]
    frame = frame_of(workbook(tmp_path / "t.xlsx", rows, ["D3:D4"], {"D3": "0.0%"}))
    assert frame["strain_hardening"].tolist() == approx([0.015, 0.015])
