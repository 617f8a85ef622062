"""A cell: a buckling piece of plate or stiffener, described for a Ritz analysis with large deflections and plasticity.

Stresses are in units of the plate's yield stress and strains in its yield strain, tension positive. At each point the
stress has three components in which both Hooke's law and the yield condition are sums of squares. For the plate they
are (σx + σy)/2, (σx − σy)/2 and τ. For the stiffener, which is free across its width, they are σx, σy and τ.
"""

from typing import Any, NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array, Index
from panelbench.mechanics.collapse.batch import gauss_layers

# Four points through the thickness, from −1 to 1: exact for both the elastic and the fully plastic moment.
DEPTHS = 2 * gauss_layers(2)[0] - 1
# A buckle that has shrunk to this share of its largest amplitude is jumping to another mode. The load then dips, but
# that is no collapse.
MODE_JUMP = 0.98


def jumps_mode(amplitude: Array) -> bool:
    """Whether a buckle with these amplitudes along a path is jumping to another mode at the path's end."""
    return bool(amplitude[-1] < MODE_JUMP * amplitude.max())


class Part(NamedTuple):
    """The integration points of the plate or of the stiffener. A cell without that part has none.

    Attributes
    ----------
    unknowns
        The places of the unknowns that strain the part: its deflections first, and the mean shortening last.
    membrane
        For each of those unknowns, the three linear membrane strains, each at all points in turn.
    bending
        For each deflection, likewise the three bending strains at the surface, and the two slopes.
    area
        The points' weights, which sum to 1 over the whole section.
    moduli, yield_weights, residual
        By point and component: the elastic moduli E, the weights Y of the yield condition, and the residual stress.
    """

    unknowns: Index
    membrane: np.ndarray
    bending: np.ndarray
    area: Array
    moduli: Array
    yield_weights: Array
    residual: Array


class Ending(NamedTuple):
    """Where the path of a cell ends.

    Attributes
    ----------
    fall
        After the loss of this share of the highest load factor; in shortening, of the squash load.
    force
        Above this axial force, at which another buckling pattern has already failed. If it is finite, the path also
        ends where the first shape jumps to another mode.
    largest_unknown
        Where a strain or an amplitude passes this size.
    onward
        If it is above zero, a `fall` of the load factor counts only once the growing loads have moved this many times
        as far as at their highest.
    """

    fall: float = 0.6
    force: float = np.inf
    largest_unknown: float = 40.0
    onward: float = 0.0


class Cell(NamedTuple):
    """The unknowns q are the amplitudes of the shapes, the deflections first. The last unknown drives the path.

    That one is the mean shortening strain if the cell `shortens`, and otherwise the factor on the forces `growing`.

    Attributes
    ----------
    initial
        The amplitudes of the initial deflection.
    amplitude
        The weights of the unknowns in the size of the buckle.
    spring
        An elastic stiffness on each unknown, by which the plating restrains a stiffener that is analysed alone.
    held, growing
        The generalised forces of the constant loads, and of those that grow.
    stiffness
        The stiffness to which the viscous damping of each unknown is proportional.
    yield_strains
        The strains at which plate, web and flange would yield if they stayed flat.
    step
        Scales every step.
    """

    plate: Part
    stiffener: Part
    initial: Array
    amplitude: Array
    spring: Array
    held: Array
    growing: Array
    stiffness: Array
    yield_strains: Array
    shortens: bool = True
    step: float = 1.0
    ending: Ending = Ending()

    def loaded(self, held: Array, growing: Array, ending: Ending) -> "Cell":
        """The cell that is free to shorten, and is driven by the factor on `growing` as one more unknown."""
        arrays = {"held": held, "growing": growing, "initial": self.initial, "spring": self.spring}
        longer: dict[str, Any] = {name: np.append(values, 0.0) for name, values in arrays.items()}
        return self._replace(**longer, shortens=False, ending=ending)
