"""The report's README: its headline tables and figures, for someone who browses the repository."""

from panelbench.report.contents import Contents
from panelbench.report.tables.buckling import buckling_verdict
from panelbench.report.tables.verdict import verdict
from panelbench.report.writers.markdown import escape_markdown, to_markdown

FIGURES = ("ranking", "test_against_prediction", "evidence")
TABLES = ("other_methods", "summary_damaged")


def readme(contents: Contents) -> str:
    tables = contents.tables
    published = [table for name, table in tables.items() if name.startswith("published_")]
    blocks = [
        "# Results",
        "`panelbench run` writes this folder. Open `index.html` for the whole report; `tables/` holds every table.",
        *map(escape_markdown, verdict(contents.frames)),
        f"## {tables['headline'].title}",
        to_markdown(tables["headline"]),
        *(f"![{contents.figures[name].caption}](figures/{name}.png)" for name in FIGURES),
        *(block for name in TABLES for block in (f"## {tables[name].title}", to_markdown(tables[name]))),
        "## Published tables, regenerated",
        "\n".join(f"- [{escape_markdown(table.title)}](tables/{table.name}.md)" for table in published) or "None.",
        "## Elastic buckling formulas (computed data, not tests)",
        escape_markdown(buckling_verdict(contents.frames["buckling_summary"])),
    ]
    return "\n\n".join(block.strip() for block in blocks) + "\n"
