"""A specimen table from any file or frame."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from panelbench.campaigns import completion
from panelbench.campaigns.completion import Draft
from panelbench.campaigns.validation.sense import specimen_rules
from panelbench.fields.model import CAMPAIGN, Field, TableSpec
from panelbench.fields.parameters import PARAMETERS
from panelbench.fields.predictions import PREDICTIONS
from panelbench.fields.specimens import SPECIMENS, WITH_FLANGE, WITH_WEB
from panelbench.files import units
from panelbench.files.numbers import Mark
from panelbench.files.tables import RawTable
from panelbench.findings import DataError, Finding, refuse
from panelbench.tables.headers import KEEP, By, Match, Vocabulary, fold, map_remedy
from panelbench.tables.reader import FRAME, TableOptions, Typed, missing_column, open_table, type_table
from panelbench.tables.rules import apply_rules, tidy

LABORATORY = Field("laboratory", "Where the specimen was tested", kind="text", aliases=("lab",))
IN_A_CAMPAIGN = replace(SPECIMENS, fields=(*SPECIMENS.fields, LABORATORY))
ON_ITS_OWN = replace(SPECIMENS, fields=(*IN_A_CAMPAIGN.fields, CAMPAIGN))
GENERATED = frozenset(["damaged", "assumed", "ranked", "synthetic", *PREDICTIONS.names, *PARAMETERS.names])
LOAD_LIKE = (units.FORCE, units.STRESS, units.MOMENT)
SERIAL = ("no", "nr", "number", "column1")
OF_A_STIFFENER = re.compile(r"stiffener|flange|\bweb|steife|raidisseur", re.IGNORECASE)


def read_specimens(
    source: Path | pd.DataFrame,
    *,
    mapping: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: Mark | None = None,
    hidden: str | None = None,
) -> tuple[pd.DataFrame, list[Finding]]:
    """A completed and checked table in stored units, and its findings: pass those to `settle` before using it.

    `mapping` gives a header its column, and `units` a column its unit. In a frame, a column with a bare name of the
    dictionary is in the stored unit. A source that is no table at all raises DataError.
    """
    name = FRAME if isinstance(source, pd.DataFrame) else str(source)
    options = TableOptions(sheet, encoding, decimal, mapping or {}, units or {}, hidden)
    typed = type_specimens(open_table(source, ON_ITS_OWN, name, options), ON_ITS_OWN, options)
    pa.default_memory_pool().release_unused()  # The text of a large table took several times its numbers' memory.
    draft = Draft(typed.frame)
    if "specimen" not in draft.frame:
        draft.frame["specimen"] = pd.Series(np.arange(1, len(draft.frame) + 1)).astype("str")
    if "campaign" in draft.frame:
        draft.frame["campaign"] = draft.frame["campaign"].fillna("")
    completion.expand_shorthands(draft)
    findings = [*typed.findings, *complete(draft, typed, name)]
    # A table on its own may be a part of a campaign, and lack the twins, which no method needs.
    rules = [rule for rule in specimen_rules(draft.frame) if rule.column not in {*draft.refused, "as_built_twin"}]
    findings += apply_rules(draft.frame, SPECIMENS.name, rules)
    completion.derive_results(draft)
    return completion.finished(draft.frame), tidy(findings)


def type_specimens(raw: RawTable, spec: TableSpec, options: TableOptions, declared: Collection[str] = ()) -> Typed:
    """The table as it was typed, with a warning for each unread column that matters, unless it is `declared`."""
    if not len(raw.rows):
        raise no_rows(raw.name)
    options, capitals = _in_capitals(raw, options)
    typed = type_table(raw, spec, _named_by_number(raw, options), GENERATED)
    unread = [
        match for match in typed.matches if match.by == By.NOTHING and not {match.header, match.name} & {*declared}
    ]
    warnings = (replace(finding, file=raw.name, row=raw.header_row) for finding in _unread_columns(unread, spec))
    return replace(typed, findings=[*typed.findings, *capitals, *warnings])


def no_rows(file: str) -> DataError:
    remedy = "It needs a row of headers, and under it a row for each specimen."
    return refuse("The file holds no table, or one with no rows.", remedy, file=file)


def _in_capitals(raw: RawTable, options: TableOptions) -> tuple[TableOptions, list[Finding]]:
    """Where the headers have been capitalised, a lone `B` is the spacing: without `b` the table has no reading."""
    headers = {units.split_header(column.header)[0]: column.header for column in raw.columns}
    if not {"B", "T"} <= headers.keys() or {"t", "hw", "tw"} & headers.keys():
        return options, []
    vocabulary = Vocabulary(SPECIMENS, options.columns)
    matches = {column.header: vocabulary.match(column, headers.values()) for column in raw.columns}
    others = {field.name for header, match in matches.items() if header != headers["B"] for field in match.fields}
    if matches[headers["B"]].by == By.MAPPING or others & {"b", "n_stiffeners"}:
        return options, []
    message = "The headers are in capitals, so B is read as the stiffener spacing b."
    warning = Finding("warning", message, "If it is the overall width, add b.", raw.name, raw.header_row, headers["B"])
    return replace(options, columns={**options.columns, headers["B"]: "b"}), [warning]


def _named_by_number(raw: RawTable, options: TableOptions) -> TableOptions:
    """A first column called `No.`, or with no header, names the specimens if no other does."""
    first, headers = raw.columns[0].header, [column.header for column in raw.columns]
    if fold(first) not in SERIAL or first in options.columns or raw.header_row is None:
        return options
    vocabulary = Vocabulary(SPECIMENS, options.columns)
    if any(vocabulary.match(column, headers).field is SPECIMENS["specimen"] for column in raw.columns):
        return options
    return replace(options, columns={**options.columns, first: "specimen"})


def _unread_columns(unread: list[Match], spec: TableSpec) -> Iterator[Finding]:
    vocabulary = Vocabulary(spec, {})
    for match in unread:
        unit, close = units.parse_unit(match.unit), vocabulary.resembles(match.name)
        if match.header in GENERATED or "°" in match.unit:
            continue
        if close and (unit is None or units.fits(match.unit, spec[close].unit)):
            reason = f"it looks like {close}"
        elif unit and unit.dimension in LOAD_LIKE:
            reason, close = "by its unit it may be a load or a strength", None
        else:
            continue
        remedy = (
            f"To use it, give {map_remedy(match.header, close or 'COLUMN')}. Map it to `{KEEP}` to end this warning."
        )
        yield Finding("warning", f"No method will use this column, though {reason}.", remedy, column=match.header)


def complete(draft: Draft, typed: Typed, file: str, noun: str = "specimen") -> list[Finding]:
    """Assume what may be assumed, and say so; and say which needed columns are still missing."""
    draft.refused = {name for each in typed.unsettled & {*SPECIMENS.names} for name in (each, *SPECIMENS[each].sets)}
    if "stiffener" not in draft.frame and draft.refused & {"hw", "tw", "bf", "tf"}:
        draft.refused.add("stiffener")
    unread = [match for match in typed.matches if match.by == By.NOTHING]
    may_hide_a_web = any(units.fits(match.unit, "mm") for match in unread) or (
        "hw" not in draft.frame and any(OF_A_STIFFENER.search(match.name) for match in unread)
    )
    completion.assume_the_rest(draft, may_be_plates=not may_hide_a_web)
    draft.frame["assumed"] = completion.assumed_text(draft)
    profiles = set(draft.frame["stiffener"].unique()) if "stiffener" in draft.frame else set()
    needed = [column.name for column in SPECIMENS if column.required]
    needed += ["hw", "tw"] if profiles & {*WITH_WEB} else []
    needed += ["bf", "tf"] if profiles & {*WITH_FLANGE} else []
    missing = [name for name in needed if name not in draft.frame and name not in draft.refused]
    draft.refused.update(missing)
    if "stiffener" not in draft.frame:
        draft.frame["stiffener"] = pd.Series(dtype="str")
    if draft.refused:
        return [_missing(name, typed.matches, file) for name in missing]
    return completion.assumption_findings(draft, file, noun)


def _missing(name: str, matches: list[Match], file: str) -> Finding:
    finding = missing_column(SPECIMENS[name], file, matches)
    headers = {match.field.name: match.header for match in matches if match.field}
    hint = ""
    if name == "fy_plate":
        hint = " A column `fy` gives one yield stress for all parts."
        if "sigma_y" in headers:
            remedy = map_remedy(headers["sigma_y"], "fy")
            hint = f" sigma_y is the transverse stress; if it holds the yield stress here, give {remedy}."
    elif name == "b" and "B" in headers:
        hint = f" B is the overall width; if it holds the spacing here, give {map_remedy(headers['B'], 'b')}."
    elif name == "t" and "e" in headers:
        hint = f" e is the eccentricity; if it holds the thickness here, give {map_remedy(headers['e'], 't')}."
    elif name == "stiffener":
        hint = " It is inferred once each of those is mapped: to hw, tw, bf or tf if it is one, or else to `keep`."
    elif name in ("bf", "tf"):
        hint = " A tee or an angle needs a flange."
    return replace(finding, remedy=finding.remedy + hint)
