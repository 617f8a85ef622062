"""A new campaign's folder, which appears whole or not at all."""

import re
import shutil
from dataclasses import replace
from pathlib import Path

from panelbench.campaigns import template
from panelbench.campaigns.campaign import Campaign, read_campaign
from panelbench.campaigns.config import CampaignConfig
from panelbench.campaigns.specimens import no_rows
from panelbench.fields.measurements import TABLES
from panelbench.fields.settings import CAMPAIGN_TOML
from panelbench.files.folders import files_in
from panelbench.files.tables import TABLE_SUFFIXES
from panelbench.files.text import is_workbook, read_head
from panelbench.findings import Finding, UsageError, log, settle
from panelbench.stages.ingest import label, validate_one
from panelbench.stages.storage.new_folders import new_folder
from panelbench.stages.workspace import Workspace
from panelbench.typed_columns.vocabulary import By

NAME = re.compile(r"[^\W_]([\w .-]{0,62}[^\W_])?")
WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def add_campaign(
    workspace: Workspace, name: str, file: Path | None, config: CampaignConfig, measurements: Path | None = None
) -> Campaign:
    """Make `raw/<name>` from the table `file`, or from the template. It is checked in a staging folder first."""
    check_name(workspace, name)
    target = workspace.raw / name
    with new_folder(target) as folder:
        _write_settings(folder, config)
        if file is None:
            (folder / "specimens.xlsx").write_bytes(template.workbook(numerical=config.numerical))
        else:
            copy = _copy_table(file, folder)
            _record_mapping(folder, config)
        if measurements is not None:
            _copy_measurements(measurements, folder, file)
        campaign = read_campaign(folder, label=label(target))
        found = validate_one(workspace, campaign)
        if file is None:
            found = [finding for finding in found if finding.severity == "error"]
        else:
            found = [_at_source(finding, f"{campaign.label}/{copy.name}", file) for finding in found]
        settle(finding for finding in found if finding.severity != "note")  # The caller shows the notes.
        if file is not None and campaign.draft is None:
            raise no_rows(str(file))
        campaign.findings = found
    return campaign


def check_name(workspace: Workspace, name: str) -> None:
    """Refuse a name for a new campaign that is unsafe for a folder, or taken."""
    workspace.campaign_folders()  # Refuses a folder that is no workspace.
    if not NAME.fullmatch(name) or ".." in name or WINDOWS_DEVICES.fullmatch(name):
        raise UsageError(f"{name!r} cannot name a campaign's folder. Use letters, digits and hyphens, like lab-2024.")
    for other in workspace.raw.iterdir():
        if other.name.casefold() == name.casefold():
            raise UsageError(f"{label(other)} exists already, and nothing is overwritten. Choose another name.")


def _write_settings(folder: Path, config: CampaignConfig, unread: tuple[str, ...] = ()) -> None:
    (folder / CAMPAIGN_TOML).write_text(template.settings_text(config, unread), encoding="utf-8", newline="\n")


def _copy_table(file: Path, folder: Path) -> Path:
    by_content = ".xlsx" if is_workbook(read_head(file, str(file))) else ".csv"
    suffix = file.suffix.lower() if file.suffix.lower() in TABLE_SUFFIXES else by_content
    return Path(shutil.copyfile(file, folder / f"specimens{suffix}"))


def _record_mapping(folder: Path, config: CampaignConfig) -> None:
    """Write down how each header is read, so that the user can change it and a later release cannot."""
    first = read_campaign(folder, measurements=False, new=True)
    found = {
        match.header: match.field.name
        for match in first.matches
        if match.field and not {match.header, match.name} & config.columns.keys()
    }
    unread = tuple(match.header for match in first.matches if match.by == By.NOTHING)
    _write_settings(folder, config.model_copy(update={"columns": {**config.columns, **found}}), unread)


def _copy_measurements(source: Path, folder: Path, table: Path | None) -> None:
    """A folder that is laid out like a campaign keeps its layout. Any other is taken for one of records."""
    if not source.is_dir():
        raise UsageError(f"There is no folder {source}.")
    if folder.resolve().is_relative_to(source.resolve()):
        raise UsageError(f"{source} holds the workspace itself. Name a folder that has only the measurements.")
    laid_out = any(path.stem.lower() in {spec.name for spec in TABLES} for path in source.iterdir())
    for path in files_in(source):
        relative = path.relative_to(source)
        target = folder / relative if laid_out else folder / "records" / relative
        if table and path.samefile(table):
            continue
        if target.exists():
            log.warning("warning: %s is not copied, since the new campaign has a file of that name.", path)
            continue
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, target)


def _at_source(finding: Finding, copy: str, source: Path) -> Finding:
    """The finding with the user's own file named, since a refused copy is not kept."""
    return replace(finding, file=str(source)) if finding.file == copy else finding
