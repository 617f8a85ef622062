"""What the terms of an expression stand for in a table, and how two of them compare."""

import difflib
import operator
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from panelbench.expressions.tokens import Token, Unreadable
from panelbench.findings import log

# A table, or its columns as arrays. A single number stands for a whole column.
Columns: TypeAlias = pd.DataFrame | Mapping[str, Any]
ORDERS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.lt,
    ">=": operator.gt,
}
COMPARISONS = ("==", "!=", *ORDERS)
CONSTANTS = {"true": 1.0, "yes": 1.0, "false": 0.0, "no": 0.0, "pi": np.pi}
# Numbers this close are equal: a value typed in inches must still be found after its conversion.
CLOSE = 1e-9


class Computed(NamedTuple):
    """The numbers or truth values of a part of an expression, for each row or for all."""

    values: Any


# A token is resolved by where it stands: `t` may be the thickness, or a specimen of that name.
Term = Token | Computed


class NoColumn(Unreadable):
    def __init__(self, name: str, columns: Iterable[str]) -> None:
        known = list(columns)
        close = [column for column in known if column.lower() == name.lower()] or difflib.get_close_matches(name, known)
        hint = f"Did you mean {' or '.join(close)}?" if close else f"The columns are {', '.join(known)}."
        super().__init__(f"there is no column {name!r}. {hint}")
        self.name, self.hint = name, hint


class Terms:
    """`named` collects the columns that are used. A value that no row has is pointed out under `flag`, if given."""

    def __init__(self, columns: Columns, flag: str) -> None:
        self.columns, self.flag = columns, flag
        self.named: set[str] = set()

    def names_column(self, term: Term) -> bool:
        return isinstance(term, Token) and (
            term.kind == "column" or (term.kind == "word" and term.text in self.columns)
        )

    def holds_text(self, token: Token) -> bool:
        """An unknown name may be a misspelt column of text."""
        if token.kind != "mark" and token.text in self.columns:
            return not _is_numeric(self.columns[token.text])
        return token.kind == "word" and token.text.isidentifier() and _number(token.text) is None

    def numbers(self, term: Term) -> Any:
        """A condition is 1 where it holds, and 0 elsewhere."""
        if isinstance(term, Computed):
            return np.asarray(term.values, dtype=float)
        if not self.names_column(term) and (number := _number(term.text)) is not None:
            return np.float64(number)
        return _as_numbers(self._column(term), term.text)

    def truth(self, term: Term) -> Any:
        values = term.values if isinstance(term, Computed) else self._column(term)
        if getattr(values, "dtype", np.dtype(float)).kind != "b":
            what = f"{term.text} is not a yes-or-no column" if isinstance(term, Token) else "arithmetic gives a number"
            raise Unreadable(f"{what}, so it needs a comparison.")
        return values.to_numpy(dtype=bool, na_value=False) if isinstance(values, pd.Series) else values

    def is_empty(self, term: Term) -> Any:
        return (
            np.isnan(self.numbers(term)) if isinstance(term, Computed) else (_as_text(self._column(term)) == "").array
        )

    def compare(self, left: Term, sign: str, right: Term) -> Any:
        """An empty cell meets `!=` only."""
        if self._is_value(left) and (not self._is_value(right) or _number(_text(left)) is not None):
            left, right, sign = right, left, sign if sign in ("==", "!=") else sign.translate(str.maketrans("<>", "><"))
        if isinstance(left, Token):
            column = self._column(left)
            if not _is_numeric(column) and sign in ("==", "!=") and isinstance(right, Token):
                return self._equal_text(left, right) == (sign == "==")
        values = self.numbers(left)
        if self._is_value(right) and _number(_text(right)) is None:
            remedy = f"needs a number in the stored unit or a column, not {_text(right)!r}."
            raise Unreadable(f"{_text(left)} {sign} {remedy}".strip())
        return compare_numbers(values, sign, self.numbers(right))

    def _is_value(self, term: Term) -> bool:
        return isinstance(term, Token) and not self.names_column(term)

    def _equal_text(self, left: Token, right: Token) -> Any:
        """A bare word is a value if the column holds it, even where a column has that name too."""
        texts = _as_text(self._column(left))
        equal = np.asarray(texts == right.text)
        if right.kind == "column" or (not equal.any() and self.names_column(right)):
            return np.asarray((texts == _as_text(self._column(right))) & (texts != ""))
        if self.flag and not equal.any():
            close = difflib.get_close_matches(right.text, texts.unique()[:1000], 1)
            hint = f" Did you mean {close[0]!r}?" if close else ""
            log.warning("warning: %s: no row has %s = %r.%s", self.flag, left.text, right.text, hint)
        return equal

    def _column(self, name: Token) -> Any:
        if name.text not in self.columns:
            raise NoColumn(name.text, map(str, self.columns))
        self.named.add(name.text)
        return self.columns[name.text]


def compare_numbers(values: Any, sign: str, other: Any) -> Any:
    """A comparison in which numbers that are `CLOSE` are equal."""
    equal = np.isclose(values, other, rtol=CLOSE, atol=0)
    if sign in ("==", "!="):
        return equal == (sign == "==")
    return np.where(equal, "=" in sign, ORDERS[sign](values, other))


def _text(term: Term) -> str:
    return term.text if isinstance(term, Token) else ""


def _number(text: str) -> float | None:
    try:
        value = CONSTANTS[text.lower()] if text.lower() in CONSTANTS else float(text)
    except ValueError:
        return None
    return value if np.isfinite(value) else None


def _is_numeric(column: Any) -> bool:
    return getattr(column, "dtype", np.dtype(float)).kind in "biuf"


def _as_text(column: Any) -> pd.Series:
    return pd.Series(column).astype("str").fillna("")


def _as_numbers(column: Any, name: str) -> Any:
    if _is_numeric(column) and not isinstance(column, pd.Series):
        return np.asarray(column, dtype=float)
    column = pd.Series(column)
    numbers = pd.to_numeric(column, errors="coerce")
    if not _is_numeric(column) and len(words := column[numbers.isna() & (_as_text(column) != "")]):
        raise Unreadable(f"{name} holds text such as {words.iloc[0]!r}, which has no order. Use ==, != or in.")
    return numbers.to_numpy(dtype=float, na_value=np.nan)
