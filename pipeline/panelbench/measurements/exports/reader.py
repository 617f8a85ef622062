"""One reader for the exports of testing machines, whoever made them."""

import math
import re
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from panelbench.files.delimited import find_delimiter
from panelbench.files.numbers import Mark, is_number
from panelbench.files.text import MAX_RECORD_BYTES, MB, TDMS, detect_encoding, guessed_code_page, is_workbook, read_head
from panelbench.files.units import UnitError, factor
from panelbench.files.workbooks import NAME_THE_SHEET, Workbook
from panelbench.findings import Finding, Severity, refuse
from panelbench.measurements.exports.blocks import Block
from panelbench.measurements.exports.headers import reach
from panelbench.measurements.exports.lines import cells_of, sample_lines, unwrapped
from panelbench.measurements.exports.model import Channel, Record
from panelbench.measurements.exports.scanner import SUMMARY_ROWS, Scanner
from panelbench.measurements.exports.stream import pieces
from panelbench.measurements.exports.tdms import read_tdms
from panelbench.progress import progress_bar

BAR_FROM_BYTES = 20 * MB


def read_record(
    path: Path,
    name: str,
    *,
    encoding: str | None = None,
    decimal: Mark | None = None,
    sheet: str | None = None,
    hidden: str | None = None,
) -> Record:
    """The longest table of readings in text, a workbook or a TDMS file, with all the blocks that continue it."""
    head = read_head(path, name, MAX_RECORD_BYTES)
    if is_workbook(head):
        return _read_workbook(path, name, decimal, sheet, hidden)
    if head.startswith(TDMS):
        return read_tdms(path, name, sheet)
    scanner, codec = Scanner(name, decimal), detect_encoding(head.rstrip(b"\0") or head, name, encoding)
    record = _assemble(scanner, _scan_text(path, codec, scanner))
    record.findings.extend(guessed_code_page(head, name, codec, encoding))
    return record


def _read_workbook(path: Path, name: str, decimal: Mark | None, sheet: str | None, hidden: str | None) -> Record:
    read_head(path, name)  # A workbook is read whole, so it has the lower limit of a table.
    book = Workbook(path, name, hidden)
    scanners, findings = {}, {}
    for title in book.visible if sheet is None else [book.named(sheet)]:
        grid, scanners[title] = book.grid(title), Scanner(name, decimal)
        scanners[title].scan_sheet(grid)
        findings[title] = grid.findings
    sizes = {title: max((b.count for b in found.blocks.values()), default=0) for title, found in scanners.items()}
    candidates = [title for title, size in sizes.items() if size > max(sizes.values()) / 10]
    if len(candidates) > 1:
        raise refuse(f"Several sheets hold readings: {', '.join(candidates)}.", NAME_THE_SHEET, file=name)
    record = _assemble(scanners[candidates[0]] if candidates else Scanner(name, decimal), None)
    record.findings.extend(findings[candidates[0]])
    return record


def _scan_text(path: Path, codec: str, scanner: Scanner) -> str | None:
    """Pass the file to the scanner piece by piece. A last line that is cut short is held back, and returned."""
    size = path.stat().st_size
    bar = progress_bar(f"Reading {path.name}", size) if size > BAR_FROM_BYTES else nullcontext(lambda _: None)
    previous = b""
    with bar as advance:
        for read in pieces(path, scanner.name, codec, advance):
            piece = read if scanner.blocks else unwrapped(read)
            if not scanner.blocks:
                scanner.delimiter = find_delimiter(sample_lines(piece[:MB].decode(errors="ignore")))
            if not piece.endswith(b"\n"):
                earlier = previous[-20_000:].decode(errors="ignore").split("\n")[-4:-1]
                if _is_cut(piece.decode(), earlier, scanner.delimiter):
                    return piece.decode()
                piece += b"\n"
            scanner.scan(piece)
            previous = piece
    return None


def _is_cut(line: str, earlier: list[str], delimiter: str) -> bool:
    """Whether a last line with no line end lacks cells that the lines before it have, or the end of its last number."""
    cells, above = cells_of(line, delimiter), [cells_of(each, delimiter) for each in earlier]
    if not above or not all(sum(map(is_number, row)) > 1 for row in above) or line.strip('" \t#*')[:1].isalpha():
        return False
    if len(cells) < min(map(reach, above)) or line.count('"') % 2:
        return True
    last, others = cells[-1], [row[len(cells) - 1] for row in above if len(row) >= len(cells)]
    if not others or not all(map(is_number, others)):
        return False
    lost_exponent = all("e" in other.lower() and len(other.lstrip("+-")) > len(last.lstrip("+-")) for other in others)
    lost_decimals = last.lstrip("+-").isdigit() and all(len(other) > len(last) + 2 for other in others)
    # A load that has fallen to a bare 0 is a failure. Whatever digits may be lost, it is next to nothing.
    lost_decimals &= not (last.lstrip("+-") == "0" and all(re.match(r"[+-]?[1-9]\d\d", other) for other in others))
    return not is_number(last) or last[-1] in ".," or lost_exponent or lost_decimals


