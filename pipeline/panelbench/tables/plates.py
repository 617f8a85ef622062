"""Plates for elastic buckling, from a table or from arguments, checked and with their defaults filled in."""

import math
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from panelbench.fields.model import PLACE
from panelbench.fields.plates import PLATES, STRESSES
from panelbench.findings import DataError, Finding, UsageError, log, refuse, settle
from panelbench.tables.headers import KEEP, By
from panelbench.tables.reader import FRAME, TableOptions, missing_column, open_table, type_table
from panelbench.tables.rules import Rule, apply_rules, dictionary_rules, never, tidy

NUMBERS = [column.name for column in PLATES if column.kind == "number"]
DEFAULTS = {column.name: column.default for column in PLATES if column.default is not None}
# Thin-plate theory ignores shear deformation, which lowers the buckling load by about 5 % at this b/t.
LEAST_SLENDERNESS = 10


def read_plates(source: Path | pd.DataFrame, options: TableOptions, reserved: Collection[str] = ()) -> pd.DataFrame:
    """Every column of `PLATES`, then the user's own. A plate without a name is called by its row."""
    name = FRAME if isinstance(source, pd.DataFrame) else str(source)
    typed = type_table(open_table(source, PLATES, name, options), PLATES, options, reserved)
    frame = typed.frame
    if absent := [column for column in PLATES if column.required and column.name not in frame]:
        raise DataError(*typed.findings, *(missing_column(column, name, typed.matches) for column in absent))
    if not any(stress in frame for stress in STRESSES):
        raise refuse("There is no column of stresses.", f"Add one of {', '.join(STRESSES)}, with its unit.", file=name)
    if frame.empty:
        raise refuse("The table has no rows under its header.", "Add a row for each plate.", file=name)
    unused = (
        Finding(
            "warning",
            "This column is copied to the result, and plays no part in it.",
            f'Say what it is with `--map "{match.header}=COLUMN"`, or map it to `{KEEP}` to end this warning.',
            name,
            column=match.header,
        )
        for match in typed.matches
        if match.by == By.NOTHING
    )
    settle(tidy([*typed.findings, *unused, *apply_rules(frame, PLATES.name, _rules(frame))]))
    plates = frame.reindex(columns=NUMBERS).fillna(DEFAULTS)
    by_row = "row " + frame["row"].astype("str")
    plates.insert(0, "plate", frame["plate"].fillna(by_row) if "plate" in frame else by_row)
    return plates.join(frame[[column for column in frame if column not in PLATES and column not in PLACE]])


def one_plate(values: Mapping[str, object]) -> pd.DataFrame:
    """A table of one row from the arguments of a function or a command. A bad value is a UsageError."""
    plates = pd.DataFrame([{**DEFAULTS, **{name: number(name, value) for name, value in values.items()}}])
    findings = apply_rules(plates, PLATES.name, _rules(plates))
    lines = {finding: f"{finding.column}: {finding.message} {finding.remedy}" for finding in findings}
    if errors := [line for finding, line in lines.items() if finding.severity == "error"]:
        raise UsageError("\n".join(errors))
    for line in lines.values():
        log.warning("warning: %s", line)
    return plates


def number(name: str, value: Any) -> float:
    """An argument as a finite number."""
    try:
        found = float(value)
    except (TypeError, ValueError):
        found = math.nan
    if not math.isfinite(found):
        raise UsageError(f"{name} must be a finite number, and {value!r} is not.")
    return found


def _rules(plates: pd.DataFrame) -> Iterator[Rule]:
    yield from dictionary_rules(plates, PLATES)
    sizes = plates[["a", "b", "t"]].where(lambda size: size > 0)
    slenderness = (sizes[["a", "b"]].min(axis=1) / sizes["t"]).to_numpy()
    yield never("error", "t", slenderness <= 1, "The plate is as thick as it is wide.", "Check a, b and t.")
    message = f"The shorter side is less than {LEAST_SLENDERNESS} thicknesses, too little for thin-plate theory."
    thick = (slenderness > 1) & (slenderness < LEAST_SLENDERNESS)
    yield never("warning", "t", thick, message, "Expect the load factors to be too high.")
