"""A small synthetic specimen table, as the files that a laboratory would save."""

import csv
import io

from panelbench.campaigns.specimens import read_specimens
from panelbench.findings import DataError

HEADER = [
    "specimen", "stiffener", "b [mm]", "t [mm]", "L [mm]", "hw [mm]", "tw [mm]", "bf [mm]", "tf [mm]", "fy [N/mm²]",
    "E [GPa]", "nu", "ends", "e [mm]", "P_test [kN]",
]  # fmt: skip
ROWS = [
    ["007", "tee", 600, 9.8, 2400, 150, 7.9, 80, 11.8, 362, 207, 0.3, "pinned", -3.5, 2140.5],
    ["1.10", "angle", 500, 9.8, 2400, 120, 7.9, 60, 9.8, 362, 207, 0.3, "pinned", 0, 1710],
    ["NA", "flat", 450, 7.9, 1800, 110, 9.8, "", "", 371, 205, 0.3, "pinned", 2, 985],
]


def changed(**cells):
    """The table with these cells of its first row changed. `None` drops a column; a new header adds one."""
    names = [header.split(" [")[0] for header in HEADER]
    columns = {header: [row[place] for row in ROWS] for place, header in enumerate(HEADER)}
    for name, value in cells.items():
        header = HEADER[names.index(name)] if name in names else name
        columns[header] = None if value is None else [value, *columns.get(header, [""] * len(ROWS))[1:]]
    kept = {header: values for header, values in columns.items() if values is not None}
    return [list(kept), *map(list, zip(*kept.values(), strict=True))]


def renamed(**headers):
    """The table with other headers for these columns."""
    return [[headers.get(header.split(" [")[0], header) for header in HEADER], *ROWS]


def as_text(rows=(HEADER, *ROWS), *, number=str, **dialect):
    stream = io.StringIO()
    cells = ([number(cell) if isinstance(cell, int | float) else cell for cell in row] for row in rows)
    csv.writer(stream, **{"lineterminator": "\n", **dialect}).writerows(cells)
    return stream.getvalue()


def write(path, content=None):
    """Save rows, text or bytes."""
    if not isinstance(content, str | bytes):
        content = as_text(content or (HEADER, *ROWS))
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def write_workbook(path, **sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    book.save(path)
    return path


def findings_of(source, severity="error", **options):
    try:
        findings = read_specimens(source, **options)[1]
    except DataError as error:
        findings = error.findings
    return [finding for finding in findings if finding.severity == severity]


def frame_of(source, **options):
    frame, findings = read_specimens(source, **options)
    assert [str(finding) for finding in findings if finding.severity == "error"] == []
    return frame
