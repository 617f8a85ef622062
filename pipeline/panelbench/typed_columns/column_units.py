"""The unit of a numeric column, from its header, the row of units, the heading over it and the settings."""

import math
from collections.abc import Mapping, Sequence

from panelbench.fields.model import TableSpec
from panelbench.files import units
from panelbench.files.tables import Column
from panelbench.findings import DataError, Finding, refuse
from panelbench.typed_columns.headers import UNIT_FAMILIES, map_remedy
from panelbench.typed_columns.vocabulary import Match
from panelbench.typed_columns.wording import fold

FAMILY_OF = {unit: family for family, unit in UNIT_FAMILIES.items()}


def settle_unit(column: Column, match: Match, given: Mapping[str, str]) -> tuple[str, float | None]:
    """The unit and its factor, which is None where only the cells can state a unit. All that state one must agree."""
    target, stated = match.fields[0], _stated(column, match, given)
    try:
        scales = [units.factor(unit, target.unit) for unit in stated]
    except units.UnitError as error:
        remedy = (
            f'Correct the unit, give it with `--unit "{match.header}=UNIT"` or under [units] in campaign.toml, '
            f"or say what the column is with {map_remedy(match.header)}."
        )
        raise refuse(str(error), remedy, column=match.header) from None
    if not all(math.isclose(scale, scales[0]) for scale in scales):
        raise two_units(stated, match.header)
    return (stated[0], scales[0]) if stated else ("", None if target.unit else 1.0)


def _stated(column: Column, match: Match, given: Mapping[str, str]) -> list[str]:
    target = match.fields[0]
    typed = [unit for unit in (match.unit, column.unit) if unit not in units.NO_UNIT]
    if target.name == "nu":  # Here μ is the symbol, and no millionth.
        typed = [unit for unit in typed if fold(unit) != "μ"]
    for key in (match.header, match.name, target.name):
        if key in given:
            return [given[key], *(unit for unit in typed if units.is_convertible(unit, target.unit))]
    if typed:
        return typed
    if target.name.endswith(f"_{target.unit}"):
        return [target.unit]
    if units.fits(column.shared_unit, target.unit):
        return [column.shared_unit]
    return [family] if (family := given.get(FAMILY_OF.get(target.unit, ""))) else []


def two_units(stated: Sequence[str], header: str, file: str = "", row: int | None = None) -> DataError:
    message = f"The column has two units: {' and '.join(dict.fromkeys(stated))}."
    return refuse(message, "Remove the wrong one.", file=file, row=row, column=header)


def no_unit(match: Match) -> DataError:
    target = match.fields[0]
    family = f" (`--unit {FAMILY_OF[target.unit]}={target.unit}` for all)" if target.unit in FAMILY_OF else ""
    remedy = (
        f"Put it in the header, like `{match.name} [{target.unit}]`, or give `--unit {target.name}={target.unit}`"
        f'{family}, or {target.name} = "{target.unit}" under [units] in campaign.toml.'
    )
    return refuse("The column has no unit.", remedy, column=match.header)


def units_of_nothing(matches: Sequence[Match], spec: TableSpec, given: Mapping[str, str]) -> list[Finding]:
    """An error for each unit in the settings that names no column."""
    names = {*UNIT_FAMILIES, *spec.names, *(name for match in matches for name in (match.header, match.name))}
    remedy = f"Name a header, a column, or one of {', '.join(UNIT_FAMILIES)}."
    message = "A unit is given for this column, which the table lacks."
    return [Finding("error", message, remedy, column=key) for key in given if key not in names]
