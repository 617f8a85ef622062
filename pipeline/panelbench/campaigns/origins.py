"""Where each value of a campaign's specimen table comes from."""

from collections.abc import Iterator, Mapping
from pathlib import PurePosixPath

import numpy as np
import pandas as pd

from panelbench.campaigns.completion import Draft, Fill
from panelbench.campaigns.config import did_you_mean
from panelbench.fields.campaigns import Origin
from panelbench.fields.measurements import TABLES
from panelbench.fields.settings import CAMPAIGN_TOML
from panelbench.fields.specimens import SPECIMENS
from panelbench.findings import Finding
from panelbench.mechanics.arrays import Mask
from panelbench.typed_columns.vocabulary import Match

Provenance = Mapping[str, tuple[Origin, str]]


def origins_of(draft: Draft, provenance: Provenance) -> pd.DataFrame:
    """A row for each filled cell. A typed value whose source is not stated traces to its file and row."""
    frame = draft.frame
    place = (frame["file"] + ", row " + frame["row"].astype("str")).to_numpy(dtype=object)
    parts = []
    for name in (column.name for column in SPECIMENS if not column.sets):
        origin = np.where(draft.empty(name), "", "given").astype(object)
        source = place.copy()
        if name in provenance:
            origin[origin != ""], source[:] = provenance[name]
        for fill in (fill for fill in draft.fills if fill.column == name and fill.origin != "corrected"):
            origin[fill.rows], stated = _origin(fill, provenance)
            source[fill.rows] = stated or place[fill.rows]
        for rows, correction in _corrections(draft, name):
            # A nominal value stays nominal, or its steel would pass as measured.
            plain = rows & np.isin(origin, ["given", ""])
            source[rows & ~plain] += f"; corrected, as {correction}"
            origin[plain], source[plain] = "corrected", correction
        if (rows := origin != "").any():
            names = frame["specimen"][rows]
            parts.append(
                pd.DataFrame({"specimen": names, "column": name, "origin": origin[rows], "source": source[rows]})
            )
    return pd.concat(parts).sort_index(kind="stable").reset_index(drop=True)


def _corrections(draft: Draft, name: str) -> Iterator[tuple[Mask, str]]:
    """The rows and the source of each correction of a column, or of a shorthand that filled it."""
    for correction in (fill for fill in draft.fills if fill.origin == "corrected"):
        if correction.column == name:
            yield correction.rows, correction.source
        for fill in draft.fills:
            if (fill.column, fill.typed_as) == (name, correction.column):
                yield correction.rows & fill.rows, correction.source


def _origin(fill: Fill, provenance: Provenance) -> tuple[Origin, str]:
    if fill.typed_as:
        return provenance.get(fill.column) or provenance.get(fill.typed_as) or (fill.origin, fill.source)
    if fill.origin == "reduced" and (stated := provenance.get(PurePosixPath(fill.source).parts[0].partition(".")[0])):
        return fill.origin, f"{fill.source}: {stated[1]}"
    return fill.origin, fill.source


def unknown_names(provenance: Provenance, matches: list[Match]) -> list[Finding]:
    """A misspelt name would let a nominal or inferred value pass as measured."""
    known = {
        *SPECIMENS.names,
        *(table.name for table in TABLES),
        *(name for match in matches if not match.field for name in (match.header, match.name)),
        "laboratory",
    }
    message = "A source is stated for this, which is neither a column nor a table."
    return [
        Finding(
            "warning",
            message,
            did_you_mean(name, sorted(known)) or "Use the dictionary's name.",
            CAMPAIGN_TOML,
            column=name,
        )
        for name in provenance
        if name not in known
    ]
