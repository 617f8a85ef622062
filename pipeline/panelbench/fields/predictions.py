"""The columns of the prediction table."""

from panelbench.fields.model import CAMPAIGN, SPECIMEN, Field, TableSpec

STATUSES = ("ok", "outside_validity", "not_applicable", "missing_input", "not_converged")
COMPUTED = STATUSES[:2]

PREDICTIONS = TableSpec(
    "predictions",
    "One row for every specimen and method.",
    (
        CAMPAIGN,
        SPECIMEN,
        Field("method", "Id of the method", kind="text"),
        Field(
            "status", "`outside_validity` is computed and flagged", kind="choice", choices=dict.fromkeys(STATUSES, ())
        ),
        Field("reason", "Why the status is not `ok`, and what the method assumed", kind="text"),
        Field("mode", "Governing failure mode", kind="text"),
        Field("P_pred_kN", "Predicted axial load on the whole specimen", "kN"),
        Field("sigma_pred_MPa", "Predicted mean stress on the gross section", "MPa"),
        Field("ratio", "Test over prediction, with all the test's loads growing by one factor"),
        Field("interaction_value", "Left side of the code's check at the test loads; not a ratio"),
        Field("quantity", "What is predicted", kind="choice", choices={"collapse": (), "onset": ()}),
    ),
    key=("specimen", "method"),
)
