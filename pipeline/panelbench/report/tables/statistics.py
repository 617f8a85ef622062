"""The comparison of methods and the regressions, as tables for people."""

from collections.abc import Mapping

import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.report import synthetic
from panelbench.report.tables.calibration import calibration_tables
from panelbench.report.tables.footnotes import footnotes
from panelbench.report.tables.model import Table, display
from panelbench.stats.leagues import ENTRANT
from panelbench.stats.population import describe_exclusions
from panelbench.stats.wording import worded

HOW_SUMMARISED = (
    "Ratios are test / predicted, and unsafe is below 1. The confidence intervals (CI) allow for repeated designs and "
    "for laboratories. Flagged tests lie outside the method's validity, and count."
)
HOW_RANKED = (
    "Rank 1 has the lowest COV on the specimens that all ranked methods share; a rank says nothing of safety. "
    "Any rank marked * could in truth have the lowest COV, allowing for the number of methods. A tie means that these "
    "tests cannot tell that one pair apart, not that the two are equally good."
)
FACTORS = (
    "With the nominal yield stress, the predicted strength must carry γM* rec. times every design load. It is the "
    "largest factor that the tests or the numerical cases (FE / predicted) ask for, and covers unflagged panels only. "
    "Usable is the share of the cases' strength that it leaves. γM* tests is the factor from the tests alone. "
    "γM* and γM are those of EN 1990 D.8, which counts tests as independent; "
    "γM divides the characteristic resistance, and γM* corr. allows for repeated designs."
)
OF_LEAGUE = "γM* rec. is the factor of the whole league, and usable the share of the strength that it leaves."
TRENDS = (
    "Least squares of test / predicted on each variable; intervals and p-values allow for repeated designs and "
    "for laboratories. "
    "p_method is corrected (Holm) for the trends tried on that method, and p_all for all that were tried. "
    "p_ordinary is what a spreadsheet gives: uncorrected, with every test counted as independent."
)
FACTOR_HEADINGS = {
    "gamma_M_star_recommended": "γM* rec.",
    "gamma_M": "γM",
    "gamma_M_star": "γM*",
    "gamma_M_star_correlated": "γM* corr.",
    "gamma_M_star_tests": "γM* tests",
}
CASE_HEADINGS = {
    "n_cases": "n, cases",
    "mean_cases": "mean, cases",
    "cov_cases": "COV, cases",
    "usable_strength": "usable",
}
PLAIN = ["n", "designs", "mean", "cov", "min", "max", "share_unsafe", "flagged", "own_rule"]
# Each table's title and note.
CAPTIONS = {
    "summary": ("Every method on as-built specimens, in full", HOW_SUMMARISED),
    "summary_by_campaign": ("As-built specimens, by campaign", ""),
    "summary_damaged": ("Damaged specimens", "A method that does not model the damage is flagged."),
    "ranking": (
        "The ranked methods on their shared specimens",
        "The shared set holds the most predictions, methods × specimens, with no campaign counting for over ten.",
    ),
    "shared_specimens": ("The specimens that the ranks rest on", ""),
    "pairs": (
        "Each two methods on the specimens that they share",
        "cov_ratio is the first method's COV over the other's. Its interval and p-value come from leaving out one "
        "design at a time, and are not corrected for the number of pairs.",
    ),
    "distributions": (
        "Normal and lognormal fits to test / predicted",
        "The lognormal's location and scale are those of the logarithm. The Anderson-Darling test counts tests as "
        "independent, and with few of them rejects little: a fit that passes is not thereby proved.",
    ),
    "outliers": (
        "Outliers",
        "By the generalised ESD test on the logarithm, with each large laboratory on its own. They count.",
    ),
    "modes": (
        "Predicted against observed failure modes",
        "A related prediction names a part or a near relative of what was seen. share_by_guessing is what always "
        "naming the commonest observed mode would get right. A mode that is unknown or unclassified is not scored.",
    ),
    "observed_modes": ("How the observed failure modes were read", ""),
    "exclusion_reasons": ("Exclusions in brief", ""),
    "exclusions": ("Predictions that do not count, and why", ""),
    "strongest_trends": ("The strongest trend of each method", TRENDS),
    "trends": ("Trends of test / predicted", TRENDS),
    "trend_influence": (
        "Specimens that sway a trend",
        "Their Cook's distance passes 4/n, or they alone fix the slope.",
    ),
    "behaviour_fits": (
        "The lines of SSC-433 Figures 4.1, 4.10 and 4.17",
        "Figure 4.1 includes damaged specimens, as the report does. "
        "p_value allows for repeated designs and for laboratories, except in Figure 4.10; p_ordinary does not.",
    ),
    "index_separation": (
        "Does an interaction index of 1 or more foretell interactive buckling?",
        "As-built specimens with an observed mode. auc is the chance that an interactive failure has the higher index "
        "of a mixed pair: 0.5 is no skill. The p-value (Fisher's) and the interval count specimens as independent.",
    ),
}


def comparison_table(name: str, frame: pd.DataFrame, *, numerical: bool = False) -> Table:
    """The frame with its caption from `CAPTIONS`."""
    title, note = (worded(text, numerical) for text in CAPTIONS[name])
    return Table(name, title, frame, note)


