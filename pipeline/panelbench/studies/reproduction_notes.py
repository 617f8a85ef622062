"""What is known about the differences between published tables and their recomputed values."""

from collections.abc import Mapping
from typing import Any

ROWS_OF_SSC_433 = 10
# As printed under SSC-433 Tables 5.1 to 5.3.
PRINTED_MEAN_AND_COV = {
    "ssc433-dnv1995": (1.14, 0.13),
    "ssc433-api2000": (2.55, 0.70),
    "ssc433-perry": (0.97, 0.11),
}
# The unstated E and length, and the rounding of the printed dimensions, account for smaller differences.
REAL_DIFFERENCE_PERCENT = 2.0
# What printing to few digits can hide.
ROUNDING = {"Mu": 0.5, "capacity_reduction": 0.5, "COV": 0.01, "e": 0.05}

API_SLIPS = (
    "The printed figure rests on two slips: the misprinted eq. 5.15 in SSP3 and SSP4, and Mu at the yield stress in "
    "the Alberta rows."
)
MU_AT_YIELD = "The table takes Mu at the yield stress here, and at fu in the C-FER rows."
KF_MISPRINT = "The table uses eq. 5.15 as misprinted, with (1 + nγ) for (1 + nδ). The right kF is above 4."
HALF_WAVE = (
    "Garbled equations were derived again (see the errata), and the paper does not print its half-wave length. The "
    "weakest that its rule allows is taken; that choice was made with this table in view."
)

# Method, specimens, quantities and cause. An empty entry matches all, and the first match counts.
CAUSES: tuple[tuple[str, tuple[str, ...], tuple[str, ...], str], ...] = (
    ("", ("SP-B3",), ("P", "e"), "Table 4.2 gives 547 kN, which is stored. The table's 550 kN is used for its row."),
    ("", ("SP-C1",), ("e",), "Table 4.1 gives no eccentricity, which is stored. The table's 3 mm is used for its row."),
    ("", ("SP3.2",), ("capacity_reduction",), 'Printed as "no reduction": it was stronger than its twin.'),
    ("ssc433-api2000", ("SSP3", "SSP4"), ("Pu",), KF_MISPRINT),
    ("ssc433-api2000", ("SSP3", "SSP4"), ("interaction_value",), "Follows from Pu and Mu."),
    ("ssc433-api2000", ("SSP1", "SSP3", "SSP4"), ("Mu",), MU_AT_YIELD),
    ("ssc433-api2000", ("SSP1",), ("interaction_value",), "Follows from Mu."),
    ("ssc433-api2000", (), ("mean",), f"{API_SLIPS} Nor is it the mean of the printed column, which is 2.64."),
    ("ssc433-api2000", (), ("COV",), API_SLIPS),
    (
        "ssc433-s136",
        (),
        ("Pu", "interaction_value"),
        "The table does not follow the text; this is the closest reading.",
    ),
    ("", ("SP-C1",), ("U1",), "The load is near the Euler load, so U1 magnifies the doubt about the unstated length."),
    ("jang-seo", (), (), HALF_WAVE),
)


def cause(row: Mapping[str, Any]) -> str:
    """Why the two values of a row differ; empty where they agree."""
    gap = abs(row["recomputed"] - row["published"])
    if gap != gap:
        return "Not recomputed."
    inputs_differ = row["quantity"] in ("P", "e") and gap > 0.5
    if not inputs_differ and gap <= max(
        ROUNDING.get(row["quantity"], 0.0), abs(row["published"]) * REAL_DIFFERENCE_PERCENT / 100
    ):
        return ""
    for method, specimens, quantities, text in CAUSES:
        keys = (
            (row["method"], (method,) if method else ()),
            (row["specimen"], specimens),
            (row["quantity"], quantities),
        )
        if all(not allowed or value in allowed for value, allowed in keys):
            return text
    return "The cause is not known."
