"""Tables as Markdown and XLSX. Users' text stays text in each."""

import datetime
import io
import re
from collections.abc import Sequence

import pandas as pd

from panelbench.findings import UsageError
from panelbench.report.tables.model import Table

MARKDOWN_MARKS = re.compile(r"([\\`*\[\]|$~#]|(?<![^\W_])_|_(?![^\W_]))")
XLSX_DATE = datetime.datetime(2000, 1, 1)
XLSX_ROWS = 1_048_576
XLSX_NAME = 31


def escape_markdown(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return MARKDOWN_MARKS.sub(r"\\\1", " ".join(text.splitlines()))


def to_markdown(table: Table, *, pad: bool = False) -> str:
    """A pipe table, and its note. With `pad` the columns line up in a terminal."""
    rows = [[escape_markdown(cell) for cell in row] for row in [table.header, *table.cells]]
    widths = [max(4, min(30, max(map(len, column)))) if pad else 0 for column in zip(*rows, strict=True)]
    layout = list(zip(widths, table.numeric, strict=True))
    rows.insert(1, [("---:" if right else "---").rjust(width, "-") for width, right in layout])
    lines = [
        "| " + " | ".join(c.rjust(w) if right else c.ljust(w) for c, (w, right) in zip(row, layout, strict=True)) + " |"
        for row in rows
    ]
    return "\n".join([*lines, *(["", escape_markdown(table.note)] if table.note else [])]) + "\n"


def _sheet_names(names: Sequence[str]) -> list[str]:
    """The names cut to a sheet's limit. Those that then coincide end in their place in the workbook."""
    cut = [name[:XLSX_NAME] for name in names]
    return [name if cut.count(name) == 1 else f"{name[: XLSX_NAME - 5]}~{i}" for i, name in enumerate(cut, start=1)]


def to_xlsx(tables: Sequence[Table]) -> bytes:
    """One workbook with a sheet for each table, and a last sheet of their titles and notes."""
    import xlsxwriter

    buffer = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False, "nan_inf_to_errors": True}
    names = _sheet_names([*(table.name for table in tables), "about"])
    rows = [(name, table.title, table.note) for name, table in zip(names, tables, strict=False)]
    about = Table("about", "", pd.DataFrame(rows, columns=["sheet", "title", "note"]))
    with xlsxwriter.Workbook(buffer, options) as book:
        book.set_properties({"created": XLSX_DATE})
        bold = book.add_format({"bold": True, "bottom": 1})
        for name, table in zip(names, [*tables, about], strict=True):
            if len(table.frame) >= XLSX_ROWS:
                raise UsageError(f"A sheet holds {XLSX_ROWS:,} rows, and {table.name} has more. Use CSV.")
            sheet = book.add_worksheet(name)
            sheet.add_write_handler(str, lambda to, *cell: to.write_string(*cell))
            sheet.write_row(0, 0, table.header, bold)
            values = table.frame.astype(object).where(table.frame.notna(), None)
            for number, row in enumerate(values.itertuples(index=False, name=None), start=1):
                sheet.write_row(number, 0, row)
            sheet.freeze_panes(1, 0)
            sheet.autofit(400)
    return buffer.getvalue()
