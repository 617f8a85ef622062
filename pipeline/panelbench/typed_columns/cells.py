"""A column's cells as the values that its field holds."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from panelbench.fields.model import Field
from panelbench.files import units
from panelbench.files.many import limited
from panelbench.files.numbers import (
    NAME_THE_MARK,
    Mark,
    Numbers,
    is_missing,
    marks_shown,
    parse_numbers,
    with_fractions,
)
from panelbench.files.tables import Column, RawTable
from panelbench.findings import Finding, Severity
from panelbench.typed_columns.wording import fold

# Columns of names, in which `NA` and `-` are names like any other.
NAME_COLUMNS = ("specimen", "campaign", "as_built_twin", "plate")
FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
# The apostrophe that keeps a spreadsheet from running a text as a formula is no part of that text.
GUARDED = r"^'([=@]|[+-][0-9.]*[^0-9.])"
LEADING_ZERO = r"^0[0-9]"
WHOLE = r"^(-?[0-9]{1,15})?$"


@dataclass
class Cells:
    """Reads the columns of one table, and gathers the findings."""

    table: RawTable
    mark: Mark | None
    strict: bool
    findings: list[Finding] = field(default_factory=list)

    @classmethod
    def of(cls, table: RawTable, numeric: Sequence[Column], named: Mark | None) -> "Cells":
        """Unless the decimal mark is `named`, the `numeric` columns show it."""
        if named:
            return cls(table, named, strict=True)
        typed = [cells for column in numeric if (cells := column.typed) is not None]
        shown = marks_shown(typed)
        if len(shown) == 2:
            message = "Some numbers have a decimal point, and others a decimal comma."
            mixed = Finding("warning", message, "Check that no comma is meant to separate thousands.", table.name)
            return cls(table, None, strict=False, findings=[mixed])
        if shown:
            return cls(table, shown.pop(), strict=False)
        commas = table.delimiter == ";" or any(pc.any(pc.match_substring(cells, ",")).as_py() for cells in typed)
        return cls(table, None if commas else ".", strict=False)

    def numbers(self, column: Column, parsed: Numbers, target: Field, scale: float | None) -> NDArray[np.float64]:
        """What `parse` gave, in the stored unit. `scale` is None where only the cells can give a unit."""
        if target.unit == "mm" and scale == units.INCH:
            parsed = with_fractions(parsed, column.text)
        scales = np.full(len(parsed.values), np.nan if scale is None else scale)
        for reading, places in parsed.remarkable.items():
            if reading.problem:
                self.report(column, target.name, places, "error", *reading.problem)
            if reading.grouped and not self.strict:
                message = f"The decimal mark is {self.mark!r} elsewhere, so this is read with a thousands separator."
                self.report(column, target.name, places[:1], "warning", message, f"Wrong? {NAME_THE_MARK}")
            if reading.unit:
                try:
                    scales[places] = units.factor(reading.unit, target.unit)
                except units.UnitError as error:
                    self.report(column, target.name, places, "error", str(error), "Correct the unit.")
        with np.errstate(over="ignore"):
            return parsed.values * scales

    def words(self, column: Column, target: Field) -> pd.Series:
        """Text, a choice in its stored spelling, or a flag. An unknown choice stays as typed, for the rules to find."""
        cells = pc.replace_substring_regex(column.text, GUARDED, r"\1")
        text = _series(
            pc.if_else(pc.equal(cells, "") if target.name in NAME_COLUMNS else is_missing(cells), None, cells)
        )
        if target.kind == "text":
            return text
        if target.kind == "flag":
            flags = text.str.lower().map(FLAGS).astype("boolean")
            unread = np.flatnonzero(text.notna() & flags.isna())
            self.report(column, target.name, unread, "error", "This is neither yes nor no.", "Type yes or no.")
            return flags
        codes, typed = pd.factorize(text)
        return pd.Series(pd.array([choice(word, target) for word in typed], dtype="str").take(codes, allow_fill=True))

    def own(self, column: Column) -> pd.Series:
        """A column outside the dictionary: numbers if every cell is one, and otherwise text."""
        cells = column.text
        missing = is_missing(cells)
        if not pc.any(pc.match_substring_regex(cells, LEADING_ZERO)).as_py() and _mostly_digits(cells, missing):
            parsed = self.parse(column)
            if not any(reading.problem or reading.unit for reading in parsed.remarkable):
                whole = pc.all(pc.or_(missing, pc.match_substring_regex(cells, WHOLE))).as_py()
                return pd.Series(parsed.values, dtype="Int64" if whole else float)
        return _series(pc.if_else(pc.equal(cells, ""), None, cells))

    def report(
        self, column: Column, name: str, places: NDArray[np.intp], severity: Severity, message: str, remedy: str
    ) -> None:
        text, table = column.text, self.table
        each = (
            Finding(severity, message, remedy, table.name, int(table.rows[place]), name, text[place].as_py()[:60])
            for place in places
        )
        self.findings += limited(each, len(places))

    def parse(self, column: Column) -> Numbers:
        """The numbers as they were typed."""
        typed = column.typed
        if typed is None:
            assert column.numbers is not None
            return Numbers(column.numbers)
        parsed = parse_numbers(typed, self.mark, strict=self.strict)
        if column.numbers is None:
            return parsed
        return Numbers(np.where(np.isnan(column.numbers), parsed.values, column.numbers), parsed.remarkable)


def choice(word: str, target: Field) -> str:
    """The stored spelling of one of a field's choices, or the word itself if it is none of them."""
    spellings = {fold(other): stored for stored, others in target.choices.items() for other in (stored, *others)}
    return spellings.get(fold(word.removesuffix(".0")), word)


def _mostly_digits(cells: pa.Array, missing: pa.Array) -> bool:
    """A quick test that spares a column of words the reading of each cell."""
    numeric = pc.match_substring_regex(cells, r"^[-+−.,0-9][-+.,'0-9eE ]*$")
    return bool(pc.all(pc.or_(missing, numeric)).as_py() and not pc.all(missing).as_py())


def _series(cells: pa.Array) -> pd.Series:
    return pd.Series(pd.array(cells, dtype="str"))
