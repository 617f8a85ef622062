"""`campaign.toml`: who made the tests, how to read the table, and where each value comes from."""

import difflib
import re
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field as Setting
from pydantic import StrictBool, StrictFloat, StrictStr, StringConstraints

from panelbench.fields.campaigns import Kind, Origin
from panelbench.fields.settings import CAMPAIGN_TOML, Settings, parse_settings
from panelbench.files.numbers import Mark
from panelbench.files.settings_text import settings_text
from panelbench.files.text import inside
from panelbench.findings import DataError, Finding, too_new
from panelbench.measurements.config import MeasurementConfig
from panelbench.typed_columns.reader import TableOptions

FORMAT = 1
# Names that Windows shows as campaign.toml, and others that were probably meant for it.
SAME_NAME = re.compile(r"campaign\.toml(\.txt|\.toml)?", re.IGNORECASE)
NEAR_NAME = re.compile(r"campaign.*\.(toml|tml|ya?ml|ini|cfg|json)(\..*)?|campaigns?(\.txt)?", re.IGNORECASE)

Value = StrictFloat | StrictStr | StrictBool


class Correction(Settings):
    """What a cell should have held. `row` tells apart two rows of one name."""

    specimen: Annotated[str, Setting(coerce_numbers_to_str=True)]
    column: str
    value: Value
    reason: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
    row: int | None = None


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
    kind: Kind = "test"
    specimens: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: Mark | None = None
    hidden: Literal["read", "skip"] | None = None
    columns: dict[str, str] = Setting(default_factory=dict)
    units: dict[str, str] = Setting(default_factory=dict)
    defaults: dict[str, Value] = Setting(default_factory=dict)
    corrections: list[Correction] = Setting(default_factory=list)
    sources: dict[str, str] = Setting(default_factory=dict)
    nominal: dict[str, str] = Setting(default_factory=dict)
    inferred: dict[str, str] = Setting(default_factory=dict)

    @property
    def numerical(self) -> bool:
        return self.kind == "numerical"

    @property
    def row_noun(self) -> str:
        """What messages call a row of the specimen table."""
        return "case" if self.numerical else "specimen"

    @property
    def table_options(self) -> TableOptions:
        return TableOptions(self.sheet, self.encoding, self.decimal, self.columns, self.units, self.hidden)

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
    name, findings = _settings_file(folder)
    path = inside(folder, name, name)
    if not path.exists():
        return CampaignConfig(), findings
    text, doubts = settings_text(path, name)
    findings += doubts
    try:
        given = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        row = int(line[1]) if line else None
        shown = text.split("\n")[row - 1][:60] if row else ""
        remedy = 'Put text, and numbers with units, in straight quotation marks: L = "2000 mm". Use / in paths.'
        invalid = Finding("error", f"This is not valid TOML: {error}.", remedy, name, row, value=shown)
        raise DataError(invalid, *findings) from None
    if isinstance(given.get("format"), int) and given["format"] > FORMAT:
        raise too_new(given["format"], FORMAT, name)
    if "license" in given and "licence" not in given:
        given["licence"] = given.pop("license")
    return parse_settings(CampaignConfig, given, name), findings


def _settings_file(folder: Path) -> tuple[str, list[Finding]]:
    """The name of the file with the settings. A misnamed one must not be passed over, or its `synthetic` is lost."""
    names = sorted((path.name for path in folder.iterdir()), key=lambda name: (name != CAMPAIGN_TOML, len(name), name))
    same = [name for name in names if SAME_NAME.fullmatch(name)]
    chosen = same[0] if same else CAMPAIGN_TOML
    rename = f"Rename it to {CAMPAIGN_TOML}."
    findings = [] if chosen == CAMPAIGN_TOML else [Finding("warning", "This is read as the settings.", rename, chosen)]
    remedy = f"Move its settings into {chosen}." if same else f"If it holds them: {rename}"
    for name in same[1:] if same else filter(NEAR_NAME.fullmatch, names):
        findings.append(Finding("warning", "This file is not read as the campaign's settings.", remedy, name))
    return chosen, findings


def did_you_mean(name: str, known: Iterable[str]) -> str:
    by_case = {other.casefold(): other for other in known}
    close = difflib.get_close_matches(name.casefold(), by_case, 1)
    return f"Did you mean {by_case[close[0]]}?" if close else ""
