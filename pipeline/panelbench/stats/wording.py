"""Numerical cases are never called tests."""

import re

FOR_CASES = {
    "test / ": "FE / ",
    "test result": "FE result",
    "test and prediction": "FE result and prediction",
    "by testing": "by more cases",
    "test": "case",
}
PHRASE = re.compile("|".join(rf"\b{phrase}" for phrase in FOR_CASES), re.IGNORECASE)


def worded(text: str, numerical: bool) -> str:
    """A text about tests, or the same about numerical cases. Users' own names must be added afterwards."""

    def other(found: re.Match[str]) -> str:
        words = FOR_CASES[found[0].lower()]
        return words[0].upper() + words[1:] if found[0][0].isupper() else words

    return PHRASE.sub(other, text) if numerical else text
