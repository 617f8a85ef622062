"""The cells of a text file or a sheet, before anything is known of their meaning."""

import datetime
import re
import unicodedata
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from panelbench.files.text import MAX_CELLS, MAX_COLUMNS
from panelbench.files.units import parse_unit
from panelbench.findings import DataError, Finding, refuse

ROWS = pa.large_list(pa.large_string())
INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\u200b\u200e\u200f\ufeff]")
ASCII_CONTROLS = bytes([*range(9), 11, 12, *range(14, 32), 127])


def clean(text: str) -> str:
    """Text without the differences that cannot be seen: control codes, no-break spaces, accents stored apart."""
    if text.isascii() and len(text.encode().translate(None, ASCII_CONTROLS)) == len(text):
        return text
    return unicodedata.normalize("NFC", INVISIBLE.sub("", text)).replace("\xa0", " ")


def cell_text(cell: object) -> str:
    """A cell of a sheet or a frame as it would be shown: 7 rather than 7.0."""
    if isinstance(cell, str):
        return clean(cell)
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return str(cell.date())
    return str(cell)


def too_wide(name: str, columns: int, row: int) -> DataError:
    message = f"There are {columns:,} columns, and the limit is {MAX_COLUMNS:,}."
    return refuse(message, "Give each quantity a column, and each specimen or reading a row.", file=name, row=row)


def too_many_cells(name: str, cells: int) -> DataError:
    return refuse(f"The table has {cells:,} cells, and the limit is {MAX_CELLS:,}.", "Split it.", file=name)


class Merge(NamedTuple):
    """A sheet's merged cells, by their first and last row and column. Only the first holds the value."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows of trimmed text, laid end to end in `cells`. `lines` numbers the rows as an editor does.

    A sheet has no `delimiter`, and has in `numbers` the value of each cell that is stored as a number.
    `percent` marks those that it shows as percentages, and `findings` says what was doubtful in reading it.
    """

    cells: pa.Array
    offsets: NDArray[np.int64]
    lines: NDArray[np.int64]
    delimiter: str = ""
    ends_with_newline: bool = True
    numbers: NDArray[np.float64] | None = None
    percent: NDArray[np.bool_] | None = None
    merges: tuple[Merge, ...] = ()
    findings: tuple[Finding, ...] = ()

    @classmethod
    def of(
        cls, rows: pa.Array, lines: NDArray[np.int64], delimiter: str = "", ends_with_newline: bool = True
    ) -> "Grid":
        """The grid of an Arrow array of lists of text."""
        offsets = rows.offsets.to_numpy().astype(np.int64)
        cells = pc.utf8_trim_whitespace(rows.flatten())
        return cls(cells, offsets - offsets[0], lines, delimiter, ends_with_newline)

    @cached_property
    def widths(self) -> NDArray[np.int64]:
        """The number of cells in each row, empty ones too."""
        return np.diff(self.offsets)

    @cached_property
    def _filled_before(self) -> NDArray[np.int32]:
        """For each cell, and for the end, the number of filled cells before it."""
        counts = np.zeros(len(self.cells) + 1, dtype=np.int32)
        np.cumsum(pc.not_equal(self.cells, "").to_numpy(zero_copy_only=False), dtype=np.int32, out=counts[1:])
        return counts

    @cached_property
    def counts(self) -> NDArray[np.int32]:
        """The number of filled cells in each row."""
        return np.diff(self._filled_before[self.offsets])

    @cached_property
    def reaches(self) -> NDArray[np.int64]:
        """The number of cells in each row up to its last filled one."""
        ends = np.searchsorted(self._filled_before, self._filled_before[self.offsets[1:]])
        return np.maximum(ends - self.offsets[:-1], 0)

    def check_width(self, name: str) -> None:
        """Refuse a grid with too many columns. Messages call its file `name`."""
        if self.reaches.max() > MAX_COLUMNS:
            raise too_wide(name, int(self.reaches.max()), int(self.lines[self.reaches.argmax()]))

    def row(self, index: int) -> list[str]:
        """One row, up to its last filled cell."""
        return list(self.cells.slice(self.offsets[index], self.reaches[index]).to_pylist())

    def column(self, position: int, rows: NDArray[np.intp]) -> pa.Array:
        """One column's text in the chosen rows; empty where a row is too short."""
        places, absent = self.offsets[rows] + position, self.widths[rows] <= position
        return self.cells.take(pa.array(places, mask=absent)).fill_null("") if absent.any() else self.cells.take(places)

    def unmerged(self, merges: list[Merge]) -> "Grid":
        """The sheet with the value of each of these merged cells in all the cells that it covers."""
        assert self.numbers is not None and self.percent is not None
        source = np.arange(len(self.cells)).reshape(len(self.lines), -1)
        for top, left, bottom, right in merges:
            source[top : bottom + 1, left : right + 1] = source[top, left]
        taken = source.ravel()
        return replace(self, cells=self.cells.take(taken), numbers=self.numbers[taken], percent=self.percent[taken])

    def column_numbers(self, position: int, rows: NDArray[np.intp], unit: str) -> NDArray[np.float64] | None:
        """The stored numbers of a column whose header states `unit`. All rows of a sheet have the same width.

        A cell that is shown as 5% stores 0.05, which is 5 in a column of percent.
        """
        if self.numbers is None or self.percent is None:
            return None
        places = self.offsets[rows] + position
        numbers = self.numbers[places]
        if parse_unit(unit) == parse_unit("%"):
            shown = self.percent[places]
            numbers[shown] = [float(f"{100 * number:.15g}") for number in numbers[shown].tolist()]
        return numbers
