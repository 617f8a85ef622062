"""How transverse stress and shear buckle a wide panel as a whole, with bows that vary from stiffener to stiffener."""

from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array, Batch
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.section import gross_section
from panelbench.mechanics.widths import plate_rigidity

# Half-waves across one spacing: from a very long buckle, to each stiffener bowed against the next.
HALF_WAVES = np.geomspace(0.02, 1.0, 120)
# A destabilising load below this share of the stiffener's bending stiffness is left out, as `plate_shear` offsets it.
NEGLIGIBLE = 0.02


@dataclass(frozen=True, eq=False)
class OverallBuckle(Batch):
    """What the plate does to a stiffener whose neighbours are bowed otherwise. Both are zero if all are bowed alike.

    `destabilising` is the lateral load in N/mm for each mm of deflection, which acts as a negative elastic foundation.
    `plate_shear` is the stiffness with which shear in the plate resists its uneven stretching, over the plate's own
    axial stiffness.
    """

    destabilising: Array
    plate_shear: Array


def overall_buckle(p: Panels, loads: Loads) -> OverallBuckle:
    """The most destabilising buckle of an endlessly wide orthotropic plate.

    Its shape is sin αx cos κy, to which shear adds sin 2αx sin κy.
    """
    plate, stiffener = plate_rigidity(p)[:, None], (p.E * gross_section(p).inertia / p.b)[:, None]
    alpha, kappa = (np.pi / p.L)[:, None], np.outer(np.pi / p.b, HALF_WAVES)
    transverse, shear, axial = ((stress * p.t)[:, None] for stress in (loads.sigma_y, loads.tau, loads.sigma))

    def of_plate(along: Array) -> Array:
        return plate * kappa**2 * (kappa**2 + 2 * along**2) - transverse * kappa**2

    # A plate that is bent between its stiffeners destabilises them no more than a chain of rigid links would.
    chain = 2 * np.maximum(transverse, 0.0) * (1 - np.cos(np.pi * HALF_WAVES)) / p.b[:, None] ** 2
    second = np.maximum(16 * stiffener * alpha**4 + of_plate(2 * alpha) - 4 * axial * alpha**2, stiffener * alpha**4)
    load = np.minimum(-of_plate(alpha), chain) + (16 * shear * alpha * kappa / (3 * np.pi)) ** 2 / second
    most, ratio = load.max(axis=1), np.take_along_axis(kappa / alpha, load.argmax(axis=1)[:, None], axis=1)[:, 0]
    counts = most > NEGLIGIBLE * (stiffener * alpha**4)[:, 0]
    return OverallBuckle(counts * most * p.b, counts * ratio**2 / (2 + 2 * p.nu))
