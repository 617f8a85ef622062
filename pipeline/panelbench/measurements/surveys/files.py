"""A survey's points, from a list of x, y and z, a grid of z or a PLY file."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from panelbench.fields.measurement_files import SURVEY_FILE
from panelbench.files.grid import Grid
from panelbench.files.numbers import OWN_UNIT, looks_numeric, marks_shown, parse_numbers
from panelbench.files.tables import Column, read_grid
from panelbench.files.text import MAX_RECORD_BYTES, MB, is_workbook, read_head
from panelbench.files.units import UnitError, factor, fits, split_header
from panelbench.findings import DataError, Finding, Notice, refuse
from panelbench.measurements.config import SurveySettings
from panelbench.measurements.exports.channels import is_nameless, read_with_settings
from panelbench.measurements.exports.model import Record
from panelbench.measurements.side_tables import how_to_map, read_with, stop_at_errors, with_columns, with_warnings
from panelbench.measurements.surveys import ply
from panelbench.measurements.surveys.axes import is_line
from panelbench.mechanics.arrays import Array
from panelbench.typed_columns.headers import Vocabulary

TOP_ROWS = 100
LARGE_FILE = MB // 10
# Beside x, y and z a scanner writes intensity, colour and normals.
MOST_SCANNED = 12
# Fewer rows of bare numbers may as well be a grid without its coordinates.
FEWEST_SCANNED = 100
CORNER = re.compile(r"([xy])\W*(?:\w+\W+)?[\\/]\W*([xy])\b", re.IGNORECASE)
OTHER_FORMATS = {
    "LAS": rb"LASF",
    "E57": rb"ASTM-E57",
    "PCD": rb"(?:#.*\n)*VERSION .*\nFIELDS ",
    "OFF": rb"C?N?OFF\s",
    "OBJ": rb"(?:(?:#|mtllib |[og] ).*\n|\r?\n)*vn? ",
    "STL": rb"solid.*\s+facet ",
}
STATED_UNIT = re.compile(r"[\[(]([^\[\]()]{1,12})[\])]|\b[Uu]nits?(?: *[:=] *| +)(\w+)\s*$")
LAYOUTS = (
    "Give columns `x [mm]`, `y [mm]` and `z [mm]`; or a grid of z with x down its first column, y along its first row, "
    "and `x \\ y [mm]` in the corner."
)


def read_points(path: Path, name: str, settings: SurveySettings, findings: list[Finding]) -> pd.DataFrame:
    """The columns of `SURVEY_FILE`, in mm."""
    head = read_head(path, name, MAX_RECORD_BYTES)
    if ply.SIGNATURE.match(head):
        vertices = ply.read_vertices(path, name, head)
        return with_columns(_scaled(vertices.xyz, vertices.rows, vertices.comments, name, settings), SURVEY_FILE)
    try:
        return _from_table(path, name, head, settings, findings)
    except DataError:
        _refuse_other_formats(head, name)
        raise


def _refuse_other_formats(head: bytes, name: str) -> None:
    for kind, signature in OTHER_FORMATS.items():
        if re.match(signature, head):
            raise refuse(f"{kind} files are not read.", ply.EXPORT_AGAIN, file=name)


def _from_table(path: Path, name: str, head: bytes, settings: SurveySettings, findings: list[Finding]) -> pd.DataFrame:
    # CloudCompare writes its header as a comment.
    scanned = not is_workbook(head) and (path.stat().st_size > LARGE_FILE or head.startswith(b"//"))
    by_place = any(re.fullmatch(r"column \d+", header) for header in settings.columns)
    if (scanned or by_place) and (points := _from_channels(path, name, settings, findings)) is not None:
        return with_columns(points, SURVEY_FILE)
    grid, notes = read_grid(path, name, sheet=settings.sheet, encoding=settings.encoding, hidden=settings.hidden)
    filled, known = np.flatnonzero(grid.counts), Vocabulary(SURVEY_FILE, settings.columns).knows
    for place, index in enumerate(filled[:TOP_ROWS]):
        cells = grid.row(index)
        cornered = CORNER.search(cells[0])
        initials = {split_header(cell)[0].lower()[:1] for cell in cells if not looks_numeric(cell)}
        if not cornered and ({"x", "y"} <= initials or sum(map(known, cells)) > 1):  # The header of a list of points.
            break
        numbers = looks_numeric(cells[-1]) if cornered else all(map(looks_numeric, cells[1:]))
        if len(cells) >= 3 and numbers:
            if (
                len(cells) > 3
                and not cornered
                and (points := _from_channels(path, name, settings, findings)) is not None
            ):
                return with_columns(points, SURVEY_FILE)
            findings += notes
            above = [cell for row in filled[:place] for cell in grid.row(row)]
            return with_columns(_from_numbers(grid, filled[place:], above, name, settings), SURVEY_FILE)
    own: list[Finding] = []
    with with_warnings(own):
        points = read_with(settings, path, name, SURVEY_FILE, own)
        stop_at_errors(own)
    findings += own
    return points


def _from_channels(path: Path, name: str, settings: SurveySettings, findings: list[Finding]) -> pd.DataFrame | None:
    """A scanner's list of points, through the reader of records, which is quick. None for any other layout."""
    try:
        record = read_with_settings(path, name, settings)
    except DataError:
        return None
    vocabulary, headers = Vocabulary(SURVEY_FILE, settings.columns), [channel.title for channel in record.channels]
    above = [cell for cells in record.preamble for cell in cells]
    meant = [(vocabulary.match(Column(channel.title), headers).field, channel) for channel in record.channels]
    chosen = {column.name: channel for column, channel in meant if column}
    if any(map(CORNER.search, above)) or len(chosen) < sum(column is not None for column, _ in meant):
        return None
    if bare := not chosen and _is_bare_scan(record):
        chosen = dict(zip("xyz", record.channels, strict=False))
    if set(chosen) not in ({"x", "y", "z"}, {"x", "z"}):
        return None
    columns = {}
    for axis, channel in chosen.items():
        if channel.text is not None or channel.unreadable:
            problem = channel.first_unreadable
            raise DataError(problem) if problem else refuse("This column holds text.", LAYOUTS, file=name, column=axis)
        given = (settings.units.get(key) for key in (channel.title, channel.name, axis))
        columns[axis] = channel.values * _scale(axis, above, name, settings, next(filter(None, given), channel.unit))
    findings += record.findings
    if others := [channel.title for channel in record.channels if channel not in chosen.values()]:
        taken = "The first three columns are taken for x, y and z. " if bare else ""
        findings.append(Notice("note", f"{taken}These columns are not read: {', '.join(others)}.", file=name))
    points = pd.DataFrame(columns).assign(file=name, row=record.rows)
    counted = bare and points["x"].iloc[0] == len(points) - 1 and np.isnan(points["y"].iloc[0])
    return points[1:] if counted else points  # A PTS file starts with the number of its points.


