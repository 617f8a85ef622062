"""The columns of the per-specimen checks."""

from panelbench.fields.model import CAMPAIGN, SPECIMEN, Field, TableSpec, choice_field

VERDICTS = ("pass", "marginal", "fail", "missing_input", "not_applicable")

CHECKS = TableSpec(
    "checks",
    "Checks of proportion and stiffness that give no collapse load. One row for every specimen and check.",
    (
        CAMPAIGN,
        SPECIMEN,
        Field("check", "Name of the check", kind="text"),
        Field("value", "What the specimen has, in `unit`"),
        Field("limit", "The least or the most that it should have, in `unit`"),
        Field("unit", "Unit of `value` and `limit`", kind="text"),
        choice_field("verdict", "`marginal` lies within a limit that the source gives as a range", *VERDICTS),
        Field("equation", "What is compared, and its source", kind="text"),
        Field("note", "Why there is no verdict, and what was assumed", kind="text"),
    ),
    key=("specimen", "check"),
)
