"""The columns of the tables that hold measurements and their reductions."""

from dataclasses import replace

from panelbench.fields.model import SPECIMEN, Field, TableSpec, choice_field, strength_field, text_field

PARTS = {
    "plate": ("plating", "panel", "blech", "platte", "tôle"),
    "web": ("steg", "âme"),
    "flange": ("flansch", "gurt", "semelle"),
}
PART = Field("part", "Part of the section", kind="choice", choices=PARTS, default="plate", aliases=("component",))
PLACE_FIELDS = (
    Field("file", "File that the row comes from, within the campaign's folder", kind="text"),
    Field("row", "Its line or sheet row; empty for a value reduced from the whole file", kind="integer",
          limits=(1, 1e10)),
)  # fmt: skip
LEFT_EMPTY = text_field("left_empty", "Why the reduction left columns of this row empty")


def length(name: str, meaning: str, *aliases: str, size: float = 1e5, required: bool = False) -> Field:
    return Field(name, meaning, "mm", limits=(-size, size), aliases=aliases, required=required)


def _load(name: str, meaning: str, unit: str = "kN") -> Field:
    return Field(name, meaning, unit, limits=(-1e7, 1e7))


def _count(name: str, meaning: str) -> Field:
    return Field(name, meaning, kind="integer", limits=(0, 1e10))


def _table(name: str, meaning: str, *fields: Field, key: tuple[str, ...] = ()) -> TableSpec:
    return TableSpec(name, meaning, (*fields, *PLACE_FIELDS), key)


POSITION = length(
    "position", "Across the plate or the flange, or up the web", "y", "distance", "location", required=True
)

IMPERFECTIONS = _table(
    "imperfections",
    "Ranges of the initial deflections, typed or reduced from a survey.",
    SPECIMEN,
    choice_field("quantity", "u1: bow of the stiffener; u2: plate from its best-fit plane; u3: sideways deflection "
                 "of the top of the web from its toe; u4: sideways out-of-straightness of the toe",
                 "u1", "u2", "u3", "u4", required=True),
    length("min", "Smallest value", "minimum", "from", size=500),
    length("max", "Largest value", "maximum", "to", "value", size=500),
    key=("specimen", "quantity"),
)  # fmt: skip

RESIDUAL_STRESSES = _table(
    "residual_stresses",
    "Residual stress in each part, typed or reduced from a profile.",
    SPECIMEN,
    PART,
    Field("mean_compression", "Mean stress over the compressed width", "MPa", limits=(0, 1000), required=True,
          aliases=("sigma_r", "sigma_rc", "residual stress")),
    Field("peak_tension", "Largest tensile stress", "MPa", limits=(0, 2500)),
    Field("eta", "Width of a tension block at yield that carries the measured tension, on each side of a web, in "
          "plate thicknesses", limits=(0, 30)),
    Field("equilibrium_error", "Net force over the sum of the tensile and compressive forces, for all measured parts "
          "together; positive for excess compression", limits=(-1, 1)),
    key=("specimen", "part"),
)  # fmt: skip

RESPONSE_POINTS = _table(
    "response_points",
    "Single points of the response, where a source gives no whole record.",
    SPECIMEN,
    text_field("point", "Name of the point, such as `plate_buckling` or `peak_load`", required=True),
    _load("load", "Axial load"),
    length("shortening", "End shortening"),
    length("deflection", "Mid-span deflection"),
    _load("moment", "Mid-span moment, second-order part included", "kN*m"),
    key=("specimen", "point"),
)

PUBLISHED = _table(
    "published",
    "Values that a source calculated, kept to check the methods against.",
    SPECIMEN,
    text_field("source", "Publication and table", required=True),
    text_field("method", "Id of the method that should reproduce the value"),
    text_field("quantity", "The source's symbol", required=True),
    Field("value", "The value as printed, in `unit`", limits=(-1e15, 1e15), required=True),
    text_field("unit", "Unit of `value`"),
    key=("specimen", "source", "method", "quantity"),
)

