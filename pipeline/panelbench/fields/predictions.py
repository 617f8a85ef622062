"""The columns of the prediction table."""

from panelbench.fields.model import CAMPAIGN, SPECIMEN, Field, TableSpec, choice_field

STATUSES = ("ok", "outside_validity", "not_applicable", "missing_input", "not_converged")
COMPUTED = STATUSES[:2]

PREDICTIONS = TableSpec(
    "predictions",
    "One row for every specimen and method.",
    (
        CAMPAIGN,
        SPECIMEN,
        Field("method", "Id of the method", kind="text"),
        choice_field("status", "`outside_validity` is computed and flagged", *STATUSES),
        Field("reason", "Why the status is not `ok`, and what the method assumed", kind="text"),
        Field("mode", "Governing failure mode", kind="text"),
        Field("P_pred_kN", "Predicted axial load on the whole specimen", "kN"),
        Field("sigma_pred_MPa", "Predicted mean stress on the gross section", "MPa"),
        Field("ratio", "Test over prediction, with all the test's loads growing by one factor"),
        Field("interaction_value", "Left side of the code's check at the test loads; not a ratio"),
        choice_field("quantity", "What is predicted", "collapse", "onset"),
        Field("own_rule", "A rule that the prediction rests on, and that is ours and not the source's", kind="text"),
        Field("P_stronger_bow_kN", "`P_pred_kN` with a bow of unknown direction taken the stronger way", "kN"),
        Field("ratio_stronger_bow", "`ratio` with a bow of unknown direction taken the stronger way"),
    ),
    key=("specimen", "method"),
)

RULE_BASIS = TableSpec(
    "rule_basis",
    "The numerical cases on the basis that most rules assume: a plate deflection of b/200, and no residual stress.",
    (
        CAMPAIGN,
        SPECIMEN,
        PREDICTIONS["method"],
        Field("gain", "Strength of the case on that basis over its own, by `collapse`"),
        Field("ratio_rule_basis", "FE result times the gain, over the method's prediction on that basis"),
    ),
    key=("specimen", "method"),
)
