"""The rigid-plastic roof mechanism of a compressed plate (section 4.1.2).

Eq. 33 is read with cos²φ + ¾ sin²2φ, from von Mises. Eq. 32 is read with a/b − cot φ, and takes over from eq. 31 at
a/b = cot φ, where the ridge changes direction and both give the same deflection.
"""

import numpy as np

from panelbench.mechanics.arrays import Array

# Between the inclined hinge lines and the load (section 4.1.3).
HINGE_ANGLE = np.radians(32.0)
TAN = float(np.tan(HINGE_ANGLE))


def hinge_moment(alpha: Array, angle: Array | float) -> Array:
    """ξ = M/Mp of a hinge line at `angle` to a stress of `alpha` times yield (eq. 33)."""
    alpha = np.minimum(alpha, 1.0)
    root = 4 - 3 * alpha**2 * (np.cos(angle) ** 2 + 0.75 * np.sin(2 * angle) ** 2)
    return 2 * (1 - alpha**2) / np.sqrt(np.maximum(root, 1e-300))


def folded_length(aspect: Array) -> Array:
    """The length over b of the two parts that slope along the load."""
    return np.minimum(aspect, 1 / TAN)


def roof(alpha: Array, aspect: Array) -> tuple[Array, Array]:
    """The work of the hinge lines and the lever of the load, so that a bare plate has W1 = work/(α lever)."""
    folded = folded_length(aspect)
    inclined = 2 * hinge_moment(alpha, HINGE_ANGLE) / np.sin(2 * HINGE_ANGLE)
    ridge = hinge_moment(alpha, np.pi / 2) * (1 / folded - TAN) + hinge_moment(alpha, 0.0) * (aspect - folded)
    return inclined + ridge, 4 / folded - 2 * TAN
