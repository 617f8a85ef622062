"""One sheet gives one result as XLSX, ODS and XLS, however its XML is written."""

import datetime
import re
import zipfile
from dataclasses import dataclass, field

import openpyxl
import pytest
from openpyxl.utils import get_column_letter
from pytest import approx
from python_calamine import CalamineWorkbook

from lab_tables import findings_of, frame_of, write_workbook
from panelbench.files.grid import cell_text
from panelbench.files.workbooks import Workbook

HEADER = ["specimen", "b [mm]", "t [mm]", "L [mm]", "fy [MPa]", "e [mm]", "strain_hardening [%]"]
ERROR, FORMULA = "#DIV/0!", "=5*2"


@dataclass
class Made:
    """A sheet of three plates. Rows and columns count from 0."""

    changes: dict = field(default_factory=dict)
    formats: dict = field(default_factory=dict)
    merge: tuple | None = None
    hidden_row: int | None = None
    hidden_column: int | None = None

    @property
    def cells(self):
        rows = [HEADER, *([f"A{n}", 500, 9 + n, 2000, 355, 10, 1.5] for n in (1, 2, 3))]
        cells = {(r, c): value for r, row in enumerate(rows) for c, value in enumerate(row)} | self.changes
        return {place: value for place, value in sorted(cells.items()) if value is not None}


def as_xlsx(path, made):
    book = openpyxl.Workbook()
    sheet = book.active
    for (r, c), value in made.cells.items():
        sheet.cell(r + 1, c + 1, value).number_format = made.formats.get((r, c), "General")
    if made.merge:
        top, left, bottom, right = (place + 1 for place in made.merge)
        sheet.merge_cells(start_row=top, start_column=left, end_row=bottom, end_column=right)
    if made.hidden_row is not None:
        sheet.row_dimensions[made.hidden_row + 1].hidden = True
    if made.hidden_column is not None:
        sheet.column_dimensions[get_column_letter(made.hidden_column + 1)].hidden = True
    book.save(path)


def as_xls(path, made):
    import xlwt

    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet", cell_overwrite_ok=True)
    if made.merge:
        sheet.merge(made.merge[0], made.merge[2], made.merge[1], made.merge[3])
    for (r, c), value in made.cells.items():
        style = xlwt.easyxf(num_format_str=made.formats.get((r, c), "General"))
        if value == ERROR:
            sheet.row(r).set_cell_error(c, value)
        else:
            sheet.write(min(r, 65_535), c, xlwt.Formula(value[1:]) if value == FORMULA else value, style)
    if made.hidden_row is not None:
        sheet.row(made.hidden_row).hidden = True
    if made.hidden_column is not None:
        sheet.col(made.hidden_column).hidden = True
    book.save(path)


def ods_cell(value, code):
    if value == ERROR:  # As LibreOffice has long stored it: a zero, under the error's text.
        return 't:formula="of:=1/0" o:value-type="float" o:value="0"', value
    if value == FORMULA:
        return 't:formula="of:=5*2"', None
    if isinstance(value, str):
        return 'o:value-type="string"', value
    kind, shown = ("percentage", f"{value:%}") if "%" in code else ("float", str(value).zfill(len(code)))
    return f'o:value-type="{kind}" o:value="{value}"', shown


def as_ods(path, made):
    hidden, cells, rows, last = 't:visibility="collapse"', made.cells, [], -1
    for r in sorted({r for r, _ in cells}):
        parts, previous = [], -1
        for c in (c for row, c in cells if row == r):
            attributes, text = ods_cell(cells[r, c], made.formats.get((r, c), ""))
            if made.merge and made.merge[:2] == (r, c):
                attributes += f' t:number-rows-spanned="{made.merge[2] - r + 1}"'
            gap = f'<t:table-cell t:number-columns-repeated="{c - previous - 1}"/>' * (c > previous + 1)
            comment = "<o:annotation><x:p>checked</x:p></o:annotation>"
            parts.append(
                f"{gap}<t:table-cell {attributes}>{comment}{f'<x:p>{text}</x:p>' if text else ''}</t:table-cell>"
            )
            previous = c
        gap = f'<t:table-row t:number-rows-repeated="{r - last - 1}"><t:table-cell/></t:table-row>' * (r > last + 1)
        rows.append(f"{gap}<t:table-row {hidden * (r == made.hidden_row)}>{''.join(parts)}</t:table-row>")
        last = r
    columns = "".join(f"<t:table-column {hidden * (c == made.hidden_column)}/>" for c in range(len(HEADER)))
    names = {"o": "office", "t": "table", "x": "text"}
    spaces = " ".join(f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for key, name in names.items())
    table = f'<t:table t:name="Sheet">{columns}{"".join(rows)}</t:table>'
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        body = f"<o:body><o:spreadsheet>{table}</o:spreadsheet></o:body>"
        archive.writestr("content.xml", f"<o:document-content {spaces}>{body}</o:document-content>")


WRITERS = {"xlsx": as_xlsx, "ods": as_ods, "xls": as_xls}


@pytest.fixture(params=WRITERS)
def saved(request, tmp_path):
    def save(**how):
        path = tmp_path / f"t.{request.param}"
        WRITERS[request.param](path, Made(**how))
        return path

    return save


def said(path, **options):
    return [f"{f.message} {f.remedy}" for f in findings_of(path, "warning", **options) if "Assumed" not in f.message]


