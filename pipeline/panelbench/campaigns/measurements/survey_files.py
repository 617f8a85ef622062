"""A survey's points, from a list of x, y and z or from a grid of z."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from panelbench.campaigns.measurements.config import SurveySettings
from panelbench.campaigns.measurements.side_tables import read_with, with_columns
from panelbench.fields.measurements import SURVEY_FILE
from panelbench.files.grid import Grid
from panelbench.files.numbers import OWN_UNIT, looks_numeric, marks_shown, parse_numbers
from panelbench.files.tables import read_grid
from panelbench.files.units import UnitError, factor, fits, split_header
from panelbench.findings import Finding, refuse
from panelbench.mechanics.arrays import Array

TOP_ROWS = 100
CORNER = re.compile(r"([xy])\W*(?:\w+\W+)?[\\/]\W*([xy])\b", re.IGNORECASE)
LAYOUTS = (
    "Give columns `x [mm]`, `y [mm]` and `z [mm]`; or a grid of z with x down its first column, y along its first row, "
    "and `x \\ y [mm]` in the corner."
)


def read_points(path: Path, name: str, settings: SurveySettings, findings: list[Finding]) -> pd.DataFrame:
    """The columns of `SURVEY_FILE`, in mm."""
    grid, notes = read_grid(path, name, sheet=settings.sheet, encoding=settings.encoding)
    filled = np.flatnonzero(grid.counts)
    for place, index in enumerate(filled[:TOP_ROWS]):
        cells = grid.row(index)
        cornered = CORNER.search(cells[0])
        initials = {split_header(cell)[0].lower()[:1] for cell in cells if not looks_numeric(cell)}
        if not cornered and {"x", "y"} <= initials:  # The header of a list of points.
            break
        if len(cells) >= 3 and (looks_numeric(cells[-1]) if cornered else all(map(looks_numeric, cells[1:]))):
            findings += notes
            above = [cell for row in filled[:place] for cell in grid.row(row)]
            return with_columns(_from_numbers(grid, filled[place:], above, name, settings), SURVEY_FILE)
    return read_with(settings, path, name, SURVEY_FILE, findings)


def _from_numbers(grid: Grid, rows: np.ndarray, above: list[str], name: str, settings: SurveySettings) -> pd.DataFrame:
    """Three bare columns, as scanners write them, or a grid."""
    corner, width = grid.row(rows[0])[0], int(grid.reaches[rows].max())
    while grid.counts[rows[-1]] == 1 and not looks_numeric(grid.row(rows[-1])[0]):  # Notes under the table.
        rows = rows[:-1]
    is_grid = not looks_numeric(corner)
    order = CORNER.search(corner)
    if (is_grid and not order) or (not is_grid and width != 3):
        message = "The file does not say which numbers are x and which are y."
        raise refuse(message, LAYOUTS, file=name, row=int(grid.lines[rows[0]]))
    numbers = _numbers(grid, rows, width, name, settings)
    lines = grid.lines[rows]
    if order and np.isnan(numbers[0, 1:][np.isfinite(numbers[1:, 1:]).any(axis=0)]).any():
        raise refuse("A column of the grid has no coordinate.", "Fill it in.", file=name, row=int(lines[0]))
    if order:
        down, along = np.meshgrid(numbers[1:, 0], numbers[0, 1:], indexing="ij")
        x, y = (down, along) if order[1].lower() == "x" else (along, down)
        z = numbers[1:, 1:]
        surveyed = np.isfinite(z)
        numbers, lines = np.column_stack([x[surveyed], y[surveyed], z[surveyed]]), lines[1:][np.nonzero(surveyed)[0]]
    scales = [_scale(axis, [corner, *above], name, settings) for axis in "xyz"]
    return pd.DataFrame(numbers * scales, columns=["x", "y", "z"]).assign(file=name, row=lines)


def _numbers(grid: Grid, rows: np.ndarray, width: int, name: str, settings: SurveySettings) -> Array:
    cells = pa.concat_arrays([grid.column(place, rows) for place in range(width)])
    shown = marks_shown([cells[1:]])
    mark = "." if not grid.delimiter else settings.decimal or (shown.pop() if len(shown) == 1 else None)
    parsed = parse_numbers(cells, mark)
    for reading, places in parsed.remarkable.items():
        if (reading.problem or reading.unit) and places[-1] > 0:
            at = int(places[places > 0][0])
            column, row = divmod(at, len(rows))
            message, remedy = reading.problem or (OWN_UNIT.message, LAYOUTS)
            line, value = int(grid.lines[rows[row]]), cells[at].as_py()[:60]
            raise refuse(message, remedy, file=name, row=line, column=str(column + 1), value=value)
    return parsed.values.reshape(width, len(rows)).T


def _scale(axis: str, texts: list[str], name: str, settings: SurveySettings) -> float:
    """From the settings, or else the one unit of length that the corner and the titles name in brackets."""
    stated = {unit for text in texts for unit in re.findall(r"[\[(]([^\[\]()]{1,12})[\])]", text) if fits(unit, "mm")}
    unit = settings.units.get(axis) or settings.units.get("lengths") or (stated.pop() if len(stated) == 1 else "")
    try:
        if not unit:
            raise UnitError("The file states no unit, or several.")
        return factor(unit, "mm")
    except UnitError as error:
        remedy = 'Give them under [surveys] in campaign.toml: units = { x = "mm", y = "mm", z = "mm" }.'
        raise refuse(str(error), remedy, file=name, column=axis) from None
