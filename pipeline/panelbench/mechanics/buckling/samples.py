"""The load cases on which the formulas are judged."""

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.buckling.coefficients import appendix_coefficients
from panelbench.mechanics.buckling.exact import exact_buckling
from panelbench.mechanics.buckling.loading import COMPONENTS, SBX, SBY, TAU, Cases

# The range of a/b over which Ueda, Rashed and Paik (1985) have reference solutions.
ASPECTS = (1.0, 5.0)
# Each component that acts is drawn from this range of its own critical value.
SHARES = (0.1, 1.0)


def random_cases(count: int, components: int, rng: np.random.Generator) -> Cases:
    """Plates under so many components, chosen at random: compression, positive bending, and shear of either sign."""
    aspect = rng.uniform(*ASPECTS, count)
    acting = rng.random((len(COMPONENTS), count)).argsort(axis=0) < components
    stresses = acting * rng.uniform(*SHARES, acting.shape) * appendix_coefficients(aspect)
    stresses[TAU] *= rng.choice([-1, 1], count)
    return Cases.proportional(aspect, stresses)


def with_shear_reversed(cases: Cases) -> Cases:
    growing = cases.growing.copy()
    growing[TAU] *= -1
    return Cases.proportional(cases.aspect, growing)


def exact_coefficients(aspect: Array) -> Array:
    """The five single-load coefficients, with eigenvalues in place of the three approximate ones of the appendix."""
    coefficients = appendix_coefficients(aspect)
    distinct, places = np.unique(aspect, return_inverse=True)
    for component in (SBX, SBY, TAU):
        alone = np.zeros((len(COMPONENTS), len(distinct)))
        alone[component] = 1
        coefficients[component] = exact_buckling(Cases.proportional(distinct, alone)).load_factor[places]
    return coefficients


def pair_rays(aspect: float, pair: tuple[int, int], count: int) -> tuple[Cases, Array]:
    """Rays through the interaction diagram of two components, and their directions in shares of the exact strengths."""
    angle = np.linspace(0, np.pi / 2, count)
    directions = np.array([np.sin(angle[::-1]), np.sin(angle)])
    shares = np.zeros((len(COMPONENTS), count))
    shares[list(pair)] = directions
    aspects = np.full(count, aspect)
    return Cases.proportional(aspects, shares * exact_coefficients(aspects)), directions
