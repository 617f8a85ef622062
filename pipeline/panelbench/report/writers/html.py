"""Tables and paragraphs as a piece of HTML for a notebook. Every text is escaped."""

from collections.abc import Iterable
from html import escape
from itertools import groupby

from panelbench.report.tables.model import Table

MOST_ROWS = 60
# A cell of more characters than this is kept wide, so that a table with many columns does not grow tall.
LONG_TEXT = 50
# Without these classes, Jupyter typesets a name between two dollar signs as a formula.
NO_FORMULAS = "tex2jax_ignore mathjax_ignore"


def to_html(title: str, blocks: Iterable[Table | str]) -> str:
    """In a text, lines that start with a hyphen are a list. Empty blocks are left out."""
    parts = (_table(block) if isinstance(block, Table) else _text(block) for block in blocks)
    body = "\n".join(filter(None, [f"<h4>{escape(title)}</h4>", *parts]))
    return f'<div class="{NO_FORMULAS}" style="max-width: 60em; overflow-x: auto">\n{body}\n</div>'


def _text(text: str) -> str:
    parts = []
    for is_list, lines in groupby(escape(text).splitlines(), lambda line: line.startswith("- ")):
        if is_list:
            parts.append(f"<ul>{''.join(f'<li>{line[2:]}</li>' for line in lines)}</ul>")
        else:
            parts.append(f"<p>{'<br>'.join(lines)}</p>")
    return "".join(parts)


def _table(table: Table) -> str:
    count = len(table.frame)
    if not count:
        return ""
    rows = "\n".join(_row("td", cells, table.numeric) for cells in table.head(MOST_ROWS).cells)
    title = f"<p><b>{escape(table.title)}</b></p>" * bool(table.title)
    cut = f"These are the first {MOST_ROWS} of {count:,} rows. " * (count > MOST_ROWS)
    head = f"<thead>{_row('th', table.header, table.numeric)}</thead>" * any(table.header)
    return f'{title}<table style="margin-left: 0">{head}\n<tbody>{rows}</tbody></table>{_text(cut + table.note)}'


def _row(tag: str, cells: list[str], numeric: list[bool]) -> str:
    parts = []
    for text, is_number in zip(cells, numeric, strict=True):
        style = f"text-align: {'right' if is_number else 'left'}" + "; min-width: 20em" * (len(text) > LONG_TEXT)
        parts.append(f'<{tag} style="{style}">{escape(text)}</{tag}>')
    return f"<tr>{''.join(parts)}</tr>"
