"""The spread of a method's prediction for one specimen, when its inputs scatter."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from panelbench.conversion import collapse_stress, numbers, to_panels
from panelbench.fields.predictions import STATUSES
from panelbench.findings import UsageError
from panelbench.method_runs.sensitivity import columns_of
from panelbench.methods.engine.declaration import Method, Options
from panelbench.methods.engine.prediction import apply, cases_of
from panelbench.methods.engine.registry import registry
from panelbench.methods.engine.sharing import BATCH
from panelbench.version import __version__

# Samples in one task of a method that follows the load path. It is fixed, so the workers cannot change the result.
TRACED_TASK = 32
FRACTILES = {"p05_kN": 0.05, "median_kN": 0.5, "p95_kN": 0.95}


@dataclass(frozen=True, eq=False)
class Task:
    """Predicts samples of a specimen. It names its method, because a method's functions cannot be sent to a worker."""

    method: str
    # As text, since a path of Windows cannot be unpickled on Linux.
    files: tuple[str, ...]
    options: Options
    specimen: pd.DataFrame
    version: str = __version__

    def __call__(self, factors: pd.DataFrame) -> pd.DataFrame:
        """One prediction for each row of `factors`, by which the basic variables are multiplied."""
        if self.version != __version__:
            raise UsageError(
                f"A worker has panelbench {__version__}, and needs {self.version} to give the same results."
            )
        method = registry(map(Path, self.files))[self.method]
        table = _with_test_load(self.specimen).iloc[np.zeros(len(factors), dtype=int)].reset_index(drop=True)
        for variable in factors:
            for column in columns_of(table, variable):
                table[column] = numbers(table, column) * factors[variable].to_numpy()
        return apply(method, cases_of(table, method.quantity), self.options)


def is_given(specimen: pd.DataFrame, variable: str) -> bool:
    """Whether the specimen has a value of the basic variable that a factor would change."""
    return any(numbers(specimen, column, 0.0).any() for column in columns_of(specimen, variable))


def draw_factors(scatter: Mapping[str, float], samples: int, seed: int) -> pd.DataFrame:
    """Independent lognormal factors with a mean of 1 and these COVs.

    Each variable has a stream of its own, so adding a variable or more samples leaves the other draws as they were.
    """
    factors = {}
    for variable, cov in scatter.items():
        spread = np.sqrt(np.log1p(cov**2))
        factors[variable] = np.random.default_rng([seed, zlib.crc32(variable.encode())]).lognormal(
            -(spread**2) / 2, spread, samples
        )
    return pd.DataFrame(factors)


def split(factors: pd.DataFrame, method: Method) -> list[pd.DataFrame]:
    """The samples of each task."""
    size = TRACED_TASK if method.trace else 2 * BATCH
    return [factors.iloc[start : start + size] for start in range(0, len(factors), size)]


def spread_of(outcomes: pd.DataFrame) -> dict[str, float]:
    """The distribution of the predicted load over the samples that have one, and the count of each status."""
    load, counts = outcomes["P_pred_kN"].dropna(), outcomes["status"].value_counts()
    return {
        "mean_kN": float(load.mean()),
        "cov": float(load.std() / load.mean()),
        "min_kN": float(load.min()),
        **{name: float(load.quantile(share)) for name, share in FRACTILES.items()},
        "max_kN": float(load.max()),
        **{f"n_{status}": int(counts.get(status, 0)) for status in STATUSES},
    }


def drivers_of(factors: pd.DataFrame, load: pd.Series, scatter: Mapping[str, float]) -> pd.DataFrame:
    """Each variable's elasticity and share of the variance, from a power law fitted to the samples; largest first.

    The last row is the share that the power law leaves unexplained, as where the failure mode changes.
    """
    known = load.notna().to_numpy()
    x, y = np.log(factors.to_numpy()[known]), np.log(load.to_numpy()[known])
    elasticity, shares = np.full(x.shape[1], np.nan), np.full(x.shape[1] + 1, np.nan)
    if len(y) > x.shape[1] + 1 and np.ptp(y) > 0:
        x, y = x - x.mean(axis=0), y - y.mean()
        elasticity = np.linalg.lstsq(x, y)[0]
        # The variables are independent, so their chance correlations in the sample are left out.
        shares = np.append(
            elasticity**2 * np.log1p(np.array([scatter[v] for v in factors]) ** 2), np.var(y - x @ elasticity)
        )
        shares /= shares.sum()
    table = pd.DataFrame(
        {
            "variable": factors.columns,
            "cov": [scatter[v] for v in factors],
            "elasticity": elasticity,
            "share": shares[:-1],
        }
    )
    rest = pd.DataFrame({"variable": ["unexplained"], "share": shares[-1:]})
    return pd.concat([table.sort_values("share", ascending=False, kind="stable"), rest], ignore_index=True)


def _with_test_load(specimen: pd.DataFrame) -> pd.DataFrame:
    """The test's result as a load, so that its load path stays the same while the section changes."""
    p = to_panels(specimen)
    return specimen.assign(P_test=collapse_stress(specimen, p) * p.total_area / 1e3)
