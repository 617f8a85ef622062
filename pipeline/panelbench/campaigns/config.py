"""`campaign.toml`: who made the tests, how to read the table, and where each value comes from."""

import difflib
import re
import tomllib
from collections.abc import Iterable
from pathlib import Path

from pydantic import Field as Setting
from pydantic import StrictBool, StrictFloat, StrictStr

from panelbench.campaigns.measurements.config import MeasurementConfig
from panelbench.fields.campaigns import Kind, Origin
from panelbench.fields.settings import CAMPAIGN_TOML, parse_settings
from panelbench.files.grid import clean
from panelbench.files.numbers import Mark
from panelbench.files.text import MAX_SETTINGS_BYTES, inside, read_text
from panelbench.findings import DataError, Finding, too_new
from panelbench.tables.reader import TableOptions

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
    kind: Kind = "test"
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
    def numerical(self) -> bool:
        return self.kind == "numerical"

    @property
    def row_noun(self) -> str:
        """What messages call a row of the specimen table."""
        return "case" if self.numerical else "specimen"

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
    path = inside(folder, CAMPAIGN_TOML, CAMPAIGN_TOML)
    if not path.exists() or (path.is_file() and path.stat().st_size < 8 and not path.read_bytes().strip()):
        return CampaignConfig(), []
    text, findings = read_text(path, CAMPAIGN_TOML, limit=MAX_SETTINGS_BYTES)
    text = clean(text)
    try:
        given = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        row = int(line[1]) if line else None
        shown = text.split("\n")[row - 1][:60] if row else ""
        remedy = 'Put text, and numbers with units, in straight quotation marks: L = "2000 mm". Use / in paths.'
        invalid = Finding("error", f"This is not valid TOML: {error}.", remedy, CAMPAIGN_TOML, row, value=shown)
        raise DataError(invalid, *findings) from None
    if isinstance(given.get("format"), int) and given["format"] > FORMAT:
        raise too_new(given["format"], FORMAT, CAMPAIGN_TOML)
    if "license" in given and "licence" not in given:
        given["licence"] = given.pop("license")
    return parse_settings(CampaignConfig, given, CAMPAIGN_TOML), findings


def did_you_mean(name: str, known: Iterable[str]) -> str:
    by_case = {other.casefold(): other for other in known}
    close = difflib.get_close_matches(name.casefold(), by_case, 1)
    return f"Did you mean {by_case[close[0]]}?" if close else ""
