"""A study file: the ranges that numerical cases are drawn from."""

import tomllib
from pathlib import Path
from typing import Any

from pydantic import Field as Setting
from pydantic import StrictInt

from panelbench.campaigns.config import did_you_mean
from panelbench.campaigns.designations import DesignationError
from panelbench.campaigns.designations.profiles import read_profile
from panelbench.fields.model import Field
from panelbench.fields.settings import Settings, parse_settings
from panelbench.fields.specimens import OUTCOME, SPECIMENS
from panelbench.files.settings_text import settings_text
from panelbench.findings import Finding, refuse, settle
from panelbench.method_runs.design.loading import AXIAL
from panelbench.method_runs.design.ratios import NAMED, PROFILE_SIZES, RATIOS
from panelbench.method_runs.design.sampling import Range

MOST_CASES = 10_000
OF_PROFILE = ("stiffener", *PROFILE_SIZES)
KEYS = {
    **{column.name: column for column in SPECIMENS if column not in OUTCOME and column.kind != "text"},
    **{name: Field(name, "", limits=ratio.limits) for name, ratio in RATIOS.items()},
    AXIAL: Field(AXIAL, "", "MPa", limits=(0, 2500)),
}
TEMPLATE = """\
# The ranges of a numerical study, in mm and MPa. A pair of numbers is a range, and several words take equal shares.
title = ""
licence = ""
seed = 1
cases = 12

[ranges]
stiffener = ["tee", "angle"]
ends = "continuous"
b = [600, 900]
fy = [235, 460]
beta = [1.5, 3.5]         # or t
aspect = [3, 4]           # L/b; or L
lambda = [0.3, 1.0]       # or hw
hw_over_tw = [20, 45]     # or tw
bf_over_hw = [0.3, 0.5]   # or bf
tf_over_tw = [1.2, 1.6]   # or tf
# pressure = [0.05, 0.2]  # and so any other column of a specimen table

# A group changes some ranges for cases of its own, which come after those above.
# [[group]]
# cases = 6
# stiffener = "flat"
# hw_over_tw = [8, 18]
"""


class StudyFile(Settings):
    title: str = ""
    licence: str = ""
    seed: StrictInt = Setting(default=0, ge=0)
    prefix: str = Setting(default="C", pattern=r"^[A-Za-z][\w.-]{0,30}$")
    cases: StrictInt = Setting(default=0, ge=0, le=MOST_CASES)
    ranges: dict[str, Any] = Setting(default_factory=dict)
    group: list[dict[str, Any]] = Setting(default_factory=list)

    @property
    def groups(self) -> list[tuple[Any, dict[str, Range]]]:
        """The number of cases and the ranges of each. A group's column replaces the ratio for it, and the reverse."""
        groups = []
        for group in [*[{"cases": self.cases}] * (self.cases > 0), *self.group]:
            own = {key: value for key, value in group.items() if key != "cases"}
            kept = {key: value for key, value in self.ranges.items() if not any(_clash(key, new) for new in own)}
            groups.append((group.get("cases"), kept | own))
        return groups


def read_study(path: Path, *, partial: bool = False) -> StudyFile:
    """A `partial` study need not count its cases, nor give every size."""
    text, findings = settings_text(path, str(path))
    try:
        study = parse_settings(StudyFile, tomllib.loads(text), str(path))
    except tomllib.TOMLDecodeError as error:
        remedy = 'Write a range as b = [600, 900], and a word in straight quotation marks: ends = "pinned".'
        raise refuse(f"This is not valid TOML: {error}.", remedy, file=str(path)) from None
    if partial and not study.groups:
        study = study.model_copy(update={"cases": 1})
    if not study.groups:
        raise refuse("The study has no cases.", "Add `cases = 20` above [ranges].", file=str(path))
    for count, ranges in study.groups:
        faults = [] if partial else _lacking(count, ranges)
        faults += [fault for item in ranges.items() for fault in _faults(*item)]
        findings += [
            Finding("error", message, remedy, str(path), _line_of(key, value, text), key, value)
            for key, value, message, remedy in faults
        ]
    settle(dict.fromkeys(findings))
    return study


