"""The keys of `campaign.toml` that describe measurements. With none of them, files are found by their names."""

from typing import Literal

from pydantic import Field

from panelbench.fields.settings import Settings
from panelbench.files.numbers import Mark


class Reading(Settings):
    """What a file does not say about itself. `units` maps a channel or column to its unit."""

    units: dict[str, str] = Field(default_factory=dict)
    decimal: Mark | None = None
    encoding: str | None = None
    sheet: str | None = None


class Folder(Reading):
    """Where files of one kind lie. `files` maps a specimen to a file that is not named after it."""

    folder: str | None = None
    files: dict[str, str] = Field(default_factory=dict)


class RecordSettings(Folder):
    load: str | None = None
    shortening: str | list[str] | None = None
    deflection: str | None = None
    time: str | None = None
    gauges: list[str] | None = None


class SurveySettings(Folder):
    z_towards: Literal["stiffener", "plate"] | None = None
    stiffeners_at_mm: list[float] | None = None


class ProfileSettings(Folder):
    positive: Literal["tension", "compression"] | None = None


class CouponSettings(Reading):
    folder: str | None = None
    load: str | None = None
    strain: str | None = None


class SideTables(Reading):
    """Paths of the small typed tables, where they are not `<name>.csv` or `<name>.xlsx`."""

    imperfections: str | None = None
    residual_stresses: str | None = None
    response_points: str | None = None
    published: str | None = None
    outside_predictions: str | None = None
    coupons: str | None = None
    curves: str | None = None


class MeasurementConfig(Settings):
    records: RecordSettings = RecordSettings()
    surveys: SurveySettings = SurveySettings()
    stress_profiles: ProfileSettings = ProfileSettings()
    coupons: CouponSettings = CouponSettings()
    tables: SideTables = SideTables()


TEMPLATE = """\
# Measurements are optional. Put machine exports, as they are, in records/, surveys/, stress_profiles/ and coupons/,
# named after their specimens: records/A1.dat, coupons/A1_plate_1.csv. Results of other programs go in
# outside_predictions.csv. The keys below are needed only where a message asks for them.

# [records]
# load = "Ch 1 Force"
# shortening = ["LVDT 1", "LVDT 2"]    # several channels are averaged
# gauges = ["SG1", "SG2"]              # strain gauges on the plate
# units = { "LVDT 1" = "mm" }          # like decimal and encoding, allowed in each of these sections
# files = { A1 = "records/run 17.dat" }

# [surveys]
# z_towards = "stiffener"              # or "plate"; without it the bow has no sign

# [stress_profiles]
# positive = "tension"                 # or "compression"
"""
