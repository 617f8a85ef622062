"""The figure that each result draws. A result whose `plot` takes arguments defines that method itself."""

from functools import singledispatch

from matplotlib.figure import Figure

from panelbench.api.buckle import Buckling
from panelbench.api.large_deflection import LargeDeflection
from panelbench.api.measurements import CouponResult, ProfileResult, RecordResult, SurveyResult
from panelbench.api.simulate import Simulation
from panelbench.findings import UsageError
from panelbench.report.figures import measurements
from panelbench.report.figures.buckling import mode_figure
from panelbench.report.figures.calibration import calibration_figure, two_step_figure
from panelbench.report.figures.load_paths import large_deflection_figure
from panelbench.report.figures.simulation import simulation_figure
from panelbench.stats.calibration.result import Calibration
from panelbench.stats.calibration.two_step import TwoStep


@singledispatch
def figure_of(result: object) -> Figure:
    raise TypeError(f"{type(result).__name__} has no figure.")


figure_of.register(Calibration, calibration_figure)
figure_of.register(TwoStep, two_step_figure)
figure_of.register(CouponResult, measurements.coupon_figure)


@figure_of.register
def _record(found: RecordResult) -> Figure:
    return measurements.record_figure(found.curve, found.summary, found.holds)


@figure_of.register
def _survey(found: SurveyResult) -> Figure:
    return measurements.survey_figure(found.points, found.modes)


@figure_of.register
def _profile(found: ProfileResult) -> Figure:
    return measurements.profile_figure(found.readings, found.parts)


@figure_of.register
def _buckling(found: Buckling) -> Figure:
    factor = found.load_factor["exact"]
    if found.mode is None or factor is None:
        raise UsageError(f"There is no buckling mode to draw. {found.reason['exact']}")
    return mode_figure(found.mode, factor)


@figure_of.register
def _large_deflection(path: LargeDeflection) -> Figure:
    return large_deflection_figure(path.curve, path.membrane_yield, path.surface_yield)


@figure_of.register
def _simulation(found: Simulation) -> Figure:
    return simulation_figure(found.samples, found.spread, found.drivers, f"{found.specimen} by {found.method}")
