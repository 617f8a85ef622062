"""The predict stage: every method on every specimen."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from panelbench import jobs
from panelbench.fields.checks import CHECKS
from panelbench.fields.curves import CURVES, DEFLECTIONS, SUMMARY
from panelbench.fields.methods import METHODS
from panelbench.fields.parameters import PARAMETERS
from panelbench.fields.predictions import PREDICTIONS, RULE_BASIS
from panelbench.findings import log
from panelbench.method_runs.checks import specimen_checks
from panelbench.method_runs.curves import predict_with_curves, score_deflections
from panelbench.method_runs.parameters import specimen_parameters
from panelbench.method_runs.reproduction import reproduce
from panelbench.method_runs.rule_basis import SCALING_METHOD, rule_basis_table
from panelbench.methods.engine import prediction
from panelbench.methods.engine.describe import describe
from panelbench.methods.engine.held_out import warn_of_unknown_data, with_held_out
from panelbench.methods.engine.outside import describe_outside, outside_predictions
from panelbench.methods.engine.sharing import SHARED_FROM
from panelbench.progress import progress_bar
from panelbench.stages.chosen_methods import ChosenMethods, choose_methods
from panelbench.stages.kept.campaigns import KeptCampaigns
from panelbench.stages.publishing import publish
from panelbench.stages.reproduction_notes import read_notes
from panelbench.stages.study_models import with_surveys
from panelbench.stages.workspace import Workspace

# What a method's predictions rest on.
SOURCES = ("specimens", "campaigns", "surveys", "survey_points")
READS = (*SOURCES, "outside_predictions", "published", "response_points")
SPECS = (PREDICTIONS, METHODS, PARAMETERS, CHECKS, CURVES, SUMMARY, DEFLECTIONS, RULE_BASIS)
TABLES = (*(spec.name for spec in SPECS), "reproduction")


def predict(workspace: Workspace) -> pd.DataFrame:
    """Write the predictions and what describes them, and return the predictions."""
    with publish(workspace, "predict", READS) as out:
        chosen = choose_methods(workspace)
        specimens, outside, published = map(workspace.read, ("specimens", "outside_predictions", "published"))
        surveyed, ids = with_surveys(workspace, specimens), {method.id for method in chosen.methods}
        warn_of_unknown_data(specimens, chosen.methods)
        blocks = outside_predictions(surveyed, outside, ids)
        sources = [workspace.read(name) for name in SOURCES]
        campaigns = KeptCampaigns(workspace, surveyed, sources, (PREDICTIONS, CURVES, SUMMARY, RULE_BASIS))
        notes = read_notes(workspace.root, published["campaign"])
        reproduced = jobs.start(partial(reproduce, specimens, published, notes))
        own, curves, summary, rule_basis = _by_campaign(workspace, campaigns, chosen)
        predictions = pd.concat([own, *blocks], ignore_index=True)
        described = [describe(chosen.methods, chosen.options), describe_outside(outside, ids)]

        out.table("predictions", predictions, PREDICTIONS, params=workspace.params.get("methods"), **campaigns.note)
        out.table("methods", pd.concat(described, ignore_index=True), METHODS)
        out.table("parameters", specimen_parameters(specimens), PARAMETERS)
        out.table("checks", specimen_checks(specimens), CHECKS)
        out.table(CURVES.name, curves, CURVES)
        out.table(SUMMARY.name, summary, SUMMARY)
        out.table(RULE_BASIS.name, rule_basis, RULE_BASIS)
        out.table(DEFLECTIONS.name, score_deflections(summary, workspace.read("response_points")), DEFLECTIONS)
        out.table("reproduction", reproduced.result())
    kept = f"; those of {len(campaigns.kept)} unchanged campaign(s) kept" if campaigns.kept else ""
    log.info("predict: %s%s", prediction.tally(predictions), kept)
    return predictions


def _numerical(workspace: Workspace) -> set[str]:
    campaigns = workspace.read("campaigns").reindex(columns=["campaign", "kind"])
    return set(campaigns["campaign"][campaigns["kind"] == "numerical"])


def _by_campaign(workspace: Workspace, campaigns: KeptCampaigns, chosen: ChosenMethods) -> list[pd.DataFrame]:
    """The predictions, method by method, and the other tables of `_of_campaign`. The campaigns go side by side."""
    order, numerical = {method.id: place for place, method in enumerate(chosen.methods)}, _numerical(workspace)
    with progress_bar("Predicting", sum(map(len, campaigns.changed.values())) * len(order)) as advance:
        # A large campaign shares out its own rows, and a method that runs on request starts its own solvers.
        slow = any(method.on_request for method in chosen.methods)
        work = {
            name: partial(_of_campaign, workspace, rows, name in numerical) for name, rows in campaigns.changed.items()
        }
        small = [name for name, rows in campaigns.changed.items() if len(rows) < SHARED_FROM and not slow]
        small.sort(key=lambda name: -len(campaigns.changed[name]))
        started = {name: jobs.start(work[name]) for name in small} if len(work) > 1 else {}
        found = {name: work[name](advance) for name in work if name not in started}
        for name, job in started.items():
            found[name] = job.result()
            advance(len(campaigns.changed[name]) * len(order))
    predictions, *others = campaigns.tables(found)
    own = predictions[predictions["method"].isin(order)]
    return [own.sort_values("method", key=lambda ids: ids.map(order), kind="stable"), *others]


def _of_campaign(
    workspace: Workspace, specimens: pd.DataFrame, numerical: bool, advance: Callable[[float], None] = lambda _: None
) -> list[pd.DataFrame]:
    """One campaign's tables. This may run in another process, so it loads the methods itself and reads no table.

    It never gets several campaigns at once: the last digit of a result may depend on the rows beside it.
    """
    chosen = choose_methods(workspace)
    curves = np.full(len(specimens), not numerical)  # A numerical case has a curve of its own.
    predictions, *of_curves = predict_with_curves(specimens, curves, chosen.methods, chosen.options, advance)
    predictions = with_held_out(predictions, specimens, chosen.methods, chosen.options)
    cases = specimens if numerical and SCALING_METHOD in chosen.options else specimens[:0]
    return [predictions, *of_curves, rule_basis_table(cases, chosen.methods, chosen.options, predictions)]
