"""Which column of the dictionary each header of a table means, and in what unit."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

from panelbench.fields.model import PLACE, Field, TableSpec
from panelbench.files import units
from panelbench.files.grid import clean
from panelbench.files.tables import Column
from panelbench.findings import Finding

KEEP = "keep"
UNIT_FAMILIES = {"lengths": "mm", "stresses": "MPa", "forces": "kN", "moments": "kN*m"}
GREEK = str.maketrans({"σ": "sigma", "τ": "tau", "ν": "poisson", "η": "eta", "φ": "phi", "δ": "delta", "ε": "epsilon"})


class By(IntEnum):
    """How a header was recognised, the surest way first."""

    MAPPING = 0
    NAME = 1
    SPELLING = 2
    ALIAS = 3
    NOTHING = 4


@dataclass(frozen=True)
class Match:
    """A header as it was read. One without `fields` is kept as the user's own column; one with several is refused."""

    header: str
    name: str
    unit: str
    fields: tuple[Field, ...] = ()
    by: By = By.NOTHING

    @property
    def field(self) -> Field | None:
        return self.fields[0] if len(self.fields) == 1 else None


def fold(text: str) -> str:
    """Text without letter case, spaces and punctuation: `Fy, plate` is `fyplate`."""
    return re.sub(r"[^\w/]|_", "", unicodedata.normalize("NFKC", text).casefold())


def spell_out(text: str) -> str:
    """As `fold`, with `σ` and `sig` written `sigma`, and `thk` written `thickness`."""
    plain = re.sub(r"sig(?!ma|n)", "sigma", unicodedata.normalize("NFKC", text).casefold().translate(GREEK))
    return fold(re.sub(r"\bthk\b|\bthick\b", "thickness", plain))


def map_remedy(header: str, column: str = "COLUMN") -> str:
    return f'`--map "{header}={column}"`, or "{header}" = "{column}" under [columns] in campaign.toml'


class Vocabulary:
    """The names by which a table's columns are known."""

    def __init__(self, spec: TableSpec, mapping: Mapping[str, str]) -> None:
        self.fields = {column.name: column for column in spec if column.name not in PLACE}
        self.mapping = {" ".join(clean(header).split()): target for header, target in mapping.items()}
        self._spellings: dict[str, list[Field]] = defaultdict(list)
        self._aliases: dict[str, list[Field]] = defaultdict(list)
        for column in self.fields.values():
            self._spellings[fold(column.name)].append(column)
            for alias in {spell_out(name) for name in (column.name, *column.aliases)}:
                self._aliases[alias].append(column)

    def knows(self, header: str) -> bool:
        """Whether a cell could be one of the table's headers."""
        if header not in self.mapping and not any(map(str.isalpha, header[: units.LONGEST_HEADER])):
            return False
        names = {header, units.split_header(header)[0]}
        return len(header) <= units.LONGEST_HEADER and any(name in self.mapping or self._usual(name) for name in names)

    def resembles(self, name: str) -> str | None:
        """The column that an unknown name is close to."""
        if "/" in name:  # A ratio such as b/t is not its numerator, however alike they look.
            ratios = (alias for alias in self._aliases if "/" in alias and alias in spell_out(name))
            return next((self._aliases[alias][0].name for alias in ratios), None)
        words = re.split(r"[\W_]+", name)
        if len(words) > 1 and words[0] in self.fields and self.fields[words[0]].unit:
            return words[0]
        close = difflib.get_close_matches(spell_out(name), self._aliases, 1, cutoff=0.82)
        return self._aliases[close[0]][0].name if close else None

    def match(self, column: Column, headers: Collection[str]) -> Match:
        """One of the `headers`, on its own. A mapping may leave out the unit, unless another header is just that."""
        header, below = column.header, column.unit
        name, unit = units.split_header(header)
        target = self.mapping.get(header, None if name in headers else self.mapping.get(name))
        bracketed = header.endswith(("]", ")", "}"))
        if target is not None:
            chosen = (self.fields[target],) if target in self.fields else ()
            in_header = chosen and units.fits(unit, chosen[0].unit)
            in_brackets = bracketed and not below and spell_out(header) not in self._aliases
            return Match(header, name, unit if in_header or in_brackets else below, chosen, By.MAPPING)
        if not (bracketed and units.parse_unit(unit)) and (whole := self._look_up(header, header, below)).fields:
            return whole
        found = self._look_up(header, name, unit or below)
        if not bracketed and unit and not any(units.fits(unit, field.unit) for field in found.fields):
            return Match(header, name, unit)
        return found

    def _usual(self, name: str) -> list[Field]:
        """The columns with this usual name, or those on which a description and its symbol agree: `Span, L`."""
        if whole := self._aliases.get(spell_out(name)):
            return whole
        if len(words := name.split()) > 1:
            for symbol, description in ((words[-1], words[:-1]), (words[0], words[1:])):
                symbol = symbol.strip(",:()")
                meant = [self.fields[symbol]] if symbol in self.fields else self._aliases.get(spell_out(symbol), [])
                if both := [f for f in meant if f in self._aliases.get(spell_out(" ".join(description)), [])]:
                    return both
        return []

    def _look_up(self, header: str, name: str, unit: str) -> Match:
        own = [self.fields[name]] if name in self.fields else []
        ways = (
            (By.NAME, own),
            (By.SPELLING, self._spellings.get(fold(name), [])),
            (By.ALIAS, self._usual(name)),
        )
        for by, fields in ways:
            if fitting := tuple(field for field in fields if _may_be_in(field, unit)):
                return Match(header, name, unit, fitting, by)
        return Match(header, name, unit, tuple(own), By.NAME if own else By.NOTHING)


