"""Synthetic predictions with known errors, as the statistics get them."""

import numpy as np
import pandas as pd
from scipy import special

from panelbench.stats.leagues import classify
from panelbench.stats.population import select_population
from panelbench.stats.settings import StatsSettings


def normal_ratios(n, mean, sd):
    """Ratios in a fixed, shuffled order, whose logarithms have exactly this mean and standard deviation."""
    scores = np.random.default_rng(n).permutation(special.ndtri((np.arange(n) + 0.5) / n))
    return np.exp(mean + sd * scores / scores.std(ddof=1))


def population(ratios, **columns):
    """One method's predictions of pin-ended tees, each of a design of its own unless `columns` say otherwise."""
    names = [f"S{number}" for number in range(len(ratios))]
    given = {
        "method": "m", "campaign": "c", "laboratory": "c", "specimen": names, "design": names, "ratio": ratios,
        "status": "ok", "reason": "", "quantity": "collapse", "ranked": True, "damaged": False, "synthetic": False,
        "collapsed": "yes", "nominal_steel": False, "own_rule": "", "stiffener": "tee", "ends": "pinned",
        "fy_plate": 333.0,
        **dict.fromkeys(("w0_stiffener", "P_test", "P_pred_kN", "beta", "column_slenderness"), 1.0),
        **dict.fromkeys(("P_buckle_test", "ratio_stronger_bow", "interaction_index"), np.nan),
    }  # fmt: skip
    rows = pd.DataFrame(given | columns).astype({"ratio": float, "specimen": "str", "design": "str"})
    return select_population(rows.join(classify(rows)), StatsSettings())
