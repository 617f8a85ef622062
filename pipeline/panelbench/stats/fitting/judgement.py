"""A fit's figures side by side, and what speaks against it."""

from collections.abc import Iterator, Mapping

import pandas as pd

from panelbench.mechanics.arrays import Array
from panelbench.stats.fitting.folds import FIGURES, HeldOut, figures_of
from panelbench.stats.frames import stack
from panelbench.stats.leagues import in_words, place_in_order
from panelbench.stats.summary import summarise
from panelbench.stats.wording import worded

STAGES = ("before", "fitted", "held_out")
# A COV that grows by this factor, or a mean that falls by it to below 1, is clearly worse.
CLEARLY = 1.1


def by_league(leagues: pd.Series, ratios: Mapping[str, Array]) -> pd.DataFrame:
    """The `FIGURES` of each league at each stage. `ratios` holds those of each stage."""
    parts = (
        ({"stage": stage}, summarise(pd.DataFrame({"league": leagues.to_numpy(), "ratio": own}), ["league"]))
        for stage, own in ratios.items()
    )
    table = stack(parts, ["league", "stage", *FIGURES])
    return table.sort_values("league", key=place_in_order, kind="stable", ignore_index=True)


def ways_table(ways: list[HeldOut]) -> pd.DataFrame:
    return pd.DataFrame([{"without": way.without, "folds": len(way.folds), **figures_of(way.ratios)} for way in ways])


def doubts(before: Array, worst: HeldOut, other: pd.DataFrame, numerical: bool) -> Iterator[str]:
    """`other` is `by_league` on the other kind of evidence."""
    was, now = figures_of(before), figures_of(worst.ratios)
    if worst.failed:
        yield worded(
            f"Refitted without {worst.without}, the method has no positive strength for {worst.failed} test(s). "
            "The fit is unstable, so it gets no held-out factor and cannot be saved. Free fewer coefficients.",
            numerical,
        )
    elif now["cov"] > was["cov"]:
        yield (
            f"Without {worst.without}, the COV is {now['cov']:.3f}, against {was['cov']:.3f} before the fit. The fit "
            "does not lessen the scatter on data that it has not seen."
        )
    there = "tests" if numerical else "numerical cases"
    for league, rows in other.groupby("league", sort=False):
        was, now = rows[FIGURES].to_dict("records")
        where = f"On the {there} of {in_words(str(league))}"
        if now["n"] < was["n"]:
            yield f"{where}, the fitted method has no positive strength for {was['n'] - now['n']} of {was['n']}."
        if now["cov"] > CLEARLY * was["cov"]:
            yield f"{where}, the fit raises the COV from {was['cov']:.3f} to {now['cov']:.3f}."
        if now["mean"] < min(was["mean"] / CLEARLY, 1):
            yield f"{where}, the fit lowers the mean from {was['mean']:.3f} to {now['mean']:.3f}, which is unsafe."
