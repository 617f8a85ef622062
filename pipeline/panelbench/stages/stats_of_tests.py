"""The part of the stats stage that rests on the tests alone. A new numerical case does not bring it to run again."""

import numpy as np
import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.stats import behaviour, modes, trends
from panelbench.stats.dependence import design_codes
from panelbench.stats.distributions import fit_distributions, outliers
from panelbench.stats.leagues import CLASSES, ENTRANT
from panelbench.stats.population import Population
from panelbench.stats.ranking import compare_pairs, rank_methods
from panelbench.stats.regions import low_regions
from panelbench.stats.settings import StatsSettings

TABLES = (
    "method_pairs", "ratios", "exclusions", "distributions", "mode_scores", "observed_modes", "trends", "trend_bands",
    "trend_influence", "behaviour_points", "behaviour_fits", "behaviour_bands", "index_separation", "regions",
)  # fmt: skip
RATIOS = [
    "method", *NAMES, "design", "damaged", "quantity", "status", "mode", "failure_mode", *trends.VARIABLES,
    "P_pred_kN", "ratio", *CLASSES, "stiffener", "laboratory", "nominal_steel", "own_rule", "ratio_stronger_bow",
]  # fmt: skip


def tables_of_tests(
    as_built: Population, damaged: Population, specimens: pd.DataFrame, points: pd.DataFrame, settings: StatsSettings
) -> dict[str, pd.DataFrame]:
    """`points` are the measured points of the specimens' responses."""
    included, confidence = as_built.included, settings.confidence
    ratios = ratios_table(pd.concat([included, damaged.included]), "P_test_kN", confidence)
    specimens = specimens[(~specimens["synthetic"] | settings.synthetic) & (specimens.get("collapsed") != "no")]
    figures, lines = behaviour.fit_behaviour(specimens, points, confidence), trends.fit_trends(included, confidence)
    return {
        "method_pairs": compare_pairs(included, confidence),
        "ratios": ratios.assign(shared=ratios.index.isin(rank_methods(included, confidence).shared.index)),
        "exclusions": as_built.exclusions,
        "distributions": fit_distributions(included, confidence),
        "mode_scores": modes.score_modes(ratios),
        "observed_modes": modes.observed_modes(specimens),
        **dict(zip(("trends", "trend_bands", "trend_influence"), lines, strict=True)),
        **dict(zip(("behaviour_points", "behaviour_fits", "behaviour_bands"), figures, strict=True)),
        "regions": low_regions(included, settings.seed),
        "index_separation": behaviour.index_separation(specimens, confidence),
    }


def ratios_table(included: pd.DataFrame, load: str, confidence: float) -> pd.DataFrame:
    """The ratios with their outliers marked, and with the result in the column `load`."""
    ratios, labs = included["ratio"].to_numpy(dtype=float), design_codes(included["laboratory"])
    flags = np.zeros(len(included), dtype=bool)
    for own in included.groupby([*ENTRANT, "damaged"]).indices.values():
        flags[own] = outliers(ratios[own], labs[own], confidence)
    return included[RATIOS].assign(**{load: ratios * included["P_pred_kN"]}, outlier=flags)
