"""One half-wave of a buckle, shortened uniformly: large deflections and von Mises plasticity, by the Ritz method.

Stresses are in units of the plate's yield stress and strains in its yield strain, tension positive. At each point the
stress has three components in which both Hooke's law and the yield condition are sums of squares. For the plate they
are (σx + σy)/2, (σx − σy)/2 and τ. For the stiffener, which is free across its width, they are σx, σy and τ.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from panelbench.mechanics.arrays import Array, Batch, Mask
from panelbench.mechanics.collapse.batch import gauss_layers

# Four points through the thickness, from −1 to 1: exact for both the elastic and the fully plastic moment.
DEPTHS = (2 * gauss_layers(2)[0] - 1)[:, None, None]
# A step prescribes the strain plus this multiple of the buckle's relative growth, and so turns the corner at buckling.
GROWTH_WEIGHT = 0.25
MEMBRANE, BENDING, SLOPES = slice(0, 3), slice(3, 6), slice(6, 8)


@dataclass(frozen=True, eq=False)
class Cell(Batch):
    """A `continuation.Structure` whose unknowns are the amplitudes of the shapes, and last the mean shortening strain.

    `shapes` (panel, point, 8, unknown) gives the linear membrane strains, the bending strains at the surface and the
    two slopes. `initial` holds the amplitudes of the initial deflection, `amplitude` the combination of unknowns that
    measures the buckle, and `spring` an elastic stiffness on each unknown. `area` sums to 1 over the whole section.
    `moduli`, `mises` and `residual` are (panel, component, point); `mises` weighs the squares in the yield condition.
    `corners` are the strains at which the parts would yield if they stayed flat, and `step` scales every step.
    """

    shapes: Array
    initial: Array
    amplitude: Array
    spring: Array
    area: Array
    in_plate: Array
    moduli: Array
    mises: Array
    residual: Array
    corners: Array
    step: Array
    tolerance: float = 0.02

    @property
    def stiffness(self) -> Array:
        return np.full_like(self.initial[:, :-1], 0.01)

    @cached_property
    def rough_shapes(self) -> NDArray[np.float32]:
        """`shapes` in single precision, which is enough for the tangent and halves its cost."""
        return self.shapes.astype(np.float32)

    def unloaded(self) -> tuple[Array, Array]:
        """The unknowns and the plastic strains before any load."""
        size, points = self.area.shape
        return np.zeros_like(self.initial), np.zeros((size, 3, len(DEPTHS), points))

    def linearise(self, x: Array, history: Array) -> tuple[Array, Array, Array, Array]:
        """The output is the compressive force in the plate and in the stiffener."""
        size, points, _, unknowns = self.shapes.shape
        shapes = self.shapes.reshape(size, -1, unknowns)
        added, initial = (
            (shapes @ np.stack([x, self.initial], axis=2)).reshape(size, points, 8, 2).transpose(3, 2, 0, 1)
        )
        slopes = added[SLOPES] + initial[SLOPES]
        membrane = added[MEMBRANE] + self._stretch(slopes) - self._stretch(initial[SLOPES])
        strain = membrane[:, None] + DEPTHS * added[BENDING, None]

        moduli, mises, residual = (a.transpose(1, 0, 2)[:, None] for a in (self.moduli, self.mises, self.residual))
        trial = residual + moduli * (strain - history.transpose(1, 2, 0, 3))
        stress, stiffness = _return_to_yield(trial, moduli, mises)
        plastic = history + ((trial - stress) / moduli).transpose(2, 0, 1, 3)

        force, moment = stress.mean(axis=1), (stress * DEPTHS).mean(axis=1)
        gradient = self._stretch_gradient(slopes)
        # The initial deflection is the one measured with the residual stress in place, so that stress is balanced.
        lean = (gradient * force[:, None] - self._stretch_gradient(initial[SLOPES]) * residual).sum(axis=0)
        resultants = np.concatenate([force - residual[:, 0], moment, lean]) * self.area
        internal = (resultants.transpose(1, 2, 0).reshape(size, 1, -1) @ shapes)[:, 0] + self.spring * x

        local = self._point_stiffness(stiffness, gradient, force) * self.area.astype(np.float32)
        rates = np.ascontiguousarray(local.transpose(2, 3, 0, 1)) @ self.rough_shapes
        matrix = self.rough_shapes.reshape(shapes.shape).transpose(0, 2, 1) @ rates.reshape(shapes.shape)
        matrix[:, np.arange(unknowns), np.arange(unknowns)] += self.spring
        normal = np.concatenate([rates[:, :, :2], resultants[:2].transpose(1, 2, 0)[..., None]], axis=3)
        axial = -(normal[:, :, 0] + self.in_plate[..., None] * normal[:, :, 1])
        output = np.stack([self.in_plate, 1 - self.in_plate], axis=1) @ axial
        return internal[:, :-1], matrix[:, :-1], plastic, output

    def aim(self, x: Array, direction: Array) -> tuple[Array, Array]:
        measure = GROWTH_WEIGHT * self.amplitude / np.abs((self.amplitude * (x + self.initial)).sum(axis=1))[:, None]
        measure[:, -1] = 1.0
        strain = x[:, -1]
        growth = self.step * (np.minimum(0.06 + 0.1 * strain, 0.12) + 0.5 * np.maximum(strain - 1.3, 0.0))
        # The curves bend sharply where a part yields, so a step ends there.
        ahead = self.corners - strain[:, None]
        next_corner = np.where(ahead > 0.015 * self.step[:, None], ahead, np.inf).min(axis=1)
        return measure, np.minimum(growth, next_corner * (measure * direction).sum(axis=1) / np.abs(direction[:, -1]))

    def finished(self, x: Array, highest: Array) -> Mask:
        return np.zeros(len(x), dtype=bool)

    def critical_strain(self) -> Array:
        """The shortening strain at which the cell would buckle if it were flat and elastic."""
        shapes = self.shapes[..., self.shapes[:, :, SLOPES].any(axis=(0, 1, 2))]
        moduli = self.moduli.transpose(0, 2, 1)
        lengthwise = np.stack([np.ones_like(self.area), 1 - self.in_plate], axis=2)
        residual = (self.residual[:, 0] + self.in_plate * self.residual[:, 1])[..., None] * lengthwise

        def energy(rows: slice, weights: Array) -> Array:
            part = shapes[:, :, rows]
            return np.einsum("npij,npik->njk", part * (weights * self.area[..., None])[..., None], part)

        elastic = energy(slice(0, 8), np.concatenate([moduli, moduli / 3, residual], axis=2))
        elastic += self.spring[:, : shapes.shape[-1], None] * np.eye(shapes.shape[-1])
        return np.linalg.eigvals(np.linalg.solve(energy(SLOPES, lengthwise), elastic)).real.min(axis=1)

    def _stretch(self, slopes: Array) -> Array:
        """Von Kármán's membrane strains. In the stiffener both slopes are along its length."""
        first, second = slopes
        return (
            np.stack([first**2 + second**2, self.in_plate * (first**2 - second**2), 2 * self.in_plate * first * second])
            / 2
        )

    def _stretch_gradient(self, slopes: Array) -> Array:
        first, second = slopes * self.in_plate
        return np.array([slopes, [first, -second], [second, first]])

    def _point_stiffness(self, stiffness: Array, gradient: Array, force: Array) -> NDArray[np.float32]:
        """The 8 × 8 tangent at each point, from the 3 × 3 tangent of each layer."""
        weighted = stiffness * DEPTHS
        membrane, coupling, bending = (a.mean(axis=2) for a in (stiffness, weighted, weighted * DEPTHS))
        local = np.empty((8, 8, *self.area.shape), dtype=np.float32)
        local[MEMBRANE, MEMBRANE], local[BENDING, BENDING] = membrane, bending
        local[MEMBRANE, BENDING] = local[BENDING, MEMBRANE] = coupling
        local[:6, SLOPES] = (local[:6, MEMBRANE, None] * gradient).sum(axis=1)
        local[SLOPES, :6] = local[:6, SLOPES].swapaxes(0, 1)
        skew, shear = self.in_plate * force[1:]
        local[SLOPES, SLOPES] = (gradient[:, :, None] * local[MEMBRANE, None, SLOPES]).sum(axis=0)
        local[SLOPES, SLOPES] += np.array([[force[0] + skew, shear], [shear, force[0] - skew]])
        return local


def _return_to_yield(trial: Array, moduli: Array, mises: Array) -> tuple[Array, Array]:
    """The stress after a backward-Euler step of perfectly plastic flow, and its consistent tangent."""
    rate = moduli * mises
    squares = mises * trial**2
    flow = np.zeros(trial.shape[1:])
    shrink = np.ones_like(trial)
    for _ in range(3):  # Newton's method on the inverse of the equivalent stress, which is nearly linear in the flow.
        terms = squares * shrink**2
        total = terms.sum(axis=0)
        flow = np.maximum(flow + total * (np.sqrt(total) - 1) / ((terms * rate * shrink).sum(axis=0) + 1e-30), 0.0)
        shrink = 1 / (1 + rate * flow)
    stress = trial * shrink
    normal = rate * shrink * stress
    normal *= (flow > 0) / np.sqrt((normal * mises * stress).sum(axis=0) + 1e-30)
    stiffness = -normal[:, None] * normal
    stiffness[[0, 1, 2], [0, 1, 2]] += moduli * shrink
    return stress, stiffness
