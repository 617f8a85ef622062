"""The statistical determination of a resistance model by EN 1990:2002 Annex D.8, method (a).

Resistances are multiples of the prediction at the mean values of the basic variables.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from panelbench.findings import DataError, Finding
from panelbench.mechanics.arrays import Array
from panelbench.stats.dependence import NO_SCATTER, t_quantile
from panelbench.stats.settings import CalibrationSettings

# Table D2 has no factor for fewer tests when V is unknown.
FEWEST_TESTS = 4
CHARACTERISTIC = 0.95
# Table D2 takes αR·β = 3.04 as the 0.1 % fractile, 3.09, in its columns up to n = 30, and as 3.04 for n = ∞.
TABLE_ROUNDING = float(special.ndtri(0.999)) / 3.04 - 1
LAST_TABULATED = 30
LARGEST_EXPONENT = 30.0
MISPLACED = "Look for a wrong unit or a misplaced value."
VARIABLES = ["variable", "cov", "elasticity", "share_of_variance"]


class NoFactor(DataError):
    """The tests do not give a factor. `reason` is short enough for a cell of a table."""

    def __init__(self, reason: str, remedy: str) -> None:
        super().__init__(Finding("error", f"No factor can be given: {reason}.", remedy))
        self.reason, self.remedy = reason, remedy


def too_few(n: int, fewest: int) -> NoFactor:
    return NoFactor(f"too few tests ({n} of the {fewest} needed)", "Add tests, or choose more of them.")


@dataclass(frozen=True, eq=False)
class BasicVariables:
    """The COV of a prediction from the scatter of its inputs, and its mean over its nominal value."""

    V_rt: float
    mean_over_nominal: float
    basis: str
    table: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=VARIABLES))
    borrowed_from: str = ""


NO_SENSITIVITIES = BasicVariables(
    0.0, 1.0, "there is no method to differentiate, so V_rt is 0 and the factors cover the model's error alone"
)


def basic_variables(sensitivities: pd.DataFrame, settings: CalibrationSettings) -> BasicVariables:
    """V_rt² = Σ (elasticity × COV)² for independent variables (D.16b), as a mean over the specimens."""
    if sensitivities.empty:
        return NO_SENSITIVITIES
    names, values = sensitivities["variable"].to_numpy(), sensitivities["elasticity"].to_numpy(dtype=float)
    found = {name: values[(names == name) & np.isfinite(values)] for name in ("fy", *settings.scatter)}
    if lacking := [name for name, own in found.items() if not len(own)]:
        raise NoFactor(f"the method has no value when {lacking[0]} is changed", "Check its predictions.")
    parts = {name: cov**2 * np.mean(found[name] ** 2) for name, cov in settings.scatter.items()}
    total = sum(parts.values())
    rows = [(name, cov, found[name].mean(), parts[name] / (total or 1)) for name, cov in settings.scatter.items()]
    return BasicVariables(
        float(np.sqrt(total)),
        float(np.mean(settings.fy_mean_over_nominal ** found["fy"])),
        f"from the method's sensitivities on {len(found['fy'])} specimens and the assumed scatter of its inputs",
        pd.DataFrame(rows, columns=VARIABLES),
    )


class Fractiles(NamedTuple):
    k_n: float
    k_dn: float


def fractile_factors(n: float, dof: float, settings: CalibrationSettings) -> Fractiles:
    """kn and kd,n of Tables D1 and D2 for any n. `dof` is n − 1 with V unknown, and infinite with V known."""
    index = settings.target_index * (1 + TABLE_ROUNDING * min(1.0, LAST_TABULATED / n))
    k = -t_quantile(np.array([1 - CHARACTERISTIC, special.ndtr(-index)]), dof) * np.sqrt(1 + 1 / n)
    return Fractiles(float(k[0]), float(k[1]))


class ModelError(NamedTuple):
    """The slope `b` (D.7) and the COV of the error terms (D.13)."""

    b: float
    V_delta: float


def model_error(test: Array, predicted: Array, V_known: float | None = None) -> ModelError:
    """Steps 3 and 4 of D.8.2.2, for positive values. `V_known` takes the place of the sample's scatter."""
    fewest = FEWEST_TESTS if V_known is None else 2
    if len(test) < fewest:
        raise too_few(len(test), fewest)
    logs = np.log(test) - np.log(predicted)
    check_ratios(logs, V_known)
    weights = (predicted / predicted.max()) ** 2
    b = float(np.average(test / predicted, weights=weights))
    return ModelError(b, cov_of(logs.std(ddof=1)) if V_known is None else V_known)


