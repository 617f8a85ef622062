"""Speed of the exact buckling solver against dense SciPy, and of the formula, in CPU seconds on one thread."""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import itertools
import math
import tempfile
import time

import numpy as np
from scipy.linalg import eigh

from panelbench.mechanics.buckling.exact import TOLERANCE, exact_buckling
from panelbench.mechanics.buckling.formulas import formula_buckling
from panelbench.mechanics.buckling.samples import random_cases
from panelbench.mechanics.buckling.series import Series
from panelbench.stages.buckling_study import buckling_study
from panelbench.stages.workspace import Workspace


def timed(work, repeats=5):
    """The least time of several runs, and the result."""
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        seconds.append(time.process_time() - start)
    return min(seconds), result


def dense_loop(cases, sizes):
    """One call of eigh for each plate, at its cheapest: the standard form, and only the largest eigenvalue's pair."""
    factors = []
    for row, terms in enumerate(sizes):
        series = Series(cases.aspect[row : row + 1], terms)
        scale, last = series.stiffness.ravel() ** -0.5, terms[0] * terms[1] - 1
        matrix = np.outer(scale, scale) * series.matrix(cases.growing[:, row : row + 1])
        values, _ = eigh(matrix, subset_by_index=(last, last), overwrite_a=True, check_finite=False)
        factors.append(1 / values[0])
    return np.array(factors)


def smallest_sizes(cases, reference):
    """With hindsight: the least series of the form (j a/b + k) × n that keeps every plate within the tolerance."""
    rules = itertools.product((1, 2, 3), range(3, 12), (6, 7, 8, 9))
    options = ([(math.ceil(j * aspect) + k, n) for aspect in cases.aspect] for j, k, n in rules)
    for sizes in sorted(options, key=lambda sizes: np.mean(np.prod(sizes, axis=1) ** 2)):
        errors = (dense_loop(cases[i : i + 1], [terms])[0] / reference[i] - 1 for i, terms in enumerate(sizes))
        if all(error <= TOLERANCE for error in errors):
            return sizes
    raise RuntimeError("No series that was tried is accurate enough.")


def verdict(met):
    return "met" if met else "missed"


def eigenvalues():
    cases = random_cases(1000, 5, np.random.default_rng(0))
    ours, exact = timed(lambda: exact_buckling(cases))
    assert exact.converged.all()
    sizes = [mode.shape for mode in exact.modes]
    reference = dense_loop(cases, [(2 * m, 2 * n) for m, n in sizes])
    error = (exact.load_factor / reference - 1).max()
    print(f"1,000 eigenvalues under five components: {ours:.3f} s, worst error {100 * error:.3f} %")

    # The loop is told the series that the solver had to find, so it pays nothing for checking convergence.
    dense, factors = timed(lambda: dense_loop(cases, sizes))
    np.testing.assert_allclose(factors, exact.load_factor, rtol=1e-8)
    ratio = dense / ours
    print(f"  dense eigh, same accuracy: {dense:.3f} s, {ratio:.1f} times as long; target 5: {verdict(ratio >= 5)}")

    least = smallest_sizes(cases, reference)
    dense, factors = timed(lambda: dense_loop(cases, least))
    error = (factors / reference - 1).max()
    print(
        f"  dense eigh, series cut with hindsight to a worst error of {100 * error:.3f} %: "
        f"{dense:.3f} s, {dense / ours:.1f} times as long; no target"
    )


def formula():
    cases = random_cases(1_000_000, 5, np.random.default_rng(0))
    seconds, estimate = timed(lambda: formula_buckling("ueda", cases), 1)
    assert np.isfinite(estimate.load_factor).all()
    print(f"1,000,000 Ueda load factors: {seconds:.1f} s; target 10 s: {verdict(seconds < 10)}")


def study():
    with tempfile.TemporaryDirectory() as folder:
        seconds, _ = timed(lambda: buckling_study(Workspace.at(folder)), 1)
    print(f"The study at its default size: {seconds:.1f} s; target 10 s: {verdict(seconds <= 10)}")


if __name__ == "__main__":
    eigenvalues()
    formula()
    study()
