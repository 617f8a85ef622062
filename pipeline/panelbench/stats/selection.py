"""A filter that was written for the tests, applied to the numerical cases beside them."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from panelbench.mechanics.arrays import Mask
from panelbench.stats.where import evaluate

# The columns that say where a specimen comes from, and not what it is like.
PROVENANCE = frozenset({"campaign", "laboratory", "specimen", "design", "synthetic"})
MOST_TRIED = 20


class Selected(NamedTuple):
    """`overruled` says that the filter as written would have left out every case, for its provenance alone."""

    rows: Mask
    overruled: bool = False


def select_cases(where: str, tests: pd.DataFrame, cases: pd.DataFrame) -> Selected:
    """The cases that meet the filter, of which `tests` are the tests that meet it.

    `campaign == 'a' and beta > 2` chooses among the tests, and no case is of that campaign. Where that leaves no case,
    the cases are taken to come from where the tests do, and only the filter's other conditions apply to them.
    """
    rows, named = evaluate(where, cases, quiet=True)
    provenance = sorted(named & PROVENANCE)
    if rows.any() or not provenance or tests.empty:
        return Selected(rows)
    sources = tests[provenance].drop_duplicates().sort_values(provenance).head(MOST_TRIED).to_dict("records")
    rows = np.any([evaluate(where, cases.assign(**source), quiet=True).rows for source in sources], axis=0)
    return Selected(rows, bool(rows.any()))


def in_group(rows: pd.DataFrame, labels: dict[str, object]) -> Mask:
    """The rows that have these values, but for those of provenance: cases count beside the tests of every campaign."""
    kept = np.ones(len(rows), dtype=bool)
    for name, value in labels.items():
        if name in rows and name not in PROVENANCE:
            kept &= (rows[name].isna() if pd.isna(value) else rows[name].eq(value).fillna(False)).to_numpy(dtype=bool)
    return kept
