"""Normal and lognormal fits to ratios, and the ratios that lie too far out for either."""

import numpy as np
import pandas as pd

from panelbench.mechanics.arrays import Array, Index, Mask
from panelbench.stats.dependence import NO_SCATTER, t_quantile
from panelbench.stats.leagues import ENTRANT

FEWEST_TO_TEST = 5
MOST_OUTLIERS = 50
# A laboratory with this many tests is searched for outliers on its own.
OWN_SAMPLE = 10
FITS = [*ENTRANT, "distribution", "n", "location", "scale", "anderson_darling", "p_value", "rejected", "note"]


def fit_distributions(included: pd.DataFrame, confidence: float) -> pd.DataFrame:
    """Two rows for each method and league. For the lognormal, `location` and `scale` are those of the logarithm."""
    rows = [
        {"method": method, "league": league, "distribution": name, "n": len(values), **_fit(values, confidence)}
        for (method, league), ratios in included.groupby(ENTRANT)["ratio"]
        for name, values in (("normal", ratios.to_numpy()), ("lognormal", np.log(ratios.to_numpy())))
    ]
    return pd.DataFrame(rows, columns=FITS).astype({"rejected": "boolean"})


def _fit(values: Array, confidence: float) -> dict[str, object]:
    from statsmodels.stats.diagnostic import normal_ad

    if len(values) < FEWEST_TO_TEST:
        return {"note": f"a fit needs {FEWEST_TO_TEST} tests"}
    if values.std() < NO_SCATTER:
        return {"note": "the ratios have no scatter"}
    with np.errstate(divide="ignore"):
        statistic, p_value = normal_ad(values)
    return {
        "location": values.mean(),
        "scale": values.std(ddof=1),
        "anderson_darling": float(statistic),
        "p_value": float(p_value),
        "rejected": p_value < 1 - confidence,
        "note": "",
    }


def outliers(ratios: Array, laboratories: Index, confidence: float) -> Mask:
    """Each large laboratory is judged on its own and the others together, so that none masks the rest.

    If those others are too few for a test, they are judged among all the ratios.
    """
    samples = np.where(np.bincount(laboratories)[laboratories] >= OWN_SAMPLE, laboratories, -1)
    flagged = np.zeros(len(ratios), dtype=bool)
    for own in (samples == sample for sample in np.unique(samples)):
        enough = own.sum() >= FEWEST_TO_TEST
        flagged[own] = _extremes(ratios[own], confidence) if enough else _extremes(ratios, confidence)[own]
    return flagged


def _extremes(ratios: Array, confidence: float) -> Mask:
    """Rosner's generalised extreme studentised deviate test on ln(ratio), for up to a fifth of the sample.

    Unlike Grubbs's test, it finds two outliers that hide each other.
    """
    logs, kept = np.log(ratios), np.ones(len(ratios), dtype=bool)
    flagged = ~kept
    for removed in range(min(len(logs) // FEWEST_TO_TEST, MOST_OUTLIERS)):
        n, rest = len(logs) - removed, logs[kept]
        if rest.std() < NO_SCATTER:
            break
        deviates = np.where(kept, np.abs(logs - rest.mean()) / rest.std(ddof=1), 0.0)
        kept[deviates.argmax()] = False
        t = t_quantile(1 - (1 - confidence) / (2 * n), n - 2)
        if deviates.max() > (n - 1) * t / np.sqrt(n * (n - 2 + t**2)):
            flagged = ~kept
    return flagged
