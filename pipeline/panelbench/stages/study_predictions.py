"""The finite element predictions of a campaign of tests, which are stored in its folder."""

from pathlib import Path

import pandas as pd

from panelbench.campaigns.campaign import read_campaign
from panelbench.campaigns.dataset import tables_of, validate
from panelbench.fields.settings import STORED_FE
from panelbench.fields.specimens import SPECIMENS
from panelbench.findings import UsageError, refuse, settle
from panelbench.method_runs.stored_fe import stored_rows
from panelbench.methods.engine.declaration import Options
from panelbench.report.writers.csv_text import to_csv
from panelbench.stages.destinations import write_file
from panelbench.stages.ingest import label
from panelbench.stages.study_models import analyse_specimens, attach_surveys, write_models
from panelbench.stages.workspace import Workspace


def store_predictions(workspace: Workspace, name: str, options: Options, keep: Path | None) -> pd.DataFrame:
    """Analyse the specimens of `raw/<name>`, and write its shell-fe.csv."""
    folder = next((path for path in workspace.campaign_folders() if path.name == name), None)
    if folder is None:
        raise UsageError(f"There is no campaign {name!r} in raw/.")
    campaign = read_campaign(folder, label=label(folder))
    if campaign.config.numerical:
        raise UsageError(f"{name} is a numerical campaign: its results are those of finite elements already.")
    # The stored file is about to be replaced, so its faults must not stand in the way.
    found = validate([campaign])
    settle(finding for finding in found if finding.severity == "error" and not finding.file.endswith(STORED_FE))
    if campaign.draft is None:
        raise UsageError(f"{name} has no specimens yet.")
    tables = tables_of([campaign])
    specimens = attach_surveys(tables[SPECIMENS.name], tables["surveys"], tables["survey_points"])
    analyses = analyse_specimens(specimens, options)
    for specimen, each in zip(specimens["specimen"], analyses, strict=True):
        if each.outcome and each.outcome.trial.ending == "failed":
            remedy = "Mend that, and repeat the command: the other specimens are cached. Nothing was stored."
            raise refuse(f"For {specimen}, {each.failure}.", remedy, file=f"{label(folder)}/{STORED_FE}")
    rows = stored_rows(specimens, analyses, options)
    write_file(folder / STORED_FE, to_csv(rows))
    if keep:
        write_models(specimens["specimen"], analyses, keep)
    return rows
