"""A table of any kind into a frame in the stored units of the dictionary."""

import math
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from panelbench.fields.model import PLACE, Field, TableSpec
from panelbench.files import units
from panelbench.files.numbers import Mark
from panelbench.files.tables import Column, RawTable, frame_table, read_table
from panelbench.findings import DataError, Finding, UsageError, refuse, reporting
from panelbench.tables.cells import Cells
from panelbench.tables.headers import UNIT_FAMILIES, By, Match, Vocabulary, given_unit, map_remedy, match_headers

FRAME = "DataFrame"
# A user's column with the name of a generated one is kept under this ending.
GIVEN = "_given"


@dataclass(frozen=True)
class TableOptions:
    """What a file does not say about itself. `columns` maps a header to its column, `units` a column to its unit."""

    sheet: str | None = None
    encoding: str | None = None
    decimal: Mark | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    hidden: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise UsageError(f"The decimal mark must be '.' or ',', not {self.decimal!r}.")
        if self.hidden not in (None, "read", "skip"):
            raise UsageError(f"--hidden is read or skip, not {self.hidden!r}.")


@dataclass(frozen=True, eq=False)
class Typed:
    """`frame` has the dictionary's columns that the table has, the user's own, and `file` and `row`.

    `matches` says how each header was read. A cell that could not be read is empty, and has an error in `findings`.
    So has each `unsettled` column, whose header or unit is in doubt; it is not in `frame`.
    """

    frame: pd.DataFrame
    findings: list[Finding]
    matches: list[Match]
    unsettled: frozenset[str]


def read_typed(path: Path, spec: TableSpec, *, name: str | None = None, options: TableOptions | None = None) -> Typed:
    """A file's table. One that cannot be read, or whose headers cannot be understood, raises DataError."""
    options = options or TableOptions()
    raw = open_table(path, spec, name or str(path), options)
    typed = type_table(raw, spec, options)
    present = {*typed.frame, *typed.unsettled}
    absent = [column for column in spec if column.required and column.default is None and column.name not in present]
    if absent or typed.unsettled:
        raise DataError(*typed.findings, *(missing_column(column, raw.name, typed.matches) for column in absent))
    return typed


def open_table(source: Path | pd.DataFrame, spec: TableSpec, name: str, options: TableOptions) -> RawTable:
    """The table's cells. In a frame, a column with a bare name of the dictionary is in the stored unit."""
    if isinstance(source, pd.DataFrame):
        raw = frame_table(source, name)
        stated = options.units
        stored = {
            column.name: column.unit
            for column in spec
            if column.name not in stated and not any(UNIT_FAMILIES.get(key) == column.unit for key in stated)
        }
        return replace(raw, columns=[replace(column, unit=stored.get(column.header, "")) for column in raw.columns])
    known = Vocabulary(spec, options.columns).knows
    return read_table(source, name, known=known, sheet=options.sheet, usual_sheet=spec.name, encoding=options.encoding)


def type_table(raw: RawTable, spec: TableSpec, options: TableOptions, reserved: Collection[str] = ()) -> Typed:
    """Match the headers and convert the cells. The user's own columns give way to the `reserved` names."""
    matches, problems = match_headers(raw.columns, Vocabulary(spec, options.columns))
    problems += _unknown_units(matches, spec, options.units)
    claims = Counter(column.name for match in matches for column in match.fields)
    pairs = list(zip(raw.columns, matches, strict=True))
    numeric = [column for column, match in pairs if match.field and match.field.kind in ("number", "integer")]
    cells = Cells.of(raw, numeric, options.decimal)
    known: dict[str, object] = {}
    own: dict[str, object] = {}
    for place, (column, match) in enumerate(pairs):
        target = match.field
        if not match.fields:
            own[_free_name(column, {*reserved, *PLACE, *own, *spec.names})] = cells.own(column)
        elif target is None or claims[target.name] > 1:
            continue
        elif target.kind not in ("number", "integer"):
            known[target.name] = cells.words(column, target)
        else:
            with reporting(problems):
                unit, scale = _unit_of(column, match, options.units, cells)
                known[target.name] = cells.numbers(column, target, scale)
                matches[place] = replace(match, unit=unit)
    findings = [*raw.findings, *(replace(p, file=raw.name, row=raw.header_row) for p in problems), *cells.findings]
    frame = pd.DataFrame({**known, **own, "file": raw.name, "row": raw.rows}, copy=False)
    return Typed(frame, findings, matches, frozenset(claims.keys() - known.keys()))


def missing_column(column: Field, name: str, matches: list[Match]) -> Finding:
    """What to say when a table lacks a needed column."""
    remedy = f"Add a column `{column.header}`"
    if spare := [match.header for match in matches if match.by == By.NOTHING and not match.fields]:
        remedy += f", or say which of {', '.join(map(repr, spare[:12]))} it is: {map_remedy('HEADER', column.name)}"
    return Finding("error", f"This column is missing: {column.meaning}.", f"{remedy}.", name, column=column.name)


def _free_name(column: Column, taken: set[str]) -> str:
    unit_apart = column.unit not in units.NO_UNIT and units.split_header(column.header)[1] != column.unit
    name = f"{column.header} [{column.unit}]" if unit_apart else column.header
    while name in taken:
        name += GIVEN
    return name


def _unknown_units(matches: list[Match], spec: TableSpec, given: Mapping[str, str]) -> list[Finding]:
    names = {*UNIT_FAMILIES, *spec.names, *(n for m in matches for n in (m.header, m.name))}
    remedy = f"Name a header, a column, or one of {', '.join(UNIT_FAMILIES)}."
    message = "A unit is given for this column, which the table lacks."
    return [Finding("error", message, remedy, column=key) for key in given if key not in names]


def _unit_of(column: Column, match: Match, given: Mapping[str, str], cells: Cells) -> tuple[str, float | None]:
    """A numeric column's unit and its factor. The header, the row of units and the settings must agree."""
    target = match.fields[0]
    setting, for_this_column = given_unit(match, given)
    stated = [unit for unit in (match.unit, column.unit) if unit not in units.NO_UNIT]
    if for_this_column:
        stated = [setting, *(unit for unit in stated if units.fits(unit, target.unit))]
    elif not stated and target.name.endswith(f"_{target.unit}"):
        stated = [target.unit]
    elif not stated and units.fits(column.shared_unit, target.unit):
        stated = [column.shared_unit]
    elif not stated and setting:
        stated = [setting]
    try:
        scales = [units.factor(unit, target.unit) for unit in stated]
    except units.UnitError as error:
        remedy = (
            f'Correct the unit, give it with `--unit "{match.header}=UNIT"` or under [units] in campaign.toml, '
            f"or say what the column is with {map_remedy(match.header)}."
        )
        raise refuse(str(error), remedy, column=match.header) from None
    if not all(math.isclose(scale, scales[0]) for scale in scales):
        message = f"The column has two units: {' and '.join(dict.fromkeys(stated))}."
        raise refuse(message, "Remove the wrong one.", column=match.header)
    if not stated and target.unit and cells.lacks_unit(column):
        remedy = (
            f"Put it in the header, like `{match.name} [{target.unit}]`, or give `--unit {target.name}={target.unit}`, "
            f'or {target.name} = "{target.unit}" under [units] in campaign.toml.'
        )
        raise refuse("The column has no unit.", remedy, column=match.header)
    return (stated[0], scales[0]) if stated else ("", None if target.unit else 1.0)
