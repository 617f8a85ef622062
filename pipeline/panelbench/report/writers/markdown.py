"""Tables as Markdown. Users' text stays text."""

import re

from panelbench.report.tables.model import Table

MARKDOWN_MARKS = re.compile(r"([\\`*\[\]|$~#]|(?<![^\W_])_|_(?![^\W_]))")


def escape_markdown(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return MARKDOWN_MARKS.sub(r"\\\1", " ".join(text.splitlines()))


def to_markdown(table: Table, *, pad: bool = False) -> str:
    """A pipe table, and its note. With `pad` the columns line up in a terminal."""
    columns = []
    for name, cells, right in zip(table.header, table.columns(escape_markdown), table.numeric, strict=True):
        column = [escape_markdown(name), *cells]
        width = max(4, min(30, max(map(len, column)))) if pad else 0
        if pad:
            column = [cell.rjust(width) if right else cell.ljust(width) for cell in column]
        column.insert(1, ("---:" if right else "---").rjust(width, "-"))
        columns.append(column)
    lines = [f"| {' | '.join(row)} |" for row in zip(*columns, strict=True)]
    return "\n".join([*lines, *(["", escape_markdown(table.note)] if table.note else [])]) + "\n"
