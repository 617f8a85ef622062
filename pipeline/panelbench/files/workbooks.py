"""The sheets of a workbook as cells."""

import datetime
import io
import math
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pyarrow as pa

from panelbench.files.grid import ROWS, Grid, Merge, clean
from panelbench.files.number_formats import is_percent, padded, telling_formats
from panelbench.files.text import MAX_UNPACKED_BYTES, MB
from panelbench.findings import DataError, Finding, refuse

NAME_THE_SHEET = 'Name the one to read: `--sheet NAME`, or sheet = "NAME" in campaign.toml.'
MAX_SHEET_CELLS = 20_000_000
UNCALCULATED = "#FORMULA-WITHOUT-RESULT"
ADDRESS = rb'<(?:\w+:)?c (?=[^<>]*?\br="([A-Z]{1,3})([0-9]{1,9})")'
FORMULA = rb"(?:<f[^<>]*/>|<f[^<>]*>[^<]*</f>)"
FILLED_CELL = re.compile(ADDRESS + rb"[^<>]*(?<!/)>")
ERROR_CELL = re.compile(ADDRESS + rb'[^<>]*\bt="e"[^<>]*>' + FORMULA + rb"?<v>([^<]*)")
# Programs that write a formula without calculating it leave no result, or a zero in a workbook marked to recalculate.
FORMULA_CELL = re.compile(ADDRESS + rb'(?![^<>]*t="str")[^<>]*>' + FORMULA + rb"(?:<v>([^<]*))?")
STYLED_NUMBER = re.compile(ADDRESS + rb'[^<>]*\bs="([0-9]+)"[^<>]*(?<!/)>' + FORMULA + rb"?<v>[-0-9]")
STYLES = "xl/styles.xml"


