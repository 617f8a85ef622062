"""Values that a machine writes above its readings."""

import re

from panelbench.files.numbers import read_number
from panelbench.files.units import factor, fits, split_header
from panelbench.measurements.exports.model import Record


def preamble_value(record: Record, label: str, unit: str) -> float | None:
    """The first positive value, in `unit`, whose label matches the regular expression `label` from end to end.

    It may stand as `Area, 33.9, mm^2`, as `Area [mm²]:, 33.9` or as `Area = 33.9 mm2`. One without a unit is not used.
    """
    for cells in record.preamble:
        parts = [part.strip() for cell in cells[:20] for part in re.split("[:=]", cell) if part.strip()]
        for place, part in enumerate(parts[:-1]):
            name, own_unit = split_header(part.lstrip("# "))
            if not any(re.fullmatch(label, text, re.IGNORECASE) for text in (name, part)):
                continue
            # Machines write no thousands separators, so either mark is the decimal one.
            reading = read_number(parts[place + 1].replace(",", "."), ".")
            for stated in filter(None, (reading.unit, own_unit, *parts[place + 2 : place + 3])):
                if reading.value > 0 and fits(stated, unit):
                    return reading.value * factor(stated, unit)
    return None
