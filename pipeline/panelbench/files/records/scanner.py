"""Sorts a file's lines into text and blocks of readings."""

from collections import deque
from collections.abc import Callable
from itertools import cycle, pairwise
from statistics import median_high

import numpy as np

from panelbench.files.grid import Grid
from panelbench.files.numbers import Mark
from panelbench.files.records.blocks import Block, Rows
from panelbench.files.records.headers import Header, find_header, reach, unnamed
from panelbench.files.records.lines import (
    SPLIT,
    is_number,
    readings,
    split_line,
    split_piece,
    split_spaced,
    wordy_spans,
)
from panelbench.findings import refuse

HEADER_LINES = 60
PREAMBLE_LINES = 1000
MAX_HEADERS = 500
# A block of peak values or results has no more rows than this.
SUMMARY_ROWS = 10
MAX_TEXT_IN_A_ROW = 100_000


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

    def feed(self, piece: bytes) -> None:
        """Take whole lines. Long stretches of plain readings go the fast way, even with headers between them."""
        if self._block is None:
            self._feed_cells(piece)
        elif not self._feed_plain(piece):
            spans = wordy_spans(piece, len(piece) // 100)
            if not spans or len(spans) > len(piece) // 2000:
                self._feed_cells(piece)
                return
            bounds = [0, *(bound for span in spans for bound in span), len(piece)]
            for (start, end), feed_part in zip(pairwise(bounds), cycle((self._feed_plain, self._feed_text))):
                part = piece[start:end]
                if not feed_part(part):
                    self._feed_cells(part)

    def _feed_plain(self, piece: bytes) -> bool:
        body = piece.lstrip(b"\n")
        blanks = len(piece) - len(body)
        if body:
            first = split_line(body[: body.index(b"\n")].decode(), self.delimiter)
            if sum(map(is_number, first)) < 2 or (self._text and not all(map(is_number, filter(None, first)))):
                return False
            taken = self._block_for(reach(first)).add_plain(body, self._row + blanks, self.delimiter)
            if not taken:
                return False
            self._row += taken
            self._readings += taken
        self._row += blanks
        return True

    def _feed_text(self, line: bytes) -> bool:
        text = line.decode().rstrip("\n")
        cells = split_line(text, self.delimiter)
        if sum(map(is_number, cells)) > 1 or (cells and is_number(cells[0])):
            return False
        self._add_text(self._row, text)
        self._row += 1
        return True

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
        return self._block


def _carries_on(block: Block, header: Header | None, width: int, readings_so_far: int) -> bool:
    """Whether text between readings is a remark, rather than the header of other readings."""
    if header is None:
        return width == block.width or (width < block.width and readings_so_far > SUMMARY_ROWS)
    strange = not any(header.units) and not set(header.names) & set(block.header.names)
    return strange and width == block.width and any(block.header.units) and readings_so_far > SUMMARY_ROWS