class Workbook:
    """An XLSX, XLS or ODS file. Sizes are checked before anything is unpacked."""

    def __init__(self, path: Path, name: str) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self.name = name
        data = path.read_bytes()
        with self._reading():
            self._archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
            self._check_size(sum(part.file_size for part in self._archive.infolist()) if self._archive else len(data))
            self._parts, self._stale = self._sheet_parts()
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    @property
    def findings(self) -> list[Finding]:
        message = "In this kind of workbook, a cell with an error such as #DIV/0! is read as empty."
        return [] if self._parts else [Finding("warning", message, "Save it as XLSX to have those found.", self.name)]

    def find(self, wanted: str) -> str | None:
        """The sheet of this name, in any letter case."""
        by_name = {clean(sheet).strip().casefold(): sheet for sheet in self.sheets}
        return wanted if wanted in self.sheets else by_name.get(clean(wanted).strip().casefold())

    def named(self, wanted: str) -> str:
        """The sheet that the user named."""
        if (sheet := self.find(wanted)) is None:
            remedy = f"Its sheets are {', '.join(self.sheets)}."
            raise refuse("The workbook has no such sheet.", remedy, file=self.name, value=wanted)
        return sheet

    def grid(self, sheet: str) -> Grid:
        """One sheet. A cell with an error, or with a formula that has no result, holds text that starts with `#`."""
        with self._reading():
            faults = self._faults(sheet)
            cells = self._book.get_sheet_by_name(sheet)
            rows: list[list[Any]] = cells.to_python(skip_empty_area=False)
            merges = [Merge(*first, *last) for first, last in cells.merged_cell_ranges or ()]
            formats = self._formats(sheet)
        height = max([len(rows), *(row + 1 for row, _ in faults)])
        width = max([len(rows[0]) if rows else 0, *(column + 1 for _, column in faults)])
        rows = [row + [""] * (width - len(row)) for row in rows + [[]] * (height - len(rows))]
        for (row, column), text in faults.items():
            rows[row][column] = text
        inside = tuple(merge for merge in merges if merge.top < height and merge.left < width)
        return replace(_grid_of(rows, formats), merges=inside)

    def _check_size(self, size: int) -> None:
        if size > MAX_UNPACKED_BYTES:
            message = f"The workbook unpacks to {size / MB:,.0f} MB, and the limit is {MAX_UNPACKED_BYTES // MB} MB."
            raise refuse(message, "Save the sheet with the table as CSV.", file=self.name)

    def _sheet_parts(self) -> tuple[dict[str, str], bool]:
        """Where an XLSX archive keeps each sheet, and whether its formulas are still to be calculated."""
        if self._archive is None or "xl/workbook.xml" not in self._archive.namelist():
            return {}, False
        book = self._archive.read("xl/workbook.xml")
        links = ElementTree.fromstring(self._archive.read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        parts = {}
        for sheet in ElementTree.fromstring(book).iterfind(".//{*}sheet"):
            target = targets[next(value for key, value in sheet.items() if key.endswith("}id"))]
            parts[sheet.get("name", "")] = target[1:] if target.startswith("/") else f"xl/{target}"
        return parts, b'fullCalcOnLoad="1"' in book

    def _faults(self, sheet: str) -> dict[tuple[int, int], str]:
        """The cells that the reader would pass off as empty or zero. A sheet too large to lay out is refused."""
        if self._archive is None or sheet not in self._parts:
            return {}
        xml = self._archive.read(self._parts[sheet])
        letters, height = set(), 0
        for cell in FILLED_CELL.finditer(xml):
            letters.add(cell[1])
            height = max(height, int(cell[2]))
        width = max(map(_column_number, letters), default=0)
        if height * width > MAX_SHEET_CELLS:
            message = (
                f"Sheet {sheet} spans {height:,} rows by {width:,} columns; the limit is {MAX_SHEET_CELLS:,} cells."
            )
            raise refuse(message, "Delete stray cells far from the table, or save it as CSV.", file=self.name)
        formulas = FORMULA_CELL.finditer(xml) if b"<f" in xml else ()
        errors = ERROR_CELL.finditer(xml) if b't="e"' in xml else ()
        faults = [(cell, UNCALCULATED) for cell in formulas if not cell[3] or (self._stale and cell[3] == b"0")]
        faults += [(cell, cell[3].decode()) for cell in errors]
        return {_place(cell): text for cell, text in faults}

    def _formats(self, sheet: str) -> dict[tuple[int, int], str]:
        """The format code of each number whose format tells something."""
        if self._archive is None or sheet not in self._parts or STYLES not in self._archive.namelist():
            return {}
        codes = telling_formats(self._archive.read(STYLES))
        cells = STYLED_NUMBER.finditer(self._archive.read(self._parts[sheet])) if codes else ()
        return {_place(cell): codes[style] for cell in cells if (style := int(cell[3])) in codes}

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (DataError, KeyboardInterrupt):
            raise
        except BaseException:
            # A damaged archive raises errors of many kinds, and a panic of the reader is no Exception.
            message = "This workbook cannot be read: it is cut short, damaged, protected by a password, or no workbook."
            raise refuse(message, "Open it, and save it again as XLSX or CSV.", file=self.name) from None


def _grid_of(rows: list[list[Any]], formats: dict[tuple[int, int], str]) -> Grid:
    """The grid of rows that all have one width."""
    numbers = np.array([cell if type(cell) in (int, float) else math.nan for row in rows for cell in row], float)
    texts = [[cell_text(cell) for cell in row] for row in rows]
    percent = np.zeros(len(numbers), dtype=bool)
    for (row, column), code in formats.items():
        if type(value := rows[row][column]) in (int, float):
            texts[row][column] = padded(value, code) or texts[row][column]
            percent[row * len(rows[0]) + column] = is_percent(code)
    return replace(Grid.of(pa.array(texts, ROWS), np.arange(1, len(rows) + 1)), numbers=numbers, percent=percent)


def _place(cell: re.Match[bytes]) -> tuple[int, int]:
    return int(cell[2]) - 1, _column_number(cell[1]) - 1


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def cell_text(cell: object) -> str:
    """A cell of a sheet or a frame as it would be shown: 7 rather than 7.0."""
    if isinstance(cell, str):
        return clean(cell)
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return str(cell.date())
    return str(cell)
