"""The columns of a design check: those that `assess` and `explain` read beside a specimen's, and those they add."""

from panelbench.fields.model import Field, TableSpec

AXIAL_DESIGN_LOADS = ("sigma_design", "P_design")

LOAD_CASES = TableSpec(
    "design loads",
    "Further columns of a table for `assess` and `explain`. The row's other loads are then design loads too.",
    (
        Field("load_case", "Name of the load case. Without it, rows that share a panel's name are numbered",
              kind="text", newer=True, wordings=("LC", "loading condition", "load combination", "Lastfall")),
        Field("sigma_design", "Axial design load as the mean stress on the gross section, compression positive; "
              "never a result", "MPa", limits=(-10_000, 10_000), newer=True,
              wordings=("design stress", "axial design stress", "design axial stress", "sigma_Ed", "sigma_Sd",
                        "sigma_x_Ed", "sigma_x_Sd")),
        Field("P_design", "Axial design load on the whole panel, compression positive; never a result", "kN",
              limits=(-1e7, 1e7), newer=True,
              wordings=("design load", "axial design load", "design axial load", "N_Ed", "N_Sd", "P_Ed", "P_Sd")),
    ),
)  # fmt: skip

DESIGN_CHECK = TableSpec(
    "design check",
    "What `assess` adds to the predictions with `--factor` or an axial design load.",
    (
        Field("factor", "The factor on all loads: the number given, or that recommended for the row's league"),
        Field("sigma_Rd_MPa", "Axial design resistance beside the row's other loads, as a mean stress", "MPa"),
        Field("P_Rd_kN", "Axial design resistance of the whole panel beside the row's other loads", "kN"),
        Field("utilisation", "The factor over the multiple of all design loads at failure; above 1 is overloaded"),
    ),
)
