"""RP-C201 section 7.7: axial force and bending, for stiffeners and for girders.

All of (7.50) to (7.64) are one of four checks: each face of the section, in compression or in tension. A sagging
moment is one that compresses the plate, and a hogging moment one that compresses the flange.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array, lazy


class Faces(NamedTuple):
    """Left sides of the four checks, without the shear term u."""

    plate_compression: Array
    flange_tension: Array
    flange_compression: Array
    plate_tension: Array

    @property
    def largest(self) -> Array:
        return np.maximum(np.maximum(self[0], self[1]), np.maximum(self[2], self[3]))


class Resistances(NamedTuple):
    """Those design resistances of 7.7.3 that do not depend on tripping, with NRd for each face's yield stress."""

    NE: Array
    NRd_plate: Array
    NRd_flange: Array
    Nkp: Array
    Mp: Array
    Mst: Array


@dataclass(frozen=True, eq=False)
class BeamColumn:
    """An axial force N, with the resistances that it is checked against."""

    N: Array
    R: Resistances
    Nks: Array

    @lazy
    def reserve(self) -> Array:
        """1 − N/NE. From the Euler load on the equations do not apply, and this is tiny."""
        return np.maximum(1 - self.N / self.R.NE, 1e-100)

    @lazy
    def axial(self) -> Faces:
        """The checks without a moment."""
        plate, flange, twice = self.N / self.R.Nkp, self.N / self.Nks, 2 * self.N
        return Faces(plate, flange - twice / self.R.NRd_flange, flange, plate - twice / self.R.NRd_plate)

    def sagging(self, moment: Array) -> tuple[Array, Array]:
        """The plate in compression and the flange in tension, under a first-order moment that includes N z*."""
        n, amplified = self.axial, moment / self.reserve
        return n.plate_compression + amplified / self.R.Mp, n.flange_tension + amplified / self.R.Mst

    def hogging(self, moment: Array, Ms: Array) -> tuple[Array, Array]:
        """The flange in compression and the plate in tension. Ms is Ms1 at a support and Ms2 in the span."""
        n, amplified = self.axial, moment / self.reserve
        return n.flange_compression + amplified / Ms, n.plate_tension + amplified / self.R.Mp

    def faces(self, sagging: Array, hogging: Array, Ms: Array) -> Faces:
        return Faces(*self.sagging(sagging), *self.hogging(hogging, Ms))

    def best_shift(self, unshifted: Faces, Ms: Array, z_plate: Array, z_flange: Array) -> Array:
        """The moment N z* that makes the largest check least, with z* between the mid-planes of flange and plate.

        The sagging checks rise in a straight line with N z* and the hogging checks fall, so the best value is where
        the two upper envelopes meet: the last point at which some falling line is still above both rising ones.
        """
        per_Mp = 1 / self.R.Mp
        rising = ((unshifted.plate_compression, per_Mp), (unshifted.flange_tension, 1 / self.R.Mst))
        falling = ((unshifted.flange_compression, 1 / Ms), (unshifted.plate_tension, per_Mp))
        meets = [np.minimum(*((high - low) / (down + up) for low, up in rising)) for high, down in falling]
        return np.minimum(np.maximum(np.maximum(*meets) * self.reserve, -self.N * z_flange), self.N * z_plate)
