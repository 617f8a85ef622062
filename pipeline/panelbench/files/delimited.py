"""Delimited text into cells."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from panelbench.files.grid import ROWS, Grid, clean, too_many_cells, too_wide
from panelbench.files.numbers import is_number, looks_numeric
from panelbench.files.text import HEAD_BYTES, MAX_CELLS, MAX_COLUMNS
from panelbench.findings import refuse

DELIMITERS = ("\t", ";", "|", ",")
SAMPLE_LINES = 120
BATCH_ROWS = 20_000
SHEET_COLUMNS = 16_384  # A spreadsheet may pad each row with separators up to this width.
SEPARATOR_LINE = re.compile(r'"?sep=([,;|:\t])"?[,;\t]*(?=\n)', re.IGNORECASE)
GAP = re.compile(r"(?<=\S) +(?=[^\s\[(])")


def split_text(text: str, name: str, known: Callable[[str], bool]) -> Grid:
    """The text's cells. `known` says whether a cell is an expected header, which shows the delimiter."""
    text = clean(text)
    delimiter = find_delimiter(text[: 4 * HEAD_BYTES].split("\n")[:SAMPLE_LINES], known)
    if declared := SEPARATOR_LINE.match(text):
        text = text[declared.end() :]
    if delimiter == " ":
        text, delimiter = GAP.sub("\t", text), "\t"
    lines = pc.split_pattern(pa.array([text], pa.large_string()), "\n").flatten()
    _check_size(text, lines, delimiter, name)
    ended = text[text.rfind("\n") + 1 :].strip() == ""
    if '"' not in text or _quotes_are_idle(lines, delimiter):
        lines = pc.replace_substring(lines, '"', "") if '"' in text else lines
        return Grid.of(pc.split_pattern(lines, delimiter), np.arange(1, len(lines) + 1), delimiter, ended)
    batches, starts = [], []
    records = _quoted_records(text.split("\n"), delimiter, name)
    while batch := list(islice(records, BATCH_ROWS)):
        starts.append(np.array([start for start, _ in batch]))
        batches.append(pa.array([cells for _, cells in batch], ROWS))
    return Grid.of(pa.concat_arrays(batches), np.concatenate(starts), delimiter, ended)


def _check_size(text: str, lines: pa.Array, delimiter: str, name: str) -> None:
    """Refuse before splitting. Separators are counted only where there is room for too many."""
    if pc.max(pc.binary_length(lines)).as_py() > SHEET_COLUMNS:
        separators = pc.count_substring(lines, delimiter).to_numpy()
        if separators.max() > SHEET_COLUMNS:
            raise too_wide(name, int(separators.max()) + 1, int(separators.argmax()) + 1)
    if len(text) > MAX_CELLS and (cells := text.count(delimiter) + len(lines)) > MAX_CELLS:
        raise too_many_cells(name, cells)


def _quotes_are_idle(lines: pa.Array, delimiter: str) -> bool:
    """Whether every pair of quotation marks stands round a whole cell that would be the same without them."""
    mark = f"\\x{{{ord(delimiter):x}}}"
    cell = f'(?:"[^"{mark}]*"|[^"{mark}]*)'
    return bool(pc.all(pc.match_substring_regex(lines, f"^{cell}(?:{mark}{cell})*$")).as_py())


def split_line(line: str, delimiter: str) -> list[str]:
    """The trimmed cells of one line. Between spaces, a unit in brackets stays with its name."""
    if delimiter == " ":
        line = line.strip()
        if '"' not in line:
            return GAP.split(line)
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]
    except csv.Error:
        return [line]


def find_delimiter(lines: list[str], known: Callable[[str], bool] = lambda _: False) -> str:
    """The delimiter of a file, from a sample of its lines.

    A first line `sep=;` declares it. Otherwise it is the one that shows most `known` headers; failing that, the one
    that gives rows of numbers; and failing that, the one that gives most rows of one width.
    """
    if lines and (declared := SEPARATOR_LINE.match(f"{lines[0]}\n")):
        return declared[1]

    @cache
    def rows(delimiter: str) -> list[list[str]]:
        return [cells for line in lines if len(cells := split_line(line, delimiter)) > 1]

    def headers(delimiter: str) -> int:
        return max((sum(map(known, cells[:MAX_COLUMNS])) for cells in rows(delimiter)), default=0)

    def regular_rows(delimiter: str) -> int:
        return max(Counter(map(len, rows(delimiter))).values(), default=0)

    counts = {delimiter: headers(delimiter) for delimiter in DELIMITERS}
    if (most := max(counts.values())) > 1:
        return max((delimiter for delimiter in DELIMITERS if counts[delimiter] == most), key=regular_rows)
    numeric = {delimiter: sum(map(_share_of_numbers, rows(delimiter))) for delimiter in (*DELIMITERS, " ")}
    if most_numeric := max(numeric.values()):
        # A file that splits at tabs or semicolons also splits, wrongly, at its decimal commas and the spaces in dates.
        first = next((delimiter for delimiter in DELIMITERS[:-1] if numeric[delimiter] > 0.4 * most_numeric), None)
        return first or ("," if numeric[","] >= 0.9 * numeric[" "] else " ")
    best = max(DELIMITERS, key=regular_rows)
    if 2 * regular_rows(best) < regular_rows(" "):
        return " "
    return best if regular_rows(best) else ","


def _share_of_numbers(cells: list[str]) -> float:
    """Among a row's filled cells. One number alone does not make a row of numbers."""
    numbers = sum(is_number(cell) or looks_numeric(cell) for cell in cells)
    return numbers / sum(map(bool, cells)) if numbers > 1 else 0.0


def _quoted_records(lines: list[str], delimiter: str, name: str) -> Iterator[tuple[int, list[str]]]:
    """Each record with the line that it starts on. A stray quotation mark must not swallow the rows after it."""
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True, strict=True)
    while reader.line_num < len(lines):
        start = reader.line_num + 1
        try:
            cells = next(reader)
            swallowed = reader.line_num > start and any(
                "\n" in cell and cell.count(delimiter) >= max(len(cells) - 1, 4) for cell in cells
            )
        except csv.Error:
            line = lines[start - 1]
            swallowed = reader.line_num > start or line.count('"') % 2 == 1 or len(line) > csv.field_size_limit()
            cells = split_line(line, delimiter)
        if swallowed:
            message = "A quotation mark opens here and is not closed in its cell; or the file is cut short."
            raise refuse(message, "Close or remove it, or export the file again.", file=name, row=start)
        yield start, cells
