"""The predict stage: every method on every specimen."""

import pandas as pd

from panelbench.fields.checks import CHECKS
from panelbench.fields.curves import CURVES, DEFLECTIONS, SUMMARY
from panelbench.fields.methods import METHODS
from panelbench.fields.parameters import PARAMETERS
from panelbench.fields.predictions import PREDICTIONS
from panelbench.findings import log
from panelbench.methods.engine import prediction
from panelbench.methods.engine.describe import describe
from panelbench.methods.engine.outside import describe_outside, outside_predictions
from panelbench.progress import progress_bar
from panelbench.stages.chosen_methods import choose_methods
from panelbench.stages.store import file_hashes, publish
from panelbench.stages.workspace import Workspace
from panelbench.studies.checks import specimen_checks
from panelbench.studies.curves import collapse_curves, score_deflections
from panelbench.studies.parameters import specimen_parameters
from panelbench.studies.reproduction import reproduce

READS = ("specimens", "outside_predictions", "published", "response_points")
SPECS = (PREDICTIONS, METHODS, PARAMETERS, CHECKS, CURVES, SUMMARY, DEFLECTIONS)
TABLES = (*(spec.name for spec in SPECS), "reproduction")


def predict(workspace: Workspace) -> pd.DataFrame:
    """Write the predictions and what describes them, and return the predictions."""
    chosen = choose_methods(workspace)
    specimens, outside = workspace.read("specimens"), workspace.read("outside_predictions")
    blocks = outside_predictions(specimens, outside, {method.id for method in chosen.methods})
    with progress_bar("Predicting", len(specimens) * len(chosen.methods)) as advance:
        predictions = pd.concat(
            [prediction.predict(specimens, chosen.methods, chosen.options, advance), *blocks], ignore_index=True
        )
    methods = pd.concat([describe(chosen.methods, chosen.options), describe_outside(outside)], ignore_index=True)
    # The curves belong to the method `collapse`, and are left out with it.
    traced = specimens if "collapse" in chosen.options else specimens.head(0)
    curves, summary = collapse_curves(traced, chosen.options.get("collapse"))

    inputs = workspace.table_hashes(*READS) | file_hashes(workspace.root, chosen.files)
    with publish(workspace.root, "predict", inputs) as out:
        out.table("predictions", predictions, PREDICTIONS, params=workspace.params.get("methods"))
        out.table("methods", methods, METHODS)
        out.table("parameters", specimen_parameters(specimens), PARAMETERS)
        out.table("checks", specimen_checks(specimens), CHECKS)
        out.table(CURVES.name, curves, CURVES)
        out.table(SUMMARY.name, summary, SUMMARY)
        out.table(DEFLECTIONS.name, score_deflections(summary, workspace.read("response_points")), DEFLECTIONS)
        out.table("reproduction", reproduce(specimens, workspace.read("published")))
    log.info("predict: %s", prediction.tally(predictions))
    return predictions
