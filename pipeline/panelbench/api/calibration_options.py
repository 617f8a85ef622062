"""The options that `calibrate` and `calibrate_pairs` share."""

import json
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from panelbench.files.text import read_text
from panelbench.findings import UsageError, refuse
from panelbench.stages.basis import read_settings
from panelbench.stages.workspace import Workspace
from panelbench.stats.calibration.calibrate import Calibration
from panelbench.stats.calibration.prior import Prior
from panelbench.stats.calibration.two_step import TwoStep
from panelbench.stats.settings import CalibrationSettings, StatsSettings

Earlier = str | Path | Calibration | None
Result = TypeVar("Result", Calibration, TwoStep)


def warned(found: Result, doubts: list[str]) -> Result:
    return replace(found, warnings=(*doubts, *found.warnings))


def check_shares(**given: float | None) -> None:
    for name, value in given.items():
        if value is not None and not 1e-6 <= value < 1:
            raise UsageError(f"--{name.replace('_', '-')} is a share between 0 and 1, such as 0.05, and not {value:g}.")


def settings_of(
    place: Workspace, lower_by: float | None, **switches: bool
) -> tuple[StatsSettings, CalibrationSettings]:
    stats, calibration = read_settings(place, **switches)
    return stats, calibration.model_copy(update={"lower_by": (lower_by,)} if lower_by else {})


def read_prior(prior: Earlier) -> Prior | None:
    if prior is None or isinstance(prior, Calibration):
        return Prior.of(prior.to_dict(), "prior") if prior else None
    try:
        given = json.loads(read_text(Path(prior), str(prior))[0])
    except (ValueError, RecursionError) as error:
        remedy = "Give a file that `panelbench calibrate --json` wrote."
        raise refuse("This is not JSON.", remedy, file=str(prior), row=getattr(error, "lineno", None)) from None
    return Prior.of(given, str(prior))
