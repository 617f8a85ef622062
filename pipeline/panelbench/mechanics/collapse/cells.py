"""The cells of a batch of panels that have the same shapes, and their elastic buckling loads."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.cell import Cell, Part
from panelbench.mechanics.panel import Loads

# The stiffness that the damping of every unknown is proportional to. It is about that of a deflection.
DAMPED_STIFFNESS = 0.01


@dataclass(eq=False)
class Cells:
    """The arrays of `Cell` and `Part` with a first axis for the panels; only the parts' `unknowns` are shared.

    `initial`, `amplitude`, `spring`, `held` and `growing` start as zeros, and are set with the shapes.

    Attributes
    ----------
    work
        By panel, load and unknown: the work of 1 MPa of σx, σy, τ and pressure on the plate.
    displacements
        By panel, deflection and point, in mm: the plate's deflection, the sway of the stiffener's top, and the bulge of
        the web from the straight line between its edges.
    """

    plate: Part
    stiffener: Part
    yield_strains: Array
    work: Array
    displacements: tuple[Array, ...]

    def __post_init__(self) -> None:
        self.initial, self.amplitude, self.spring, self.held, self.growing = np.zeros((5, *self.work[:, 0].shape))

    def __iter__(self) -> Iterator[Cell]:
        stiffness = np.full(self.initial.shape[1], DAMPED_STIFFNESS)
        for i in range(len(self.initial)):
            plate, stiffener = (Part(part[0], *(a[i] for a in part[1:])) for part in (self.plate, self.stiffener))
            vectors = self.initial[i], self.amplitude[i], self.spring[i], self.held[i], self.growing[i]
            yield Cell(plate, stiffener, *vectors, stiffness, self.yield_strains[i])

    def forces(self, loads: Loads) -> Array:
        """The generalised forces of these loads on the plate."""
        return (np.stack([loads.sigma, loads.sigma_y, loads.tau, loads.pressure], axis=1)[:, None] @ self.work)[:, 0]

    def largest_displacements(self, row: int, q: Array) -> Array:
        """The largest of each of the three `displacements` of one cell, at each point q of its path."""
        moved = (q[:, : shapes.shape[1]] @ shapes[row] for shapes in self.displacements)
        return np.column_stack([np.abs(each).max(axis=1, initial=0.0) for each in moved])

    def buckling_factors(self, held: Array, growing: Array) -> Array:
        """The factors at which the cells would buckle if they were flat and elastic, with their residual stress.

        Each load is the compressive σx on the whole section, and σy and τ in the plate, over the yield stress; for all
        cells or by panel. A factor is 0 if the cell buckles under `held` alone, and infinite if it never does.
        """
        stiffness = self._elastic_stiffness() - self._geometric_stiffness(held, with_residual=True)
        values, vectors = np.linalg.eigh(np.where(np.isfinite(stiffness).all((1, 2), keepdims=True), stiffness, 0.0))
        root = vectors / np.sqrt(np.where(values > 0, values, 1.0))[:, None]
        geometric = np.nan_to_num(self._geometric_stiffness(growing, with_residual=False))
        most = np.linalg.eigvalsh(_transposed(root) @ geometric @ root)[:, -1]
        return np.where(values[:, 0] > 0, np.where(most > 0, 1 / np.maximum(most, 1e-300), np.inf), 0.0)

    def _parts(self) -> list[Part]:
        return [part for part in (self.plate, self.stiffener) if part.area.size]

    def _elastic_stiffness(self) -> Array:
        """That of the deflections. A stiffener by itself may stretch as it sways, which relieves an angle's flange."""
        size = self.displacements[0].shape[1]
        K = self.spring[:, :size, None] * np.eye(size)
        for part in self._parts():
            weights = _transposed(part.moduli * part.area[..., None]).reshape(len(K), 1, -1)
            count, curvatures = part.bending.shape[1], part.bending[..., : weights.shape[2]]
            own = (curvatures * weights / 3) @ _transposed(curvatures)
            if part is self.stiffener:
                membrane = (part.membrane[:, :-1] * weights) @ _transposed(part.membrane[:, :-1])
                own += membrane[:, :count, :count]
                if not self.plate.area.size:
                    coupling, stretching = membrane[:, count:, :count], membrane[:, count:, count:]
                    own -= _transposed(coupling) @ np.linalg.solve(stretching, coupling)
            K[:, part.unknowns[:count, None], part.unknowns[:count]] += own
        return K

    def _geometric_stiffness(self, load: Array, with_residual: bool) -> Array:
        size = self.displacements[0].shape[1]
        along, across, shear = np.atleast_2d(load).T[..., None]
        K = np.zeros((len(self.initial), size, size))
        for part in self._parts():
            first, second = np.split(part.bending[..., 3 * part.area.shape[1] :], 2, axis=2)
            welded = part.residual[..., :2].sum(axis=2) * with_residual
            stresses = (along - welded, across, -shear) if part is self.plate else (along, along, 0 * shear)
            xx, yy, xy = ((part.area * stress)[:, None] for stress in stresses)
            own = (first * xx + second * xy) @ _transposed(first) + (second * yy + first * xy) @ _transposed(second)
            K[:, part.unknowns[: own.shape[1], None], part.unknowns[: own.shape[1]]] += own
        return K


def _transposed(matrices: np.ndarray) -> np.ndarray:
    return matrices.swapaxes(1, 2)
