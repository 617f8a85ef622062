"""The templates, and where the pages lie relative to one another."""

from functools import cache
from typing import NamedTuple

import jinja2

from panelbench.files.names import safe_name
from panelbench.report.figures.plots import Plot
from panelbench.report.tables.model import display


class Page(NamedTuple):
    """A page's path without the ending, its text, and the figures that it shows."""

    path: str
    html: str
    plots: list[Plot]


@cache
def method_path(method: str) -> str:
    """The path of a method's page and figure, without the ending."""
    return f"methods/{safe_name(method)}"


def specimen_path(campaign: str, specimen: str) -> str:
    return f"specimens/{safe_name(campaign, specimen)}"


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__ or ""),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals.update(method_path=method_path, specimen_path=specimen_path)
    environment.filters["display"] = display
    return environment


def render_page(template: str, **values: object) -> str:
    """A page from its template. Every value is escaped."""
    return _environment().get_template(f"{template}.html").render(**values)
