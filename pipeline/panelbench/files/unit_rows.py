"""Whether a row under a header holds the units of its columns."""

from collections.abc import Iterable

from panelbench.files.numbers import looks_numeric
from panelbench.files.units import PURE, parse_unit

# Units that loggers write, of quantities that are kept but never converted.
OTHER_UNITS = {
    "v", "volts", "mv", "mv/v", "ma", "d", "deg", "°", "°c", "°f", "degc", "deg c", "rad", "hz", "cycles", "segments",
    "counts", "ts", "rn",
}  # fmt: skip


def is_unit(cell: str) -> bool:
    """A unit that is known, or anything in brackets."""
    return parse_unit(cell) is not None or cell.lower() in OTHER_UNITS or cell[:1] + cell[-1:] in ("[]", "()")


def is_unit_row(cells: Iterable[str]) -> bool:
    """At least half of the filled cells are units, one of them has a dimension, and none is a number but 1."""
    filled = [cell for cell in cells if cell]
    if not any(unit and unit.dimension != PURE for unit in map(parse_unit, filled)):
        return False
    if any(cell != "1" and looks_numeric(cell) for cell in filled):
        return False
    # In `t, Load` the one unit is a symbol.
    return 2 * sum(map(is_unit, filled)) >= max(len(filled), min(2 * len(filled), 4))
