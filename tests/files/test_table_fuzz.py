"""Seeded fuzzing: a file is read rightly or refused, and never raises anything but DataError."""

import csv
import os

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from lab_tables import HEADER, ROWS, as_text, changed, findings_of, write, write_workbook
from panelbench.campaigns.campaign import read_campaign
from panelbench.campaigns.dataset import tables_of, validate
from panelbench.files.numbers import parse_numbers, read_number
from panelbench.files.tables import read_grid, table_in

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "25"))
fuzz = settings(max_examples=EXAMPLES, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
PIECES = [
    *(bytes([byte]) for byte in b',;\t|"\n\r\x00\xff -.[]()=#e0'),
    *(word.encode() for word in ("\ufeff", "−", "²", "1e308", "nan", "mm", "none", "B", "row", "file", "sep=;\n")),
]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(PIECES) | st.binary(max_size=3)), max_size=6
)
SETTINGS = (
    'title = "T"\nyear = 2020\n[columns]\nnu = "nu"\n[defaults]\nL = "2 m"\nB = "1 m"\n[sources]\n"b, t" = "Table 1"\n'
)


def edited(data, edits):
    for share, length, piece in edits:
        place = int(share * len(data))
        data = data[:place] + piece + data[place + length :]
    return data


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


def assert_explained(findings):
    assert all(
        finding.file and finding.message and finding.remedy for finding in findings if finding.severity == "error"
    )


@fuzz
@given(EDITS, EDITS)
def test_a_damaged_campaign_is_stored_or_refused(folder, table_edits, settings_edits):
    write(folder / "c/specimens.csv", edited(as_text().encode(), table_edits))
    write(folder / "c/campaign.toml", edited(SETTINGS.encode(), settings_edits[2:]))
    campaigns = [read_campaign(folder / "c", measurements=False)]
    findings = validate(campaigns)
    assert_explained(findings)
    if all(finding.severity != "error" for finding in findings):
        assert np.isfinite(tables_of(campaigns)["specimens"][["b", "t", "fy_plate", "E"]]).all(axis=None)


@fuzz
@given(st.binary(max_size=200) | st.text(max_size=200).map(str.encode))
def test_noise_is_refused(folder, data):
    errors = findings_of(write(folder / "noise.csv", data))
    assert errors
    assert_explained(errors)


@fuzz
@given(EDITS)
def test_a_damaged_workbook_raises_nothing_else(folder, edits):
    if not (folder / "whole.xlsx").exists():
        write_workbook(folder / "whole.xlsx", S=[HEADER, *ROWS])
    assert_explained(findings_of(write(folder / "t.xlsx", edited((folder / "whole.xlsx").read_bytes(), edits))))


@fuzz
@given(
    st.text(st.sampled_from('aé字 ,;|"\n.1-'), max_size=8).map(lambda text: f"x{text}x"),
    st.sampled_from(",;\t|"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_any_cell_comes_back_as_it_was_written(folder, name, delimiter, quoting, encoding):
    text = as_text(changed(specimen=name), delimiter=delimiter, quoting=quoting)
    grid, findings = read_grid(write(folder / "t.csv", text.encode(encoding)), "t.csv", known=HEADER.__contains__)
    table = table_in(grid, findings, "t.csv", HEADER.__contains__)
    assert [column.header for column in table.columns] == HEADER
    assert table.columns[0].cells.to_pylist() == [name, "1.10", "NA"]


@fuzz
@given(st.decimals(-(10**8), 10**8, places=3), st.sampled_from([",.", ".,", " ,", "'.", "_.", "_,"]))
def test_a_number_comes_back_in_any_convention(number, marks):
    cell = f"{number:,}".translate(str.maketrans(",.", marks)).replace("_", "")
    assert parse_numbers(pa.array([cell]), marks[1]).values[0] == float(number)


@fuzz
@given(st.text(st.sampled_from("0123,.-+e '"), max_size=8).map(str.strip), st.sampled_from([".", ",", None]))
def test_the_quick_and_the_careful_reading_agree(cell, mark):
    np.testing.assert_equal(parse_numbers(pa.array([cell]), mark).values[0], read_number(cell, mark).value)
