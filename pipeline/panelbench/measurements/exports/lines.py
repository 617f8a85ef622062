"""Lines into cells, and which lines are readings."""

import re
from functools import lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from panelbench.files.delimited import split_line
from panelbench.files.grid import Grid, clean
from panelbench.files.numbers import are_numbers, are_quantities, are_words
from panelbench.files.text import HEAD_BYTES, MAX_COLUMNS

SAMPLE_LINES = 150
TOA5 = "TOA5"
# Joins the cells of a sheet's row into a line. No text holds this control code.
SPLIT = "\x1f"
# Fewer rows than this that start with a word, or have a unit in each cell, are a part of the header.
SHORTEST_RUN = 5
QUOTED_ROW = re.compile(rb'^(?:[^"\n]*+(?<![^,;\t\n])"[^"]{0,100}"(?=[,;\t\n]))++[^"\n]*+\n', re.MULTILINE)


@lru_cache(maxsize=256)
def cells_of(line: str, delimiter: str) -> tuple[str, ...]:
    """The cells of one line. They are cached, since a file may repeat its header hundreds of times."""
    return tuple(line.split(SPLIT) if delimiter == SPLIT else split_line(clean(line), delimiter))


def split_spaced(line: str, width: int) -> tuple[str, ...]:
    """A header over `width` columns that spaces separate, and whose names may hold spaces too. Empty if none fits."""
    line = clean(line).strip().lstrip("#% ")
    splits = (
        cells_of(line, " "),
        re.split(r"\s{2,}", line),
        re.split(r"(?<=[\])])\s+(?![\[(])|\s{2,}(?![\s\[(])", line),
    )
    return next((tuple(cells) for cells in splits if len(cells) == width), ())


def sample_lines(text: str) -> list[str]:
    """The first line, and others spread evenly through the text, so that a long preamble does not hide the readings."""
    lines = [line for line in text.split("\n") if line.strip()]
    return [clean(line[: 20 * MAX_COLUMNS]) for line in lines[:: len(lines) // SAMPLE_LINES + 1]]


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


def count_lines(piece: bytes | memoryview) -> int:
    """Count the line ends, several times as fast as `bytes.count` does."""
    return int(np.count_nonzero(np.frombuffer(piece, np.uint8) == ord("\n")))


def readings(grid: Grid, rows: NDArray[np.intp], *, labelled: bool) -> NDArray[np.bool_]:
    """Which of `rows` are readings: those with two numbers, or that start with one. A lone 1 may be a unit.

    A few rows that start with a word, like `Samples, 10, 10`, are text, unless all readings so far are `labelled` so.
    """
    numbers = np.diff(np.append(0, np.cumsum(are_numbers(grid.cells)))[grid.offsets])[rows]
    first = grid.column(0, rows)
    reading: NDArray[np.bool_] = (numbers > 1) | (numbers == grid.counts[rows])
    doubtful = ~reading & (numbers == 1)
    reading[doubtful] = are_numbers(pc.replace_substring_regex(first.filter(doubtful), "^1$", ""))
    with_units = ~reading & (grid.counts[rows] > 1)
    for place in (0, 1):
        with_units[with_units] = are_quantities(grid.column(place, rows[with_units]))
    reading |= _in_long_runs(with_units)
    if not labelled:
        led = reading & pc.match_substring_regex(first, r"^[\pL#]").to_numpy(zero_copy_only=False)
        led[led] = are_words(first.filter(led))
        reading[led] = _in_long_runs(led)[led]
    return reading & pc.not_equal(first, TOA5).to_numpy(zero_copy_only=False)


def _in_long_runs(chosen: NDArray[np.bool_]) -> NDArray[np.bool_]:
    kept = np.zeros_like(chosen)
    for start, end in np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2):
        kept[start:end] = end - start >= SHORTEST_RUN
    return kept


def unwrapped(piece: bytes) -> bytes:
    """The piece with the line breaks taken out of its quoted headers, as a spreadsheet writes wrapped cells.

    Blank lines after such a header keep the numbers of the later rows.
    """

    def joined(match: re.Match[bytes]) -> bytes:
        line = match[0]
        breaks = line.count(b"\n") - 1
        if not breaks or re.search(rb"\n[-+0-9., ]+[,;\t]", line):  # A stray quotation mark before readings.
            return line
        return line[:-1].replace(b"\n", b" ") + b"\n" * (breaks + 1)

    return QUOTED_ROW.sub(joined, piece[:HEAD_BYTES]) + piece[HEAD_BYTES:]


def text_spans(piece: bytes, most: int) -> list[tuple[int, int]] | None:
    """The byte ranges of the lines of text, with the blank lines around them; None if there are over `most` letters.

    A line of text has a letter other than the `e` of an exponent.
    """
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
