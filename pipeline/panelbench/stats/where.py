"""How a user picks and groups the rows of a table: `--where`, `--by` and `--x`. The grammar is in `expressions`."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from panelbench.expressions import parser
from panelbench.expressions.terms import NoColumn, compare_numbers
from panelbench.expressions.tokens import Unreadable
from panelbench.findings import UsageError
from panelbench.mechanics.arrays import Array, Mask

EXAMPLES = {
    "--where": "--where \"campaign != 'ssc-399' and hw / tw < 30\"",
    "--by": "--by stiffener, or --by beta:1.4,2.6 for bins",
    "--x": '--x beta, or --x "hw / tw"',
}


class Filtered(NamedTuple):
    rows: Mask
    columns: set[str]


def evaluate(expression: str, frame: pd.DataFrame, *, quiet: bool = False) -> Filtered:
    """The rows that meet `expression`, and the columns that it names. An empty cell meets `!=` and `not in` only.

    A text that no row has gets a warning, unless `quiet`.
    """
    with _reading("--where"):
        rows, named = parser.truth_of(expression, frame, "" if quiet else "--where")
    return Filtered(np.broadcast_to(rows, len(frame)).copy(), named)


def words_in(expression: str) -> set[str]:
    """All that may name a column in a filter, for a caller that has no table yet."""
    with _reading("--where"):
        return parser.words_in(expression)


def quantity(expression: str, frame: pd.DataFrame, flag: str = "--x") -> Array:
    """A column of numbers, or arithmetic on such columns. What is not finite is empty."""
    with _reading(flag):
        values = parser.numbers_of(f"`{expression}`" if expression in frame else expression, frame, flag).values
    return np.broadcast_to(np.where(np.isfinite(values), values, np.nan), len(frame)).copy()


def groups_of(by: str, frame: pd.DataFrame) -> pd.Series:
    """The groups of one `--by`: a column as it is, or `QUANTITY:EDGE,EDGE` as bins, each named by its own filter.

    An edge belongs to the bin above it.
    """
    if by in frame:
        return frame[by]
    name, colon, given = (part.strip() for part in by.rpartition(":"))
    with _reading("--by"):
        if not colon:
            raise NoColumn(by, frame.columns)
        edges = _edges(given)
    values, texts = quantity(name, frame, "--by"), [f"{edge:.12g}" for edge in edges]
    between = (f"{low} <= {name} < {high}" for low, high in pairwise(texts))
    bins = [f"{name} < {texts[0]}", *between, f"{name} >= {texts[-1]}"]
    codes = np.where(np.isnan(values), -1, compare_numbers(values[:, None], ">=", np.array(edges)).sum(axis=1))
    return pd.Series(pd.Categorical.from_codes(codes, bins, ordered=True), frame.index, name=f"{name}:{given}")


def with_plain_bins(table: pd.DataFrame) -> pd.DataFrame:
    """A table that is grouped on bins, with those as text under the name of their quantity, if that is free."""
    for column in table.select_dtypes("category").columns:
        name = column.rpartition(":")[0]
        table = table.astype({column: "str"}).rename(columns={} if name in (*table, "") else {column: name})
    return table


def _edges(given: str) -> list[float]:
    try:
        edges = [float(edge) for edge in given.split(",")]
    except ValueError:
        edges = [np.nan]
    if not np.isfinite(edges).all() or (np.diff(edges) <= 0).any():
        raise Unreadable(f"the edges of bins are rising numbers with commas between them, and {given!r} is not.")
    return edges


@contextmanager
def _reading(flag: str) -> Iterator[None]:
    try:
        yield
    except NoColumn as problem:
        raise UsageError(f"{flag}: {problem}") from None
    except Unreadable as problem:
        raise UsageError(f"{flag}: {problem} For example: {EXAMPLES[flag]}.") from None
