"""Sorts a file's lines into text and blocks of readings."""

from collections import deque
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from panelbench.files.delimited import too_wide
from panelbench.files.grid import Grid
from panelbench.files.numbers import Mark
from panelbench.files.records.blocks import Block, Rows
from panelbench.files.records.headers import Cells, Header, find_header, reach, unnamed
from panelbench.files.records.lines import is_number, readings, split_line, split_piece, wordy_spans
from panelbench.files.text import MAX_COLUMNS
from panelbench.findings import refuse

HEADER_LINES = 60
PREAMBLE_LINES = 1000
MAX_HEADERS = 500
MAX_TEXT_IN_A_ROW = 100_000


class Scanner:
    """Is fed the file in order. `top` has its first lines by row, and `strays` the rows of text amid a block."""

    def __init__(self, name: str, decimal: Mark | None) -> None:
        self.name, self._decimal = name, decimal
        self.blocks: dict[Header, Block] = {}
        self.top: dict[int, Cells] = {}
        self.strays: dict[Block, list[int]] = {}
        self._block: Block | None = None
        self._text: deque[tuple[int, Cells]] = deque(maxlen=HEADER_LINES)
        self._text_in_a_row = 0
        self._row = 1

    def feed(self, piece: bytes, delimiter: str) -> None:
        """Take whole lines. Long stretches of plain readings go the fast way, even with headers between them."""
        if self._block is None:
            self._feed_cells(piece, delimiter)
        elif not self._feed_plain(piece, delimiter):
            spans = wordy_spans(piece, len(piece) // 100)
            if not spans or len(spans) > len(piece) // 2000:
                self._feed_cells(piece, delimiter)
                return
            bounds = [0, *(bound for span in spans for bound in span), len(piece)]
            for count, (start, end) in enumerate(pairwise(bounds)):
                part = piece[start:end]
                if not (self._feed_text(part, delimiter) if count % 2 else self._feed_plain(part, delimiter)):
                    self._feed_cells(part, delimiter)

    def _feed_plain(self, piece: bytes, delimiter: str) -> bool:
        body = piece.lstrip(b"\n")
        blanks = len(piece) - len(body)
        if body:
            first = split_line(body[: body.index(b"\n")].decode(), delimiter)
            if sum(map(is_number, first)) < 2 or (self._text and not all(map(is_number, filter(None, first)))):
                return False
            block = self._block_for(reach(first))
            before = block.count
            if not block.add_plain(body, self._row + blanks, delimiter):
                return False
            self._row += block.count - before
        self._row += blanks
        return True

    def _feed_text(self, line: bytes, delimiter: str) -> bool:
        cells = split_line(line.decode().rstrip("\n"), delimiter)
        if sum(map(is_number, cells)) > 1 or (cells and is_number(cells[0])):
            return False
        self._add_text(self._row, cells)
        self._row += 1
        return True

    def _feed_cells(self, piece: bytes, delimiter: str) -> None:
        grid, lines = split_piece(piece, self._row, delimiter)
        self.feed_grid(grid, lambda index: split_line(lines[index].as_py(), delimiter))
        self._row += len(lines)

    def feed_grid(self, grid: Grid, cells_of: Callable[[int], Cells]) -> None:
        """Take rows that are split already. `cells_of` splits a row as text, which may differ from the grid's way."""
        filled = np.flatnonzero(grid.counts)
        if not len(filled):
            return
        if grid.reaches.max() > MAX_COLUMNS:
            raise too_wide(self.name, int(grid.reaches.max()), int(grid.lines[grid.reaches.argmax()]))
        self.top |= {int(grid.lines[i]): cells_of(i) for i in filled[grid.lines[filled] <= PREAMBLE_LINES].tolist()}
        reading = readings(grid, filled, labelled=self._block is not None and self._block.labelled)
        gathered: dict[Block, list[Rows]] = {}
        for start, end in pairwise([0, *(np.flatnonzero(np.diff(reading)) + 1), len(filled)]):
            rows = filled[start:end]
            if reading[start]:
                width = int(np.sort(grid.reaches[rows[:9]])[len(rows[:9]) // 2])
                gathered.setdefault(self._block_for(width), []).append(rows)
                continue
            self._text_in_a_row += max(len(rows) - HEADER_LINES, 0)
            for index in rows[-HEADER_LINES:].tolist():
                self._add_text(int(grid.lines[index]), cells_of(index))
        for block, stretches in gathered.items():
            block.add_cells(grid, np.concatenate(stretches))

    def _add_text(self, row: int, cells: Cells) -> None:
        self._text.append((row, cells))
        self._text_in_a_row += 1
        if self._text_in_a_row > MAX_TEXT_IN_A_ROW:
            message = f"{MAX_TEXT_IN_A_ROW:,} lines in a row hold no readings."
            raise refuse(message, "Check that it is the right file.", file=self.name, row=row)

    def _block_for(self, width: int) -> Block:
        """The block that readings of this width belong to, given the text since the last ones."""
        text = list(self._text)
        self._text.clear()
        self._text_in_a_row = 0
        header = find_header([cells for _, cells in text], width) if text else None
        current = self._block
        if current and (not text or _carries_on(current, header, width)):
            self.strays.setdefault(current, []).extend(row for row, _ in text if not header or header != current.header)
            return current
        header = header or unnamed(width)
        if header not in self.blocks:
            if len(self.blocks) == MAX_HEADERS:
                message = f"There are more than {MAX_HEADERS} different headers."
                raise refuse(message, "Export one test, with one set of channels.", file=self.name)
            self.blocks[header] = Block(header, self.name, self._decimal)
        self._block = self.blocks[header]
        return self._block


def _carries_on(block: Block, header: Header | None, width: int) -> bool:
    """Whether text between readings is a remark, rather than the header of other readings."""
    if header is None:
        return width <= block.width
    strange = not any(header.units) and not set(header.names) & set(block.header.names)
    return strange and width == block.width and any(block.header.units)
