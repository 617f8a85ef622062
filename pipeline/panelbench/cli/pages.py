"""Tables and paragraphs as one page of text that fits a terminal."""

import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import replace

from panelbench.cli.output import LONG_TEXT, NARROWEST, as_text
from panelbench.report.tables.brief_calibration import Brief
from panelbench.report.tables.brief_comparison import widths_of
from panelbench.report.tables.model import Table

WIDTH = 100
# One line of the forty is left for the exclusions, and one for a warning.
HEIGHT = 38
OTHERS = "Not pooled with these (choose one with --where \"league == '…'\")"


def page(blocks: Iterable[Table | str]) -> str:
    """The blocks with an empty line between them."""
    texts = (as_text(block, WIDTH) if isinstance(block, Table) else _wrapped(block) for block in blocks)
    return "\n".join(filter(None, texts))


def in_parts(table: Table, keys: int = 1) -> Iterator[Table]:
    """A wide table as several, each of which repeats the first `keys` columns."""
    widths = [(2 * NARROWEST if width > LONG_TEXT else width) + 2 for width in widths_of(table)]
    parts: list[list[int]] = [[]]
    for column in range(keys, len(widths)):
        if parts[-1] and sum(widths[own] for own in (*range(keys), *parts[-1], column)) > WIDTH + 2:
            parts.append([])
        parts[-1].append(column)
    for part in parts:
        title, note = table.title * (part is parts[0]), table.note * (part is parts[-1])
        yield replace(table, title=title, note=note, frame=table.frame.iloc[:, [*range(keys), *part]])


def brief_page(brief: Brief, *, whole: bool) -> str:
    """In `HEIGHT` lines, unless `whole`. Other leagues and then the last warnings make room, and are counted."""

    def with_first(warnings: int, others: int) -> str:
        cut = {"warning(s)": len(brief.warnings) - warnings, "class(es)": len(brief.other_leagues) - others}
        more = "".join(f"{n} more {what}, " for what, n in cut.items() if n)
        return page(
            [
                *brief.answer,
                "\n- ".join(["Take care", *brief.warnings[:warnings]]) * bool(warnings),
                f"{OTHERS}: {'; '.join(brief.other_leagues[:others])}." * bool(others),
                f"--full shows {more}every table and the exclusions." * (not whole),
            ]
        )

    warnings, others = len(brief.warnings), len(brief.other_leagues)
    sizes = [(warnings, n) for n in range(others, 0, -1)] + [(n, min(others, 1)) for n in range(warnings, -1, -1)]
    pages = (with_first(*size) for size in sizes)
    return next((text for text in pages if whole or text.count("\n") <= HEIGHT), None) or with_first(0, 0)


def _wrapped(text: str) -> str:
    lines = (
        textwrap.fill(line, WIDTH, subsequent_indent="  " * line.startswith(("-", "(", " ")))
        for line in text.splitlines()
    )
    return "".join(f"{line}\n" for line in lines)
