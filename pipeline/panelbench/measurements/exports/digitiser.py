"""The data sets that WebPlotDigitizer exports together: side by side in a CSV file, or in a project's JSON."""

import json
import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from panelbench.files.delimited import split_text
from panelbench.files.numbers import Mark, marks_shown, parse_numbers
from panelbench.files.text import MAX_RECORD_BYTES, MB, TDMS, detect_encoding, is_workbook, read_head, read_text
from panelbench.findings import refuse
from panelbench.measurements.exports.model import Channel, Record

AXES = ("X", "Y")
# The row under the names of the data sets.
AXES_ROW = re.compile(r'(?<=[\r\n])"?X"?( *[,;\t] *)"?Y"?(?:\1"?X"?\1"?Y"?)*[ ,;\t]*[\r\n]')
PROJECT = re.compile(r'\s*\{.*"(?:axesColl|datasetColl)"', re.DOTALL)
MAX_BYTES = 20 * MB


def read_data_sets(path: Path, name: str, encoding: str | None, decimal: Mark | None) -> dict[str, Record]:
    """Each data set by its name, with the channels X and Y. Empty if the file is of another kind."""
    head = read_head(path, name, MAX_RECORD_BYTES)
    if is_workbook(head) or head.startswith(TDMS) or path.stat().st_size > MAX_BYTES:
        return {}
    start = head[:8192].decode(detect_encoding(head.rstrip(b"\0") or head, name, encoding), errors="replace")
    if PROJECT.match(start):
        return _from_project(read_text(path, name, encoding=encoding)[0], name)
    if AXES_ROW.search(start):
        return _side_by_side(read_text(path, name, encoding=encoding)[0], name, decimal)
    return {}


def _from_project(text: str, name: str) -> dict[str, Record]:
    sets: dict[str, Record] = {}
    try:
        for each in json.loads(text)["datasetColl"]:
            points = np.array([point["value"][:2] for point in each["data"]], dtype=float).reshape(-1, 2)
            _add(sets, str(each["name"]), points, np.arange(1, len(points) + 1), name)
    except (ValueError, TypeError, KeyError, RecursionError):
        sets = {}
    if not sets:
        raise refuse("This project has no points on calibrated XY axes.", "Export its data as CSV.", file=name)
    return sets


def _side_by_side(text: str, name: str, decimal: Mark | None) -> dict[str, Record]:
    grid = split_text(text, name, AXES.__contains__)
    filled = np.flatnonzero(grid.counts)
    at = next((place for place, row in enumerate(filled[:100]) if tuple(grid.row(row)[:2]) == AXES), 0)
    if not at:
        return {}
    titles, rows = grid.row(filled[at - 1]), filled[at + 1 :]
    columns = [grid.column(place, rows) for place in range(grid.reaches[filled[at]] // 2 * 2)]
    if len(wide := rows[grid.reaches[rows] > len(columns)]):
        remedy = "Commas cannot both separate the cells and mark the decimals."
        raise refuse("This row has more cells than X and Y.", remedy, file=name, row=int(grid.lines[wide[0]]))
    shown = marks_shown(columns)
    mark = decimal or (shown.pop() if len(shown) == 1 else None)
    values = []
    for place, cells in enumerate(columns):
        parsed = parse_numbers(cells, mark)
        for reading, where in parsed.remarkable.items():
            if reading.problem:
                row, value = int(grid.lines[rows[where[0]]]), cells[int(where[0])].as_py()[:60]
                raise refuse(*reading.problem, file=name, row=row, column=str(place + 1), value=value)
        values.append(parsed.values)
    sets: dict[str, Record] = {}
    for place in range(0, len(columns), 2):
        title = "".join(titles[place : place + 1]) or f"data set {place // 2 + 1}"
        _add(sets, title, np.column_stack(values[place : place + 2]), grid.lines[rows], name)
    return sets


def _add(sets: dict[str, Record], title: str, points: NDArray[np.float64], rows: NDArray[np.int64], name: str) -> None:
    """A data set without points, such as the default one that was never used, is passed over."""
    own = np.isfinite(points).any(axis=1)
    while title in sets:
        title += " #2"
    if own.any():
        channels = [Channel(axis, axis, "", values) for axis, values in zip(AXES, points[own].T, strict=True)]
        sets[title] = Record(name, channels, rows[own].astype(np.int32), [], False, [])
