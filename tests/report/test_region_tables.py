"""The regions in the report, from lines that are made up."""

import numpy as np
import pandas as pd

from panelbench.report.site.regions import region_filters
from panelbench.report.tables.unsafe_rules import unsafe_rules


def test_the_readme_states_only_what_holds_on_both_bases_and_on_enough_cases():
    plates = "collapse of plates under axial + transverse"
    lines = pd.DataFrame(
        [
            ("a", "collapse", "column_slenderness >= 0.9", 20, 0, 0.82, 0.83, 0.82),
            ("a", "collapse", "", 100, 0, 0.90, 0.91, 0.90),
            ("a", plates, "", 22, 0, 0.79, 0.83, 0.79),
            ("b", plates, "", 22, 0, 0.79, 0.83, 0.79),
            ("vanishes", "collapse", "beta <= 2", 12, 0, 0.91, 0.985, 0.91),
            ("unscaled", "collapse", "beta <= 2", 12, 0, 0.7, np.nan, 0.7),
            ("few", "collapse", "beta <= 2", 12, 5, 0.7, 0.7, 0.7),
            ("flagged", "collapse", "beta <= 2", 20, 5, 0.9, 0.9, 1.0),
            ("no-rule", "collapse", "beta <= 2", 20, 0, 0.7, 0.7, 0.7),
        ],
        columns=["method", "league", "region", "n", "flagged", "mean", "mean_rule_basis", "mean_unflagged"],
    )
    assert unsafe_rules(lines, set(lines["method"]) - {"no-rule"}).cells == [
        ["a", "stiffened panels", "axial", "λ ≥ 0.9", "20", "0", "0.82", "0.83"],
        ["a, b", "bare plates", "axial + transverse", "throughout", "22", "0", "0.79", "0.83"],
    ]
    assert unsafe_rules(lines, ()).frame.empty


def test_a_regions_conditions_become_the_explorers_filters():
    assert region_filters("hw / tw >= 15 and hw / tw <= 40") == [{"name": "hw / tw", "min": 15, "max": 40}]
    assert region_filters("stiffener != flat and ends == pinned") == [
        {"name": "stiffener", "without": ["flat"]},
        {"name": "ends", "only": ["pinned"]},
    ]
