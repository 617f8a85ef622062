"""From sectioning readings to the residual stress in each part."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from panelbench.fields.measurement_files import PROFILE_FILE
from panelbench.fields.measurements import PARTS, STRESS_PROFILES
from panelbench.fields.specimens import SPECIMENS
from panelbench.files.units import fits, split_header
from panelbench.findings import DataError, Finding, refuse
from panelbench.measurements.config import ProfileSettings
from panelbench.measurements.profiles.numerics import (
    Profile,
    equilibrium_error,
    looks_welded,
    released_stress,
    tension_block,
)
from panelbench.measurements.reasons import short_repr
from panelbench.measurements.side_tables import (
    at_rows,
    how_to_map,
    read_with,
    stop_at_errors,
    unknown_parts,
    with_warnings,
)
from panelbench.mechanics.panel import Panels
from panelbench.notebook import Plotted
from panelbench.typed_columns.reader import TableOptions, open_table

FEWEST_POSITIONS = 3
LARGEST_IMBALANCE = 0.25
LARGEST_STRESS = (STRESS_PROFILES["stress"].limits or (0, np.inf))[1]
NAME_THE_SIGN = (
    'Say what a positive reading is under [stress_profiles] in campaign.toml: positive = "tension", or `--positive`.'
)


@dataclass(frozen=True)
class Steel:
    """The plate's thickness and yield stress, the modulus, and each part's area, in mm and MPa. NaN if not known."""

    t: float
    fy: float
    E: float
    areas: Mapping[str, float]

    @classmethod
    def of(cls, p: Panels) -> "Steel":
        areas = {"plate": p.B * p.t, "web": p.n_stiffeners * p.hw * p.tw, "flange": p.n_stiffeners * p.bf * p.tf}
        return cls(float(p.t[0]), float(p.fy_plate[0]), float(p.E[0]), {part: float(a[0]) for part, a in areas.items()})


@dataclass(frozen=True, eq=False, repr=False)
class ProfileResult(Plotted):
    """A reduced residual stress profile. A value that the readings do not show is NaN.

    `plot()` draws the stresses across each part.

    Attributes
    ----------
    mean_compression_MPa, peak_tension_MPa : float
        The mean stress in the plate's compressed strips, and its highest tension.
    eta : float
        The width of the tension block on each side of a web, in plate thicknesses.
    equilibrium_error : float
        The net force over the sum of the tensile and compressive forces.
    n_points : int
        The positions with a reading.
    parts : pandas.DataFrame
        The same values for each ``part`` of the section.
    readings : pandas.DataFrame
        The ``stress`` [MPa] at each ``position`` [mm] of each ``part``, with compression positive.
    reasons : dict of str to str
        Why each missing value is missing, by its name.
    findings : tuple of Finding
        The warnings and notes.

    Examples
    --------
    >>> import pathlib, tempfile, panelbench
    >>> file = pathlib.Path(tempfile.mkdtemp(), "profile.csv")
    >>> rows = [f"plate,{y},{360 if y == 0 else -36}" for y in range(-200, 201, 40)]
    >>> _ = file.write_text("\\n".join(["part,position [mm],stress [MPa]", *rows, ""]))
    >>> panelbench.profile(file).parts["part"].tolist()
    ['plate']
    """

    mean_compression_MPa: float
    peak_tension_MPa: float
    eta: float
    equilibrium_error: float
    n_points: int
    parts: pd.DataFrame
    readings: pd.DataFrame
    reasons: dict[str, str]
    findings: tuple[Finding, ...]

    def __repr__(self) -> str:
        return short_repr(self, "mean_compression_MPa", "peak_tension_MPa", "eta")

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The profile's rows of the stored tables."""
        return {"residual_stresses": self.parts.dropna(subset="mean_compression"), "stress_profiles": self.readings}


