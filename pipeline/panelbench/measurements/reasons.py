"""A result's values by name: their columns, why some are empty, and a short account of them."""

import math
import re
from collections.abc import Mapping


def column_of(name: str) -> str:
    """The column for a value of a result, whose name ends in its unit."""
    return re.sub("_(kN_per_mm|kN|mm|kJ|MPa)$", "", name)


def left_empty(reasons: Mapping[str, str]) -> str | None:
    """The cell for a result's reasons, such as `E, Rp02: There is no strain channel.`"""
    groups = {why: [column_of(name) for name in reasons if reasons[name] == why] for why in reasons.values()}
    return " ".join(f"{', '.join(names)}: {why}" for why, names in groups.items()) or None


def short_repr(result: object, *names: str) -> str:
    """The result's class with those of the named values that it has, and the number of its warnings."""
    own = vars(result)
    values = (f"{name} = {float(f'{own[name]:.4g}'):g}" for name in names if not math.isnan(own[name]))
    warnings = sum(finding.severity == "warning" for finding in own["findings"])
    return f"<{type(result).__name__}: {', '.join([*values, f'{warnings} warning(s)'])}>"
