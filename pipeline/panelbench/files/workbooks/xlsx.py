"""The cells of an XLSX file, from its XML.

The quick libraries pass an error cell or an uncalculated formula off as empty, see no hidden rows, and lay out every
empty cell up to the farthest filled one.
"""

import re
from collections.abc import Iterator
from functools import cache
from xml.etree.ElementTree import Element, iterparse

from panelbench.files.grid import Merge
from panelbench.files.workbooks.number_formats import formatted
from panelbench.files.workbooks.package import Package
from panelbench.files.workbooks.sheet import UNCALCULATED, Sheet

TRUE = ("1", "true")
DIGITS = "0123456789"
# The formats that a file need not spell out. Which date or time each one shows does not matter.
BUILT_IN = {"2": "0.00", "9": "0%", "10": "0.00%", "46": "[h]:mm:ss"} | {
    str(number): "d" for number in (*range(14, 23), *range(27, 37), 45, 47, *range(50, 59))
}
ESCAPE = re.compile("_x(00[0-9A-Fa-f]{2})_")


class Xlsx:
    def __init__(self, package: Package) -> None:
        self._package = package
        book, links = package.xml(package.workbook), package.links(package.workbook)
        by_kind = {link.kind: link.part for link in links.values()}
        self.shown: dict[str, bool] = {}
        self._parts: dict[str, str] = {}
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            link = links.get(next((value for key, value in sheet.items() if key.endswith("}id")), ""))
            if link and link.kind == "worksheet":
                title = sheet.get("name", "")
                self.shown[title], self._parts[title] = sheet.get("state", "visible") == "visible", link.part
        if not self.shown:
            raise ValueError("no worksheet is linked")
        self._from_1904 = any(each.get("date1904") in TRUE for each in book.iterfind("{*}workbookPr"))
        # Programs that write a formula without calculating it leave no result, or a zero in a workbook marked so.
        self._stale = any(each.get("fullCalcOnLoad") in TRUE for each in book.iterfind("{*}calcPr"))
        strings = by_kind.get("sharedStrings", "xl/sharedStrings.xml")
        self._strings = [_text(string) for _, string in self._elements(strings, "si")] if strings in package else []
        self._codes = self._format_codes(by_kind.get("styles", "xl/styles.xml"))

    def sheet(self, title: str) -> Sheet:
        sheet, row = Sheet(title), -1
        for tag, element in self._elements(self._parts[title], "row", "col", "mergeCell"):
            if tag == "row":
                row = _row_number(element, row + 1)
                self._add_row(sheet, element, row)
                if _is_hidden(element, "ht"):
                    sheet.hidden_rows.append(range(row, row + 1))
            elif tag == "mergeCell":
                first, _, last = element.get("ref", "").partition(":")
                sheet.merges.append(Merge(*_place(first), *_place(last or first)))
            elif "min" in element.attrib and _is_hidden(element, "width"):
                sheet.hidden_columns.append(range(int(element.attrib["min"]) - 1, int(element.attrib["max"])))
        return sheet

    def _add_row(self, sheet: Sheet, cells: Element, row: int) -> None:
        """A cell without an address follows the last."""
        space, column = cells.tag.removesuffix("row"), -1
        value_tag, formula_tag = f"{space}v", f"{space}f"
        for cell in cells:
            place = cell.get("r")
            column = _column(place.rstrip(DIGITS)) if place else column + 1
            kind, value = cell.get("t", "n"), cell.findtext(value_tag)
            if cell.find(formula_tag) is not None and self._is_uncalculated(cell, kind, value):
                sheet.add(row, column, UNCALCULATED)
            elif kind != "n":
                sheet.add(row, column, self._word(cell, kind, value or ""))
            elif value:
                try:
                    number = float(value)
                except ValueError:
                    sheet.add(row, column, value)
                    continue
                if code := self._codes.get(cell.get("s", "0")):
                    sheet.add(row, column, *formatted(number, code, self._from_1904))
                else:
                    sheet.add(row, column, number)

    def _is_uncalculated(self, cell: Element, kind: str, value: str | None) -> bool:
        """A formula's result may be an empty text, but it is never absent."""
        if value is None:
            return cell.find("{*}is") is None
        return kind != "str" and (not value.strip() or (self._stale and value == "0"))

    def _word(self, cell: Element, kind: str, value: str) -> object:
        match kind:
            case "s" if value.strip():
                return self._strings[int(value)]
            case "b" if value.strip():
                return value.strip() in TRUE
            case "e":
                return value.strip() or "#ERROR"
        return value if (inline := cell.find("{*}is")) is None else _text(inline)

    def _format_codes(self, part: str) -> dict[str, str]:
        """The number format of each cell style that has one."""
        if part not in self._package:
            return {}
        root = self._package.xml(part)
        own = {each.get("numFmtId", ""): each.get("formatCode", "") for each in root.iterfind("{*}numFmts/{*}numFmt")}
        codes, used = BUILT_IN | own, (style.get("numFmtId", "") for style in root.iterfind("{*}cellXfs/{*}xf"))
        return {str(style): codes[number] for style, number in enumerate(used) if number in codes}

    def _elements(self, part: str, *tags: str) -> Iterator[tuple[str, Element]]:
        """The part's elements with these tags, in any namespace. Each is emptied once it has been used."""
        with self._package.open(part) as stream:
            for _, element in iterparse(stream):
                if (tag := _local(element.tag)) in tags:
                    yield tag, element
                    element.clear()


@cache
def _local(tag: str) -> str:
    return tag.rpartition("}")[2]


def _text(string: Element) -> str:
    """Plain text, or its runs of several fonts. The phonetic guide of Japanese text is left out."""
    runs = (run for part in string if _local(part.tag) != "rPh" for run in part.iter() if _local(run.tag) == "t")
    text = "".join(run.text or "" for run in runs)
    return ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


def _row_number(row: Element, following: int) -> int:
    if "r" in row.attrib:
        return int(row.attrib["r"]) - 1
    return next((_place(cell.attrib["r"])[0] for cell in row if "r" in cell.attrib), following)


def _is_hidden(element: Element, size: str) -> bool:
    return element.get("hidden") in TRUE or element.get(size) == "0"


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"{letters} is no column")
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper()))) - 1


def _place(address: str) -> tuple[int, int]:
    letters = address.rstrip(DIGITS)
    return int(address[len(letters) :]) - 1, _column(letters)
