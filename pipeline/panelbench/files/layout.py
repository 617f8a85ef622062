"""Where in a grid the table lies: its header, its row of units, and the rows that are data."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import takewhile

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from panelbench.files.grid import Grid
from panelbench.files.headings import Heading, continues_header, join_rows, number_twins
from panelbench.files.many import limited
from panelbench.files.numbers import is_number, looks_numeric
from panelbench.files.text import MAX_COLUMNS
from panelbench.files.unit_rows import is_unit_row
from panelbench.findings import Finding, Severity

MOST_TITLE_ROWS = 100
# How far a header is looked for, only to say that it stands too low.
LATE_HEADER_ROWS = 5000
MOST_FOOTNOTES = 200
RULE = re.compile(r"[-=_:+]{3,}")
FOOTNOTE = re.compile(
    r"[*†‡#¹²³]+($|.*\s)|```|(\(?\w\)|\[\w\]) |(notes?|sources?|remarks?|legend|n\.b\.)(:|$| \S+ )", re.IGNORECASE
)
GROUP = re.compile(r"(test )?(s[eé]ries?|groupe?|gruppe|phase|(versuchs)?reihe) ", re.IGNORECASE)
MEAN = r"(mean|average|avg|mittelwert|moyenne)( values?)?( ?\(.*\)| of .*)?[.:]?"
SUMMARY = re.compile(
    MEAN
    + r"|((grand |sub)?totals?|sum|summe|somme|median|c\.?o\.?v|coeff(icient|\.)? of variation|variationskoeffizient"
    r"|s\.d|std?\.? ?dev|std|standard deviation|standardabweichung|[eé]cart[ -]type|min|max|minimum|maximum)"
    r"[.:]?( ?[(\[].*)?",
    re.IGNORECASE,
)
NO_UNITS = {"-", "–", "[-]", "(-)"}


@dataclass(frozen=True, eq=False)
class Layout:
    """`rows` are the grid's rows of data."""

    headings: list[Heading]
    units: list[str]
    rows: NDArray[np.intp]
    findings: list[Finding]


def find_header(grid: Grid, known: Callable[[str], bool]) -> tuple[int, int]:
    """The header's row, and how many `known` names it has. Failing two of those, it is the fullest row of words."""
    best, merit = 0, (-1, False, 0)
    for index in np.flatnonzero(grid.counts)[: MOST_TITLE_ROWS + 1]:
        cells = [cell for cell in grid.row(index)[:MAX_COLUMNS] if cell]
        names, words = sum(map(known, set(cells))), sum(not looks_numeric(cell) for cell in cells)
        own = (names if names > 1 else 0, words == len(cells) > 1, words)
        if own[0] > merit[0] or (own[0] == merit[0] == 0 and own > merit and not is_unit_row(cells)):
            best, merit = int(index), own
    return best, merit[0]


def layout_without_header(grid: Grid, header: int, name: str, known: Callable[[str], bool]) -> Layout | None:
    """The layout of a table that starts with its data, or None. `header` is the row that looks most like a header.

    That row is data if it has numbers and no known name, and the first two rows have their numbers in the same columns.
    """
    filled = np.flatnonzero(grid.counts)
    wide = filled[grid.counts[filled] > 1]
    if len(wide) < 2:
        return None
    cells = _filled(grid, header if header in wide else wide[0])  # One cell alone is a title.
    if not any(map(is_number, cells)) or any(known(cell) for cell in cells if not is_number(cell)):
        return None
    first, second = (grid.row(index) for index in wide[:2])
    if not any(map(is_number, first)) or not all(
        is_number(one) == is_number(other) for one, other in zip(first, second, strict=False) if one and other
    ):
        return None
    message = "The table has no header, so its columns are called `column 1`, `column 2` and so on."
    findings = [
        _at(grid, index, name, "note", "This row above the table is left out.") for index in filled[filled < wide[0]]
    ]
    rows = filled[filled >= wide[0]]
    findings += [Finding("note", message, file=name), *(_ragged(grid, rows, wide[0], name) if grid.delimiter else ())]
    return Layout([], [], rows, findings)


