"""Any delimited text, workbook or frame into columns with headers."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from panelbench.files.delimited import split_text
from panelbench.files.grid import Grid, cell_text, too_many_cells
from panelbench.files.headings import Heading
from panelbench.files.layout import (
    MOST_TITLE_ROWS,
    Layout,
    find_header,
    find_layout,
    late_header,
    layout_without_header,
)
from panelbench.files.text import MAX_CELLS, is_workbook, read_head, read_text
from panelbench.files.units import NO_UNIT, parse_unit, split_header
from panelbench.files.workbooks import NAME_THE_SHEET, Workbook
from panelbench.findings import Finding, refuse

# Many programs export one of these under the ending .xls.
MARKUP = re.compile(r"\s*(<(\?xml|!doctype|html|table|meta|head|style)\b|MIME-Version:)", re.IGNORECASE)
TABLE_SUFFIXES = (".csv", ".xlsx", ".xlsm", ".xls", ".ods", ".tsv", ".txt")


@dataclass(frozen=True, eq=False)
class Column:
    """`unit` is the cell under the header, where the table has a row of units.

    `group` is the heading over the header, which may start with it, and `shared_unit` is that heading's unit.
    `numbers` holds the cells that a sheet or a frame stores as numbers, and NaN for the others. A column of a frame
    that has nothing but numbers has no `cells`.
    """

    header: str
    unit: str = ""
    cells: pa.Array | None = None
    numbers: NDArray[np.float64] | None = None
    shared_unit: str = ""
    group: str = ""

    @property
    def text(self) -> pa.Array:
        """Every cell as text."""
        if self.cells is not None:
            return self.cells
        return pc.cast(pa.array(self.numbers, from_pandas=True), pa.large_string()).fill_null("")

    @property
    def typed(self) -> pa.Array | None:
        """The cells that are stored as text, the others being empty."""
        if self.cells is None or self.numbers is None:
            return self.cells
        return pc.if_else(np.isnan(self.numbers), self.cells, "")


@dataclass(frozen=True, eq=False)
class RawTable:
    """A table whose cells are not yet understood. `rows` numbers its rows as an editor does."""

    name: str
    columns: list[Column]
    rows: NDArray[np.int64]
    header_row: int | None = None
    delimiter: str = ""
    findings: list[Finding] = field(default_factory=list)


def read_grid(
    path: Path,
    name: str,
    *,
    known: Callable[[str], bool] = lambda _: False,
    sheet: str | None = None,
    usual_sheet: str = "",
    encoding: str | None = None,
    hidden: str | None = None,
) -> tuple[Grid, list[Finding]]:
    """The cells of a file that messages call `name`. What kind of file it is follows from its content.

    `known` says whether a cell is an expected header, which shows the delimiter and the sheet.
    """
    if not is_workbook(read_head(path, name)):
        text, findings = read_text(path, name, encoding=encoding)
        if MARKUP.match(text):
            remedy = "Open it in a spreadsheet, and save it as XLSX or CSV."
            raise refuse("This is a web page or an XML file, whatever its name says.", remedy, file=name)
        return split_text(text, name, known), findings
    book = Workbook(path, name, hidden)
    grid, findings = _choose_sheet(book, known, usual_sheet) if sheet is None else (book.grid(book.named(sheet)), [])
    return grid, [*grid.findings, *findings]


def _choose_sheet(book: Workbook, known: Callable[[str], bool], usual: str) -> tuple[Grid, list[Finding]]:
    grids = {sheet: grid for sheet in book.visible if (grid := book.grid(sheet)).counts.any()}
    if not grids:
        raise refuse("The workbook is empty.", "Check that it is the right file.", file=book.name)
    merits = {sheet: find_header(grid, known)[1] for sheet, grid in grids.items()}
    rivals = [sheet for sheet, merit in merits.items() if merit >= 0.7 * max(merits.values())]
    if (usual_sheet := book.find(usual)) and usual_sheet in rivals:
        return grids[usual_sheet], []
    if len(rivals) > 1:
        raise refuse(f"Several sheets may hold the table: {', '.join(rivals)}.", NAME_THE_SHEET, file=book.name)
    chosen = rivals[0]
    findings = []
    if others := [sheet for sheet, merit in merits.items() if merit and sheet != chosen]:
        message = f"Only sheet {chosen} is read, though there are known columns in {', '.join(others)} too."
        findings.append(Finding("warning", message, NAME_THE_SHEET, book.name))
    return grids[chosen], findings


def table_in(grid: Grid, findings: list[Finding], name: str, known: Callable[[str], bool]) -> RawTable:
    """The table in what `read_grid` gives. The `known` headers show where it starts."""
    if not grid.counts.any():
        raise refuse("The table is empty.", "Check that it is the right file and sheet.", file=name)
    grid.check_width(name)
    header, names = find_header(grid, known)
    down = grid.column(0, np.flatnonzero(grid.counts)[:MOST_TITLE_ROWS]).to_pylist()
    if sum(map(known, set(down))) > max(3, 2 * names) and names < 3:
        remedy = "Turn it so that each quantity has a column: in a spreadsheet, copy it and paste it transposed."
        raise refuse("The table seems to have its headers down the first column.", remedy, file=name)
    if not names and (late := late_header(grid, known)):
        message = f"The header seems to be here, and the limit is {MOST_TITLE_ROWS} rows above it."
        raise refuse(message, "Delete some of those rows.", file=name, row=late)
    bare = layout_without_header(grid, header, name, known)
    header, layout = (int(bare.rows[0]), bare) if bare else (header, find_layout(grid, header, name, known))
    rows, findings = layout.rows, findings + layout.findings
    if merges := [merge for merge in grid.merges if merge.top in rows]:
        grid = grid.unmerged(merges)
        message = "A merged cell gives its value to each row and column that it covers."
        findings.append(Finding("note", message, file=name, row=int(grid.lines[merges[0].top])))
    width = min(max(grid.reaches[header], grid.reaches[rows].max(initial=0)), grid.widths[header])
    if width * len(rows) > MAX_CELLS:
        raise too_many_cells(name, int(width) * len(rows))
    named = {place for place, cell in enumerate(grid.row(header)) if cell}
    columns = ((place, _column(grid, layout, place)) for place in range(width))
    used = [column for place, column in columns if place in named or pc.any(pc.not_equal(column.cells, "")).as_py()]
    return RawTable(name, used, grid.lines[rows], int(grid.lines[header]), grid.delimiter, findings)


def _column(grid: Grid, layout: Layout, place: int) -> Column:
    heading = layout.headings[place] if place < len(layout.headings) else Heading("")
    unit = " ".join(layout.units[place].split()).strip("[]() ") if place < len(layout.units) else ""
    header = " ".join(heading.header.split()) or f"column {place + 1}"
    own_units = (each for each in (split_header(header)[1], unit) if each not in NO_UNIT and parse_unit(each))
    stated = next(own_units, heading.shared_unit)
    cells, numbers = grid.column(place, layout.rows), grid.column_numbers(place, layout.rows, stated)
    return Column(header, unit, cells, numbers, heading.shared_unit, " ".join(heading.group.split()))


def frame_table(frame: pd.DataFrame, name: str) -> RawTable:
    """A frame's columns, with its rows counted from 1. A named index is a column too."""
    if any(level is not None and level not in frame.columns for level in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    columns = []
    for place, header in enumerate(frame.columns):
        series, title = frame.iloc[:, place], " ".join(cell_text(header).split())
        if series.dtype.kind in "iuf":
            columns.append(Column(title, numbers=series.to_numpy(dtype=float, na_value=np.nan)))
        elif isinstance(series.dtype, pd.StringDtype):
            cells = pa.chunked_array(pa.array(series, pa.large_string())).combine_chunks()
            columns.append(Column(title, cells=pc.utf8_trim_whitespace(cells.fill_null(""))))
        else:
            values = series.astype(object).where(series.notna(), "").tolist()
            numbers = np.array([value if isinstance(value, float) else np.nan for value in values], dtype=float)
            cells = pa.array([cell_text(value).strip() for value in values], pa.large_string())
            columns.append(Column(title, cells=cells, numbers=numbers))
    return RawTable(name, columns, np.arange(1, len(frame) + 1))
