"""Names compared as text, and word by word: in any order, and with any word abbreviated."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from itertools import permutations

from panelbench.fields.model import Field

GREEK = str.maketrans({"σ": "sigma", "τ": "tau", "ν": "poisson", "η": "eta", "φ": "phi", "δ": "delta", "ε": "epsilon"})
FILLERS = {"of", "the", "for"}
# Short forms that the rule of `abbreviates` misses, or that would fit several words.
USUAL = {"no": "number", "nr": "number", "st": "stress", "str": "stress", "pl": "plate", "fl": "flange",
         "stiffner": "stiffener"}  # fmt: skip
# These stand for a word that no name has: `Col. load` is a column's load, and no collapse load.
MISLEADING = {"col"}
MOST_WORDS = 5

Words = tuple[str, ...]


def fold(text: str) -> str:
    """Text without letter case, spaces and punctuation: `Fy, plate` is `fyplate`."""
    return re.sub(r"[^\w/]|_", "", unicodedata.normalize("NFKC", text).casefold())


def spell_out(text: str) -> str:
    """As `fold`, with `σ` and `sig` written `sigma`, and `thk` written `thickness`."""
    return fold(re.sub(r"\bthk\b|\bthick\b", "thickness", _in_latin(text)))


def _in_latin(text: str) -> str:
    return re.sub(r"sig(?!ma|n)", "sigma", unicodedata.normalize("NFKC", text).casefold().translate(GREEK))


def words(text: str) -> Words:
    """The words and numbers of a name, without fillers: `No. of WebPlates2` is no, web, plates, 2."""
    apart = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", re.sub(r"['’]s\b", "", text))
    return tuple(word for word in re.findall(r"[^\W\d_]+|\d+", _in_latin(apart)) if word not in FILLERS)


def abbreviates(short: str, word: str, least: int) -> bool:
    """Whether `short`, of at `least` so many letters, is the word, its plural, its start, or some of its consonants."""
    if len(short) < least or len(word) < 4 or short[0] != word[0]:
        return short == word
    if short == f"{word}s":
        return True
    rest = iter(word[1:])
    return word.startswith(short) or all(letter not in "aeiou" and letter in rest for letter in short[1:])


class Wordings:
    """Finds the columns whose names a header words in its own way, such as `Length of panel` or `Web thick.`."""

    def __init__(self, fields: Iterable[Field]) -> None:
        self._by_initials: dict[str, list[tuple[Words, Field]]] = defaultdict(list)
        for column in fields:
            for name in (column.name, *column.aliases, *column.wordings):
                if "/" not in name:  # In a ratio, the order matters.
                    self._by_initials[_initials(words(name))].append((words(name), column))

    def find(self, header: str) -> list[Field]:
        typed = words(header)
        if "/" in header or not 0 < len(typed) <= MOST_WORDS:
            return []
        candidates = self._by_initials.get(_initials(typed), [])
        usual = tuple(USUAL.get(word, word) for word in typed)
        whole = [column for name, column in candidates if sorted(name) in (sorted(typed), sorted(usual))]
        least = _fewest_letters(typed, header)
        found = whole or [column for name, column in candidates if _fits(typed, name, least)]
        return list({column.name: column for column in found}.values())


def _fewest_letters(typed: Words, header: str) -> int:
    """What is shorter is a symbol or an index, and no abbreviation: `ps`, `f_yd`, `σ_ex`."""
    if len(typed) == 1:
        return 3 if header.endswith(".") else 4
    return 3 if any(len(word) == 1 or word == "sigma" for word in typed) else 2


def _initials(name: Words) -> str:
    return "".join(sorted(word[0] for word in name))


def _fits(typed: Words, name: Words, least: int) -> bool:
    def stands_for(short: str, word: str) -> bool:
        return USUAL.get(short) == word or (short not in MISLEADING and abbreviates(short, word, least))

    return any(all(map(stands_for, typed, order)) for order in permutations(name))
