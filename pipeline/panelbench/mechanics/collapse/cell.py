"""A buckling piece of plate or stiffener: large deflections and von Mises plasticity, by the Ritz method.

Stresses are in units of the plate's yield stress and strains in its yield strain, tension positive. At each point the
stress has three components in which both Hooke's law and the yield condition are sums of squares. For the plate they
are (σx + σy)/2, (σx − σy)/2 and τ. For the stiffener, which is free across its width, they are σx, σy and τ.
"""

from typing import Any, NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.batch import gauss_layers
from panelbench.mechanics.collapse.paths import Path, State, trace

# Four points through the thickness, from −1 to 1: exact for both the elastic and the fully plastic moment.
DEPTHS = 2 * gauss_layers(2)[0] - 1
# A buckle that has shrunk to this share is giving way to another pattern. The load then dips, but that is no collapse.
GIVES_WAY = 0.98


def gives_way(amplitude: Array) -> bool:
    """Whether a buckle with these amplitudes along a path is doing so at its end."""
    return bool(amplitude[-1] < GIVES_WAY * amplitude.max())


class Cell(NamedTuple):
    """Its unknowns are the amplitudes of the shapes, the deflections first, and last the one that drives it.

    That one is the mean shortening strain if the cell `shortens`, and else the factor on the forces `growing`. The
    forces `held` act in either case.

    For each unknown, `membrane` gives the three linear membrane strains, each at all points in turn. For each
    deflection, `bending` likewise gives the bending strains at the surface and the two slopes. `initial` holds the
    amplitudes of the initial deflection, `amplitude` the combination of unknowns that measures the buckle, and `spring`
    an elastic stiffness on each unknown. `area` sums to 1 over the whole section. `moduli`, `mises` and `residual` are
    (point, component); `mises` weighs the squares in the yield condition. `corners` are the strains at which the parts
    would yield if they stayed flat, and `step` scales every step.

    A path ends where an unknown passes `farthest`, or the load factor has lost the share `fall`. In shortening, `fall`
    is of the squash load instead, and `rival` is the strength of another pattern of buckles, if there is one.
    The path then also ends where it passes that force, or where the first shape gives way to others.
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
    rival: float = np.inf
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
        longer: dict[str, Any] = {name: np.append(values, 0.0) for name, values in own.items()}
        return self._replace(
            membrane=np.vstack([self.membrane, 0 * self.membrane[0]]), **longer, shortens=False, fall=fall
        )

    def preload(self) -> Path:
        """The path on which the `held` forces grow to their full size."""
        return self.loaded(0 * self.held, self.held, fall=0.03).follow(ceiling=1.0)

    def buckling_factor(self, held: Array, growing: Array) -> float:
        """The factor at which the cell would buckle if it were flat and elastic, with its residual stress.

        Each load is the compressive σx on the whole section, and σy and τ in the plate. The factor is 0 if the cell
        buckles under `held` alone, and infinite if it never does.
        """
        size, split = len(self.bending), self.residual.size
        weights, curvatures = (self.moduli.T * self.area).ravel(), self.bending[:, :split]
        full = (self.membrane * weights) @ self.membrane.T + np.diag(self.spring)
        full[:size, :size] += (curvatures * weights / 3) @ curvatures.T
        first, second = np.split(self.bending[:, split:] * np.tile(np.sqrt(self.area), 2), 2, axis=1)
        # The stiffener's section may stretch as it sways, which relieves the flange of an angle.
        elastic = full[:size, :size]
        if full[:size, size:-1].any():
            elastic = elastic - full[:size, size:-1] @ np.linalg.solve(full[size:-1, size:-1], full[size:-1, :size])

        def geometric(along: Array | float, across: float, shear: float) -> Array:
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
