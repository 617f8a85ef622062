"""The energy of a plate that deflects as w = Σ A[m, n] sin(mπx/a) sin(nπy/b), in closed form.

With p = m b/a and stresses in σE, eq. 1 of Ueda, Rashed and Paik (1985) is proportional to AᵀKA − AᵀGA. K is diagonal,
(p² + n²)². G is a sum of Kronecker products of small matrices, so it can be applied without being assembled.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from panelbench.mechanics.arrays import Array

Terms = tuple[int, int]


@lru_cache(maxsize=8)
def couplings(count: int) -> tuple[Array, Array]:
    """2∫(1 − 2ξ) sin iπξ sin jπξ dξ and 2∫ i cos iπξ sin jπξ dξ over (0, 1). Both vanish where i + j is even."""
    j = np.arange(1.0, count + 1)
    i = j[:, None]
    gap = np.where((i + j) % 2 == 1, j**2 - i**2, np.inf)
    shear = 4 / np.pi * i * j / gap
    return 4 / np.pi * shear / gap, shear


def waves(points: Array, count: int) -> Array:
    """sin iπξ, with a row for each point ξ."""
    return np.sin(np.pi * np.outer(points, np.arange(1, count + 1)))


def deflection(amplitudes: Array, along: Array, across: Array) -> Array:
    """w on the grid of x/a = `along` and y/b = `across`."""
    return waves(along, amplitudes.shape[0]) @ amplitudes @ waves(across, amplitudes.shape[1]).T


def half_waves(amplitudes: Array) -> Terms:
    """m and n of the largest term."""
    m, n = np.unravel_index(np.abs(amplitudes).argmax(), amplitudes.shape)
    return int(m) + 1, int(n) + 1


def sampled_mode(amplitudes: Array, shapes: Callable[[Array, int], Array] = waves) -> tuple[Array, Array, Array]:
    """x/a, y/b and the deflection, scaled to a largest value of 1, on a grid that shows its shortest waves."""
    x, y = (np.linspace(0, 1, max(60, 4 * count) + 1) for count in amplitudes.shape)
    w = shapes(x, amplitudes.shape[0]) @ amplitudes @ shapes(y, amplitudes.shape[1]).T
    return x, y, w / w.flat[np.abs(w).argmax()]


def counted_half_waves(w: Array) -> Terms:
    """The half-waves of a sampled mode along the two lines through its peak. Ripples of 1 % do not count."""
    row, column = np.unravel_index(w.argmax(), w.shape)
    m, n = (1 + np.count_nonzero(np.diff(line[np.abs(line) > 0.01] > 0)) for line in (w[:, column], w[row]))
    return int(m), int(n)


class Series:
    """M × N terms for a batch of plates. Amplitudes have the shape (M, N, plates), and stresses (5, plates)."""

    def __init__(self, aspect: Array, terms: Terms) -> None:
        self.aspect, self.terms = aspect, terms
        self.p2 = (np.arange(1.0, terms[0] + 1)[:, None, None] / aspect) ** 2
        self.n2 = np.arange(1.0, terms[1] + 1)[None, :, None] ** 2
        self.stiffness = (self.p2 + self.n2) ** 2

    def diagonal(self, stresses: Array) -> Array:
        """The diagonal of G, which is the work of the uniform stresses."""
        return stresses[0] * self.p2 + stresses[1] * self.n2

    def work(self, stresses: Array) -> Callable[[Array], Array]:
        """The function that multiplies amplitudes by G."""
        _, _, sbx, sby, tau = stresses
        diagonal = self.diagonal(stresses)
        bends_x, bends_y, shears = sbx.any(), sby.any(), tau.any()
        weights = (sbx * self.p2, sby * self.n2, -2 * tau / self.aspect)
        weight_x, weight_y, weight_shear = (np.broadcast_to(weight, diagonal.shape).copy() for weight in weights)
        bend_n, shear_n = couplings(self.terms[1])
        if bends_y or shears:
            bend_m, shear_m = couplings(self.terms[0])
        # This is the inner loop of every solver, and it is twice as quick without temporary arrays.
        part, spare = np.empty_like(diagonal), np.empty_like(diagonal)
        rows = (self.terms[0], -1)

        def apply(amplitudes: Array) -> Array:
            result = diagonal * amplitudes
            if bends_x:
                np.matmul(bend_n, amplitudes, out=part)
                result += np.multiply(part, weight_x, out=part)
            if bends_y:
                np.matmul(bend_m, amplitudes.reshape(rows), out=part.reshape(rows))
                result += np.multiply(part, weight_y, out=part)
            if shears:
                np.matmul(shear_m, np.matmul(shear_n, amplitudes, out=spare).reshape(rows), out=part.reshape(rows))
                result += np.multiply(part, weight_shear, out=part)
            return result

        return apply

    def matrix(self, stresses: Array) -> Array:
        """G of a single plate, assembled, for amplitudes in row order."""
        _, _, sbx, sby, tau = stresses.ravel()
        (bend_m, shear_m), (bend_n, shear_n) = map(couplings, self.terms)
        m, n = map(np.arange, self.terms)
        blocks = (-2 * tau / self.aspect[0] * shear_m)[:, None, :, None] * shear_n[None, :, None, :]
        blocks[m, :, m, :] += sbx * self.p2 * bend_n
        blocks[:, n, :, n] += sby * self.n2.reshape(-1, 1, 1) * bend_m
        matrix = blocks.reshape(self.stiffness.size, -1)
        np.fill_diagonal(matrix, self.diagonal(stresses))
        return matrix
