"""The small typed tables beside the specimen table."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import pandas as pd

from panelbench.fields.measurement_files import SURVEY_FILE
from panelbench.fields.measurements import PART, PARTS
from panelbench.fields.model import PLACE, TableSpec
from panelbench.fields.settings import CAMPAIGN_TOML
from panelbench.files.tables import TABLE_SUFFIXES
from panelbench.files.text import inside
from panelbench.files.units import split_header
from panelbench.findings import DataError, Finding, Notice, refuse, reporting
from panelbench.measurements.config import Mapped, Reading, SideTables
from panelbench.measurements.locate import tokens
from panelbench.typed_columns.headers import UNIT_FAMILIES, By
from panelbench.typed_columns.reader import TableOptions, open_table, read_typed

CONFLICT = 0.1


@contextmanager
def with_warnings(findings: list[Finding]) -> Iterator[None]:
    """Add the warnings and errors so far to what the block refuses, since one of them may be its cause."""
    try:
        yield
    except DataError as error:
        errors, warnings = ([each for each in findings if each.severity == kind] for kind in ("error", "warning"))
        raise DataError(*errors, *error.findings, *warnings) from None


def stop_at_errors(findings: list[Finding]) -> None:
    """Inside `with_warnings`, refuse a file with unreadable cells before they can pass for empty ones."""
    if errors := [each for each in findings if each.severity == "error"]:
        findings[:] = [each for each in findings if each.severity != "error"]
        raise DataError(*errors)


def with_columns(frame: pd.DataFrame, spec: TableSpec) -> pd.DataFrame:
    """The spec's columns and no others, with their defaults in the empty cells."""
    frame = frame.reindex(columns=list(dict.fromkeys([*spec.names, *PLACE])))
    for column in spec:
        if column.default is not None:
            frame[column.name] = frame[column.name].astype(object).fillna(column.default)
    return frame


def read_with(settings: Reading, path: Path, name: str, spec: TableSpec, findings: list[Finding]) -> pd.DataFrame:
    """A table with the spec's columns, in stored units. Some of the settings' units may be meant for other files."""
    options = TableOptions(settings.sheet, settings.encoding, settings.decimal, hidden=settings.hidden)
    mapping = settings.columns if isinstance(settings, Mapped) else {}
    if settings.units or mapping:
        headers = [column.header for column in open_table(path, spec, name, replace(options, columns=mapping)).columns]
        here = {*headers, *(split_header(header)[0] for header in headers)}
        units = {key: unit for key, unit in settings.units.items() if key in {*UNIT_FAMILIES, *spec.names, *here}}
        options = replace(options, units=units, columns={key: to for key, to in mapping.items() if key in here})
    try:
        typed = read_typed(path, spec, name=name, options=options)
    except DataError as error:
        raise DataError(*(_for_measurements(found, settings) for found in error.findings)) from None
    findings += (_for_measurements(found, settings) for found in typed.findings)
    kept = {match.header for match in typed.matches if match.by == By.MAPPING}
    if others := [column for column in typed.frame if column not in spec and column not in (*PLACE, *kept)]:
        remedy = f"Those that are read are {', '.join(column.name for column in spec if column.name not in PLACE)}."
        remedy += f" Say which is which, or `keep`: {how_to_map(settings)}." if isinstance(settings, Mapped) else ""
        message = f"These columns are not read: {', '.join(others)}."
        numeric = any(typed.frame[other].dtype.kind == "f" for other in others)
        findings.append(Finding("warning", message, remedy, name) if numeric else Notice("note", message, remedy, name))
    frame = typed.frame
    if PART.name in frame and "specimen" not in spec:  # A part that is typed once holds for the rows under it.
        frame[PART.name] = frame[PART.name].ffill()
    # A survey needs no warning: a point on the stiffener shows by its height.
    if PART.name in spec and spec is not SURVEY_FILE and frame.reindex(columns=[PART.name])[PART.name].isna().any():
        message = "Rows that name no part are taken to be on the plate."
        findings.append(Finding("warning", message, "Add a column `part`, with plate, web or flange.", name))
    return with_columns(frame, spec)


def how_to_map(settings: Mapped, mapping: Mapping[str, str] | None = None) -> str:
    pairs = (mapping or {"HEADER": "COLUMN"}).items()
    keys, flags = ", ".join(f'"{a}" = "{b}"' for a, b in pairs), " ".join(f'--map "{a}={b}"' for a, b in pairs)
    return f"columns = {{ {keys} }} under [{settings.section}] in campaign.toml, or `{flags}`"


