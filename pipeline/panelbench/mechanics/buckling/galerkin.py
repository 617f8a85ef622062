"""Large deflection of an imperfect plate: Marguerre's equations by the incremental Galerkin method.

Ueda, Rashed and Paik (1985) section 2.2; Amdahl (2009) eq. 3.75 and 3.76. The compatibility equation is solved in
closed form by a double-cosine stress function, so the edges stay straight and carry no shear but tau. sx, sy and tau
are mean stresses. In-plane bending is imposed as the rotation of the edges that gives sbx and sby in a flat plate.
A uniform pressure pushes towards positive w.

Each increment is iterated to equilibrium, where the paper takes one linear step, so no error builds up. Only stable
states are accepted: at a bifurcation or a limit point the plate moves to the next one, as it would under dead load.
"""

import math
from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.buckling.loading import Plate, Stresses
from panelbench.mechanics.buckling.series import Series, deflection
from panelbench.mechanics.widths import von_mises

MOST_ITERATIONS = 200
TOLERANCE = 1e-9
# The longest move of one iteration, in plate thicknesses. It keeps the search in the valley that it started in.
LONGEST_MOVE = 0.25
POINTS_PER_TERM = 8


class Pressure(NamedTuple):
    """In MPa: one that grows with the stresses, and one that is applied before them and held."""

    growing: float = 0.0
    held: float = 0.0


NO_PRESSURE = Pressure()


class Response(NamedTuple):
    """The plate at one load, in mm and MPa.

    `deflection` is the largest total one, the initial included. `shortening_*` is the mean approach of opposite edges.
    `sx_edge` is the largest membrane σx on the edges y = 0 and b, and `sx_least` the least on the edges x = 0 and a;
    likewise for σy. The von Mises stresses are the largest in the middle plane and on the faces.
    """

    deflection: float
    shortening_x: float
    shortening_y: float
    sx_edge: float
    sx_least: float
    sy_edge: float
    sy_least: float
    von_mises_membrane: float
    von_mises_surface: float