OUTSIDE_PREDICTIONS = _table(
    "outside_predictions",
    "Results of other programs, which enter the comparison as methods.",
    SPECIMEN,
    text_field("method", "Name under which the results are compared", "program", "software", "analysis", required=True),
    Field("P_pred_kN", "Predicted collapse load of the whole specimen", "kN", limits=(0.001, 1e6),
          aliases=("P_pred", "P", "Pu", "load", "predicted load", "collapse load", "capacity")),
    Field("sigma_pred_MPa", "Predicted mean stress on the gross section", "MPa", limits=(0.001, 2500),
          aliases=("sigma_pred", "sigma_u", "stress", "predicted stress", "collapse stress")),
    Field("P_stronger_bow_kN", "The load with a bow of unknown direction the stronger way", "kN", limits=(0.001, 1e6)),
    text_field("mode", "Predicted failure mode", "failure mode"),
    text_field("status", "Status of the prediction, where a stored analysis gives one"),
    text_field("reason", "Why the status is not `ok`, and what the analysis assumed"),
    text_field("solver", "Program and version that made a stored analysis"),
    text_field("model_hash", "Digest of the analysed models, by which a stale result is noticed"),
    key=("specimen", "method"),
)  # fmt: skip

RECORDS = _table(
    "records",
    "What each load-shortening record reduces to. Compression and shortening are positive.",
    SPECIMEN,
    text_field("load_channel", "Channel read as the load"),
    text_field("shortening_channel", "Channel read as the shortening"),
    _count("n_points", "Rows with both a load and a shortening"),
    Field("peak_load", "Largest load, spikes left out", "kN", limits=(0, 1e6), required=True),
    length("shortening_at_peak", "Shortening at the peak, before the seating correction"),
    Field("peak_reached", "Whether the load had stopped rising before the record or the loading ended", kind="flag"),
    _load("static_peak_load", "Largest load at the end of a hold, where there is a hold near the peak"),
    _load("initial_stiffness", "Slope of the straight part of the first loading", "kN/mm"),
    _load("axial_stiffness", "EA/L of the specimen", "kN/mm"),
    Field("stiffness_ratio", "`initial_stiffness` over `axial_stiffness`", limits=(0, 1e6)),
    length("seating", "Shortening at which the straight part meets zero load; subtract it to correct for seating"),
    _load("energy_to_peak", "Work of the load up to the peak", "kN*m"),
    _load("energy", "Work of the load over the whole record", "kN*m"),
    Field("post_peak_drop", "Share of the peak load lost by 1.25 times the corrected shortening at the peak",
          limits=(0, 1)),
    choice_field("collapse", "`sudden` from a drop of 0.25 upwards", "gradual", "sudden"),
    _load("buckling_load", "Load at which the plate's strain gauges diverge"),
    choice_field("ending", "How the record ends. With `rising` or `unloaded` the peak load is a lower bound; with "
                 "`cyclic` or `unclear` it fills nothing", "collapsed", "plateau", "unloaded", "rising", "cyclic",
                 "unclear"),
    Field("digitised", "Whether the curve was picked from a figure", kind="flag"),
    LEFT_EMPTY,
    key=("specimen",),
)  # fmt: skip

CURVES = _table(
    "curves",
    "Each record thinned for plotting, in the order of the test, and the curves of `curves.csv` as they are given. "
    "The whole records are in `processed/records/`.",
    SPECIMEN,
    replace(_load("load", "Axial load, compression positive"), required=True),
    length("shortening", "End shortening, before the seating correction", required=True),
    length("deflection", "Lateral deflection, signed as recorded"),
)

HOLDS = _table(
    "holds",
    "Pauses in a record during which the shortening was held.",
    SPECIMEN,
    Field("start", "Time at which the hold starts", "s", limits=(-1e12, 1e12)),
    Field("duration", "Length of the hold", "s", limits=(0, 1e9)),
    length("shortening", "Shortening that was held"),
    _load("load", "Load at the start"),
    _load("static_load", "Load at the end"),
)

