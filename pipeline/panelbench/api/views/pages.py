"""The HTML view of each result. Where a command prints the same result, both show the same tables and words."""

from collections.abc import Iterable, Mapping
from functools import singledispatch

import pandas as pd

from panelbench.api.buckle import Buckling
from panelbench.api.campaigns import AddedCampaign
from panelbench.api.curves import CollapseCurves
from panelbench.api.fit_result import Fit
from panelbench.api.girders import GirderCheck
from panelbench.api.large_deflection import LargeDeflection
from panelbench.api.measurements import CouponResult, ProfileResult, RecordResult, SurveyResult
from panelbench.api.plan import Plan
from panelbench.api.simulate import Simulation
from panelbench.api.study import Study
from panelbench.findings import Finding
from panelbench.methods.engine.explanation import Explanation
from panelbench.report import calculation_sheet
from panelbench.report.tables import measurements, plan
from panelbench.report.tables.brief_calibration import brief_calibration
from panelbench.report.tables.buckling import plate_table
from panelbench.report.tables.fit import brief_fit
from panelbench.report.tables.model import Table, display
from panelbench.report.tables.simulation import drivers_table, spread_values
from panelbench.report.writers.html import to_html
from panelbench.stats.calibration.result import Calibration
from panelbench.stats.calibration.two_step import TwoStep

OF_A_PEAK = {
    "peak_load": "load [kN]",
    "peak_lateral_moment": "lateral moment [kN·m]",
    "shortening_at_peak": "shortening [mm]",
    "deflection_at_peak": "deflection [mm]",
}


@singledispatch
def html_of(result: object) -> str:
    raise TypeError(f"{type(result).__name__} has no HTML view.")


def _values(values: Mapping[str, object], title: str = "") -> Table:
    rows = [(name, display(value) or "-") for name, value in values.items()]
    return Table("values", title, pd.DataFrame(rows, columns=["", ""]))


def _list(title: str, lines: Iterable[str | Finding]) -> str:
    items = [str(line) for line in lines]
    return "\n- ".join([title, *items]) if items else ""


def _with_content(name: str, title: str, frame: pd.DataFrame, note: str = "") -> Table:
    return Table(name, title, frame, note).without_empty_columns()


@html_of.register
def _calibration(found: Calibration | TwoStep) -> str:
    brief = brief_calibration(found)
    title, _, answer = str(brief.answer[0]).partition("\n")
    others = _list("Not pooled with these (`where` chooses one by its league)", brief.other_leagues)
    left_out = f"`exclusions` lists the {len(found.exclusions)} specimen(s) left out." * bool(len(found.exclusions))
    return to_html(title, [answer, *brief.answer[1:], _list("Take care", brief.warnings), others, left_out])


@html_of.register
def _explanation(found: Explanation) -> str:
    verdict, facts = calculation_sheet.verdict(found.prediction), _values(calculation_sheet.facts(found, ""))
    steps = calculation_sheet.step_tables(found)
    return to_html(calculation_sheet.heading(found), [verdict, facts, *steps, calculation_sheet.LIMIT])


@html_of.register
def _fit(found: Fit) -> str:
    return to_html(f"Fit of {found.subject}", brief_fit(found.to_dict()))


@html_of.register
def _plan(found: Plan) -> str:
    tables = [
        plan.panels_table(found.specimens, found.places),
        plan.loads_table(found.specimens, found.overstrength, found.margin),
    ]
    expected = plan.what_to_expect(found.coverage, found.outlook, found.places)
    return to_html("Plan of tests", [*tables, expected, plan.what_to_measure(*found.mean_ratios_by_bow)])


@html_of.register
def _added_campaign(added: AddedCampaign) -> str:
    findings = added.findings.filter(["severity", "row", "column", "value", "message", "remedy"])
    tables = [Table("columns", "How each header was read", added.columns), _with_content("found", "Findings", findings)]
    return to_html(f"Campaign {added.folder.name}", [f"{added.n_specimens} specimen(s), in {added.folder}", *tables])


@html_of.register
def _study(found: Study) -> str:
    where = f"Written to {found.path}" if found.path else "Nothing was written."
    return to_html("Finite element study", [where, _with_content("cases", "The cases, in mm and MPa", found.cases)])


@html_of.register
def _simulation(found: Simulation) -> str:
    title = f"{found.specimen} by {found.method}: {len(found.samples)} samples, seed {found.seed}"
    modes = _values(found.modes, "Share of each failure mode")
    return to_html(title, [_values(spread_values(found.spread)), modes, drivers_table(found.drivers)])


@html_of.register
def _buckling(found: Buckling) -> str:
    inputs = [f"{name} = {value:g}" for name, value in found.inputs.items() if value]
    edges = [f"{edge} {how}" for edge, how in found.edges.items()]
    given = f"In mm and MPa: {', '.join(inputs)}.\nEdges: {', '.join(edges)}."
    table = plate_table(found.load_factor, found.status, found.reason, found.critical_thickness_mm)
    first_yield = f"The flat plate first yields at a load factor of {display(found.yield_factor)}."
    return to_html("Plate", [given, table.without_empty_columns(), first_yield * (found.yield_factor is not None)])


@html_of.register
def _large_deflection(path: LargeDeflection) -> str:
    lost = "Equilibrium was lost before the full load. " * (not path.complete)
    yields = {"in the middle plane": path.membrane_yield, "on a face": path.surface_yield}
    reached = {where: factor for where, factor in yields.items() if factor is not None}
    tables = _values(path.curve.iloc[-1].to_dict(), "At the last step"), _values(reached, "Load factor at first yield")
    return to_html("Large deflection of an elastic plate", [f"{lost}`curve` has {len(path.curve)} rows.", *tables])


@html_of.register
def _collapse_curves(curves: CollapseCurves) -> str:
    rows = curves.summary
    peaks = rows[["campaign", "specimen", "status", "mode", *OF_A_PEAK]].rename(columns=OF_A_PEAK)
    doubtful = Table("reasons", "Flagged, or without a curve", rows.loc[rows["status"] != "ok", ["specimen", "reason"]])
    note = "The column reason of the summary says what was assumed for each."
    return to_html("Collapse curves", [_with_content("peaks", "At the peak", peaks, note), doubtful])


@html_of.register
def _girder_check(found: GirderCheck) -> str:
    note = "A girder fails at a usage of 1. `steps` has the calculation."
    return to_html("Girder check by DNV-RP-C201, section 8", [_with_content("girders", "", found.table, note)])


def _measured(title: str, values: Mapping[str, object], findings: Iterable[Finding], *tables: Table) -> str:
    return to_html(title, [_values(values), *tables, _list("Findings", findings)])


@html_of.register
def _record(found: RecordResult) -> str:
    holds = measurements.holds_table(found.holds)
    return _measured("Load-shortening record", measurements.record_values(found), found.findings, holds)


@html_of.register
def _coupon(found: CouponResult) -> str:
    return _measured("Tensile coupon", measurements.coupon_values(found), found.findings)


@html_of.register
def _survey(found: SurveyResult) -> str:
    ranges = measurements.ranges_table(found.ranges)
    return _measured("Imperfection survey", measurements.survey_values(found), found.findings, ranges)


@html_of.register
def _profile(found: ProfileResult) -> str:
    others = measurements.residual_stresses_table(found.parts[found.parts["part"] != "plate"]).without_empty_columns()
    return _measured("Residual stress profile", measurements.profile_values(found), found.findings, others)
