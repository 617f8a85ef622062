"""The data sets that WebPlotDigitizer exports together: side by side in a CSV file, or in a project's JSON."""

import json
import re
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from panelbench.files.delimited import split_text
from panelbench.files.numbers import Mark, marks_shown, parse_numbers
from panelbench.files.text import MAX_RECORD_BYTES, MB, TDMS, detect_encoding, is_workbook, read_head, read_text
from panelbench.findings import Finding, refuse
from panelbench.measurements.exports.model import Channel, Record

AXES = ("X", "Y")
# The row under the names of the data sets. Those on bar, polar and ternary axes have other columns than X and Y.
OTHER_AXES = ("Label", "Value", "Y", "r", "R", "θ", "Theta", "a", "b", "c")
_OTHER = f'"?(?:{"|".join(OTHER_AXES)})"?'
AXES_ROW = re.compile(
    rf'(?<=[\r\n])(?:{_OTHER} *[,;\t] *)*"?X"?( *[,;\t] *)"?Y"?(?:\1(?:"?X"?|{_OTHER}))*[ ,;\t]*[\r\n]'
)
PROJECT = re.compile(r'\s*\{.*"(?:axesColl|datasetColl|wpd|dataSeries)"', re.DOTALL)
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
    others = []
    try:
        for title, axes, data in _declared_sets(json.loads(text)):
            if axes == "XYAxes" and all("value" in point for point in data):
                points = np.array([point["value"][:2] for point in data], dtype=float).reshape(len(data), 2)
                _add(sets, title, points, np.arange(1, len(points) + 1), name)
            elif data:
                others.append(title)
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        message = "This digitiser's project cannot be read: it is cut short (truncated), or has no numbers on its axes."
        raise refuse(message, "Export its data as CSV.", file=name) from None
    if not sets:
        raise refuse("This project has no points on calibrated XY axes.", "Export its data as CSV.", file=name)
    return _noting(others, sets, name)


def _declared_sets(project: Any) -> list[tuple[str, str, Any]]:
    """The name, the kind of axes and the points of each data set. Up to version 3 a project has one set of axes."""
    if "datasetColl" not in project:
        project = project.get("wpd", project)
        return [(str(each["name"]), project.get("axesType", ""), each["data"]) for each in project["dataSeries"]]
    kinds = {axes.get("name"): axes.get("type", "XYAxes") for axes in project.get("axesColl", ())}
    usual = "XYAxes" if set(kinds.values()) <= {"XYAxes"} else ""
    return [
        (str(each["name"]), kinds.get(each.get("axesName"), usual), each["data"]) for each in project["datasetColl"]
    ]


def _noting(others: list[str], sets: dict[str, Record], name: str) -> dict[str, Record]:
    message = f"These data sets are not on calibrated XY axes, and are not read: {', '.join(others)}."
    for record in sets.values() if others else ():
        record.findings.append(Finding("note", message, file=name))
    return sets


def _side_by_side(text: str, name: str, decimal: Mark | None) -> dict[str, Record]:
    grid = split_text(text, name, AXES.__contains__)
    filled = np.flatnonzero(grid.counts)
    at = next((place for place, row in enumerate(filled[:100]) if AXES in pairwise(grid.row(row))), 0)
    if not at:
        return {}
    titles, axes, rows = grid.row(filled[at - 1]), grid.row(filled[at]), filled[at + 1 :]
    starts = [place for place, pair in enumerate(pairwise(axes)) if pair == AXES]
    others = [title for place, title in enumerate(titles) if title and place not in starts]
    if axes != [*AXES] * len(starts) and not others:  # Further columns under one title, such as a survey's.
        return {}
    columns = {place: grid.column(place, rows) for start in starts for place in (start, start + 1)}
    if len(wide := rows[grid.reaches[rows] > len(axes)]):
        remedy = "Commas cannot both separate the cells and mark the decimals."
        raise refuse("This row has more cells than X and Y.", remedy, file=name, row=int(grid.lines[wide[0]]))
    shown = marks_shown(columns.values())
    mark = decimal or (shown.pop() if len(shown) == 1 else None)
    values = {}
    for place, cells in columns.items():
        parsed = parse_numbers(cells, mark)
        for reading, where in parsed.remarkable.items():
            if reading.problem:
                row, value = int(grid.lines[rows[where[0]]]), cells[int(where[0])].as_py()[:60]
                raise refuse(*reading.problem, file=name, row=row, column=str(place + 1), value=value)
        values[place] = parsed.values
    sets: dict[str, Record] = {}
    for place in starts:
        title = "".join(titles[place : place + 1]) or f"data set {place // 2 + 1}"
        _add(sets, title, np.column_stack([values[place], values[place + 1]]), grid.lines[rows], name)
    return _noting(others, sets, name)


def _add(sets: dict[str, Record], title: str, points: NDArray[np.float64], rows: NDArray[np.int64], name: str) -> None:
    """A data set without points, such as the default one that was never used, is passed over."""
    own = np.isfinite(points).any(axis=1)
    while title in sets:
        title += " #2"
    if own.any():
        channels = [Channel(axis, axis, "", values) for axis, values in zip(AXES, points[own].T, strict=True)]
        sets[title] = Record(name, channels, rows[own].astype(np.int32), [], False, [])
