"""What a column is called where people read it: words or a symbol, its unit, and what it means.

`words` names the columns of the dictionary, whose units and meanings are their own. `results` describes the columns
that only results have.
"""

import re
from dataclasses import dataclass
from functools import cache

from panelbench.fields import campaigns, checks, curves, measurements, methods, parameters, predictions, specimens
from panelbench.fields.labels.results import RESULTS
from panelbench.fields.labels.words import WORDS
from panelbench.fields.model import Field, TableSpec

SUBSCRIPT = re.compile(r"_\{(.*?)\}")
BOUNDS = {"low": "lower", "high": "upper"}
# Where a name is in several tables, and the table is not one of them, the first counts.
_MODULES = (predictions, parameters, specimens, methods, curves, checks, campaigns, measurements)
SPECS = {spec.name: spec for module in _MODULES for spec in vars(module).values() if isinstance(spec, TableSpec)}
ABOUT_A_SPECIMEN = {*parameters.PARAMETERS.names, "damaged", "assumed", "laboratory"}
# A numerical case is never called a test.
FOR_CASES = {
    "test /": "FE /", "test over": "FE result over", "test and prediction": "FE result and prediction",
    "test result": "FE result", "test loads": "loads at collapse", "by testing": "by more cases",
    "tests": "cases", "test": "case", "specimens": "cases", "specimen": "case", "was seen to fail": "failed",
    "observed": "FE", "sigma_test": "sigma_FE",
}  # fmt: skip
_ABOUT_TESTS = re.compile(rf"\b(?:{'|'.join(FOR_CASES)})(?!\w)", re.IGNORECASE)


@dataclass(frozen=True)
class Label:
    """`words` writes a subscript as `_{M}`. A user's own column has no `meaning`, and its words are as typed."""

    words: str
    meaning: str = ""
    unit: str = ""

    @property
    def heading(self) -> str:
        return f"{self.words} [{unit_text(self.unit)}]" if self.unit else self.words

    @property
    def text(self) -> str:
        """The heading as plain text."""
        return SUBSCRIPT.sub(r"\1", self.heading) if self.meaning else self.heading


def unit_text(unit: str) -> str:
    return unit.replace("*", "·").replace("^2", "²").replace("^3", "³").replace("^4", "⁴")


@cache
def label(column: str, table: str = "", *, numerical: bool = False) -> Label:
    """The label of a column, which may carry its unit: `t [mm]`. `table` settles a name with several meanings."""
    name, bracket, unit = column.removesuffix("]").partition(" [")
    found = _find(column, table)
    if found is None and bracket and (bare := _find(name, table)):
        found = Label(bare.words, bare.meaning, unit)
    if found is None:
        return Label(column)
    return Label(for_cases(found.words), for_cases(found.meaning), found.unit) if numerical else found


def for_cases(text: str) -> str:
    """The project's own words about tests, as they read for numerical cases."""

    def reworded(found: re.Match[str]) -> str:
        words = FOR_CASES[found[0].lower()]
        return words[0].upper() + words[1:] if found[0][0].isupper() else words

    return _ABOUT_TESTS.sub(reworded, text)


def _find(name: str, table: str) -> Label | None:
    if f"{table}.{name}" in RESULTS:
        return Label(*RESULTS[f"{table}.{name}"])
    if table in SPECS and name in SPECS[table]:
        return _of_field(SPECS[table][name], table)
    if table == specimens.SPECIMENS.name and name not in ABOUT_A_SPECIMEN:
        return None  # A user's own column, which may have the name of any result.
    if name in RESULTS:
        return Label(*RESULTS[name])
    if spec := next((spec for spec in SPECS.values() if name in spec), None):
        return _of_field(spec[name], spec.name)
    stem, _, end = name.rpartition("_")
    if end in BOUNDS and stem in RESULTS:
        words, meaning = RESULTS[stem][:2]
        return Label(f"{words}, {BOUNDS[end]}", f"{meaning}: the {BOUNDS[end]} end of its confidence interval")
    return None


def _of_field(field: Field, table: str) -> Label:
    words = WORDS.get(f"{table}.{field.name}") or WORDS.get(field.name) or field.name.replace("_", " ").capitalize()
    return Label(words, field.meaning, field.unit)
