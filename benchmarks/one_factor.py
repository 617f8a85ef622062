"""Does the recommended factor meet its target where the truth is known? All data are simulated.

    python benchmarks/one_factor.py [RUNS]

A panel's strength is the prediction times the method's error against finite elements, the FE model's error against
real panels, and the basic variables. The method's error depends on a slenderness from 0 to 1. The tests lie below 0.3,
and the cases everywhere. For each sample the chance is known that a new laboratory's panel of any slenderness falls
below the design value. Its mean over the samples that get a factor should be at most Φ(−3.04).
"""

import sys
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import special
from statistics_coverage import MU, PUBLISHED, draw, report_below

from panelbench.mechanics.arrays import Array, Index
from panelbench.stats.calibration.annex_d import BasicVariables, Procedure, log_sd
from panelbench.stats.calibration.fe_error import FeError
from panelbench.stats.calibration.league_factor import FactorBasis, factor_of
from panelbench.stats.calibration.recommended import Ratios, posterior_of
from panelbench.stats.settings import CalibrationSettings

ON_TESTS = Procedure(BasicVariables(0.06, 1.08, ""), CalibrationSettings())
FE_SCATTER, METHOD_SCATTER, TESTED_UP_TO = 0.09, 0.04, 0.3
SLENDERNESS = (np.arange(200) + 0.5) / 200
MANY = [[2] * 5] * 12
Bias = Callable[[Array], Array]
# A sample often has too few cases on this cliff, and no rule can allow for what it has not seen.
CLIFF = "0.67 on the last twentieth"
BIASES: dict[str, Bias] = {
    "no trend": lambda x: 0 * x,
    "trend to 0.67": lambda x: -0.4 * np.maximum(x - TESTED_UP_TO, 0) / (1 - TESTED_UP_TO),
    CLIFF: lambda x: -0.4 * (x > 0.95),
}
# The bias, the layout of the tests, and the number of cases.
LAYOUTS = [(bias, tests, cases) for bias in BIASES for tests, cases in ((PUBLISHED, 120), (MANY, 120), (MANY, 15))]


def ratios(logs: Array, designs: Index, laboratories: Index) -> Ratios:
    return Ratios(logs, designs, laboratories, *np.zeros((2, len(logs)), dtype=bool))


def factors(rng: np.random.Generator, bias: Bias, layout: list[list[int]], cases: int) -> list[float | None]:
    """Of one sample: from the tests alone, and recommended."""

    def method_error(count: int, up_to: float) -> Array:
        return bias(rng.uniform(0, up_to, count)) + rng.normal(0, METHOD_SCATTER, count)

    fe = ratios(*draw(rng, layout, FE_SCATTER)[:3])
    tests = fe._replace(logs=fe.logs + method_error(fe.designs.max() + 1, TESTED_UP_TO)[fe.designs])
    fe_error = FeError(posterior_of(fe, ON_TESTS).predictive.condensed(), pd.DataFrame())
    basis = FactorBasis(ON_TESTS, replace(ON_TESTS, numerical=True), fe_error)
    found = factor_of(tests, ratios(method_error(cases, 1.0), np.arange(cases), np.zeros(cases, dtype=int)), basis)
    return [found.from_tests, found.factor]


def chance_below(factor: float, bias: Bias) -> float:
    Q = log_sd(ON_TESTS.basic.V_rt)
    design = -np.log(factor * ON_TESTS.basic.mean_over_nominal)
    sd = np.sqrt(FE_SCATTER**2 + METHOD_SCATTER**2 + Q**2)
    return float(special.ndtr((design - MU - bias(SLENDERNESS) + Q**2 / 2) / sd).mean())


def main() -> int:
    rng, runs, met = np.random.default_rng(0), int(sys.argv[1]) if len(sys.argv) > 1 else 100, []
    for name, layout, cases in LAYOUTS:
        found = zip(*(factors(rng, BIASES[name], layout, cases) for _ in range(runs)), strict=True)
        on_tests, on_all = ([chance_below(factor, BIASES[name]) for factor in own if factor] for own in found)
        print(f"{name}, {sum(map(sum, layout))} tests, {cases} cases: {np.mean(on_tests):.3%} on the tests alone")
        what = f"  recommended, in {len(on_all)} of {runs} samples"
        if name == CLIFF:
            print(f"{what}: {np.mean(on_all):.3%} ± {np.std(on_all) / len(on_all) ** 0.5:.3%}, a known limit")
        else:
            met.append(report_below(what, on_all))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
