"""A table as it is shown to people."""

import math
import numbers
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd


@dataclass(frozen=True, eq=False)
class Table:
    """A frame with its caption. `name` is a plain file name; `digits` gives a column's decimals for display.

    CSV and XLSX always hold the numbers unrounded.
    """

    name: str
    title: str
    frame: pd.DataFrame
    note: str = ""
    digits: Mapping[str, int] = field(default_factory=dict)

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
        digits = [self.digits.get(name) for name in self.header]
        return [list(map(display, row, digits)) for row in self.frame.itertuples(index=False, name=None)]


def display(value: object, digits: int | None = None) -> str:
    """A cell as text. Without `digits`, a number gets three decimals, and fewer from 10 upwards."""
    if isinstance(value, str):
        return value
    if pd.isna(value) is True:
        return ""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, numbers.Integral) or not isinstance(value, numbers.Real):
        return str(value)
    number = float(value)
    if digits is None:
        if number and not 1e-3 <= abs(number) < 1e7:
            return f"{number:.3g}"
        digits = min(3, max(0, 3 - math.floor(math.log10(abs(number) or 1))))
    return f"{number:z.{digits}f}"