SURVEYS = _table(
    "surveys",
    "What each imperfection survey reduces to, beside the ranges in `imperfections`.",
    SPECIMEN,
    _count("n_points", "Points surveyed"),
    length("w0_plate", "Largest distance of the plate from its best-fit plane", size=500),
    length("w0_mode", "Largest amplitude of the buckling mode in any bay", size=500),
    _count("half_waves", "Half-waves of the buckling mode along the plate"),
    length("bow", "Mean mid-span bow; signed like `w0_stiffener` where `direction_known`", size=500),
    Field("direction_known", "Whether the campaign says which way z points", kind="flag"),
    length("fit_residual", "Root mean square of what the double-sine series leaves", size=500),
    length("carlsen_czujko", "Out-of-flatness estimated as 0.016 b − 0.36 t, for b/t above 40", size=500),
    LEFT_EMPTY,
    key=("specimen",),
)

SURVEY_POINTS = _table(
    "survey_points",
    "The points of each survey in the panel's own axes; a sample of 20,000 where there are more. A scan is stored "
    "as its smooth surface on a grid.",
    SPECIMEN,
    PART,
    length("x", "Along the stiffener, from one end of the plate", size=1e6, required=True),
    length("y", "Across the plate, from one long edge", size=1e6, required=True),
    length(
        "z",
        "Normal to the plate, as surveyed; from the plate's plane where the points had to be turned",
        size=1e12,
        required=True,
    ),
    length("w", "Distance from the plate's best-fit plane; towards the stiffener where the direction is known"),
)

SURVEY_MODES = _table(
    "survey_modes",
    "Amplitudes of sin(mπx/a) sin(nπy/b) in each bay of each survey.",
    SPECIMEN,
    _count("bay", "Bay, counted from the smallest y"),
    _count("m", "Half-waves along the plate"),
    _count("n", "Half-waves across the bay"),
    length("amplitude", "Amplitude, signed like `w`", size=500),
    Field("buckling_mode", "Whether this term is the buckling mode", kind="flag"),
    key=("specimen", "bay", "m", "n"),
)

STRESS_PROFILES = _table(
    "stress_profiles",
    "Residual stresses across each part, the readings at one position averaged.",
    SPECIMEN,
    PART,
    POSITION,
    Field("stress", "Residual stress, compression positive", "MPa", limits=(-2500, 2500), required=True),
)

COUPONS = _table(
    "coupons",
    "Tensile coupons, typed or reduced from their curves, with a row for each specimen that a coupon stands for.",
    SPECIMEN,
    PART,
    text_field("coupon", "Name of the coupon"),
    text_field("curve", "The testing machine's file, within the campaign's folder"),
    Field("area", "Original cross-section", "mm^2", limits=(0.01, 1e5), aliases=("S0", "A0")),
    Field("gauge_length", "Gauge length of the extensometer", "mm", limits=(1, 2000), aliases=("L0", "Le")),
    Field("E", "Young's modulus", "MPa", limits=(1000, 1e6), aliases=("modulus", "young's modulus")),
    strength_field("ReH", "Upper yield strength"),
    strength_field("Rp02", "0.2 % proof strength", "Rp0.2", "Rp0,2", "proof stress"),
    strength_field(
        "fy", "Yield stress that the specimen gets: `Rp02`, or else `ReH`", "yield stress", "yield strength"
    ),
    strength_field("Rm", "Tensile strength", "fu", "UTS", "tensile strength"),
    LEFT_EMPTY,
)

TABLES = (
    IMPERFECTIONS, RESIDUAL_STRESSES, RESPONSE_POINTS, PUBLISHED, OUTSIDE_PREDICTIONS, RECORDS, CURVES, HOLDS,
    SURVEYS, SURVEY_POINTS, SURVEY_MODES, STRESS_PROFILES, COUPONS,
)  # fmt: skip
