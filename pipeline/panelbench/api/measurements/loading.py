"""The files of loading tests: records and coupons."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from panelbench.api.measurements.arguments import or_nan, require_positive
from panelbench.campaigns.reduced import TOLERANCES
from panelbench.fields.settings import parse_arguments
from panelbench.fields.specimens import SPECIMENS
from panelbench.findings import Finding, UsageError, settle
from panelbench.measurements.config import CouponSettings, RecordSettings
from panelbench.measurements.coupons.reduction import CouponResult, reduce_coupon
from panelbench.measurements.records.digitised import Member
from panelbench.measurements.records.reduction import RecordResult, reduce_record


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
    """Find the peak load, stiffness, holds and kind of collapse in a load-shortening record.

    Parameters
    ----------
    file : str or Path
        A testing machine's export, or a curve that was digitised from a figure.
    load, deflection, time : str, optional
        The channels. Those that are not named are found by their names and units.
    shortening : str or sequence of str, optional
        The shortening channel. Several are averaged.
    gauges : sequence of str, optional
        The strain gauges on the plate, for its buckling load.
    area, length, E : float, optional
        The gross area [mm²], the length [mm] and Young's modulus [MPa], for the comparison with EA/L.
    P_test : float, optional
        A collapse load [kN] to check the peak against.
    digitised : bool, optional
        Whether the points were picked from a figure. WebPlotDigitizer's own files show it.
    dataset : str, optional
        The name of one of several digitised curves.
    fy : float, optional
        The yield stress [MPa], for a figure whose axes are divided by the yield stress or strain.
    units : mapping of str to str, optional
        The unit that a channel lacks. The axes of a digitised curve are ``"X"`` and ``"Y"``.
    sheet, encoding, decimal, hidden : str, optional
        How to read the file, as for `assess`.

    Returns
    -------
    RecordResult
        The values, the curve, and the reason for each value that is missing.

    Examples
    --------
    >>> import pathlib, tempfile, panelbench
    >>> file = pathlib.Path(tempfile.mkdtemp(), "record.csv")
    >>> _ = file.write_text("Shortening [mm],Load [kN]\\n0,0\\n1,250\\n2,500\\n3,750\\n4,900\\n5,860\\n6,800\\n")
    >>> panelbench.record(file)
    <RecordResult: peak_load_kN = 900, shortening_at_peak_mm = 4, 0 warning(s)>
    """
    require_positive(area=area, length=length, E=E, P_test=P_test, fy=fy)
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
    member = Member(*or_nan(area, length, E or float(SPECIMENS["E"].default or 0), fy))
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
    """Find Young's modulus and the yield, proof and tensile strengths of a tensile coupon.

    Parameters
    ----------
    file : str or Path
        A testing machine's export.
    area : float, optional
        The original cross-section [mm²], if the file gives neither it nor a stress.
    gauge_length : float, optional
        The extensometer's gauge length [mm], if the file gives neither it nor a strain.
    load, strain : str, optional
        The channels. Those that are not named are found by their names and units.
    units : mapping of str to str, optional
        The unit that a channel lacks.
    sheet, encoding, decimal, hidden : str, optional
        How to read the file, as for `assess`.

    Returns
    -------
    CouponResult
        The values, the curve, and the reason for each value that is missing.

    Examples
    --------
    >>> import pathlib, tempfile, panelbench
    >>> file = pathlib.Path(tempfile.mkdtemp(), "coupon.csv")
    >>> points = "0,0 0.04,80 0.08,160 0.12,240 0.19,380 0.25,360 2,360 8,470 16,500 25,400"
    >>> _ = file.write_text("\\n".join(["Strain [%],Stress [MPa]", *points.split(), ""]))
    >>> panelbench.coupon(file)
    <CouponResult: E_MPa = 200000, ReH_MPa = 380, Rp02_MPa = 360, Rm_MPa = 500, 0 warning(s)>
    """
    require_positive(area=area, gauge_length=gauge_length)
    reading = {"units": units, "decimal": decimal, "encoding": encoding, "sheet": sheet, "hidden": hidden}
    settings = parse_arguments(CouponSettings, {"load": load, "strain": strain, **reading})
    result = reduce_coupon(Path(file), str(file), settings, area, gauge_length)
    settle(result.findings)
    return result
