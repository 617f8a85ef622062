"""Sorts a file's lines into text and blocks of readings.

An export alternates between lines of text and rows of readings. The text before some readings is their header, or a
remark in the middle of a block. Readings are parsed in one of two ways. The fast path hands regular rows to Arrow's CSV
reader. The general path splits lines into cells first, and takes whatever the fast path cannot.
"""

from collections import deque
from collections.abc import Callable
from itertools import pairwise, takewhile, zip_longest
from statistics import median_high

import numpy as np
import pyarrow as pa

from panelbench.files.grid import Grid
from panelbench.files.numbers import Mark, is_number
from panelbench.findings import refuse
from panelbench.measurements.exports.blocks import Block, Rows
from panelbench.measurements.exports.headers import Cells, Header, find_header, reach, unnamed
from panelbench.measurements.exports.lines import (
    SPLIT,
    cells_of,
    count_lines,
    readings,
    split_piece,
    split_spaced,
    text_spans,
)

HEADER_LINES = 60
PREAMBLE_LINES = 1000
MAX_HEADERS = 500
# A block of peak values or results has no more rows than this.
SUMMARY_ROWS = 10
MAX_CONSECUTIVE_TEXT_LINES = 100_000
LONGEST_FAST_LINE = 32_768


class Scanner:
    """Receives a file piece by piece, in order, and gathers its readings in one block for each header.

    `first_lines` maps a row to its text, for the preamble. `remarks` has the rows of text inside each block.
    """

    def __init__(self, name: str, decimal: Mark | None) -> None:
        self.name, self._decimal = name, decimal
        self.delimiter = ""
        self.blocks: dict[Header, Block] = {}
        self.first_lines: dict[int, str] = {}
        self.remarks: dict[Block, list[int]] = {}
        self._block: Block | None = None
        self._text: deque[tuple[int, str]] = deque(maxlen=HEADER_LINES)
        self._consecutive_text_lines = 0
        self._row = 1
        self._readings_in_block = 0
        self._interrupted = False  # Whether the last piece had text between its readings.

    def scan(self, piece: bytes) -> None:
        """Scan a piece of whole lines. Long runs of readings take the fast path, even with headers between them."""
        if self._block is None:
            self._scan_general(piece)
        elif self._interrupted or not self._scan_fast(piece):
            spans = text_spans(piece, len(piece) // 100)
            self._interrupted = bool(spans) and len(spans or ()) <= len(piece) // 2000
            if spans and self._interrupted:
                self._scan_around_text(piece, spans, self._block)
            elif spans != [] or not self._scan_fast(piece):
                self._scan_general(piece)

    def _scan_around_text(self, piece: bytes, spans: list[tuple[int, int]], block: Block) -> None:
        """Scan a piece with text at `spans`. Its readings are parsed in one call, as they usually continue `block`."""
        bounds = [0, *(bound for span in spans for bound in span), len(piece)]
        view = memoryview(piece)
        parts = [view[start:end] for start, end in pairwise(bounds)]
        joined = b"".join(parts[::2])
        table = block.parse_fast(joined, self.delimiter) if joined else None
        taken = 0
        for part, text in zip_longest(parts[::2], parts[1::2], fillvalue=view[:0]):
            count = count_lines(part)
            parsed = None if table is None else (block, table.slice(taken, count))
            if count and not self._scan_fast(part, parsed):
                self._scan_general(bytes(part))
            taken += count
            for line in bytes(text).split(b"\n")[:-1]:
                self._scan_line(line)

    def _scan_fast(self, piece: bytes | memoryview, parsed: tuple[Block, pa.Table] | None = None) -> bool:
        """Try the fast path, and say whether it took the piece. `parsed` has the rows if a block has parsed them."""
        first = cells_of(bytes(piece[:LONGEST_FAST_LINE]).partition(b"\n")[0].decode(errors="ignore"), self.delimiter)
        if sum(map(is_number, first)) < 2 or (self._text and not all(map(is_number, filter(None, first)))):
            return False
        block = self._block_for(reach(first))
        table = parsed[1] if parsed and parsed[0] is block else block.parse_fast(bytes(piece), self.delimiter)
        if table is None:
            return False
        block.add_parsed(table, self._row)
        self._row += len(table)
        self._readings_in_block += len(table)
        return True

    def _scan_line(self, line: bytes) -> None:
        """Scan one line that is blank or has a letter. It may still be a reading, such as one with a time stamp."""
        cells = cells_of(line.decode(), self.delimiter)
        if sum(map(is_number, cells)) > 1 or (cells and is_number(cells[0])):
            self._scan_general(line + b"\n")
            return
        if line:
            self._add_text(self._row, line.decode())
        self._row += 1

    def _scan_general(self, piece: bytes) -> None:
        """Scan a piece by the general path."""
        grid, lines = split_piece(piece, self._row, self.delimiter)
        self._scan_grid(grid, lambda index: lines[index].as_py())
        self._row += len(lines)

    def scan_sheet(self, grid: Grid) -> None:
        self.delimiter = SPLIT
        self._scan_grid(grid, lambda index: SPLIT.join(grid.row(index)))

    def _scan_grid(self, grid: Grid, line_of: Callable[[int], str]) -> None:
        """Give each run of readings to its block, and keep each run of text as the next header."""
        filled = np.flatnonzero(grid.counts)
        if not len(filled):
            return
        grid.check_width(self.name)
        for index in filled[grid.lines[filled] <= PREAMBLE_LINES].tolist():
            self.first_lines[int(grid.lines[index])] = line_of(index)
        reading = readings(grid, filled, labelled=self._block is not None and self._block.labelled)
        gathered: dict[Block, list[Rows]] = {}
        for start, end in pairwise([0, *(np.flatnonzero(np.diff(reading)) + 1), len(filled)]):
            rows = filled[start:end]
            if reading[start]:
                width = median_high(grid.reaches[rows[:9]].tolist())
                gathered.setdefault(self._block_for(width), []).append(rows)
                self._readings_in_block += len(rows)
                continue
            self._consecutive_text_lines += max(len(rows) - HEADER_LINES, 0)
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
        self._consecutive_text_lines += 1
        if self._consecutive_text_lines > MAX_CONSECUTIVE_TEXT_LINES:
            message = f"{MAX_CONSECUTIVE_TEXT_LINES:,} lines in a row hold no readings."
            raise refuse(message, "Check that it is the right file.", file=self.name, row=row)

    def _block_for(self, width: int) -> Block:
        """The block that readings of this width belong to, given the text since the last ones."""
        text = list(self._text)
        self._text.clear()
        self._consecutive_text_lines = 0
        spaced = self.delimiter == " "
        above = [split_spaced(line, width) if spaced else cells_of(line, self.delimiter) for _, line in text]
        header = find_header(above, width)
        current = self._block
        if current and (not text or _is_remark(current, header, width, self._readings_in_block)):
            self.remarks.setdefault(current, []).extend(
                row for row, _ in text if not header or header != current.header
            )
            return current
        header = header or unnamed(width)
        if header not in self.blocks:
            if len(self.blocks) == MAX_HEADERS:
                message = f"There are more than {MAX_HEADERS} different headers."
                raise refuse(message, "Export one test, with one set of channels.", file=self.name)
            self.blocks[header] = Block(header, self.name, self._decimal)
        self._block, self._readings_in_block = self.blocks[header], 0
        # A first reading that starts with a word must not pass for a part of the header.
        damaged = takewhile(lambda line: _is_damaged_reading(cells_of(line[1], self.delimiter), width), reversed(text))
        self.remarks.setdefault(self._block, []).extend(row for row, _ in damaged)
        return self._block


def _is_damaged_reading(cells: Cells, width: int) -> bool:
    return reach(cells) == width and 2 * sum(map(is_number, cells)) >= width and not is_number(cells[0])


def _is_remark(block: Block, header: Header | None, width: int, readings_so_far: int) -> bool:
    """Whether text between readings is a remark, rather than the header of other readings."""
    if header is None:
        return width == block.width or (width < block.width and readings_so_far > SUMMARY_ROWS)
    unrelated = not any(header.units) and not set(header.names) & set(block.header.names)
    return unrelated and width == block.width and any(block.header.units) and readings_so_far > SUMMARY_ROWS
