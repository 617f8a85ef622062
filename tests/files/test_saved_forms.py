"""A table gives the same result however it was saved, or a message that names the cause."""

import csv
import unicodedata
import zipfile

import pandas as pd
import pytest

from lab_tables import HEADER, ROWS, as_text, changed, findings_of, frame_of, write, write_workbook
from panelbench.files import text as limits
from panelbench.files.workbooks import book as workbooks

CLEAN = as_text()
NAMES = [header.split(" [")[0] for header in HEADER]
UNITS = [header.partition(" [")[2].rstrip("]") for header in HEADER]


def german(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


FORMS = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": as_text(delimiter="\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "cp1252": CLEAN.encode("cp1252"),
    "crlf": as_text(lineterminator="\r\n"),
    "cr": as_text(lineterminator="\r"),
    "no last line end": CLEAN.rstrip(),
    "quoted": as_text(quoting=csv.QUOTE_ALL),
    "spaced and quoted": as_text(quoting=csv.QUOTE_ALL).replace(",", " , "),
    "german": as_text(delimiter=";", number=german),
    "german with commas": as_text(number=german),
    "french": as_text(delimiter=";", number=lambda number: german(number).replace(".", "\u202f")),
    "swiss": as_text(delimiter=";", number=lambda number: f"{number:,}".replace(",", "'")),
    "thousands commas": as_text(number=lambda number: f"{number:,}"),
    "exponents": as_text(number=lambda number: f"{number:.6E}"),
    "minus sign": CLEAN.replace("-3.5", "−3.5"),
    "missing marks": CLEAN.replace(",,,", ",-,N/A,"),
    "aligned with spaces": as_text(delimiter="|").replace("|||", "|-|-|").replace("|", "   "),
    "sep line": "sep=;\n" + as_text(delimiter=";"),
    "titles": "Panel tests, series 2\nName:,Deck panels\nDate,2024-01-02\n\n" + CLEAN,
    "unit row": as_text([NAMES, UNITS, *ROWS]),
    "bracketed unit row": as_text([NAMES, [f"({unit or '-'})" for unit in UNITS], *ROWS]),
    "group headings": as_text([["specimen", "", "Plate", "", "", "Stiffener"], ["", *HEADER[1:]], *ROWS]),
    "blank rows": CLEAN.replace("\n", "\n\n,,,\n  \n"),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "footnotes": CLEAN + "\n* measured at 3 points, 2004\nNote: static loads\nAll tests were made indoors\n",
    "mean row": CLEAN + "Mean" + "," * 14 + "1611.8\n",
    "repeated header": as_text([HEADER, ROWS[0], HEADER, *ROWS[1:]]),
    "capitals": as_text([[header.upper() for header in HEADER], *ROWS]).replace("tee", "TEE"),
    "small letters": as_text([[header.lower() for header in HEADER], *ROWS]),
    "units in cells": as_text(
        [NAMES, *([f"{c} {u}" if u and c != "" else c for c, u in zip(r, UNITS, strict=True)] for r in ROWS)]
    ),
    "reversed columns": as_text([row[::-1] for row in (HEADER, *ROWS)]),
    "markdown": "".join(f"| {' | '.join(map(str, row))} |\n" for row in (HEADER, ["---"] * len(HEADER), *ROWS)),
}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return frame_of(write(tmp_path_factory.mktemp("clean") / "t.csv"))


def test_the_clean_table(clean):
    assert clean["specimen"].tolist() == ["007", "1.10", "NA"]
    assert clean[["t", "E", "e", "P_test", "fy_web"]].iloc[0].tolist() == [9.8, 207_000, -3.5, 2140.5, 362]


@pytest.mark.parametrize("form", FORMS)
def test_same_as_clean(form, clean, tmp_path):
    pd.testing.assert_frame_equal(frame_of(write(tmp_path / "t.csv", FORMS[form])), clean)


def test_rows_that_are_left_out_are_reported(tmp_path):
    path = write(tmp_path / "t.csv", "Series 2\n" + FORMS["mean row"] + "* static loads\n")
    assert [finding.row for finding in findings_of(path, "note")] == [1, 7]
    assert [finding.row for finding in findings_of(path, "warning")] == [6]


def test_an_unfinished_last_row_is_no_footnote(tmp_path):
    assert {finding.row for finding in findings_of(write(tmp_path / "t.csv", CLEAN + "S4" + "," * 14 + "\n"))} == {5}


@pytest.mark.parametrize("name", ["#3", "*3", "NB-3", "Note 3", "deck panel no 3", "# 3"])
def test_a_last_row_with_few_cells_and_an_odd_name_is_data(name, tmp_path):
    last = f"\n{name},none,500,10,,,,,,355" + "," * 5 + "\n"
    assert frame_of(write(tmp_path / "t.csv", CLEAN + last))["specimen"].iloc[-1] == name


def test_rows_are_numbered_as_in_an_editor(tmp_path):
    rows = changed(notes="two\nlines")
    rows[2][3] = "thin"
    (error,) = findings_of(write(tmp_path / "t.csv", "Title\n\n" + as_text(rows)))
    assert (error.row, error.column, error.value) == (6, "t", "thin")


@pytest.mark.parametrize(("cell", "mark", "load"), [("1,234", ".", 1234), ("1.234", ",", 1234)])
def test_a_number_with_two_readings_needs_the_decimal_mark(cell, mark, load, tmp_path):
    path = write(tmp_path / "t.csv", f"b [mm];t [mm];fy [MPa];P_test [kN]\n500;12;355;{cell}\n")
    (error,) = findings_of(path)
    assert (error.row, error.column, error.value) == (2, "P_test", cell)
    assert "thousands separator" in error.message
    assert frame_of(path, decimal=mark)["P_test"][0] == load


