"""The exact elastic buckling load: the double-sine energy method, refined until it has converged.

Any series gives an upper bound. One is accepted when it is long enough to hold every mode that could be lower, and
when its last third of terms, in x and in y together, changes the load factor by less than `TOLERANCE`. The error
falls with about the fifth power of the number of terms, so what is left is several times smaller than that change.

A plate with a clamped or free edge has a series of polynomials in place of the sines.
"""

from dataclasses import dataclass, replace

import numpy as np

from panelbench.mechanics.arrays import Array, Index, Mask
from panelbench.mechanics.buckling.eigenvalues import dot, lowest_modes
from panelbench.mechanics.buckling.loading import SBX, SBY, TAU, Cases, can_buckle, peak_compression
from panelbench.mechanics.buckling.polynomials import REACH, Ritz
from panelbench.mechanics.buckling.series import Series, Terms

TOLERANCE = 5e-4
# The numbers of terms that are tried. Plates on the same rungs are solved together.
RUNGS = np.array([6, 9, 12, 16, 21, 28, 38, 51, 69, 96, 135, 192, 270, 384, 540, 768, 1080, 1536, 2160])
MOST_TERMS = 40_000
SPARE_TERMS = 3
# Polynomials for each half-wave, those for the ends, and the growth from one series to the next.
PER_WAVE, SPARE_POLYNOMIALS, GROWTH = 1.6, 8, 1.35
# The limits of a series of polynomials: its terms in one direction, and the operations of one Cholesky factor.
MOST_POLYNOMIALS, MOST_OPERATIONS = 1000, 2e9


@dataclass(frozen=True)
class Exact:
    """For each plate, the load factor and the amplitudes A[m − 1, n − 1] of its mode, the largest being 1.

    The amplitudes are those of sines if the plate is simply supported, and else of polynomials.

    The factor is infinite where the growing stresses cannot buckle the plate, and 0 where the held ones already have.
    Where it has not `converged` it is an upper bound, which may be infinite.
    """

    load_factor: Array
    converged: Mask
    modes: list[Array | None]


def exact_buckling(cases: Cases) -> Exact:
    """The least positive factor on the growing stresses at which each plate buckles."""
    count = len(cases)
    result = Exact(np.full(count, np.inf), np.ones(count, bool), [None] * count)
    preloaded = np.flatnonzero(can_buckle(cases.held))
    if preloaded.size:
        alone = exact_buckling(cases.under(cases.held)[preloaded])
        result.load_factor[preloaded[alone.load_factor <= 1]] = 0
        result.converged[preloaded] = alone.converged | (alone.load_factor <= 1)
    rows = np.flatnonzero(can_buckle(cases.growing) & (result.load_factor > 0))
    size = np.abs(cases.growing).max(axis=0, initial=np.finfo(float).tiny)
    scaled, sines = replace(cases, growing=cases.growing / size), cases.simply_supported[rows]
    _refine(scaled, rows[sines], result)
    for row in rows[~sines]:
        result.load_factor[row], result.converged[row], result.modes[row] = _by_polynomials(scaled[row : row + 1])
    with np.errstate(over="ignore"):
        result.load_factor[rows] /= size[rows]
    return result


def _refine(cases: Cases, rows: Index, result: Exact) -> None:
    """Climb the rungs with the plates `rows`, and keep the best of each in `result`."""
    result.converged[rows] = False
    along = np.minimum(np.searchsorted(RUNGS, 2 * cases.aspect + 7), len(RUNGS) - 1)
    rungs = np.array([along, np.ones_like(along)])
    while rows.size:
        # The smallest series first, so that the plates that outgrow it join the batches of the larger ones.
        pair = rungs[:, rows[np.argmin(RUNGS[rungs[:, rows]].prod(axis=0))]]
        batch = rows[(rungs[:, rows] == pair[:, None]).all(axis=0)]
        rungs[:, batch] = _try_rung(cases[batch], pair, batch, result)
        rows = rows[~result.converged[rows] & (rungs[:, rows] < len(RUNGS)).all(axis=0)]
        rows = rows[RUNGS[rungs[:, rows]].prod(axis=0) <= MOST_TERMS]


