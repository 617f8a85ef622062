"""A calculation sheet in the form that a file's ending names."""

from pathlib import Path

from panelbench.cli.pages import page
from panelbench.findings import UsageError
from panelbench.methods.engine.explanation import Explanation
from panelbench.report import calculation_sheet as sheet
from panelbench.report.tables.model import Table
from panelbench.report.writers.markdown import escape_markdown, to_markdown
from panelbench.report.writers.xlsx import to_xlsx

KINDS = (".html", ".md", ".txt", ".xlsx")


def check_sheet_name(path: Path) -> str:
    """The file's ending, which is one of `KINDS`."""
    if (kind := path.suffix.lower()) not in KINDS:
        found = f"A calculation sheet's name must end in one of {', '.join(KINDS)}, and {path.name!r} does not."
        raise UsageError(f"{found} For a PDF, print the .html sheet from a browser.")
    return kind


def sheet_as(kind: str, found: Explanation, source: str) -> str | bytes:
    """`source` says where the panel came from."""
    summary, steps = sheet.summary_table(found, source), list(sheet.step_tables(found))
    if kind == ".html":
        return sheet.to_html(found, source)
    if kind == ".xlsx":
        return to_xlsx([summary, Table("steps", "The calculation", found.steps)])
    if kind == ".md":
        parts = [f"## {escape_markdown(table.title)}\n\n{to_markdown(table)}" for table in steps]
        return "\n".join([f"# {escape_markdown(summary.title)}\n\n{to_markdown(summary)}", *parts])
    facts = "\n".join(f"- {label}: {text}" for label, text in sheet.facts(found, source).items())
    return page([summary.title, *steps, facts, sheet.verdict(found.prediction)])
