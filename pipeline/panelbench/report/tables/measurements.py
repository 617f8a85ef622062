"""Measurements as people read them."""

import pandas as pd

from panelbench.campaigns.measurements.coupon_curves import CouponResult
from panelbench.campaigns.measurements.records import RecordResult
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
}


def record_values(result: RecordResult) -> dict[str, object]:
    return {
        "Load channel": result.load_channel,
        "Shortening channel": result.shortening_channel,
        "Strain gauges": ", ".join(result.gauge_channels),
        "Points": result.n_points,
        **{label: result.summary[name] for name, label in RECORD_LABELS.items()},
    }


def coupon_values(result: CouponResult) -> dict[str, object]:
    return {
        "Load channel": result.load_channel,
        "Strain channel": result.strain_channel,
        "Area [mm²]": result.area_mm2,
        "Gauge length [mm]": result.gauge_length_mm,
        "E [MPa]": result.E_MPa,
        "ReH [MPa]": result.ReH_MPa,
        "Rp0.2 [MPa]": result.Rp02_MPa,
        "Rm [MPa]": result.Rm_MPa,
    }


def _table(name: str, title: str, frame: pd.DataFrame, labels: dict[str, str], note: str = "") -> Table:
    shown = {column: label for column, label in {**WHO, **labels}.items() if column in frame}
    return Table(name, title, frame[list(shown)].rename(columns=shown).reset_index(drop=True), note)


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
    labels = {
        "n_points": "Points",
        "w0_plate": "Out-of-flatness [mm]",
        "carlsen_czujko": "Carlsen-Czujko [mm]",
        "w0_mode": "Buckling mode [mm]",
        "half_waves": "Half-waves",
        "bow": "Bow [mm]",
        "direction_known": "Bow is signed",
    }
    return _table("surveys", "Imperfection surveys", surveys, labels)


def residual_stresses_table(stresses: pd.DataFrame) -> Table:
    labels = {
        "part": "Part",
        "mean_compression": "Mean compression [MPa]",
        "peak_tension": "Peak tension [MPa]",
        "eta": "η",
        "equilibrium_error": "Equilibrium error",
    }
    return _table("residual_stresses", "Residual stresses", stresses, labels)


def coupons_table(coupons: pd.DataFrame) -> Table:
    labels = {"part": "Part", "coupon": "Coupon", "E": "E [MPa]", "ReH": "ReH [MPa]", "Rp02": "Rp0.2 [MPa]"}
    return _table("coupons", "Tensile coupons", coupons, {**labels, "fy": "fy used [MPa]", "Rm": "Rm [MPa]"})
