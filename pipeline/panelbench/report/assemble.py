"""Every file of the report, as its path within `reports/` and its content."""

from collections.abc import Iterator
from itertools import chain

from panelbench.progress import progress_bar
from panelbench.report.contents import Contents
from panelbench.report.figures.plots import Earlier, Plot, drawing
from panelbench.report.readme import readme
from panelbench.report.site.explorer import explorer_files
from panelbench.report.site.index import index_page
from panelbench.report.site.method_pages import method_pages
from panelbench.report.site.numerical import numerical_page
from panelbench.report.site.rendering import assets
from panelbench.report.site.specimen_pages import specimen_pages, survey_plots
from panelbench.report.writers.csv_text import to_csv
from panelbench.report.writers.latex import to_latex
from panelbench.report.writers.markdown import escape_markdown, to_markdown
from panelbench.report.writers.xlsx import to_xlsx

JOURNAL_KINDS = ("svg", "pdf", "png")
Files = Iterator[tuple[str, str | bytes]]


def report_files(contents: Contents, earlier: Earlier = lambda path: None) -> Files:
    """A figure whose data have not changed is taken from the `earlier` report."""
    surveys = survey_plots(contents.frames)
    plots = [Plot(f"figures/{name}", main.draw, JOURNAL_KINDS) for name, main in contents.figures.items()]
    pages = chain(_main_pages(contents), method_pages(contents), specimen_pages(contents, surveys))
    count = sum(map(len, (contents.frames["methods"], contents.frames["specimens"], surveys)))
    with (
        drawing([*plots, *surveys.values()], earlier) as figures,
        progress_bar("Writing the report", count + 3 * (len(contents.tables) + len(plots))) as advance,
    ):
        for file in chain(_tables(contents), pages, assets(), figures):
            yield file
            advance(1)


def _tables(contents: Contents) -> Files:
    yield "tables.xlsx", to_xlsx(list(contents.tables.values()))
    for name, table in contents.tables.items():
        yield f"tables/{name}.csv", to_csv(table.frame)
        yield f"tables/{name}.md", f"# {escape_markdown(table.title)}\n\n{to_markdown(table)}"
        yield f"tables/{name}.tex", to_latex(table)


def _main_pages(contents: Contents) -> Files:
    yield "index.html", index_page(contents)
    yield "README.md", readme(contents)
    yield from explorer_files(contents)
    yield "numerical.html", numerical_page(contents)
