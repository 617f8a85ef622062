"""FE / predicted on the numerical cases, in tables that no test enters."""

import pandas as pd

from panelbench.stats.caveats import caveats
from panelbench.stats.comparison import Basis, compare_methods
from panelbench.stats.population import Population
from panelbench.stats.summary import summarise
from panelbench.stats.trends import fit_trends

VARIABLES = ("beta", "column_slenderness", "interaction_index")
GROUP = ["method", "structure", "stiffener", "load_class"]
ALL = "all"
TABLES = ("numerical_summary", "numerical_groups", "numerical_trends", "numerical_trend_bands", "numerical_exclusions")


def compare_numerical(cases: Population, basis: Basis) -> dict[str, pd.DataFrame]:
    """The `TABLES`."""
    included, summary = cases.included, compare_methods(cases, basis)
    trends = fit_trends(included, basis.stats.confidence, VARIABLES, numerical=True)
    frames = (summary[summary["n"] > 0], _groups(included), trends.lines, trends.bands, cases.exclusions)
    return dict(zip(TABLES, frames, strict=True))


def _groups(included: pd.DataFrame) -> pd.DataFrame:
    """Each method by profile and by class of load, where either may be `ALL`."""
    by_load = pd.concat([included, included.assign(load_class=ALL)])
    rows = pd.concat([by_load[by_load["structure"] == "panel"], by_load.assign(stiffener=ALL)], ignore_index=True)
    flagged = rows["status"].ne("ok").groupby([rows[key] for key in GROUP]).sum().rename("flagged")
    return summarise(rows, GROUP).join(flagged, on=GROUP).merge(caveats(rows, GROUP)[[*GROUP, "own_rule"]])
