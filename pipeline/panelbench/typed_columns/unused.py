"""What is said of the columns that play no part: all are named, and one that may matter is a warning."""

import re
from collections.abc import Collection, Iterator, Sequence

import numpy as np
import pandas as pd

from panelbench.files import units
from panelbench.files.many import listed
from panelbench.findings import Finding, Notice
from panelbench.typed_columns.groups import holds_results
from panelbench.typed_columns.headers import KEEP, map_remedy, still_wanted
from panelbench.typed_columns.vocabulary import Match, Vocabulary, may_be_in
from panelbench.typed_columns.wording import words

LINE_LOAD = (1, -1, 0)
LOAD_UNITS = (units.FORCE, units.STRESS, units.MOMENT, LINE_LOAD)
LOAD_WORDS = re.compile(
    r"stress|load|force|pres|moment|shear|sigma|thrust|bend|compr|tensi|spannung|druck|last\b|kraft|schub|contrainte"
    r"|charge|effort|cisaill|\b(tau|trans|lat|axial|longit|ecc)|\b(head|str|mom|[fmnpqs] ?(x|y|z|xx|yy|xy)|txy)\b"
    r"|^[fmnpq]( \w{1,3})?$"
)
LOADS_AS_LENGTHS = re.compile(r"\bhead\b|\be[cx][cz]?entr|\becc\b")
STARTS_AS_A_NUMBER = r"[-+−]?[.,]?[0-9][-+.,'0-9eE ]*(?:[A-Za-z][\w/·*^²]*)?"
SUPPORTS = r"cl|cc|clamped|fixed|free|encastr[eé]|eingespannt|[scf]{4}|[scf](?:-[scf]){3}"
MOST_NAMED = 40
END_IT = f"Map it to `{KEEP}` to end this warning."


def remark_unused(
    unused: Sequence[tuple[Match, pd.Series]],
    vocabulary: Vocabulary,
    present: Collection[str],
    reserved: Collection[str],
    *,
    wary: bool,
) -> Iterator[Finding]:
    """A warning for each column that may matter, and one note for the others.

    `present` are the dictionary's columns that the table has. One with a `reserved` name is an earlier result.
    If `wary`, any numbers without a unit may be a load.
    """
    others = []
    for match, values in unused:
        if match.header not in reserved and (warning := _warning(match, values, vocabulary, present, wary)):
            yield warning
        else:
            others.append(match.header)
    yield from not_used(others)


def not_used(headers: Sequence[str]) -> list[Finding]:
    message = f"These columns are not used: {listed([*map(repr, headers)], MOST_NAMED)}."
    return [Notice("note", message)] if headers else []


def doubted(match: Match, more: str = "") -> Finding:
    """The warning for a column that was recognised, but cannot be used. `more` is added to its remedy."""
    assert match.doubt
    message, remedy = f"This column is not used. {match.doubt.message}", f"{match.doubt.remedy} {more}".strip()
    return Finding("warning", message, remedy, column=match.header)


def _warning(
    match: Match, values: pd.Series, vocabulary: Vocabulary, present: Collection[str], wary: bool
) -> Finding | None:
    if match.doubt:
        return doubted(match, END_IT)
    if "°" in match.unit or values.isna().all() or holds_results(match.group):
        return None
    numeric, unit = _holds_numbers(values), units.parse_unit(match.unit)
    close = [
        field
        for field in vocabulary.resembles(match.name)
        if may_be_in(field, match.unit) and (numeric or not field.unit)
    ]
    wanted = [field.name for field in still_wanted(close, present)]
    if wanted:
        reason = f"it looks like {' or '.join(wanted)}"
    elif unit and unit.dimension in LOAD_UNITS:
        reason = "by its unit it may be a load or a strength"
    elif any(field.unit for field in close):
        reason = "it looks like a quantity that another column gives"
    elif values.dtype.kind not in "iuf" and _names_a_support(values):
        reason = "by its words it may say how an edge is held"
    elif not numeric or _all_zero(values):
        return None
    elif (LOADS_AS_LENGTHS if unit else LOAD_WORDS).search(" ".join(words(match.header))):
        reason = "by its name it may be a load"
    elif wary and not unit:
        reason = "it holds numbers that may be a load"
    else:
        return None
    remedy = f"To use it, give {map_remedy(match.header, wanted[0] if len(wanted) == 1 else 'COLUMN')}. {END_IT}"
    return Finding("warning", f"This column is not used, though {reason}.", remedy, column=match.header)


def _holds_numbers(values: pd.Series) -> bool:
    """Whether any cell is a number, with or without a unit."""
    return values.dtype.kind in "iuf" or bool(values.str.fullmatch(STARTS_AS_A_NUMBER).any())


def _names_a_support(values: pd.Series) -> bool:
    """Whether any cell names another support than the simple one, which is the default."""
    said = values.dropna().drop_duplicates().str.lower()
    return bool((said.str.fullmatch(SUPPORTS) & ~said.str.fullmatch("[s-]+")).any())


def _all_zero(values: pd.Series) -> bool:
    return values.dtype.kind in "iuf" and not np.any(values.to_numpy(dtype=float, na_value=0.0))