def reduce_profile(path: Path, name: str, settings: ProfileSettings, steel: Steel) -> ProfileResult:
    """Messages call the file `name`."""
    findings: list[Finding] = []
    with with_warnings(findings):
        strips = _strips(path, name, settings, steel.E, findings)
        profiles = _profiles(strips, name)
    areas = [steel.areas.get(part, math.nan) if len(profiles) > 1 else 1.0 for part in profiles]
    error = equilibrium_error(list(zip(profiles.values(), areas, strict=True)))
    if abs(error) > LARGEST_IMBALANCE:
        message = f"The stresses in {', '.join(profiles)} are out of balance by {error:+.0%} of their forces."
        findings.append(Finding("warning", message, "Check the zero, and that there are readings at the welds.", name))
    rows, doubts = {}, {part: _doubt(part, profile, steel.fy) for part, profile in profiles.items()}
    for part, profile in profiles.items():
        if doubt := doubts[part]:
            remedy = "Check the unit, the sign, or which length is `before`."
            findings.append(Finding("warning", f"{doubt} The {part} gives no residual stress.", remedy, name))
        rows[part] = {
            "part": part,
            "mean_compression": math.nan if doubt else profile.mean_compression,
            "peak_tension": profile.peak_tension,
            "eta": tension_block(profile, steel.t, steel.fy) if part == "plate" and not doubt else math.nan,
            "equilibrium_error": error,
        }
    plate = pd.DataFrame(rows.values()).set_index("part").reindex(["plate"]).iloc[0]
    no_plate = doubts.get("plate", "There are no readings on the plate.")
    no_eta = "No reading is in tension." if steel.t * steel.fy > 0 else "It needs the thickness and the yield stress."
    values = {
        "mean_compression_MPa": (plate["mean_compression"], no_plate),
        "peak_tension_MPa": (plate["peak_tension"], no_plate),
        "eta": (plate["eta"], no_plate or no_eta),
        "equilibrium_error": (error, "It needs the area of each part, and a stress."),
    }
    return ProfileResult(
        **{key: float(value) for key, (value, _) in values.items()},
        n_points=len(strips),
        parts=pd.DataFrame(rows.values()),
        readings=strips,
        reasons={key: why for key, (value, why) in values.items() if math.isnan(value)},
        findings=tuple(findings),
    )


def _doubt(part: str, profile: Profile, fy: float) -> str:
    """Why the mean compression cannot be that which welding leaves; empty if it can."""
    if not profile.mean_compression > 0:
        return "No reading is in compression."
    if part == "plate" and looks_welded(_negated(profile)):
        return "Compression is high and narrow here, and tension low and wide: the reverse of a welded plate."
    if part == "plate" and profile.mean_compression > fy:
        return f"A mean compression of {profile.mean_compression:.4g} MPa is beyond the yield stress."
    return ""


def _strips(path: Path, name: str, settings: ProfileSettings, modulus: float, findings: list[Finding]) -> pd.DataFrame:
    """The stress at each position of each part, with compression positive."""
    readings = read_with(settings, path, name, PROFILE_FILE, findings)
    stop_at_errors(findings)
    if readings.empty:
        raise refuse("There are no readings.", "Add a row for each position.", file=name)
    if readings[["stress", "strain", "before"]].isna().all(axis=None) or readings["position"].nunique() == 1 < len(
        readings
    ):
        raise _unmapped(path, name, settings, readings)
    if math.isnan(modulus) and readings["stress"].isna().all():
        modulus = float(SPECIMENS["E"].default or math.nan)
        findings.append(Finding("warning", f"Assumed: E = {modulus:g} MPa.", "Give `--E` where that is wrong.", name))
    from_lengths = pd.Series(released_stress(readings["before"], readings["after"], modulus))
    sectioned = from_lengths.notna().any()
    as_read = readings["stress"].fillna(readings["strain"] * modulus)
    readings = _checked(readings.assign(stress=from_lengths if sectioned else as_read), name, findings)
    strips = readings.groupby(["part", "position"], as_index=False).agg(stress=("stress", "mean"), row=("row", "min"))
    if not sectioned:
        strips["stress"] *= _sign(_profiles(strips, name), name, settings, findings)
    return strips


