"""A numerical campaign's folder, and the stored finite element predictions of a campaign of tests."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
import tomlkit

from panelbench.campaigns.campaign import read_campaign
from panelbench.campaigns.config import FORMAT
from panelbench.campaigns.dataset import tables_of, validate
from panelbench.campaigns.specimens import read_specimens
from panelbench.conversion import collapse_stress, to_panels
from panelbench.fields.measurements import CURVES
from panelbench.fields.model import PLACE
from panelbench.fields.settings import CAMPAIGN_TOML, STORED_FE
from panelbench.fields.specimens import SPECIMENS
from panelbench.findings import Finding, UsageError, log, settle
from panelbench.method_runs.design.file import read_study
from panelbench.method_runs.design.loading import AXIAL, average_imperfections
from panelbench.method_runs.design.sampling import sample
from panelbench.method_runs.numerical import RESULT, RESULTS, analyse_cases, with_units
from panelbench.method_runs.stored_fe import stored_rows
from panelbench.methods.catalogue.shell_fe import SHELL_FE, Analysis
from panelbench.methods.engine.declaration import Options
from panelbench.report.writers.csv_text import to_csv
from panelbench.stages.destinations import new_folder, write_file
from panelbench.stages.ingest import label
from panelbench.stages.study_models import analyse_specimens, attach_surveys, write_models
from panelbench.stages.workspace import Workspace
from panelbench.typed_columns.headers import KEEP

STUDY_FILE = "study.toml"
ASSUMED = "Where the study gives none: the average imperfections and residual stresses of the method `collapse`."


@dataclass(frozen=True, eq=False)
class Plan:
    """The cases of a study before they are analysed. `columns` are those to write, and `text` is its file of ranges."""

    cases: pd.DataFrame
    columns: list[str]
    title: str = ""
    licence: str = ""
    text: bytes | None = None


def plan_of_ranges(file: Path) -> Plan:
    study = read_study(file)
    drawn = sample(study.groups, study.seed, study.prefix)
    cases, findings = read_specimens(drawn.drop(columns=AXIAL, errors="ignore"))
    settle(_in_study(finding, file) for finding in findings if finding.severity == "error")
    shorthands = drawn[[name for name in drawn if name not in cases]]
    columns = ["specimen", *(name for name in SPECIMENS.names[1:] if name in drawn or name in ("E", "nu", "ends"))]
    return _with_imperfections(Plan(cases.assign(**shorthands), columns, study.title, study.licence, file.read_bytes()))


def _in_study(finding: Finding, file: Path) -> Finding:
    remedy = "Narrow the ranges that give this column."
    return replace(
        finding, file=str(file), row=None, message=f"A case drawn from it is refused: {finding.message}", remedy=remedy
    )


def plan_of_table(panels: pd.DataFrame) -> Plan:
    """A row with a result is loaded along the line through it. The result itself is not taken over."""
    axial = collapse_stress(panels, to_panels(panels))
    if np.isfinite(axial).any():
        log.warning("warning: the table's results only set the proportions of the loads, and are not copied.")
    left_out = (*PLACE, "campaign", "laboratory", "assumed")
    return _with_imperfections(Plan(panels.assign(**{AXIAL: axial}), [name for name in panels if name not in left_out]))


def _with_imperfections(plan: Plan) -> Plan:
    average = average_imperfections(plan.cases)
    filled = {name: plan.cases[name].fillna(average[name]) if name in plan.cases else average[name] for name in average}
    return replace(plan, cases=plan.cases.assign(**filled), columns=list(dict.fromkeys([*plan.columns, *filled])))


def make_campaign(workspace: Workspace, name: str, plan: Plan, options: Options, keep: Path | None) -> pd.DataFrame:
    """Analyse the cases, and write `raw/<name>` once all are done. Returns its specimen table."""
    table, curves, found = analyse_cases(plan.cases, options)
    table = table[[*(c for c in plan.columns if c in table and c not in RESULTS), *(c for c in RESULTS if c in table)]]
    with new_folder(workspace.raw / name) as folder:
        write_file(folder / CAMPAIGN_TOML, _settings(name, plan, table, found, options))
        write_file(folder / "specimens.csv", to_csv(with_units(table)))
        if len(curves):
            write_file(folder / "curves.csv", to_csv(curves.rename(columns=lambda column: CURVES[column].header)))
        if plan.text is not None:
            write_file(folder / STUDY_FILE, plan.text)
    if keep:
        write_models(plan.cases["specimen"], found, keep)
    return table


def _settings(name: str, plan: Plan, table: pd.DataFrame, found: Sequence[Analysis], options: Options) -> str:
    solvers = ", ".join(sorted({each.outcome.solver for each in found if each.outcome}))
    source = f"{STUDY_FILE} in this folder" if plan.text is not None else "a table of panels"
    imperfections = [column for column in average_imperfections(plan.cases.head(1)) if column in table]
    settings = {
        "format": FORMAT,
        "kind": "numerical",
        "title": plan.title or name,
        "citation": f"Computed by `panelbench study` with {solvers or 'no solver'}, from {source}.",
        "licence": plan.licence,
        "rig": f"The models of {SHELL_FE.id}, at refinement {options['refinement']:g} and step {options['step']:g}.",
        "notes": "Computed, not measured. The loads are those at the peak; `analysis` says why a case has none.",
        "columns": {column: KEEP for column in table if column not in SPECIMENS and column != RESULT},
        "inferred": {", ".join(imperfections): ASSUMED},
    }
    return tomlkit.dumps(settings)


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
    rows = stored_rows(specimens, analyses, options)
    write_file(folder / STORED_FE, to_csv(rows))
    if keep:
        write_models(specimens["specimen"], analyses, keep)
    return rows
