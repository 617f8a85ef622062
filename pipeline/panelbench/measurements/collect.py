"""Everything that a campaign has measured, as tables and as values for its specimens."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from panelbench.conversion import numbers, to_panels
from panelbench.fields import measurements as fields
from panelbench.fields.settings import STORED_FE
from panelbench.findings import Finding, reporting
from panelbench.measurements.config import MeasurementConfig, Reading, RecordSettings
from panelbench.measurements.coupons.table import coupon_table
from panelbench.measurements.fills import fills_from
from panelbench.measurements.locate import files_by_specimen
from panelbench.measurements.profiles.reduction import Steel, reduce_profile
from panelbench.measurements.records.data_sets import records_by_specimen
from panelbench.measurements.records.digitised import Member
from panelbench.measurements.records.reduction import reduce_record
from panelbench.measurements.records.typed_curves import curve_warnings
from panelbench.measurements.side_tables import (
    at_rows,
    read_side_table,
    read_with,
    rows_without,
    stacked,
    typed_first,
    with_columns,
)
from panelbench.measurements.surveys.outline import Outline
from panelbench.measurements.surveys.reduction import reduce_survey
from panelbench.mechanics.arrays import first_known
from panelbench.mechanics.panel import Panels

Tables = dict[str, pd.DataFrame]
Reduce = Callable[[], tuple[Tables, Sequence[Finding], pa.Table]]
# Takes a specimen, its file, all else that the result depends on, and the reduction, which it need not call again.
KeepRecord = Callable[[str, Path, str, Reduce], tuple[Tables, Sequence[Finding]]]
TYPED = (
    fields.IMPERFECTIONS,
    fields.RESIDUAL_STRESSES,
    fields.RESPONSE_POINTS,
    fields.PUBLISHED,
    fields.OUTSIDE_PREDICTIONS,
)


@dataclass(frozen=True, eq=False)
class Measured:
    """`tables` has every table of `fields.measurements`; `fills` has specimen, column, value, source, bound."""

    tables: Tables
    fills: pd.DataFrame
    findings: list[Finding]


def measure(
    folder: Path, config: MeasurementConfig, specimens: pd.DataFrame, keep_record: KeepRecord | None = None
) -> Measured:
    """Read and reduce the measurements in a campaign's folder. Nothing is raised for bad data: it is in `findings`.

    `specimens` is in stored units, with one row for each name. `keep_record` stores each whole record.
    """
    findings: list[Finding] = []
    tables = {spec.name: with_columns(pd.DataFrame(), spec) for spec in fields.TABLES}
    tables |= {spec.name: read_side_table(folder, config.tables, spec, findings) for spec in TYPED}
    tables[fields.CURVES.name] = _typed_curves(folder, config, findings)
    outside = fields.OUTSIDE_PREDICTIONS
    tables[outside.name] = stacked(tables[outside.name], _stored_analyses(folder, findings))
    findings += _incomplete_rows(tables)
    tables[fields.COUPONS.name] = coupon_table(folder, config, specimens, findings)
    with_material = _filled(specimens, fills_from(tables))
    reduced = _reduce_files(folder, config, with_material, keep_record, findings)
    for spec in fields.TABLES:
        if spec.name in reduced:
            rows = with_columns(pd.concat(reduced[spec.name], ignore_index=True), spec)
            typed = tables[spec.name]
            if spec.key:
                tables[spec.name] = typed_first(typed, rows, spec, findings)
            else:
                tables[spec.name] = stacked(_without_files(typed, rows, findings), rows)
    return Measured(tables, fills_from(tables), findings)


def _typed_curves(folder: Path, config: MeasurementConfig, findings: list[Finding]) -> pd.DataFrame:
    """A file that is called `curves` and is no such table is the laboratory's own, so it does not stop the run."""
    found: list[Finding] = []
    curves = read_side_table(folder, config.tables, fields.CURVES, found)
    if curves.empty and found and not config.tables.curves:
        remedy = "For curves give specimen, load [kN] and shortening [mm]. A machine's export goes in records/."
        found = [Finding("warning", f"This file is not read. {found[0].message}", remedy, found[0].file)]
    findings += [*found, *curve_warnings(curves)]
    return curves


