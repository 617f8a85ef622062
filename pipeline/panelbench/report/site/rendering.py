"""Pages from their templates, and the styles and scripts that they share."""

from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

import jinja2
from markupsafe import Markup

from panelbench.fields.labels import label
from panelbench.findings import UsageError
from panelbench.report import synthetic
from panelbench.report.cases import CaseContents
from panelbench.report.contents import Contents
from panelbench.report.site import paths
from panelbench.report.site.parts import heat, text
from panelbench.report.site.parts.grid import Grid
from panelbench.report.tables.model import Table, display


def _grid(table: Table, root: str = "") -> Markup:
    return Grid(table, root, numerical=table.name.startswith("numerical_")).html()


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__ or ""),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.globals.update(paths=paths, heat=heat, label=label, grid=_grid)
    environment.filters.update(display=display, prose=text.prose, heading=text.heading, tooltip=text.tooltip)
    return environment


def render_page(template: str, contents: Contents | CaseContents, **values: object) -> str:
    """A page from its template. Every value is escaped."""
    made_up = synthetic.warning(contents.frames)
    return _environment().get_template(f"{template}.html").render(contents=contents, made_up=made_up, **values)


def render_alone(template: str, **values: object) -> str:
    """A page that is no part of the report. Every value is escaped."""
    return _environment().get_template(f"{template}.html").render(**values)


def render_part(template: str, **values: object) -> Markup:
    """A part of a page."""
    return Markup(_environment().get_template(f"{template}.html").render(**values))


def assets() -> Iterator[tuple[str, bytes]]:
    """The report's own styles and scripts, and Plotly's script as its package ships it."""
    for file in sorted(files(__package__ or "").joinpath("assets").iterdir(), key=lambda file: file.name):
        yield f"assets/{file.name}", file.read_bytes()
    plotly = find_spec("plotly")
    if plotly is None or plotly.origin is None:
        raise UsageError("The report needs Plotly's script. Install it with `pip install plotly`.")
    yield "assets/plotly.min.js", (Path(plotly.origin).parent / "package_data/plotly.min.js").read_bytes()
