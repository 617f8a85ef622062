"""One testing machine's file, reduced without a workspace."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from panelbench.campaigns.measurements.config import CouponSettings, RecordSettings
from panelbench.campaigns.measurements.coupon_curves import CouponResult, reduce_coupon
from panelbench.campaigns.measurements.records import RecordResult, reduce_record
from panelbench.campaigns.reduced import TOLERANCES
from panelbench.fields.settings import parse_arguments
from panelbench.fields.specimens import SPECIMENS
from panelbench.findings import Finding, UsageError, settle

__all__ = ["CouponResult", "RecordResult", "coupon", "record"]


def record(
    file: str | Path,
    *,
    load: str | None = None,
    shortening: str | Sequence[str] | None = None,
    deflection: str | None = None,
    time: str | None = None,
    gauges: Sequence[str] | None = None,
    area: float | None = None,
    length: float | None = None,
    E: float | None = None,
    P_test: float | None = None,
    units: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> RecordResult:
    """Reduce a load-shortening record. Channels that are not named are found by their names and units.

    Several `shortening` channels are averaged. `area` (mm²), `length` (mm) and `E` (MPa) give EA/L, and the peak is
    checked against `P_test` (kN). `units` maps a channel to the unit that the file lacks.
    """
    _require_positive(area=area, length=length, E=E, P_test=P_test)
    if (area is None) != (length is None) or (E and not area):
        raise UsageError("EA/L needs both the area and the length.")
    channels = {"load": load, "shortening": shortening, "deflection": deflection, "time": time, "gauges": gauges}
    reading = {"units": units, "decimal": decimal, "encoding": encoding, "sheet": sheet}
    settings = parse_arguments(RecordSettings, {**channels, **reading})
    stiffness = float(E or SPECIMENS["E"].default or math.nan) * area / length if area and length else math.nan
    result, _ = reduce_record(Path(file), str(file), settings, stiffness)
    if P_test and not math.isclose(P_test, result.peak_load_kN, rel_tol=TOLERANCES["P_test"]):
        message = f"The peak of {result.peak_load_kN:.5g} kN disagrees with P_test = {P_test:g} kN."
        found = Finding("warning", message, "Check the channel, its unit and its zero.", str(file))
        result = replace(result, findings=(*result.findings, found))
    settle(result.findings)
    return result


def coupon(
    file: str | Path,
    *,
    area: float | None = None,
    gauge_length: float | None = None,
    load: str | None = None,
    strain: str | None = None,
    units: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> CouponResult:
    """E, ReH, Rp0.2 and Rm of a tensile test.

    `area` (mm²) and `gauge_length` (mm) are needed only where the file gives neither them nor a stress and a strain.
    """
    _require_positive(area=area, gauge_length=gauge_length)
    reading = {"units": units, "decimal": decimal, "encoding": encoding, "sheet": sheet}
    settings = parse_arguments(CouponSettings, {"load": load, "strain": strain, **reading})
    result = reduce_coupon(Path(file), str(file), settings, area, gauge_length)
    settle(result.findings)
    return result


def _require_positive(**values: float | None) -> None:
    for name, value in values.items():
        if value is not None and not 1e-6 < value < 1e12:
            raise UsageError(f"The {name.replace('gauge_', 'gauge ')} must be a positive number, and {value:g} is not.")
