"""A campaign's `reproduction.toml`: what a source prints under its tables, and why recomputed values differ."""

import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from panelbench.fields.settings import Settings, parse_settings
from panelbench.files.text import MAX_SETTINGS_BYTES, read_text
from panelbench.findings import refuse

FILE = "reproduction.toml"
# Unstated inputs, and the rounding of printed dimensions, account for smaller differences.
REAL_DIFFERENCE_PERCENT = 2.0
# What printing to few digits can hide.
ROUNDING = {"Mu": 0.5, "capacity_reduction": 0.5, "COV": 0.01, "e": 0.05}
# Loads that a table starts from. They should be the stored ones, to the digit.
INPUTS = ("P", "e")
UNKNOWN = "The cause is not known."
NOT_RECOMPUTED = "Not recomputed."


class Summary(Settings):
    """The mean and COV that are printed under a table of `rows` specimens."""

    source: str
    method: str
    rows: int
    mean: float
    cov: float


class NotRecomputed(Settings):
    source: str
    reason: str


class Cause(Settings):
    """It explains a `difference_percent` within `accounts_for`. A key that is left out matches every row."""

    text: str
    accounts_for: tuple[float, float]
    method: str = ""
    specimens: tuple[str, ...] = ()
    quantities: tuple[str, ...] = ()

    def concerns(self, row: Mapping[str, Any]) -> bool:
        return (
            self.method in ("", row["method"])
            and row["specimen"] in (self.specimens or [row["specimen"]])
            and row["quantity"] in (self.quantities or [row["quantity"]])
        )


class Notes(Settings):
    summary: tuple[Summary, ...] = ()
    not_recomputed: tuple[NotRecomputed, ...] = ()
    cause: tuple[Cause, ...] = ()


def load_notes(path: Path, name: str) -> Notes:
    """The file, which messages call `name`."""
    text, _ = read_text(path, name, limit=MAX_SETTINGS_BYTES)
    try:
        return parse_settings(Notes, tomllib.loads(text), name)
    except tomllib.TOMLDecodeError as error:
        raise refuse(f"This is not valid TOML: {error}.", "Correct that line, or remove the file.", file=name) from None


def explain(row: Mapping[str, Any], notes: Sequence[Notes]) -> str:
    """Why the two values of a row differ; empty where they agree. `notes` are those of the row's campaigns."""
    gap = abs(row["recomputed"] - row["published"])
    if gap != gap:
        reasons = (entry.reason for own in notes for entry in own.not_recomputed if entry.source == row["source"])
        return f"{NOT_RECOMPUTED} {next(reasons, '')}".strip()
    hidden = max(ROUNDING.get(row["quantity"], 0.0), abs(row["published"]) * REAL_DIFFERENCE_PERCENT / 100)
    if gap <= (min(hidden, 0.5) if row["quantity"] in INPUTS else hidden):
        return ""
    causes = [cause for own in notes for cause in own.cause if cause.concerns(row)]
    for cause in causes:
        if min(cause.accounts_for) <= row["difference_percent"] <= max(cause.accounts_for):
            return cause.text
    if causes:
        return "{} The known one accounts for {:+g} to {:+g} % only.".format(UNKNOWN, *sorted(causes[0].accounts_for))
    return UNKNOWN
