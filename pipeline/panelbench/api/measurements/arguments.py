"""The sizes that a user gives with a file of measurements."""

import math

from panelbench.findings import UsageError


def or_nan(*values: float | None) -> list[float]:
    return [math.nan if value is None else float(value) for value in values]


def require_positive(**values: float | None) -> None:
    for name, value in values.items():
        if value is not None and not 1e-6 < value < 1e12:
            words = name if name[0].isupper() else name.replace("_", " ")
            raise UsageError(f"The {words} must be a positive number, and {value:g} is not.")