def _may_be_in(field: Field, unit: str) -> bool:
    parsed = units.parse_unit(unit)
    if parsed is None or unit in units.NO_UNIT:
        return True
    return units.fits(unit, field.unit) or (field.kind in ("text", "choice") and parsed.dimension == units.PURE)


def match_headers(columns: Sequence[Column], vocabulary: Vocabulary) -> tuple[list[Match], list[Finding]]:
    """Every header's reading. A surer match takes a column from a less sure one; nothing else is guessed."""
    headers = {column.header for column in columns}
    matches = [vocabulary.match(column, headers) for column in columns]
    taken: set[str] = set()
    findings = _mapping_findings(matches, vocabulary)
    for by in By:
        claims: dict[str, list[int]] = defaultdict(list)
        for place, match in enumerate(matches):
            if match.by != by or not match.fields:
                continue
            free = tuple(field for field in match.fields if field.name not in taken)
            if not free:
                matches[place] = replace(match, fields=(), by=By.NOTHING)
            elif len(free) == 1 and (by != By.ALIAS or match.field):
                matches[place] = replace(match, fields=free)
                claims[free[0].name].append(place)
            else:
                findings.append(_ambiguous(match))
        for name, places in claims.items():
            if len(places) > 1:
                findings.append(_claimed_twice(name, [matches[place].header for place in places]))
        taken.update(claims)
    return matches, findings


def _ambiguous(match: Match) -> Finding:
    readings = " or ".join(f"{field.name} ({_gist(field)})" for field in match.fields)
    names = ", ".join(field.name for field in match.fields)
    remedy = f"Say which with {map_remedy(match.header)}; COLUMN is {names}, or {KEEP} for a column of your own."
    return Finding("error", f"This name is ambiguous: it may mean {readings}.", remedy, column=match.header)


def _gist(field: Field) -> str:
    gist = re.split("[,;]", field.meaning)[0]
    return gist[0].lower() + gist[1:]


def _claimed_twice(name: str, headers: list[str]) -> Finding:
    remedy = f"Say which to leave aside with {map_remedy(headers[-1], KEEP)}."
    if len(set(headers)) < len(headers):
        remedy = "Rename or remove one of them."
    message = f"There are {len(headers)} columns for {name}: {', '.join(map(repr, headers))}."
    return Finding("error", message, remedy, column=name)


def _mapping_findings(matches: Sequence[Match], vocabulary: Vocabulary) -> list[Finding]:
    findings = []
    present = [text for match in matches for text in (match.header, match.name)]
    for header, target in vocabulary.mapping.items():
        if target != KEEP and target not in vocabulary.fields:
            close = vocabulary.resembles(target)
            remedy = f"Did you mean {close}?" if close else f"Use `{KEEP}`, or one of {', '.join(vocabulary.fields)}."
            findings.append(Finding("error", "It is mapped to an unknown column.", remedy, column=header, value=target))
        elif header not in present:
            remedy = f"Correct the mapping. The headers are {', '.join(repr(match.header) for match in matches)}."
            findings.append(
                Finding("error", "A mapping names this header, which the table lacks.", remedy, column=header)
            )
    return findings


def given_unit(match: Match, given: Mapping[str, str]) -> tuple[str, bool]:
    """The unit that the settings give a column, and whether they name that very column rather than its family."""
    assert match.field
    for key in (match.header, match.name, match.field.name):
        if key in given:
            return given[key], True
    family = next((family for family, unit in UNIT_FAMILIES.items() if unit == match.field.unit), "")
    return given.get(family, ""), False
