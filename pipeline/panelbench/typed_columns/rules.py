"""A rule, the rules that follow from the dictionary, and the findings for the rows that break them."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from panelbench.fields.model import PLACE, Field, TableSpec
from panelbench.files.many import limited
from panelbench.findings import Finding, Severity
from panelbench.mechanics.arrays import Array, Index, Mask

# Joins the parts of a key. The readers take control codes out of every cell.
JOINT = "\x1f"


@dataclass(frozen=True, eq=False)
class Rule:
    """A test of `subject`, which has a value for each row: a column, or something computed from several.

    An empty subject passes every test but `present`. Findings point to `column`; `{}` in the message is the subject.
    """

    severity: Severity
    column: str
    message: str
    remedy: str
    subject: pd.Series
    test: Literal["between", "one_of", "present", "absent", "unique"]
    bounds: tuple[float, float] = (-np.inf, np.inf)
    allowed: Collection[str] = ()


# Finds, for each rule, the positions of the rows that break it.
Evaluator = Callable[[str, Sequence[Rule]], list[Index]]


def between(
    severity: Severity, column: str, values: Array, bounds: tuple[float, float], message: str, remedy: str
) -> Rule:
    return Rule(severity, column, message, remedy, pd.Series(values, copy=False), "between", bounds)


def never(severity: Severity, column: str, fault: Mask, message: str, remedy: str) -> Rule:
    return Rule(severity, column, message, remedy, pd.Series(fault, copy=False).astype("int8"), "between", (0, 0))


def evaluate(_table: str, rules: Sequence[Rule]) -> list[Index]:
    """The evaluator that needs pandas alone."""
    return [np.flatnonzero(_broken(rule)) for rule in rules]


def _broken(rule: Rule) -> pd.Series:
    subject = rule.subject
    match rule.test:
        case "between":
            return (subject < rule.bounds[0]) | (subject > rule.bounds[1])
        case "one_of":
            return subject.notna() & ~subject.isin(rule.allowed)
        case "present":
            return subject.isna()
        case "absent":
            return subject.notna()
    return subject.notna() & subject.duplicated(keep=False)


def dictionary_rules(frame: pd.DataFrame, spec: TableSpec) -> Iterator[Rule]:
    """Required cells, whole numbers, choices, ranges and the key."""
    for column in (column for column in spec if column.name in frame and column.name not in PLACE):
        values = frame[column.name]
        if column.required:
            remedy = f"Fill it in: {column.meaning}."
            yield Rule("error", column.name, "The cell is empty, or marked as missing.", remedy, values, "present")
        for shorthand in (other.name for other in spec if column.name in other.sets and other.name in frame):
            values = values.mask(values == frame[shorthand])  # Such a value is reported once, where it was typed.
        if values.notna().any():
            yield from value_rules(values, column)
    if spec.key and spec.key[0] in frame:
        message = f"Another row has the same {' and '.join(spec.key)}."
        remedy = "Give each its own name, or remove the repeat."
        yield Rule("error", spec.key[0], message, remedy, keys(frame, spec.key), "unique")


def value_rules(values: pd.Series, column: Field) -> Iterator[Rule]:
    """The rules for one column's values."""
    if column.kind == "choice":
        remedy = f"Use one of {', '.join(column.choices)}."
        yield Rule(
            "error", column.name, "This is not a known word.", remedy, values, "one_of", allowed=list(column.choices)
        )
    if not column.numeric:
        return
    numbers, largest = values.to_numpy(dtype=float, na_value=np.nan), float(np.finfo(float).max)
    yield _in_range("error", column, numbers, "possible", column.limits or (-largest, largest))
    if column.kind == "integer":
        fault = numbers != np.floor(numbers)
        yield never("error", column.name, fault & ~np.isnan(numbers), "This is not a whole number.", "Correct it.")
    if column.usual:
        yield _in_range("warning", column, numbers, "usual", column.usual)


def _in_range(severity: Severity, column: Field, numbers: Array, kind: str, bounds: tuple[float, float]) -> Rule:
    unit = f" {column.unit}".rstrip()
    message = f"{{}}{unit} is outside the {kind} range, {bounds[0]:g} to {bounds[1]:g}{unit}."
    return between(severity, column.name, numbers, bounds, message, "Check the value, its sign and its unit.")


def keys(frame: pd.DataFrame, columns: Sequence[str]) -> pd.Series:
    """Each row's campaign and `columns` as one text; empty where the first of `columns` is."""
    key = frame[columns[0]].astype("str")
    for name in (name for name in ("campaign", *columns[1:]) if name in frame):
        key = key + JOINT + frame[name].astype("str").fillna("")
    return key


def reference_rule(frame: pd.DataFrame, column: str, specimens: pd.DataFrame) -> Rule:
    """`column` must name a specimen of the row's own campaign."""
    names = keys(frame, [column])
    known = keys(specimens, ["specimen"]).dropna()
    remedy = "Spell it as the specimen table does, or add the specimen."
    allowed = known[known.isin(names.dropna())].tolist()
    return Rule("error", column, "The campaign has no specimen of this name.", remedy, names, "one_of", allowed=allowed)


def apply_rules(
    frame: pd.DataFrame, table: str, rules: Iterable[Rule], evaluator: Evaluator = evaluate
) -> list[Finding]:
    """A finding for each row that breaks a rule. The frame's `file`, `row` and `campaign` say where it stands."""
    live = [rule for rule in rules if rule.test == "present" or rule.subject.notna().any()]
    if not (live and len(frame)):
        return []
    findings = []
    for rule, broken in zip(live, evaluator(table, live), strict=True):
        findings += limited((_finding(frame, rule, place) for place in broken), len(broken))
    return findings


def _finding(frame: pd.DataFrame, rule: Rule, place: int) -> Finding:
    file, row, value, campaign = (
        frame[name].array[place] if name in frame else None for name in ("file", "row", rule.column, "campaign")
    )
    message = rule.message.replace("{}", _shown(rule.subject.array[place], 4))
    line = None if row is None or pd.isna(row) else int(row)
    return Finding(
        rule.severity, message, rule.remedy, _shown(file), line, rule.column, _shown(value), _shown(campaign)
    )


def _shown(value: object, digits: int = 10) -> str:
    if pd.isna(value):
        return ""
    return f"{float(f'{value:.{digits}g}'):.10g}" if isinstance(value, float) else str(value)[:200]


def tidy(findings: Iterable[Finding]) -> list[Finding]:
    """In the order of files and rows. The first error of a cell hides what follows from it."""
    found = list(dict.fromkeys(findings))
    first: dict[tuple[str, int | None, str], Finding] = {}
    for finding in found:
        if finding.severity == "error" and finding.column and finding.row is not None:
            first.setdefault((finding.file, finding.row, finding.column), finding)
    kept = (finding for finding in found if first.get((finding.file, finding.row, finding.column), finding) is finding)
    return sorted(kept, key=lambda finding: (finding.file, finding.row or 0))
