"""Load factors from the three interaction formulas that Ueda, Rashed and Paik (1985) compare.

The formulas were made for compression. A tensile sx or sy is taken as zero, which can only lower the load factor, and
is flagged. None of them sees the sign of bending or shear.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.buckling.coefficients import (
    appendix_coefficients,
    longitudinal_coefficient,
    transverse_coefficient,
)
from panelbench.mechanics.buckling.loading import SBX, SBY, SX, SY, TAU, Cases
from panelbench.mechanics.buckling.ueda import ueda_usage
from panelbench.mechanics.roots import find_root

Usage = Callable[[Array], Array]

BATCH = 4096
# Every formula has failed when one component is this multiple of its critical value in the appendix.
BEYOND = 1.1
# Where held stresses first fall and then grow, a formula can be met more than once. A march finds the first time.
MARCH_STEPS = 64
LLOYDS_LONGEST = 3.5
# The paper has no solution for transverse bending from this a/b to infinity, and kby drifts above the exact one.
TRANSVERSE_BENDING_LONGEST = 5.0


def lloyds_usage(aspect: Array, critical: Array) -> Usage:
    """The left side of Lloyd's Register's equation (Ueda et al. eq. 37)."""
    alpha = 0.6 + 0.4 * aspect

    def usage(stresses: Array) -> Array:
        ratios = stresses / critical
        return (ratios[:SBX] ** alpha).sum(axis=0) + (ratios[SBX:] ** 2).sum(axis=0)

    return usage


def dnv_usage(aspect: Array, critical: Array) -> Usage:
    """The usage factor of DnV Classification Note 30.1 of 1984 for thin plates (Ueda et al. eq. 38 to 40).

    Eq. 39 joins the shear to "any one direction". It is joined here to the direction with the larger usage, so that
    compression in one direction with shear is always eq. 39 itself. Of `critical`, only the shear's is used.
    """

    def usage(stresses: Array) -> Array:
        peak = stresses[:SBX] + stresses[SBX:TAU]
        psi_x, psi_y = np.divide(stresses[:SBX] - stresses[SBX:TAU], peak, out=np.ones_like(peak), where=peak > 0)
        along = peak[SX] / longitudinal_coefficient(psi_x)
        across = peak[SY] / transverse_coefficient(psi_y, aspect)
        larger, other = np.maximum(along, across), np.minimum(along, across)
        psi = np.where(along >= across, psi_x, psi_y)
        sheared = (1 + psi) / 4 * larger + np.hypot((3 - psi) / 4 * larger, stresses[TAU] / critical[TAU])
        return np.sqrt(sheared**2 + 2 * sheared * other / aspect**2 + other**2)

    return usage


FORMULAS: dict[str, Callable[[Array, Array], Usage]] = {
    "ueda": ueda_usage,
    "lloyds": lloyds_usage,
    "dnv-1984": dnv_usage,
}
# These take all five single-load coefficients from the appendix; DnV has its own.
USING_APPENDIX = ("ueda", "lloyds")


@dataclass(frozen=True)
class Estimate:
    """A formula's load factors, and for each way of leaving its range the plates that do.

    The factor is infinite where the formula is never met, and 0 where the held stresses already meet it.
    """

    load_factor: Array
    flags: dict[str, Mask]


def formula_buckling(formula: str, cases: Cases, coefficients: Array | None = None) -> Estimate:
    """The load factor of Ueda et al. section 3.3. `coefficients` replace the five of their appendix."""
    factor = np.empty(len(cases))
    for start in range(0, len(cases), BATCH):
        rows = slice(start, start + BATCH)
        critical = appendix_coefficients(cases.aspect[rows]) if coefficients is None else coefficients[:, rows]
        factor[rows] = _first_crossing(FORMULAS[formula](cases.aspect[rows], critical), cases[rows], critical)
    return Estimate(factor, _flags(formula, cases, factor))


def _first_crossing(usage: Usage, cases: Cases, critical: Array) -> Array:
    def excess(factor: Array) -> Array:
        stresses = cases.at(factor)
        stresses[:SBX] = np.maximum(stresses[:SBX], 0)
        # Between −1 and 1, because eq. 35 has poles just past its root.
        return 1 - 2 / (1 + usage(np.abs(stresses)))

    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        direction = np.sign(cases.growing)
        direction[:SBX] = np.maximum(direction[:SBX], 0)
        room = BEYOND * critical - direction * cases.held
        reach = np.where(direction != 0, room / np.abs(cases.growing), np.inf).min(axis=0)
        low, high = np.zeros_like(reach), np.where(np.isfinite(reach), reach, 0)
        failed = excess(low) >= 0
        if cases.held.any():
            step = high / MARCH_STEPS
            for _ in range(MARCH_STEPS - 1):
                low = np.where(excess(low + step) < 0, low + step, low)
            high = low + step
        root = find_root(excess, low, high, rtol=1e-9)
    return np.where(failed, 0, np.where(np.isfinite(reach), root, np.inf))


def _flags(formula: str, cases: Cases, factor: Array) -> dict[str, Mask]:
    final = cases.at(np.where(np.isfinite(factor), factor, 0))
    bent = (final[SBY] != 0) & (cases.aspect > TRANSVERSE_BENDING_LONGEST)
    flags = {
        "Tension is taken as zero.": (final[:SBX] < 0).any(axis=0),
        f"Above an aspect ratio of {TRANSVERSE_BENDING_LONGEST:g} it overrates bending of the long sides.": bent,
    }
    if formula == "lloyds":
        flags[f"Its range ends at an aspect ratio of {LLOYDS_LONGEST:g}."] = cases.aspect > LLOYDS_LONGEST
    return flags