Fault = tuple[str, str, str, str]


def _column(key: str) -> str:
    return RATIOS[key].column if key in RATIOS else key


def _clash(key: str, other: str) -> bool:
    """Whether two keys give the same column. λ does not clash with named profiles: it chooses among them."""
    keys, columns = {key, other}, {_column(key), _column(other)}
    return len(columns) == 1 or (NAMED in keys and "lambda" not in keys and bool(columns & {*OF_PROFILE}))


def _line_of(key: str, value: str, text: str) -> int | None:
    """The first line that sets the key to this value."""
    for number, line in enumerate(text.splitlines(), 1):
        try:
            if key in (given := tomllib.loads(line)) and str(given[key]) == value:
                return number
        except tomllib.TOMLDecodeError:
            continue
    return None


def _lacking(count: object, ranges: dict[str, Range]) -> list[Fault]:
    faults: list[Fault] = []
    if type(count) is not int or not 0 < count <= MOST_CASES:
        faults.append(("cases", str(count), "A group needs its number of cases.", f"Give 1 to {MOST_CASES:,}."))
    given = ranges.get("stiffener", [])
    profiles = set(map(str, given if isinstance(given, list) else [given]))
    needed = ["stiffener", "b", "t", "L", "fy_plate" if "fy_plate" in ranges else "fy"]
    needed += ["hw", "tw"] * bool(profiles - {"none"}) + ["bf", "tf"] * bool(profiles & {"tee", "angle"})
    if NAMED in ranges:
        needed = [column for column in needed if column not in OF_PROFILE]
        twice = [key for key in ranges if key != NAMED and _clash(key, NAMED)]
        faults += [(key, "", "This is given twice over.", f"Give {key} or {NAMED}, not both.") for key in twice]
    for column in dict.fromkeys([*needed, *map(_column, ranges)]):
        ways = [column, *(name for name, ratio in RATIOS.items() if ratio.column == column)]
        if (present := sum(way in ranges for way in ways)) != 1:
            message = "This is given twice over." if present else "The study does not give this."
            faults.append((column, "", message, f"Give {' or '.join(ways)}{', not both' * bool(present)}."))
    return faults


def _faults_of_profile(name: str) -> list[tuple[str, str]]:
    try:
        read_profile(name)
    except DesignationError as error:
        return [(f"{name}: {error.message}", error.remedy)]
    return []


def _faults(key: str, given: Any) -> list[Fault]:
    values = given if isinstance(given, list) else [given]
    if key == NAMED:
        return [(key, str(given), *fault) for name in values or [""] for fault in _faults_of_profile(str(name))]
    if key not in KEYS:
        remedy = did_you_mean(key, KEYS) or f"Use a column of the specimen table, or {', '.join(RATIOS)}."
        return [(key, str(given), "A study cannot set this.", remedy)]
    column = KEYS[key]
    if column.choices:
        if values and all(isinstance(value, str) and value in column.choices for value in values):
            return []
        return [(key, str(given), "This is not one of its words.", f"Use {', '.join(column.choices)}.")]
    low, high = column.limits or (-1e9, 1e9)
    pairs = values if values and all(isinstance(value, list) and len(value) == 2 for value in values) else [values]
    sound = all(type(value) in (int, float) and low <= value <= high for pair in pairs for value in pair)
    if sound and all(len(pair) in (1, 2) and pair[0] <= pair[-1] for pair in pairs):
        return []
    remedy = f"Give a number or [lowest, highest], from {low:g} to {high:g}{f' {column.unit}' * bool(column.unit)}."
    return [(key, str(given), "This is no range of that quantity.", remedy)]