def check_ratios(logs: Array, V_known: float | None) -> None:
    """Refuse values of ln(test / predicted) that can only come from a mistake."""
    if np.abs(logs).max() > LARGEST_EXPONENT:
        raise NoFactor("a test and its prediction are many orders of magnitude apart", MISPLACED)
    if V_known is None and logs.std(ddof=1) < NO_SCATTER:
        raise NoFactor("test / predicted has no scatter", "Check that the predictions were not made from the tests.")


def log_sd(cov: float) -> float:
    """The standard deviation of the logarithm of a lognormal variable: the Q of D.18."""
    return float(np.sqrt(np.log1p(cov**2)))


def cov_of(spread: float) -> float:
    """The inverse of `log_sd`."""
    return float(np.sqrt(np.expm1(bounded(spread**2))))


def bounded(exponent: float) -> float:
    """Refuse an exponent that could only give an absurd factor."""
    if not abs(exponent) < LARGEST_EXPONENT:
        raise NoFactor("the scatter is too large for so few tests", MISPLACED)
    return exponent


@dataclass(frozen=True, eq=False)
class Factors:
    """`gamma_M` = r_k / r_d divides the characteristic resistance; `gamma_M_star` the prediction on nominal values."""

    b: float
    V_delta: float
    V_rt: float
    V_r: float
    Q_delta: float
    Q_rt: float
    Q: float
    alpha_delta: float
    alpha_rt: float
    k_n: float
    k_dn: float
    k_inf: float
    k_d_inf: float
    r_k: float
    r_d: float
    gamma_M: float
    gamma_M_star: float


def factors(error: ModelError, k: Fractiles, basic: BasicVariables, settings: CalibrationSettings) -> Factors:
    """D.17 to D.21. V_r has the product form of D.14b, so that the squares of the two weights add up to 1."""
    Q_delta, Q_rt = log_sd(error.V_delta), log_sd(basic.V_rt)
    Q = float(np.hypot(Q_delta, Q_rt))
    limit = fractile_factors(np.inf, np.inf, settings)
    r_k, r_d = (
        error.b * float(np.exp(bounded(-(k_inf * Q_rt**2 + k_n * Q_delta**2) / Q - Q**2 / 2)))
        for k_n, k_inf in zip(k, limit, strict=True)
    )
    return Factors(
        b=error.b,
        V_delta=error.V_delta,
        V_rt=basic.V_rt,
        V_r=cov_of(Q),
        Q_delta=Q_delta,
        Q_rt=Q_rt,
        Q=Q,
        alpha_delta=Q_delta / Q,
        alpha_rt=Q_rt / Q,
        k_n=k.k_n,
        k_dn=k.k_dn,
        k_inf=limit.k_n,
        k_d_inf=limit.k_dn,
        r_k=r_k,
        r_d=r_d,
        gamma_M=r_k / r_d,
        gamma_M_star=1 / (r_d * basic.mean_over_nominal),
    )


@dataclass(frozen=True, eq=False)
class Procedure:
    """D.8 with everything fixed but the tests, or the `numerical` cases in their place."""

    basic: BasicVariables
    settings: CalibrationSettings
    V_known: float | None = None
    numerical: bool = False

    def on(self, tests: pd.DataFrame) -> Factors:
        """The factors from the columns `test` and `predicted`."""
        error = model_error(tests["test"].to_numpy(), tests["predicted"].to_numpy(), self.V_known)
        return self.at(error, len(tests))

    def at(self, error: ModelError, n: float, dof: float | None = None) -> Factors:
        """The factors if `n` tests had shown this error."""
        dof = np.inf if self.V_known is not None else n - 1 if dof is None else dof
        return factors(error, fractile_factors(n, dof, self.settings), self.basic, self.settings)