def _assemble(scanner: Scanner, cut_line: str | None) -> Record:
    name, blocks = scanner.name, list(scanner.blocks.values())
    main = max(blocks, key=lambda block: block.count + len(block.malformed_rows), default=None)
    if main is None or main.count + len(main.malformed_rows) < 2:
        message = "There is no table of readings here; the file may be cut short (truncated)."
        raise refuse(message, "It needs a row of channel names, and rows of two or more numbers.", file=name)
    joined = [block for block in blocks if block is main or _continues(block, main)]
    findings = [found for block in joined for found in _left_out_rows(block, scanner.remarks.get(block, []))]
    channels, rows = _join(main, joined)
    findings += [_left_out_block(block) for block in blocks if block not in joined and _follows(block, rows[0])]
    if footer := scanner.footer:
        severity: Severity = "warning" if len(footer) > 2 * SUMMARY_ROWS else "note"
        findings.append(Finding(severity, "The text after the last reading is left out.", "", name, footer[0]))
    if cut_line is not None:
        message = "The last line is cut short (truncated), and is left out."
        findings.append(Finding("warning", message, "Check that the file is complete.", name, value=cut_line[:60]))
    preamble = [cells_of(line, scanner.delimiter) for row, line in scanner.first_lines.items() if row < rows[0]]
    return Record(name, channels, rows, preamble, cut_line is not None, findings)


def _follows(block: Block, first_row: int) -> bool:
    """Whether a block is more than a few numbers of the preamble."""
    return block.count > SUMMARY_ROWS or (block.count > 0 and block.rows[-1] > first_row)


def _continues(block: Block, main: Block) -> bool:
    """The same channels in any order; or, for more than a summary, most of them and the first, which is the clock."""
    own, names = (set(each.header.keys) for each in (block, main))
    most = 2 * len(own & names) > len(names) and main.header.keys[0] in own
    return block.count > 0 and (own == names or (most and block.count > SUMMARY_ROWS))


def _left_out_block(block: Block) -> Finding:
    message = f"A block of {block.count:,} rows with other channels ({', '.join(block.header.names[:8])}) is left out."
    if block.count <= SUMMARY_ROWS:
        return Finding("note", message, "", block.file, int(block.rows[0]))
    remedy = "If it belongs to the test, export it with the same channels."
    return Finding("warning", message, remedy, block.file, int(block.rows[0]))


def _left_out_rows(block: Block, remarks: list[int]) -> list[Finding]:
    if len(block.malformed_rows) > max(block.count / 20, 5) or not block.count:
        message = f"{len(block.malformed_rows):,} rows do not fit under the {block.width} channel names."
        remedy = "Give every column a name. Commas cannot both separate the cells and mark the decimals."
        raise refuse(message, remedy, file=block.file, row=block.malformed_rows[0])
    rows = sorted(block.malformed_rows + remarks)
    message = f"Lines among the readings that are not readings are left out: {len(rows):,}, from this one on."
    return [Finding("warning", message, "Check that none holds data.", block.file, rows[0])] if rows else []


def _join(main: Block, blocks: list[Block]) -> tuple[list[Channel], NDArray[np.int32]]:
    """The channels of all blocks in the file's order, in the units of the first block that has each."""
    if len(blocks) == 1:
        return main.take_channels(), main.rows
    blocks = sorted(blocks, key=lambda block: block is not main)
    rows = np.concatenate([block.rows for block in blocks])
    order = np.argsort(rows, kind="stable")
    parts = [dict(zip(block.header.keys, block.take_channels(), strict=True)) for block in blocks]
    channels = []
    for name in dict.fromkeys(name for part in parts for name in part):
        found = [part.pop(name, None) for part in parts]
        first = next(filter(None, found))
        values = []
        texts: list[pa.Array] = []
        for channel, block in zip(found, blocks, strict=True):
            values.append(channel.values * _scale(channel, first, block) if channel else np.full(block.count, math.nan))
            texts += channel.text.chunks if channel and channel.text else [pa.nulls(block.count, pa.large_string())]
        text = pa.chunked_array(texts).take(order) if first.text else None
        unreadable = sum(channel.unreadable for channel in found if channel)
        problem = next((channel.first_unreadable for channel in found if channel and channel.unreadable), None)
        joined = np.concatenate(values)[order]
        channels.append(replace(first, values=joined, text=text, unreadable=unreadable, first_unreadable=problem))
    return channels, rows[order]


def _scale(channel: Channel, like: Channel, block: Block) -> float:
    if channel.unit.casefold() in ("", like.unit.casefold()):
        return 1.0
    try:
        return factor(channel.unit, like.unit or "no unit")
    except (UnitError, KeyError):
        message = f"The channel is in {channel.unit} here, and in {like.unit or 'no unit'} elsewhere in the file."
        remedy = "Export all blocks in the same units."
        raise refuse(message, remedy, file=block.file, row=int(block.rows[0]), column=channel.name) from None
