"""Why a reduction left values empty, as the stored tables say it."""

import re
from collections.abc import Mapping


def column_of(name: str) -> str:
    """The column for a value of a result, whose name ends in its unit."""
    return re.sub("_(kN_per_mm|kN|mm|kJ|MPa)$", "", name)


def left_empty(reasons: Mapping[str, str]) -> str | None:
    """The cell for a result's reasons, such as `E, Rp02: There is no strain channel.`"""
    groups = {why: [column_of(name) for name in reasons if reasons[name] == why] for why in reasons.values()}
    return " ".join(f"{', '.join(names)}: {why}" for why, names in groups.items()) or None
