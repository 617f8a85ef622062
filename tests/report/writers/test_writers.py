import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

from panelbench.report.tables.model import Table, display
from panelbench.report.writers.csv_text import to_csv
from panelbench.report.writers.latex import escape_latex, to_latex
from panelbench.report.writers.markdown import to_markdown
from panelbench.report.writers.xlsx import to_xlsx

NAMES = ["<b>A&B", "=1+1", "50%_a", "$x$", "../x", "{=A1}", "a|b", "-2+3", "007"]
TABLE = Table("t", "Title", pd.DataFrame({"specimen": NAMES, "ratio": [-0.5, np.nan, *[1.23456] * 7]}), "A note.")


def test_csv_defuses_formulas_and_leaves_numbers():
    back = pd.read_csv(io.StringIO(to_csv(TABLE.frame)), dtype={"specimen": str})
    assert back.specimen.tolist() == [f"'{name}" if name in ("=1+1", "-2+3") else name for name in NAMES]
    assert back.ratio[[0, 2]].tolist() == [-0.5, 1.23456]


def test_csv_is_what_pandas_writes():
    rng = np.random.default_rng(0)
    numbers = np.append(rng.normal(size=500) * 10.0 ** rng.integers(-12, 14, 500), [0, np.nan, np.inf, 1000])
    frame = pd.DataFrame({"x": numbers, 'a "b", c': rng.choice(["a,b", 'c"d', "e\nf", "β", None], 504), "n": -3})
    assert to_csv(frame) == frame.to_csv(index=False, lineterminator="\n", float_format="%.10g")
    assert to_csv(frame.head(0)) == frame.head(0).to_csv(index=False, lineterminator="\n")


def test_xlsx_holds_text_as_text_and_is_the_same_each_time():
    content = to_xlsx([TABLE])
    cells = list(openpyxl.load_workbook(io.BytesIO(content))["t"].iter_rows(min_row=2))
    assert [(row[0].value, row[0].data_type) for row in cells] == [(name, "s") for name in NAMES]
    assert [row[1].value for row in cells[:3]] == [-0.5, None, 1.23456]
    assert content == to_xlsx([TABLE])


def test_long_names_that_start_alike_get_a_sheet_each():
    tables = [Table(f"published_a_laboratory_report_of_2020_{end}", end, TABLE.frame) for end in ("one", "two")]
    book = openpyxl.load_workbook(io.BytesIO(to_xlsx(tables)))
    assert [row[:2] for row in book["about"].values][1:] == list(zip(book.sheetnames[:2], ("one", "two"), strict=True))


def test_a_wide_latex_table_is_set_in_parts_that_keep_every_cell_and_name_each_row():
    frame = pd.DataFrame({"specimen": ["A"], **{f"column{i:02}": [1000 + i] for i in range(20)}})
    text = to_latex(Table("t", "Wide", frame))
    assert text.count("{}A &") == text.count(r"\begin{tabular}") == 2
    assert all(text.count(str(1000 + i)) == 1 for i in range(20))


def test_markdown_escapes_its_own_marks():
    text = to_markdown(TABLE)
    for escaped in ("&lt;b&gt;A&amp;B", r"\$x\$", r"a\|b", r"50%\_a"):
        assert escaped in text


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("50%_a", r"50\%\_a"),
        ("$x$", r"\$x\$"),
        (r"\input{x}", r"\textbackslash{}input\{x\}"),
        ("β ≤ 試", r"$\beta$ $\le$ [U+8A66]"),
    ],
)
def test_latex_escapes_its_own_marks(text, latex):
    assert escape_latex(text) == latex


@pytest.mark.parametrize(
    ("value", "text"), [(1098.4, "1098"), (25.92, "25.92"), (0.1354, "0.135"), (2e-5, "2e-05"), (7, "7"), (None, "")]
)
def test_numbers_are_shown_with_sensible_digits(value, text):
    assert display(value) == text


@pytest.mark.parametrize("text", ["x" * 40_000, "😀" * 20_000])
def test_a_text_too_long_for_a_cell_is_cut_visibly_and_the_rest_of_its_row_stays(text, caplog):
    frame = pd.DataFrame({"note": [text, "y" * 32_767], "ratio": [1.5, 2.5], "after": "kept"})
    _, cut, whole = openpyxl.load_workbook(io.BytesIO(to_xlsx([Table("t", "", frame)])))["t"].values
    assert cut[1:] == (1.5, "kept")
    assert cut[0].startswith(text[:16_000]) and "cut here" in cut[0]
    assert len(cut[0].encode("utf-16-le")) <= 2 * 32_767
    assert whole == ("y" * 32_767, 2.5, "kept")
    assert "sheet t, row 2" in caplog.text


def test_cells_of_every_type_are_shown_and_written():
    frame = pd.DataFrame({"mixed": [True, 1, 1.0, None], "count": pd.array([1, None, 1, 2]), "flag": [True, False] * 2})
    table = Table("t", "", frame)
    assert table.cells == [["yes", "1", "yes"], ["1", "", "no"], ["1.000", "1", "yes"], ["", "2", "no"]]
    rows = list(openpyxl.load_workbook(io.BytesIO(to_xlsx([table])))["t"].values)
    assert rows[1:] == [(True, 1, True), (1, None, False), (1, 1, True), (None, 2, False)]
