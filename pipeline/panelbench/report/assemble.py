"""Every file of the report, as its path within `reports/` and its content."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import chain

from panelbench.report.contents import Contents
from panelbench.report.figures.plots import figure_files
from panelbench.report.readme import readme
from panelbench.report.site.explorer import explorer_files
from panelbench.report.site.index import index_page
from panelbench.report.site.method_pages import method_pages
from panelbench.report.site.numerical import numerical_page
from panelbench.report.site.rendering import assets
from panelbench.report.site.specimen_pages import specimen_pages, survey_figures
from panelbench.report.tables.model import Table
from panelbench.report.writers.csv_text import for_excel, to_csv
from panelbench.report.writers.latex import to_latex
from panelbench.report.writers.markdown import escape_markdown, to_markdown
from panelbench.report.writers.xlsx import to_xlsx

JOURNAL_KINDS = ("svg", "pdf", "png")
Files = Iterator[tuple[str, str | bytes]]
Part = Callable[[], Mapping[str, str | bytes]]


def report_parts(contents: Contents) -> Iterator[tuple[str, Part]]:
    """The files that take long to make, in named parts. Each rests on its arguments alone."""
    yield "workbook", partial(_workbook, list(contents.tables.values()))
    for name, main in contents.figures.items():
        yield f"figures/{name}", partial(figure_files, f"figures/{name}", main.draw, JOURNAL_KINDS)
    for path, draw in survey_figures(contents.frames).values():
        yield path, partial(figure_files, path, draw)


def report_files(contents: Contents) -> Files:
    """All the other files."""
    return chain(_tables(contents), _main_pages(contents), method_pages(contents), specimen_pages(contents), assets())


def _workbook(tables: list[Table]) -> dict[str, bytes]:
    return {"tables.xlsx": to_xlsx(tables)}


def _tables(contents: Contents) -> Files:
    for name, table in contents.tables.items():
        yield f"tables/{name}.csv", for_excel(to_csv(table.frame))
        yield f"tables/{name}.md", f"# {escape_markdown(table.title)}\n\n{to_markdown(table)}"
        yield f"tables/{name}.tex", to_latex(table)


def _main_pages(contents: Contents) -> Files:
    yield "index.html", index_page(contents)
    yield "README.md", readme(contents)
    yield from explorer_files(contents)
    yield "numerical.html", numerical_page(contents)
