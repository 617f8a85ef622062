"""Plates for elastic buckling, from a table or from arguments, checked and with their defaults filled in."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from panelbench.fields.model import PLACE
from panelbench.fields.plates import EDGE, EDGES, PLATES, SIDES, STRESSES, SUPPORTS
from panelbench.files import units
from panelbench.findings import UsageError, log, refuse, settle
from panelbench.typed_columns.headers import KEEP
from panelbench.typed_columns.reader import FRAME, Conventions, TableOptions, open_table, type_table
from panelbench.typed_columns.rules import Rule, apply_rules, dictionary_rules, never, tidy

INPUTS = [column.name for column in PLATES if column.kind != "text"]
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
    "fy": ("yield stress", "yield strength", "ReH", "plate yield stress"),
    **{
        EDGE + edge: tuple(f"{side} {word}" for side in sides for word in ("edge", "support", "rotational support"))
        for edge, sides in SIDES.items()
    },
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


def read_plates(
    source: Path | pd.DataFrame, options: TableOptions, reserved: Collection[str] = ()
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The `INPUTS` of each plate, and what is copied to the result: its name, the user's own columns, and `fy`.

    A plate without a name is called by its row.
    """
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
    by_row = "row " + frame["row"].astype("str")
    copied = frame[[column for column in frame if column not in PLATES and column not in PLACE]].copy()
    copied.insert(0, "plate", frame["plate"].fillna(by_row) if "plate" in frame else by_row)
    for match in (match for match in typed.matches if match.means("fy") and "fy" in frame):
        copied[match.header] = frame["fy"] / units.factor(match.unit or "MPa", "MPa")
    absent = {name: DEFAULTS.get(name, math.nan) for name in INPUTS if name not in frame}
    return frame.assign(**absent)[INPUTS].fillna(DEFAULTS), copied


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


def one_plate(values: Mapping[str, object], edges: Mapping[str, str] | None = None) -> pd.DataFrame:
    """A table of one row from the arguments of a function or a command. A bad value is a UsageError."""
    numbers = {name: number(name, value) for name, value in values.items()}
    supports = {f"{EDGE}{edge}": _support(edge, word) for edge, word in (edges or {}).items()}
    plates = pd.DataFrame([{"fy": math.nan, **DEFAULTS, **numbers, **supports}])
    findings = apply_rules(plates, PLATES.name, _rules(plates))
    lines = {finding: f"{finding.column}: {finding.message} {finding.remedy}" for finding in findings}
    if errors := [line for finding, line in lines.items() if finding.severity == "error"]:
        raise UsageError("\n".join(errors))
    for line in lines.values():
        log.warning("warning: %s", line)
    return plates


def _support(edge: str, word: str) -> str:
    if edge not in EDGES:
        raise UsageError(f"{edge!r} is not an edge. Use {', '.join(EDGES)}: x0 is the edge x = 0, and yb is y = b.")
    for name, others in SUPPORTS.items():
        if str(word).strip().lower() in (name, *others):
            return name
    raise UsageError(f"The edge {edge} is {word!r}, but must be {' or '.join(SUPPORTS)}.")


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
    edges = plates.reindex(columns=[EDGE + name for name in EDGES])
    loose = (edges.eq("free").sum(axis=1) >= 3) & ~edges.eq("clamped").any(axis=1)
    column = next((name for name in edges if name in plates), "")
    remedy = "Clamp one edge, or support two."
    yield never("error", column, loose.to_numpy(), "The edges leave the plate free to move without bending.", remedy)
