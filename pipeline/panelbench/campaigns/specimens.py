"""A specimen table from any file or frame."""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from panelbench.campaigns import completion
from panelbench.campaigns.completion import Draft
from panelbench.campaigns.conventions import revise
from panelbench.campaigns.designations.filling import apply_names, holds_profile_names, with_advice_on_grades
from panelbench.campaigns.load_cases import number_load_cases, with_load_cases
from panelbench.campaigns.puls import drop_leftover_flanges
from panelbench.campaigns.validation.sense import specimen_rules
from panelbench.conversion import SURVEY
from panelbench.fields.campaigns import Kind
from panelbench.fields.design import LOAD_CASES
from panelbench.fields.model import CAMPAIGN, LABORATORY, TableSpec
from panelbench.fields.parameters import PARAMETERS
from panelbench.fields.plan import PLAN
from panelbench.fields.predictions import PREDICTIONS
from panelbench.fields.specimens import SPECIMENS, WITH_FLANGE, WITH_WEB
from panelbench.files import units
from panelbench.files.tables import RawTable
from panelbench.findings import DataError, Finding, refuse
from panelbench.typed_columns.headers import for_python, map_remedy, missing_column
from panelbench.typed_columns.reader import FRAME, Conventions, TableOptions, Typed, open_table, type_table
from panelbench.typed_columns.rules import apply_rules, tidy
from panelbench.typed_columns.vocabulary import By, Match

IN_A_CAMPAIGN = replace(SPECIMENS, fields=(*SPECIMENS.fields, LABORATORY))
ON_ITS_OWN = replace(SPECIMENS, fields=(*IN_A_CAMPAIGN.fields, CAMPAIGN))
WITH_LOAD_CASES = replace(SPECIMENS, fields=(*ON_ITS_OWN.fields, *LOAD_CASES))
GENERATED = frozenset(
    [
        SURVEY,
        "damaged",
        "assumed",
        "ranked",
        "for_design",
        "design_rule",
        "synthetic",
        *PREDICTIONS.names,
        *PARAMETERS.names,
    ]
)
NAMES = ("profile_name", "grade", "grade_stiffener")
NO_WEB = re.compile(r"imperf|deflect|displace|shorten|corros|out.of.flat", re.IGNORECASE)
OF_A_STIFFENER = re.compile(r"stiff|flange|\bweb|steife|raidisseur", re.IGNORECASE)


def read_specimens(
    source: Path | pd.DataFrame, *, load_cases: bool = False, **reading: Any
) -> tuple[pd.DataFrame, list[Finding]]:
    """A completed and checked table in stored units, and its findings: pass those to `settle` before using it.

    `reading` is as for `TableOptions.of`. In a frame, a column with a bare name of the
    dictionary is in the stored unit. A source that is no table at all raises DataError.
    With `load_cases` the table may have design loads, and several rows for one panel.
    """
    name = FRAME if isinstance(source, pd.DataFrame) else str(source)
    options, spec = TableOptions.of(**reading), WITH_LOAD_CASES if load_cases else ON_ITS_OWN
    typed = type_specimens(open_table(source, spec, name, options), spec, options, declared=_stored_columns(source))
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
    if load_cases:
        number_load_cases(draft)
        rules = list(with_load_cases(rules, draft))
    findings += apply_rules(draft.frame, SPECIMENS.name, rules)
    completion.derive_results(draft)
    return completion.finished(draft.frame), tidy(map(for_python, findings) if name == FRAME else findings)


def _stored_columns(source: Path | pd.DataFrame) -> list[str]:
    """The columns of `processed/specimens`, which ends with `damaged`. Ingest has remarked on those it does not use."""
    names = list(map(str, source.columns)) if isinstance(source, pd.DataFrame) else []
    return names[: names.index("damaged") + 1] if {"assumed", "damaged"} <= {*names} else []


def type_specimens(
    raw: RawTable,
    spec: TableSpec,
    options: TableOptions,
    kind: Kind | None = None,
    declared: Collection[str] = (),
    *,
    stored: bool = False,
) -> Typed:
    """The table as it was typed. A campaign has a `kind`, and may have `declared` some columns as its own."""
    if not len(raw.rows):
        raise DataError(*no_rows(raw.name).findings, *raw.findings)
    declared = {*declared, *PLAN.names}
    revision = partial(revise, kind=kind, declared=frozenset(declared))
    typed = type_table(raw, spec, options, Conventions(revision, GENERATED, declared, stored=stored))
    for match in typed.matches if stored else ():
        # Earlier releases kept these under their own headers, by which users' filters know them.
        if match.tentative and match.means(*NAMES) and match.header not in {*typed.frame, *spec.names, *GENERATED}:
            typed.frame[match.header] = typed.frame.get(match.fields[0].name)
    return replace(typed, findings=[with_advice_on_grades(finding) for finding in typed.findings])


def no_rows(file: str) -> DataError:
    remedy = "It needs a row of headers, and under it a row for each specimen."
    return refuse("The file holds no table, or one with no rows.", remedy, file=file)


def complete(draft: Draft, typed: Typed, file: str, noun: str = "specimen") -> list[Finding]:
    """Assume what may be assumed, and say so; and say which needed columns are still missing."""
    draft.refused = {name for each in typed.unsettled & {*SPECIMENS.names} for name in (each, *SPECIMENS[each].sets)}
    if "stiffener" not in draft.frame and draft.refused & {"hw", "tw", "bf", "tf"}:
        draft.refused.add("stiffener")
    remarks = [*drop_leftover_flanges(draft, typed.matches, file), *apply_names(draft)]
    completion.assume_the_rest(draft, may_be_plates=not _may_hide_a_web(draft.frame, typed.matches))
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
        return [*remarks, *(_missing(name, typed.matches, file) for name in missing)]
    return [*remarks, *completion.assumption_findings(draft, file, noun)]


def _may_hide_a_web(frame: pd.DataFrame, matches: list[Match]) -> bool:
    """Whether a stiffener may stand under headers that were not understood."""
    unread = [match for match in matches if match.by == By.NOTHING]
    if any(units.fits(match.unit, "mm") and not NO_WEB.search(f"{match.group} {match.name}") for match in unread):
        return True
    return "hw" not in frame and any(
        OF_A_STIFFENER.search(match.name) or (match.header in frame and holds_profile_names(frame[match.header]))
        for match in unread
    )


def _missing(name: str, matches: list[Match], file: str) -> Finding:
    finding = missing_column(SPECIMENS[name], file, matches)
    headers = {match.field.name: match.header for match in matches if match.field}
    hint = ""
    if name == "fy_plate":
        hint = " A column `fy` gives one yield stress for all parts, and `grade` the nominal one of a steel."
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
