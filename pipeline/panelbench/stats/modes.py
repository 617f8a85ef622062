"""Observed failure modes, read from free text, and how often methods predict them."""

import re
from functools import lru_cache

import pandas as pd

from panelbench.fields.modes import Mode

# Each phrase is taken out of the text once it is found, so the more specific ones come first.
PHRASES = {
    Mode.LOCAL_DAMAGE: r"local web failure|short section|local damage|net section",
    Mode.STIFFENER_INDUCED: r"stiffener induced(?: (?:overall|column|flexural))*|\bsi[fo]?\b",
    Mode.PLATE_INDUCED: r"plate induced(?: (?:overall|column|flexural))*|\bpi[fo]?\b|interacti(?:ve|on)",
    Mode.TRIPPING: r"\btrip|(?:flexural )?torsional|\bst\b",
    Mode.WEB_BUCKLING: r"web (?:local )?buckl|buckling of (?:the )?(?:stiffener )?web",
    Mode.PLATE_BUCKLING: r"\blpb\b|plat(?:e|ing) (?:local )?buckl|buckling of (?:the )?plat|local buckl",
    Mode.TENSION_YIELD: r"(?:overall )?bending|plastic hinge|tensi(?:on|le) yield",
    Mode.OVERALL_BUCKLING: r"\bocb\b|overall|column|global|euler|grillage|flexural buckl",
    Mode.SHEAR: r"\bshear",
    Mode.YIELD: r"yield|squash",
}
DENIED = re.compile(r"\b(?:no|not|without)\b.*?(?=[,;+.()]|\b(?:but|then)\b|$)")
# Predictions that name the same mechanism in other words, and those that name a part or a near relative of it.
SAME = {Mode.TENSION_YIELD: {Mode.YIELD}, Mode.YIELD: {Mode.TENSION_YIELD}}
RELATED = {
    Mode.PLATE_INDUCED: {Mode.PLATE_BUCKLING, Mode.OVERALL_BUCKLING},
    Mode.STIFFENER_INDUCED: {Mode.OVERALL_BUCKLING, Mode.TRIPPING},
    Mode.TRIPPING: {Mode.STIFFENER_INDUCED, Mode.WEB_BUCKLING},
    Mode.WEB_BUCKLING: {Mode.TRIPPING},
    Mode.OVERALL_BUCKLING: {Mode.PLATE_INDUCED, Mode.STIFFENER_INDUCED},
    Mode.PLATE_BUCKLING: {Mode.PLATE_INDUCED},
    Mode.TENSION_YIELD: {Mode.OVERALL_BUCKLING},
    Mode.LOCAL_DAMAGE: {Mode.WEB_BUCKLING},
}
SCORED = ["right", "related", "wrong"]
UNSCORED = ["not_observed", "unclassified", "not_predicted"]


@lru_cache(maxsize=4096)
def modes_named(text: str) -> frozenset[Mode]:
    """Every mode that the text names and does not deny."""
    rest, found = DENIED.sub(" ", re.sub(r"[\s_-]+", " ", text.lower())), set()
    for mode, phrase in PHRASES.items():
        rest, hits = re.subn(phrase, " ", rest)
        if hits:
            found.add(mode)
    return frozenset(found)


def governing(text: str) -> frozenset[Mode]:
    """The modes that ended the test. Plate buckling and then overall buckling is plate-induced collapse."""
    named = modes_named(text)
    final = named - {Mode.PLATE_BUCKLING}
    if final - {Mode.PLATE_INDUCED} == {Mode.OVERALL_BUCKLING} and len(named) > 1:
        return frozenset({Mode.PLATE_INDUCED})
    return final or named


def is_interactive(texts: pd.Series) -> pd.Series:
    """Whether plate and overall buckling interacted; empty where the text gives no mode."""
    verdicts = {text: Mode.PLATE_INDUCED in modes for text in texts.dropna().unique() if (modes := governing(text))}
    return texts.map(verdicts).astype("boolean")


def verdict(observed: str, predicted: str) -> str:
    """One of `SCORED` or `UNSCORED`."""
    seen, said = governing(observed), governing(predicted)
    if not seen:
        return "unclassified" if observed.strip() else "not_observed"
    if not said:
        return "not_predicted"
    if said & seen.union(*(SAME.get(mode, ()) for mode in seen)):
        return "right"
    return "related" if said & modes_named(observed).union(*(RELATED.get(mode, ()) for mode in seen)) else "wrong"


def score_modes(included: pd.DataFrame) -> pd.DataFrame:
    """The verdicts of each collapse method in each league, counted, with damaged specimens apart.

    `share_by_guessing` is what always naming the commonest observed mode would get right on the same specimens.
    """
    collapse = included[included["quantity"] == "collapse"].fillna({"failure_mode": "", "mode": ""})
    keys = ["damaged", "method", "league"]
    cases = collapse.groupby([*keys, "failure_mode", "mode"]).size().reset_index(name="count")
    cases["verdict"] = list(map(verdict, cases["failure_mode"], cases["mode"]))
    cases["seen"] = list(map(_label, cases["failure_mode"]))
    counts = cases.groupby([*keys, "verdict"])["count"].sum().unstack(fill_value=0)
    counts = counts.reindex(columns=[*SCORED, *UNSCORED], fill_value=0).rename_axis(columns=None)
    n = counts[SCORED].sum(axis=1).astype(int)
    commonest = cases[cases["verdict"].isin(SCORED)].groupby([*keys, "seen"])["count"].sum().groupby(keys).max()
    table = counts.assign(n=n, share_right=counts["right"] / n, share_by_guessing=commonest / n).reset_index()
    return table[["method", "damaged", "n", *SCORED, "share_right", "share_by_guessing", *UNSCORED, "league"]]


def observed_modes(specimens: pd.DataFrame) -> pd.DataFrame:
    """Each text that was given, how it was read, and how many specimens have it."""
    counts = specimens.groupby("failure_mode").size().drop("", errors="ignore").reset_index(name="n")
    return counts.assign(read_as=list(map(_label, counts["failure_mode"])))[["failure_mode", "read_as", "n"]]


def _label(text: str) -> str:
    return " or ".join(mode.label for mode in sorted(governing(text))) or "unclassified"
