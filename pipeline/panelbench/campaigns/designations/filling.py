"""Names fill the cells of a specimen table that are still empty. A value that is given always stands."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from panelbench.campaigns.completion import Draft
from panelbench.campaigns.designations import DesignationError
from panelbench.campaigns.designations.grades import GIVE_FY, read_grade
from panelbench.campaigns.designations.profiles import read_profile
from panelbench.conversion import numbers
from panelbench.fields.specimens import WITH_FLANGE, WITH_WEB
from panelbench.files.many import limited
from panelbench.findings import Finding, Notice, Severity
from panelbench.mechanics.arrays import Index, Mask

DIMENSIONS = ("hw", "tw", "bf", "tf")
# How far a measured dimension may lie from that of the name, as a share of it.
TOLERANCE = 0.1
MOST_READINGS = 50
NOMINAL = "fy is the grade's nominal value"


def apply_names(draft: Draft) -> list[Finding]:
    """Fill in dimensions and yield stresses, and say how each name was read or why it was not."""
    return [*apply_profile_names(draft), *_grades(draft)]


def holds_profile_names(values: pd.Series) -> bool:
    """Whether one of a column's first words names a profile."""
    words = values.dropna().head(MOST_READINGS) if values.dtype == "str" else ()
    return any(_reads(read_profile, word) for word in words)


def with_advice_on_grades(finding: Finding) -> Finding:
    """For a grade that was typed where a yield stress belongs."""
    if finding.severity == "error" and finding.column.startswith("fy") and _reads(read_grade, finding.value):
        return replace(finding, remedy='It is a grade: give it a column `grade`, or `--map "HEADER=grade"`.')
    return finding


def _reads(reader: Callable[[str], object], name: str) -> bool:
    try:
        reader(name)
    except DesignationError:
        return False
    return True


def apply_profile_names(draft: Draft) -> list[Finding]:
    """The name stands in `profile_name`, or in place of the kind in `stiffener`."""
    frame = draft.frame
    kinds = _text(draft, "stiffener")
    in_place_of_kind = kinds.isin([word for word in kinds.dropna().unique() if any(map(str.isdigit, word))])
    names = kinds.where(in_place_of_kind, _text(draft, "profile_name"))
    if names.isna().all():
        return []
    kinds = kinds.mask(in_place_of_kind).fillna("")
    incomplete = draft.empty("hw") | draft.empty("tw")
    incomplete |= kinds.isin(WITH_FLANGE).to_numpy() & (draft.empty("bf") | draft.empty("tf"))
    # Beside a whole section, a name in a column of its own is a mere label.
    needed = (in_place_of_kind | (incomplete & kinds.isin(["", *WITH_WEB]))).to_numpy() & names.notna().to_numpy()
    read, named = np.full((len(frame), len(DIMENSIONS)), np.nan), np.full(len(frame), None)
    errors, readings = [], []
    for (name, kind), places in _groups(needed, names, kinds):
        column = "stiffener" if in_place_of_kind.iloc[places[0]] else "profile_name"
        try:
            profile = read_profile(name, kind)
        except DesignationError as error:
            errors += _at(draft, places, "error", error.message, error.remedy, column, name)
            draft.refused.update(DIMENSIONS)
            continue
        read[places], named[places] = [getattr(profile, each) for each in DIMENSIONS], profile.stiffener
        readings.append(f"{name} is read as {profile.reading}.")
    doubts = list(_disagreements(draft, read, named == "bulb", names))
    if in_place_of_kind.any():
        frame["profile_name"] = _text(draft, "profile_name").fillna(names)
        frame["stiffener"] = frame["stiffener"].mask(pd.notna(named))
    draft.fill("stiffener", pd.Series(named, frame.index, "str"), "given", "")
    for column, values in zip(DIMENSIONS, read.T, strict=True):
        draft.fill(column, values, "nominal", "the profile's name")
    return [*errors, *doubts, *_notices(draft, readings)]


