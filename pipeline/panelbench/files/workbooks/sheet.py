"""The filled cells of a sheet, as every format's reader hands them over."""

import math
from array import array
from dataclasses import dataclass, field

from panelbench.files.grid import Merge, cell_text

MAX_SHEET_CELLS = 20_000_000
UNCALCULATED = "#FORMULA-WITHOUT-RESULT"


class TooManyCellsError(Exception):
    """A sheet that is over the limit while it is still being read. The text is a sentence for the user."""


@dataclass(eq=False)
class Sheet:
    """Only filled cells are held, so a far one costs nothing. Rows and columns count from 0.

    `percent` has the positions, among the cells, of the numbers that are shown as percentages. `doubts` has a message
    and a remedy for whatever the format cannot tell.
    """

    title: str
    rows: "array[int]" = field(default_factory=lambda: array("i"))
    columns: "array[int]" = field(default_factory=lambda: array("i"))
    texts: list[str] = field(default_factory=list)
    numbers: "array[float]" = field(default_factory=lambda: array("d"))
    percent: list[int] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    doubts: list[tuple[str, str]] = field(default_factory=list)

    def add(self, row: int, column: int, value: object, shown: str = "", percent: bool = False) -> None:
        """A cell. A number is a float, and may be `shown` with more zeros than it needs."""
        if isinstance(value, float):
            text, number = shown or f"{value:.15g}", value
        elif text := cell_text(value).strip():
            number = math.nan
        else:
            return
        if percent:
            self.percent.append(len(self.texts))
        self.rows.append(row)
        self.columns.append(column)
        self.texts.append(text)
        self.numbers.append(number)


def letters(column: int) -> str:
    """A column as a spreadsheet heads it: 27 is AB."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def address(row: int, column: int) -> str:
    return f"{letters(column)}{row + 1}"