def _stored_analyses(folder: Path, findings: list[Finding]) -> pd.DataFrame:
    """The finite element predictions. panelbench wrote them, so the campaign's own settings do not apply."""
    with reporting(findings):
        if (folder / STORED_FE).is_file():
            return read_with(Reading(decimal="."), folder / STORED_FE, STORED_FE, fields.OUTSIDE_PREDICTIONS, findings)
    return pd.DataFrame()


def _incomplete_rows(tables: Tables) -> list[Finding]:
    ranges, outside = tables[fields.IMPERFECTIONS.name], tables[fields.OUTSIDE_PREDICTIONS.name]
    return [
        *rows_without(ranges, "min", "max"),
        *at_rows(ranges[ranges["min"] > ranges["max"]], "min is larger than max.", "Swap them.", "min"),
        *rows_without(outside[outside["status"].isna()], "P_pred_kN", "sigma_pred_MPa"),
    ]


def _without_files(typed: pd.DataFrame, reduced: pd.DataFrame, findings: list[Finding]) -> pd.DataFrame:
    """The typed rows of the specimens that have no file of their own."""
    twice = typed["specimen"].isin(reduced["specimen"])
    for _, row in typed[twice].drop_duplicates("specimen").iterrows():
        message = f"The rows of {row['specimen']} are left out, since its record gives the curve."
        findings.append(Finding("warning", message, "Remove the one or the other.", row["file"], int(row["row"])))
    return typed[~twice]


def _filled(specimens: pd.DataFrame, fills: pd.DataFrame) -> pd.DataFrame:
    """The specimens with the coupons' E and yield stress, which the other reductions need, in their empty cells."""
    filled = {}
    for name in ("E", "fy_plate", "fy_web", "fy_flange"):
        measured = fills[fills["column"] == name].set_index("specimen")["value"]
        filled[name] = numbers(specimens, name, measured.reindex(specimens["specimen"]).to_numpy(dtype=float))
    for name, other in (("fy_web", "fy_plate"), ("fy_flange", "fy_web")):
        filled[name] = first_known(filled[name], filled[other])
    return specimens.assign(**filled)


def _reduce_files(
    folder: Path,
    config: MeasurementConfig,
    specimens: pd.DataFrame,
    keep_record: KeepRecord | None,
    findings: list[Finding],
) -> dict[str, list[pd.DataFrame]]:
    """The rows that each record, survey and profile gives, by table."""
    names = specimens["specimen"].tolist()
    reduced: dict[str, list[pd.DataFrame]] = defaultdict(list)

    def panel_of(specimen: str) -> Panels:
        with np.errstate(all="ignore"):  # The specimen's sizes have not been validated yet.
            return to_panels(specimens.iloc[[names.index(specimen)]])

    def add(specimen: str, name: str, tables: Tables) -> None:
        for table, rows in tables.items():
            if len(rows):
                reduced[table].append(rows.assign(specimen=specimen, file=name))

    for specimen, path, name, dataset in records_by_specimen(folder, config.records, names, findings):
        with reporting(findings):
            recipe = (name, config.records, _member(panel_of(specimen)), specimen, dataset)
            reduce = partial(_record, path, *recipe)
            tables, found = keep_record(specimen, path, repr(recipe), reduce) if keep_record else reduce()[:2]
            findings += found
            add(specimen, name, tables)
    for specimen, path, name in files_by_specimen(folder, config.surveys, "surveys", names, findings):
        with reporting(findings):
            survey = reduce_survey(path, name, config.surveys, Outline.of(panel_of(specimen)))
            findings += survey.findings
            add(specimen, name, survey.tables)
    for specimen, path, name in files_by_specimen(folder, config.stress_profiles, "stress_profiles", names, findings):
        with reporting(findings):
            profile = reduce_profile(path, name, config.stress_profiles, Steel.of(panel_of(specimen)))
            findings += profile.findings
            add(specimen, name, profile.tables)
    return reduced


def _record(
    path: Path, name: str, settings: RecordSettings, member: Member, specimen: str, dataset: str | None
) -> tuple[Tables, Sequence[Finding], pa.Table]:
    result, record = reduce_record(path, name, settings, member, specimen, dataset)
    tables = {"records": pd.DataFrame([result.summary]), "curves": result.curve, "holds": result.holds}
    return tables, result.findings, record.to_arrow()


def _member(panel: Panels) -> Member:
    with np.errstate(all="ignore"):
        sizes = (panel.total_area, panel.L, panel.E, panel.squash_load / panel.total_area)
    return Member(*(float(size[0]) for size in sizes))
