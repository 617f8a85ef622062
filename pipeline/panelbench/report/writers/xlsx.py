"""Tables as one workbook. Users' text stays text."""

import datetime
import io
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from panelbench.findings import UsageError, log
from panelbench.report.tables.model import Table

CREATED = datetime.datetime(2000, 1, 1)
# Excel's limits: the rows of a sheet, the length of its name, and the UTF-16 units of a cell.
MOST_ROWS, LONGEST_NAME, LONGEST_TEXT = 1_048_576, 31, 32_767
CUT = " … [cut here: a cell holds no more. The CSV form of the table has the whole text.]"
WIDEST_COLUMN = 55


def to_xlsx(tables: Sequence[Table]) -> bytes:
    """One workbook with a sheet for each table, and a last sheet of their titles and notes."""
    import xlsxwriter

    buffer = io.BytesIO()
    names = _sheet_names([*(table.name for table in tables), "about"])
    rows = [(name, table.title, table.note) for name, table in zip(names, tables, strict=False)]
    about = Table("about", "", pd.DataFrame(rows, columns=["sheet", "title", "note"]))
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        book.set_properties({"created": CREATED})
        bold = book.add_format({"bold": True, "bottom": 1})
        for name, table in zip(names, [*tables, about], strict=True):
            if len(table.frame) >= MOST_ROWS:
                raise UsageError(f"A sheet holds {MOST_ROWS:,} rows, and {table.name} has more. Use CSV.")
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            for place, (header, column) in enumerate(table.frame.items()):
                sheet.write_string(0, place, _fitted(str(header), sheet, 0), bold)
                widest = max(len(str(header)), _write_column(sheet, place, column))
                sheet.set_column(place, place, min(widest + 2, WIDEST_COLUMN))
    return buffer.getvalue()


def _sheet_names(names: Sequence[str]) -> list[str]:
    """The names cut to a sheet's limit. Those that then coincide end in their place in the workbook."""
    cut = [name[:LONGEST_NAME] for name in names]
    return [name if cut.count(name) == 1 else f"{name[: LONGEST_NAME - 5]}~{i}" for i, name in enumerate(cut, start=1)]


def _write_column(sheet: Any, place: int, column: pd.Series) -> int:
    """Write the cells under the header, and return the width that they need."""
    known = column.notna().to_numpy()
    width = 10 if column.dtype.kind == "f" else 0
    for row, value in zip((np.flatnonzero(known) + 1).tolist(), column[known].tolist(), strict=True):
        if isinstance(value, float):
            sheet.write_number(row, place, value)
        elif not isinstance(value, str):
            sheet.write(row, place, value)
        elif value:
            sheet.write_string(row, place, _fitted(value, sheet, row))
            width = max(width, len(value))
    return width


def _fitted(text: str, sheet: Any, row: int) -> str:
    if 2 * len(text) <= LONGEST_TEXT or len(units := text.encode("utf-16-le")) <= 2 * LONGEST_TEXT:
        return text
    message = "warning: sheet %s, row %d: a text of %d characters is cut to what a cell holds. CSV keeps it whole."
    log.warning(message, sheet.name, row + 1, len(text))
    return units[: 2 * (LONGEST_TEXT - len(CUT))].decode("utf-16-le", "ignore") + CUT
