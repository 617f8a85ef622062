"""The energy method for a plate with clamped or free edges, where sines do not fit: w = Σ A[m, n] f_m(x) f_n(y).

The first four f are the cubics that give one end a deflection or a slope, and an edge leaves out those that it holds.
The others are Legendre polynomials integrated twice, which vanish at both ends with their slopes. Only near
neighbours couple, so K − G is banded, and it has a Cholesky factor exactly as long as the plate is stable.
"""

from functools import lru_cache

import numpy as np
from numpy.polynomial import legendre
from scipy.linalg import cho_solve_banded, lapack

from panelbench.mechanics.arrays import Array, Index
from panelbench.mechanics.buckling.loading import CLAMPED, FREE, Cases
from panelbench.mechanics.buckling.series import Terms

# Power series on (−1, 1) for the deflection and the slope at the first end, then at the second.
CUBICS = np.array([[2, -3, 0, 1], [1, -1, -1, 1], [2, 3, 0, -1], [-1, -1, 1, 1]]) / 4
# No two functions further apart than this are coupled.
REACH = 8
PRECISION = 1e-6
LARGEST_FACTOR = 1e12


@lru_cache(maxsize=32)
def _coefficients(count: int) -> Array:
    """The Legendre series of the first `count` functions, one in each column."""
    series = legendre.legint(np.eye(count - 2), 2, lbnd=-1)
    cubics = np.zeros((count, 4))
    cubics[:4] = np.transpose([legendre.poly2leg(cubic) for cubic in CUBICS])
    return np.hstack([cubics, series[:, 2:]])


def polynomials(points: Array, count: int, derivative: int = 0) -> Array:
    """The functions or a derivative, with a row for each point of (0, 1)."""
    series = legendre.legder(_coefficients(count), derivative, scl=2)
    return legendre.legvander(2 * points - 1, len(series) - 1) @ series


@lru_cache(maxsize=32)
def _integrals(count: int) -> dict[str, Array]:
    """∫ over (0, 1) of the products of two derivatives, named by their orders; `b` has the weight 1 − 2ξ."""
    nodes, weights = legendre.leggauss(count + 1)
    f = [polynomials((nodes + 1) / 2, count, order) for order in range(3)]
    plain = {f"{i}{j}": f[i].T * weights / 2 @ f[j] for i, j in ((0, 0), (1, 1), (2, 2), (2, 0), (1, 0))}
    return {**plain, "02": plain["20"].T, "01": plain["10"].T, "b": f[0].T * (-nodes * weights / 2) @ f[0]}


def _kept(count: int, ends: Index) -> Index:
    at_ends = [kept for end in ends for kept in (end == FREE, end != CLAMPED)]
    return np.flatnonzero([*at_ends, *[True] * (count - 4)])


class Ritz:
    """M × N terms for one plate. `resisting` is K less the work of the held stresses, and `work` that of the others."""

    def __init__(self, case: Cases, terms: Terms) -> None:
        assert case.edges is not None and case.nu is not None
        self.terms, aspect, nu = terms, case.aspect[0], case.nu[0]
        self.kept = _kept(terms[0], case.edges[:2, 0]), _kept(terms[1], case.edges[2:, 0])
        bending = {
            ("22", "00"): aspect**-4,
            ("00", "22"): 1.0,
            ("20", "02"): nu / aspect**2,
            ("02", "20"): nu / aspect**2,
            ("11", "11"): 2 * (1 - nu) / aspect**2,
        }
        self.work = self._work(case.growing[:, 0], aspect)
        self.resisting = self._banded(bending) - self._work(case.held[:, 0], aspect)

    def _work(self, stresses: Array, aspect: float) -> Array:
        sx, sy, sbx, sby, tau = np.pi**2 * stresses
        direct = {("11", "00"): sx / aspect**2, ("11", "b"): sbx / aspect**2, ("00", "11"): sy, ("b", "11"): sby}
        return self._banded({**direct, ("10", "01"): tau / aspect, ("01", "10"): tau / aspect})

    def _banded(self, products: dict[tuple[str, str], float]) -> Array:
        """A sum of Kronecker products of integrals along x and y, as LAPACK stores a lower band."""
        (along, across), (rows, columns) = map(_integrals, self.terms), self.kept
        x = np.array([weight * along[name][np.ix_(rows, rows)] for (name, _), weight in products.items()])
        y = np.array([across[name][np.ix_(columns, columns)] for _, name in products])
        size = len(columns)
        q, p = np.mgrid[:size, :size]
        # The axes are the distance from the diagonal, and the term in x and in y of the column.
        band = np.zeros(((REACH + 1) * size, len(rows), size))
        for step in range(min(REACH + 1, len(rows))):
            blocks = np.einsum("km,kqp->qpm", np.diagonal(x, -step, 1, 2), y)
            below = step * size + q >= p
            band[(step * size + q - p)[below], : len(rows) - step, p[below]] = blocks[below]
        return np.asfortranarray(band.reshape(len(band), -1))

    def _cholesky(self, factor: float) -> Array | None:
        """None where the plate has buckled."""
        lower, buckled = lapack.dpbtrf(self.resisting - factor * self.work, lower=1, overwrite_ab=1)
        return None if buckled else lower

    def lowest_factor(self, above: float, step: float) -> float:
        """The least load factor, by bisection from the upper bound `above`, which may be infinite.

        The search for a stable load first goes down by the share `step`.
        """
        if self._cholesky(0.0) is None:
            return 0.0
        if np.isinf(above):
            above, step = 1.0, 0.5
            while self._cholesky(above) is not None:
                if (above := 4 * above) > LARGEST_FACTOR:
                    return np.inf
        while self._cholesky(below := above / (1 + step)) is None:
            above, step = below, 4 * step
        while above > below * (1 + PRECISION):
            middle = (above * below) ** 0.5
            above, below = (middle, below) if self._cholesky(middle) is None else (above, middle)
        return above

    def mode(self, factor: float) -> Array:
        """The amplitudes at the lowest factor, by inverse iteration from just below it."""
        lower = self._cholesky(factor * (1 - 2 * PRECISION))
        vector: Array = np.random.default_rng(0).standard_normal(self.work.shape[1:])
        for _ in range(3):
            vector = cho_solve_banded((lower, True), self.resisting[0] * vector)
            vector /= np.abs(vector).max()
        amplitudes = np.zeros(self.terms)
        amplitudes[np.ix_(*self.kept)] = vector.reshape(len(self.kept[0]), -1)
        return amplitudes
