"""The tables of `compare` for a terminal: the few columns that answer the question, and one table for each league."""

from dataclasses import replace

import pandas as pd

from panelbench.report.tables.footnotes import footnotes
from panelbench.report.tables.model import Table, display
from panelbench.report.tables.statistics import comparison_table, interval_text, rank_text
from panelbench.report.tables.verdict import HOW_TO_APPLY, advice
from panelbench.stats.leagues import in_order, in_words
from panelbench.stats.wording import worded

# These columns go, in this order, until a table fits.
SPARE = ("min", "mean CI", "unsafe %", "flagged", "FE COV", "FE mean", "cases")
DIGITS = {"min": 2, "unsafe %": 0, "usable": 2}
CASES = {"n_cases": "cases", "mean_cases": "FE mean", "cov_cases": "FE COV"}
BESIDE = (
    "n, mean and COV are of test / predicted; cases, FE mean and FE COV are of FE / predicted on the numerical cases."
)
USABLE = "Usable is the share of the unflagged cases' strength that the factor leaves."
RATIOS = "Unsafe is below 1. Flagged tests lie outside the method's validity, and count."
RANKS = "Rank 1 scatters least on the tests that the ranked methods share, and any rank with * could be the best."
OF_LEAGUE = "It is that of the whole league, on all its evidence, whatever the filter."
FURTHER = "`calibrate METHOD` says what a factor rests on, and --full shows every column."
SHOWN = {
    "pairs": ["method", "other", "n", "cov_ratio", "p_value", "told_apart"],
    "modes": ["method", "damaged", "n", "right", "related", "wrong", "share_right", "share_by_guessing"],
}


def brief_comparison(summary: pd.DataFrame, title: str, width: int, numerical: bool) -> list[Table | str]:
    """Tables and paragraphs. Where the columns of `--by` are too wide, each of their groups gets a table."""
    keys, (marks, notes) = list(summary.columns[1 : summary.columns.get_loc("n")]), footnotes(summary)
    factors = summary["gamma_M_star_recommended"].map(lambda factor: display(factor, 2) or "none")
    cases = summary[list(CASES)].astype({"n_cases": "Int64"}).replace({"n_cases": {0: pd.NA}}).rename(columns=CASES)
    with_cases, with_factors = bool(summary["n_cases"].any()), bool(not numerical or summary["n_cases"].any())
    shown = summary[["method", *keys]].assign(
        rank=rank_text(summary),
        n=summary["n"],
        flagged=summary["flagged"],
        mean=summary["mean"],
        **{"mean CI": interval_text(summary, "mean"), "COV": summary["cov"], "min": summary["min"]},
        **{"unsafe %": 100 * summary["share_unsafe"]},
        **({} if numerical else cases),
        **{"factor": factors if with_factors else "", "usable": summary["usable_strength"], "notes": marks},
    )
    blocks: list[Table | str] = []
    for league in in_order(summary["league"]):
        whole = Table("comparison", f"{title}: {in_words(league)}", shown[summary["league"] == league], digits=DIGITS)
        parts = [whole]
        if keys and _width(_fitted(whole, width)) > width:
            parts = [
                replace(whole, title=f"{whole.title}; {_named(keys, key)}", frame=rows.drop(columns=keys))
                for key, rows in whole.frame.groupby(keys, dropna=False, sort=False)
            ]
        blocks += [_fitted(part, width) for part in parts]
        rows = summary[(summary["league"] == league) & (summary["n"] > 0)]
        blocks += advice(rows) if len(rows) > 1 and not (keys or numerical) else []
    general = [
        worded(f"{RATIOS} {RANKS * bool(summary['rank'].notna().any())}".strip(), numerical),
        BESIDE * (with_cases and not numerical),
        HOW_TO_APPLY * with_factors,
        OF_LEAGUE * (with_factors and numerical),
        USABLE * with_cases,
        FURTHER,
    ]
    return [*blocks, "\n".join([" ".join(filter(None, general)), *notes])]


def brief_table(name: str, frame: pd.DataFrame, numerical: bool) -> list[Table | str]:
    """The table of `pairs`, `modes` or `exclusions`."""
    table = comparison_table(name, frame, numerical=numerical)
    if name == "exclusions":
        reason = frame["cause"] + (": " + frame["detail"]).where(frame["detail"] != "", "")
        return [replace(table, frame=frame.drop(columns=["cause", "detail"]).assign(reason=reason))]
    parts = {in_words(league): rows for league, rows in frame.groupby("league", sort=False)} or {"none": frame}
    tables = [Table(name, f"{table.title}: {words}", rows[SHOWN[name]]) for words, rows in parts.items()]
    return [*tables, f"{table.note} --full shows every column."]


def _fitted(table: Table, width: int) -> Table:
    table = table.without_empty_columns()
    for name in SPARE:
        if _width(table) > width:
            table = replace(table, frame=table.frame.drop(columns=name, errors="ignore"))
    return table


def _width(table: Table) -> int:
    return sum(width + 2 for width in widths_of(table)) - 2


def widths_of(table: Table) -> list[int]:
    return [max(map(len, [name, *texts])) for name, (_, texts) in zip(table.header, table.distinct, strict=True)]


def _named(keys: list[str], values: tuple[object, ...]) -> str:
    return ", ".join(f"{key} = {display(value) or 'empty'}" for key, value in zip(keys, values, strict=True))