def _for_measurements(finding: Finding, settings: Reading) -> Finding:
    """The [columns] and [units] that a remedy may name belong to the specimen table alone."""
    if "--unit" in finding.remedy:
        remedy = 'Put it in the header, or in the section of campaign.toml for such files: units = { NAME = "UNIT" }'
        return replace(finding, remedy=remedy + (", or `--unit NAME=UNIT`." if isinstance(settings, Mapped) else "."))
    if "--map" in finding.remedy and isinstance(settings, Mapped):
        setting = rf"columns = {{ \1 }} under [{settings.section}]"
        return replace(finding, remedy=re.sub(r'("[^"]*" = "[^"]*") under \[columns\]', setting, finding.remedy))
    if "--map" in finding.remedy:
        advice = finding.remedy.partition(", or say")[0]
        return replace(finding, remedy="Rename the column." if "--map" in advice else f"{advice}.")
    return finding


def read_side_table(folder: Path, settings: SideTables, spec: TableSpec, findings: list[Finding]) -> pd.DataFrame:
    """The table; without rows where the campaign has none, or it cannot be read."""
    with reporting(findings):
        if name := getattr(settings, spec.name) or _by_convention(folder, spec.name):
            return read_with(settings, inside(folder, name, CAMPAIGN_TOML), name, spec, findings)
    return with_columns(pd.DataFrame(), spec)


def _by_convention(folder: Path, table: str) -> str | None:
    names = [
        path.name
        for path in sorted(folder.iterdir())
        if path.suffix.lower() in TABLE_SUFFIXES and tokens(path.stem) == tokens(table) and path.name[0] not in ".~"
    ]
    if len(names) > 1:
        remedy = f'Remove one, or name one under [tables] in campaign.toml: {table} = "{names[0]}".'
        raise refuse(f"There are several such tables: {', '.join(names)}.", remedy, file=names[0])
    return names[0] if names else None


def at_rows(rows: pd.DataFrame, message: str, remedy: str, column: str = "") -> list[Finding]:
    """An error for each of a table's rows."""
    places = zip(rows["file"], rows["row"], strict=True)
    return [Finding("error", message, remedy, file, int(row), column) for file, row in places]


def unknown_parts(frame: pd.DataFrame) -> list[Finding]:
    """An error for the first row of each word that is no part of the section."""
    rows = frame[~frame["part"].isin(PARTS)].drop_duplicates("part")[:20]
    errors = at_rows(rows, "This is no part of the section.", f"Use {', '.join(PARTS)}.", "part")
    return [replace(error, value=word[:60]) for error, word in zip(errors, rows["part"], strict=True)]


def rows_without(frame: pd.DataFrame, *columns: str) -> list[Finding]:
    empty = frame[frame[list(columns)].isna().all(axis=1)]
    return at_rows(empty, f"The row has no value for {' or '.join(columns)}.", "Fill it in, or remove the row.")


def stacked(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    """One table under the other. An empty one does not change the columns' types."""
    if first.empty or second.empty:
        return first if second.empty else second
    return pd.concat([first, second], ignore_index=True)


def typed_first(typed: pd.DataFrame, reduced: pd.DataFrame, spec: TableSpec, findings: list[Finding]) -> pd.DataFrame:
    """Both sets of rows. Where they share a key the typed row stands, and is reported if the two differ by a tenth."""
    if typed.empty or reduced.empty:
        return stacked(typed, reduced)
    key = list(spec.key)
    names = [column.name for column in spec if column.kind == "number" and column.unit]
    both = typed.merge(reduced, on=key, suffixes=("", " reduced"))
    given, found = both[names].to_numpy(float), both[[f"{name} reduced" for name in names]].to_numpy(float)
    for (_, row), own, other in zip(both.iterrows(), given, found, strict=True):
        size = pd.Series(own).abs().max()
        for name, difference, value in zip(names, abs(own - other), other, strict=True):
            if difference > CONFLICT * size:
                message = f"This disagrees with {row['file reduced']}, which gives {value:.4g} {spec[name].unit}."
                remedy = "The typed value is used. Correct it, or remove the row."
                findings.append(
                    Finding("warning", message, remedy, row["file"], int(row["row"]), name, f"{row[name]:g}")
                )
    fresh = ~pd.MultiIndex.from_frame(reduced[key]).isin(pd.MultiIndex.from_frame(typed[key]))
    return pd.concat([typed, reduced[fresh]], ignore_index=True)
