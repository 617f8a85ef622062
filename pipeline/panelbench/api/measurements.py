"""One file of measurements, reduced without a workspace."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from panelbench.campaigns.reduced import TOLERANCES
from panelbench.fields.measurements import PARTS
from panelbench.fields.settings import parse_arguments
from panelbench.fields.specimens import SPECIMENS
from panelbench.findings import Finding, UsageError, settle
from panelbench.measurements.config import CouponSettings, ProfileSettings, RecordSettings, SurveySettings
from panelbench.measurements.coupons.reduction import CouponResult, reduce_coupon
from panelbench.measurements.profiles.reduction import ProfileResult, Steel, reduce_profile
from panelbench.measurements.records.digitised import Member
from panelbench.measurements.records.reduction import RecordResult, reduce_record
from panelbench.measurements.surveys.outline import Outline
from panelbench.measurements.surveys.reduction import SurveyResult, reduce_survey

__all__ = ["CouponResult", "ProfileResult", "RecordResult", "SurveyResult", "coupon", "profile", "record", "survey"]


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
    digitised: bool | None = None,
    dataset: str | None = None,
    fy: float | None = None,
    units: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    hidden: str | None = None,
) -> RecordResult:
    """Reduce a load-shortening record. Channels that are not named are found by their names and units.

    Several `shortening` channels are averaged. `area` (mm²), `length` (mm) and `E` (MPa) give EA/L, and the peak is
    checked against `P_test` (kN). `units` maps a channel to the unit that the file lacks.

    A curve picked from a figure is `digitised`, which WebPlotDigitizer's own files show. Its axes are X and Y in
    `units`, and `dataset` names one of several. `fy` (MPa) serves axes that are divided by the yield stress or strain.
    """
    _require_positive(area=area, length=length, E=E, P_test=P_test, fy=fy)
    channels = {"load": load, "shortening": shortening, "deflection": deflection, "time": time, "gauges": gauges}
    reading = {
        "units": units,
        "decimal": decimal,
        "encoding": encoding,
        "sheet": sheet,
        "hidden": hidden,
        "digitised": digitised,
    }
    settings = parse_arguments(RecordSettings, {**channels, **reading})
    member = Member(*_or_nan(area, length, E or float(SPECIMENS["E"].default or 0), fy))
    result, _ = reduce_record(Path(file), str(file), settings, member, dataset=dataset)
    if not result.digitised and ((area is None) != (length is None) or (E and not area)):
        raise UsageError("EA/L needs both the area and the length.")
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
    hidden: str | None = None,
) -> CouponResult:
    """E, ReH, Rp0.2 and Rm of a tensile test.

    `area` (mm²) and `gauge_length` (mm) are needed only where the file gives neither them nor a stress and a strain.
    """
    _require_positive(area=area, gauge_length=gauge_length)
    reading = {"units": units, "decimal": decimal, "encoding": encoding, "sheet": sheet, "hidden": hidden}
    settings = parse_arguments(CouponSettings, {"load": load, "strain": strain, **reading})
    result = reduce_coupon(Path(file), str(file), settings, area, gauge_length)
    settle(result.findings)
    return result


def survey(
    file: str | Path,
    *,
    length: float | None = None,
    spacing: float | None = None,
    stiffeners: int | None = None,
    width: float | None = None,
    thickness: float | None = None,
    web_height: float | None = None,
    stiffeners_at: Sequence[float] | None = None,
    along: str | None = None,
    normal: str | None = None,
    z_towards: str | None = None,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    hidden: str | None = None,
) -> SurveyResult:
    """Bow, out-of-flatness and mode amplitudes from a list or grid of points, a line of readings, or a laser scan.

    The sizes are the panel's, in mm, and those that are left out come from the survey. An unstiffened plate has 0
    `stiffeners`. `along` and `normal` name the file's axes, and `z_towards` is "stiffener" or "plate". `columns` maps a
    header to x, y, z or part.
    """
    _require_positive(length=length, spacing=spacing, width=width, thickness=thickness, web_height=web_height)
    if stiffeners is not None and stiffeners not in range(201):
        raise UsageError(f"The number of stiffeners must be a whole number from 0 to 200, and {stiffeners} is not.")
    axes = {"along": along, "normal": normal, "z_towards": z_towards, "stiffeners_at_mm": stiffeners_at}
    reading = {"units": units, "decimal": decimal, "encoding": encoding, "sheet": sheet, "hidden": hidden}
    settings = parse_arguments(SurveySettings, {"columns": columns, **axes, **reading})
    outline = Outline(*_or_nan(length, spacing, width, stiffeners, thickness, web_height))
    result = reduce_survey(Path(file), str(file), settings, outline)
    settle(result.findings)
    return result


def profile(
    file: str | Path,
    *,
    thickness: float | None = None,
    fy: float | None = None,
    E: float | None = None,
    areas: Mapping[str, float] | None = None,
    positive: str | None = None,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    hidden: str | None = None,
) -> ProfileResult:
    """Mean compression, peak tension and the tension block from residual stress readings across a section.

    The plate's `thickness` (mm) and `fy` (MPa) give η, `E` (MPa) turns strains into stresses, and the `areas` (mm²) of
    several parts give their balance. `positive` is "tension" or "compression". `columns` maps a header to part,
    position, stress, strain, before or after.
    """
    if unknown := set(areas or ()) - set(PARTS):
        raise UsageError(f"The parts are {', '.join(PARTS)}, and {min(unknown)!r} is none of them.")
    _require_positive(thickness=thickness, fy=fy, E=E, **{f"{part}_area": area for part, area in (areas or {}).items()})
    reading = {"units": units, "decimal": decimal, "encoding": encoding, "sheet": sheet, "hidden": hidden}
    settings = parse_arguments(ProfileSettings, {"positive": positive, "columns": columns, **reading})
    t, strength, modulus = _or_nan(thickness, fy, E)
    result = reduce_profile(Path(file), str(file), settings, Steel(t, strength, modulus, areas or {}))
    settle(result.findings)
    return result


def _or_nan(*values: float | None) -> list[float]:
    return [math.nan if value is None else float(value) for value in values]


def _require_positive(**values: float | None) -> None:
    for name, value in values.items():
        if value is not None and not 1e-6 < value < 1e12:
            words = name if name[0].isupper() else name.replace("_", " ")
            raise UsageError(f"The {words} must be a positive number, and {value:g} is not.")
