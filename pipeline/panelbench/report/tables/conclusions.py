"""What the regressions show, in sentences. They follow the numbers, since a new campaign joins each line."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

Frames = Mapping[str, pd.DataFrame]
# The y and x of each figure of SSC-433, and what it concludes from it.
FIGURES = {
    "4.1": (
        "The plate buckling load over the peak load",
        "the published interaction index",
        "SSC-433 concludes that plates buckle later, relative to collapse, where the index is small.",
    ),
    "4.10": (
        "The peak load over the column strength",
        "the moment at that load over the plastic moment",
        "SSC-433 concludes that series of different size and steel fall on one line, as beam-columns do. Its figure "
        "has three more tests, whose moments it does not print. Here p counts every test as independent.",
    ),
    "4.17": (
        "The peak load over the load that yields the plate",
        "the published interaction index",
        "SSC-433 finds a line for each laboratory, with very different slopes.",
    ),
}


def index_conclusion(trends: pd.DataFrame, confidence: float) -> str:
    """Whether the methods' errors change with the interaction index, from their lines on it."""
    lines = trends.dropna(subset="p_value")
    if lines.empty:
        return "Too few tests have an interaction index for a line."
    rising = int((lines["slope"] > 0).sum())
    plain, corrected = (lines.loc[lines[p] < 1 - confidence, "method"].unique() for p in ("p_value", "p_method"))
    found = f"Test / predicted rises with the index in {rising} of these {len(lines)} lines. "
    if not len(plain):
        return f"{found}No slope differs from zero at {100 * confidence:g} % confidence."
    return (
        f"{found}At {100 * confidence:g} % confidence the slope differs from zero for {', '.join(plain)}; allowing for "
        f"the other trends tried on each method, for {', '.join(corrected) or 'none'}."
    )


def ssc_433_conclusions(frames: Frames, moments: pd.DataFrame, confidence: float) -> dict[str, str]:
    """By the number of each figure, and under `moments`."""
    fits = frames["behaviour_fits"]
    fits = fits[fits["variable"] != "interaction_index"]
    found = {"moments": _moments(moments)}
    for number, (y, x, printed) in FIGURES.items():
        lines = [_line(fit, confidence) for fit in fits[fits["figure"] == number].to_dict("records")]
        found[number] = f"{y}, against {x}. {printed} {' '.join(lines) or 'No test here has what it needs.'}"
    return found


def _line(fit: Mapping[str, Any], confidence: float) -> str:
    tests = f"On {fit['n']} tests of {fit['designs']} designs" + (
        f" at {fit['series']}" * (fit["series"] != "all tests")
    )
    if fit["note"]:
        return f"{tests} there is no line: {fit['note']}."
    slope, r, p = fit["slope"], fit["r"], fit["p_value"]
    sure = "significant" if p < 1 - confidence else "not significant"
    numbers = f"{slope:.3f} (r = {r:.2f}, p = {p:.2g})".replace("-", "−").replace("e−", "e-")
    return (
        f"{tests} it {'falls' if slope < 0 else 'rises'} with a slope of {numbers}, {sure} at {100 * confidence:g} %."
    )


def _moments(moments: pd.DataFrame) -> str:
    both = moments.dropna(subset="predicted_moment")
    ratios = both["moments_ratio"].dropna()
    if ratios.empty:
        return "No measured moment has a predicted one of the same sign."
    other_way = both.loc[both["moments_ratio"].isna(), "specimen"]
    return (
        f"At the peak load, the measured mid-span moment is {ratios.min():.2f} to {ratios.max():.2f} times that of the "
        f"collapse analysis, with a median of {ratios.median():.2f} on {len(ratios)} tests. Without lateral load the "
        "moment is small, and follows the assumed bow."
    ) + (f" Bent the other way than predicted: {', '.join(other_way)}." if len(other_way) else "")