def _is_bare_scan(record: Record) -> bool:
    """Columns without names, of which the first three cover a surface and do not start with the point's number."""
    if not (is_nameless(record) and 3 <= len(record.channels) <= MOST_SCANNED):
        return False
    if len(record.channels) == 3:
        return True
    xyz = np.column_stack([channel.values[:: len(record.rows) // 10_000 + 1] for channel in record.channels[:3]])
    xyz, first = xyz[(np.abs(xyz) < 1e12).all(axis=1)], record.channels[0].values[:FEWEST_SCANNED]
    numbered = np.mean(np.diff(first) == 1) > 0.9 and len(np.unique(xyz[:, 0])) == len(xyz)
    return len(xyz) >= FEWEST_SCANNED and not numbered and not is_line(xyz)


def _from_numbers(grid: Grid, rows: np.ndarray, above: list[str], name: str, settings: SurveySettings) -> pd.DataFrame:
    """Three bare columns, as scanners write them, or a grid."""
    corner, width = grid.row(rows[0])[0], int(grid.reaches[rows].max())
    while grid.counts[rows[-1]] == 1 and not looks_numeric(grid.row(rows[-1])[0]):  # Notes under the table.
        rows = rows[:-1]
    is_grid = not looks_numeric(corner)
    order = CORNER.search(corner)
    if (is_grid and not order) or (not is_grid and width != 3):
        message = "The file does not say which numbers are x and which are y."
        by_place = how_to_map(settings, {"column 1": "x", "column 2": "y", "column 3": "z"})
        raise refuse(
            message, f"{LAYOUTS} Or name columns by their place: {by_place}.", file=name, row=int(grid.lines[rows[0]])
        )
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
    return _scaled(numbers, lines, [corner, *above], name, settings)


def _scaled(xyz: Array, rows: np.ndarray, texts: list[str], name: str, settings: SurveySettings) -> pd.DataFrame:
    scales = [_scale(axis, texts, name, settings) for axis in "xyz"]
    return pd.DataFrame(xyz * scales, columns=["x", "y", "z"]).assign(file=name, row=rows)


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


def _scale(axis: str, texts: list[str], name: str, settings: SurveySettings, own: str = "") -> float:
    """From the column's `own` unit, the settings, or else the one length that the text above names."""
    found = (in_brackets or named for text in texts for in_brackets, named in STATED_UNIT.findall(text))
    stated = {unit for unit in found if fits(unit, "mm")}
    unit = (
        own or settings.units.get(axis) or settings.units.get("lengths") or (stated.pop() if len(stated) == 1 else "")
    )
    try:
        if not unit:
            raise UnitError("The file states no unit, or several.")
        return factor(unit, "mm")
    except UnitError as error:
        remedy = 'Give it under [surveys] in campaign.toml: units = { lengths = "mm" }, or `--unit lengths=mm`.'
        raise refuse(str(error), remedy, file=name, column=axis) from None
