"""A table of any kind into a frame in the stored units of the dictionary, in one pass.

`open_table` finds the table in a file's grid. `type_table` matches its headers, settles each column's unit, parses the
values, and says which columns are left over. The rules are applied once the caller has filled in its defaults.
"""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd

from panelbench.fields.model import PLACE, SPECIMEN, Field, TableSpec
from panelbench.files import units
from panelbench.files.numbers import Mark
from panelbench.files.tables import Column, RawTable, frame_table, read_grid, table_in
from panelbench.findings import DataError, Finding, Notice, UsageError, refuse
from panelbench.typed_columns.cells import Cells
from panelbench.typed_columns.column_units import no_unit, settle_unit, units_of_nothing
from panelbench.typed_columns.headers import UNIT_FAMILIES, Revise, match_headers, missing_column
from panelbench.typed_columns.unused import remark_unused
from panelbench.typed_columns.vocabulary import By, Match, Vocabulary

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

    @classmethod
    def of(
        cls, *, mapping: Mapping[str, str] | None = None, units: Mapping[str, str] | None = None, **others: Any
    ) -> "TableOptions":
        """From the arguments of a public function."""
        return cls(columns=mapping or {}, units=units or {}, **others)

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise UsageError(f"The decimal mark must be '.' or ',', not {self.decimal!r}.")
        if self.hidden not in (None, "read", "skip"):
            raise UsageError(f"--hidden is read or skip, not {self.hidden!r}.")


@dataclass(frozen=True)
class Conventions:
    """What is special to one kind of table.

    The user's own columns give way to the `reserved` names, and those that are `declared` as such get no remark.
    With `wary`, any unused numbers without a unit get a warning. A `stored` table may be from a release that did not
    know a header, and must still open: one bad cell under a tentative header then costs the column, with a warning.
    """

    revise: Revise | None = None
    reserved: Collection[str] = ()
    declared: Collection[str] = ()
    wary: bool = False
    stored: bool = False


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

    def require(self, spec: TableSpec, name: str) -> None:
        """Raise DataError if a column is unsettled, or a needed one is missing from the table `name`."""
        present = {*self.frame, *self.unsettled}
        absent = [each for each in spec if each.required and each.default is None and each.name not in present]
        if absent or self.unsettled:
            raise DataError(*self.findings, *(missing_column(column, name, self.matches) for column in absent))


def read_typed(path: Path, spec: TableSpec, *, name: str | None = None, options: TableOptions | None = None) -> Typed:
    """A file's table, whose unused columns are the caller's to report. Headers that make no sense raise DataError."""
    options, name = options or TableOptions(), name or str(path)
    typed = type_table(open_table(path, spec, name, options), spec, options)
    typed.require(spec, name)
    return typed


def open_table(source: Path | pd.DataFrame, spec: TableSpec, name: str, options: TableOptions) -> RawTable:
    """The table's cells. In a frame, a column with a bare name of the dictionary is in the stored unit."""
    if not isinstance(source, pd.DataFrame):
        return open_file(source, name, Vocabulary(spec, options.columns).knows, options, spec.name)
    raw, stated = frame_table(source, name), options.units
    stored = {
        column.name: column.unit
        for column in spec
        if column.name not in stated and not any(UNIT_FAMILIES.get(key) == column.unit for key in stated)
    }
    return replace(raw, columns=[replace(column, unit=stored.get(column.header, "")) for column in raw.columns])


def open_file(path: Path, name: str, known: Callable[[str], bool], options: TableOptions, usual: str = "") -> RawTable:
    """The table with the `known` headers. Of several sheets that have them, the one called `usual` is taken."""
    grid, findings = read_grid(
        path,
        name,
        known=known,
        sheet=options.sheet,
        usual_sheet=usual,
        encoding=options.encoding,
        hidden=options.hidden,
    )
    return table_in(grid, findings, name, known)


def type_table(raw: RawTable, spec: TableSpec, options: TableOptions, conventions: Conventions | None = None) -> Typed:
    """The table in stored units. With `conventions`, the findings also name the columns that are not used."""
    vocabulary, habits = Vocabulary(spec, options.columns), conventions or Conventions()
    matches, about_headers = match_headers(raw.columns, vocabulary, habits.revise)
    about_headers += units_of_nothing(matches, spec, options.units)
    numeric = [
        column for column, match in zip(raw.columns, matches, strict=True) if match.field and match.field.numeric
    ]
    cells = Cells.of(raw, numeric, options.decimal)
    known = _known_columns(cells, matches, options.units, about_headers, stored=habits.stored)
    about_headers += _loose_readings(matches, known)

    own: dict[str, pd.Series] = {}
    unused = []
    for column, match in zip(raw.columns, matches, strict=True):
        if not match.fields:
            name = _free_name(column, {*habits.reserved, *PLACE, *own, *spec.names})
            own[name] = cells.own(column)
            if match.by == By.NOTHING and not {match.header, match.name} & {*habits.declared}:
                unused.append((match, own[name]))
    if conventions:
        # Where the settings give whole families their units, a load need not show one.
        wary = habits.wary or bool({"stresses", "forces", "moments"} & options.units.keys())
        about_headers += remark_unused(unused, vocabulary, known, habits.reserved, wary=wary)

    placed = (replace(finding, file=raw.name, row=raw.header_row) for finding in about_headers)
    frame = pd.DataFrame({**known, **own, "file": raw.name, "row": raw.rows}, copy=False)
    unsettled = frozenset(column.name for match in matches for column in match.fields).difference(known)
    return Typed(frame, [*raw.findings, *placed, *cells.findings], matches, unsettled)


