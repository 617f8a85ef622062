"""The cells of an OpenDocument spreadsheet, from its XML. Runs of empty rows and cells are counted, not laid out."""

import datetime
import re
import zipfile
from itertools import product
from xml.etree.ElementTree import Element, iterparse

from panelbench.files.grid import Merge
from panelbench.files.workbooks.sheet import MAX_SHEET_CELLS, UNCALCULATED, Sheet, TooManyCellsError, address

OFFICE, STYLE, TABLE, TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
ERROR = re.compile(r"#[A-Z].*|Err:\d+")
PLAIN_NUMBER = re.compile(r"[0-9]+(\.[0-9]+)?")
DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")


class Ods:
    """All sheets stand in one part, so they are read together."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.shown: dict[str, bool] = {}
        self._sheets: dict[str, Sheet] = {}
        self._room = MAX_SHEET_CELLS
        unseen: set[str | None] = set()
        sheet, row, column = Sheet(""), 0, 0
        with archive.open("content.xml") as stream:
            for _, element in iterparse(stream):
                if element.tag == f"{TABLE}table-row":
                    rows = _run(element, row, "rows", sheet.hidden_rows)
                    self._add_rows(sheet, element, rows)
                    row = rows.stop
                    element.clear()
                elif element.tag == f"{TABLE}table-column":
                    column = _run(element, column, "columns", sheet.hidden_columns).stop
                elif element.tag == f"{TABLE}table":
                    if title := element.get(f"{TABLE}name"):
                        sheet.title, self._sheets[title] = title, sheet
                        self.shown[title] = element.get(f"{TABLE}style-name", "") not in unseen
                    sheet, row, column = Sheet(""), 0, 0
                elif element.tag == f"{STYLE}style" and any(part.get(f"{TABLE}display") == "false" for part in element):
                    unseen.add(element.get(f"{STYLE}name"))

    def sheet(self, title: str) -> Sheet:
        return self._sheets[title]

    def _add_rows(self, sheet: Sheet, cells: Element, rows: range) -> None:
        columns = range(0)
        for cell in cells:
            columns = _run(cell, columns.stop, "columns", [])
            if cell.tag != f"{TABLE}table-cell" or (content := _content(cell))[0] == "":
                continue
            self._room -= len(rows) * len(columns)
            if self._room < 0:
                last = address(rows[-1], columns[-1])
                raise TooManyCellsError(f"Cells are filled as far as {last}; the limit is {MAX_SHEET_CELLS:,} cells.")
            down, across = (int(cell.get(f"{TABLE}number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
            for row, column in product(rows, columns):
                sheet.add(row, column, *content)
                if down or across:
                    sheet.merges.append(Merge(row, column, row + down, column + across))


def _run(element: Element, start: int, way: str, hidden: list[range]) -> range:
    """The rows or columns that one element stands for, which are added to `hidden` if they are."""
    run = range(start, start + int(element.get(f"{TABLE}number-{way}-repeated", 1)))
    if element.get(f"{TABLE}visibility", "visible") != "visible":
        hidden.append(run)
    return run


def _content(cell: Element) -> tuple[object, str, bool]:
    """The value, a number's text where that is the same number, and whether it is a percentage."""
    kind, number = cell.get(f"{OFFICE}value-type"), cell.get(f"{OFFICE}value")
    paragraphs = cell.findall(f"{TEXT}p")
    text = "\n".join(map(_text, paragraphs))
    if f"{TABLE}formula" in cell.attrib and ERROR.fullmatch(text):  # Its stored value is a zero or an empty text.
        return f"#{text.lstrip('#')}", "", False
    if any(key.endswith("}value-type") and value == "error" for key, value in cell.items()):
        return "#ERROR", "", False
    if number and kind != "string":
        same = PLAIN_NUMBER.fullmatch(text) and float(text) == float(number)
        return float(number), text if same else "", kind == "percentage"
    value = _stored(cell, kind)
    if value is None and not paragraphs and f"{TABLE}formula" in cell.attrib:
        return UNCALCULATED, "", False
    return text if value in (None, "") else value, "", False


def _stored(cell: Element, kind: str | None) -> object:
    """The value of a cell that is no number, where an attribute holds it."""
    value = cell.get(f"{OFFICE}{kind}-value")
    if value and kind == "boolean":
        return value == "true"
    if value and kind == "time" and (span := DURATION.fullmatch(value)):
        return datetime.timedelta(hours=int(span[1]), minutes=int(span[2]), seconds=float(span[3]))
    return value.removesuffix("T00:00:00").replace("T", " ") if value and kind == "date" else value


def _text(element: Element) -> str:
    if element.tag in (f"{TEXT}s", f"{TEXT}tab", f"{TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)