def test_merges_percentages_and_padded_names(saved):
    changes = {(1, 0): 7, (2, 5): None, (3, 5): None, (1, 6): 0.015}
    path = saved(changes=changes, formats={(1, 0): "000", (1, 6): "0.0%"}, merge=(1, 5, 3, 5))
    frame = frame_of(path)
    assert (frame["specimen"].tolist(), frame["e"].tolist()) == (["007", "A2", "A3"], [10, 10, 10])
    assert frame["strain_hardening"].tolist() == approx([0.015] * 3)
    assert said(path) == []


def test_an_error_cell_is_refused(saved):
    (error,) = findings_of(saved(changes={(2, 5): ERROR}))
    assert (error.row, error.column, error.value) == (3, "e", ERROR)


def test_an_uncalculated_formula_never_passes_as_empty(saved):
    path = saved(changes={(2, 5): FORMULA})
    if path.suffix == ".xls":  # The format stores it just like a result that is an empty text.
        assert "first F3" in said(path)[0]
    else:
        assert [(error.row, error.column) for error in findings_of(path)] == [(3, "e")]


def test_hidden_rows_and_columns_are_named_and_can_be_left_out(saved):
    path = saved(hidden_row=2, hidden_column=5)
    (warning,) = said(path)
    assert "row(s) 3 and column(s) F" in warning
    assert "--hidden skip" in warning
    assert (len(frame_of(path)), said(path, hidden="read")) == (3, [])
    visible = frame_of(path, hidden="skip")
    assert (visible["specimen"].tolist(), "e" in visible) == (["A1", "A3"], False)


def test_a_merged_value_outlives_its_hidden_first_row(saved):
    path = saved(changes={(2, 5): None, (3, 5): None}, merge=(1, 5, 3, 5), hidden_row=1)
    assert frame_of(path, hidden="skip")["e"].tolist() == [10, 10]


@pytest.mark.parametrize(("place", "address"), [((60_000, 80), "CC60001"), ((1, 250), "IQ2")])
def test_a_stray_cell_is_left_out_by_its_address(saved, place, address):
    path = saved(changes={place: "x"})
    assert len(frame_of(path)) == 3
    assert [address in warning for warning in said(path)] == [True]


def test_rows_far_apart_keep_their_numbers(saved):
    far = {(50_000, c): value for c, value in enumerate(["A4", 500, "thin", 2000, 355])}
    assert [(error.row, error.column) for error in findings_of(saved(changes=far))] == [(50_001, "t")]


def test_endless_repeats_are_refused_before_they_are_made(tmp_path):
    as_ods(tmp_path / "t.ods", Made())
    endless = rewritten(tmp_path / "t.ods", "content.xml", lambda xml: xml.replace(
        "<t:table-row >", '<t:table-row t:number-rows-repeated="999999999">'))  # fmt: skip
    assert "the limit is 20,000,000 cells" in findings_of(endless)[0].message


def rewritten(path, part, change):
    target = path.with_stem("other")
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(target, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, change(source.read(name).decode()) if name == part else source.read(name))
    return target


DIALECTS = {
    "prefixed": lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
    "indented": lambda xml: re.sub(r"(?<!<v)><(?!/t)", ">\n  <", xml),
    "no addresses": lambda xml: re.sub(r' r="\w+"', "", xml),
    "single quotes": lambda xml: xml.replace('"', "'"),
    "typed as text": lambda xml: re.sub(r'<c r="F3"><f>5\*2</f><v ?/?>(</v>)?', '<c r="F3" t="str"><f>5*2</f>', xml),
}


@pytest.mark.parametrize("fault", [ERROR, FORMULA])
@pytest.mark.parametrize("dialect", DIALECTS)
def test_faults_are_found_however_the_xml_is_written(dialect, fault, tmp_path):
    as_xlsx(tmp_path / "t.xlsx", Made({(2, 5): fault}))
    (error,) = findings_of(rewritten(tmp_path / "t.xlsx", "xl/worksheets/sheet1.xml", DIALECTS[dialect]))
    assert (error.row, error.column, error.value[0]) == (3, "e", "#")


def test_a_formula_may_give_an_empty_text(tmp_path):
    as_xlsx(tmp_path / "t.xlsx", Made({(2, 5): FORMULA}))
    path = rewritten(tmp_path / "t.xlsx", "xl/worksheets/sheet1.xml", lambda x: x.replace('"F3"', '"F3" t="str"'))
    assert frame_of(path)["e"].isna().tolist() == [False, True, False]


def test_every_kind_of_value_is_read_as_calamine_reads_it(tmp_path):
    from openpyxl.cell.rich_text import CellRichText, TextBlock
    from openpyxl.cell.text import InlineFont

    moment = datetime.datetime(2024, 2, 29, 13, 5, 7)
    rich = CellRichText("σ", TextBlock(InlineFont(vertAlign="subscript"), "y"))
    row = [
        "a & <b>",
        rich,
        1e-7,
        -3,
        0.1 + 0.2,
        True,
        moment,
        moment.date(),
        moment.time(),
        datetime.timedelta(hours=30),
    ]
    path = write_workbook(tmp_path / "t.xlsx", S=[row])
    (expected,) = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    assert Workbook(path, "t").grid("S").row(0) == [cell_text(value) for value in expected]