class Marguerre:
    """The potential energy of one plate. Amplitudes are a flat array in t, and stresses are in σE."""

    def __init__(self, plate: Plate, stresses: Stresses, initial: Array, pressure: Pressure = NO_PRESSURE) -> None:
        self.plate, self.terms = plate, (initial.shape[0], initial.shape[1])
        self.sigma_e = float(plate.reference_stress(plate.b))
        self.stresses = np.array(stresses, float) / self.sigma_e
        self.initial = initial.ravel() / plate.t
        self.aspect = float(plate.a / plate.b)
        series = Series(np.array([self.aspect]), self.terms)
        self.stiffness, self.work = series.stiffness.ravel(), series.matrix(self.stresses[:, None])
        m, n = np.indices(self.terms).reshape(2, -1) + 1
        self.p, self.q = m / self.aspect, n.astype(float)
        # The sine terms of a uniform pressure, 16/(π² m n) for odd m and n, over D t (π/b)⁴.
        unit = 16 * (plate.b / plate.t) ** 2 / (np.pi**4 * self.sigma_e) * (m * n % 2) / (m * n)
        self.pushing, self.held_pushing = pressure.growing * unit, pressure.held * unit

        # Two sine terms feed the four cosine terms (m ± m', n ± n') of w_xy² − w_xx w_yy.
        i, j = np.indices((2 * self.terms[0] + 1, 2 * self.terms[1] + 1))
        signs = [(s, r) for s in (1, -1) for r in (1, -1)]
        cross = np.outer(self.p, self.q)
        self.feeds = np.array([abs(m[:, None] + s * m) * i.shape[1] + abs(n[:, None] + r * n) for s, r in signs])
        self.shares = np.array([-s * r / 8 * (cross - s * r * cross.T) ** 2 for s, r in signs])
        self.cosine_p, self.cosine_q = i / self.aspect, j
        biharmonic = (self.cosine_p**2 + j**2) ** 2
        biharmonic[0, 0] = np.inf
        self.flexibility = (12 * (1 - plate.nu**2) / biharmonic).ravel()
        self.weights = self.flexibility * np.where(i * j == 0, 2, 1).ravel()
        self.initial_curvature = self._curvature(self.initial)

    def _curvature(self, amplitudes: Array) -> Array:
        products = self.shares * np.outer(amplitudes, amplitudes)
        return np.bincount(self.feeds.ravel(), products.ravel(), len(self.weights)).astype(float)

    def _stretch(self, amplitudes: Array) -> Array:
        """The cosine terms of the right side of the compatibility equation."""
        return self._curvature(amplitudes) - self.initial_curvature

    def energy(self, amplitudes: Array, factor: float) -> float:
        bending = self.stiffness @ (amplitudes - self.initial) ** 2
        membrane = self.weights @ self._stretch(amplitudes) ** 2
        work = factor * amplitudes @ self.work @ amplitudes + 2 * self._lateral(factor) @ amplitudes
        return float(bending + membrane - work) / 2

    def _lateral(self, factor: float) -> Array:
        return self.held_pushing + factor * self.pushing

    def linearised(self, amplitudes: Array, factor: float) -> tuple[Array, Array]:
        """The unbalanced forces and the tangent stiffness (Ueda et al. eq. 7 and 8)."""
        size = len(amplitudes)
        cells = self.feeds * size + np.arange(size)[:, None]
        slopes = np.bincount(cells.ravel(), (2 * self.shares * amplitudes).ravel(), len(self.weights) * size)
        slopes = slopes.reshape(-1, size)
        geometric = 2 * (self.shares * (self.weights * self._stretch(amplitudes))[self.feeds]).sum(axis=0)
        geometric -= factor * self.work
        forces = self.stiffness * (amplitudes - self.initial) + geometric @ amplitudes - self._lateral(factor)
        return forces, np.diag(self.stiffness) + geometric + slopes.T @ (self.weights[:, None] * slopes)

    def settle(self, amplitudes: Array, factor: float) -> Array | None:
        """The stable equilibrium that is reached from `amplitudes`, by Newton's method kept going downhill."""
        for _ in range(MOST_ITERATIONS):
            forces, tangent = self.linearised(amplitudes, factor)
            values, vectors = np.linalg.eigh(tangent)
            modal = -(vectors.T @ forces) / np.maximum(np.abs(values), TOLERANCE)
            if values[0] < -TOLERANCE:
                modal[0] = math.copysign(max(abs(modal[0]), LONGEST_MOVE / 10), modal[0])
            move, length = vectors @ modal, float(np.linalg.norm(modal))
            if length <= TOLERANCE * np.linalg.norm(amplitudes) + TOLERANCE**2:
                return amplitudes + move
            move *= min(1.0, LONGEST_MOVE / length)
            before = self.energy(amplitudes, factor)
            ceiling = before + 1e-12 * (abs(before) + self.stiffness @ amplitudes**2)
            while self.energy(amplitudes + move, factor) > ceiling:
                move /= 2
            amplitudes = amplitudes + move
        return None

    def response(self, amplitudes: Array, factor: float) -> Response:
        x, y = (np.linspace(0, 1, POINTS_PER_TERM * max(count, 4) + 1) for count in self.terms)
        membrane, bending = self._membrane(amplitudes, factor, x, y), self._bending(amplitudes, x, y)
        sx, sy, _ = membrane
        a, b, t, modulus, nu = self.plate
        mean_x, mean_y = factor * self.stresses[:2] * self.sigma_e
        bowing = (np.pi * t / b) ** 2 / 8 * (amplitudes**2 - self.initial**2)
        return Response(
            deflection=t * np.abs(deflection(amplitudes.reshape(self.terms), x, y)).max(),
            shortening_x=a * ((mean_x - nu * mean_y) / modulus + self.p**2 @ bowing),
            shortening_y=b * ((mean_y - nu * mean_x) / modulus + self.q**2 @ bowing),
            sx_edge=sx[:, [0, -1]].max(),
            sx_least=sx[[0, -1]].min(),
            sy_edge=sy[[0, -1]].max(),
            sy_least=sy[:, [0, -1]].min(),
            von_mises_membrane=von_mises(*membrane).max(),
            von_mises_surface=max(von_mises(*(membrane + face * bending)).max() for face in (1, -1)),
        )

    def _membrane(self, amplitudes: Array, factor: float, x: Array, y: Array) -> Array:
        """σx, σy and τ in the middle plane, on a grid."""
        p, q = self.cosine_p, self.cosine_q
        airy = (self.flexibility * self._stretch(amplitudes)).reshape(p.shape)
        cos_x, cos_y = _cosines(x, p.shape[0]), _cosines(y, p.shape[1])
        sx, sy, sbx, sby, tau = factor * self.stresses
        return self.sigma_e * np.array(
            [
                cos_x @ (q**2 * airy) @ cos_y.T + sx + sbx * (1 - 2 * y),
                cos_x @ (p**2 * airy) @ cos_y.T + sy + sby * (1 - 2 * x[:, None]),
                deflection((p * q * airy)[1:, 1:], x, y) + tau,
            ]
        )

    def _bending(self, amplitudes: Array, x: Array, y: Array) -> Array:
        """σx, σy and τ that bending adds on one face, on a grid."""
        p, q, added = (values.reshape(self.terms) for values in (self.p, self.q, amplitudes - self.initial))
        (rows, columns), nu = self.terms, self.plate.nu
        twist = _cosines(x, rows + 1)[:, 1:] @ (p * q * added) @ _cosines(y, columns + 1)[:, 1:].T
        sx, sy = (deflection((own**2 + nu * other**2) * added, x, y) for own, other in ((p, q), (q, p)))
        return 6 * self.sigma_e * np.array([sx, sy, (nu - 1) * twist])


def _cosines(points: Array, count: int) -> Array:
    return np.cos(np.pi * np.outer(points, np.arange(count)))
