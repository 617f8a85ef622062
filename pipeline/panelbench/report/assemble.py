"""Every file of the report, as its path within `reports/` and its content."""

from collections.abc import Callable, Iterator
from itertools import chain

from panelbench.report import formats
from panelbench.report.contents import Contents
from panelbench.report.csv_text import to_csv
from panelbench.report.readme import readme
from panelbench.report.site.index import index_page
from panelbench.report.site.method_pages import method_pages
from panelbench.report.site.specimen_pages import specimen_pages
from panelbench.report.style import render

FIGURE_KINDS = ("svg", "pdf", "png")


def steps(contents: Contents) -> int:
    """How often `report_files` advances."""
    return len(contents.figures) + len(contents.frames["methods"]) + len(contents.frames["specimens"])


def report_files(contents: Contents, advance: Callable[[float], None]) -> Iterator[tuple[str, str | bytes]]:
    for name, table in contents.tables.items():
        yield f"tables/{name}.csv", to_csv(table.frame)
        yield f"tables/{name}.md", f"# {formats.escape_markdown(table.title)}\n\n{formats.to_markdown(table)}"
        yield f"tables/{name}.tex", formats.to_latex(table)
    yield "tables.xlsx", formats.to_xlsx(list(contents.tables.values()))
    for name, main in contents.figures.items():
        figure = main.draw()
        for kind in FIGURE_KINDS:
            yield f"figures/{name}.{kind}", render(figure, kind)
            figure.set_layout_engine("none")  # The first rendering has laid it out.
        advance(1)
    for page in chain(method_pages(contents), specimen_pages(contents)):
        yield from page.items()
        advance(1)
    yield "index.html", index_page(contents)
    yield "README.md", readme(contents)
