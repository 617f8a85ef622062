"""Where the design rules are unsafe on the numerical cases, as the README states it."""

from collections.abc import Collection

import pandas as pd

from panelbench.report.tables.model import Table
from panelbench.stats.boxes import FEWEST
from panelbench.stats.leagues import AXIAL

NAME = "numerical_unsafe_rules"
DIGITS = {"mean": 2, "mean_rule_basis": 2}
# The finite elements and their scaling to the rules' basis are each good to a few per cent.
CLEARLY_UNSAFE = 0.95
STRUCTURES = {False: "stiffened panels", True: "bare plates"}
SYMBOLS = {
    "column_slenderness": "λ", "beta": "β", "sigma_test": "σx", "sigma_y": "σy", "tau": "τ", "fy_plate": "fy",
    "area_ratio": "As / bt", "moment_ratio": "M / Mp", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠",
}  # fmt: skip
NOTE = (
    "Means of FE / predicted, with the cases' average imperfections, and on the basis that most rules assume: a plate "
    "deflection of b/200 and no residual stress. Each line is a rule's lowest under that load. A region is left out "
    f"unless both means are below {CLEARLY_UNSAFE}, and {FEWEST} or more of its cases lie within the rule's validity. "
    "Each method's page in the report has all its regions."
)


def unsafe_rules(regions: pd.DataFrame, rules: Collection[str]) -> Table:
    """From the table `numerical_regions`, for the methods `rules`."""
    means = regions[["mean", "mean_rule_basis", "mean_unflagged"]]
    kept = regions["method"].isin(rules) & means.lt(CLEARLY_UNSAFE).all(axis=1)
    rows = regions[kept & (regions["n"] - regions["flagged"] >= FEWEST)]
    rows = rows.assign(plates=rows["league"].str.contains("of plates"))
    rows = rows.sort_values(["plates", "mean_rule_basis"], kind="stable").drop_duplicates(["method", "league"])
    where = rows["region"].fillna("").replace(SYMBOLS, regex=True).replace("", "throughout")
    shown = {
        "structure": rows["plates"].map(STRUCTURES),
        "load_class": rows["league"].str.extract("under (.*)", expand=False).fillna(AXIAL),
        "region": where,
        **rows[["n", "flagged", *DIGITS]].round(DIGITS),
    }
    # Rules that share a formula share a line.
    lines = pd.DataFrame({"methods": rows["method"], **shown}).groupby(list(shown), sort=False, as_index=False)
    return Table(NAME, "Where the rules are unsafe", lines.agg(", ".join)[["methods", *shown]], NOTE, DIGITS)