@pytest.mark.parametrize("cell", ["12²", "1 2", "1,23,4", "inf", "1e999", "(3.4)", "9-10", "#DIV/0!", "0x10", "1_0"])
def test_what_is_not_one_number_is_refused(cell, tmp_path):
    (error,) = findings_of(write(tmp_path / "t.csv", changed(e=cell)))
    assert (error.row, error.column, error.value) == (2, "e", cell)


def test_a_guessed_code_page_is_reported_and_can_be_named(tmp_path):
    path = write(tmp_path / "t.csv", as_text(changed(specimen="Панель")).replace("²", "2").encode("cp1251"))
    assert "cp1252" in findings_of(path, "warning")[0].message
    assert frame_of(path, encoding="cp1251")["specimen"][0] == "Панель"
    assert "not a known encoding" in findings_of(path, encoding="rot13")[0].message


def test_accents_stored_apart_are_joined(tmp_path):
    path = write(tmp_path / "t.csv", changed(specimen=unicodedata.normalize("NFD", "Tôle")))
    assert frame_of(path)["specimen"][0] == "Tôle"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \n", "empty"),
        (",,,\n,,,\n", "empty"),
        (as_text([HEADER]), "no rows"),
        (as_text(zip(HEADER, *ROWS, strict=True)), "down the first column"),
        (bytes(range(256)) * 4, "binary"),
        (b"%PDF-1.7 ...", "PDF"),
        (b"PK\x03\x04 and no more", "cut short"),
        (CLEAN[:-12], "cut short"),
        (CLEAN.encode("utf-16")[:-3], "cut short"),
        (CLEAN.replace("tee", '"tee'), "quotation mark"),
        (CLEAN.replace("2400", '"'), "quotation mark"),
        (CLEAN.replace("9.8", "9,8", 1), "16 cells"),
        (",".join(f"c{n}" for n in range(limits.MAX_COLUMNS + 1)) + "\n1\n", "limit is 1,000"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_broken_files_get_a_clear_error(content, cause, tmp_path):
    assert any(cause in error.message and error.remedy for error in findings_of(write(tmp_path / "t.csv", content)))


def test_a_file_over_the_limit_is_not_read(tmp_path):
    with (tmp_path / "t.csv").open("wb") as stream:
        stream.truncate(limits.MAX_TABLE_BYTES + limits.MB)
    assert "the limit is 500 MB" in findings_of(tmp_path / "t.csv")[0].message


def test_the_sheet_with_the_table_is_found(clean, tmp_path):
    table = [["Series 2"], [], NAMES, UNITS, *ROWS, [], ["* static loads"]]
    path = write_workbook(tmp_path / "t.xlsx", Cover=[["Panel tests"]], Results=table, Empty=[])
    pd.testing.assert_frame_equal(frame_of(path), clean)


def test_two_sheets_with_tables_need_a_choice(tmp_path):
    path = write_workbook(tmp_path / "t.xlsx", Nominal=changed(t=10), Measured=changed(t=9.875))
    assert "Nominal, Measured" in findings_of(path)[0].message
    assert frame_of(path, sheet="measured")["t"][0] == 9.875
    assert "Nominal, Measured" in findings_of(path, sheet="Other")[0].remedy


def test_a_sheets_own_numbers_ignore_the_decimal_mark_of_its_text(tmp_path):
    frame = frame_of(write_workbook(tmp_path / "t.xlsx", S=changed(t=9.875, tw="7,9", specimen=7)))
    assert frame[["specimen", "t", "tw"]].iloc[0].tolist() == ["7", 9.875, 7.9]


@pytest.mark.parametrize("cell", ["#REF!", "=1+2", True])
def test_a_faulty_cell_of_a_sheet_does_not_pass_as_empty(cell, tmp_path):
    (error,) = findings_of(write_workbook(tmp_path / "t.xlsx", S=changed(e=cell)))
    assert (error.row, error.column) == (2, "e")


def test_a_formula_with_a_result_is_read(tmp_path):
    import xlsxwriter

    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate((HEADER, *ROWS)):
            sheet.write_row(number, 0, row)
        sheet.write_formula("N2", "=1+2", None, 3)
    assert frame_of(tmp_path / "t.xlsx")["e"][0] == 3


def test_a_workbook_over_the_limits_is_not_unpacked(tmp_path, monkeypatch):
    import openpyxl

    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "t", "stray"
    book.save(tmp_path / "wide.xlsx")
    assert "stray cells" in findings_of(tmp_path / "wide.xlsx")[0].remedy
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", limits.MB)
    with zipfile.ZipFile(write_workbook(tmp_path / "t.xlsx", S=changed()), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * 2 * limits.MB)
    assert "unpacks to 2.1 MB" in findings_of(tmp_path / "t.xlsx")[0].message


@pytest.mark.parametrize("titles", [101, 400])
def test_a_header_under_too_many_titles_names_the_limit(titles, tmp_path):
    (error,) = findings_of(write(tmp_path / "t.csv", "title\n" * titles + as_text(delimiter=";")))
    assert (error.row, "limit is 100 rows" in error.message) == (titles + 1, True)
    assert len(frame_of(write(tmp_path / "t.csv", "title\n" * 100 + CLEAN))) == 3
