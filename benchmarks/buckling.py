"""Speed of the exact buckling solver against dense SciPy, and of the formula, in CPU seconds on one thread."""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import itertools
import math
import sys
import tempfile
import time
from functools import partial

import numpy as np
from measuring import report, report_at_most, timed
from scipy.linalg import eigh

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.buckling.exact import TOLERANCE, exact_buckling
from panelbench.mechanics.buckling.formulas import formula_buckling
from panelbench.mechanics.buckling.loading import Cases
from panelbench.mechanics.buckling.samples import random_cases
from panelbench.mechanics.buckling.series import Series, Terms
from panelbench.stages.buckling_study import buckling_study
from panelbench.stages.workspace import Workspace

PLATES, FORMULA_PLATES = 1000, 1_000_000
cpu_timed = partial(timed, runs=5, clock=time.process_time)


def dense_loop(cases: Cases, sizes: list[Terms]) -> Array:
    """One call of eigh for each plate, at its cheapest: the standard form, and only the largest eigenvalue's pair."""
    factors = []
    for row, terms in enumerate(sizes):
        series = Series(cases.aspect[row : row + 1], terms)
        scale, last = series.stiffness.ravel() ** -0.5, terms[0] * terms[1] - 1
        matrix = np.outer(scale, scale) * series.matrix(cases.growing[:, row : row + 1])
        values, _ = eigh(matrix, subset_by_index=(last, last), overwrite_a=True, check_finite=False)
        factors.append(1 / values[0])
    return np.array(factors)


def smallest_sizes(cases: Cases, reference: Array) -> list[Terms]:
    """With hindsight: the least series of the form (j a/b + k) × n that keeps every plate within the tolerance."""
    rules = itertools.product((1, 2, 3), range(3, 12), (6, 7, 8, 9))
    options = ([(math.ceil(j * aspect) + k, n) for aspect in cases.aspect] for j, k, n in rules)
    for sizes in sorted(options, key=lambda sizes: np.mean(np.prod(sizes, axis=1) ** 2)):
        errors = (dense_loop(cases[i : i + 1], [terms])[0] / reference[i] - 1 for i, terms in enumerate(sizes))
        if all(error <= TOLERANCE for error in errors):
            return sizes
    raise RuntimeError("No series that was tried is accurate enough.")


def eigenvalues() -> bool:
    cases = random_cases(PLATES, 5, np.random.default_rng(0))
    ours, exact = cpu_timed(lambda: exact_buckling(cases))
    assert exact.converged.all()
    sizes = [mode.shape for mode in exact.modes if mode is not None]
    assert len(sizes) == PLATES
    reference = dense_loop(cases, [(2 * m, 2 * n) for m, n in sizes])
    error = (exact.load_factor / reference - 1).max()
    report(f"{PLATES:,} eigenvalues under five components", f"{ours:.3f} s, worst error {100 * error:.3f} %")

    # The loop is told the series that the solver had to find, so it pays nothing for checking convergence.
    dense, factors = cpu_timed(lambda: dense_loop(cases, sizes))
    np.testing.assert_allclose(factors, exact.load_factor, rtol=1e-8)
    met = report(
        "  dense eigh, same accuracy", f"{dense:.3f} s, {dense / ours:.1f} × as long", "≥ 5 ×", dense / ours >= 5
    )

    least = smallest_sizes(cases, reference)
    dense, factors = cpu_timed(lambda: dense_loop(cases, least))
    error = (factors / reference - 1).max()
    figure = f"{dense:.3f} s, {dense / ours:.1f} × as long, worst error {100 * error:.3f} %"
    report("  dense eigh, series cut with hindsight", figure)
    return met


def formula() -> bool:
    cases = random_cases(FORMULA_PLATES, 5, np.random.default_rng(0))
    seconds, estimate = cpu_timed(lambda: formula_buckling("ueda", cases), runs=1)
    assert np.isfinite(estimate.load_factor).all()
    return report(f"{FORMULA_PLATES:,} Ueda load factors", f"{seconds:.1f} s", "< 10 s", seconds < 10)


def study() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        seconds, _ = cpu_timed(lambda: buckling_study(Workspace.at(folder)), runs=1)
    return report_at_most("The study at its default size", seconds, 10, "s")


if __name__ == "__main__":
    sys.exit(0 if all([eigenvalues(), formula(), study()]) else 1)
