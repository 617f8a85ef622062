"""Initial deflections from surveyed points, with u1 to u4 after Chen, Hanson and Grondin (2004), SSC-433, section 2.3.

`xi` runs from 0 to 1 along the plate, y runs across it, and w is the distance from its best-fit plane.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from panelbench.mechanics.arrays import Array

# Beyond this condition number the points cannot tell the terms of a series apart.
WORST_CONDITION = 60.0
MOST_FITTED = 10_000
ON_LINE = 0.06  # How near a point must be to a stiffener to lie on it, in spacings.


@dataclass(frozen=True)
class Plane:
    level: float
    along: float
    across: float

    def distance(self, x: Array, y: Array, z: Array) -> Array:
        return (z - self.level - self.along * x - self.across * y) / np.sqrt(1 + self.along**2 + self.across**2)


@dataclass(frozen=True, eq=False)
class Bow:
    """A line's deflection from the chord between its ends: as surveyed, and as amplitudes of sin(mπξ)."""

    offsets: Array
    amplitudes: Array

    def at(self, xi: Array) -> Array:
        return _sines(xi, len(self.amplitudes)) @ self.amplitudes


@dataclass(frozen=True, eq=False)
class Bay:
    """`amplitudes[m - 1, n - 1]` belongs to sin(mπξ) sin(nπy/b). `residual` is the root mean square of what is left."""

    amplitudes: Array
    residual: float


def best_fit_plane(x: Array, y: Array, z: Array) -> Plane | None:
    """None if the points lie on one line."""
    (along, across), _, rank, _ = np.linalg.lstsq(np.column_stack([x - x.mean(), y - y.mean()]), z - z.mean(), 1e-6)
    return Plane(z.mean() - along * x.mean() - across * y.mean(), along, across) if rank == 2 else None


def buckling_half_waves(a: float, b: float) -> int:
    """The m with the lowest buckling stress of a simply supported plate: the first with a/b ≤ √(m(m + 1))."""
    return max(int(np.ceil(np.sqrt((a / b) ** 2 + 0.25) - 0.5)), 1)


def carlsen_czujko(b: float, t: float) -> float:
    """Largest out-of-flatness after welding, δ/t = 0.016 b/t − 0.36 for b/t > 40 (Carlsen and Czujko, 1978)."""
    return 0.016 * b - 0.36 * t if b / t > 40 else np.nan


def _sines(xi: Array, count: int) -> Array:
    return np.sin(np.pi * np.outer(xi, np.arange(1, count + 1)))


def _line_terms(xi: Array, count: int) -> Array:
    return np.column_stack([np.ones_like(xi), 2 * xi - 1, _sines(xi, count)])


def _solve(terms: Array, values: Array) -> Array | None:
    """Least squares, or None where the points do not determine the terms."""
    if len(values) < terms.shape[1]:
        return None
    solution, _, _, singular = np.linalg.lstsq(terms, values)
    return np.asarray(solution, dtype=float) if singular[0] < WORST_CONDITION * singular[-1] else None


def fit_bow(xi: Array, w: Array) -> Bow | None:
    for count in (5, 3, 1):
        terms = _line_terms(xi, count)
        if (solution := _solve(terms, w)) is not None:
            return Bow(w - terms[:, :2] @ solution[:2], solution[2:])
    return None


def fit_web(xi: Array, height: Array, y: Array) -> tuple[Array, Array] | None:
    """u3 and u4 at the points of one web, each from its chord. `height` runs from 0 at the toe to 1 at the top."""
    for count in (5, 3, 1):
        terms = _line_terms(xi, count)
        if (solution := _solve(np.hstack([terms, terms * (2 * height[:, None] - 1)]), y)) is not None:
            middle, half_lean = (terms[:, 2:] @ half[2:] for half in np.split(solution, 2))
            return 2 * half_lean, middle - half_lean
    return None


def line_bows(xi: Array, y: Array, w: Array, lines: Array, b: float) -> list[Bow | None]:
    """The bow of the plate along each of `lines`, from the points nearest to it."""
    bows = []
    for line in lines:
        distance = np.abs(y - line)
        near = distance <= min(distance.min() + b / 100, ON_LINE * b)
        bows.append(fit_bow(xi[near], w[near]))
    return bows


def fit_bays(xi: Array, y: Array, w: Array, lines: Array, b: float, half_waves: int) -> list[Bay | None]:
    """The double-sine series of the plating between `lines`, and outside them where it is wider than b/5.

    The bows of the lines are taken off first. Plating outside them is part of a bay of width `b`.
    """
    bows = [bow.at(xi) if bow else np.zeros_like(xi) for bow in line_bows(xi, y, w, lines, b)]
    edges = list(zip(lines, bows, strict=True))
    if y.min() < lines[0] - b / 5:
        edges.insert(0, (lines[0] - b, bows[0]))
    if y.max() > lines[-1] + b / 5:
        edges.append((lines[-1] + b, bows[-1]))
    bays = []
    for (left, left_bow), (right, right_bow) in pairwise(edges):
        eta = (y - left) / (right - left)
        own = np.flatnonzero((eta > -0.01) & (eta < 1.01))
        if len(own) > MOST_FITTED:
            own = np.random.default_rng(0).choice(own, MOST_FITTED, replace=False)
        local = w[own] - (1 - eta[own]) * left_bow[own] - eta[own] * right_bow[own]
        bays.append(_fit_bay(xi[own], eta[own], local, half_waves) if len(own) else None)
    return bays


def _fit_bay(xi: Array, eta: Array, w: Array, half_waves: int) -> Bay | None:
    """The longest series that the points determine, beside the bay's tilt and twist. It must hold the buckling mode."""
    along, across = 2 * xi - 1, 2 * (eta - eta.mean()) / max(np.ptp(eta), 1e-9)
    rigid = np.column_stack([np.ones_like(xi), along, across, along * across])
    for n in (3, 2, 1) if np.ptp(eta) > 0.7 else (1,):
        for m in range(max(11, half_waves + 4), half_waves - 1, -1):
            waves = (_sines(xi, m)[:, :, None] * _sines(eta, n)[:, None, :]).reshape(len(xi), -1)
            terms = np.hstack([rigid, waves])
            if (solution := _solve(terms, w)) is not None:
                return Bay(solution[4:].reshape(m, n), float(np.sqrt(np.mean((w - terms @ solution) ** 2))))
    return None
