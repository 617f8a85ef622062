"""The lowest buckling mode of a series of a given size.

Each solver finds the largest μ of G A = μ (K − G₀) A, where G₀ belongs to the held stresses; the load factor is 1/μ.
Ordinary plates share one Lanczos iteration. The few that it leaves, and those with held stresses, are solved singly.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import eigh, lapack

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.buckling.loading import SBX, Cases
from panelbench.mechanics.buckling.series import Series, Terms

# Amplitudes in one Lanczos batch: few enough to stay in the processor's cache.
BATCH_AMPLITUDES = 16_000
# Steps in each round. The plates that have not converged are gathered, and start again from their best shape.
LANCZOS_ROUNDS = (18, 10, 20, 48)
# Far finer than the eigenvalue needs, so that the iteration cannot come to rest on the second of two close modes.
LANCZOS_RESIDUAL = 1e-7
MOST_DENSE_TERMS = 500
NEWTON_STEPS, NEWTON_TOLERANCE = 30, 1e-5
ARPACK = {"tol": 1e-5, "ncv": 40, "maxiter": 200}


def lowest_modes(cases: Cases, terms: Terms, guesses: Array) -> tuple[Array, Array]:
    """μ for each plate, NaN where it was not found, and the amplitudes. The held stresses alone must be stable.

    `guesses` are rough load factors, or infinite. They only speed up the largest problems.
    """
    mu = np.full(len(cases), np.nan)
    modes = _noise(*terms, 1) / Series(cases.aspect, terms).stiffness
    uniform = np.flatnonzero(~cases.growing[SBX:].any(axis=0) & ~cases.held[SBX:].any(axis=0))
    mu[uniform], modes[..., uniform] = _one_term(cases[uniform], terms)
    size = max(1, BATCH_AMPLITUDES // (terms[0] * terms[1]))
    for steps in LANCZOS_ROUNDS:
        left = np.flatnonzero(np.isnan(mu) & ~cases.held.any(axis=0))
        for start in range(0, len(left), size):
            rows = left[start : start + size]
            series, stresses = Series(cases.aspect[rows], terms), cases.growing.take(rows, axis=-1)
            mu[rows], modes[..., rows] = _lanczos(series, stresses, modes.take(rows, axis=-1), steps)
    for row in np.flatnonzero(np.isnan(mu)):
        case = cases[row : row + 1]
        series = Series(case.aspect, terms)
        small = series.stiffness.size <= MOST_DENSE_TERMS
        mu[row], mode = _dense(series, case) if small else _shifted(series, case, guesses[row])
        modes[..., row] = mode.reshape(terms)
    return mu, modes


def _one_term(cases: Cases, terms: Terms) -> tuple[Array, Array]:
    """Uniform σx and σy couple no terms, so the mode is a single one."""
    series = Series(cases.aspect, terms)
    each = series.diagonal(cases.growing) / (series.stiffness - series.diagonal(cases.held))
    each = each.reshape(terms[0] * terms[1], len(cases))
    best = np.arange(len(each))[:, None] == each.argmax(axis=0)
    return each.max(axis=0), best.reshape(*terms, len(cases)).astype(float)


def _noise(*shape: int) -> Array:
    """A start that no mode is orthogonal to, and the same for every plate."""
    return np.random.default_rng(0).standard_normal(shape)


def _lanczos(series: Series, stresses: Array, start: Array, steps: int) -> tuple[Array, Array]:
    """The Lanczos iteration on K^-½ G K^-½. The largest eigenvalue needs no reorthogonalisation."""
    work, scale = series.work(stresses), 1 / np.sqrt(series.stiffness)
    diagonal, beside = np.empty((2, scale.shape[-1], steps))
    basis, spare = np.empty((steps, *scale.shape)), np.empty_like(scale)
    vector = start / scale
    norm = np.sqrt(dot(vector, vector))
    for step, current in enumerate(basis):
        np.multiply(vector, 1 / np.maximum(norm, 1e-300), out=current)
        vector = work(np.multiply(scale, current, out=spare))
        vector *= scale
        if step:
            vector -= np.multiply(norm, basis[step - 1], out=spare)
        diagonal[:, step] = along = dot(vector, current)
        vector -= np.multiply(along, current, out=spare)
        beside[:, step] = norm = np.sqrt(dot(vector, vector))
    mu, weights = zip(*map(_converged_pair, diagonal, beside), strict=True)
    return np.array(mu), scale * np.einsum("smnk,sk->mnk", basis, np.stack(weights, axis=1))


def _converged_pair(diagonal: Array, beside: Array) -> tuple[float, Array]:
    """The largest eigenvalue of the Lanczos matrix, or NaN while its residual is too large, and its vector."""
    size = len(diagonal)
    _, values, vectors, failed = lapack.dstemr(diagonal, beside.copy(), 2, 0.0, 0.0, size, size)
    converged = not failed and abs(beside[-1] * vectors[-1, 0]) <= LANCZOS_RESIDUAL * abs(values[0])
    return values[0] if converged else np.nan, vectors[:, 0]


def dot(first: Array, second: Array) -> Array:
    """The scalar product of two sets of amplitudes, for each plate."""
    return np.einsum("mnk,mnk->k", first, second)


def _dense(series: Series, case: Cases) -> tuple[float, Array]:
    scale = series.stiffness.ravel() ** -0.5
    scales, last = np.outer(scale, scale), len(scale) - 1
    resisting = np.eye(len(scale)) - scales * series.matrix(case.held) if case.held.any() else None
    try:
        values, vectors = eigh(scales * series.matrix(case.growing), resisting, subset_by_index=(last, last))
    except np.linalg.LinAlgError:
        return np.nan, scale
    return values[0], scale * vectors[:, 0]


def _shifted(series: Series, case: Cases, guess: float) -> tuple[float, Array]:
    """For very long plates and short waves: ARPACK finds the softest shape at a load, and that shape gives a new load.

    This is Newton's method on the load factor, from above. Scaling by the stiffness that tension adds keeps it quick.
    """
    from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

    factor = guess if np.isfinite(guess) else 1e3 * float(series.stiffness.max())
    growing, held = series.work(case.growing), series.work(case.held)
    mode = _noise(*series.terms, 1) / series.stiffness
    for _ in range(NEWTON_STEPS):
        softening, scale = _softening(series, case.at(np.array([factor])))
        operator = LinearOperator((scale.size, scale.size), softening, dtype=float)
        try:
            _, vector = eigsh(operator, 1, which="LA", v0=(mode / scale).ravel(), **ARPACK)
        except ArpackError:
            break
        mode = scale * vector.reshape(scale.shape)
        mu = float(dot(mode, growing(mode))[0] / dot(mode, series.stiffness * mode - held(mode))[0])
        if mu <= 0 or abs(mu * factor - 1) < NEWTON_TOLERANCE:
            return mu, mode
        factor = 1 / mu
    return np.nan, mode


def _softening(series: Series, stresses: Array) -> tuple[Callable[[Array], Array], Array]:
    """The operator I − S (K − G) S, whose largest eigenvalue is 1 at buckling, and the diagonal S."""
    tension = -series.diagonal(np.minimum(stresses, 0))
    scale, work = (series.stiffness + tension) ** -0.5, series.work(stresses)

    def apply(vector: Array) -> Array:
        amplitudes = scale * vector.reshape(scale.shape)
        return (scale * (work(amplitudes) + tension * amplitudes)).ravel()

    return apply, scale
