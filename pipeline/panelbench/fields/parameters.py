"""The columns that are computed for each specimen."""

from panelbench.fields.model import CAMPAIGN, SPECIMEN, Field, TableSpec

PARAMETERS = TableSpec(
    "parameters",
    "Slendernesses and reference loads of each specimen. They can be filtered and grouped on.",
    (
        CAMPAIGN,
        SPECIMEN,
        Field("beta", "Plate slenderness (b/t)√(fy/E): β1 of SSC-433 eq. 1.2"),
        Field("beta_4", "Torsional slenderness of the stiffener over that of the plate: β4 of SSC-433 eq. 1.3"),
        Field("area_ratio", "Stiffener area over plate area: β5 of SSC-433 eq. 1.4"),
        Field("interaction_index", "0.5 β1 + 0.7 β4 − 3.6 β5 (SSC-433 eq. 1.1), as computed here"),
        Field("column_slenderness", "(L/πr)√(fy/E) of the gross section, with the area-weighted yield stress"),
        Field(
            "moment_ratio", "First-order mid-span moment of the pin-ended strut at the test loads, with P·e, over Mp"
        ),
        Field("area_mm2", "Gross area of the whole specimen", "mm^2"),
        Field("P_squash_kN", "Load at which every part yields", "kN"),
        Field("P_plate_yield_kN", "Gross area times the plate's yield stress", "kN"),
        Field("P_column_kN", "Strength of the gross section by the column curve of CSA S16-01", "kN"),
        Field("M_plastic_kNm", "Plastic moment Mp of the gross section with no axial load", "kN*m"),
    ),
    key=("specimen",),
)
