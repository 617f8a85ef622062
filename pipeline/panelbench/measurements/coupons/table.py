"""A campaign's tensile coupons: those listed in its table, and those that lie in its folder."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from panelbench.fields.measurement_files import COUPON_FILE
from panelbench.fields.measurements import COUPONS, PARTS
from panelbench.files.text import inside
from panelbench.findings import Finding, reporting
from panelbench.measurements.config import CouponSettings, MeasurementConfig
from panelbench.measurements.coupons.reduction import reduce_coupon
from panelbench.measurements.locate import files_in, named_in, stem, tokens
from panelbench.measurements.reasons import column_of, left_empty
from panelbench.measurements.side_tables import CONFLICT, read_side_table, rows_without, with_columns

Row = dict[str, Any]
EVERY = "all"
PROPERTIES = ("E", "ReH", "Rp02", "Rm")
PART_WORDS = {word: part for part, others in PARTS.items() for word in (part, *others) if word != "panel"}
HOW_TO_NAME = "Name it like `A1_plate_1.csv` or `all_web_2.csv`, or list it in the column `curve` of coupons.csv."


def coupon_table(
    folder: Path, config: MeasurementConfig, specimens: pd.DataFrame, findings: list[Finding]
) -> pd.DataFrame:
    """A row for each coupon and each specimen that it stands for."""
    listed = read_side_table(folder, config.tables, COUPON_FILE, findings)
    findings += rows_without(listed, "curve", "fy", *PROPERTIES)
    groups = _groups(specimens)
    files = files_in(folder, config.coupons.folder, COUPONS.name, findings)
    rows = [{str(key): value for key, value in row.items() if pd.notna(value)} for row in listed.to_dict("records")]
    for row in (row for row in rows if "curve" in row):
        typed = row["curve"].replace("\\", "/")
        found = [name for name in files if typed in (name, Path(name).name)]
        row["curve"] = found[0] if len(found) == 1 else typed
    unlisted = [name for name in files if name not in {row.get("curve") for row in rows}]
    table: list[Row] = []
    for row in [*rows, *_from_names(unlisted, list(groups), findings)]:
        with reporting(findings):
            reduced = _reduced(folder, row, config.coupons, findings) if "curve" in row else row
            strengths = (reduced.get(name, math.nan) for name in ("fy", "Rp02", "ReH"))
            reduced["fy"] = next((value for value in strengths if value > 0), math.nan)
            table += [{**reduced, "specimen": specimen} for specimen in _members(row.get("specimen"), groups)]
    return with_columns(pd.DataFrame(table), COUPONS)


def _groups(specimens: pd.DataFrame) -> dict[str, list[str]]:
    """The specimens that each name stands for: `all`, a design, or a specimen itself."""
    names = specimens["specimen"].tolist()
    designs = specimens.groupby("design")["specimen"].agg(list).to_dict() if "design" in specimens else {}
    return {EVERY: names, **designs, **{name: [name] for name in names}}


def _members(cell: str | None, groups: dict[str, list[str]]) -> list[str | None]:
    """A cell may list several names. An unknown one stays as it is, for the table's rules to report."""
    if cell is None:
        return [None]
    names = [cell] if cell in groups else [name.strip() for name in re.split("[,;]", cell)]
    return list(dict.fromkeys(member for name in names for member in groups.get(name, [name])))


def _from_names(names: list[str], groups: list[str], findings: list[Finding]) -> Iterator[Row]:
    for name in names:
        pieces = re.split(r"(?i)(?<![^\W\d_])(" + "|".join(PART_WORDS) + r")(?![^\W\d_])", stem(name), maxsplit=1)
        before = pieces[0] if len(pieces) > 1 else ""
        owners = named_in(before, groups) if tokens(before) else []
        if len(owners) == 1:
            yield {"specimen": owners[0], "part": PART_WORDS[pieces[1].lower()], "curve": name, "file": name}
        else:
            message = "This file's name does not give one specimen and then a part, so it is not read."
            findings.append(Finding("warning", message, HOW_TO_NAME, name))


def _reduced(folder: Path, row: Row, settings: CouponSettings, findings: list[Finding]) -> Row:
    """The row with its curve's results in the empty cells."""
    path = inside(folder, row["curve"], row["file"])
    sizes = (row[name] if row.get(name, 0) > 0 else None for name in ("area", "gauge_length"))
    result = reduce_coupon(path, row["curve"], settings, *sizes)
    findings += result.findings
    found = {name: getattr(result, f"{name}_MPa") for name in PROPERTIES if name != "Rm" or result.Rm_reached}
    for name, value in found.items():
        if abs(row.get(name, math.nan) - value) > CONFLICT / 2 * value:
            message = f"This disagrees with {row['curve']}, which gives {value:.4g} MPa."
            remedy = "The typed value is used. Correct it, or empty the cell."
            findings.append(Finding("warning", message, remedy, row["file"], row["row"], name, f"{row[name]:g}"))
    about: Row = {"coupon": stem(row["curve"]), "area": result.area_mm2, "gauge_length": result.gauge_length_mm}
    reasons = result.reasons | ({} if result.Rm_reached else {"Rm": "The test ends before the coupon necks."})
    about["left_empty"] = left_empty({name: why for name, why in reasons.items() if column_of(name) not in row})
    return {**about, **found, **row}
