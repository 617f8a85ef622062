"""The part of the stats stage that rests on the numerical cases alone. A new test does not bring it to run again."""

import pandas as pd

from panelbench.stages.stats_of_tests import ratios_table
from panelbench.stats import numerical
from panelbench.stats.comparison import Basis
from panelbench.stats.population import Population
from panelbench.stats.regions import low_regions

TABLES = ("numerical_ratios", "numerical_regions", *numerical.TABLES)


def tables_of_cases(cases: Population, basis: Basis, rule_basis: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return {
        "numerical_ratios": ratios_table(cases.included, "P_FE_kN", basis.stats.confidence),
        "numerical_regions": low_regions(cases.included, basis.stats.seed, rule_basis),
        **numerical.compare_numerical(cases, basis),
    }
