"""What a column and a table of the dictionary consist of."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal

Kind = Literal["number", "integer", "text", "choice", "flag"]
# The columns that say where a row was read.
PLACE = ("file", "row")


@dataclass(frozen=True)
class Field:
    """A column. Values are stored in `unit`, which is empty for a pure number.

    A value outside `limits` is an error, and one outside `usual` a warning; both include their ends.
    `choices` maps each stored word to its other spellings. A column with `sets` is a shorthand: it fills the empty
    cells of those columns and is not stored. A `newer` column came after the first release, so a table that lacks it
    takes its default without a warning, and one that uses its name for something else is not refused.
    `wordings` are further names. They give way to `aliases`, and likewise yield a column that holds something else.
    """

    name: str
    meaning: str
    unit: str = ""
    kind: Kind = "number"
    limits: tuple[float, float] | None = None
    usual: tuple[float, float] | None = None
    aliases: tuple[str, ...] = ()
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    required: bool = False
    default: float | str | None = None
    sets: tuple[str, ...] = ()
    newer: bool = False
    wordings: tuple[str, ...] = ()

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "integer")

    @property
    def header(self) -> str:
        """The name with the stored unit: `t [mm]`."""
        return f"{self.name} [{self.unit}]" if self.unit else self.name


@dataclass(frozen=True)
class TableSpec:
    """A table, stored as `processed/<name>.parquet`. No two rows of one campaign share their `key` columns."""

    name: str
    meaning: str
    fields: tuple[Field, ...]
    key: tuple[str, ...] = ()

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.fields]

    def __iter__(self) -> Iterator[Field]:
        return iter(self.fields)

    def __contains__(self, name: object) -> bool:
        return any(column.name == name for column in self.fields)

    def __getitem__(self, name: str) -> Field:
        return {column.name: column for column in self.fields}[name]


def text_field(name: str, meaning: str, *aliases: str, required: bool = False) -> Field:
    return Field(name, meaning, kind="text", aliases=aliases, required=required)


def choice_field(name: str, meaning: str, *words: str, required: bool = False) -> Field:
    """A choice among words that have no other spellings."""
    return Field(name, meaning, kind="choice", choices=dict.fromkeys(words, ()), required=required)


def strength_field(name: str, meaning: str, *aliases: str, sets: tuple[str, ...] = (), required: bool = False) -> Field:
    """A yield or tensile strength of steel."""
    return Field(
        name, meaning, "MPa", limits=(80, 2500), usual=(150, 1200), aliases=aliases, sets=sets, required=required
    )


CAMPAIGN = Field("campaign", "Name of the campaign's folder", kind="text")
LABORATORY = Field("laboratory", "Where the specimen was tested", kind="text", aliases=("lab",))
SPECIMEN = Field(
    "specimen",
    "Name of the specimen, kept as typed",
    kind="text",
    required=True,
    aliases=("id", "name", "test", "panel", "model", "sample", "label", "spec", "specimen id", "specimen name",
             "specimen no", "specimen number", "test id", "test no", "test name", "panel id", "panel no", "model no",
             "sample id", "n", "Versuch", "Probe", "Prüfkörper", "Versuchskörper", "essai", "éprouvette"),
    wordings=("identification", "identifier", "designation", "panel name", "model name", "model id", "case", "case id",
              "case no", "case name"),
)  # fmt: skip
