"""What one campaign changes, for reading: each method without it and with it, and the results that surprise."""

from collections.abc import Iterator

import pandas as pd

from panelbench.report.tables.model import Table, display
from panelbench.stats.leagues import in_order, in_words
from panelbench.stats.wording import worded

# Each compared column, with its heading and decimals.
SHOWN = {"n": ("n", 0), "mean": ("mean", 3), "cov": ("COV", 3), "rank": ("rank", 0)}
SHOWN |= {"gamma_M_star_recommended": ("factor", 2)}
MOST_SPECIMENS = 20


def changed_rows(frame: pd.DataFrame) -> pd.DataFrame:
    """The leagues in which the campaign has a ratio or moves a factor; all where there is none."""
    with_it, without = (frame[f"gamma_M_star_recommended{end}"].fillna(0) for end in ("", "_without"))
    changed = frame["n_new"].gt(0) | (with_it - without).abs().gt(1e-9)
    return frame[frame["league"].isin(frame["league"][changed])] if changed.any() else frame


def effect_table(frame: pd.DataFrame, title: str) -> Table:
    """For Markdown and LaTeX: each figure without the campaign, beside that with it."""
    rows = changed_rows(frame)
    columns = {"method": rows["method"], "league": rows["league"]}
    digits: dict[str, int] = {}
    for name, (heading, decimals) in SHOWN.items():
        columns |= {f"{heading} without": rows[f"{name}_without"], f"{heading} with": rows[name]}
        digits |= dict.fromkeys((f"{heading} without", f"{heading} with"), decimals)
    shown = pd.DataFrame(columns).drop(columns=["league"] * (rows["league"].nunique() == 1))
    return Table("campaign_effect", title, shown, digits=digits).without_empty_columns()


def brief_effect(
    frame: pd.DataFrame, ratios: pd.DataFrame, title: str, confidence: float, numerical: bool
) -> Iterator[Table | str]:
    """Tables and paragraphs for a terminal, league by league."""
    changed = changed_rows(frame)
    for league in in_order(changed["league"]):
        rows, own = changed[changed["league"] == league], ratios[ratios["league"] == league]
        shown = rows[["method"]].assign(**{heading: _change(rows, name, n) for name, (heading, n) in SHOWN.items()})
        outside = rows["n_surprises"].astype("str") + " of " + rows["n_new"].astype("str")
        shown["surprises"] = outside.where(rows["expected_low"].notna(), "")
        yield Table("campaign_effect", f"{title}: {in_words(league)}", shown).without_empty_columns()
        if len(own):
            yield from _surprises(rows, own.dropna(subset="expected_low"), confidence, numerical)
    if others := in_order(set(frame["league"]) - set(changed["league"])):
        yield f"Unchanged: {'; '.join(others)}."


def _change(rows: pd.DataFrame, name: str, digits: int) -> pd.Series | str:
    if rows[[name, f"{name}_without"]].isna().all(axis=None):
        return ""
    before, after = (
        rows[own].astype(float).map(lambda v: display(v, digits) or "-") for own in (f"{name}_without", name)
    )
    return before.str.rjust(before.str.len().max()) + " → " + after


def _surprises(rows: pd.DataFrame, ratios: pd.DataFrame, confidence: float, numerical: bool) -> Iterator[Table | str]:
    """The verdict is by the method that scattered least before. The table has the surprises of any method."""
    if ratios.empty:
        yield worded("The earlier evidence was too little to predict a range for these tests.", numerical)
        return
    judges = rows[rows["expected_low"].notna()].assign(width=lambda own: own["expected_high"] / own["expected_low"])
    best = judges.sort_values(["n_new", "rank_without", "width"], ascending=[False, True, True]).iloc[0]
    count, outside = best["n_new"], best["n_surprises"]
    band = f"{best['expected_low']:.2f} to {best['expected_high']:.2f}"
    inside = f"{count - outside} of the {count} new test(s) fall inside the {100 * confidence:g} % range"
    verdict = worded(f"{inside} of test / predicted that the earlier evidence gave, {band}.", numerical)
    yield f"By {best['method']}, {verdict}" + f" Outside: {best['surprises']}." * bool(outside)
    votes = ratios.groupby("specimen")["surprise"].agg(["sum", "size"]).query("sum > 0")
    if votes.empty:
        return
    votes = votes.sort_values("sum", ascending=False, kind="stable")
    by_best = ratios[ratios["method"] == best["method"]].set_index("specimen")["ratio"]
    frame = pd.DataFrame(
        {"surprises": votes["sum"].astype("str") + " of " + votes["size"].astype("str") + " methods"}
    ).assign(**{f"ratio by {best['method']}": by_best})
    note = (
        f"About {100 * (1 - confidence):g} % fall outside by chance. A result that surprises most methods is either a "
        "typing error or a finding: check its units, sizes and load first. One that surprises few shows their weakness."
    )
    more = f" {len(frame) - MOST_SPECIMENS} more are in the column `surprises` of --format csv." * (
        len(frame) > MOST_SPECIMENS
    )
    yield Table("surprises", "Outside the range of some method", frame.head(MOST_SPECIMENS).reset_index(), note + more)
