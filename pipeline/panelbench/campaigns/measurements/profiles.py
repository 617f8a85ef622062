"""From sectioning readings to their rows in the measurement tables."""

from pathlib import Path

import numpy as np
import pandas as pd

from panelbench.campaigns.measurements.config import ProfileSettings
from panelbench.campaigns.measurements.side_tables import at_rows, read_with, unknown_parts
from panelbench.fields.measurements import PARTS, PROFILE_FILE, STRESS_PROFILES
from panelbench.findings import DataError, Finding, refuse
from panelbench.mechanics.panel import Panels
from panelbench.mechanics.reductions.residual import (
    Profile,
    equilibrium_error,
    looks_welded,
    released_stress,
    tension_block,
)

FEWEST_POSITIONS = 3
LARGEST_IMBALANCE = 0.25
LARGEST_STRESS = (STRESS_PROFILES["stress"].limits or (0, np.inf))[1]
NAME_THE_SIGN = 'Say what a positive reading is under [stress_profiles] in campaign.toml: positive = "tension".'


def reduce_profile(
    path: Path, name: str, settings: ProfileSettings, panel: Panels, findings: list[Finding]
) -> dict[str, pd.DataFrame]:
    """Rows of `residual_stresses` and `stress_profiles` for the one specimen in `panel`."""
    readings = read_with(settings, path, name, PROFILE_FILE, findings)
    modulus = float(panel.E[0])
    from_lengths = pd.Series(released_stress(readings["before"], readings["after"], modulus))
    sectioned = from_lengths.notna().any()
    as_read = readings["stress"].fillna(readings["strain"] * modulus)
    readings = _checked(readings.assign(stress=from_lengths if sectioned else as_read), name, findings)
    strips = readings.groupby(["part", "position"], as_index=False).agg(stress=("stress", "mean"), row=("row", "min"))
    if not sectioned:
        strips["stress"] *= _sign(_profiles(strips, name), name, settings, findings)
    profiles = _profiles(strips, name)
    if "plate" in profiles and looks_welded(_negated(profiles["plate"])):
        message = "Compression is high and narrow here, and tension low and wide: the reverse of a welded plate."
        findings.append(Finding("warning", message, "Check the sign, or which length is `before`.", name))
    error = equilibrium_error([(profile, _area(panel, part)) for part, profile in profiles.items()])
    if abs(error) > LARGEST_IMBALANCE:
        message = f"The stresses in {', '.join(profiles)} are out of balance by {error:+.0%} of their forces."
        findings.append(Finding("warning", message, "Check the zero, and that there are readings at the welds.", name))
    summary = [
        {
            "part": part,
            "mean_compression": profile.mean_compression,
            "peak_tension": profile.peak_tension,
            "eta": tension_block(profile, panel.t[0], panel.fy_plate[0]) if part == "plate" else np.nan,
            "equilibrium_error": error,
        }
        for part, profile in profiles.items()
    ]
    return {"residual_stresses": pd.DataFrame(summary), "stress_profiles": strips}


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


def _area(panel: Panels, part: str) -> float:
    areas = {
        "plate": panel.B * panel.t,
        "web": panel.n_stiffeners * panel.hw * panel.tw,
        "flange": panel.n_stiffeners * panel.bf * panel.tf,
    }
    return float(areas[part][0])
