"""Ratios as colours that diverge about 1, and the matrix of specimens and methods in those colours."""

import math
from dataclasses import dataclass
from functools import cache
from html import escape

import pandas as pd
from markupsafe import Markup

from panelbench.fields.keys import NAMES
from panelbench.fields.predictions import COMPUTED
from panelbench.report.site.parts.text import plain
from panelbench.report.site.paths import specimen_path

# The colours are full at this ratio and at its inverse, and still light enough for dark text.
FULL = 1.6
UNSAFE, SAFE = (230, 126, 60), (84, 160, 208)
SCALE = (0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.25, 1.4, 1.6)
SIGNS = {"not_applicable": "–", "missing_input": "?", "not_converged": "!"}
NO_RESULT = "∅"


@cache
def colour(ratio: float) -> str:
    """White at 1, orange below and blue above, on a logarithmic scale."""
    share = min(abs(math.log(max(ratio, 1e-9))) / math.log(FULL), 1.0)
    return "#" + "".join(f"{round(255 + share * (end - 255)):02x}" for end in (UNSAFE if ratio < 1 else SAFE))


def heat_cell(ratio: float, text: str, title: str = "", kind: str = "") -> str:
    said = f' title="{escape(plain(title))}"' if title else ""
    kinds = " ".join(filter(None, ("n", "unsafe" * (round(ratio, 9) < 1), kind)))
    return f'<td class="{kinds}" style="background:{colour(round(ratio, 2))}"{said}>{text}</td>'


@dataclass(frozen=True)
class Matrix:
    """`name` is the id of its section, `methods` has the title of each, and `body` the rows of its table."""

    name: str
    title: str
    methods: dict[str, str]
    count: int
    body: Markup


def matrix(
    name: str, title: str, specimens: pd.DataFrame, predictions: pd.DataFrame, methods: dict[str, str], numerical: bool
) -> Matrix:
    """`specimens` has the names and each one's `state`. A method with no prediction of any of them gets no column."""
    rows = predictions[predictions["method"].isin(list(methods))].merge(specimens[[*NAMES, "collapsed"]])
    used = set(rows.loc[rows["status"].isin(COMPUTED), "method"])
    methods = {method: full for method, full in methods.items() if method in used}
    rows = rows[rows["method"].isin(used)]
    columns = (
        rows["ratio"],
        rows["status"],
        rows["reason"].fillna(""),
        rows["own_rule"].fillna(""),
        rows["collapsed"].eq("no"),
    )
    texts = map(_cell, *(column.tolist() for column in columns))
    cells = dict(zip(zip(*(rows[key].tolist() for key in (*NAMES, "method")), strict=True), texts, strict=True))
    lacking = _without_ratio("not_applicable", "the method has no result for it")
    lines = [
        f'<tr><td><a href="{escape(specimen_path(campaign, specimen, numerical))}">{escape(specimen)}</a></td>'
        f"<td>{escape(campaign)}</td><td>{escape(state)}</td>"
        f"{''.join([cells.get((campaign, specimen, method), lacking) for method in methods])}</tr>"
        for campaign, specimen, state in specimens[[*NAMES, "state"]].itertuples(index=False)
    ]
    return Matrix(name, title, methods, len(lines), Markup("\n".join(lines)))


def _cell(ratio: float, status: str, reason: str, own_rule: str, lower_bound: bool) -> str:
    if not math.isfinite(ratio):
        return _without_ratio(status, reason)
    if lower_bound:  # It shows nothing unsafe, so it has no colour.
        return f'<td class="n bound" title="It did not collapse, so this is a lower bound">{ratio:.2f}</td>'
    marks = {
        "own": own_rule and f"A rule of ours: {own_rule}",
        "flagged": f"Outside validity: {reason}" * (status == "outside_validity"),
    }
    said = {kind: words for kind, words in marks.items() if words}
    return heat_cell(ratio, f"{ratio:.2f}", ". ".join(said.values()), " ".join(said))


@cache
def _without_ratio(status: str, reason: str) -> str:
    why = "there is no result to compare with" if status in COMPUTED else plain(reason)
    return f'<td class="why" title="{escape(why)}">{SIGNS.get(status, NO_RESULT)}</td>'
