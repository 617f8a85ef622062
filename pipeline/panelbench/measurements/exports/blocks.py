"""The readings under one header, gathered piece by piece."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from pyarrow import csv

from panelbench.files.grid import Grid
from panelbench.files.numbers import (
    MISSING,
    OWN_UNIT,
    Mark,
    are_numbers,
    are_quantities,
    are_words,
    marks_shown,
    parse_numbers,
)
from panelbench.files.units import parse_unit
from panelbench.findings import Finding
from panelbench.measurements.exports.headers import Header
from panelbench.measurements.exports.lines import count_lines
from panelbench.measurements.exports.model import Channel

SAMPLE_ROWS = 2000
THREADS_FROM = 1 << 20  # bytes
NULLS = sorted({spelling for mark in MISSING for spelling in (mark, mark.upper(), "NaN")})
Rows = NDArray[np.intp]


class Block:
    """All the readings of a file under one header. The first of them settle which columns hold text."""

    def __init__(self, header: Header, file: str, decimal: Mark | None) -> None:
        self.header, self.file = header, file
        self.width = len(header.titles)
        self.count = 0
        self.malformed_rows: list[int] = []
        self._mark, self._strict = decimal, decimal is not None
        self._units = list(header.units)
        self._holds_text: list[bool] | None = None
        self._rows: list[NDArray[np.int32]] = []
        self._columns: list[list[NDArray[np.float64] | pa.Array]] = [[] for _ in header.titles]
        self._unreadable: Counter[int] = Counter()
        self._first_unreadable: dict[int, Finding] = {}

    def parse_fast(self, piece: bytes, delimiter: str) -> pa.Table | None:
        """The fast path: Arrow's table with a row for each line, or None unless every line is a regular reading."""
        cells = piece[: piece.index(b"\n")].count(delimiter.encode()) + 1
        if (
            self._holds_text is None
            or all(self._holds_text[:cells])
            or self._mark is None
            or not 1 < cells <= 2 * self.width
        ):
            return None
        kinds = [pa.large_string() if is_text else pa.float64() for is_text in self._holds_text] + [
            pa.null()
        ] * self.width
        names = [str(place) for place in range(cells)]
        try:
            table = csv.read_csv(
                pa.BufferReader(piece),
                csv.ReadOptions(column_names=names, use_threads=len(piece) > THREADS_FROM, block_size=THREADS_FROM),
                csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
                csv.ConvertOptions(
                    column_types=dict(zip(names, kinds, strict=False)), null_values=NULLS, decimal_point=self._mark
                ),
            )
        except pa.ArrowInvalid:
            return None
        return None if b'"' in piece and len(table) != count_lines(piece) else table

    def add_parsed(self, table: pa.Table, first_row: int) -> None:
        """Take rows that `parse_fast` has given."""
        assert self._holds_text is not None
        lines = np.arange(first_row, first_row + len(table))
        numbers = [column for column, is_text in zip(table.columns, self._holds_text, strict=False) if not is_text]
        if all(column.null_count for column in numbers):  # Blank lines.
            filled = np.any([pc.is_valid(column).to_numpy() for column in numbers], axis=0)
            table, lines = table.filter(filled), lines[filled]
        for place, is_text in enumerate(self._holds_text):
            absent = place >= table.num_columns
            kind = pa.large_string() if is_text else pa.float64()
            chunks = [pa.nulls(len(table), kind)] if absent else table.column(place).chunks
            self._columns[place] += chunks if is_text else [chunk.to_numpy(zero_copy_only=False) for chunk in chunks]
        self._add_rows(lines)

    def add_cells(self, grid: Grid, rows: Rows) -> None:
        """The general path. A row is malformed if it is too long, or starts with a word where others have a number."""
        fits = grid.reaches[rows] <= self.width
        if self._holds_text is None:
            self._holds_text = [_mostly_words(grid.column(place, rows[:SAMPLE_ROWS])) for place in range(self.width)]
        if not self.labelled:
            fits &= ~_labels(grid.column(0, rows))
        self.malformed_rows += grid.lines[rows[~fits]].tolist()
        rows = rows[fits]
        columns = [grid.column(place, rows) for place in range(self.width)]
        stored = [grid.column_numbers(place, rows, unit) for place, unit in enumerate(self.header.units)]
        typed = [c if s is None else pc.if_else(np.isnan(s), c, "") for c, s in zip(columns, stored, strict=True)]
        self._mark = self._mark or _decimal_mark(typed, grid.delimiter)
        for place, (is_text, numbers) in enumerate(zip(self._holds_text, stored, strict=True)):
            if is_text:
                self._columns[place].append(columns[place])
            else:
                values = self._parse(place, typed[place], grid.lines[rows])
                self._columns[place].append(values if numbers is None else np.where(np.isnan(numbers), values, numbers))
        self._add_rows(grid.lines[rows])

    def _parse(self, place: int, cells: pa.Array, lines: NDArray[np.int64]) -> NDArray[np.float64]:
        parsed = parse_numbers(cells, self._mark, strict=self._strict)
        for reading, at in parsed.remarkable.items():
            if reading.unit and not reading.problem and (scale := self._scale(place, reading.unit)):
                parsed.values[at] *= scale
            elif reading.problem or reading.unit:
                parsed.values[at] = np.nan
                self._unreadable[place] += len(at)
                problem = reading.problem or OWN_UNIT
                found = Finding("error", *problem, self.file, int(lines[at[0]]), self.header.titles[place])
                self._first_unreadable.setdefault(place, replace(found, value=cells[int(at[0])].as_py()[:60]))
        return parsed.values

    def _scale(self, place: int, unit: str) -> float | None:
        """From a cell's own unit to its channel's. A channel whose header has none takes its first cell's."""
        self._units[place] = self._units[place] or unit
        own, wanted = parse_unit(unit), parse_unit(self._units[place])
        return own.size / wanted.size if own and wanted and own.dimension == wanted.dimension else None

    def _add_rows(self, lines: NDArray[np.int64]) -> None:
        self._rows.append(lines.astype(np.int32))
        self.count += len(lines)

    @property
    def labelled(self) -> bool:
        """Whether each reading starts with a word or a date."""
        return bool(self._holds_text and self._holds_text[0])

    @property
    def rows(self) -> NDArray[np.int32]:
        return np.concatenate([np.empty(0, np.int32), *self._rows])

    def take_channels(self) -> list[Channel]:
        """The channels. The block gives up each column's pieces as it goes, so that the data are never held twice."""
        channels = []
        for place, about in enumerate(zip(self.header.titles, self.header.names, self._units, strict=True)):
            parts, self._columns[place] = self._columns[place], []
            if self._holds_text and self._holds_text[place]:
                text = pa.chunked_array(parts, pa.large_string())
                channels.append(Channel(*about, np.broadcast_to(np.nan, self.count), text))
                continue
            values = np.concatenate([np.empty(0), *parts])
            values[np.isinf(values)] = np.nan
            channels.append(Channel(*about, values, None, self._unreadable[place], self._first_unreadable.get(place)))
            del parts
            pa.default_memory_pool().release_unused()
        return channels


def _labels(cells: pa.Array) -> NDArray[np.bool_]:
    """Which cells are words, unlike `2.5 s` or `#DIV/0!`."""
    found = are_words(cells)
    found[found] = ~are_quantities(cells.filter(found))
    return found


def _mostly_words(cells: pa.Array) -> bool:
    return bool(2 * _labels(cells).sum() > (are_words(cells) | are_numbers(cells)).sum())


def _decimal_mark(columns: list[pa.Array], delimiter: str) -> Mark | None:
    """The mark that most columns show beyond doubt. With commas between the cells and none in them, the point."""
    samples = [cells.filter(are_numbers(cells)) for cells in (column[:SAMPLE_ROWS] for column in columns)]
    votes = Counter(mark for cells in samples for mark in sorted(marks_shown([cells])))
    if votes["."] != votes[","]:
        return "." if votes["."] > votes[","] else ","
    commas = any(pc.any(pc.match_substring(cells, ",")).as_py() for cells in samples)
    return "." if delimiter == "," and not commas else None
