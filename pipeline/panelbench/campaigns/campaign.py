"""One campaign's folder, read and completed. `dataset` validates campaigns together."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from panelbench.campaigns import completion
from panelbench.campaigns.completion import Draft
from panelbench.campaigns.config import CampaignConfig, read_config
from panelbench.campaigns.corrections import correct
from panelbench.campaigns.defaults import read_defaults
from panelbench.campaigns.designations.filling import apply_profile_names
from panelbench.campaigns.origins import unknown_names
from panelbench.campaigns.reduced import apply_reduced
from panelbench.campaigns.specimens import IN_A_CAMPAIGN, complete, type_specimens
from panelbench.fields.settings import CAMPAIGN_TOML
from panelbench.files.tables import TABLE_SUFFIXES, RawTable
from panelbench.files.text import inside
from panelbench.findings import DataError, Finding, refuse
from panelbench.measurements.collect import KeepRecord, measure
from panelbench.typed_columns.reader import open_table
from panelbench.typed_columns.vocabulary import Match


@dataclass(eq=False)
class Campaign:
    """`draft` is None where the specimen table could not be read, or is still the empty template.

    Messages call the folder `label`. In the tables, paths are relative to it.
    """

    name: str
    label: str
    config: CampaignConfig = field(default_factory=CampaignConfig)
    draft: Draft | None = None
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    matches: list[Match] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    def placed(self, finding: Finding) -> Finding:
        """The finding with this campaign, and with its file's path from outside the folder."""
        return replace(finding, campaign=self.name, file=f"{self.label}/{finding.file}".removesuffix("/"))


def read_campaign(
    folder: Path,
    *,
    label: str | None = None,
    keep_record: KeepRecord | None = None,
    measurements: bool = True,
    new: bool = False,
) -> Campaign:
    """All that the folder holds. Nothing is raised for bad data: it is in `findings`.

    A campaign that is not `new` may have been stored by an earlier release.
    """
    campaign = Campaign(folder.name, label or folder.as_posix())
    try:
        _read(campaign, folder, keep_record, measurements, new)
    except DataError as error:
        campaign.findings += error.findings
    campaign.findings = [campaign.placed(finding) for finding in campaign.findings]
    return campaign


def _read(campaign: Campaign, folder: Path, keep_record: KeepRecord | None, measurements: bool, new: bool) -> None:
    config, findings = read_config(folder)
    defaults, bad_defaults = read_defaults(config)
    campaign.config, campaign.findings = config, findings
    findings += bad_defaults
    raw = _specimen_table(folder, config)
    if not len(raw.rows) and not raw.delimiter:
        message = f"The workbook has no {config.row_noun}s yet, so the campaign is left out."
        findings.append(Finding("warning", message, f"Add a row for each {config.row_noun}.", raw.name))
        return
    typed = type_specimens(raw, IN_A_CAMPAIGN, config.table_options, config.kind, config.provenance, stored=not new)
    typed, corrections = correct(typed, raw, config.corrections)
    campaign.matches = typed.matches
    findings += [*typed.findings, *_credit(config), *unknown_names(config.provenance, typed.matches)]
    draft = Draft(typed.frame, corrections)
    completion.expand_shorthands(draft)
    if measurements and "specimen" in draft.frame:
        expected = draft.copy()
        completion.apply_defaults(expected, defaults)
        apply_profile_names(expected)
        named = expected.frame.dropna(subset="specimen").drop_duplicates("specimen").reset_index(drop=True)
        measured = measure(folder, config, named, keep_record)
        campaign.tables = measured.tables
        findings += [*measured.findings, *apply_reduced(draft, expected, measured.fills)]
    completion.apply_defaults(draft, defaults)
    findings += [*complete(draft, typed, raw.name, config.row_noun), *_without_result(draft, config, raw.name)]
    campaign.draft = draft


def _specimen_table(folder: Path, config: CampaignConfig) -> RawTable:
    """The table that the settings name, or `specimens.*`. An empty template beside the real table is passed over."""
    candidates = (path for path in sorted(folder.iterdir()) if path.suffix.lower() in TABLE_SUFFIXES)
    names = [config.specimens] if config.specimens else [p.name for p in candidates if p.stem.lower() == "specimens"]
    if not names:
        remedy = 'Add specimens.csv or specimens.xlsx, or name the table in campaign.toml: specimens = "FILE".'
        raise refuse("This campaign has no specimen table.", remedy)
    tables = [
        open_table(inside(folder, name, CAMPAIGN_TOML), IN_A_CAMPAIGN, name, config.table_options) for name in names
    ]
    filled = [table for table in tables if len(table.rows)]
    if len(filled) > 1:
        remedy = f'Remove one, or name the one to read in campaign.toml: specimens = "{filled[0].name}".'
        raise refuse(f"There are several specimen tables: {', '.join(table.name for table in filled)}.", remedy)
    return (filled or tables)[0]


def _credit(config: CampaignConfig) -> list[Finding]:
    if config.synthetic:
        message = "This campaign is synthetic: its results say nothing about real panels."
        remedy = "It stays out of the statistics, unless `--synthetic` or params.yaml asks for it."
        return [Finding("warning", message, remedy, CAMPAIGN_TOML)]
    if lacking := [key for key in ("title", "citation", "licence") if not getattr(config, key).strip()]:
        credited = "cases" if config.numerical else "tests"
        remedy = f"Give them in campaign.toml, so that the report can credit the {credited}."
        return [Finding("warning", f"The campaign has no {', '.join(lacking)}.", remedy, CAMPAIGN_TOML)]
    return []


def _without_result(draft: Draft, config: CampaignConfig, file: str) -> list[Finding]:
    lacking, size = int(draft.without_result().sum()), len(draft.frame)
    message = f"{lacking:,} of {size:,} {config.row_noun}s have no result, so they are predicted but not compared."
    remedy = "Add a column `P_test [kN]`, `sigma_test [MPa]` or `strength_ratio`, or a record of each test."
    if config.numerical:
        remedy = "Add a column `P_FE [kN]`, `sigma_FE [MPa]` or `strength_ratio`."
    return [Finding("warning", message, remedy, file, column="P_test")] if lacking and not draft.refused else []
