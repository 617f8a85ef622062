"""A bias that is linear in the interaction index, judged on campaigns that it was not fitted to."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from panelbench.stats.dependence import FEWEST_DESIGNS, NO_SCATTER, design_codes


class BiasCorrection(NamedTuple):
    """test / predicted ≈ intercept + slope × index, fitted on `n` tests between `index_min` and `index_max`.

    The errors are root mean squares of that ratio, each campaign being predicted from the others. Where they cannot
    be had, no line is offered.
    """

    n: int
    campaigns: int
    verdict: str
    constant: float | None = None
    intercept: float | None = None
    slope: float | None = None
    index_min: float | None = None
    index_max: float | None = None
    error_constant: float | None = None
    error_line: float | None = None


def bias_correction(tests: pd.DataFrame) -> BiasCorrection:
    known = tests[tests["interaction_index"].notna()]
    x, y = known["interaction_index"].to_numpy(dtype=float), (known["test"] / known["predicted"]).to_numpy()
    (campaigns, names), designs = pd.factorize(known["campaign"], sort=True), design_codes(known["design"])
    size = (len(known), len(names))
    if len(names) < 2:
        return BiasCorrection(*size, "not offered: it needs the interaction index in two campaigns")
    by_constant, by_line = np.empty(len(y)), np.empty(len(y))
    for code, name in enumerate(names):
        out = campaigns == code
        if np.count_nonzero(np.bincount(designs[~out])) < FEWEST_DESIGNS or np.ptp(x[~out]) < NO_SCATTER:
            return BiasCorrection(*size, f"not offered: without {name}, too few designs are left to fit a line")
        by_constant[out], by_line[out] = y[~out].mean(), np.polyval(np.polyfit(x[~out], y[~out], 1), x[out])
    errors = [float(np.sqrt(np.mean((y - guess) ** 2))) for guess in (by_constant, by_line)]
    verdict = "the line did better on campaigns left out" if errors[1] < errors[0] else "keep the constant bias"
    slope, intercept = np.polyfit(x, y, 1)
    return BiasCorrection(*size, verdict, *map(float, (y.mean(), intercept, slope, x.min(), x.max())), *errors)
