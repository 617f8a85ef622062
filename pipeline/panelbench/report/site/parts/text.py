"""Headings and prose as HTML. All else that reaches a page is escaped as it is."""

import re
from collections.abc import Mapping
from html import escape

from markupsafe import Markup

from panelbench.fields.labels import SUBSCRIPT, Label

CODE = re.compile(r"`([^`]+)`")
NAME = re.compile(r"(?<![\w`.])[A-Za-z]\w*_\w+(?![\w`])")


def heading(label: Label) -> Markup:
    """With subscripts, unless the words are a user's own."""
    text = escape(label.heading)
    return Markup(SUBSCRIPT.sub(r"<sub>\1</sub>", text) if label.meaning else text)


def plain(text: str) -> str:
    """Prose for a tooltip, which can show no code. It is not yet escaped."""
    return CODE.sub(r"\1", text)


def tooltip(label: Label) -> str:
    return plain(label.meaning) or "A column of the campaign's own table"


def prose(text: str, headings: Mapping[str, Label] | None = None) -> Markup:
    """Words between backticks become code, and the name of a column in `headings` becomes its heading."""
    html = escape(text)
    if headings:
        html = NAME.sub(lambda name: f"“{heading(headings[name[0]])}”" if name[0] in headings else name[0], html)
    return Markup(CODE.sub(r"<code>\1</code>", html))
