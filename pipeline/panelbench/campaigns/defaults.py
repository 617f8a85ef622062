"""The values that `campaign.toml` gives to cells, checked and in stored units."""

import math

import pandas as pd

from panelbench.campaigns.config import CampaignConfig, Value, did_you_mean
from panelbench.fields.model import Field
from panelbench.fields.settings import CAMPAIGN_TOML
from panelbench.fields.specimens import SPECIMENS
from panelbench.files import units
from panelbench.files.grid import cell_text
from panelbench.files.numbers import NOT_A_NUMBER, read_number
from panelbench.findings import DataError, Finding, refuse, reporting
from panelbench.typed_columns.cells import choice
from panelbench.typed_columns.rules import apply_rules, value_rules


def read_defaults(config: CampaignConfig) -> tuple[dict[str, float | str], list[Finding]]:
    """The sound values of `[defaults]`, and findings for the others."""
    values: dict[str, float | str] = {}
    findings: list[Finding] = []
    for key, given in config.defaults.items():
        with reporting(findings):
            name, unit = _column_named(key)
            values[name] = checked_value(SPECIMENS[name], given, unit or config.units.get(name, ""))
    return values, findings


def _column_named(key: str) -> tuple[str, str]:
    name, unit = (key, "") if key in SPECIMENS else units.split_header(key)
    if name not in SPECIMENS or name == "specimen":
        remedy = did_you_mean(name, (column.name for column in SPECIMENS if column.name != "specimen"))
        remedy = remedy or "Settings such as title and sheet must stand above the first [section]."
        raise refuse("[defaults] names a column that cannot have a default.", remedy, file=CAMPAIGN_TOML, column=key)
    return name, unit


def checked_value(column: Field, given: Value, unit: str) -> float | str:
    """A value for one of the column's cells, in `unit` unless it has its own. An impossible one raises DataError."""
    try:
        value = quantity(given, unit, column) if column.numeric else choice(cell_text(given).strip(), column)
    except ValueError as error:
        example = f'"{(column.usual or column.limits or (1, 1))[1]:g} {column.unit}"' if column.unit else "1"
        remedy = f"Write it like {example}."
        raise refuse(str(error), remedy, file=CAMPAIGN_TOML, column=column.name, value=str(given)) from None
    frame = pd.DataFrame({column.name: [value], "file": CAMPAIGN_TOML})
    broken = apply_rules(frame, CAMPAIGN_TOML, value_rules(frame[column.name], column))
    if errors := [finding for finding in broken if finding.severity == "error"]:
        raise DataError(*errors)
    return value


def quantity(given: Value, unit: str, column: Field) -> float:
    """The value in the column's stored unit. One that cannot be read raises ValueError."""
    if isinstance(given, float) and math.isfinite(given):
        value = given
    else:
        text = str(given).strip()
        reading = read_number(text, None if "," in text else ".")
        if reading.problem or math.isnan(reading.value):
            raise ValueError((reading.problem or NOT_A_NUMBER).message)
        value, unit = reading.value, reading.unit or unit
    if column.unit and not unit and value != 0:
        raise ValueError("The value has no unit.")
    return value * units.factor(unit or column.unit, column.unit)
