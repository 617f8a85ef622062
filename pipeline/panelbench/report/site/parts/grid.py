"""A table as HTML. Its cells are made once, so that any number of pages can each show some of its rows."""

from collections.abc import Collection
from html import escape

import numpy as np
import pandas as pd
from markupsafe import Markup

from panelbench.fields.labels import Label, label
from panelbench.report.site.parts.text import heading, prose, tooltip
from panelbench.report.site.paths import method_path, specimen_path
from panelbench.report.tables.model import Table, in_words

MOST_ROWS = 300
LONGEST_UNWRAPPED = 32
EMPTY = "<td></td>"
# Columns by what their cells hold: methods' ids, names of columns, the project's own words, and sentences.
METHODS = {"method", "other"}
COLUMNS = {"variable", "factor", "column"}
WORDS = {"status", "verdict", "load_path", "point"}
PROSE = {
    "note", "reason", "detail", "message", "remedy", "source", "equation", "evidence", "reference", "title", "cause",
    "printed", "read as", "why", "meaning",
}  # fmt: skip


class Grid:
    """`root` leads from the page to the report's folder. The columns `hide` are known from the page."""

    def __init__(self, table: Table, root: str = "", *, hide: Collection[str] = (), numerical: bool = False) -> None:
        self.table, self._root, self._numerical = table, root, numerical
        self.labels = {name: self._label(name) for name in table.header}
        shown = [place for place, name in enumerate(table.header) if name not in hide]
        self._heads = np.array([self._head(place) for place in shown], dtype=object)
        self._cells = np.empty((len(table.frame), len(shown)), dtype=object)
        for column, place in enumerate(shown):
            self._cells[:, column] = self._column(place)
        self._filled = self._cells != EMPTY
        self._note = f'<p class="note">{prose(table.note, self.labels)}</p>' if table.note else ""

    def html(self, rows: np.ndarray | None = None, most: int | None = MOST_ROWS) -> Markup:
        """The rows at these places, without the columns that are empty there. A long table is cut, and says so."""
        rows = np.arange(len(self._cells)) if rows is None else rows
        if not len(rows):
            return Markup('<p class="note">None.</p>')
        used = self._filled[rows].any(axis=0)
        body = "</tr>\n<tr>".join(map("".join, self._cells[rows[:most]][:, used].tolist()))
        html = f"<thead><tr>{''.join(self._heads[used])}</tr></thead>\n<tbody>\n<tr>{body}</tr>\n</tbody>"
        cut = _cut(most, len(rows), f"{self._root}tables/{self.table.name}.csv") if most and len(rows) > most else ""
        return Markup(f'<div class="scroll"><table class="sortable">{html}</table></div>{cut}{self._note}')

    def coded(self) -> dict[str, object]:
        """The table as data, from which `case.js` sets some of its rows. A row holds the places of its cells."""
        places, cells = pd.factorize(self._cells.ravel())
        rows = places.reshape(self._cells.shape).tolist()
        return {"heads": self._heads.tolist(), "cells": cells.tolist(), "rows": rows, "note": self._note}

    def _label(self, name: str) -> Label:
        family = "published" if self.table.name.startswith("published_") else self.table.name.removeprefix("numerical_")
        found = label(self.table.fields.get(name, name), family, numerical=self._numerical)
        return Label(name, found.meaning) if name in self.table.fields else found

    def _head(self, place: int) -> str:
        found, kind = self.labels[self.table.header[place]], ' class="n"' * self.table.numeric[place]
        return f'<th{kind} title="{escape(tooltip(found))}">{heading(found)}</th>'

    def _column(self, place: int) -> np.ndarray | list[str]:
        header, (places, texts) = self.table.header, self.table.distinct[place]
        name = self.table.fields.get(header[place], header[place])
        if name == "specimen" and "campaign" in header:
            pairs = zip(self.table.frame["campaign"].tolist(), self.table.frame[header[place]].tolist(), strict=True)
            return [self._link(specimen_path(*pair, self._numerical), pair[1]) for pair in pairs]
        if self.table.numeric[place]:
            cells = [f'<td class="n">{text}</td>' if text else EMPTY for text in texts]
        else:
            cells = [self._cell(name, text) if text else EMPTY for text in texts]
        return np.array(cells, dtype=object)[places]

    def _link(self, path: str, text: str) -> str:
        return f'<td><a href="{self._root}{escape(path)}">{escape(text)}</a></td>'

    def _cell(self, name: str, text: str) -> str:
        if name in METHODS:
            return self._link(method_path(text), text)
        if name in COLUMNS:
            found = label(text, "specimens" if name == "column" else "", numerical=self._numerical)
            said = f"{tooltip(found)} ({text})" if found.meaning and not self._numerical else tooltip(found)
            return f'<td title="{escape(said)}">{heading(found)}</td>'
        text = in_words(name, text)
        html = prose(text) if name in PROSE else escape(text.replace("_", " ") if name in WORDS else text)
        return f'<td class="prose">{html}</td>' if len(text) > LONGEST_UNWRAPPED else f"<td>{html}</td>"


def _cut(most: int, rows: int, path: str) -> str:
    return f'<p class="note">The first {most} of {rows:,} rows. <a href="{path}">The CSV file</a> has all.</p>'
