"""The report's front page."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.fields.predictions import COMPUTED
from panelbench.report.contents import Contents
from panelbench.report.site.rendering import render_page
from panelbench.report.tables.buckling import buckling_verdict
from panelbench.report.tables.results import methods_in_order
from panelbench.report.tables.verdict import verdict

UNTESTED = {"collapse": "no test result", "onset": "no onset load measured"}


@dataclass(frozen=True)
class Matrix:
    """Ratios by specimen and method. Each row is a specimen's columns and its cells as (text, class, reason)."""

    quantity: str
    methods: list[str]
    rows: list[tuple[dict[str, Any], list[tuple[str, str, str]]]]


def index_page(contents: Contents) -> str:
    frames = contents.frames
    matrices = [_matrix(contents, quantity) for quantity in UNTESTED]
    shown = {method for matrix in matrices for method in matrix.methods}
    return render_page(
        "index",
        root="",
        contents=contents,
        tables=contents.tables,
        verdict=verdict(frames),
        matrices=matrices,
        idle=[method for method in frames["methods"]["method"] if method not in shown],
        campaigns=frames["campaigns"].to_dict("records"),
        buckling_verdict=buckling_verdict(frames["buckling_summary"]),
    )


def _matrix(contents: Contents, quantity: str) -> Matrix:
    methods, predictions = methods_in_order(contents.frames, quantity), contents.frames["predictions"]
    columns = predictions.loc[predictions["method"].isin(methods), [*NAMES, "method", "ratio", "status", "reason"]]
    cells = {
        (campaign, specimen, method): _cell(ratio, status, reason, quantity)
        for campaign, specimen, method, ratio, status, reason in columns.itertuples(index=False)
    }
    specimens = contents.frames["specimens"]
    if quantity == "onset":
        specimens = specimens[specimens["P_buckle_test"].notna()]
    rows = [
        (row, [cells[row["campaign"], row["specimen"], method] for method in methods])
        for row in specimens[[*NAMES, "damaged"]].to_dict("records")
    ]
    return Matrix(quantity, methods, rows)


def _cell(ratio: float, status: str, reason: str, quantity: str) -> tuple[str, str, str]:
    if pd.isna(ratio):
        why = UNTESTED[quantity] if status in COMPUTED else reason
        return why, "why", why
    flagged = status == "outside_validity"
    kinds = ["n", *(["unsafe"] if ratio < 1 else []), *(["flagged"] if flagged else [])]
    return f"{ratio:.2f}", " ".join(kinds), reason if flagged else ""
