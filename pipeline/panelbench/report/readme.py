"""The report's README: its headline tables and figures, for someone who browses the repository."""

from dataclasses import replace

from panelbench.fields.labels import label
from panelbench.report.contents import Contents
from panelbench.report.tables import overview
from panelbench.report.tables.buckling import buckling_verdict
from panelbench.report.tables.conclusions import index_conclusion
from panelbench.report.tables.model import Table
from panelbench.report.tables.numerical import numerical_verdict
from panelbench.report.tables.verdict import verdict
from panelbench.report.writers.markdown import escape_markdown, to_markdown

NUMERICAL = ("numerical_unsafe_rules", "numerical_by_profile", "numerical_by_load", "numerical_plates_by_load")


def readme(contents: Contents) -> str:
    frames, tables = contents.frames, contents.tables
    published = [table for name, table in tables.items() if name.startswith("published_")]
    numerical = [block for name in NUMERICAL if name in tables for block in _table(tables[name], "###")]

    def figure(name: str) -> str:
        return f"![{contents.figures[name].caption}](figures/{name}.png)"

    blocks = [
        "# Results",
        "`panelbench run` writes this folder. Open `index.html` for the whole report; `tables/` holds every table.",
        *map(escape_markdown, verdict(frames)),
        *_table(overview.ranked_table(frames)),
        *map(figure, ("ranking", "test_against_prediction", "evidence")),
        "## Regressions on the interaction index",
        escape_markdown(index_conclusion(contents.index_lines, contents.confidence)),
        figure("interaction_index"),
        *_table(overview.others_table(frames)),
        *_table(tables["summary_damaged"]),
        *(["## Numerical cases", *map(escape_markdown, numerical_verdict(frames)), *numerical] if numerical else []),
        "## Published tables, regenerated",
        "\n".join(f"- [{escape_markdown(table.title)}](tables/{table.name}.md)" for table in published) or "None.",
        "## Elastic buckling formulas (computed data, not tests)",
        escape_markdown(buckling_verdict(frames["buckling_summary"])),
    ]
    return "\n\n".join(block.strip() for block in blocks) + "\n"


def _table(table: Table, level: str = "##") -> list[str]:
    """Its title, and the table under headings in words."""
    if table.frame.empty:
        return []
    table = table.without_empty_columns()
    words = {name: label(name).text for name in table.header}
    digits = {words[name]: count for name, count in table.digits.items() if name in words}
    return [
        f"{level} {table.title}",
        to_markdown(replace(table, frame=table.frame.rename(columns=words), digits=digits)),
    ]
