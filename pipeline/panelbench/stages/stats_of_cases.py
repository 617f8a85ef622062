"""The part of the stats stage that rests on the numerical cases alone. A new test does not bring it to run again."""

import pandas as pd

from panelbench.stages.stats_of_tests import ratios_table
from panelbench.stats import numerical
from panelbench.stats.comparison import Basis
from panelbench.stats.population import Population

TABLES = ("numerical_ratios", *numerical.TABLES)


def tables_of_cases(cases: Population, basis: Basis) -> dict[str, pd.DataFrame]:
    return {
        "numerical_ratios": ratios_table(cases.included, "P_FE_kN", basis.stats.confidence),
        **numerical.compare_numerical(cases, basis),
    }
