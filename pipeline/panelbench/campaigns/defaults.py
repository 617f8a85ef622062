"""The `[defaults]` of `campaign.toml` as checked values in stored units."""

import math

import pandas as pd

from panelbench.campaigns.config import CampaignConfig, did_you_mean
from panelbench.fields.model import Field
from panelbench.fields.settings import CAMPAIGN_TOML
from panelbench.fields.specimens import SPECIMENS
from panelbench.files import units
from panelbench.files.numbers import NOT_A_NUMBER, read_number
from panelbench.findings import DataError, Finding, refuse
from panelbench.tables.cells import choice
from panelbench.tables.rules import apply_rules, value_rules


def read_defaults(config: CampaignConfig) -> tuple[dict[str, float | str], list[Finding]]:
    """The sound values of `[defaults]` in stored units, and findings for the others."""
    values: dict[str, float | str] = {}
    findings: list[Finding] = []
    for key, given in config.defaults.items():
        try:
            name, value = _default(key, given, config)
        except DataError as error:
            findings += error.findings
            continue
        frame = pd.DataFrame({name: [value], "file": CAMPAIGN_TOML})
        broken = apply_rules(frame, CAMPAIGN_TOML, value_rules(frame[name], SPECIMENS[name]))
        errors = [finding for finding in broken if finding.severity == "error"]
        findings += errors
        if not errors:
            values[name] = value
    return values, findings


def _default(key: str, given: float | str | bool, config: CampaignConfig) -> tuple[str, float | str]:
    name, unit = (key, "") if key in SPECIMENS else units.split_header(key)
    if name not in SPECIMENS or name == "specimen":
        remedy = did_you_mean(name, (column.name for column in SPECIMENS if column.name != "specimen"))
        remedy = remedy or "Settings such as title and sheet must stand above the first [section]."
        raise refuse("[defaults] names a column that cannot have a default.", remedy, file=CAMPAIGN_TOML, column=key)
    column = SPECIMENS[name]
    if column.kind in ("text", "choice"):
        return name, choice(str(given).strip(), column)
    try:
        return name, _quantity(given, unit or config.units.get(name, ""), column)
    except ValueError as error:
        example = f'"{(column.usual or column.limits or (1, 1))[1]:g} {column.unit}"' if column.unit else "1"
        remedy = f"Write it like {name} = {example}."
        raise refuse(str(error), remedy, file=CAMPAIGN_TOML, column=name, value=str(given)) from None


def _quantity(given: float | str | bool, unit: str, column: Field) -> float:
    if isinstance(given, float) and math.isfinite(given):
        value = given
    else:
        text = str(given).strip()
        reading = read_number(text, None if "," in text else ".")
        if reading.problem or math.isnan(reading.value):
            raise ValueError((reading.problem or NOT_A_NUMBER).message)
        value, unit = reading.value, reading.unit or unit
    if column.unit and not unit and value != 0:
        raise ValueError("The default has no unit.")
    return value * units.factor(unit or column.unit, column.unit)
