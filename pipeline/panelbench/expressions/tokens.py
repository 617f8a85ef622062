"""An expression as words, texts in quotes and marks."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

TOKEN = re.compile(
    r"""\s*(?:(?P<text>"[^"]*"|'[^']*'|[“‘][^”’]*[”’])|(?P<column>`[^`]*`)"""
    r"""|(?P<mark>==|!=|<>|<=|>=|&&|\|\||[=<>≤≥≠&|()\[\],])|(?P<word>[^\s"'`=!<>≤≥≠&|()\[\],]+))"""
)
# A number with an exponent comes first, so that its sign does not split it.
PIECE = re.compile(r"(?:\d+\.?\d*|\.\d+)[eE][-+]\d+|(?P<mark>\*\*|[-+*/^−×·])|[^-+*/^−×·]+")
SPELLINGS = {
    "=": "==", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">=", "&": "and", "&&": "and", "|": "or", "||": "or",
    "[": "(", "]": ")", "^": "**", "−": "-", "×": "*", "·": "*",
}  # fmt: skip
KEYWORDS = ("and", "or", "not", "in", "is")


class Token(NamedTuple):
    """`kind` is `word`, `text` (in quotes), `column` (in backquotes) or `mark`."""

    kind: str
    text: str


class Unreadable(ValueError):
    """What is wrong with an expression. The caller knows which flag or file it came from."""


@lru_cache(maxsize=64)
def tokens_of(expression: str) -> tuple[Token, ...]:
    """Signs of arithmetic are still inside the words, since `ssc-433` may be a name."""
    tokens, position, expression = [], 0, expression.strip()
    while position < len(expression):
        match = TOKEN.match(expression, position)
        if match is None:
            raise Unreadable(f"{expression[position:].strip()!r} cannot be read. Is a quote left open?")
        kind, text, position = str(match.lastgroup), match.group().strip(), match.end()
        if kind in ("text", "column"):
            tokens.append(Token(kind, text[1:-1]))
        elif kind == "mark" or text.lower() in KEYWORDS:
            tokens.append(Token("mark", SPELLINGS.get(text, text.lower())))
        else:
            tokens.append(Token(kind, text))
    return tuple(tokens)


def pieces_of(word: str) -> list[Token]:
    """A word such as `hw/tw`, split at its signs of arithmetic."""
    return [
        Token("mark", SPELLINGS.get(piece.group(), piece.group())) if piece["mark"] else Token("word", piece.group())
        for piece in PIECE.finditer(word)
    ]


def with_arithmetic(
    tokens: Sequence[Token], is_column: Callable[[str], bool], holds_text: Callable[[Token], bool]
) -> Iterator[Token]:
    """Split every word but a column's name, a value in a list, and one that is compared with a column of text."""
    equals = (Token("mark", "=="), Token("mark", "!="))
    in_list = False
    for place, token in enumerate(tokens):
        in_list = token == Token("mark", "in") or (in_list and token != Token("mark", ")"))
        beside = [place + side for side in (-1, 1) if 0 <= place + 2 * side < len(tokens)]
        if (
            token.kind != "word"
            or in_list
            or is_column(token.text)
            or any(tokens[sign] in equals and holds_text(tokens[2 * sign - place]) for sign in beside)
        ):
            yield token
        else:
            yield from pieces_of(token.text)
