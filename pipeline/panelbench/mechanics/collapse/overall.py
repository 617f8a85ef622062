"""How transverse stress and shear buckle a wide panel as a whole, in a ripple of bows across it."""

from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array, Batch
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.section import gross_section
from panelbench.mechanics.widths import plate_rigidity

# Half-waves of the ripple in one spacing: from a very long one, to each stiffener bowed against the next.
RATES = np.geomspace(0.02, 1.0, 120)
# A push below this share of the stiffener's own bending stiffness is left out: the bracing makes up for most of it.
TELLING_PUSH = 0.02


@dataclass(frozen=True, eq=False)
class Ripple(Batch):
    """What the plate does to a stiffener whose neighbours are bowed otherwise. Both are zero without a ripple.

    `push` is the load in N/mm for each mm of deflection, which drives the stiffener further. `brace` is the stiffness
    with which shear in the plate resists its uneven stretching, over the plate's own axial stiffness.
    """

    push: Array
    brace: Array


def ripple_of(p: Panels, loads: Loads) -> Ripple:
    """The ripple that pushes most, in an endlessly wide orthotropic plate.

    Its shape is sin αx cos κy, to which shear adds sin 2αx sin κy.
    """
    plate, stiffener = plate_rigidity(p)[:, None], (p.E * gross_section(p).inertia / p.b)[:, None]
    along, across = (np.pi / p.L)[:, None], np.outer(np.pi / p.b, RATES)
    transverse, shear, axial = ((stress * p.t)[:, None] for stress in (loads.sigma_y, loads.tau, loads.sigma))

    def of_plate(rate: Array) -> Array:
        return plate * across**2 * (across**2 + 2 * rate**2) - transverse * across**2

    # A plate that is bent between its stiffeners pushes no harder than a chain of rigid links.
    chain = 2 * np.maximum(transverse, 0.0) * (1 - np.cos(np.pi * RATES)) / p.b[:, None] ** 2
    second = np.maximum(16 * stiffener * along**4 + of_plate(2 * along) - 4 * axial * along**2, stiffener * along**4)
    push = np.minimum(-of_plate(along), chain) + (16 * shear * along * across / (3 * np.pi)) ** 2 / second
    most, rate = push.max(axis=1), np.take_along_axis(across / along, push.argmax(axis=1)[:, None], axis=1)[:, 0]
    telling = most > TELLING_PUSH * (stiffener * along**4)[:, 0]
    return Ripple(telling * most * p.b, telling * rate**2 / (2 + 2 * p.nu))
