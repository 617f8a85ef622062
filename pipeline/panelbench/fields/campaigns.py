"""The columns of the tables that describe the campaigns, the origin of their values, and what was found in them."""

from typing import Literal, get_args

from panelbench.fields.model import CAMPAIGN, SPECIMEN, Field, TableSpec, choice_field, text_field
from panelbench.findings import Severity

Kind = Literal["test", "numerical"]
Origin = Literal["given", "nominal", "inferred", "default", "derived", "reduced", "corrected"]

CAMPAIGNS = TableSpec(
    "campaigns",
    "One row for each campaign, from its `campaign.toml`.",
    (
        CAMPAIGN,
        text_field("title", "Title; the folder's name where there is none"),
        text_field("laboratory", "Where the tests were made"),
        Field("year", "Year of the tests or of their publication", kind="integer"),
        text_field("citation", "Publication or report to cite"),
        text_field("licence", "Terms on which the data may be used"),
        text_field("rig", "Supports, edge restraints and loading"),
        text_field("notes", "Anything else that a user of the data should know"),
        Field("synthetic", "Whether the data are made up rather than measured", kind="flag"),
        choice_field("kind", "Physical tests, or numerical cases, which are never pooled with them", *get_args(Kind)),
    ),
)

ORIGINS = TableSpec(
    "origins",
    "Where each value of the specimen table comes from.",
    (
        CAMPAIGN,
        SPECIMEN,
        text_field("column", "Column of the specimen table"),
        choice_field(
            "origin",
            "`derived` follows exactly from other columns; `reduced` comes from a measurement file; `corrected` "
            "replaces a typing error of the source",
            *get_args(Origin),
        ),
        text_field("source", "The publication's table, the file and row, or the reason"),
    ),
    key=("specimen", "column"),
)

FINDINGS = TableSpec(
    "findings",
    "What validation found. A note needs no action.",
    (
        choice_field("severity", "An error stops the run", *get_args(Severity)),
        CAMPAIGN,
        text_field("file", "Path within the workspace"),
        Field("row", "Line or sheet row, as an editor numbers it", kind="integer"),
        text_field("column", "Column, or the header of one that was not understood"),
        text_field("value", "The cell as typed if it could not be read, and otherwise its value in the stored unit"),
        text_field("message", "What is wrong"),
        text_field("remedy", "What to do"),
    ),
)
