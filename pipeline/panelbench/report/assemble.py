"""Every file of the report, as its path within `reports/` and its content."""

from collections.abc import Iterator
from itertools import chain

from panelbench.progress import progress_bar
from panelbench.report.contents import Contents
from panelbench.report.figures.plots import Plot, draw_all
from panelbench.report.readme import readme
from panelbench.report.site.index import index_page
from panelbench.report.site.method_pages import method_pages
from panelbench.report.site.specimen_pages import specimen_pages
from panelbench.report.writers import formats
from panelbench.report.writers.csv_text import to_csv
from panelbench.report.writers.latex import to_latex

JOURNAL_KINDS = ("svg", "pdf", "png")


def report_files(contents: Contents) -> Iterator[tuple[str, str | bytes]]:
    yield "index.html", index_page(contents)
    yield "README.md", readme(contents)
    yield "tables.xlsx", formats.to_xlsx(list(contents.tables.values()))
    for name, table in contents.tables.items():
        yield f"tables/{name}.csv", to_csv(table.frame)
        yield f"tables/{name}.md", f"# {formats.escape_markdown(table.title)}\n\n{formats.to_markdown(table)}"
        yield f"tables/{name}.tex", to_latex(table)

    plots = [Plot(f"figures/{name}", main.draw, JOURNAL_KINDS) for name, main in contents.figures.items()]
    with progress_bar("Writing pages", len(contents.frames["methods"]) + len(contents.frames["specimens"])) as advance:
        for page in chain(method_pages(contents), specimen_pages(contents)):
            yield f"{page.path}.html", page.html
            plots += page.plots
            advance(1)
    with progress_bar("Drawing figures", len(plots)) as advance:
        for files in draw_all(plots):
            yield from files.items()
            advance(1)
