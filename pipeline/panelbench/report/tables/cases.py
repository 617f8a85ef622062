"""The numerical cases and their predictions, in tables of their own."""

from collections.abc import Mapping

import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.fields.specimens import SPECIMENS
from panelbench.report.tables.model import Table
from panelbench.report.tables.results import ratio_matrix, with_units

# The results are stored where those of tests are, but are never called so.
FE_NAMES = {"P_test": "P_FE", "sigma_test": "sigma_FE", "P_buckle_test": "P_buckle_FE"}


def case_tables(cases: Mapping[str, pd.DataFrame], order: list[str]) -> list[Table]:
    """None where there are no cases."""
    if cases["specimens"].empty:
        return []
    described = with_units(cases["specimens"], SPECIMENS).merge(cases["parameters"], on=NAMES, suffixes=("_given", ""))
    renamed = {f"{old} [{SPECIMENS[old].unit}]": f"{new} [{SPECIMENS[old].unit}]" for old, new in FE_NAMES.items()}
    predictions, checks = cases["predictions"], cases["checks"]
    return [
        Table(
            "numerical_cases", "Numerical cases", described.dropna(axis="columns", how="all").rename(columns=renamed)
        ),
        Table(
            "numerical_ratios_collapse",
            "FE / predicted collapse load",
            ratio_matrix(cases, "collapse", order, ["stiffener", "collapsed"]),
            "Where a case did not collapse, its ratios are lower bounds. Its page has the reason for each empty cell.",
        ),
        Table(
            "numerical_predictions",
            "Every method on the numerical cases that it applies to",
            predictions[predictions["status"] != "not_applicable"],
            "A case's page says why each of the other methods does not apply.",
        ),
        Table("numerical_checks", "The checks that apply to each case", checks[checks["verdict"] != "not_applicable"]),
    ]
