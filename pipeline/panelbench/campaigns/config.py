"""`campaign.toml`: who made the tests, how to read the table, and where each value comes from."""

import difflib
import math
import re
import tomllib
from collections.abc import Iterable
from pathlib import Path

import pandas as pd
from pydantic import Field as Setting
from pydantic import StrictBool, StrictFloat, StrictStr

from panelbench.campaigns.cells import choice
from panelbench.campaigns.completion import SETTINGS, Origin
from panelbench.campaigns.measurements.config import MeasurementConfig
from panelbench.campaigns.tables import TableOptions
from panelbench.campaigns.validation.rules import apply_rules, value_rules
from panelbench.fields.model import Field
from panelbench.fields.settings import parse_settings
from panelbench.fields.specimens import SPECIMENS
from panelbench.files import units
from panelbench.files.grid import clean
from panelbench.files.numbers import Mark, read_number
from panelbench.files.text import MAX_SETTINGS_BYTES, inside, read_text
from panelbench.findings import DataError, Finding, refuse

FORMAT = 1


class CampaignConfig(MeasurementConfig):
    """Every key is optional. A key of `sources`, `nominal` and `inferred` is a list of columns, parted by commas."""

    format: int = FORMAT
    title: str = ""
    laboratory: str = ""
    year: int | None = Setting(default=None, ge=1000, le=9999)
    citation: str = ""
    licence: str = ""
    rig: str = ""
    notes: str = ""
    synthetic: bool = False
    specimens: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: Mark | None = None
    columns: dict[str, str] = Setting(default_factory=dict)
    units: dict[str, str] = Setting(default_factory=dict)
    defaults: dict[str, StrictFloat | StrictStr | StrictBool] = Setting(default_factory=dict)
    sources: dict[str, str] = Setting(default_factory=dict)
    nominal: dict[str, str] = Setting(default_factory=dict)
    inferred: dict[str, str] = Setting(default_factory=dict)

    @property
    def table_options(self) -> TableOptions:
        return TableOptions(self.sheet, self.encoding, self.decimal, self.columns, self.units)

    @property
    def provenance(self) -> dict[str, tuple[Origin, str]]:
        """The origin and source that the campaign states for a column or a side table."""
        sections: dict[Origin, dict[str, str]] = {
            "given": self.sources,
            "nominal": self.nominal,
            "inferred": self.inferred,
        }
        return {
            name.strip(): (origin, source)
            for origin, section in sections.items()
            for names, source in section.items()
            for name in names.split(",")
        }


def read_config(folder: Path) -> tuple[CampaignConfig, list[Finding]]:
    """The folder's settings; the defaults where it has none."""
    path = inside(folder, SETTINGS, SETTINGS)
    if not path.exists() or (path.is_file() and path.stat().st_size < 8 and not path.read_bytes().strip()):
        return CampaignConfig(), []
    text, findings = read_text(path, SETTINGS, limit=MAX_SETTINGS_BYTES)
    text = clean(text)
    try:
        given = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        shown = text.split("\n")[int(line[1]) - 1][:60] if line else ""
        remedy = 'Put text, and numbers with units, in straight quotation marks: L = "2000 mm". Use / in paths.'
        row = int(line[1]) if line else None
        invalid = Finding("error", f"This is not valid TOML: {error}.", remedy, SETTINGS, row, value=shown)
        raise DataError(invalid, *findings) from None
    if isinstance(given.get("format"), int) and given["format"] > FORMAT:
        message = f"The file has format {given['format']}, and this release reads up to {FORMAT}."
        raise refuse(message, "Upgrade panelbench.", file=SETTINGS)
    if "license" in given and "licence" not in given:
        given["licence"] = given.pop("license")
    return parse_settings(CampaignConfig, given, SETTINGS), findings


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
        frame = pd.DataFrame({name: [value], "file": SETTINGS})
        broken = apply_rules(frame, SETTINGS, value_rules(frame[name], SPECIMENS[name]))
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
        raise refuse("[defaults] names a column that cannot have a default.", remedy, file=SETTINGS, column=key)
    column = SPECIMENS[name]
    if column.kind in ("text", "choice"):
        return name, choice(str(given).strip(), column)
    try:
        return name, _quantity(given, unit or config.units.get(name, ""), column)
    except ValueError as error:
        example = f'"{(column.usual or column.limits or (1, 1))[1]:g} {column.unit}"' if column.unit else "1"
        remedy = f"Write it like {name} = {example}."
        raise refuse(str(error), remedy, file=SETTINGS, column=name, value=str(given)) from None


def _quantity(given: float | str | bool, unit: str, column: Field) -> float:
    if isinstance(given, float) and math.isfinite(given):
        value = given
    else:
        text = str(given).strip()
        reading = read_number(text, None if "," in text else ".")
        if reading.problem or math.isnan(reading.value):
            raise ValueError(reading.problem.message if reading.problem else "This is not a number.")
        value, unit = reading.value, reading.unit or unit
    if column.unit and not unit and value != 0:
        raise ValueError("The default has no unit.")
    return value * units.factor(unit or column.unit, column.unit)


def did_you_mean(name: str, known: Iterable[str]) -> str:
    by_case = {other.casefold(): other for other in known}
    close = difflib.get_close_matches(name.casefold(), by_case, 1)
    return f"Did you mean {by_case[close[0]]}?" if close else ""
