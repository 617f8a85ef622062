"""The names by which a table's columns are known, and what one header on its own may mean."""

import difflib
import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

from panelbench.fields.model import PLACE, Field, TableSpec
from panelbench.files import units
from panelbench.files.grid import clean
from panelbench.files.tables import Column
from panelbench.findings import Finding
from panelbench.typed_columns.groups import holds_input
from panelbench.typed_columns.wording import Wordings, fold, spell_out

# What may follow a name without making it another quantity: `t_nominal`, `Shear stress 2`.
QUALIFIER = re.compile(
    r"(?<=\D)[\W_]*\d{1,2}$|(?<=.{4})[\W_]+[a-z]$"
    r"|[\W_]+(nom|nominal|meas|measured|actual|mean|avg|average|max|min|design|applied|net|gross)\W*$",
    re.IGNORECASE,
)


class By(IntEnum):
    """How a header was recognised, the surest way first."""

    MAPPING = 0
    NAME = 1
    SPELLING = 2
    ALIAS = 3
    WORDING = 4
    NOTHING = 5


@dataclass(frozen=True)
class Match:
    """A header as it was read. One without `fields` is kept as the user's own column; one with several is refused.

    `doubt` says why a column that was recognised is not used after all. `group` is the heading over it.
    """

    header: str
    name: str
    unit: str
    fields: tuple[Field, ...] = ()
    by: By = By.NOTHING
    doubt: Finding | None = None
    group: str = ""

    @property
    def field(self) -> Field | None:
        return self.fields[0] if len(self.fields) == 1 else None

    @property
    def tentative(self) -> bool:
        """Whether the header may well be the user's own, so that a misfit costs the column and not the whole table."""
        return self.by == By.WORDING or (self.by != By.MAPPING and any(field.newer for field in self.fields))

    def means(self, *names: str) -> bool:
        return any(field.name in names for field in self.fields)

    def unused(self, doubt: Finding | None = None) -> "Match":
        return replace(self, fields=(), by=By.NOTHING, doubt=doubt)


