"""The `stats` and `calibration` sections of `params.yaml`."""

from typing import Annotated, Literal

from pydantic import Field

from panelbench.fields.settings import Settings

Cov = Annotated[float, Field(ge=0, le=1)]
Share = Annotated[float, Field(ge=0, le=1)]
Factor = Annotated[float, Field(ge=0.1, le=10)]
BasicVariable = Literal["fy", "E", "t", "tw", "tf", "hw", "bf", "b", "L", "w0_plate", "w0_stiffener", "sigma_r"]


class StatsSettings(Settings):
    """Which specimens count, and how intervals are made."""

    confidence: float = Field(0.95, ge=0.5, le=0.999)
    resamples: int = Field(2000, ge=200, le=20_000)
    seed: int = Field(433, ge=0)
    within_validity: bool = False
    synthetic: bool = False


class LoadSettings(Settings):
    """A load effect: its partial factor, its mean over its characteristic value, and its COV."""

    factor: Factor
    bias: Factor
    cov: Cov


class LaboratorySettings(Settings):
    """The scatter between laboratories, as a prior with `dof` degrees of freedom.

    It is the COV `cov`, or the `share` of a method's whole variance if that is more.
    """

    cov: float = Field(default=0.06, ge=0.005, le=0.5)
    share: float = Field(default=0.25, ge=0, le=0.9)
    dof: float = Field(default=4, ge=1, le=100)


class CalibrationSettings(Settings):
    """Every default is an assumption, not a measurement."""

    beta: float = Field(3.8, ge=1, le=6)
    alpha_R: float = Field(0.8, ge=0.3, le=1)
    fy_mean_over_nominal: float = Field(1.15, ge=0.8, le=2)
    scatter: dict[BasicVariable, Cov] = Field({"fy": 0.07, "E": 0.03, "t": 0.03, "tw": 0.03, "tf": 0.03, "hw": 0.01})
    laboratories: LaboratorySettings = LaboratorySettings()
    largest_factor: float = Field(3, gt=1, le=1000)
    permanent_load: LoadSettings = LoadSettings(factor=1.35, bias=1.0, cov=0.1)
    variable_load: LoadSettings = LoadSettings(factor=1.5, bias=0.8, cov=0.25)
    load_ratios: tuple[Share, ...] = Field((0.2, 0.4, 0.6, 0.8), min_length=1, max_length=50)
    lower_by: tuple[Annotated[float, Field(gt=0, lt=1)], ...] = (0.02, 0.05, 0.1)

    @property
    def target_index(self) -> float:
        """αR β: the reliability index that the design value of the resistance must have."""
        return self.alpha_R * self.beta
