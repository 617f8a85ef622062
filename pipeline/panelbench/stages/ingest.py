"""Stage 1: the campaigns in `raw/` into validated Parquet tables."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import pandas as pd

from panelbench.campaigns.campaign import Campaign, read_campaign
from panelbench.campaigns.dataset import SPECS, findings_frame, tables_of, validate
from panelbench.campaigns.validation.expectations import evaluate_with_gx
from panelbench.fields.campaigns import FINDINGS
from panelbench.fields.schema import to_arrow
from panelbench.findings import DataError, Finding, UsageError, log, refuse, settle
from panelbench.mechanics.arrays import Index
from panelbench.stages.destinations import write_file
from panelbench.stages.freshness import REFUSED
from panelbench.stages.kept.records import KeptRecords
from panelbench.stages.parts import fingerprint
from panelbench.stages.publishing import Outputs, publish
from panelbench.stages.storage.digests import signature
from panelbench.stages.storage.new_folders import remove_abandoned
from panelbench.stages.storage.parquet import sealed, stamp
from panelbench.stages.workspace import Workspace
from panelbench.typed_columns.rules import Evaluator, Rule, evaluate

TABLES = (*(spec.name for spec in SPECS), FINDINGS.name)


def ingest(workspace: Workspace) -> pd.DataFrame:
    """Write the tables and return the findings. On an error, only `processed/findings_refused.parquet` is written."""
    folders, before = workspace.campaign_folders(), _signatures(workspace)
    with publish(workspace, "ingest") as outputs:
        records = KeptRecords(outputs)
        try:
            campaigns = [
                read_campaign(folder, label=label(folder), keep_record=partial(records.reduced, folder.name))
                for folder in folders
            ]
            findings = _validate_all(campaigns, partial(_evaluate_changed, outputs))
            settle(findings)
        except DataError as error:
            refused = stamp(to_arrow(findings_frame(error.findings), FINDINGS), {})
            write_file(workspace.root / REFUSED, sealed(refused))
            log.info("Refused; earlier results are unchanged. These findings are also in %s.", REFUSED)
            raise
        tables = tables_of(campaigns)
        for spec in SPECS:
            outputs.table(spec.name, tables[spec.name], spec)
        outputs.table(FINDINGS.name, findings_frame(findings), FINDINGS)
        outputs.remove(REFUSED)
        # The files are hashed only now, so that one far over the limit is refused at once.
        if changed := sorted(path for path, _ in before ^ _signatures(workspace)):
            raise refuse("This file changed while it was being read.", "Repeat the command.", file=str(changed[0]))
    kept = f"; {records.kept} unchanged record(s) kept" if records.kept else ""
    log.info("ingest: %d specimen(s) in %d campaign(s)%s", len(tables["specimens"]), len(tables["campaigns"]), kept)
    return findings_frame(findings)


def _evaluate_changed(outputs: Outputs, table: str, rules: Sequence[Rule]) -> list[Index]:
    """Great Expectations validates each table whose rows have changed. For the others, pandas repeats its findings."""
    found, name = evaluate(table, rules), f"validation of {table}"
    subjects = [(rule.column, rule.test, rule.bounds, rule.subject) for rule in rules]
    if not outputs.keep_part(name, fingerprint([subjects, found])):
        found = evaluate_with_gx(table, rules)
        outputs.part(name, fingerprint([subjects, found]), {})
    return found


def _signatures(workspace: Workspace) -> set[tuple[Path, tuple[int, ...]]]:
    return {(path, signature(path)) for path in workspace.raw_files()}


def check(workspace: Workspace, name: str | None = None) -> list[Finding]:
    """Validate every campaign, or one, as `ingest` would, and write nothing."""
    folders = workspace.campaign_folders()
    remove_abandoned(workspace.raw)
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


def _validate_all(campaigns: Sequence[Campaign], evaluator: Evaluator = evaluate_with_gx) -> list[Finding]:
    """The findings of a whole workspace, which must have something to ingest."""
    findings = validate(campaigns, evaluator)
    if not any(campaign.draft for campaign in campaigns) and all(found.severity != "error" for found in findings):
        remedy = "Add one with `panelbench add NAME FILE`."
        findings.append(Finding("error", "There is no campaign with specimens.", remedy, "raw"))
    return findings