class Vocabulary:
    def __init__(self, spec: TableSpec, mapping: Mapping[str, str]) -> None:
        self.fields = {column.name: column for column in spec if column.name not in PLACE}
        self.mapping = {" ".join(clean(header).split()): target for header, target in mapping.items()}
        self._known: dict[str, bool] = {}
        self._spellings: dict[str, list[Field]] = defaultdict(list)
        self._aliases: dict[str, list[Field]] = defaultdict(list)
        for column in self.fields.values():
            self._spellings[fold(column.name)].append(column)
            for alias in {spell_out(name) for name in (column.name, *column.aliases)}:
                self._aliases[alias].append(column)

    @cached_property
    def _wordings(self) -> Wordings:
        return Wordings(self.fields.values())

    def knows(self, header: str) -> bool:
        """Whether a cell could be one of the table's headers."""
        if len(header) > units.LONGEST_HEADER or not (header in self.mapping or any(map(str.isalpha, header))):
            return False
        if header not in self._known:
            names = {header, units.split_header(header)[0]}
            # A header that is mapped must not be renamed by the heading over it.
            completed = any(name.endswith(f" {mapped}") for name in names for mapped in self.mapping)
            self._known[header] = any(
                name in self.mapping
                or not all(map(_is_label, self._usual(name) or ([] if completed else self._worded(name))))
                for name in names
            )
        return self._known[header]

    def match(self, column: Column, headers: Collection[str]) -> Match:
        """One of the `headers`, on its own. A mapping may leave out the unit, unless another header is just that."""
        found = self._match(column.header, column.unit, headers)
        if found.by == By.NOTHING and holds_input(column.group) and column.header.startswith(f"{column.group} "):
            own = self._match(column.header.removeprefix(f"{column.group} "), column.unit, headers)
            if own.fields:
                found = replace(own, header=column.header, by=By.WORDING)
        return replace(found, group=column.group)

    def _match(self, header: str, below: str, headers: Collection[str]) -> Match:
        name, unit = units.split_header(header)
        target = self.mapping.get(header, None if name in headers else self.mapping.get(name))
        bracketed = header.endswith(("]", ")", "}"))
        # Brackets may hold a symbol or a part of the name: `Thickness (t)`, `Pressure (fixed)`.
        named_whole = bool(self._described(header) or (not units.parse_unit(unit) and self.meanings(header)))
        if target is not None:
            chosen = (self.fields[target],) if target in self.fields else ()
            in_header = chosen and units.fits(unit, chosen[0].unit)
            in_brackets = bracketed and not below and not named_whole
            return Match(header, name, unit if in_header or in_brackets else below, chosen, By.MAPPING)
        whole, parted = self.look_up(header, header, below), self.look_up(header, name, unit or below)
        if bracketed and units.parse_unit(unit):
            return replace(whole, by=By.WORDING) if named_whole and whole.fields and not parted.fields else parted
        if not bracketed and unit and not any(units.fits(unit, field.unit) for field in parted.fields):
            parted = Match(header, name, unit)
        return whole if whole.fields and (whole.by < By.WORDING or bracketed or not parted.fields) else parted

    def look_up(self, header: str, name: str, unit: str) -> Match:
        """The surest reading of a header whose name and unit have been told apart."""
        own = [self.fields[name]] if name in self.fields else []
        ways = (
            (By.NAME, lambda: own),
            (By.SPELLING, lambda: self._spellings.get(fold(name), [])),
            (By.ALIAS, lambda: self._usual(name)),
            (By.WORDING, lambda: self._worded(name)),
        )
        for by, fields in ways:
            if fitting := tuple(field for field in fields() if may_be_in(field, unit)):
                return Match(header, name, unit, fitting, by)
        return Match(header, name, unit, tuple(own), By.NAME if own else By.NOTHING)

    def meanings(self, name: str) -> list[Field]:
        """The columns that a name stands for, whatever its unit."""
        return [self.fields[name]] if name in self.fields else self._usual(name) or self._worded(name)

    def resembles(self, name: str) -> list[Field]:
        """The columns that an unknown name is close to: one of theirs, but qualified or misspelt."""
        if "/" in name:  # A ratio such as b/t is not its numerator, however alike they look.
            return next(
                (found for alias, found in self._aliases.items() if "/" in alias and alias in spell_out(name)), []
            )
        if found := self.meanings(name):
            return found
        stem = QUALIFIER.sub("", name)
        if (len(stem) > 1 or stem in self.fields) and (found := [each for each in self.meanings(stem) if each.unit]):
            return found
        spelt = spell_out(name)
        if len(spelt.removeprefix("sigma")) < 5:  # Among symbols, one letter makes another quantity.
            return []
        similar = (alias for alias in self._aliases if abs(len(alias) - len(spelt)) < 3)
        return next((self._aliases[close] for close in difflib.get_close_matches(spelt, similar, 1, 0.85)), [])

    def _usual(self, name: str) -> list[Field]:
        return self._aliases.get(spell_out(name)) or self._described(name, loosely=False)

    def _worded(self, name: str) -> list[Field]:
        return self._wordings.find(name) or self._described(name)

    def _described(self, name: str, *, loosely: bool = True) -> list[Field]:
        """The columns on which a description and its symbol agree: `Span, L`."""
        parts = name.split()
        for symbol, rest in ((parts[-1], parts[:-1]), (parts[0], parts[1:])) if len(parts) > 1 else ():
            symbol, description = symbol.strip(",:()"), " ".join(rest).strip(",:")
            meant = [self.fields[symbol]] if symbol in self.fields else self._aliases.get(spell_out(symbol), [])
            described = self._aliases.get(spell_out(description)) or (
                self._wordings.find(description) if loosely else []
            )
            if both := [field for field in meant if field in described]:
                return both
        return []


def _is_label(field: Field) -> bool:
    """Its names, such as `Material` and `Size`, are as often the headings of other columns."""
    return field.newer and field.kind == "text"


def may_be_in(field: Field, unit: str) -> bool:
    """Whether the unit does not rule the column out."""
    parsed = units.parse_unit(unit)
    if parsed is None or unit in units.NO_UNIT:
        return True
    return units.fits(unit, field.unit) or (field.kind in ("text", "choice") and parsed.dimension == units.PURE)
