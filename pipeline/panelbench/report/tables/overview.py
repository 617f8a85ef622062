"""The short tables that a page leads with. The files in `tables/` have every column of each."""

from collections.abc import Mapping

import pandas as pd

from panelbench.report.tables.footnotes import OURS
from panelbench.report.tables.model import Table
from panelbench.report.tables.statistics import rank_text

Frames = Mapping[str, pd.DataFrame]
FACTOR = "gamma_M_star_recommended"
BRIEF = ["rank", "method", "n", "mean", "cov", "unsafe %", FACTOR, "ours"]
# With numerical cases: the answer first, and then the two kinds of evidence side by side.
HEADLINE = [
    "rank", "method", FACTOR, "usable_strength", "n", "mean", "cov", "n_cases", "mean_cases", "cov_cases",
    "flagged_cases", "unsafe_cases", "ours",
]  # fmt: skip
DIGITS = {"mean": 2, "min": 2, "unsafe %": 0, FACTOR: 2, "mean_cases": 2, "usable_strength": 2}
NOTE = (
    "Ratios are test / predicted, and unsafe is below 1. Rank 1 scatters least on the tests, which says nothing of "
    "safety; the tests cannot tell those marked * from it. Where there is no factor, the evidence supports none."
)
CASES_NOTE = (
    "On the numerical cases the ratio is FE / predicted; they are never pooled with the tests. The usable strength is "
    "the share of the unflagged cases' strength that the factor leaves. Unsafe cases are unflagged ones that the "
    "method clearly overrates."
)


def brief(
    summary: pd.DataFrame, title: str, note: str = "", more: tuple[str, ...] = (), columns: list[str] = BRIEF
) -> Table:
    """Rows of a summary in `columns` and `more`, with footnotes for the rules of ours that they rest on."""
    places, rules = pd.factorize(summary["own_rule"].replace("", None))
    marks = [f"{OURS}{place + 1}" if place >= 0 else "" for place in places]
    frame = summary.assign(rank=rank_text(summary), ours=marks, **{"unsafe %": 100 * summary["share_unsafe"]})
    frame = frame.assign(league=frame["league"] if frame["league"].ne("collapse").any() else "")
    footnotes = "; ".join(f"{OURS}{number} {rule}" for number, rule in enumerate(rules, start=1))
    note = f"{note} Rules of ours, not the source's: {footnotes}." if footnotes else note
    return Table("summary", title, frame[[*columns[:2], *more[:1], *columns[2:], *more[1:]]], note.strip(), DIGITS)


def _ranked(frames: Frames) -> pd.Series:
    summary = frames["summary"]
    return summary["rank"].notna() & summary["league"].isin(frames["ranking"]["league"].head(1))


def ranked_table(frames: Frames) -> Table:
    rows = frames["summary"][_ranked(frames)]
    if "n_cases" not in rows or not rows["n_cases"].any():
        return brief(rows, "Ranked methods: test / predicted on as-built specimens", NOTE)
    counts = rows[["n_cases", "flagged_cases", "unsafe_cases"]].astype("Int64").where(rows["n_cases"] > 0)
    rows = rows.assign(**counts.replace({"unsafe_cases": {0: pd.NA}}))
    return brief(rows, "Ranked methods on the tests and the numerical cases", f"{NOTE} {CASES_NOTE}", columns=HEADLINE)


def others_table(frames: Frames) -> Table:
    rows = frames["summary"][~_ranked(frames) & (frames["summary"]["n"] > 0)]
    return brief(rows, "The other methods, on what each covers", more=("league",))


def factor_table(frames: Frames) -> Table:
    """The factor to use, with what it rests on or why there is none."""
    rows = frames["summary"][frames["summary"]["n"] > 0]
    table = brief(rows, "The factor to use", more=("league", "rests_on", "note"))
    return table.only("method", "league", "n", FACTOR, "ours", "rests_on", "note")


def index_table(lines: pd.DataFrame) -> Table:
    columns = ["method", "n", "slope", "slope_low", "slope_high", "r", "p_value", "p_method", "note"]
    note = "The intervals and p-values allow for repeated designs and for laboratories."
    return Table("trends", "Test / predicted against the interaction index", lines[columns], note)
