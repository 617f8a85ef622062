"""The files of initial imperfections: surveys and residual stress profiles."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from panelbench.api.measurements.arguments import or_nan, require_positive
from panelbench.fields.measurements import PARTS
from panelbench.fields.settings import parse_arguments
from panelbench.findings import UsageError, settle
from panelbench.measurements.config import ProfileSettings, SurveySettings
from panelbench.measurements.profiles.reduction import ProfileResult, Steel, reduce_profile
from panelbench.measurements.surveys.outline import Outline
from panelbench.measurements.surveys.reduction import SurveyResult, reduce_survey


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
    """Find the bow, the out-of-flatness and the amplitudes of the plate's modes in an imperfection survey.

    Parameters
    ----------
    file : str or Path
        A list or grid of points, a line of readings along a stiffener, or a laser scan.
    length, spacing, width, thickness, web_height : float, optional
        The panel's sizes [mm]. Those that are left out come from the survey, where it shows them.
    stiffeners : int, optional
        The number of stiffeners; 0 for an unstiffened plate.
    stiffeners_at : sequence of float, optional
        Where the stiffeners lie across the survey [mm]. By default they lie evenly about its middle.
    along, normal : {"x", "y", "z"}, optional
        The file's axes along the stiffener and normal to the plate.
    z_towards : {"stiffener", "plate"}, optional
        The side to which the normal axis points, which gives the bow its sign.
    columns : mapping of str to str, optional
        What a header means: ``"x"``, ``"y"``, ``"z"``, ``"part"`` or ``"keep"``.
    units : mapping of str to str, optional
        The unit that a column lacks, or that of all ``"lengths"``.
    sheet, encoding, decimal, hidden : str, optional
        How to read the file, as for `assess`.

    Returns
    -------
    SurveyResult
        The values, the points, and the reason for each value that is missing.

    Examples
    --------
    >>> import pathlib, tempfile, panelbench
    >>> file = pathlib.Path(tempfile.mkdtemp(), "survey.csv")
    >>> _ = file.write_text("x [mm],z [mm]\\n0,10.0\\n800,12.5\\n1600,12.0\\n")
    >>> panelbench.survey(file, z_towards="stiffener")
    <SurveyResult: bow_mm = 1.5, 0 warning(s)>
    """
    require_positive(length=length, spacing=spacing, width=width, thickness=thickness, web_height=web_height)
    if stiffeners is not None and stiffeners not in range(201):
        raise UsageError(f"The number of stiffeners must be a whole number from 0 to 200, and {stiffeners} is not.")
    axes = {"along": along, "normal": normal, "z_towards": z_towards, "stiffeners_at_mm": stiffeners_at}
    reading = {"units": units, "decimal": decimal, "encoding": encoding, "sheet": sheet, "hidden": hidden}
    settings = parse_arguments(SurveySettings, {"columns": columns, **axes, **reading})
    outline = Outline(*or_nan(length, spacing, width, stiffeners, thickness, web_height))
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
    """Find the mean compression, the peak tension and the tension block in residual stress readings.

    Parameters
    ----------
    file : str or Path
        A table of positions across a section, with stresses, strains or the gauge lengths of sectioning.
    thickness, fy : float, optional
        The plate's thickness [mm] and yield stress [MPa], for the width of the tension block.
    E : float, optional
        Young's modulus [MPa], which turns strains into stresses.
    areas : mapping of str to float, optional
        The area [mm²] of the ``"plate"``, ``"web"`` and ``"flange"``, for the equilibrium of several parts.
    positive : {"tension", "compression"}, optional
        What a positive reading is. By default the narrow peak at the weld is tension.
    columns : mapping of str to str, optional
        What a header means: ``"part"``, ``"position"``, ``"stress"``, ``"strain"``, ``"before"`` or ``"after"``.
    units : mapping of str to str, optional
        The unit that a column lacks, or that of all ``"lengths"`` or ``"stresses"``.
    sheet, encoding, decimal, hidden : str, optional
        How to read the file, as for `assess`.

    Returns
    -------
    ProfileResult
        The values, the readings, and the reason for each value that is missing.

    Examples
    --------
    >>> import pathlib, tempfile, panelbench
    >>> file = pathlib.Path(tempfile.mkdtemp(), "profile.csv")
    >>> rows = [f"plate,{y},{360 if y == 0 else -36}" for y in range(-200, 201, 40)]
    >>> _ = file.write_text("\\n".join(["part,position [mm],stress [MPa]", *rows, ""]))
    >>> panelbench.profile(file, thickness=8, fy=360)
    <ProfileResult: mean_compression_MPa = 36, peak_tension_MPa = 360, eta = 2.5, 0 warning(s)>
    """
    if unknown := set(areas or ()) - set(PARTS):
        raise UsageError(f"The parts are {', '.join(PARTS)}, and {min(unknown)!r} is none of them.")
    require_positive(thickness=thickness, fy=fy, E=E, **{f"{part}_area": area for part, area in (areas or {}).items()})
    reading = {"units": units, "decimal": decimal, "encoding": encoding, "sheet": sheet, "hidden": hidden}
    settings = parse_arguments(ProfileSettings, {"positive": positive, "columns": columns, **reading})
    t, strength, modulus = or_nan(thickness, fy, E)
    result = reduce_profile(Path(file), str(file), settings, Steel(t, strength, modulus, areas or {}))
    settle(result.findings)
    return result
