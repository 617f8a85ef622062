"""Lines into cells, and which lines are readings."""

import re
from functools import lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from panelbench.files.delimited import DELIMITERS, GAP, split_quoted
from panelbench.files.grid import Grid, clean
from panelbench.files.numbers import is_missing
from panelbench.files.text import MAX_COLUMNS
from panelbench.files.units import parse_unit

SAMPLE_LINES = 150
TOA5 = "TOA5"
SPLIT = "\x1f"
# Loose on purpose: it tells readings from words, and leaves the value to `files.numbers`.
NUMBER = r"^[-+−–]? ?(?:[0-9]{1,3}(?:[.,' ’\x{202f}\x{2009}][0-9]{3})+|[0-9]*)[.,]?[0-9]+[.,]?(?:[eE][-+−]?[0-9]+)?$"
NUMBER_IN_PYTHON = re.compile(NUMBER.replace(r"\x{202f}\x{2009}", "\u202f\u2009"))
WITH_UNIT = r"^[-+−]?[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)? ?(?P<unit>[\pL%][^:]{0,11})$"
SHEET_ERROR = re.compile(r"#(?:[A-Z/0]{3,8}[!?]|N/?[AV])$")
LONGEST_NUMBER = 64
FEWEST_LABELLED = 5


def is_number(cell: str) -> bool:
    return len(cell) <= LONGEST_NUMBER and NUMBER_IN_PYTHON.match(cell) is not None


@lru_cache(maxsize=256)
def split_line(line: str, delimiter: str) -> tuple[str, ...]:
    """The trimmed cells of one line. Between spaces, a unit in brackets stays with its name."""
    if delimiter == SPLIT:
        return tuple(line.split(SPLIT))
    line = clean(line)
    if delimiter == " ":
        line = line.strip()
        if '"' not in line:
            return tuple(GAP.split(line))
    return tuple(cell.strip() for cell in split_quoted(line, delimiter))


def split_spaced(line: str, width: int) -> tuple[str, ...]:
    """A header over `width` columns that spaces separate, and whose names may hold spaces too. Empty if none fits."""
    line = clean(line).strip().lstrip("#% ")
    splits = (
        split_line(line, " "),
        re.split(r"\s{2,}", line),
        re.split(r"(?<=[\])])\s+(?![\[(])|\s{2,}(?![\s\[(])", line),
    )
    return next((tuple(cells) for cells in splits if len(cells) == width), ())


