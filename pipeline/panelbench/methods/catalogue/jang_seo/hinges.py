"""The rigid-plastic roof mechanism of a compressed plate (section 4.1.2).

Eq. 33 is read with cos²φ + ¾ sin²2φ, from von Mises. Eq. 32 is read with a/b − cot φ, and takes over from eq. 31 at
a/b = cot φ, where the ridge changes direction and both give the same deflection.
"""

import numpy as np

from panelbench.mechanics.arrays import Array

# Between the inclined hinge lines and the load (section 4.1.3).
HINGE_ANGLE = np.radians(32.0)
TAN = float(np.tan(HINGE_ANGLE))


def obliquity(angle: Array | float) -> Array:
    """The factor on α² in the root of eq. 33, for a hinge line at `angle` to the stress."""
    return 3 * (np.cos(angle) ** 2 + 0.75 * np.sin(2 * angle) ** 2)


def oblique_moment(alpha: Array, obliquity: Array | float) -> Array:
    """ξ = M/Mp of a hinge line under a stress of `alpha` times yield (eq. 33)."""
    squared = np.minimum(alpha, 1.0) ** 2
    return 2 * (1 - squared) / np.sqrt(np.maximum(4 - obliquity * squared, 1e-300))


def hinge_moment(alpha: Array, angle: Array | float) -> Array:
    """The same, for a hinge line at `angle` to the stress."""
    return oblique_moment(alpha, obliquity(angle))


def folded_length(aspect: Array) -> Array:
    """The length over b of the two parts that slope along the load."""
    return np.minimum(aspect, 1 / TAN)


def roof(alpha: Array, aspect: Array) -> tuple[Array, Array]:
    """The work of the hinge lines and the lever of the load, so that a bare plate has W1 = work/(α lever)."""
    folded = folded_length(aspect)
    across = 1 / folded - TAN
    work = hinge_moment(alpha, HINGE_ANGLE) * (2 / np.sin(2 * HINGE_ANGLE)) + (1 - np.minimum(alpha, 1.0) ** 2) * across
    if (aspect > folded).any():
        work = work + hinge_moment(alpha, 0.0) * (aspect - folded)
    return work, 4 * across + 2 * TAN