def _unmapped(path: Path, name: str, settings: ProfileSettings, readings: pd.DataFrame) -> DataError:
    """The refusal of a file whose headers are not understood, with the mapping that its units suggest."""
    options = TableOptions(settings.sheet, settings.encoding, hidden=settings.hidden)
    columns = open_table(path, PROFILE_FILE, name, options).columns
    units = {c.header: c.unit or split_header(c.header)[1] for c in columns if len(c.text.unique()) > 1}
    lacking = {"position": "mm"} if readings["position"].nunique() <= 1 else {}
    lacking |= {"stress": "MPa"} if readings[["stress", "strain", "before"]].isna().all(axis=None) else {}
    fitting = {column: [header for header in units if fits(units[header], unit)] for column, unit in lacking.items()}
    mapping = {own[0] if len(own) == 1 else f"{column.upper()} HEADER": column for column, own in fitting.items()}
    faults = {"position": "The position never changes.", "stress": "No column is known to hold the readings."}
    message = f"{' '.join(map(faults.__getitem__, lacking))} The headers are: {', '.join(c.header for c in columns)}."
    remedy = (
        f"Say which is which: {how_to_map(settings, mapping)}. A reading may also be `strain`, or `before` and `after`."
    )
    return refuse(message, remedy, file=name)


def _checked(readings: pd.DataFrame, name: str, findings: list[Finding]) -> pd.DataFrame:
    """The rows that have a reading."""
    lacking = readings["stress"].isna()
    if lacking.all():
        remedy = "Give `stress [MPa]`, or `strain [µε]`, or both `before [mm]` and `after [mm]`."
        raise refuse("There are no readings.", remedy, file=name)
    if lacking.any():
        message = f"Rows without a reading are left out: {lacking.sum():,}, from this one on."
        findings.append(Finding("warning", message, file=name, row=int(readings.loc[lacking, "row"].iloc[0])))
    readings = readings[~lacking]
    too_large = f"The reading amounts to more than {LARGEST_STRESS:g} MPa."
    errors = [
        *at_rows(readings[readings["stress"].abs() > LARGEST_STRESS], too_large, "Check it, and the column's unit."),
        *at_rows(readings[readings["position"].isna()], "The reading has no position.", "Fill it in.", "position"),
        *unknown_parts(readings),
    ]
    if errors:
        raise DataError(*errors)
    return readings


def _profiles(strips: pd.DataFrame, name: str) -> dict[str, Profile]:
    profiles = {}
    for part in PARTS:
        own = strips[strips["part"] == part]
        if 0 < len(own) < FEWEST_POSITIONS:
            message = f"The {part} has readings at {len(own)} positions, and needs {FEWEST_POSITIONS}."
            raise refuse(message, "A single mean value goes in residual_stresses.csv.", file=name)
        if len(own):
            profiles[part] = Profile(own["position"].to_numpy(float), own["stress"].to_numpy(float))
    return profiles


def _negated(profile: Profile) -> Profile:
    return Profile(profile.position, -profile.stress)


def _sign(profiles: dict[str, Profile], name: str, settings: ProfileSettings, findings: list[Finding]) -> int:
    """What makes compression positive. Unless it is stated, the narrow peak at the plate's weld must show it."""
    if settings.positive:
        return 1 if settings.positive == "compression" else -1
    plate = profiles.get("plate")
    if plate is None or not (looks_welded(plate) or looks_welded(_negated(plate))):
        raise refuse("The readings do not show which sign is tension.", NAME_THE_SIGN, file=name)
    positive = "compression" if looks_welded(plate) else "tension"
    message = f"Positive readings are taken as {positive}, which puts the tension at the weld."
    findings.append(Finding("note", message, NAME_THE_SIGN, name))
    return 1 if positive == "compression" else -1
