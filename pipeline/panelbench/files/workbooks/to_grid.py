"""A sheet's cells laid out as a grid, without the stray ones, and without the hidden ones if that is asked."""

from collections.abc import Callable, Iterator

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from panelbench.files.grid import Grid, Merge
from panelbench.files.many import listed
from panelbench.files.text import MAX_COLUMNS
from panelbench.files.workbooks.sheet import MAX_SHEET_CELLS, Sheet, address, letters
from panelbench.findings import Finding, refuse

Places = NDArray[np.int64]
Mask = NDArray[np.bool_]

# A few cells beyond so many empty rows, or empty columns, are no part of the table.
FAR_ROWS, FAR_COLUMNS, MOST_STRAYS = 1000, 100, 3
SAY_WHICH = (
    'Give `--hidden skip` to leave them out, or `--hidden read` to end this warning; in campaign.toml, hidden = "skip".'
)


def to_grid(sheet: Sheet, name: str, hidden: str | None) -> Grid:
    """The grid, in which a run of empty rows is one row. Messages call the file `name`."""
    rows, columns = np.array(sheet.rows, dtype=np.int64), np.array(sheet.columns, dtype=np.int64)
    findings = [Finding("warning", message, remedy, name) for message, remedy in sheet.doubts]
    kept = ~(_beyond_a_gap(rows, FAR_ROWS) | _beyond_a_gap(columns, FAR_COLUMNS))
    for cell in np.flatnonzero(~kept):
        message = f"Cell {address(rows[cell], columns[cell])} lies far from the table, and is left out."
        findings.append(Finding("warning", message, "Delete it, or move it.", name, value=sheet.texts[cell][:60]))
    unseen = _within(rows, sheet.hidden_rows), _within(columns, sheet.hidden_columns)
    if what := " and ".join(_hidden_names(rows[kept & unseen[0]], columns[kept & unseen[1]])):
        if hidden is None:
            findings.append(Finding("warning", f"Hidden {what} are read like the others.", SAY_WHICH, name))
        elif hidden == "skip":
            findings.append(Finding("note", f"Hidden {what} are left out.", file=name))
    merges = sheet.merges
    if hidden == "skip":
        merges = list(_visible_merges(sheet, rows, columns))
        kept &= ~(_within(rows, sheet.hidden_rows) | _within(columns, sheet.hidden_columns))
    return _laid_out(sheet, np.flatnonzero(kept), rows[kept], columns[kept], merges, name, findings)


def _beyond_a_gap(places: Places, gap: int) -> Mask:
    """The last few cells, if there is such a gap before them and more cells before that."""
    last = np.sort(places)[max(len(places) - MOST_STRAYS - 1, len(places) // 2) :]
    wide = np.flatnonzero(np.diff(last) > gap)
    return places > last[wide[0]] if len(wide) else np.zeros(len(places), dtype=bool)


def _within(places: Places, runs: list[range]) -> Mask:
    starts, stops = np.sort([run.start for run in runs]), np.sort([run.stop for run in runs])
    return np.searchsorted(starts, places, "right") > np.searchsorted(stops, places, "right")


def _hidden_names(rows: Places, columns: Places) -> Iterator[str]:
    if len(rows):
        yield f"row(s) {_runs(rows, lambda row: str(row + 1))}"
    if len(columns):
        yield f"column(s) {_runs(columns, letters)}"


def _runs(places: Places, name: Callable[[int], str]) -> str:
    distinct = np.unique(places)
    runs = np.split(distinct, np.flatnonzero(np.diff(distinct) > 1) + 1)
    return listed([name(run[0]) + (f" to {name(run[-1])}" if len(run) > 1 else "") for run in runs], 20)


def _visible_merges(sheet: Sheet, rows: Places, columns: Places) -> Iterator[Merge]:
    """A merged value shows as long as any of its cells does, so it moves to the first of those, in place."""
    for merge in sheet.merges:
        top, left = _first_shown(merge.top, sheet.hidden_rows), _first_shown(merge.left, sheet.hidden_columns)
        if top <= merge.bottom and left <= merge.right:
            if (top, left) != merge[:2]:
                cell = (rows == merge.top) & (columns == merge.left)
                rows[cell], columns[cell] = top, left
            yield merge._replace(top=top, left=left)


def _first_shown(place: int, hidden: list[range]) -> int:
    for run in hidden:  # They are in order.
        place = run.stop if place in run else place
    return place


def _laid_out(
    sheet: Sheet, cells: Places, rows: Places, columns: Places, merges: list[Merge], name: str, findings: list[Finding]
) -> Grid:
    filled = np.unique(rows)
    lines, width = np.union1d(filled, filled[filled > 0] - 1), int(columns.max(initial=-1)) + 1
    size = len(lines) * width
    if size > MAX_SHEET_CELLS or (width > MAX_COLUMNS and size > 100 * len(cells)):
        far = columns.argmax()
        message = (
            f"Sheet {sheet.title} has {len(lines):,} rows, and reaches to cell {address(rows[far], columns[far])}; "
            f"the limit is {MAX_COLUMNS:,} columns and {MAX_SHEET_CELLS:,} cells."
        )
        raise refuse(message, "Delete stray cells far from the table, or save it as CSV.", file=name)
    # For each cell of the grid, its position among the sheet's cells; the one past their end is empty.
    source = np.full(size, len(sheet.texts), dtype=np.int32)
    source[np.searchsorted(lines, rows) * width + columns] = cells
    percent = np.zeros(len(sheet.texts) + 1, dtype=bool)
    percent[sheet.percent] = True
    spans = ((int(lines.searchsorted(m.top)), int(lines.searchsorted(m.bottom, "right")) - 1, m) for m in merges)
    return Grid(
        pa.array([*sheet.texts, ""], pa.large_string()).take(source),
        np.arange(len(lines) + 1) * width,
        lines + 1,
        numbers=np.append(sheet.numbers, np.nan)[source],
        percent=percent[source],
        merges=tuple(
            merge._replace(top=top, bottom=bottom)
            for top, bottom, merge in spans
            if top <= bottom and lines[top] == merge.top and merge.left < width
        ),
        findings=tuple(findings),
    )
