"""Numerical cases are never called tests, and made-up specimens never pass for real ones."""

from panelbench.fields.labels import for_cases


def worded(text: str, numerical: bool) -> str:
    """A text about tests, or the same about numerical cases. Users' own names must be added afterwards."""
    return for_cases(text) if numerical else text


def synthetic_label(count: int) -> str:
    """What every output says when it counts specimens of a synthetic campaign."""
    return f"SYNTHETIC: {count} made-up specimen(s) are counted, so these figures are no evidence."
