"""Numerical cases are never called tests."""

from panelbench.fields.labels import for_cases


def worded(text: str, numerical: bool) -> str:
    """A text about tests, or the same about numerical cases. Users' own names must be added afterwards."""
    return for_cases(text) if numerical else text
