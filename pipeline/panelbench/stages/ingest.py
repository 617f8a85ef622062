"""Stage 1: the campaigns in `raw/` into validated Parquet tables."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from panelbench.campaigns.campaign import Campaign, read_campaign
from panelbench.campaigns.dataset import SPECS, findings_frame, tables_of, validate
from panelbench.campaigns.validation.expectations import evaluate_with_gx
from panelbench.fields.campaigns import FINDINGS
from panelbench.files.names import safe_name
from panelbench.findings import DataError, Finding, UsageError, log, settle
from panelbench.stages.store import Outputs, file_hashes, publish, stamp
from panelbench.stages.workspace import Workspace
from panelbench.tables.rules import Evaluator, evaluate

REFUSED = "findings_refused"
OWNED = ("processed/records/*.parquet", f"processed/{REFUSED}.parquet")


def ingest(workspace: Workspace) -> pd.DataFrame:
    """Write the tables and return the findings. On an error, only `processed/findings_refused.parquet` is written."""
    inputs: dict[str, str] = {}

    def hash_inputs() -> None:
        """Only when there is something to write, so that a file far over the limit is refused at once."""
        if not inputs:
            inputs.update(file_hashes(workspace.root, workspace.raw_files()))

    def keep_record(campaign: str, specimen: str, record: pa.Table) -> None:
        hash_inputs()
        _write_record(outputs, campaign, specimen, record)

    folders = workspace.campaign_folders()
    try:
        with publish(workspace.root, "ingest", inputs, OWNED) as outputs:
            campaigns = [
                read_campaign(folder, label=label(folder), keep_record=partial(keep_record, folder.name))
                for folder in folders
            ]
            findings = _validate_all(campaigns)
            settle(findings)
            hash_inputs()
            tables = tables_of(campaigns)
            for spec in SPECS:
                outputs.table(spec.name, tables[spec.name], spec)
            outputs.table(FINDINGS.name, findings_frame(findings), FINDINGS)
    except DataError as error:
        with publish(workspace.root, "ingest", inputs) as outputs:
            outputs.table(REFUSED, findings_frame(error.findings), FINDINGS)
        log.info("Refused; earlier results are unchanged. These findings are also in processed/%s.parquet.", REFUSED)
        raise
    log.info("ingest: %d specimen(s) in %d campaign(s)", len(tables["specimens"]), len(tables["campaigns"]))
    return findings_frame(findings)


def check(workspace: Workspace, name: str | None = None) -> list[Finding]:
    """Validate every campaign, or one, as `ingest` would, and write nothing."""
    folders = workspace.campaign_folders()
    if name is None:
        campaigns = [read_campaign(folder, label=label(folder)) for folder in folders]
        return _validate_all(campaigns)
    chosen = [folder for folder in folders if name in (folder.name, label(folder), f"{label(folder)}/")]
    if not chosen:
        names = ", ".join(folder.name for folder in folders) or "none"
        raise UsageError(f"There is no campaign {name!r} in raw/. The campaigns are: {names}.")
    campaign = read_campaign(chosen[0], label=label(chosen[0]))
    return validate_one(workspace, campaign, evaluate_with_gx)


def validate_one(workspace: Workspace, campaign: Campaign, evaluator: Evaluator = evaluate) -> list[Finding]:
    """One campaign's findings. The other specimen tables are read too, since one of its specimens may stand there."""
    folders = (folder for folder in workspace.campaign_folders() if folder.name != campaign.name)
    others = [read_campaign(folder, label=label(folder), measurements=False) for folder in folders]
    return [finding for finding in validate([*others, campaign], evaluator) if finding.campaign == campaign.name]


def label(folder: Path) -> str:
    """A campaign's folder as messages call it."""
    return f"raw/{folder.name}"


def _write_record(outputs: Outputs, campaign: str, specimen: str, record: pa.Table) -> None:
    path = outputs.path(f"processed/records/{safe_name(campaign, specimen)}.parquet")
    stamped = stamp(record, outputs.inputs, campaign=campaign, specimen=specimen)
    # Measured values seldom repeat, so a dictionary would only cost time.
    pq.write_table(stamped, path, use_dictionary=False)


def _validate_all(campaigns: Sequence[Campaign]) -> list[Finding]:
    """The findings of a whole workspace, which must have something to ingest."""
    findings = validate(campaigns, evaluate_with_gx)
    if not any(campaign.draft for campaign in campaigns) and all(found.severity != "error" for found in findings):
        remedy = "Add one with `panelbench add NAME FILE`."
        findings.append(Finding("error", "There is no campaign with specimens.", remedy, "raw"))
    return findings