def _by_polynomials(case: Cases) -> tuple[float, bool, Array | None]:
    """One plate's load factor, whether it has converged, and its mode.

    Where a free edge meets a clamped one the error falls more slowly than with sines, so the change must be smaller.
    """
    factor, terms = np.inf, np.array([case.aspect[0], 1.0]) * PER_WAVE + SPARE_POLYNOMIALS
    while terms.max() <= MOST_POLYNOMIALS and terms.prod() * (REACH * terms[1]) ** 2 <= MOST_OPERATIONS:
        series, before = Ritz(case, (int(terms[0]), int(terms[1]))), factor
        factor = series.lowest_factor(before, TOLERANCE / 2)
        if factor == 0:
            return 0.0, True, None
        needed = PER_WAVE * _critical_waves(case, np.array([min(factor, 1e12)]))[:, 0] + SPARE_POLYNOMIALS
        if factor * (1 + TOLERANCE / 2) > before and (terms >= needed).all():
            return factor, True, series.mode(factor)
        terms = np.clip(needed, GROWTH * terms, 2 * terms)
    return factor, False, None


def _try_rung(cases: Cases, pair: Index, rows: Index, result: Exact) -> Index:
    """Solve with one size of series, store the outcome at `rows`, and return the rungs to try next."""
    terms = (int(RUNGS[pair[0]]), int(RUNGS[pair[1]]))
    mu, modes = lowest_modes(cases, terms, result.load_factor[rows])
    # With no positive μ the waves are too short for this series. With none at all, a longer one is no easier.
    following = np.where(np.isnan(mu), len(RUNGS), pair[:, None] + 2 * _lagging(cases, terms))
    found = mu > 0
    cases, rows, factor, modes = cases[found], rows[found], 1 / mu[found], modes[..., found]
    changes = _changes(cases, terms, factor, modes)
    needed = np.searchsorted(RUNGS, _critical_waves(cases, factor) + SPARE_TERMS)
    short = (changes.sum(axis=0) > TOLERANCE) & (changes > TOLERANCE / 2)
    # A poor factor overstates the waves that are needed, so go up by two rungs at most.
    following[:, found] = np.clip(needed, pair[:, None] + short, pair[:, None] + 2)
    result.load_factor[rows] = factor
    result.converged[rows] = (following[:, found] == pair[:, None]).all(axis=0)
    flat = modes.reshape(terms[0] * terms[1], -1)
    modes = modes / flat[np.abs(flat).argmax(axis=0), np.arange(len(rows))]
    for row, mode in zip(rows, np.moveaxis(modes, -1, 0), strict=True):
        result.modes[row] = mode
    return following


def _changes(cases: Cases, terms: Terms, factor: Array, modes: Array) -> Array:
    """By what share the factor rises, at most, without the last third of the terms in x, and in y.

    The Rayleigh quotient of the shortened mode bounds the eigenvalue of the shortened series.
    """
    series = Series(cases.aspect, terms)
    growing, held = series.work(cases.growing), series.work(cases.held)
    changes = []
    for dropped in (np.s_[2 * terms[0] // 3 :], np.s_[:, 2 * terms[1] // 3 :]):
        shortened = modes.copy()
        shortened[dropped] = 0
        work = factor * dot(shortened, growing(shortened))
        energy = dot(shortened, series.stiffness * shortened - held(shortened))
        changes.append(np.divide(energy, work, out=np.full_like(work, np.inf), where=work > 0) - 1)
    return np.abs(changes)


def _critical_waves(cases: Cases, factor: Array) -> Array:
    """The most half-waves in x and in y that a mode can have, if it is critical at or below `factor`.

    A critical mode gains nothing from being stretched. Setting that derivative of its energy to zero bounds its wave
    number p in either direction by p⁴ − p² σ/2 ≤ (τ/4)², with σ the largest compression in that direction.
    """
    stresses = np.stack([cases.held, cases.at(factor)], axis=1)
    compression = np.array(peak_compression(stresses))
    along, across = np.sqrt((compression + np.hypot(compression, stresses[TAU])).max(axis=1)) / 2
    return np.array([along * cases.aspect, across])


def _lagging(cases: Cases, terms: Terms) -> Mask:
    """Whether to add terms in x, and in y, while no shape has been found that the stresses can buckle."""
    growing = Cases.proportional(cases.aspect, cases.growing)
    need = _critical_waves(growing, np.ones(len(cases))) / np.array(terms)[:, None]
    return (need >= need.max(axis=0) / 2) | (cases.growing[[SBY, SBX]] != 0)
