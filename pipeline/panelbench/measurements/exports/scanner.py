"""Sorts a file's lines into text and blocks of readings."""

from collections import deque
from collections.abc import Callable
from itertools import pairwise, takewhile, zip_longest
from statistics import median_high

import numpy as np
import pyarrow as pa

from panelbench.files.grid import Grid
from panelbench.files.numbers import Mark
from panelbench.findings import refuse
from panelbench.measurements.exports.blocks import Block, Rows
from panelbench.measurements.exports.headers import Cells, Header, find_header, reach, unnamed
from panelbench.measurements.exports.lines import (
    SPLIT,
    count_lines,
    is_number,
    readings,
    split_line,
    split_piece,
    split_spaced,
    wordy_spans,
)

HEADER_LINES = 60
PREAMBLE_LINES = 1000
MAX_HEADERS = 500
# A block of peak values or results has no more rows than this.
SUMMARY_ROWS = 10
MAX_TEXT_IN_A_ROW = 100_000
LONGEST_PLAIN_LINE = 32_768


class Scanner:
    """Is fed the file in order. `top` has its first lines by row, and `strays` the rows of text amid a block."""

    def __init__(self, name: str, decimal: Mark | None) -> None:
        self.name, self._decimal = name, decimal
        self.delimiter = ""
        self.blocks: dict[Header, Block] = {}
        self.top: dict[int, str] = {}
        self.strays: dict[Block, list[int]] = {}
        self._block: Block | None = None
        self._text: deque[tuple[int, str]] = deque(maxlen=HEADER_LINES)
        self._text_in_a_row = 0
        self._row = 1
        self._readings = 0  # Since the last change of header.
        self._interrupted = False  # Whether the last piece had text between its readings.

    def feed(self, piece: bytes) -> None:
        """Take whole lines. Long stretches of plain readings go the fast way, even with headers between them."""
        if self._block is None:
            self._feed_cells(piece)
        elif self._interrupted or not self._feed_plain(piece):
            spans = wordy_spans(piece, len(piece) // 100)
            self._interrupted = bool(spans) and len(spans or ()) <= len(piece) // 2000
            if spans and self._interrupted:
                self._feed_between(piece, spans, self._block)
            elif spans != [] or not self._feed_plain(piece):
                self._feed_cells(piece)

    def _feed_between(self, piece: bytes, spans: list[tuple[int, int]], block: Block) -> None:
        """The readings between the `spans` of text are parsed together, since most often they continue `block`."""
        bounds = [0, *(bound for span in spans for bound in span), len(piece)]
        view = memoryview(piece)
        parts = [view[start:end] for start, end in pairwise(bounds)]
        joined = b"".join(parts[::2])
        table = block.parse_plain(joined, self.delimiter) if joined else None
        taken = 0
        for part, text in zip_longest(parts[::2], parts[1::2], fillvalue=view[:0]):
            count = count_lines(part)
            ready = None if table is None else (block, table.slice(taken, count))
            if count and not self._feed_plain(part, ready):
                self._feed_cells(bytes(part))
            taken += count
            for line in bytes(text).split(b"\n")[:-1]:
                self._feed_line(line)

    def _feed_plain(self, piece: bytes | memoryview, ready: tuple[Block, pa.Table] | None = None) -> bool:
        """`ready` has the piece's rows, as that block parsed them."""
        first = split_line(
            bytes(piece[:LONGEST_PLAIN_LINE]).partition(b"\n")[0].decode(errors="ignore"), self.delimiter
        )
        if sum(map(is_number, first)) < 2 or (self._text and not all(map(is_number, filter(None, first)))):
            return False
        block = self._block_for(reach(first))
        table = ready[1] if ready and ready[0] is block else block.parse_plain(bytes(piece), self.delimiter)
        if table is None:
            return False
        block.add_plain(table, self._row)
        self._row += len(table)
        self._readings += len(table)
        return True

    def _feed_line(self, line: bytes) -> None:
        """A line that is blank or has a letter. It may still be a reading."""
        cells = split_line(line.decode(), self.delimiter)
        if sum(map(is_number, cells)) > 1 or (cells and is_number(cells[0])):
            self._feed_cells(line + b"\n")
            return
        if line:
            self._add_text(self._row, line.decode())
        self._row += 1

    def _feed_cells(self, piece: bytes) -> None:
        grid, lines = split_piece(piece, self._row, self.delimiter)
        self._feed_grid(grid, lambda index: lines[index].as_py())
        self._row += len(lines)

    def feed_sheet(self, grid: Grid) -> None:
        self.delimiter = SPLIT
        self._feed_grid(grid, lambda index: SPLIT.join(grid.row(index)))

    def _feed_grid(self, grid: Grid, line_of: Callable[[int], str]) -> None:
        filled = np.flatnonzero(grid.counts)
        if not len(filled):
            return
        grid.check_width(self.name)
        for index in filled[grid.lines[filled] <= PREAMBLE_LINES].tolist():
            self.top[int(grid.lines[index])] = line_of(index)
        reading = readings(grid, filled, labelled=self._block is not None and self._block.labelled)
        gathered: dict[Block, list[Rows]] = {}
        for start, end in pairwise([0, *(np.flatnonzero(np.diff(reading)) + 1), len(filled)]):
            rows = filled[start:end]
            if reading[start]:
                width = median_high(grid.reaches[rows[:9]].tolist())
                gathered.setdefault(self._block_for(width), []).append(rows)
                self._readings += len(rows)
                continue
            self._text_in_a_row += max(len(rows) - HEADER_LINES, 0)
            for index in rows[-HEADER_LINES:].tolist():
                self._add_text(int(grid.lines[index]), line_of(index))
        for block, stretches in gathered.items():
            block.add_cells(grid, np.concatenate(stretches))

    @property
    def footer(self) -> list[int]:
        """The rows of the last lines of text, if no reading follows them."""
        return [row for row, _ in self._text]

    def _add_text(self, row: int, line: str) -> None:
        self._text.append((row, line))
        self._text_in_a_row += 1
        if self._text_in_a_row > MAX_TEXT_IN_A_ROW:
            message = f"{MAX_TEXT_IN_A_ROW:,} lines in a row hold no readings."
            raise refuse(message, "Check that it is the right file.", file=self.name, row=row)

    def _block_for(self, width: int) -> Block:
        """The block that readings of this width belong to, given the text since the last ones."""
        text = list(self._text)
        self._text.clear()
        self._text_in_a_row = 0
        spaced = self.delimiter == " "
        above = [split_spaced(line, width) if spaced else split_line(line, self.delimiter) for _, line in text]
        header = find_header(above, width)
        current = self._block
        if current and (not text or _carries_on(current, header, width, self._readings)):
            self.strays.setdefault(current, []).extend(row for row, _ in text if not header or header != current.header)
            return current
        header = header or unnamed(width)
        if header not in self.blocks:
            if len(self.blocks) == MAX_HEADERS:
                message = f"There are more than {MAX_HEADERS} different headers."
                raise refuse(message, "Export one test, with one set of channels.", file=self.name)
            self.blocks[header] = Block(header, self.name, self._decimal)
        self._block, self._readings = self.blocks[header], 0
        # A first reading that starts with a word must not pass for a part of the header.
        spoilt = takewhile(lambda line: _is_spoilt_reading(split_line(line[1], self.delimiter), width), reversed(text))
        self.strays.setdefault(self._block, []).extend(row for row, _ in spoilt)
        return self._block


def _is_spoilt_reading(cells: Cells, width: int) -> bool:
    return reach(cells) == width and 2 * sum(map(is_number, cells)) >= width and not is_number(cells[0])


def _carries_on(block: Block, header: Header | None, width: int, readings_so_far: int) -> bool:
    """Whether text between readings is a remark, rather than the header of other readings."""
    if header is None:
        return width == block.width or (width < block.width and readings_so_far > SUMMARY_ROWS)
    strange = not any(header.units) and not set(header.names) & set(block.header.names)
    return strange and width == block.width and any(block.header.units) and readings_so_far > SUMMARY_ROWS