def exclusions_table(exclusions: pd.DataFrame) -> Table:
    """The exclusions of a comparison in brief, or each of those of one method."""
    if "method" in exclusions:
        return comparison_table("exclusion_reasons", describe_exclusions(exclusions, exclusions["method"].nunique()))
    return comparison_table("exclusions", exclusions).without_empty_columns()


def headline_table(summary: pd.DataFrame, name: str, title: str, *, numerical: bool = False) -> Table:
    """A comparison for reading: notes become footnotes, and columns with nothing to say are left out."""
    keys = summary.columns[: summary.columns.get_loc("n")]
    marks, notes = footnotes(summary)
    # Where the evidence supports no factor, those of Annex D would only mislead.
    factors = summary.reindex(columns=list(FACTOR_HEADINGS)).where(summary["gamma_M_star_recommended"].notna())
    factors = factors[["gamma_M_star_recommended"]] if numerical else factors
    beside = summary.reindex(columns=list(CASE_HEADINGS)).rename(columns=CASE_HEADINGS)
    beside["n, cases"] = beside["n, cases"].astype("Int64").replace(0, pd.NA)
    shown = {
        "predicts": summary["league"] if summary["league"].ne("collapse").any() else "",
        "rank": rank_text(summary),
        "tied with": summary["tied_with"],
        "n": summary["n"],
        "designs": summary["designs"],
        "mean": summary["mean"],
        "mean CI": interval_text(summary, "mean"),
        "COV": summary["cov"],
        "COV CI": interval_text(summary, "cov"),
        "min": summary["min"],
        "max": summary["max"],
        "unsafe %": 100 * summary["share_unsafe"],
        **({} if numerical else beside.drop(columns="usable")),
        **factors.rename(columns=FACTOR_HEADINGS),
        "usable": beside["usable"],
        "shared n": summary["n_shared"].astype("Int64"),
        "shared COV": summary["cov_shared"],
        "flagged": summary["flagged"],
        "outliers": summary["outliers"],
        "note": marks,
    }
    values = pd.DataFrame(shown, index=summary.index)
    values = values.loc[:, values.astype("str").fillna("").ne("").any() | values.empty]
    if summary["n_shared"].eq(summary["n"]).fillna(False).all():
        values = values.drop(columns=["shared n", "shared COV"], errors="ignore")
    general = HOW_SUMMARISED.replace(" and for laboratories", "") if numerical else HOW_SUMMARISED
    explained = [worded(text, numerical) for text in (general, HOW_RANKED * ("rank" in values))]
    digits = {"unsafe %": 0, **dict.fromkeys(("min", "max", "usable", *FACTOR_HEADINGS.values()), 2)}
    frame = pd.concat([summary[keys], values], axis=1)
    return Table(
        name,
        title,
        frame,
        " ".join(filter(None, [*explained, (OF_LEAGUE if numerical else FACTORS) * ("γM* rec." in values), *notes])),
        digits,
    )


def rank_text(summary: pd.DataFrame) -> pd.Series:
    """The rank, with a star where the method could be the best."""
    best = summary["could_be_best"].map({True: "*"}).astype("str").fillna("")
    return summary["rank"].astype("Int64").astype("str").fillna("") + best


def interval_text(frame: pd.DataFrame, name: str) -> list[str]:
    ends = zip(frame[f"{name}_low"], frame[f"{name}_high"], strict=True)
    digits = 3 if (frame[f"{name}_high"] - frame[f"{name}_low"]).min() < 0.05 else 2
    return ["" if pd.isna(low) else f"{display(low, digits)}–{display(high, digits)}" for low, high in ends]


def statistics_tables(s: Mapping[str, pd.DataFrame]) -> dict[str, Table]:
    """The tables of the tests' statistics by their names, the headline first."""
    summary, ratios, trends = s["summary"], s["ratios"], s["trends"].dropna(subset="p_value")
    ranked = summary["rank"].notna() & summary["league"].isin(s["ranking"]["league"].head(1))
    frames = {
        **s,
        "summary_by_campaign": s["summary_by_campaign"][["campaign", "method", "league", *PLAIN]],
        "summary_damaged": s["summary_damaged"][["method", "league", *PLAIN]],
        "shared_specimens": ratios.loc[ratios["shared"], ["quantity", "league", *NAMES, "design"]].drop_duplicates(),
        "pairs": s["method_pairs"],
        "outliers": ratios.loc[ratios["outlier"], ["method", *NAMES, "damaged", "ratio"]],
        "modes": s["mode_scores"],
        "strongest_trends": trends.sort_values("p_value", kind="stable").drop_duplicates(ENTRANT).drop(columns="note"),
    }
    tables = [
        headline_table(summary[ranked], "headline", "Ranked methods: test / predicted on as-built specimens"),
        headline_table(
            summary[~ranked & (summary["n"] > 0)], "other_methods", "The other methods, on what each covers"
        ),
        *(comparison_table(name, frames[name]) for name in CAPTIONS),
        *calibration_tables(s),
    ]
    made_up = synthetic.counted(s)
    return {table.name: synthetic.labelled(table, made_up) for table in tables}
