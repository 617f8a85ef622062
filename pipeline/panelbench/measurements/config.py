"""The keys of `campaign.toml` that describe measurements. With none of them, files are found by their names."""

from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from panelbench.fields.settings import Settings
from panelbench.files.numbers import Mark

Axis = Literal["x", "y", "z"]


class Reading(Settings):
    """What a file does not say about itself. `units` maps a channel or column to its unit."""

    units: dict[str, str] = Field(default_factory=dict)
    decimal: Mark | None = None
    encoding: str | None = None
    sheet: str | None = None
    hidden: Literal["read", "skip"] | None = None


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
    digitised: bool | list[str] | None = None
    datasets: dict[str, str] = Field(default_factory=dict)

    def is_digitised(self, specimen: str) -> bool | None:
        """None where the file itself must show it."""
        return (specimen in self.digitised or None) if isinstance(self.digitised, list) else self.digitised


class Mapped(Folder):
    """`columns` maps a file's own header to the column that it is. `section` is the one of `campaign.toml`."""

    section: ClassVar[str]
    columns: dict[str, str] = Field(default_factory=dict)


class SurveySettings(Mapped):
    """`along` and `normal` are the file's axes along the stiffener and normal to the plate."""

    section = "surveys"
    along: Axis | None = None
    normal: Axis | None = None
    z_towards: Literal["stiffener", "plate"] | None = None
    stiffeners_at_mm: list[float] | None = None

    @model_validator(mode="after")
    def _axes_differ(self) -> Self:
        if self.along and self.along == self.normal:
            raise ValueError("`along` and `normal` must be different axes")
        return self

    @property
    def axes(self) -> tuple[str, str, str]:
        """The file's axes along the stiffener, across the plate and normal to it."""
        normal = self.normal or ("y" if self.along == "z" else "z")
        along, across = sorted(set("xyz") - {normal}, key=lambda axis: (axis != self.along, axis))
        return along, across, normal


class ProfileSettings(Mapped):
    section = "stress_profiles"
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
# digitised = ["A2"]                   # curves picked from a figure; their axes are X and Y in `units`

# [surveys]
# z_towards = "stiffener"              # or "plate"; without it the bow has no sign
# along = "y"                          # the file's axis along the stiffener, if it is not x

# [stress_profiles]
# positive = "tension"                 # or "compression"
# columns = { "X" = "position" }       # a file's own headers; also under [surveys]
"""
