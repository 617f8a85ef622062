"""Buckling coefficients of a simply supported plate with a/b ≥ 1 under one load. All multiply σE of the short side."""

import numpy as np

from panelbench.mechanics.arrays import Array


def appendix_coefficients(aspect: Array) -> Array:
    """kx, ky, kbx, kby and kτ from the appendix of Ueda, Rashed and Paik (1985), with the shape (5, n).

    The printed kby goes with σE of the long side, and is divided by (a/b)² here.
    """
    waves = np.maximum(np.ceil((np.sqrt(1 + 4 * aspect**2) - 1) / 2), 1)
    inverse = aspect**-2.0
    return np.array(
        [
            (waves / aspect + aspect / waves) ** 2,
            (1 + inverse) ** 2,
            np.full_like(aspect, 23.9),
            np.where(aspect <= 1.5, 23.9, 15.87 + 1.87 * aspect**2 + 8.6 * inverse) * inverse,
            5.34 + 4 * inverse,
        ]
    )


def longitudinal_coefficient(psi: Array) -> Array:
    """C for the larger edge stress on the short edges, the other being ψ times it, −1 ≤ ψ ≤ 1.

    Ueda et al. under eq. 40; Amdahl (2009) Figure 3.7 a to c.
    """
    return np.where(psi >= 0, 8.4 / (psi + 1.1), 7.6 - 6.4 * psi + 10 * psi**2)


def transverse_coefficient(psi: Array, aspect: Array) -> Array:
    """C for the larger edge stress on the long edges. Ueda et al. under eq. 40; Amdahl (2009) Figure 3.7 e to g.

    For ψ ≥ 0 the two terms are multiplied, as in Amdahl; a minus sign between them gives C = 0 for a long plate.
    """
    inverse = aspect**-2.0
    uniform = (1 + inverse) ** 2
    bending = np.where(aspect <= 1.5, 24 * inverse, 2 + 16 * inverse + 8 * inverse**2)
    mixed = (1 + psi) * 1.91 * uniform - psi * bending + 10 * psi * (1 + psi) * inverse
    return np.where(psi >= 0, uniform * 2.1 / (psi + 1.1), mixed)
