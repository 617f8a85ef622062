"""Every file of the report, as its path within `reports/` and its content."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import chain

from panelbench.report import synthetic
from panelbench.report.cases import CaseContents
from panelbench.report.contents import Contents
from panelbench.report.figures.plots import figure_files
from panelbench.report.readme import readme
from panelbench.report.site.case_pages import case_files
from panelbench.report.site.explorer import cases_data, explorer_files
from panelbench.report.site.index import main_pages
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
# These figures never show a made-up specimen.
WITHOUT_SYNTHETIC = ("buckling_diagrams", "evidence", "deflections")
OF_CASES = "numerical cases"
Files = Iterator[tuple[str, str | bytes]]
Part = Callable[[], Mapping[str, str | bytes]]


def report_parts(contents: Contents) -> Iterator[tuple[str, Part]]:
    """The files that a new campaign may leave as they are, in named parts. Each rests on its arguments alone."""
    yield OF_CASES, partial(_of_cases, contents.cases)
    made_up = synthetic.counted(contents.frames)
    for name, main in contents.figures.items():
        draw = partial(synthetic.stamped, main.draw) if made_up and name not in WITHOUT_SYNTHETIC else main.draw
        yield f"figures/{name}", partial(figure_files, f"figures/{name}", draw, JOURNAL_KINDS)
    for path, survey in survey_figures(contents.frames).values():
        yield path, partial(figure_files, path, survey)


def workbook(contents: Contents) -> tuple[str, Callable[[], bytes]]:
    """Its path, and the work of making it, which takes longest of all."""
    return "tables.xlsx", partial(to_xlsx, list(contents.tables.values()))


def report_files(contents: Contents) -> Files:
    """All the other files."""
    tables = (table for name, table in contents.tables.items() if name not in contents.cases.tables)
    pages = (main_pages(contents), explorer_files(contents), method_pages(contents), specimen_pages(contents))
    return chain(_tables(tables), [("README.md", readme(contents))], *pages, assets())


def _of_cases(cases: CaseContents) -> dict[str, str | bytes]:
    pages = [("numerical.html", numerical_page(cases)), cases_data(cases), *case_files(cases)]
    return dict([*_tables(cases.tables.values()), *pages])


def _tables(tables: Iterable[Table]) -> Files:
    for table in tables:
        yield f"tables/{table.name}.csv", for_excel(to_csv(table.frame))
        yield f"tables/{table.name}.md", f"# {escape_markdown(table.title)}\n\n{to_markdown(table)}"
        yield f"tables/{table.name}.tex", to_latex(table)
