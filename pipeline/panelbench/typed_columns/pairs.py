"""Two columns of any table as pairs of test and prediction, in one unit."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

from panelbench.fields.model import CAMPAIGN, LABORATORY, SPECIMEN, Field, TableSpec
from panelbench.fields.specimens import SPECIMENS
from panelbench.files import units
from panelbench.files.numbers import Numbers
from panelbench.files.tables import Column, RawTable, frame_table
from panelbench.findings import Finding, UsageError, refuse, settle
from panelbench.mechanics.arrays import Array
from panelbench.typed_columns.cells import Cells
from panelbench.typed_columns.column_units import FAMILY_OF, two_units
from panelbench.typed_columns.reader import FRAME, Conventions, TableOptions, Typed, open_file, type_table
from panelbench.typed_columns.rules import apply_rules, value_rules
from panelbench.typed_columns.unused import doubted, not_used
from panelbench.typed_columns.vocabulary import Match, Vocabulary
from panelbench.typed_columns.wording import fold

# Columns that are used if the table has them.
LABELS = TableSpec(
    "pairs",
    "What is known of each pair",
    (SPECIMEN, CAMPAIGN, LABORATORY, SPECIMENS["design"], SPECIMENS["collapsed"], Field("interaction_index", "")),
)

# In `P_n` and `R_m` the last letter means nominal or mean, and not newtons or metres.
SUBSCRIPT = re.compile(r"[_,][a-z]$")
LAST_ROWS = 8
# A ratio of test and prediction beyond this, or below its inverse, is more likely a slip than a finding.
FAR = 5


@dataclass(frozen=True, eq=False)
class Pairs:
    """`pairs` has `test` and `predicted`, positive or empty, with `row` and `LABELS`. `table` has every column."""

    pairs: pd.DataFrame
    table: pd.DataFrame
    has_designs: bool


def read_pairs(
    source: Path | pd.DataFrame, test: str, predicted: str, options: TableOptions, also_used: Collection[str] = ()
) -> Pairs:
    """Without a `design` column each row is a design of its own. Bad cells raise DataError, all at once.

    The columns that are neither read nor `also_used` by the caller are named in a note.
    """
    raw = _open(source, {fold(test), fold(predicted), *(fold(_name(each)) for each in (test, predicted))}, options)
    chosen = [_find(raw, test, "--test"), _find(raw, predicted, "--predicted")]
    if chosen[0] is chosen[1]:
        raise UsageError(f"--test and --predicted both name the column {chosen[0].header!r}.")
    cells = Cells.of(raw, chosen, options.decimal)
    parsed = [cells.parse(column) for column in chosen]
    stated = [_stated_unit(column, options.units, raw) for column in chosen]
    unit = _common_unit(chosen, stated, parsed, cells)
    measured, expected = (_positive(*each, unit, cells) for each in zip(chosen, stated, parsed, strict=True))
    settled = {name for column in chosen for name in (column.header, _name(column.header))}
    options = replace(options, units={key: each for key, each in options.units.items() if key not in settled})

    others = [column for column in raw.columns if column not in chosen and _name(column.header) not in also_used]
    labels = _labels(replace(raw, columns=[column for column in raw.columns if column not in chosen]), options)
    pairs = labels.frame.reindex(columns=["row", *LABELS.names]).assign(test=measured, predicted=expected)
    pairs = pairs.astype({column.name: "str" for column in LABELS if not column.numeric})
    doubts = [doubted(match) for match in labels.matches if match.doubt]
    read = {match.header for match in labels.matches if match.fields or match.doubt}
    unused = [*doubts, *not_used([column.header for column in others if column.header not in read])]
    broken = apply_rules(labels.frame, LABELS.name, value_rules(pairs["collapsed"], LABELS["collapsed"]))
    placed = (replace(finding, file=raw.name) for finding in unused)
    settle(
        [
            *labels.findings,
            *cells.findings,
            *broken,
            *placed,
            *_unnamed_summaries(pairs, raw.name),
            *_far_apart(pairs, raw.name),
        ]
    )
    rows = "row " + pairs["row"].astype("str")
    table = pd.DataFrame({_name(column.header): cells.own(column) for column in reversed(raw.columns)})
    filled = pairs.fillna({"specimen": rows, "design": rows, "campaign": "", "laboratory": "", "collapsed": "yes"})
    return Pairs(filled, table, pairs["design"].notna().any())


def _labels(raw: RawTable, options: TableOptions) -> Typed:
    """Of several columns for one label, the surest is taken, and of those the first."""

    def first_only(matches: list[Match], _: Vocabulary) -> list[Finding]:
        taken = set()
        for place, match in sorted(enumerate(matches), key=lambda pair: pair[1].by):
            if match.field is None or match.field.name in taken:
                matches[place] = match.unused()
            else:
                taken.add(match.field.name)
        return []

    return type_table(raw, LABELS, options, Conventions(first_only, declared=[column.header for column in raw.columns]))


def _unnamed_summaries(pairs: pd.DataFrame, file: str) -> list[Finding]:
    """A last row that holds the mean or the sum of those above it would pass for one more test."""
    values = pairs[["test", "predicted"]]
    above, last = values.shift().expanding(3), pairs.index >= len(pairs) - LAST_ROWS
    remedy = "It counts as a test. If it is none, remove it or write Mean in its first cell."
    return [
        Finding("warning", f"This row holds the {word} of the rows above it.", remedy, file, int(row))
        for word, summary in (("mean", above.mean()), ("sum", above.sum()))
        for row in pairs["row"][last & np.isclose(values, summary, rtol=1e-3).all(axis=1) & (above.std()["test"] > 0)]
    ]


def _far_apart(pairs: pd.DataFrame, file: str) -> list[Finding]:
    """No method is so far out, but a unit may be."""
    ratios = pairs["test"] / pairs["predicted"]
    far = pairs["row"][(ratios > FAR) | ratios.between(0, 1 / FAR, inclusive="right")]
    if far.empty:
        return []
    message = f"test / predicted is {ratios[far.index[0]]:.3g} here, and as far from 1 in {len(far):,} row(s) in all."
    return [Finding("warning", message, "Check the units, and the decimal marks.", file, int(far.iloc[0]))]


def _open(source: Path | pd.DataFrame, wanted: set[str], options: TableOptions) -> RawTable:
    if isinstance(source, pd.DataFrame):
        return frame_table(source, FRAME)

    def known(cell: str) -> bool:
        return fold(cell) in wanted or fold(_name(cell)) in wanted

    return open_file(source, str(source), known, options)


def _name(header: str) -> str:
    return header if SUBSCRIPT.search(header) else units.split_header(header)[0]


def _find(raw: RawTable, name: str, flag: str) -> Column:
    """The column with this header, given with or without its unit; failing that, in any spelling."""
    wanted = " ".join(name.split())
    for spell in (str, fold):
        for headers in ([c.header for c in raw.columns], [_name(c.header) for c in raw.columns]):
            found = [c for c, header in zip(raw.columns, headers, strict=True) if spell(header) == spell(wanted)]
            if len(found) > 1:
                message = f"{flag} {name} fits several columns: {', '.join(column.header for column in found)}."
                raise refuse(message, "Give the whole header, or rename one.", file=raw.name, row=raw.header_row)
            if found:
                return found[0]
    known = ", ".join(repr(column.header) for column in raw.columns)
    raise UsageError(f"{flag}: {raw.name} has no column {name!r}. Its columns are {known}.")


def _stated_unit(column: Column, given: Mapping[str, str], raw: RawTable) -> str:
    """From the options, the row of units, the header or the heading over it. The first three must agree."""
    in_header = "" if SUBSCRIPT.search(column.header) else units.split_header(column.header)[1]
    named = [given[key] for key in (column.header, _name(column.header)) if key in given]
    stated = [each for each in (*named, column.unit.strip("[]() "), in_header) if each not in units.NO_UNIT]
    known = {each: unit for each in stated if (unit := units.parse_unit(each))}
    for one, other in pairwise(known.values()):
        if one.dimension != other.dimension or not math.isclose(one.size, other.size):
            raise two_units(list(known), column.header, raw.name, raw.header_row)
    families = [given[family] for family in FAMILY_OF.values() if family in given]
    return next(iter([*known, *stated]), column.shared_unit or (families[0] if len(families) == 1 else ""))


def _common_unit(columns: list[Column], stated: list[str], parsed: list[Numbers], cells: Cells) -> str:
    """The first usual unit that a header or a cell gives; empty if there is none."""
    typed = [reading.unit for numbers in parsed for reading in numbers.remarkable]
    unit = next((each for each in (*stated, *typed) if each and units.parse_unit(each)), "")
    if not unit and stated[0] != stated[1]:
        message = (
            f"Neither {columns[0].header} nor {columns[1].header} has a known unit, so they are taken to share one."
        )
        cells.findings.append(Finding("warning", message, file=cells.table.name))
    return unit


def _positive(column: Column, own: str, parsed: Numbers, unit: str, cells: Cells) -> Array:
    place = {"file": cells.table.name, "column": column.header}
    try:
        scale = units.factor(own, unit) if own and unit else 1.0
    except units.UnitError as error:
        remedy = f"Give both columns units of one kind, each at the end of its header, like [{unit}]."
        raise refuse(str(error), remedy, row=cells.table.header_row, **place) from None
    if unit and not own and parsed.lacks_unit:
        message = f"The column has no unit, and is taken to be in {unit} like the other."
        cells.findings.append(Finding("warning", message, "Put its unit in the header.", row=None, **place))
    values = cells.numbers(column, parsed, Field(column.header, "", unit), scale)
    wrong = np.flatnonzero((values <= 0) | np.isinf(values))
    remedy = "Correct it, or empty the cell to leave the row out."
    cells.report(column, column.header, wrong, "error", "A resistance must be positive, not zero or negative.", remedy)
    return values
