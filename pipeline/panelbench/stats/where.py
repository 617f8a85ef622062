"""The filter language of `--where`. It is parsed here, and never run as code.

either     = both {"or" both}
both       = condition {"and" condition}
condition  = "not" condition | "(" either ")" | column | column "is" ["not"] "empty"
           | column ["not"] "in" "(" value {"," value} ")" | value comparison value {comparison value}
"""

import difflib
import operator
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from panelbench.findings import UsageError, log
from panelbench.mechanics.arrays import Mask

TOKEN = re.compile(
    r"""\s*(?:(?P<text>"[^"]*"|'[^']*'|[“‘][^”’]*[”’])|(?P<column>`[^`]*`)"""
    r"""|(?P<mark>==|!=|<>|<=|>=|&&|\|\||[=<>≤≥≠&|()\[\],])|(?P<word>[^\s"'`=!<>≤≥≠&|()\[\],]+))"""
)
SPELLINGS = {
    "=": "==", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">=", "&": "and", "&&": "and", "|": "or", "||": "or",
    "[": "(", "]": ")",
}  # fmt: skip
KEYWORDS = ("and", "or", "not", "in", "is")
ORDERS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.lt,
    ">=": operator.gt,
}
COMPARISONS = ("==", "!=", *ORDERS)
TRUTH = {"true": 1.0, "yes": 1.0, "false": 0.0, "no": 0.0}
# Numbers this close are equal: a value typed in inches must still be found after its conversion.
CLOSE = 1e-9
EXAMPLE = "For example: --where \"campaign != 'ssc-399' and beta < 3\"."


class Token(NamedTuple):
    kind: str
    text: str


class Filtered(NamedTuple):
    rows: Mask
    columns: set[str]


def evaluate(expression: str, frame: pd.DataFrame) -> Filtered:
    """The rows that meet `expression`, and the columns that it names. An empty cell meets `!=` and `not in` only."""
    parser = _Parser(_tokens(expression), frame)
    try:
        rows = parser.either()
    except RecursionError:
        raise _wrong("it is nested too deeply.") from None
    if parser.tokens:
        raise _wrong(f"{parser.tokens[-1].text!r} was not expected. Put text with spaces in quotes.")
    return Filtered(rows, parser.columns)


def words_in(expression: str) -> set[str]:
    """All that may name a column, for a caller that has no table yet."""
    return {token.text for token in _tokens(expression)}


def check_column(name: str, columns: Iterable[str], flag: str) -> None:
    """Refuse an unknown column, with the nearest known ones."""
    known = list(columns)
    if name not in known:
        close = [column for column in known if column.lower() == name.lower()] or difflib.get_close_matches(name, known)
        hint = f"Did you mean {' or '.join(close)}?" if close else f"The columns are {', '.join(known)}."
        raise UsageError(f"{flag}: there is no column {name!r}. {hint}")


def _wrong(problem: str) -> UsageError:
    return UsageError(f"--where: {problem} {EXAMPLE}")


def _tokens(expression: str) -> list[Token]:
    """The tokens, last first."""
    tokens, position, expression = [], 0, expression.strip()
    while position < len(expression):
        match = TOKEN.match(expression, position)
        if match is None:
            raise _wrong(f"{expression[position:].strip()!r} cannot be read. Is a quote left open?")
        kind, text, position = str(match.lastgroup), match.group().strip(), match.end()
        if kind in ("text", "column"):
            tokens.append(Token(kind, text[1:-1]))
        elif kind == "mark" or text.lower() in KEYWORDS:
            tokens.append(Token("mark", SPELLINGS.get(text, text.lower())))
        else:
            tokens.append(Token(kind, text))
    return tokens[::-1]


