"""RP-C201 section 7.7: axial force and bending, for stiffeners and for girders.

All of (7.50) to (7.64) are one of four checks: each face of the section, in compression or in tension. A sagging
moment is one that compresses the plate, and a hogging moment one that compresses the flange.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array


class Faces(NamedTuple):
    """Left sides of the four checks, without the shear term u."""

    plate_compression: Array
    flange_tension: Array
    flange_compression: Array
    plate_tension: Array

    @property
    def largest(self) -> Array:
        return np.maximum(np.maximum(self[0], self[1]), np.maximum(self[2], self[3]))


@dataclass(frozen=True, eq=False)
class BeamColumn:
    """An axial force N with the design resistances of 7.7.3. NRd is given for the yield stress of each face."""

    N: Array
    NE: Array
    NRd_plate: Array
    NRd_flange: Array
    Nkp: Array
    Nks: Array
    Mp: Array
    Mst: Array

    @cached_property
    def reserve(self) -> Array:
        """1 − N/NE. From the Euler load on it is tiny, and `beyond_euler` applies."""
        return np.maximum(1 - self.N / self.NE, 1e-100)

    @cached_property
    def beyond_euler(self) -> Array:
        """To add to a usage: infinite from the Euler load on, where the equations end, and 0 below it."""
        return np.where(self.N < self.NE, 0.0, np.inf)

    @cached_property
    def axial(self) -> tuple[Array, Array]:
        """N/Nkp and N/Nks."""
        return self.N / self.Nkp, self.N / self.Nks

    def sagging(self, moment: Array) -> tuple[Array, Array]:
        """The plate in compression and the flange in tension, under a first-order moment that includes N z*."""
        (plate, flange), amplified = self.axial, moment / self.reserve
        return plate + amplified / self.Mp, flange - 2 * self.N / self.NRd_flange + amplified / self.Mst

    def hogging(self, moment: Array, Ms: Array) -> tuple[Array, Array]:
        """The flange in compression and the plate in tension. Ms is Ms1 at a support and Ms2 in the span."""
        (plate, flange), amplified = self.axial, moment / self.reserve
        return flange + amplified / Ms, plate - 2 * self.N / self.NRd_plate + amplified / self.Mp

    def faces(self, sagging: Array, hogging: Array, Ms: Array) -> Faces:
        return Faces(*self.sagging(sagging), *self.hogging(hogging, Ms))

    def best_shift(self, unshifted: Faces, Ms: Array, z_plate: Array, z_flange: Array) -> Array:
        """The moment N z* that makes the largest check least, with z* between the mid-planes of flange and plate.

        The sagging checks rise in a straight line with N z* and the hogging checks fall, so the best value is where
        the two upper envelopes meet: the last point at which some falling line is still above both rising ones.
        """
        rising = ((unshifted.plate_compression, 1 / self.Mp), (unshifted.flange_tension, 1 / self.Mst))
        falling = ((unshifted.flange_compression, 1 / Ms), (unshifted.plate_tension, 1 / self.Mp))
        meets = [np.minimum(*((high - low) / (down + up) for low, up in rising)) for high, down in falling]
        return np.clip(np.maximum(*meets) * self.reserve, -self.N * z_flange, self.N * z_plate)