def late_header(grid: Grid, known: Callable[[str], bool]) -> int | None:
    """The line of a header under too many titles. Those may have hidden the delimiter, so any is tried."""
    for index in np.flatnonzero(grid.counts)[MOST_TITLE_ROWS + 1 : LATE_HEADER_ROWS]:
        cells = {part.strip(' "') for cell in grid.row(index)[:MAX_COLUMNS] for part in re.split("[,;|\t]", cell)}
        if not any(map(looks_numeric, cells)) and sum(map(known, cells)) > 1:
            return int(grid.lines[index])
    return None


def find_layout(grid: Grid, header: int, name: str, known: Callable[[str], bool]) -> Layout:
    """The table under the row `header`. Each row that is left out gets a finding."""
    headers = grid.row(header)
    filled = np.flatnonzero(grid.counts)
    above, rows = filled[filled < header], filled[filled > header]
    headings = [Heading(cell) for cell in headers]
    below = _filled(grid, rows[0]) if len(rows) else []
    # The symbols t and h are units too.
    if (
        below
        and continues_header(headers, grid.row(rows[0]))
        and (sum(map(known, {*below})) > 1 or not is_unit_row(below))
    ):
        headings, rows = join_rows(grid, header, rows[0], known), rows[1:]
    elif header and grid.counts[header - 1] > 1:
        headings = join_rows(grid, header - 1, header, known)
        if [heading.header for heading in headings] != headers or any(heading.shared_unit for heading in headings):
            above = above[:-1]
    findings = [_at(grid, index, name, "note", "This row above the header is left out.") for index in above]
    if len(rows) and all(RULE.fullmatch(cell) for cell in _filled(grid, rows[0])):
        rows = rows[1:]
    if len(rows) and _is_symbol_row(_filled(grid, rows[0]), known):
        findings.append(_at(grid, rows[0], name, "note", "This row of symbols under the header is left out."))
        rows = rows[1:]
    if len(rows) > 1 and _is_label_row(_filled(grid, rows[0])) and is_unit_row(_filled(grid, rows[1])):
        findings.append(_at(grid, rows[0], name, "note", "This row between the header and the units is left out."))
        rows = rows[1:]
    units: list[str] = []
    if len(rows) and (is_unit_row(cells := _filled(grid, rows[0])) or {*cells} <= NO_UNITS):
        units, rows = grid.row(rows[0]), rows[1:]
    for leave_out in (_repeats_and_comments, _footnotes, _summaries, _subheadings):
        left_out = leave_out(grid, rows, header, name)
        findings += left_out.values()
        rows = rows[~np.isin(rows, list(left_out))]
    if grid.delimiter:
        findings += _ragged(grid, rows, header, name)
    return Layout(number_twins(headings, known), units, rows, findings)


def _filled(grid: Grid, index: int) -> list[str]:
    return [cell for cell in grid.row(index) if cell]


def _at(grid: Grid, index: int, name: str, severity: Severity, message: str, remedy: str = "") -> Finding:
    text = ", ".join(filter(None, grid.row(index)[:20]))
    return Finding(severity, message, remedy, name, int(grid.lines[index]), value=text[:60])


def _is_symbol_row(cells: list[str], known: Callable[[str], bool]) -> bool:
    return not (any(map(looks_numeric, cells)) or is_unit_row(cells)) and sum(map(known, {*cells})) > 3


def _is_label_row(cells: list[str]) -> bool:
    return not (is_unit_row(cells) or any(looks_numeric(cell) and cell not in ("1", "2") for cell in cells))


def _repeats_and_comments(grid: Grid, rows: NDArray[np.intp], header: int, name: str) -> dict[int, Finding]:
    headers = grid.row(header)
    first = grid.column(0, rows)
    suspects = pc.starts_with(first, "# ")
    if headers:
        suspects = pc.or_(suspects, pc.equal(grid.column(len(headers) - 1, rows), headers[-1]))
    found = {}
    for index in rows[suspects.to_numpy(zero_copy_only=False)][:MOST_FOOTNOTES]:
        if grid.row(index) == headers:
            found[index] = _at(grid, index, name, "note", "This repeat of the header is left out.")
        elif grid.row(index)[0].startswith("# ") and not any(map(looks_numeric, grid.row(index))):
            found[index] = _at(grid, index, name, "note", "This comment is left out.")
    return found


