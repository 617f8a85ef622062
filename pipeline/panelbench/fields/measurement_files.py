"""The columns of the laboratory's files, where they differ from the tables that are stored."""

from dataclasses import replace

from panelbench.fields.measurements import COUPONS, LEFT_EMPTY, PART, PLACE_FIELDS, POSITION, length
from panelbench.fields.model import Field, TableSpec

SURVEY_FILE = TableSpec(
    "survey",
    "The points of one specimen's survey.",
    (
        PART,
        length("x", "Along the stiffener", size=1e12, required=True),
        length("y", "Across the plate; one line of readings needs none", size=1e12),
        length("z", "Normal to the plate", "w", "height", "deflection", "reading", size=1e12, required=True),
    ),
)

PROFILE_FILE = TableSpec(
    "stress_profile",
    "One specimen's sectioning readings: `stress`, or `strain`, or `before` and `after`.",
    (
        PART,
        POSITION,
        Field("stress", "Residual stress", "MPa", aliases=("sigma", "sigma_r", "residual stress")),
        Field("strain", "Residual or released strain", aliases=("epsilon", "residual strain", "released strain")),
        length("before", "Gauge length before cutting", "L0", "length before", "initial length", "gauge length before"),
        length("after", "Gauge length after cutting", "L1", "length after", "final length", "gauge length after"),
    ),
)

COUPON_FILE = replace(
    COUPONS,
    fields=tuple(
        replace(column, aliases=("file", "file name")) if column.name == "curve" else column
        for column in COUPONS
        if column not in (*PLACE_FIELDS, LEFT_EMPTY)
    ),
)
