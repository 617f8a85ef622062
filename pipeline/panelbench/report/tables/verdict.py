"""The answer on the first screen: which method to use, with what factor, and which rule costs the least steel."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from panelbench.report import synthetic
from panelbench.stats.leagues import in_order, in_words

Row = Mapping[str, Any]
FACTOR = "gamma_M_star_recommended"
# A method is advised only if it leaves this share of the cases unflagged. A narrow range would flatter it.
LEAST_COVERED = 0.5
# Usable strengths closer than this, which is less than a factor moves with one design left out, count as equal.
ABOUT_EQUAL = 0.015
HOW_TO_APPLY = (
    "With the nominal yield stress, the predicted strength must carry the factor times every design load. The factor "
    "covers unflagged panels only."
)


def verdict(frames: Mapping[str, pd.DataFrame]) -> list[str]:
    """A few paragraphs, as plain text, on the first league of collapse in which methods are ranked."""
    summary, ranking = frames["summary"], frames["ranking"]
    leagues = in_order(league for league in ranking["league"].astype("str") if league.startswith("collapse"))
    if not leagues:
        return ["There are too few tests that the methods share to rank them. The tables give what each one covers."]
    rows = summary[(summary["league"] == leagues[0]) & (summary["n"] > 0)]
    paragraphs = advice(rows)
    if paragraphs:
        paragraphs.append(f"{HOW_TO_APPLY}{_unscored(rows)}")
    else:
        paragraphs = _on_tests_alone(rows, ranking[ranking["league"] == leagues[0]])
    return [*filter(None, [synthetic.warning(frames)]), *paragraphs]


def advice(rows: pd.DataFrame) -> list[str]:
    """Which method and which rule leave the most strength, from one league's rows of a comparison.

    It is empty where no method has a factor and enough unflagged numerical cases.
    """
    if "usable_strength" not in rows:
        return []
    scored = rows[rows["usable_strength"].notna() & rows["for_design"]]
    scored = scored.assign(covered=scored["n_cases"] - scored["flagged_cases"])
    scored = scored.sort_values(["usable_strength", "method"], ascending=[False, True])
    wide = scored["covered"] >= LEAST_COVERED * scored["n_cases"].max()
    if not wide.any():
        return []
    best = scored[wide].to_dict("records")[0]
    tests = f"On {best['n']} tests of {best['designs']} designs, test / predicted has a mean of {best['mean']:.2f}"
    first = [
        f"For {in_words(best['league'])}, use “{best['method']}” with γM* = {best[FACTOR]:.2f}.",
        f"After that factor it leaves {_percent(best)} of a panel's strength for use, the most of any method"
        f"{' that covers half of the numerical cases' * (best['method'] != scored['method'].iloc[0])}.",
        f"{tests} and a COV of {best['cov']:.3f}." * (best["n"] > 1),
        f"The tests are of {best['rests_on']}." * bool(best["rests_on"]),
        f"On {best['n_cases']} numerical cases, FE / predicted has a mean of {best['mean_cases']:.2f}",
        f"and a COV of {best['cov_cases']:.3f}.",
        *_cautions(best),
    ]
    rules = scored["design_rule"]
    return [" ".join(filter(None, first)), *_rules(scored[wide & rules], scored[~wide & rules], best["method"])]


def _rules(rules: pd.DataFrame, narrow: pd.DataFrame, advised: str) -> list[str]:
    """`narrow` are the rules that flag most of the cases. The method that is `advised` has had its cautions."""
    if rules.empty:
        return []
    best, *others = rules.to_dict("records")
    level = [row for row in others if row["usable_strength"] > best["usable_strength"] - ABOUT_EQUAL]
    rest = ", ".join(f"“{row['method']}” {_percent(row)}" for row in others[len(level) :])
    higher = narrow[narrow["usable_strength"] > best["usable_strength"]].to_dict("records")
    sentences = [
        f"The most economical rule is “{best['method']}”, which leaves {_percent(best)} with γM* = {best[FACTOR]:.2f}.",
        *_cautions(best) * (best["method"] != advised),
        *(f"“{row['method']}” is about as good, with {_percent(row)} and γM* = {row[FACTOR]:.2f}." for row in level),
        f"The other rules leave: {rest}." * bool(rest),
        *(f"“{row['method']}” leaves {_percent(row)}, but covers only {row['covered']} cases." for row in higher),
    ]
    return [" ".join(filter(None, sentences))]


def _cautions(row: Row) -> list[str]:
    cautions = {
        f"It flags {row['flagged_cases']} of the {row['n_cases']} cases.": row["flagged_cases"],
        f"It clearly overrates {row['unsafe_cases']} that it does not flag; its calibration says where.": row[
            "unsafe_cases"
        ],
    }
    return [text for text, applies in cautions.items() if applies]


def _percent(row: Row) -> str:
    return f"{100 * row['usable_strength']:.0f} %"


def _unscored(rows: pd.DataFrame) -> str:
    """Of the FE model itself, and of outside predictions that were given for the tests alone."""
    names = rows.loc[(rows["n_cases"] == 0) & rows["rank"].notna(), "method"]
    return f" The numerical cases cannot score {', '.join(f'“{name}”' for name in names)}." if len(names) else ""


def _on_tests_alone(rows: pd.DataFrame, ranking: pd.DataFrame) -> list[str]:
    """Without numerical cases, the choice is the method that scatters least, of those that have a factor."""
    factors = rows.set_index("method")[FACTOR]
    with_factor = ranking[ranking["method"].map(factors).notna()]
    best = (with_factor if len(with_factor) else ranking).iloc[0]
    own, others = rows.set_index("method").loc[best["method"]], int(ranking["could_be_best"].sum()) - 1
    use = (
        f"Use “{best['method']}” with γM* = {own[FACTOR]:.2f}: of the methods that have a factor, it scatters least."
        if len(with_factor)
        else f"“{best['method']}” scatters least. These tests support no factor for it."
    )
    tested = f" The tests are of {own['rests_on']}, under {best['load_class']} load." if own["rests_on"] else ""
    doubts = {
        f"These tests cannot tell its scatter from that of {others} other method(s).": others and best["could_be_best"],
        "It overrates strength, so never use it without a factor.": best["mean_high"] < 1,
        f"{best['flagged']} of the tests lie outside its validity.": best["flagged"],
        f"It rests on a rule of ours: {own['own_rule']}.": own["own_rule"],
        HOW_TO_APPLY: len(with_factor),
    }
    return [
        f"{use}{tested}",
        f"On {best['n']} tests of {best['designs']} designs, test / predicted has a mean of {best['mean']:.2f} and a "
        f"COV of {best['cov']:.3f}. {' '.join(text for text, applies in doubts.items() if applies)}".strip(),
    ]
