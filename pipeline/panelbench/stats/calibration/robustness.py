"""How far a factor depends on the assumptions of Annex D, on each campaign, and on their number."""

from bisect import bisect_left
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from panelbench.stats.calibration.annex_d import (
    Factors,
    ModelError,
    NoFactor,
    Procedure,
    cov_of,
    factors,
    fractile_factors,
)
from panelbench.stats.dependence import FEWEST_DESIGNS, Uncertainty, design_codes, uncertainty_of_mean

SHOWN = ["b", "V_delta", "k_n", "k_dn", "r_k", "r_d", "gamma_M", "gamma_M_star"]
VARIANTS = ["variant", "n", *SHOWN, "note"]
LEFT_OUT = ["left_out", "n", *SHOWN, "note"]
MORE_TESTS = ["factor", "lower_by", "target", "more_tests", "limit", "note"]
MOST_TESTS = 1_000_000


def dependence(tests: pd.DataFrame) -> Uncertainty | None:
    """The uncertainty of the mean of ln(test / predicted), allowing for repeated designs; None with too few."""
    codes = design_codes(tests["design"])
    if codes.max() + 1 < FEWEST_DESIGNS:
        return None
    return uncertainty_of_mean(np.log(tests["test"] / tests["predicted"]).to_numpy(), codes)


def with_correlation(procedure: Procedure, written: Factors, known: Uncertainty | None) -> Factors:
    """D.8 with the effective number of tests and degrees of freedom in the place of n and n − 1."""
    if known is None:
        raise NoFactor(f"{FEWEST_DESIGNS} designs are needed", "Add tests of other designs.")
    error = ModelError(written.b, procedure.V_known or cov_of(np.sqrt(known.variance)))
    return procedure.at(error, known.n_effective, known.dof)


def variants(procedure: Procedure, tests: pd.DataFrame, written: Factors, known: Uncertainty | None) -> pd.DataFrame:
    """D.8 as written, and with each of three of its assumptions changed."""
    n, logs = len(tests), np.log(tests["test"] / tests["predicted"])
    unweighted = ModelError(float(np.exp(logs.mean() + written.Q_delta**2 / 2)), written.V_delta)
    k_known = fractile_factors(n, np.inf, procedure.settings)
    error = ModelError(written.b, written.V_delta)
    readings: dict[str, tuple[float, Callable[[], Factors]]] = {
        "as written": (n, lambda: written),
        "correlated designs": (
            known.n_effective if known else np.nan,
            lambda: with_correlation(procedure, written, known),
        ),
        "tests weigh equally in b": (n, lambda: procedure.at(unweighted, n)),
        "V known": (n, lambda: factors(error, k_known, procedure.basic, procedure.settings)),
    }
    rows = [{"variant": name, "n": float(size), **_attempt(reading)} for name, (size, reading) in readings.items()]
    return pd.DataFrame(rows, columns=VARIANTS)


def campaigns_left_out(procedure: Procedure, tests: pd.DataFrame) -> pd.DataFrame:
    """The factors without each campaign in turn, if there are several. V_rt stays that of all tests."""
    names, values = sorted(tests["campaign"].unique()), tests[["test", "predicted"]]
    rests = ((name, values[tests["campaign"] != name]) for name in names if len(names) > 1)
    rows = [{"left_out": name, "n": len(rest), **_attempt(partial(procedure.on, rest))} for name, rest in rests]
    return pd.DataFrame(rows, columns=LEFT_OUT)


def more_tests(procedure: Procedure, n: int, written: Factors) -> pd.DataFrame:
    """How many more independent tests lower each factor by the shares `lower_by`, if b and Vδ stay as they are."""
    error = ModelError(written.b, written.V_delta)

    def factor(name: str, tests: float) -> float:
        return float(getattr(procedure.at(error, tests), name))

    def needed(name: str, share: float) -> dict[str, object]:
        target = getattr(written, name) * (1 - share)
        row = {"factor": name, "lower_by": share, "target": target, "limit": factor(name, np.inf), "note": ""}
        if factor(name, n + MOST_TESTS) > target:
            return row | {"note": "out of reach by testing alone"}
        return row | {"more_tests": bisect_left(range(MOST_TESTS), True, key=lambda m: factor(name, n + m) <= target)}

    rows = [needed(name, share) for name in ("gamma_M", "gamma_M_star") for share in procedure.settings.lower_by]
    return pd.DataFrame(rows, columns=MORE_TESTS).astype({"more_tests": "Int64"})


def _attempt(calculate: Callable[[], Factors]) -> dict[str, object]:
    try:
        return {**vars(calculate()), "note": ""}
    except NoFactor as refusal:
        return {"note": refusal.reason}
