"""The columns that only results have, as heading, meaning and perhaps unit. `table.column` holds in that table only."""

from panelbench.fields.labels.calibration import CALIBRATION
from panelbench.fields.labels.comparison import COMPARISON, REGRESSION

_SPECIMENS: dict[str, tuple[str, ...]] = {
    "damaged": ("Damaged", "Whether the specimen was damaged beforehand; such specimens stand apart"),
    "assumed": ("Assumed values", "The columns that were filled with a default"),
    "state": ("State", "As built, or what sets the specimen apart"),
    "P_test_kN": ("Test load", "Axial load on the whole specimen at collapse, or at the onset of buckling", "kN"),
    "inputs.column": ("Quantity", "The input; point at it for its meaning and its name in a table"),
    "inputs.value": ("Value", "The value that the methods were given"),
    "inputs.unit": ("Unit", "Unit of the value"),
    "computed.column": ("Quantity", "The parameter; point at it for its meaning and its name in a filter"),
    "computed.value": ("Value", "As computed from the inputs"),
    "computed.unit": ("Unit", "Unit of the value"),
}
_PUBLISHED: dict[str, tuple[str, ...]] = {
    "published.P": ("P", "Axial load at collapse"),
    "published.M": ("M", "First-order mid-span moment at collapse"),
    "published.e": ("e", "Effective eccentricity: the moment over the axial load"),
    "published.Pu": ("P_{u}", "Resistance to axial load alone"),
    "published.Mu": ("M_{u}", "Resistance to bending alone"),
    "published.U1": ("U_{1}", "Factor by which the axial load magnifies the moment"),
    "published.P pred": ("Predicted load", "Predicted axial load at collapse"),
    "published.interaction value": ("Interaction value", "Left side of the check at the test loads; not a ratio"),
    "published.strength ratio": ("Strength σ_{u} / f_{y}", "Predicted collapse stress over the yield stress"),
    "published.capacity reduction": ("Loss of capacity", "Of a damaged specimen against its as-built twin"),
    "published.design plate buckling stress": ("Plate buckling stress", "As calculated to design the specimens"),
    "published.design column buckling stress": ("Column buckling stress", "As calculated to design the specimens"),
    "published.cause": ("Cause", "Why the recomputed value differs from the printed one"),
    "measured_moment": ("Measured at peak load", "Mid-span moment at the peak load, with P·δ", "kN*m"),
    "predicted_moment": ("Predicted at peak load", "Lateral moment plus P(e + δ) at the predicted peak", "kN*m"),
    "moments_ratio": ("Measured / predicted", "Of the moments at the peak load, where they have the same sign"),
    "measured_largest": ("Measured, largest", "Largest mid-span moment; empty where it rose to the test's end", "kN*m"),
    "predicted_largest": ("Predicted, largest", "Largest moment on the curve; empty where it rises to the end", "kN*m"),
}
_BUCKLING: dict[str, tuple[str, ...]] = {
    "formula": ("Formula", "The interaction formula that is judged"),
    "load components": ("Load components", "How many stresses act together"),
    "buckling_accuracy.n": ("n", "Number of computed plates"),
    "buckling_accuracy.mean": ("Mean", "Mean of exact / formula"),
    "buckling_accuracy.COV": ("COV", "Coefficient of variation of exact / formula"),
    "worst": ("Least", "The least exact / formula: the most unsafe"),
    "largest": ("Largest", "The largest exact / formula"),
    "unsafe [%]": ("Unsafe", "Share of the plates for which the formula gives more than the exact load", "%"),
    **{
        f"{part}: {name}": (f"{part.capitalize()}: {words}", f"The {words} of exact / formula, {meaning}")
        for name, words in (("mean", "mean"), ("worst", "least"))
        for part, meaning in (
            ("whole", "for the formula as it stands"),
            ("equation", "when the formula is given the exact single-load strengths"),
            ("coefficients", "for the part that the approximate coefficients cause"),
        )
    },
}
_RECORD_OF_THE_RUN: dict[str, tuple[str, ...]] = {
    "errata.source": ("Source", "The publication"),
    "where": ("Where", "Its equation, table or section"),
    "printed": ("Printed", "What it says"),
    "read as": ("Read as", "What the methods use"),
    "why": ("Why", "The evidence for that reading"),
    "parameter": ("Setting", "Its key in params.yaml"),
    "settings.value": ("Value", "The value in force"),
    "SHA-256": ("SHA-256", "Digest of the file's content"),
}

RESULTS = _SPECIMENS | COMPARISON | REGRESSION | CALIBRATION | _PUBLISHED | _BUCKLING | _RECORD_OF_THE_RUN
