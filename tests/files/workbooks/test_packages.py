"""Workbooks that other programs than Excel have put together."""

import struct
import zipfile

import pytest
import xlwt

from lab_tables import write, write_workbook
from panelbench.campaigns.specimens import read_specimens
from panelbench.files.text import over_limit
from panelbench.findings import DataError

ROWS = [["specimen", "b [mm]", "t [mm]", "fy [MPa]"], ["P1", 700, 14, 315]]


def thickness(path):
    table, findings = read_specimens(path)
    return table["t"].tolist(), str(findings)


@pytest.mark.parametrize(
    "changes",
    [
        {"xl/workbook.xml": "xl/workbook2.xml", "workbook.xml.rels": "workbook2.xml.rels"},
        {"xl/": "Book/Parts/"},
        {"xl/": ""},
        {'Target="xl/': 'Target="/XL/', 'Target="/xl/worksheets/': 'Target="worksheets\\'},
        {'Target="/xl/worksheets': 'Target="xl/worksheets', 'sheet1.xml"': 'sheet%31.xml"'},
    ],
)
def test_the_parts_are_found_by_their_relationships(tmp_path, changes):
    def changed(text):
        for old, new in changes.items():
            text = text.replace(old, new)
        return text

    with (
        zipfile.ZipFile(write_workbook(tmp_path / "usual.xlsx", Panels=ROWS)) as usual,
        zipfile.ZipFile(tmp_path / "other.xlsx", "w") as other,
    ):
        for name in usual.namelist():
            other.writestr(changed(name), changed(usual.read(name).decode()))
    assert thickness(tmp_path / "other.xlsx")[0] == [14]


def test_an_xls_whose_count_of_strings_is_too_high(tmp_path):
    book, path = xlwt.Workbook(), tmp_path / "p.xls"
    sheet = book.add_sheet("Panels")
    for row, cells in enumerate(ROWS):
        for column, value in enumerate(cells):
            sheet.write(row, column, value)
    book.save(path)
    counts = struct.pack("<II", 5, 5)
    assert path.read_bytes().count(counts) == 1
    path.write_bytes(path.read_bytes().replace(counts, struct.pack("<II", 7, 7)))
    values, said = thickness(path)
    assert values == [14]
    assert "not well formed" in said


def test_a_web_page_that_is_called_a_workbook(tmp_path):
    with pytest.raises(DataError, match="web page or an XML file"):
        read_specimens(write(tmp_path / "p.xls", "<html><table><tr><td>b</td></tr></table></html>"))


def test_a_size_over_the_limit_never_reads_as_the_limit():
    assert over_limit(1_000_001, 1_000_000) == "1.1 MB, and the limit is 1 MB"
