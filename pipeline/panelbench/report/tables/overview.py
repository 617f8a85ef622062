"""The short tables that a page leads with. The files in `tables/` have every column of each."""

from collections.abc import Mapping, Sequence

import pandas as pd

from panelbench.report.tables.model import Table

Frames = Mapping[str, pd.DataFrame]
FACTOR = "gamma_M_star_recommended"
DIGITS = {"mean": 2, "min": 2, "unsafe %": 0, FACTOR: 2}
NOTE = (
    "Ratios are test / predicted, and unsafe is below 1. Rank 1 scatters least on the tests that all share; a rank "
    "says nothing of safety, and any marked * could be the best. Divide a prediction made with the nominal yield "
    "stress by the factor; where there is none, the tests do not support one."
)


def brief(summary: pd.DataFrame, title: str, note: str = NOTE) -> Table:
    """Rows of the summary in at most eight columns."""
    rank = summary["rank"].astype("Int64").astype("str").fillna("") + summary["could_be_best"].eq(True).map(
        {True: "*", False: ""}
    )
    frame = summary.assign(rank=rank, **{"unsafe %": 100 * summary["share_unsafe"]})
    return Table(
        "summary",
        title,
        frame.reindex(columns=["rank", "method", "n", "mean", "cov", "min", "unsafe %", FACTOR]),
        note,
        DIGITS,
    )


def _ranked(frames: Frames) -> pd.Series:
    summary = frames["summary"]
    return summary["rank"].notna() & summary["league"].isin(frames["ranking"]["league"].head(1))


def ranked_table(frames: Frames) -> Table:
    return brief(frames["summary"][_ranked(frames)], "Ranked methods: test / predicted on as-built specimens")


def others_table(frames: Frames) -> Table:
    summary = frames["summary"]
    return brief(summary[~_ranked(frames) & (summary["n"] > 0)], "The other methods, on what each covers", "")


def index_table(frames: Frames, methods: Sequence[str]) -> Table:
    """The lines of `methods` on the interaction index, in that order."""
    lines = pd.DataFrame({"method": methods}, dtype="str").merge(
        frames["trends"].query("variable == 'interaction_index'")
    )
    columns = ["method", "n", "slope", "slope_low", "slope_high", "r", "p_value", "p_method", "note"]
    note = "The intervals and p-values allow for repeated designs."
    return Table("trends", "Test / predicted against the interaction index", lines[columns], note)