def find_delimiter(text: str) -> str:
    """The delimiter under which the lines come closest to rows of numbers."""
    lines = [line for line in text.split("\n") if line.strip()]
    sample = [line[: 20 * MAX_COLUMNS] for line in lines[:: len(lines) // SAMPLE_LINES + 1]]

    def merit(delimiter: str) -> float:
        total = 0.0
        for line in sample:
            cells = [cell for cell in split_line(line, delimiter) if cell]
            numbers = sum(map(is_number, cells))
            total += numbers / len(cells) if numbers > 1 else 0
        return total

    merits = {delimiter: merit(delimiter) for delimiter in (*DELIMITERS, " ")}
    # A file that splits at tabs or semicolons also splits, wrongly, at its decimal commas and at the spaces in dates.
    for delimiter in DELIMITERS[:-1]:
        if merits[delimiter] > 0.4 * max(merits.values()):
            return delimiter
    return "," if merits[","] >= 0.9 * merits[" "] else " "


def split_piece(piece: bytes, first_row: int, delimiter: str) -> tuple[Grid, pa.Array]:
    """The cells of many lines at once, and the lines themselves. A quoted cell cannot span lines."""
    text = clean(piece.decode().removesuffix("\n"))
    lines = marked = pc.split_pattern(pa.array([text], pa.large_string()), "\n").flatten()
    if delimiter == " ":
        marked = pc.utf8_trim_whitespace(marked)
    if '"' in text:
        gap = " +" if delimiter == " " else re.escape(delimiter)
        marked = pc.replace_substring_regex(marked, "$", delimiter)
        marked = pc.replace_substring_regex(marked, f'((?: *"[^"]*")+ *?|[^{delimiter}"]*){gap}', f"\\1{SPLIT}")
        cells = pc.split_pattern(pc.replace_substring_regex(marked, f'"|{SPLIT}$', ""), SPLIT)
    else:
        cells = pc.ascii_split_whitespace(marked) if delimiter == " " else pc.split_pattern(marked, delimiter)
    return Grid.of(cells, np.arange(first_row, first_row + len(lines)), delimiter), lines


def numeric(cells: pa.Array) -> NDArray[np.bool_]:
    found: NDArray[np.bool_] = pc.match_substring_regex(cells, NUMBER).to_numpy(zero_copy_only=False)
    return found


def words(cells: pa.Array) -> NDArray[np.bool_]:
    """Which cells hold neither a number nor anything that stands for a missing one."""
    blank = pc.or_(is_missing(cells), pc.match_substring_regex(cells, f"^{SHEET_ERROR.pattern}"))
    found: NDArray[np.bool_] = ~numeric(cells) & ~blank.to_numpy(zero_copy_only=False)
    return found


def quantities(cells: pa.Array) -> NDArray[np.bool_]:
    """Which cells hold a number with a unit."""
    units = pc.struct_field(pc.extract_regex(cells, WITH_UNIT), "unit")
    known = [unit for unit in units.unique().drop_null()[:MAX_COLUMNS].to_pylist() if parse_unit(unit)]
    found: NDArray[np.bool_] = pc.is_in(units, pa.array(known, units.type)).to_numpy(zero_copy_only=False)
    return found


def count_lines(piece: bytes | memoryview) -> int:
    """Several times as fast as `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(piece, np.uint8) == ord("\n")))


def readings(grid: Grid, rows: NDArray[np.intp], *, labelled: bool) -> NDArray[np.bool_]:
    """Which of `rows` are readings: those with two numbers, or that start with one. A lone 1 may be a unit.

    A few rows that start with a word, like `Samples, 10, 10`, are text, unless all readings so far are `labelled` so.
    """
    numbers = np.diff(np.append(0, np.cumsum(numeric(grid.cells)))[grid.offsets])[rows]
    first = grid.column(0, rows)
    reading: NDArray[np.bool_] = (numbers > 1) | (numbers == grid.counts[rows])
    doubtful = ~reading & (numbers == 1)
    reading[doubtful] = numeric(pc.replace_substring_regex(first.filter(doubtful), "^1$", ""))
    if not labelled:
        led = reading & pc.match_substring_regex(first, r"^[\pL#]").to_numpy(zero_copy_only=False)
        led[led] = words(first.filter(led))
        for start, end in np.flatnonzero(np.diff(led, prepend=False, append=False)).reshape(-1, 2):
            reading[start:end] = end - start >= FEWEST_LABELLED
    return reading & pc.not_equal(first, TOA5).to_numpy(zero_copy_only=False)


def wordy_spans(piece: bytes, most: int) -> list[tuple[int, int]] | None:
    """Where lines hold a letter other than an exponent's, with the blank lines around; None beyond `most` letters."""
    codes = np.frombuffer(piece, np.uint8)
    high = codes > ord("@")
    if np.count_nonzero(high) > most:
        high &= (codes | 32 != ord("e")) & (codes != ord("|"))
    letters = np.flatnonzero(high)
    letters = letters[(codes[letters] | 32 != ord("e")) & (codes[letters] != ord("|"))]
    if len(letters) > most:
        return None
    spans: list[tuple[int, int]] = []
    index = 0
    while index < len(letters):
        at = int(letters[index])
        start, end = piece.rfind(b"\n", 0, at) + 1, piece.index(b"\n", at) + 1
        while piece[max(start - 2, 0) : start] == b"\n\n":
            start -= 1
        while piece[end : end + 1] == b"\n":
            end += 1
        spans.append((spans.pop()[0] if spans and start <= spans[-1][1] else start, end))
        index = int(letters.searchsorted(end))
    return spans
