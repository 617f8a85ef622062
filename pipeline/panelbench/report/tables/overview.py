"""The short tables that a page leads with. The files in `tables/` have every column of each."""

from collections.abc import Mapping

import pandas as pd

from panelbench.report.tables.footnotes import OURS
from panelbench.report.tables.model import Table
from panelbench.report.tables.statistics import rank_text

Frames = Mapping[str, pd.DataFrame]
FACTOR = "gamma_M_star_recommended"
BRIEF = ["rank", "method", "n", "mean", "cov", "unsafe %", FACTOR, "ours"]
DIGITS = {"mean": 2, "min": 2, "unsafe %": 0, FACTOR: 2}
NOTE = (
    "Ratios are test / predicted, and unsafe is below 1. Rank 1 scatters least, which says nothing of safety; any "
    "marked * could be the best. Where there is no factor, the tests support none."
)


def brief(summary: pd.DataFrame, title: str, note: str = "", more: tuple[str, ...] = ()) -> Table:
    """Rows of a summary in eight columns and `more`, with footnotes for the rules of ours that they rest on."""
    places, rules = pd.factorize(summary["own_rule"].replace("", None))
    marks = [f"{OURS}{place + 1}" if place >= 0 else "" for place in places]
    frame = summary.assign(rank=rank_text(summary), ours=marks, **{"unsafe %": 100 * summary["share_unsafe"]})
    frame = frame.assign(league=frame["league"] if frame["league"].ne("collapse").any() else "")
    footnotes = "; ".join(f"{OURS}{number} {rule}" for number, rule in enumerate(rules, start=1))
    note = f"{note} Rules of ours, not the source's: {footnotes}." if footnotes else note
    return Table("summary", title, frame[[*BRIEF[:2], *more[:1], *BRIEF[2:], *more[1:]]], note.strip(), DIGITS)


def _ranked(frames: Frames) -> pd.Series:
    summary = frames["summary"]
    return summary["rank"].notna() & summary["league"].isin(frames["ranking"]["league"].head(1))


def ranked_table(frames: Frames) -> Table:
    return brief(frames["summary"][_ranked(frames)], "Ranked methods: test / predicted on as-built specimens", NOTE)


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
    note = "The intervals and p-values allow for repeated designs."
    return Table("trends", "Test / predicted against the interaction index", lines[columns], note)
