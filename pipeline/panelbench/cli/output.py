"""Results to standard output. Heavy imports stay inside the functions, so that `--help` is quick."""

from __future__ import annotations

import json
import math
import shutil
import sys
import textwrap
from collections.abc import Mapping
from enum import StrEnum
from itertools import zip_longest
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from panelbench.cli.completion import method_ids
from panelbench.findings import UsageError
from panelbench.stages.destinations import write_file

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from panelbench.report.tables.model import Table

PIPE_WIDTH = 200
# Text that is longer than this may be wrapped, down to the narrower width.
LONG_TEXT, NARROWEST = 30, 20


class Format(StrEnum):
    text = "text"
    md = "md"
    csv = "csv"
    latex = "latex"
    xlsx = "xlsx"
    json = "json"


SUFFIXES = {".md": Format.md, ".csv": Format.csv, ".tex": Format.latex, ".xlsx": Format.xlsx, ".json": Format.json}

FormatOption = Annotated[Format | None, typer.Option("--format", help="Default: as the output file ends, or text.")]
OutputOption = Annotated[Path | None, typer.Option("--output", "-o", help="Write to this file.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the complete result as JSON.")]
MethodsOption = Annotated[
    list[str] | None, typer.Option("--method", "-m", metavar="ID", help="May be repeated.", autocompletion=method_ids)
]
SetOption = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="An option of the methods, such as gamma_m=1.15.")
]


def pairs(items: list[str] | None, flag: str) -> dict[str, str]:
    """The values of a repeated `flag KEY=VALUE`."""
    found = {}
    for item in items or ():
        key, equals, value = item.rpartition("=")
        if not equals or not key.strip():
            raise UsageError(f"{flag} takes KEY=VALUE, and {item!r} is not of that form.")
        found[key.strip()] = value.strip()
    return found


def is_text(form: Format | None) -> bool:
    return form in (None, Format.text)


def show(table: Table, form: Format | None = None, output: Path | None = None) -> None:
    """Print a table, or write it to `output`."""
    form = form or (SUFFIXES.get(output.suffix.lower(), Format.text) if output else Format.text)
    if form is Format.xlsx and output is None and sys.stdout.isatty():
        raise UsageError("A workbook cannot be shown in a terminal. Add `--output FILE.xlsx`.")
    content = _encode(table, form)
    if output is not None:
        from panelbench.report.writers.csv_text import for_excel

        write_file(output, for_excel(str(content)) if form is Format.csv else content)
    elif isinstance(content, bytes):
        sys.stdout.buffer.write(content)
    else:
        sys.stdout.write(content)


def write_plot(path: Path, figure: Figure) -> None:
    """Write the figure in the format that the file's ending names."""
    from panelbench.report.figures.style import render

    write_file(path, render(figure, plot_kind(path)))


def plot_kind(path: Path) -> str:
    kind = path.suffix.lower().lstrip(".")
    if kind not in ("svg", "pdf", "png"):
        raise UsageError(f"A plot's file name must end in .svg, .pdf or .png, and {path.name!r} does not.")
    return kind


def show_values(title: str, values: Mapping[str, object]) -> None:
    """Print names and values in two columns."""
    from panelbench.report.tables.model import display

    width = max(map(len, values), default=0)
    print(title, *(f"  {name:<{width}}  {display(value) or '-'}" for name, value in values.items()), sep="\n")


def show_json(value: object) -> None:
    """Print strict JSON: frames become lists of rows, and NaN and infinity become null."""
    print(_json(value))


def _json(value: object) -> str:
    return json.dumps(_plain(value), indent=2, ensure_ascii=False, allow_nan=False)


def _plain(value: Any) -> Any:
    if hasattr(value, "itertuples"):
        value = value.astype(object).where(value.notna(), None).to_dict("records")
    elif hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _encode(table: Table, form: Format) -> str | bytes:
    from panelbench.report.writers.csv_text import to_csv
    from panelbench.report.writers.latex import to_latex
    from panelbench.report.writers.markdown import to_markdown
    from panelbench.report.writers.xlsx import to_xlsx

    match form:
        case Format.csv:
            return to_csv(table.frame)
        case Format.md:
            return to_markdown(table, pad=True)
        case Format.latex:
            return to_latex(table)
        case Format.xlsx:
            return to_xlsx([table])
        case Format.json:
            return _json(table.frame) + "\n"
    return as_text(table, shutil.get_terminal_size().columns if sys.stdout.isatty() else PIPE_WIDTH)


def as_text(table: Table, screen: int) -> str:
    """Aligned columns. Only long text wraps: a number or a name is never cut to fit the terminal."""
    rows = [table.header, *table.cells]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    long = [width > LONG_TEXT for width in widths]
    room = screen - sum(width + 2 for width, is_long in zip(widths, long, strict=True) if not is_long)
    share = max(NARROWEST, room // max(sum(long), 1) - 2)
    widths = [min(width, share) if is_long else width for width, is_long in zip(widths, long, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    lines = [*textwrap.wrap(table.title, screen), ""] if table.title else []
    for row in rows:
        cells = [[c] if len(c) <= w else textwrap.wrap(c, w) for c, w in zip(row, widths, strict=True)]
        for parts in zip_longest(*cells, fillvalue=""):
            aligned = (c.rjust(w) if r else c.ljust(w) for c, w, r in zip(parts, widths, table.numeric, strict=True))
            lines.append("  ".join(aligned).rstrip())
    return "\n".join([*lines, *(["", *textwrap.wrap(table.note, min(screen, 120))] if table.note else [])]) + "\n"
