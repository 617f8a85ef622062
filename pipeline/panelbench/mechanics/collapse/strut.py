"""A strut: the stiffener with its plating, described as an inelastic beam-column.

The unknowns q are the strains at the plate's mid-plane at each station, those at the top of the stiffener, two
amplitudes of an angle's sideways bending, the redundant moment if there is one, and the load factor. Compression is
positive. Strains are in units of the plate's yield strain, forces in the gross area times its yield stress, and lever
arms and deflections in the section's depth.
"""

from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array

# The three causes of lost stress, in the order of `Softening.losses`.
PLATE, TRIPPING, WEB = range(3)


class Actions(NamedTuple):
    """The axial `force`, and the first-order `moment` at each station.

    `destabilising` is the lateral load per unit of deflection that σy and τ exert in an overall buckle.
    """

    force: float
    destabilising: float
    moment: Array

    def times(self, factor: float) -> "Actions":
        return Actions(factor * self.force, factor * self.destabilising, factor * self.moment)


class Span(NamedTuple):
    """The member's geometry, and the operators on its stations.

    Attributes
    ----------
    bow
        The initial deflection at each station.
    load_height
        The height of the axial load above the plate's mid-plane at the supports.
    deflection_scale
        Times `flexibility`, it turns the differences of the two strains into deflections.
    shear_flexibility
        The shear strain that a unit force causes.
    plate_shear
        The stiffness with which shear in the plating resists its uneven stretching in an overall buckle.
    weights
        Those of the stations in a mean over the length.
    redundant
        Whether the ends are restrained, so that the moment at the support is an unknown.
    """

    bow: Array
    load_height: float
    deflection_scale: float
    shear_flexibility: float
    plate_shear: float
    weights: Array
    flexibility: Array
    flexibility_squared: Array
    redundant: bool


class Sections(NamedTuple):
    """The fibres, as in `Fibres`; the first `plate_fibres` are the plate's. Three arrays are by station and fibre."""

    area: Array
    strength: Array
    residual: Array
    height: Array
    side: Array
    plate_fibres: int


class Hardening(NamedTuple):
    """Linear hardening with this `modulus`. It begins at each fibre's strain `start`, and adds at most `reserve`."""

    modulus: float
    start: Array
    reserve: Array


class PlateLaw(NamedTuple):
    """The mean stress of the buckling plate.

    Attributes
    ----------
    curve
        The table of the stress against the strain beyond `start`, held at its peak from there on.
    start
        The strain that the plate has under its other loads alone.
    limit
        The strain beyond which it can bear those loads no longer.
    unloading
        The modulus with which it unloads after yielding.
    tension
        The stress at which it yields when stretched.
    """

    curve: Array
    start: float
    limit: float
    unloading: float
    tension: float


class Softening(NamedTuple):
    """The stress that local buckles shed, for each cause of loss.

    A buckle has a length, so its loss follows the strain averaged over that length, and not the strain at one station.
    That makes the falling branch independent of the number of stations.

    Attributes
    ----------
    losses
        By cause, the table of the share that is lost against the averaged strain.
    averaging
        By station and cause, the weights of the unknowns in that strain.
    distribution
        By cause, the multiple of the loss that each fibre suffers.
    """

    losses: Array
    averaging: Array
    distribution: Array


class FlangeBending(NamedTuple):
    """The sideways curvatures of an angle's flange, by mode and station, and the spring that resists each mode."""

    modes: Array
    springs: Array


class Limits(NamedTuple):
    """A path ends at this added `deflection` or averaged `strain`, or at `end_ratio` of its peak load."""

    deflection: float
    strain: float
    end_ratio: float = 0.0


class Strut(NamedTuple):
    """One member under the actions `held` + factor × `growing`.

    The viscous damping of each unknown is proportional to its `stiffness`, and `step` scales every step.
    """

    held: Actions
    growing: Actions
    span: Span
    sections: Sections
    hardening: Hardening
    plate: PlateLaw
    softening: Softening
    flange: FlangeBending
    limits: Limits
    stiffness: Array
    step: float

    def strains(self, q: Array) -> tuple[Array, Array]:
        """The strains at the plate and at the top of the stiffener."""
        count = len(self.span.bow)
        return q[..., :count], q[..., count : 2 * count]

    def averaged_strains(self, q: Array) -> Array:
        """The strains that the losses follow, by point, station and cause."""
        count, causes, unknowns = self.softening.averaging.shape
        return (q[:, :unknowns] @ self.softening.averaging.reshape(-1, unknowns).T).reshape(len(q), count, causes)

    def plate_strain(self, q: Array) -> Array:
        """The highest averaged strain of the plate at each point."""
        return self.averaged_strains(q)[..., PLATE].max(axis=1, initial=-np.inf)
