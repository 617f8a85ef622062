"""The columns that `plan` adds to the specimen table that it writes."""

from panelbench.fields.model import Field, TableSpec

PLAN = TableSpec(
    "plan",
    "What `plan` expects of each specimen. `assess` and `add` keep these columns, and never take them for results.",
    (
        Field("overall_length_mm", "Length in the rig: the span, or twice that where it is continuous", "mm"),
        Field("expected_load_kN", "Collapse load by `collapse`, with the specified minimum yield stress", "kN"),
        Field("expected_mode", "Failure mode by `collapse`", kind="text"),
        Field("rules_lowest_kN", "Lowest unflagged prediction of the design rules", "kN"),
        Field("rules_highest_kN", "Highest unflagged prediction of the design rules", "kN"),
        Field("upper_load_kN", "Load that the rig must reach, with overstrength and model error", "kN"),
    ),
)
