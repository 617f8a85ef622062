"""Typing errors of a source, which `campaign.toml` corrects so that the laboratory's file stays as it is."""

from dataclasses import dataclass, replace

import numpy as np

from panelbench.campaigns.completion import Fill
from panelbench.campaigns.config import Correction, did_you_mean
from panelbench.campaigns.defaults import checked_value
from panelbench.fields.settings import CAMPAIGN_TOML
from panelbench.files.grid import cell_text
from panelbench.files.tables import RawTable
from panelbench.findings import DataError, Finding, refuse, reporting
from panelbench.typed_columns.reader import Typed


@dataclass(frozen=True)
class _Cell:
    """By its position among the table's rows and among its headers."""

    place: int
    position: int


def correct(typed: Typed, raw: RawTable, corrections: list[Correction]) -> tuple[Typed, list[Fill]]:
    """The table with the corrected values, and without the findings about what they replace."""
    frame, findings, fills = typed.frame.copy(deep=False), list(typed.findings), []
    done: set[_Cell] = set()
    for correction in corrections if "specimen" in frame and not typed.unsettled else ():
        with reporting(findings):
            cell = _Cell(_row_of(correction, typed), _position_of(correction, typed))
            if cell in done:
                raise _fault(correction, "This cell is corrected twice.", "Remove one of the two corrections.")
            done.add(cell)
            match, row = typed.matches[cell.position], int(raw.rows[cell.place])
            column, was = match.fields[0], raw.columns[cell.position].text[cell.place].as_py()
            empties = correction.value == ""
            value = np.nan if empties else checked_value(column, correction.value, match.unit)
            if frame.at[cell.place, column.name] == value:
                message = f"The correction of {correction.specimen} changes nothing."
                findings.append(
                    Finding("warning", message, "Check its specimen and column.", CAMPAIGN_TOML, column=column.name)
                )
                continue
            frame.at[cell.place, column.name] = value
            findings[:] = [f for f in findings if (f.file, f.row, f.column) != (raw.name, row, column.name)]
            message = f"This is corrected to {cell_text(correction.value) or 'an empty cell'}: {correction.reason}"
            findings.append(Finding("note", message, "", raw.name, row, column.name, was))
            source = f"{raw.name}, row {row} has {was!r}: {correction.reason}"
            fills.append(Fill(column.name, np.arange(len(frame)) == cell.place, "corrected", source))
    return replace(typed, frame=frame, findings=findings), fills


def _row_of(correction: Correction, typed: Typed) -> int:
    names, lines = typed.frame["specimen"].fillna(""), typed.frame["row"]
    named = names == correction.specimen
    if not named.any():
        remedy = did_you_mean(correction.specimen, names) or "Spell it as the table does."
        raise _fault(correction, "A correction names a specimen that the table lacks.", remedy)
    places = np.flatnonzero(named if correction.row is None else named & (lines == correction.row))
    if len(places) != 1:
        message = f"The specimen of this correction stands in row {' and '.join(map(str, lines[named][:9]))}."
        raise _fault(correction, message, f"Say which is meant: row = {lines[named].iloc[-1]}.")
    return int(places[0])


def _position_of(correction: Correction, typed: Typed) -> int:
    """The column may be named as in the dictionary, or by its header."""
    read = {position: match for position, match in enumerate(typed.matches) if match.field}
    for names in (
        {m.fields[0].name: p for p, m in read.items()},
        {n: p for p, m in read.items() for n in (m.name, m.header)},
    ):
        if correction.column in names:
            return names[correction.column]
    remedy = f"Name one of {', '.join(match.fields[0].name for match in read.values())}."
    raise _fault(correction, "A correction names a column that is not read from the table.", remedy)


def _fault(correction: Correction, message: str, remedy: str) -> DataError:
    return refuse(message, remedy, file=CAMPAIGN_TOML, column=correction.column, value=correction.specimen)
