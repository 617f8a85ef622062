"""Measurements as people read them."""

import pandas as pd

from panelbench.measurements.coupons.reduction import CouponResult
from panelbench.measurements.profiles.reduction import ProfileResult
from panelbench.measurements.reasons import column_of
from panelbench.measurements.records.reduction import RecordResult
from panelbench.measurements.surveys.reduction import SurveyResult
from panelbench.report.tables.model import Table

WHO = {"campaign": "Campaign", "specimen": "Specimen"}
RECORD_LABELS = {
    "peak_load": "Peak load [kN]",
    "shortening_at_peak": "Shortening at peak [mm]",
    "peak_reached": "Peak reached",
    "static_peak_load": "Static peak load [kN]",
    "buckling_load": "Plate buckling load [kN]",
    "initial_stiffness": "Initial stiffness [kN/mm]",
    "axial_stiffness": "EA/L [kN/mm]",
    "stiffness_ratio": "Stiffness over EA/L",
    "seating": "Seating [mm]",
    "energy_to_peak": "Energy to peak [kJ]",
    "energy": "Energy in all [kJ]",
    "post_peak_drop": "Post-peak drop",
    "collapse": "Collapse",
    "digitised": "Digitised",
}
SURVEY_LABELS = {
    "n_points": "Points",
    "w0_plate": "Out-of-flatness [mm]",
    "carlsen_czujko": "Carlsen-Czujko [mm]",
    "w0_mode": "Buckling mode [mm]",
    "half_waves": "Half-waves",
    "bow": "Bow [mm]",
    "direction_known": "Bow is signed",
}
STRESS_LABELS = {
    "mean_compression": "Mean compression [MPa]",
    "peak_tension": "Peak tension [MPa]",
    "eta": "η",
    "equilibrium_error": "Equilibrium error",
}
COUPON_LABELS = {"E": "E [MPa]", "ReH": "ReH [MPa]", "Rp02": "Rp0.2 [MPa]", "fy": "fy used [MPa]", "Rm": "Rm [MPa]"}
Result = RecordResult | CouponResult | SurveyResult | ProfileResult


def _values(result: Result, labels: dict[str, str]) -> dict[str, object]:
    """The result's values under the labels of their columns, with the reason in the place of a missing one."""
    shown = {name: f"- ({why[0].lower()}{why[1:-1]})" for name, why in result.reasons.items()}
    values = {column_of(name): shown.get(name, value) for name, value in vars(result).items()}
    return {label: values[column] for column, label in labels.items() if column in values}


def record_values(result: RecordResult) -> dict[str, object]:
    return {
        "Load channel": result.load_channel,
        "Shortening channel": result.shortening_channel,
        "Strain gauges": ", ".join(result.gauge_channels),
        "Points": result.n_points,
        **_values(result, RECORD_LABELS),
    }


def coupon_values(result: CouponResult) -> dict[str, object]:
    return {
        "Load channel": result.load_channel,
        "Strain channel": result.strain_channel,
        "Area [mm²]": result.area_mm2,
        "Gauge length [mm]": result.gauge_length_mm,
        **_values(result, COUPON_LABELS),
    }


def survey_values(result: SurveyResult) -> dict[str, object]:
    lines = ", ".join(f"{y:.0f}" for y in result.stiffeners_at_mm)
    return {"Length [mm]": result.length_mm, "Stiffeners at [mm]": lines, **_values(result, SURVEY_LABELS)}


def profile_values(result: ProfileResult) -> dict[str, object]:
    return {"Positions": result.n_points, **_values(result, STRESS_LABELS)}


def _table(name: str, title: str, frame: pd.DataFrame, labels: dict[str, str], note: str = "") -> Table:
    shown = {column: label for column, label in {**WHO, **labels}.items() if column in frame}
    if "left_empty" in frame and len(reasons := frame["left_empty"].dropna().unique()):
        note = f"{note} Left empty: {' '.join(reasons)}".strip()
    fields = {label: column for column, label in shown.items()}
    return Table(name, title, frame[list(shown)].rename(columns=shown).reset_index(drop=True), note, fields=fields)


def ranges_table(ranges: pd.DataFrame) -> Table:
    note = "u1: the stiffener's bow. u2: the plate from its plane. u3, u4: the web's top and toe, sideways."
    return _table("ranges", "Ranges", ranges, {"quantity": "Quantity", "min": "From [mm]", "max": "To [mm]"}, note)


def holds_table(holds: pd.DataFrame) -> Table:
    labels = {
        "start": "Start [s]",
        "duration": "Duration [s]",
        "shortening": "Shortening [mm]",
        "load": "Load [kN]",
        "static_load": "Static load [kN]",
    }
    return _table("holds", "Holds", holds, labels)


def records_table(records: pd.DataFrame) -> Table:
    note = "The drop is the share of the peak load that is lost by 1.25 times the shortening at the peak."
    return _table("records", "Load-shortening records", records, RECORD_LABELS, note)


def surveys_table(surveys: pd.DataFrame) -> Table:
    return _table("surveys", "Imperfection surveys", surveys, SURVEY_LABELS)


def residual_stresses_table(stresses: pd.DataFrame) -> Table:
    return _table("residual_stresses", "Residual stresses", stresses, {"part": "Part", **STRESS_LABELS})


def coupons_table(coupons: pd.DataFrame) -> Table:
    return _table("coupons", "Tensile coupons", coupons, {"part": "Part", "coupon": "Coupon", **COUPON_LABELS})