def _footnotes(grid: Grid, rows: NDArray[np.intp], header: int, name: str) -> dict[int, Finding]:
    """Notes and totals, from the last row upwards. A lone word straight under the data is an unfinished row."""
    found = {}
    fullest = min(grid.counts[header], grid.counts[rows].max(initial=0))
    for index in rows[::-1][:MOST_FOOTNOTES]:
        cells = _filled(grid, index)
        numbers = sum(map(looks_numeric, cells))
        slight = 2 * len(cells) <= fullest and numbers < 2
        prose = cells[0].count(" ") > 1 or cells[0].endswith(":")
        if (slight or (prose and not numbers)) and (FOOTNOTE.match(cells[0]) or RULE.fullmatch(cells[0])):
            found[index] = _at(grid, index, name, "note", "This note under the table is left out.")
        elif SUMMARY.fullmatch(cells[0]) and index != rows[0]:
            found[index] = _summary(grid, index, name)
        elif slight and (prose or (not numbers and grid.counts[index - 1] == 0)):
            message = "This row is taken for a note, and is left out."
            found[index] = _at(grid, index, name, "warning", message, "If it is data, fill in its other cells.")
        else:
            break
    return dict(reversed(found.items()))


def _summaries(grid: Grid, rows: NDArray[np.intp], header: int, name: str) -> dict[int, Finding]:
    """A mean between the rows, as under each series, and the other statistics that follow it."""
    first = grid.column(0, rows)
    labels = pc.if_else(pc.equal(first, ""), grid.column(1, rows), first)
    means = pc.match_substring_regex(labels, f"^(?:{MEAN})$", ignore_case=True).to_numpy(zero_copy_only=False)
    found = {}
    # A word that heads many rows is a value of its column, such as an average level of imperfection.
    if 4 * means.sum() <= len(rows):
        for place in np.flatnonzero(means)[:MOST_FOOTNOTES]:
            for index in takewhile(lambda row: SUMMARY.fullmatch(_filled(grid, row)[0]), rows[place:] if place else ()):
                found[index] = _summary(grid, index, name)
    return found


def _summary(grid: Grid, index: int, name: str) -> Finding:
    message = "This row is taken for a summary of the table, and is left out."
    return _at(grid, index, name, "warning", message, "If it is data, give it another name.")


def _subheadings(grid: Grid, rows: NDArray[np.intp], header: int, name: str) -> dict[int, Finding]:
    """Lone words between the rows, such as `Series B`, that are merged across the table or name a group."""
    across = {merge.top for merge in grid.merges if merge.right - merge.left > 1}
    message = "This row is taken for the heading of a group, and is left out."
    return {
        index: _at(grid, index, name, "warning", message, "If it is data, fill in its other cells.")
        for index in rows[:-1][grid.counts[rows[:-1]] == 1][:MOST_FOOTNOTES]
        if index in across or GROUP.match(_filled(grid, index)[0])
    }


def _ragged(grid: Grid, rows: NDArray[np.intp], header: int, name: str) -> list[Finding]:
    """Rows whose cells may stand under the wrong headers."""
    if not len(rows):
        return []
    widths, needed = grid.widths[rows], grid.reaches[header]
    too_long = grid.reaches[rows] > grid.widths[header]
    too_short = widths < needed
    cut = too_short & (rows == len(grid.lines) - 1) & (not grid.ends_with_newline)
    uneven = (widths > grid.widths[header]) & (widths > widths.min())
    quote = f"Put quotation marks round any cell that holds {grid.delimiter!r}, such as a number with a decimal comma."
    cases: list[tuple[NDArray[np.bool_], Severity, str, str]] = [
        (too_long, "error", "", quote),
        (cut, "error", " The file seems to be cut short (truncated).", "Export or copy it again."),
        (too_short & ~cut, "warning", " The last cells are taken as empty.", "Check that none is left out earlier."),
        (uneven & ~too_long, "warning", "", f"Check that its values stand under their headers. {quote}"),
    ]
    findings = []
    for chosen, severity, consequence, remedy in cases:
        message = f"The row has {{}} cells, and the header {needed}.{consequence}"
        each = (_at(grid, index, name, severity, message.format(grid.widths[index]), remedy) for index in rows[chosen])
        findings += limited(each, int(chosen.sum()))
    return findings
