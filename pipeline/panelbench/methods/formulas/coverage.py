"""What the design codes that cover both bare plates and stiffened panels have to say about a row's loads."""

import numpy as np

from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.methods.engine.declaration import Range, Remark


@per_panels
def is_plate(p: Panels) -> Mask:
    return p.stiffener == "none"


# Ship and offshore rules check only stiffeners that lie on the longer side of their plates.
ON_LONGER_SIDE = Range("a stiffener's b/L", lambda p: np.where(is_plate(p), np.nan, p.b / p.L_plate), high=1)


@per_panels
def is_pinned(p: Panels) -> Mask:
    """Whether the specimen is a pin-ended stiffener, the one case that has a known load line."""
    return (p.ends == "pinned") & ~is_plate(p)


@per_panels
def eccentricity(p: Panels) -> Array:
    """`e` where it is modelled, and else zero."""
    return p.e * is_pinned(p)


def is_bent(p: Panels, loads: Loads) -> Mask:
    """Whether the specimen is a stiffener with a first-order moment."""
    return ((loads.M != 0) | (loads.pressure != 0) | (eccentricity(p) != 0)) & ~is_plate(p)


@per_panels
def unplaced_force(p: Panels) -> Remark:
    """The flag of an eccentricity that is left out."""
    return Remark(p.e != eccentricity(p), "the eccentricity is modelled only for a stiffener with pinned ends")


def misplaced_loads(p: Panels, loads: Loads) -> list[Remark]:
    """The refusals of a load that belongs to the other kind of specimen."""
    return [
        Remark(is_plate(p) & (loads.M != 0), "has no term for M on an unstiffened plate"),
        Remark(~is_plate(p) & (loads.sigma_b != 0), "has no term for sigma_b on a stiffened panel"),
    ]