def _known_columns(
    cells: Cells, matches: list[Match], given: Mapping[str, str], faults: list[Finding], *, stored: bool
) -> dict[str, pd.Series]:
    """The values of each column that has one meaning. `matches` learns their units, and `faults` what is wrong."""
    claims = Counter(column.name for match in matches for column in match.fields)
    known = {}
    for place, match in sorted(enumerate(matches), key=lambda pair: pair[1].tentative):
        if match.field is None or claims[match.field.name] > 1:
            continue
        try:
            earlier = len(cells.findings)
            values, unit = _values(cells, cells.table.columns[place], match, given)
            if stored and match.tentative:
                _check_every_cell(cells, earlier, values, match.field)
            known[match.field.name] = values
            matches[place] = replace(match, unit=unit)
        except DataError as error:
            # A table that is refused anyway may as well have all its faults mended at once.
            if match.tentative and not (match.field.numeric and any(f.severity == "error" for f in faults)):
                (fault,) = error.findings
                matches[place] = match.unused(
                    replace(fault, message=f"It looks like {match.field.name}. {fault.message}")
                )
            else:
                faults += error.findings
    return {match.field.name: known[match.field.name] for match in matches if match.field and match.field.name in known}


def _values(cells: Cells, column: Column, match: Match, given: Mapping[str, str]) -> tuple[pd.Series, str]:
    """A column's values, and the unit that they were typed in. One that cannot be read at all raises DataError."""
    target = match.fields[0]
    if not target.numeric:
        words = cells.words(column, target)
        if match.tentative:
            _check_fit(words, target)
        return words, match.unit
    parsed = cells.parse(column)
    if match.tentative and parsed.is_all_text and not column.unit + match.unit:
        raise refuse("No cell is a number.", "Type one plain number in each.", column=match.header)
    unit, scale = settle_unit(column, match, given)
    if scale is None and parsed.lacks_unit:
        raise no_unit(match)
    if match.tentative and scale and target.limits:
        values = pd.Series(parsed.values).dropna() * scale
        if len(values) and not parsed.remarkable and not values.between(*target.limits).any():
            message = f"No value is in the possible range, {target.limits[0]:g} to {target.limits[1]:g} {target.unit}"
            raise refuse(f"{message.strip()}.", "Check the sign and the unit.", column=match.header)
    return pd.Series(cells.numbers(column, parsed, target, scale), copy=False), unit


def _check_every_cell(cells: Cells, earlier: int, values: pd.Series, target: Field) -> None:
    """Raise the column's first fault, and take back all that was found in it after the `earlier` findings."""
    faults = [(found.row, found.value) for found in cells.findings[earlier:] if found.severity == "error"]
    if target.choices or target.limits:
        fits = values.isin(list(target.choices)) if target.choices else values.between(*target.limits or ())
        faults += [(cells.table.rows[place], value) for place, value in values[values.notna() & ~fits][:1].items()]
    if faults:
        del cells.findings[earlier:]
        raise refuse(f"Row {faults[0][0]} has {str(faults[0][1])!r}, which does not fit.", "Correct that cell.")


def _check_fit(words: pd.Series, target: Field) -> None:
    if target.choices and words.notna().any() and not words.isin(list(target.choices)).any():
        raise refuse(f"No cell is one of {', '.join(target.choices)}.", "Use those words.")
    if target is SPECIMEN and words.nunique() < len(words):
        raise refuse("Not every row has a name of its own.", "Give each one.")


def _loose_readings(matches: list[Match], known: Collection[str]) -> list[Finding]:
    loose = [
        f"{m.header!r} as {m.field.name}" for m in matches if m.by == By.WORDING and m.field and m.field.name in known
    ]
    return [Notice("note", f"Read by their wording: {', '.join(loose)}.")] if loose else []


def _free_name(column: Column, taken: set[str]) -> str:
    unit_apart = column.unit not in units.NO_UNIT and units.split_header(column.header)[1] != column.unit
    name = f"{column.header} [{column.unit}]" if unit_apart else column.header
    while name in taken:
        name += GIVEN
    return name
