"""The interaction equations of Ueda, Rashed and Paik (1985), Transactions of JWRI 14(2), 359-373.

Ranges that the text has lost are restored so that every exponent is continuous in a/b: 2 to 4, 4 to 8 and above 8 in
eq. 14, and above 3.2 for the last pair of eq. 16. From 5 to 8 in eq. 17, the first of the two α6 is α5.
"""

from collections.abc import Callable

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.buckling.loading import SBX, SBY, SX, SY, TAU

Pair = tuple[int, int]
Exponents = tuple[Array | float, Array | float]

EQUATIONS: dict[Pair, int] = {
    (SX, SY): 14, (SX, SBX): 15, (SY, SBX): 16, (SX, SBY): 17, (SY, SBY): 18,
    (SBX, SBY): 19, (SX, TAU): 20, (SY, TAU): 21, (SBX, TAU): 22, (SBY, TAU): 23,
}  # fmt: skip
# Stands for no strength left, so that a component that is absent gives 0/EXHAUSTED and not 0/0.
EXHAUSTED = 1e-30


def pair_exponents(aspect: Array) -> dict[Pair, Exponents]:
    """The exponents of the ten equations (first/its critical value)^α + (second/its critical value)^α' = 1."""
    r = aspect

    def ranges(ends: tuple[float, ...], *values: Array | float) -> Array:
        return np.select([r <= end for end in ends], values[:-1], values[-1])

    alpha_1 = ranges((2, 4, 8), 1.0, 0.45 * r + 0.1, 0.2 * r**2 - 1.6 * r + 5.1, 5.1)
    alpha_2 = ranges((2**0.5, 2, 4, 8), 1.0, 1.11 * r - 0.569, 0.125 * r + 1.4, 3.1 - 0.3 * r, 0.7)
    alpha_3 = ranges((1.6, 3.2), 1.5 * r - 0.3, 3.1 - 0.625 * r, 1.1)
    alpha_4 = ranges((1.6, 3.2), 1.5 * r - 0.3, 6.25 * r - 7.9, 12.1)
    alpha_5 = ranges((2, 5, 8), 0.93 * r**2 - 2.89 * r + 3.16, 0.066 * r**2 - 0.246 * r + 1.328, 1.117 * r - 3.837, 5.1)
    alpha_6 = ranges((5, 8), 1.2, 2.035 - 0.167 * r, 0.7)
    alpha_8 = ranges((7.5,), (14 - r) / 6.5, 1.0)
    alpha_9 = ranges((3, 5, 8), 0.05 * r + 1.08, 0.146 * r**2 - 0.533 * r + 1.515, 3.2 * r - 13.5, 12.1)
    alpha_10 = ranges((5, 8), 0.268 * r - 1.248 / r + 2.112, 6.7 - 0.7 * r, 1.1)
    alpha_11 = ranges((3.2,), -0.16 * r**2 + 1.08 * r + 1.082, 2.9)
    alpha_12 = ranges((2, 6), 0.1 * r + 1.9, 0.7 * r + 0.7, 4.9)
    return {
        (SX, SY): (alpha_1, alpha_2),
        (SX, SBX): (1, 2),
        (SY, SBX): (alpha_3, alpha_4),
        (SX, SBY): (alpha_5, alpha_6),
        (SY, SBY): (1, alpha_8),
        (SBX, SBY): (alpha_9, alpha_10),
        (SX, TAU): (1, alpha_11),
        (SY, TAU): (1, alpha_12),
        (SBX, TAU): (2, 2),
        (SBY, TAU): (2, 2),
    }


def strength_left(exponents: Exponents, second: Array) -> Array:
    """Eq. 14 to 23, solved for the first component as a share of its critical value."""
    return np.maximum(1 - second ** exponents[1], EXHAUSTED) ** (1 / exponents[0])


def ueda_usage(aspect: Array, critical: Array) -> Callable[[Array], Array]:
    """Eq. 35, as a function of the five stresses that passes 1 where Γ_B first reaches 0.

    Shear, transverse bending and longitudinal bending in turn use up strength of the components before them, by the
    equation of each pair: these factors are C8 to C15. Without σx and σy, Γ_B only touches zero, where one of the
    factors does. So the usage is the largest of eq. 35's bracket and the ratios in those factors.
    """
    exponents = pair_exponents(aspect)

    def usage(stresses: Array) -> Array:
        ratios = stresses / critical
        for second in (TAU, SBY, SBX):
            for first in range(second):
                ratios[first] /= strength_left(exponents[first, second], ratios[second])
        alpha_1, alpha_2 = exponents[SX, SY]
        return np.maximum(ratios[SX] ** alpha_1 + ratios[SY] ** alpha_2, ratios[SBX:].max(axis=0))

    return usage