def _disagreements(draft: Draft, read: np.ndarray, bulb: Mask, names: pd.Series) -> Iterator[Finding]:
    for column, values in zip(DIMENSIONS, read.T, strict=True):
        places = np.flatnonzero(np.abs(numbers(draft.frame, column) - values) > TOLERANCE * values)
        message = f"This is more than {TOLERANCE:.0%} from what the profile's name gives, and is used in its place."
        yield from _at(draft, places, "warning", message, "Correct it, or empty the cell.", column)
    places = np.flatnonzero(bulb & draft.empty("hw") & (numbers(draft.frame, "bf") > 0) & names.notna())
    message = "The bulb's name gives its overall height, which does not go with a flange."
    yield from _at(draft, places, "error", message, "Empty bf and tf, or give the equivalent angle's hw too.", "bf")


def _grades(draft: Draft) -> list[Finding]:
    if "grade" not in draft.frame and "grade_stiffener" not in draft.frame:
        return []
    plate, own = _text(draft, "grade"), _text(draft, "grade_stiffener")
    # A stiffener without a grade of its own is of the plate's steel, whose yield stress may have been measured.
    stiffener = own.fillna(plate.where(draft.empty("fy_plate")))
    web = (numbers(draft.frame, "tw") > 0) & draft.empty("fy_web") & draft.empty("fy_flange")
    parts = (
        ("fy_plate", "t", plate, draft.empty("fy_plate")),
        ("fy_web", "tw", stiffener, web),
        ("fy_flange", "tf", stiffener, web & (numbers(draft.frame, "tf") > 0)),
    )
    errors, readings = [], []
    for target, thickness, names, wanted in parts:
        values, thicknesses = np.full(len(names), np.nan), numbers(draft.frame, thickness)
        for (name,), places in _groups(wanted & names.notna().to_numpy(), names):
            column = "grade_stiffener" if target != "fy_plate" and pd.notna(own.iloc[places[0]]) else "grade"
            try:
                grade = read_grade(name)
            except DesignationError as error:
                errors += _at(draft, places, "error", error.message, error.remedy, column, name)
                draft.refused.add(target)
                continue
            message = f"The grade's {grade.fy:g} MPa holds up to {grade.thickest:g} mm, and {thickness} is more."
            errors += _at(draft, places[thicknesses[places] > grade.thickest], "error", message, GIVE_FY, column, name)
            values[places] = grade.fy
            readings.append(f"{name} is read as {grade.reading}.")
        draft.fill(target, values, "nominal", NOMINAL, assumed=True)
    return [*errors, *_notices(draft, list(dict.fromkeys(readings)))]


def _text(draft: Draft, column: str) -> pd.Series:
    return draft.frame.reindex(columns=[column])[column].astype("str")


def _groups(chosen: Mask, *columns: pd.Series) -> Iterator[tuple[tuple[str, ...], Index]]:
    """Each combination of words among the chosen rows, and the positions of its rows."""
    words = pd.DataFrame({key: column.array for key, column in enumerate(columns)})[chosen]
    for key, rows in words.groupby(list(words), sort=False):
        yield key, rows.index.to_numpy()


def _at(
    draft: Draft, places: Index, severity: Severity, message: str, remedy: str, column: str, value: str = ""
) -> list[Finding]:
    rows = (draft.frame.iloc[place] for place in places)
    each = (
        Finding(severity, message, remedy, row["file"], int(row["row"]), column, value or f"{row[column]:g}")
        for row in rows
    )
    return limited(each, len(places))


def _notices(draft: Draft, readings: list[str]) -> list[Finding]:
    more = [f"{len(readings) - MOST_READINGS:,} more names are read likewise."] * (len(readings) > MOST_READINGS)
    return [Notice("note", text, file=draft.frame["file"].iloc[0]) for text in (*readings[:MOST_READINGS], *more)]
