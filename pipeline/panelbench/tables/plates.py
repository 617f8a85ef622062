"""Plates for elastic buckling, from a table or from arguments, checked and with their defaults filled in."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from panelbench.fields.model import PLACE
from panelbench.fields.plates import PLATES, STRESSES
from panelbench.findings import UsageError, log, refuse, settle
from panelbench.tables.headers import KEEP
from panelbench.tables.reader import FRAME, Conventions, TableOptions, open_table, type_table
from panelbench.tables.rules import Rule, apply_rules, dictionary_rules, never, tidy

NUMBERS = [column.name for column in PLATES if column.kind == "number"]
DEFAULTS = {column.name: column.default for column in PLATES if column.default is not None}
# Thin-plate theory ignores shear deformation, which lowers the buckling load by about 5 % at this b/t.
LEAST_SLENDERNESS = 10
WORDINGS = {
    "plate": ("identification", "plate name", "plate id", "panel name", "panel id"),
    "a": ("plate length", "panel length"),
    "b": ("plate width", "plate breadth", "panel width", "stiffener spacing"),
    "t": ("plate thickness",),
    "E": ("modulus of elasticity", "elastic modulus"),
    "sx": ("axial stress", "longitudinal stress"),
    "sy": ("transverse stress",),
    "tau": ("shear stress",),
}
# A PULS sheet gives a stress at two opposite edges, in place of its mean and its bending part.
EDGE_VALUES = {("sx", "sbx"): "axial_stress", ("sy", "sby"): "transverse_stress"}
TYPED = replace(
    PLATES,
    fields=(
        *(replace(column, wordings=WORDINGS.get(column.name, ())) for column in PLATES),
        *(
            replace(PLATES[mean], name=f"{name}_{edge}", aliases=(), newer=True)
            for (mean, _), name in EDGE_VALUES.items()
            for edge in (1, 2)
        ),
    ),
)


def read_plates(source: Path | pd.DataFrame, options: TableOptions, reserved: Collection[str] = ()) -> pd.DataFrame:
    """Every column of `PLATES`, then the user's own. A plate without a name is called by its row."""
    name = FRAME if isinstance(source, pd.DataFrame) else str(source)
    raw = open_table(source, TYPED, name, options)
    typed = type_table(raw, TYPED, options, Conventions(reserved=reserved, wary=True))
    typed.require(TYPED, name)
    findings = [*typed.findings, *apply_rules(typed.frame, PLATES.name, _rules(typed.frame))]
    frame = _from_edge_values(typed.frame, name)
    if not any(stress in frame for stress in STRESSES):
        raise refuse("There is no column of stresses.", f"Add one of {', '.join(STRESSES)}, with its unit.", file=name)
    if frame.empty:
        raise refuse("The table has no rows under its header.", "Add a row for each plate.", file=name)
    settle(tidy(findings))
    plates = frame.reindex(columns=NUMBERS).fillna(DEFAULTS)
    by_row = "row " + frame["row"].astype("str")
    plates.insert(0, "plate", frame["plate"].fillna(by_row) if "plate" in frame else by_row)
    return plates.join(frame[[column for column in frame if column not in PLATES and column not in PLACE]])


def _from_edge_values(frame: pd.DataFrame, file: str) -> pd.DataFrame:
    """The first value holds at the edge through the origin. One value alone is a uniform stress."""
    for (mean, bending), name in EDGE_VALUES.items():
        if given := [edge for edge in (f"{name}_1", f"{name}_2") if edge in frame]:
            if mean in frame or bending in frame:
                remedy = f"Map the one or the other to `{KEEP}` with `--map`."
                raise refuse(f"The stress is given both at the edges and as {mean} or {bending}.", remedy, file=file)
            first, second = frame[given[0]].fillna(frame[given[-1]]), frame[given[-1]].fillna(frame[given[0]])
            frame = frame.drop(columns=given).assign(**{mean: (first + second) / 2, bending: (first - second) / 2})
    return frame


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
    yield from dictionary_rules(plates, TYPED)
    sizes = plates[["a", "b", "t"]].where(lambda size: size > 0)
    slenderness = (sizes[["a", "b"]].min(axis=1) / sizes["t"]).to_numpy()
    yield never("error", "t", slenderness <= 1, "The plate is as thick as it is wide.", "Check a, b and t.")
    message = f"The shorter side is less than {LEAST_SLENDERNESS} thicknesses, too little for thin-plate theory."
    thick = (slenderness > 1) & (slenderness < LEAST_SLENDERNESS)
    yield never("warning", "t", thick, message, "Expect the load factors to be too high.")
