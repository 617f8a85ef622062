"""Recursive descent, in which each rule returns its value for every row.

either    = both {"or" both}
both      = negation {"and" negation}
negation  = "not" negation | relation
relation  = sum ["is" ["not"] "empty" | ["not"] "in" "(" value {"," value} ")" | {comparison sum}]
sum       = product {("+" | "-") product}
product   = signed {("*" | "/") signed}
signed    = ("+" | "-") signed | atom ["**" signed]
atom      = value | function "(" either {"," either} ")" | "(" either ")"
"""

from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from panelbench.expressions.terms import COMPARISONS, Columns, Computed, Term, Terms
from panelbench.expressions.tokens import Token, Unreadable, pieces_of, tokens_of, with_arithmetic

OPERATIONS: dict[str, np.ufunc] = {
    "+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "and": np.logical_and, "or": np.logical_or,
}  # fmt: skip
# Those of two arguments take any number from two on.
FUNCTIONS: dict[str, np.ufunc] = {
    "abs": np.abs, "sqrt": np.sqrt, "exp": np.exp, "ln": np.log, "log": np.log, "log10": np.log10, "tanh": np.tanh,
    "sin": np.sin, "cos": np.cos, "min": np.minimum, "max": np.maximum,
}  # fmt: skip


class Evaluated(NamedTuple):
    """One value for each row, or one for all, and the columns that the expression names."""

    values: Any
    named: set[str]


def truth_of(expression: str, columns: Columns, flag: str = "") -> Evaluated:
    """Where a condition holds. Raises `Unreadable`."""
    terms = Terms(columns, flag)
    return Evaluated(terms.truth(_Parser(expression, terms).whole()), terms.named)


def numbers_of(expression: str, columns: Columns, flag: str = "") -> Evaluated:
    """The values of a formula: NaN where a column is empty, or a function has no value. Raises `Unreadable`."""
    terms = Terms(columns, flag)
    return Evaluated(terms.numbers(_Parser(expression, terms).whole()), terms.named)


def words_in(expression: str) -> set[str]:
    """All that may name a column, for a caller that has no table yet."""
    tokens = tokens_of(expression)
    pieces = (piece for token in tokens if token.kind == "word" for piece in pieces_of(token.text))
    return {token.text for token in (*tokens, *pieces)}


class _Parser:
    def __init__(self, expression: str, terms: Terms) -> None:
        self.terms = terms
        # The next token is the last of the list.
        self.tokens = list(with_arithmetic(tokens_of(expression), terms.columns.__contains__, terms.holds_text))[::-1]

    def whole(self) -> Term:
        try:
            with np.errstate(all="ignore"):
                term = self._either()
        except RecursionError:
            raise Unreadable("it is nested too deeply.") from None
        if self.tokens:
            hint = "Put text with spaces in quotes, and write * for a product."
            raise Unreadable(f"{self.tokens[-1].text!r} was not expected. {hint}")
        return term

    def _chain(self, operand: Callable[[], Term], read: Callable[[Term], Any], *marks: str) -> Term:
        left = operand()
        while mark := self._take(*marks):
            left = Computed(OPERATIONS[mark](read(left), read(operand())))
        return left

    def _either(self) -> Term:
        return self._chain(self._both, self.terms.truth, "or")

    def _both(self) -> Term:
        return self._chain(self._negation, self.terms.truth, "and")

    def _negation(self) -> Term:
        return Computed(~self.terms.truth(self._negation())) if self._take("not") else self._relation()

    def _relation(self) -> Term:
        left = self._sum()
        if self._take("is"):
            negated = bool(self._take("not"))
            if self._value().text.lower() not in ("empty", "null", "missing"):
                raise Unreadable("`is` goes with `empty` or `not empty`. Compare values with ==.")
            return Computed(np.asarray(self.terms.is_empty(left)) != negated)
        if self._take("not"):
            self._expect("in")
            return Computed(~self._among(left))
        if self._take("in"):
            return Computed(self._among(left))
        links = []
        while sign := self._take(*COMPARISONS):
            right = self._sum()
            links.append(self.terms.compare(left, sign, right))
            left = right
        return Computed(reduce(np.logical_and, links)) if links else left

    def _among(self, left: Term) -> Any:
        self._expect("(")
        rows = self.terms.compare(left, "==", self._value())
        while self._take(",") and self.tokens[-1:] != [Token("mark", ")")]:
            rows = rows | self.terms.compare(left, "==", self._value())
        self._expect(")")
        return rows

    def _sum(self) -> Term:
        return self._chain(self._product, self.terms.numbers, "+", "-")

    def _product(self) -> Term:
        return self._chain(self._signed, self.terms.numbers, "*", "/")

    def _signed(self) -> Term:
        if sign := self._take("+", "-"):
            return Computed(OPERATIONS[sign](0.0, self.terms.numbers(self._signed())))
        base = self._atom()
        if self._take("**"):
            return Computed(np.power(self.terms.numbers(base), self.terms.numbers(self._signed())))
        return base

    def _atom(self) -> Term:
        if self._take("("):
            inside = self._either()
            self._expect(")")
            return inside
        value = self._value()
        return self._call(value.text) if value.kind == "word" and self._take("(") else value

    def _call(self, name: str) -> Term:
        if (function := FUNCTIONS.get(name.lower())) is None:
            raise Unreadable(
                f"there is no column or function {name!r} that a bracket may follow. Write * for a product. "
                f"The functions are {', '.join(FUNCTIONS)}."
            )
        arguments = [self.terms.numbers(self._either())]
        while self._take(","):
            arguments.append(self.terms.numbers(self._either()))
        self._expect(")")
        if (function.nin == 1) != (len(arguments) == 1):
            raise Unreadable(f"{name} takes {'one number' if function.nin == 1 else 'two numbers or more'}.")
        return Computed(function(*arguments) if function.nin == 1 else reduce(function, arguments))

    def _value(self) -> Token:
        if not self.tokens or self.tokens[-1].kind == "mark":
            raise Unreadable(f"a column or a value is missing {self._place()}.")
        return self.tokens.pop()

    def _take(self, *marks: str) -> str:
        found = self.tokens and self.tokens[-1].kind == "mark" and self.tokens[-1].text in marks
        return self.tokens.pop().text if found else ""

    def _expect(self, mark: str) -> None:
        if not self._take(mark):
            raise Unreadable(f"{mark!r} is missing {self._place()}.")

    def _place(self) -> str:
        return f"before {self.tokens[-1].text!r}" if self.tokens else "at the end"
