"""The tables of the collapse analysis: its curves, their summary, and its deflections against the measured ones."""

from panelbench.fields.model import SPECIMEN, Field, TableSpec
from panelbench.fields.predictions import PREDICTIONS
from panelbench.fields.specimens import LOAD_PATHS

CURVES = TableSpec(
    "collapse_curves",
    "The response that the method `collapse` predicts, along each test's own load path.",
    (
        SPECIMEN,
        Field("point", "Number of the point along the curve", kind="integer"),
        Field("load", "Axial load on the whole specimen", "kN"),
        Field("lateral_moment", "First-order mid-span moment of `M` and the pressure together", "kN*m"),
        Field("sigma_y", "Transverse stress in the plate", "MPa"),
        Field("tau", "Shear stress in the plate", "MPa"),
        Field("pressure", "Lateral pressure", "MPa"),
        Field("shortening", "End shortening of one span, along the line of the load", "mm"),
        Field("deflection", "Mid-span deflection without the initial bow, positive when it compresses the plate", "mm"),
    ),
    key=("specimen", "point"),
)

SUMMARY = TableSpec(
    "collapse_summary",
    "The peak of each curve in `collapse_curves`. Every specimen has a row.",
    (
        SPECIMEN,
        PREDICTIONS["status"],
        Field("load_path", "The path that the loads were given", kind="choice", choices=LOAD_PATHS),
        PREDICTIONS["mode"],
        Field("peak_load", "Axial load at the peak", "kN"),
        Field("peak_lateral_moment", "`lateral_moment` at the peak", "kN*m"),
        Field("ratio", "Test over prediction, of the load that grew along this path"),
        Field("onset_load", "Axial load at which the plate buckles, if it does so elastically before the peak", "kN"),
        Field("shortening_at_peak", "End shortening at the peak", "mm"),
        Field("deflection_at_peak", "Mid-span deflection at the peak, without the initial bow", "mm"),
        Field("bow", "The initial bow that governs, signed like the deflection", "mm"),
        Field("pre_bent", "Whether the bow is the specimen's damage", kind="flag"),
        PREDICTIONS["reason"],
    ),
    key=("specimen",),
)

DEFLECTIONS = TableSpec(
    "collapse_deflections",
    "Measured and predicted mid-span deflection at the peak load. That of a pre-bent specimen includes its bow.",
    (
        SPECIMEN,
        Field("measured", "Deflection at the point `peak_load` of `response_points`", "mm"),
        Field("predicted", "Deflection at the peak of the predicted curve", "mm"),
        Field("same_direction", "Whether the two have the same sign", kind="flag"),
        Field("ratio", "Measured over predicted, where they have the same sign"),
        Field("load_ratio", "Test over prediction, of the load that grew in the test"),
    ),
    key=("specimen",),
)
