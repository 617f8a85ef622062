"""Which column of the dictionary each header of a table means, given the other headers."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace

from panelbench.fields.model import Field
from panelbench.files.tables import Column
from panelbench.findings import Finding
from panelbench.typed_columns.vocabulary import By, Match, Vocabulary

KEEP = "keep"
UNIT_FAMILIES = {"lengths": "mm", "stresses": "MPa", "forces": "kN", "moments": "kN*m"}

# Changes, in place, the matches that a kind of table reads in its own way, and returns what there is to say about it.
Revise = Callable[[list[Match], Vocabulary], list[Finding]]


def map_remedy(header: str, column: str = "COLUMN") -> str:
    return f'`--map "{header}={column}"`, or "{header}" = "{column}" under [columns] in campaign.toml'


def for_python(finding: Finding) -> Finding:
    """The finding with each `map_remedy` as the argument that does the same for a DataFrame."""
    flag = re.escape(map_remedy("\0", "\0")).replace("\0", "(.*?)")
    return replace(finding, remedy=re.sub(flag, r'`mapping={"\1": "\2"}`', finding.remedy))


def match_headers(
    columns: Sequence[Column], vocabulary: Vocabulary, revise: Revise | None = None
) -> tuple[list[Match], list[Finding]]:
    """Every header's reading. A surer match takes a column from a less sure one; nothing else is guessed."""
    headers = {column.header for column in columns}
    matches = [vocabulary.match(column, headers) for column in columns]
    findings = [*_mapping_faults(matches, vocabulary), *(revise(matches, vocabulary) if revise else ())]
    sure = {match.field.name for match in matches if match.field}
    taken: set[str] = set()

    def object_to(places: list[int], fault: Finding) -> None:
        if not all(matches[place].tentative for place in places):
            findings.append(fault)
            return
        for place in places:
            matches[place] = matches[place].unused(fault)

    for by in By:
        claims: dict[str, list[int]] = defaultdict(list)
        for place, match in enumerate(matches):
            if match.by != by or not match.fields:
                continue
            free = tuple(field for field in match.fields if field.name not in taken)
            if not free:
                matches[place] = match.unused()
            elif len(free) == 1 and (by < By.ALIAS or match.field):
                matches[place] = replace(match, fields=free)
                claims[free[0].name].append(place)
            else:
                object_to([place], _ambiguous(match, sure))
        for name, places in claims.items():
            if len(places) > 1:
                object_to(places, _claimed_twice(name, [matches[place].header for place in places]))
        taken.update(claims)
    return matches, findings


def still_wanted(fields: Collection[Field], present: Collection[str]) -> list[Field]:
    """Those that advice may name: not one that the table has, nor a shorthand for one that it has."""
    return [field for field in fields if not any(name in present for name in (field.name, *field.sets))]


def _ambiguous(match: Match, present: Collection[str]) -> Finding:
    wanted = still_wanted(match.fields, present)
    readings = [f"{field.name} ({_gist(field)})" for field in wanted]
    readings += ["something that another column gives"] if len(wanted) < len(match.fields) else []
    names = "".join(f"{field.name}, or " for field in wanted)
    remedy = f"Say which with {map_remedy(match.header)}; COLUMN is {names}{KEEP} for a column of your own."
    return Finding(
        "error", f"This name is ambiguous: it may mean {' or '.join(readings)}.", remedy, column=match.header
    )


def _gist(field: Field) -> str:
    gist = re.split("[,;]", field.meaning)[0]
    return gist[0].lower() + gist[1:]


def _claimed_twice(name: str, headers: list[str]) -> Finding:
    remedy = f"Say which to leave aside with {map_remedy(headers[-1], KEEP)}."
    if len(set(headers)) < len(headers):
        remedy = "Rename or remove one of them."
    message = f"There are {len(headers)} columns for {name}: {', '.join(map(repr, headers))}."
    return Finding("error", message, remedy, column=name)


def _mapping_faults(matches: Sequence[Match], vocabulary: Vocabulary) -> Iterator[Finding]:
    present = [text for match in matches for text in (match.header, match.name)]
    for header, target in vocabulary.mapping.items():
        if target != KEEP and target not in vocabulary.fields:
            close = " or ".join(field.name for field in vocabulary.resembles(target))
            remedy = f"Did you mean {close}?" if close else f"Use `{KEEP}`, or one of {', '.join(vocabulary.fields)}."
            yield Finding("error", "It is mapped to an unknown column.", remedy, column=header, value=target)
        elif header not in present:
            remedy = f"Correct the mapping. The headers are {', '.join(repr(match.header) for match in matches)}."
            yield Finding("error", "A mapping names this header, which the table lacks.", remedy, column=header)


def missing_column(column: Field, name: str, matches: list[Match]) -> Finding:
    """What to say when the table `name` lacks a needed column."""
    remedy = f"Add a column `{column.header}`"
    if spare := [match.header for match in matches if match.by == By.NOTHING]:
        remedy += f", or say which of {', '.join(map(repr, spare[:12]))} it is: {map_remedy('HEADER', column.name)}"
    return Finding("error", f"This column is missing: {column.meaning}.", f"{remedy}.", name, column=column.name)
