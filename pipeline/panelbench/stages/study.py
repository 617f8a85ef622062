"""Make a numerical campaign's folder, or extend one with the cases that it lacks."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd
import tomlkit

from panelbench.campaigns.config import FORMAT
from panelbench.fields.measurements import CURVES
from panelbench.fields.settings import CAMPAIGN_TOML
from panelbench.fields.specimens import SPECIMENS
from panelbench.findings import log
from panelbench.method_runs.design.loading import average_imperfections
from panelbench.method_runs.numerical import RESULT, RESULTS, analyse_cases, digests_of, with_results, with_units
from panelbench.methods.catalogue.shell_fe import SHELL_FE, Analysis
from panelbench.methods.engine.declaration import Options
from panelbench.report.writers.csv_text import to_csv
from panelbench.stages.destinations import write_files
from panelbench.stages.storage.new_folders import new_folder
from panelbench.stages.study_earlier import CURVES_FILE, SPECIMENS_FILE, Earlier
from panelbench.stages.study_models import write_models
from panelbench.stages.study_plan import Plan
from panelbench.typed_columns.headers import KEEP

STUDY_FILE = "study.toml"
ASSUMED = "Where the study gives none: the average imperfections and residual stresses of the method `collapse`."
CITATION = "Computed by `panelbench study` with "
RIG = f"The models of {SHELL_FE.id}, at "


def make_campaign(folder: Path, plan: Plan, earlier: Earlier, options: Options, keep: Path | None) -> pd.DataFrame:
    """Analyse the cases that `earlier` lacks, and write the folder once all are done. Returns its specimen table."""
    results, curves = earlier.results_of(plan.cases.assign(model_hash=digests_of(plan.cases, options)))
    waiting, found = plan.cases.drop(index=results.index), list[Analysis]()
    if folder.exists():
        log.info("%s: %d case(s) are kept, and %d are analysed.", folder.name, len(results), len(waiting))
    if len(waiting):
        new_results, new_curves, found = analyse_cases(waiting, options)
        results, curves = pd.concat([results, new_results]), pd.concat([curves, new_curves])
    table = with_results(plan.cases.filter(plan.columns), results)
    table, curves = earlier.joined_with(table, curves)
    inputs = [column for column in table if column not in RESULTS]
    table = table[[*inputs, *RESULTS]].dropna(axis="columns", how="all").infer_objects()

    files: dict[str, str | bytes] = {CAMPAIGN_TOML: _settings(folder.name, plan, earlier, table, found, options)}
    if len(curves) or (folder / CURVES_FILE).exists():
        files[CURVES_FILE] = to_csv(curves.rename(columns=lambda column: CURVES[column].header))
    files[SPECIMENS_FILE] = to_csv(with_units(table))
    if plan.text is not None:
        files[STUDY_FILE] = plan.text
    if folder.exists():
        write_files({folder / name: content for name, content in files.items()})
    else:
        with new_folder(folder) as draft:
            write_files({draft / name: content for name, content in files.items()})
    if keep:
        write_models(waiting["specimen"], found, keep)
    return table


def _settings(
    name: str, plan: Plan, earlier: Earlier, table: pd.DataFrame, found: Sequence[Analysis], options: Options
) -> str:
    """The text of campaign.toml. What a user has written into an earlier one stays."""
    solvers = sorted({*earlier.solvers, *(each.outcome.solver for each in found if each.outcome)})
    source = f"{STUDY_FILE} in this folder" if plan.text is not None else "a table of panels"
    rig = f"{RIG}refinement {options['refinement']:g} and step {options['step']:g}."
    if table["stiffener"].eq("bulb").any():
        rig += " A bulb is modelled as its equivalent angle of the IACS Common Structural Rules."
    fresh = {
        "format": FORMAT,
        "kind": "numerical",
        "title": plan.title or name,
        "citation": f"{CITATION}{', '.join(solvers) or 'no solver'}, from {source}.",
        "licence": plan.licence,
        "rig": rig,
        "notes": "Computed, not measured. The loads are those at the peak; `analysis` says why a case has none.",
    }
    settings = tomlkit.parse(earlier.settings)
    renewed = {
        "title": bool(plan.title),
        "licence": bool(plan.licence),
        "citation": str(settings.get("citation")).startswith(CITATION),
        "rig": str(settings.get("rig")).startswith(RIG),
    }
    settings.update({key: value for key, value in fresh.items() if not earlier.settings or renewed.get(key)})

    columns, inferred = settings.setdefault("columns", {}), settings.setdefault("inferred", {})
    own = [column for column in table if column not in SPECIMENS and column != RESULT]
    for column in RESULTS:
        if column not in own:
            columns.pop(column, None)
    columns.update({column: KEEP for column in own if column not in (*columns, *earlier.added_columns)})
    imperfections = ", ".join(column for column in average_imperfections(plan.cases.head(1)) if column in table)
    for key in [key for key, reason in inferred.items() if reason == ASSUMED and key != imperfections]:
        del inferred[key]
    inferred.setdefault(imperfections, ASSUMED)
    return tomlkit.dumps(settings)
