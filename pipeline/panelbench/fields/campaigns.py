"""The columns of the tables that describe the campaigns, the origin of their values, and what was found in them."""

from panelbench.fields.model import CAMPAIGN, SPECIMEN, Field, TableSpec

ORIGIN_WORDS = ("given", "nominal", "inferred", "default", "derived", "reduced")


def _text(name: str, meaning: str) -> Field:
    return Field(name, meaning, kind="text")


CAMPAIGNS = TableSpec(
    "campaigns",
    "One row for each campaign, from its `campaign.toml`.",
    (
        CAMPAIGN,
        _text("title", "Title; the folder's name where there is none"),
        _text("laboratory", "Where the tests were made"),
        Field("year", "Year of the tests or of their publication", kind="integer"),
        _text("citation", "Publication or report to cite"),
        _text("licence", "Terms on which the data may be used"),
        _text("rig", "Supports, edge restraints and loading"),
        _text("notes", "Anything else that a user of the data should know"),
        Field("synthetic", "Whether the data are made up rather than measured", kind="flag"),
    ),
)

ORIGINS = TableSpec(
    "origins",
    "Where each value of the specimen table comes from.",
    (
        CAMPAIGN,
        SPECIMEN,
        _text("column", "Column of the specimen table"),
        Field(
            "origin",
            "`derived` follows exactly from other columns; `reduced` comes from a measurement file",
            kind="choice",
            choices=dict.fromkeys(ORIGIN_WORDS, ()),
        ),
        _text("source", "The publication's table, the file and row, or the reason"),
    ),
    key=("specimen", "column"),
)

FINDINGS = TableSpec(
    "findings",
    "What validation found. A note needs no action.",
    (
        Field("severity", "An error stops the run", kind="choice", choices={"error": (), "warning": (), "note": ()}),
        CAMPAIGN,
        _text("file", "Path within the workspace"),
        Field("row", "Line or sheet row, as an editor numbers it", kind="integer"),
        _text("column", "Column, or the header of one that was not understood"),
        _text("value", "The cell as typed if it could not be read, and otherwise its value in the stored unit"),
        _text("message", "What is wrong"),
        _text("remedy", "What to do"),
    ),
)
