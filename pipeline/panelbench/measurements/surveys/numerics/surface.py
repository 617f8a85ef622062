"""A smooth surface through a plate's points, which a few wild ones do not move."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from panelbench.measurements.surveys.numerics.clouds import STEEPEST_PLATING
from panelbench.mechanics.arrays import Array

DEGREE = 3
ROUNDS = 5
# Enough to carry the surface across a gap in the points, and too little to flatten a wave.
STIFFNESS = 0.005
LEAST_MISS = 0.1  # mm
Surface = Callable[[Array, Array], Array]


def fit_surface(x: Array, y: Array, w: Array, limits: Array, spacing: float, kinks: Array) -> Surface:
    """A cubic spline with knots about `spacing` apart. `limits` has a row of lower and of upper bounds for x and y.

    It may have a kink along each y in `kinks`, as plating has at a weld. Points far from it are left out in turn.
    """
    from scipy import sparse
    from scipy.interpolate import NdBSpline
    from scipy.sparse.linalg import spsolve

    (left, low), (right, high) = limits
    inner = kinks[(kinks > low + spacing / 2) & (kinks < high - spacing / 2)]
    knots = (_knots([left, right], spacing), _knots([low, *inner, high], spacing))
    sizes = [len(own) - DEGREE - 1 for own in knots]
    terms = NdBSpline.design_matrix(np.clip(np.column_stack([x, y]), *limits), knots, DEGREE)
    terms.resize(len(x), sizes[0] * sizes[1])
    along, across = (sparse.csr_array(_bending(own)) for own in knots)
    penalty = sparse.kron(along, sparse.eye(sizes[1])) + sparse.kron(sparse.eye(sizes[0]), across)
    kept = np.ones(len(w), dtype=bool)
    for _ in range(ROUNDS):
        own = terms[np.flatnonzero(kept)]
        coefficients = spsolve(
            sparse.csc_array(own.T @ own + STIFFNESS * len(w) / terms.shape[1] * penalty), own.T @ w[kept]
        )
        misses = np.abs(terms @ coefficients - w)
        kept = misses <= max(7 * np.median(misses), 1e-4 * spacing)
    spline = NdBSpline(knots, coefficients.reshape(sizes), DEGREE)
    return lambda at_x, at_y: np.asarray(spline(np.column_stack([at_x, at_y])), dtype=float)


def share_not_plating(surface: Surface, x: Array, y: Array, w: Array, scatter: float) -> float:
    """The share of the points that the surface misses, or at which it is steeper than plating is.

    A miss counts if it is beyond twice the points' `scatter`, and beyond a fifth of the surface's own deflection.
    """
    fitted, step = surface(x, y), 1e-4 * np.ptp(x)
    slope = np.hypot(surface(x + step, y) - fitted, surface(x, y + step) - fitted) / step
    missed = np.abs(fitted - w) > max(2 * scatter, 0.2 * np.abs(fitted).max(), LEAST_MISS)
    return float(np.mean(missed | (slope > 1.5 * STEEPEST_PLATING)))


def _knots(edges: list[float], spacing: float) -> Array:
    """Even knots between each pair of edges. Three at an inner edge let the slope jump there."""
    spans = [np.linspace(a, b, max(round((b - a) / spacing), 1) + 1)[1:-1] for a, b in pairwise(edges)]
    return np.sort(np.concatenate([*spans, np.repeat(edges, DEGREE), [edges[0], edges[-1]]]))


def _bending(knots: Array) -> Array:
    """The sum of the squared changes of slope between a spline's coefficients, as a matrix. Kinks cost little."""
    places = np.convolve(knots[1:-1], np.ones(DEGREE) / DEGREE, "valid")
    gaps = np.diff(places)
    slopes = np.diff(np.eye(len(places)), axis=0) * (gaps.max() / gaps[:, None])
    at_kink = knots[2 : len(places)] == knots[4 : len(places) + 2]
    changes = np.diff(slopes, axis=0) * np.where(at_kink, 0.03, 1)[:, None]
    return np.asarray(changes.T @ changes, dtype=float)
