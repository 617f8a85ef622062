"""A buckling piece of plate or stiffener: large deflections and von Mises plasticity, by the Ritz method.

Stresses are in units of the plate's yield stress and strains in its yield strain, tension positive. At each point the
stress has three components in which both Hooke's law and the yield condition are sums of squares. For the plate they
are (σx + σy)/2, (σx − σy)/2 and τ. For the stiffener, which is free across its width, they are σx, σy and τ.
"""

from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.batch import gauss_layers
from panelbench.mechanics.collapse.paths import Path, State, trace

# Four points through the thickness, from −1 to 1: exact for both the elastic and the fully plastic moment.
DEPTHS = 2 * gauss_layers(2)[0] - 1


class Cell(NamedTuple):
    """Its unknowns are the amplitudes of the shapes, the deflections first, and last the one that drives it.

    That one is the mean shortening strain if the cell `shortens`, and else the factor on the forces `growing`. The
    forces `held` act in either case.

    `membrane` (point, 3, unknown) gives the linear membrane strains, and `bending` (point, 5, deflection) the bending
    strains at the surface and the two slopes. `initial` holds the amplitudes of the initial deflection, `amplitude` the
    combination of unknowns that measures the buckle, and `spring` an elastic stiffness on each unknown. `area` sums to
    1 over the whole section. `moduli`, `mises` and `residual` are (point, component); `mises` weighs the squares in the
    yield condition. `corners` are the strains at which the parts would yield if they stayed flat, and `step` scales
    every step.

    A path ends where an unknown passes `farthest`, or the load factor has lost the share `fall`. In shortening, `fall`
    is of the squash load instead, and the path also ends at an axial force that is `enough`.
    """

    membrane: Array
    bending: Array
    area: Array
    in_plate: Array
    moduli: Array
    mises: Array
    residual: Array
    corners: Array
    initial: Array
    amplitude: Array
    spring: Array
    held: Array
    growing: Array
    stiffness: Array
    shortens: bool = True
    step: float = 1.0
    fall: float = 0.6
    enough: float = np.inf
    farthest: float = 40.0
    tolerance: float = 0.02

    def follow(self, start: State | None = None, ceiling: float = np.inf) -> Path:
        """The path from `start`, or from no load. Its outputs are the compressive forces in plate and stiffener."""
        from panelbench.mechanics.collapse.kernels.cell import follow

        unloaded = State(np.zeros(len(self.initial)), np.zeros(self.residual.size * len(DEPTHS)))
        return trace(follow, self, start or unloaded, 2, ceiling)

    def loaded(self, held: Array, growing: Array, fall: float) -> "Cell":
        """The cell that is free to shorten, and is driven by the factor on `growing` as one more unknown."""
        own = {"held": held, "growing": growing, "initial": self.initial, "spring": self.spring}
        longer = {name: np.append(values, 0.0) for name, values in own.items()}
        return self._replace(membrane=_padded(self.membrane, len(held) + 1), **longer, shortens=False, fall=fall)

    def preload(self) -> Path:
        """The path on which the `held` forces grow to their full size."""
        return self.loaded(0 * self.held, self.held, fall=0.03).follow(ceiling=1.0)

    def buckling_factor(self, held: Array, growing: Array) -> float:
        """The factor at which the cell would buckle if it were flat and elastic, with its residual stress.

        Each load is the compressive σx on the whole section, and σy and τ in the plate. The factor is 0 if the cell
        buckles under `held` alone, and infinite if it never does.
        """
        size = self.bending.shape[2]
        slopes, rows = (
            self.bending[:, 3:],
            np.concatenate([self.membrane, _padded(self.bending[:, :3], len(self.initial))], axis=1),
        )
        weights = np.concatenate([self.moduli, self.moduli / 3], axis=1) * self.area[:, None]
        full = rows.reshape(-1, rows.shape[2]).T @ (rows * weights[..., None]).reshape(-1, rows.shape[2])
        full += np.diag(self.spring)
        # The stiffener's section may stretch as it sways, which relieves the flange of an angle.
        elastic = full[:size, :size]
        if full[:size, size:-1].any():
            elastic = elastic - full[:size, size:-1] @ np.linalg.solve(full[size:-1, size:-1], full[size:-1, :size])

        def geometric(along: Array | float, across: float, shear: float) -> Array:
            first, second = slopes.transpose(1, 2, 0) * np.sqrt(self.area)
            mixed = (first * self.in_plate * shear) @ second.T
            return (
                (first * along) @ first.T
                + (second * np.where(self.in_plate, across, along)) @ second.T
                - mixed
                - mixed.T
            )

        welded = self.residual[:, 0] + self.in_plate * self.residual[:, 1]
        left = elastic - geometric(held[0] - welded, *held[1:])
        try:
            root = np.linalg.inv(np.linalg.cholesky(left))
        except np.linalg.LinAlgError:
            return 0.0
        most = np.linalg.eigvalsh(root @ geometric(*growing) @ root.T)[-1]
        return 1 / most if most > 0 else np.inf


def _padded(rows: Array, unknowns: int) -> Array:
    return np.concatenate([rows, np.zeros((*rows.shape[:2], unknowns - rows.shape[2]))], axis=2)
