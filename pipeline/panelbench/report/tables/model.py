"""A table as it is shown to people."""

import math
import numbers
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

SAID = {"stiffener": {"none": "bare plate"}}


@dataclass(frozen=True, eq=False)
class Table:
    """A frame with its caption. `name` is a plain file name; `digits` gives a column's decimals for display.

    CSV and XLSX always hold the numbers unrounded. Where a header is words already, `fields` names its column in the
    dictionary, which explains it.
    """

    name: str
    title: str
    frame: pd.DataFrame
    note: str = ""
    digits: Mapping[str, int] = field(default_factory=dict)
    fields: Mapping[str, str] = field(default_factory=dict)

    def head(self, rows: int) -> "Table":
        return replace(self, frame=self.frame.head(rows))

    def only(self, *columns: str) -> "Table":
        """Those of `columns` that the table has."""
        return replace(self, frame=self.frame[[name for name in columns if name in self.frame]])

    def without_empty_columns(self) -> "Table":
        return replace(
            self, frame=self.frame.loc[:, (self.frame.to_numpy(dtype=object, na_value="") != "").any(axis=0)]
        )

    @property
    def header(self) -> list[str]:
        return [str(column) for column in self.frame.columns]

    @property
    def numeric(self) -> list[bool]:
        """Which columns hold numbers."""
        return [dtype.kind in "iuf" for dtype in self.frame.dtypes]

    @cached_property
    def cells(self) -> list[list[str]]:
        """The rows as display text, not yet escaped for any format."""
        return [list(row) for row in zip(*self.columns(str), strict=True)]

    @cached_property
    def distinct(self) -> list[tuple[np.ndarray, list[str]]]:
        """Each column as display texts and every row's place among them: a long table repeats most of its cells."""
        found = []
        for name, column in self.frame.items():
            # Among mixed objects True would pass for 1.
            mixed = column.dtype == object
            places, values = (np.arange(len(column)), column) if mixed else pd.factorize(column, use_na_sentinel=False)
            digits = self.digits.get(str(name))
            found.append((places, [display(value, digits) for value in values.tolist()]))
        return found

    def columns(self, escape: Callable[[str], str]) -> list[list[str]]:
        """The display texts of each column, through `escape`."""
        return [np.array(list(map(escape, texts)), dtype=object)[places].tolist() for places, texts in self.distinct]


def in_words(column: str, text: str) -> str:
    """A stored word as a page or a figure says it. The files keep the stored one, which filters use."""
    return SAID.get(column, {}).get(text, text)


def display(value: object, digits: int | None = None) -> str:
    """A cell as text. Without `digits`, a number gets three decimals, and fewer from 10 upwards."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return "" if value != value else _number(value, digits)
    if pd.isna(value) is True:
        return ""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, numbers.Integral) or not isinstance(value, numbers.Real):
        return str(value)
    return _number(float(value), digits)


def _number(number: float, digits: int | None) -> str:
    if digits is None:
        if number and not 1e-3 <= abs(number) < 1e7:
            return f"{number:.3g}"
        digits = min(3, max(0, 3 - math.floor(math.log10(abs(number) or 1))))
    return f"{number:z.{digits}f}"
