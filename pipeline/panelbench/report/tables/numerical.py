"""FE / predicted on the numerical cases, as tables and sentences for people."""

from collections.abc import Mapping

import pandas as pd

from panelbench.report import synthetic
from panelbench.report.tables.footnotes import OURS
from panelbench.report.tables.model import Table, display
from panelbench.stats.leagues import AXIAL
from panelbench.stats.numerical import ALL
from panelbench.stats.population import describe_exclusions
from panelbench.stats.scope import PROFILES

Frames = Mapping[str, pd.DataFrame]
RATIOS = "Ratios are FE / predicted, and unsafe is below 1. These are computed cases, not measurements."
CELLS = (
    f"Each cell is the mean / the COV / the lowest of FE / predicted, and unsafe is below 1. {OURS} marks figures that "
    "rest on a rule of ours, not the source's. Methods that are not meant for design are left out."
)
TRENDS = (
    "Least squares of FE / predicted on each variable, in each class of load. p_method is corrected (Holm) for the "
    "trends tried on that method, and p_all for all that were tried."
)
# A group needs so many cases to be named in the verdict, and its mean must lie below this.
FEWEST_NAMED, CLEARLY_UNSAFE = 5, 0.97
MOST_NAMED = 6


def numerical_tables(s: Frames) -> list[Table]:
    groups, exclusions = s["numerical_groups"], s["numerical_exclusions"]
    meant = of_design_methods(s, "numerical_groups")
    panels, plates = (meant[meant["structure"] == structure] for structure in ("panel", "plate"))
    every_profile = panels["stiffener"] == ALL
    overall = groups[(groups["stiffener"] == ALL) & (groups["load_class"] == ALL)].sort_values(["structure", "cov"])
    by_profile = panels[~every_profile & (panels["load_class"] == AXIAL)]
    reasons = describe_exclusions(exclusions, exclusions["method"].nunique()).rename(columns={"specimens": "cases"})
    tables = [
        Table(
            "numerical_overall",
            "FE / predicted, on all that each method covers",
            overall.drop(columns=["stiffener", "load_class"]),
            RATIOS,
        ),
        _side_by_side("numerical_by_profile", "Stiffened panels under axial load, by profile", by_profile, "stiffener"),
        _side_by_side("numerical_by_load", "Stiffened panels, by class of load", panels[every_profile], "load_class"),
        _side_by_side("numerical_plates_by_load", "Plates, by class of load", plates, "load_class"),
        Table("numerical_groups", "FE / predicted by profile and class of load, in full", groups, RATIOS),
        Table("numerical_trends", "Trends of FE / predicted", s["numerical_trends"], TRENDS),
        Table("numerical_exclusion_reasons", "Predictions of numerical cases that do not count", reasons),
    ]
    return [synthetic.labelled(table, synthetic.counted(s)) for table in tables if len(table.frame)]


def of_design_methods(s: Frames, name: str) -> pd.DataFrame:
    """A table's rows for the methods that are meant for design."""
    return s[name][s[name]["method"].isin(s["methods"].query("for_design")["method"])]


def _side_by_side(name: str, title: str, groups: pd.DataFrame, column: str) -> Table:
    rows = groups[groups[column] != ALL]
    cells = [
        f"{mean:.2f} / {display(cov, 2) or '-'} / {least:.2f}{OURS * bool(own_rule)}"
        for mean, cov, least, own_rule in rows[["mean", "cov", "min", "own_rule"]].itertuples(index=False)
    ]
    wide = rows.assign(cell=cells).pivot(index="method", columns=column, values="cell").fillna("")
    order = sorted(wide.columns, key=lambda heading: (heading.count("+"), heading != AXIAL, heading))
    return Table(name, title, wide[order].rename_axis(columns=None).reset_index(), CELLS)


def numerical_verdict(s: Frames) -> list[str]:
    """Where the methods overrate strength most, as plain text."""
    groups, ratios = s["numerical_groups"], s["numerical_ratios"]
    if groups.empty:
        return []
    summary = s["numerical_summary"]
    collapse = groups["method"].isin(summary.loc[summary["rank"].notna(), "method"]) & (groups["n"] >= FEWEST_NAMED)
    sentences = [f"{len(ratios.drop_duplicates(['campaign', 'specimen']))} numerical cases count."]
    for structure, rows in groups[collapse & (groups["load_class"] != ALL)].groupby("structure"):
        worst = rows[rows["mean"] < CLEARLY_UNSAFE].sort_values(["mean", "n"]).drop_duplicates("method")
        named = [_where(row) for row in worst.head(MOST_NAMED).to_dict("records")]
        more = f"; and {len(worst) - MOST_NAMED} more methods" * (len(worst) > MOST_NAMED)
        sentences.append(
            f"On {structure}s, the mean of FE / predicted is lowest for {'; '.join(named)}{more}."
            if named
            else f"On {structure}s, no ranked method has a mean of FE / predicted below {CLEARLY_UNSAFE} in any class."
        )
    return sentences


def _where(row: Mapping[str, object]) -> str:
    profile = f" on {PROFILES[str(row['stiffener'])]}" if row["stiffener"] != ALL else ""
    ours = ", with a rule of ours" * bool(row["own_rule"])
    return f"{row['method']}{profile} under {row['load_class']} load ({row['mean']:.2f}{ours})"