class _Parser:
    """Recursive descent; each rule returns the rows that meet it."""

    def __init__(self, tokens: list[Token], frame: pd.DataFrame) -> None:
        self.tokens, self.frame = tokens, frame
        self.columns: set[str] = set()

    def either(self) -> Mask:
        rows = self._both()
        while self._take("or"):
            rows = rows | self._both()
        return rows

    def _both(self) -> Mask:
        rows = self._condition()
        while self._take("and"):
            rows = rows & self._condition()
        return rows

    def _condition(self) -> Mask:
        if self._take("not"):
            return ~self._condition()
        if self._take("("):
            rows = self.either()
            self._expect(")")
            return rows
        left = self._value()
        if self._take("is"):
            return self._empty(left)
        if self._take("not"):
            self._expect("in")
            return ~self._among(left)
        if self._take("in"):
            return self._among(left)
        links = []
        while sign := self._take(*COMPARISONS):
            right = self._value()
            links.append(self._compare(left, sign, right))
            left = right
        return np.asarray(np.all(links, axis=0)) if links else self._flag(left)

    def _empty(self, name: Token) -> Mask:
        negated = bool(self._take("not"))
        if self._value().text.lower() not in ("empty", "null", "missing"):
            raise _wrong("`is` goes with `empty` or `not empty`. Compare values with ==.")
        empty = _as_text(self._column(name)) == ""
        return np.asarray(empty != negated)

    def _among(self, name: Token) -> Mask:
        self._expect("(")
        rows = self._compare(name, "==", self._value())
        while self._take(",") and self.tokens[-1:] != [Token("mark", ")")]:
            rows = rows | self._compare(name, "==", self._value())
        self._expect(")")
        return rows

    def _flag(self, name: Token) -> Mask:
        column = self._column(name)
        if column.dtype.kind != "b":
            raise _wrong(f"{name.text} is not a yes-or-no column, so it needs a comparison.")
        return np.asarray(column.to_numpy(dtype=bool, na_value=False))

    def _compare(self, left: Token, sign: str, right: Token) -> Mask:
        if not self._names_column(left) and (self._names_column(right) or _number(left.text) is not None):
            left, right, sign = right, left, sign if sign in ("==", "!=") else sign.translate(str.maketrans("<>", "><"))
        column = self._column(left)
        as_text = column.dtype.kind not in "biuf" and sign in ("==", "!=")
        if as_text:
            equal = self._equal_text(column, right)
            return equal if sign == "==" else ~equal
        values = _as_numbers(column)
        other = _as_numbers(self._column(right)) if self._names_column(right) else _number(right.text)
        if other is None:
            raise _wrong(f"{left.text} {sign} needs a number in the stored unit or a column, not {right.text!r}.")
        equal = np.isclose(values, other, rtol=CLOSE, atol=0)
        if sign in ("==", "!="):
            return equal if sign == "==" else ~equal
        return np.asarray(np.where(equal, "=" in sign, ORDERS[sign](values, other)))

    def _equal_text(self, column: pd.Series, right: Token) -> Mask:
        """A bare word is a value if the column holds it, even where a column has that name too."""
        texts = _as_text(column)
        equal = np.asarray(texts == right.text)
        if right.kind == "column" or (not equal.any() and self._names_column(right)):
            return np.asarray((texts == _as_text(self._column(right))) & (texts != ""))
        if not equal.any():
            close = difflib.get_close_matches(right.text, texts.unique()[:1000], 1)
            hint = f" Did you mean {close[0]!r}?" if close else ""
            log.warning("warning: --where: no row has %s = %r.%s", column.name, right.text, hint)
        return equal

    def _names_column(self, token: Token) -> bool:
        return token.kind == "column" or (token.kind == "word" and token.text in self.frame)

    def _column(self, name: Token) -> pd.Series:
        check_column(name.text, self.frame.columns, "--where")
        self.columns.add(name.text)
        return self.frame[name.text]

    def _value(self) -> Token:
        if not self.tokens or self.tokens[-1].kind == "mark":
            raise _wrong(f"a column or a value is missing {self._place()}.")
        return self.tokens.pop()

    def _take(self, *marks: str) -> str:
        found = self.tokens and self.tokens[-1].kind == "mark" and self.tokens[-1].text in marks
        return self.tokens.pop().text if found else ""

    def _expect(self, mark: str) -> None:
        if not self._take(mark):
            raise _wrong(f"{mark!r} is missing {self._place()}.")

    def _place(self) -> str:
        return f"before {self.tokens[-1].text!r}" if self.tokens else "at the end"


def _number(text: str) -> float | None:
    try:
        value = TRUTH[text.lower()] if text.lower() in TRUTH else float(text)
    except ValueError:
        return None
    return value if np.isfinite(value) else None


def _as_text(column: pd.Series) -> pd.Series:
    return column.astype("str").fillna("")


def _as_numbers(column: pd.Series) -> Any:
    numbers = pd.to_numeric(column, errors="coerce")
    words = column[numbers.isna() & (_as_text(column) != "")] if column.dtype.kind not in "biuf" else column[:0]
    if len(words):
        raise _wrong(f"{column.name} holds text such as {words.iloc[0]!r}, which has no order. Use ==, != or in.")
    return numbers.to_numpy(dtype=float, na_value=np.nan)
