"""The imperfections and residual stresses that methods assume: the measured ones, and average values for the rest."""

from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array, Batch, Mask, first_known
from panelbench.mechanics.panel import Panels
from panelbench.mechanics.tripping import tripping_wave
from panelbench.mechanics.widths import plate_buckling_stress

# Share of the largest out-of-flatness that has the shape of the buckling mode (Amdahl 3.3.3).
MODE_SHARE = 0.5
# Amplitude in the buckling mode over β²t: the one that Faulkner's width stands for (Amdahl, under eq. 3.23).
AVERAGE_DEFLECTION = 1 / 25
# Width of the weld's tension block in plate thicknesses: the lower of Faulkner's values (Amdahl 3.3.4).
AVERAGE_ETA = 3.0
# Bow and sideways sweep over the length: the out-of-straightness that the usual column curves rest on.
AVERAGE_CROOKEDNESS = 1e-3
# The bow over the length in Amdahl's column methods (under eq. 3.104), which is the tolerance of fabrication.
TOLERATED_BOW = 0.0015
# Amplitude over t in the simple post-buckling model: the middle of the 0.2 to 0.3 that Amdahl 3.3.5 suggests.
POST_BUCKLING_DEFLECTION = 0.25
# A perfect structure has no path to follow past its buckling load. These shares of a length stand for zero.
LEAST_BOW, LEAST_LOCAL = 1e-5, 3e-4
# Bounds on a residual stress worked out from the weld, over fy, and on any, over the plate's buckling stress.
MOST_ESTIMATED, MOST_OF_BUCKLING = 0.3, 0.9
BLOCK_PASSES = 8


@dataclass(frozen=True, eq=False)
class Imperfections(Batch):
    """Amplitudes in mm and compressive residual stresses in MPa.

    `bow` is signed like `e`, and positive where its direction is not `directed`. `web_residual` is the mean over the
    compressed part of the web. `relieved` marks a residual stress that was cut to what the plate can hold without
    buckling.
    """

    plate: Array
    sway: Array
    bow: Array
    directed: Mask
    plate_residual: Array
    web_residual: Array
    relieved: Mask


def average_deflection(p: Panels) -> Array:
    return AVERAGE_DEFLECTION * p.beta**2 * p.t


def plate_deflection(p: Panels, otherwise: Array, mode_share: Array | float = MODE_SHARE) -> Array:
    """The amplitude in the buckling mode: as measured, or its share of the measured out-of-flatness, or `otherwise`."""
    return np.abs(first_known(p.w0_mode, mode_share * p.w0_plate, otherwise))


def stiffener_bow(p: Panels, otherwise: Array) -> Array:
    """The bow as measured, with its sign if that is known, or `otherwise`."""
    return first_known(p.w0_stiffener, p.w0_stiffener_unsigned, otherwise)


def tension_width(p: Panels) -> Array:
    """The weld's tension block on each side of the web, from its heat input: bw of Jang and Seo's eq. 1."""
    return p.tw / 2 + 0.619 * p.heat_input / (p.tw + 2 * p.t)


def residual_stress(p: Panels, otherwise: Array, most: float = 1.0) -> Array:
    """The plate's compressive residual stress: as measured, or by Amdahl's eq. 3.27 and at most `most` times fy.

    The weld's tension block is `eta` plate thicknesses wide where that is given, and `otherwise` mm elsewhere.
    """
    block = first_known(p.eta * p.t, otherwise)
    return first_known(p.sigma_r, p.fy_plate * np.minimum(2 * block / np.maximum(p.b - 2 * block, 1e-9), most))


def imperfections_of(p: Panels) -> Imperfections:
    """What `collapse` and the finite element models start from."""
    plate = plate_deflection(p, average_deflection(p))
    crookedness = first_known(np.abs(p.v0_stiffener) / p.L_tripping, np.full(len(p), AVERAGE_CROOKEDNESS))
    bow = stiffener_bow(p, AVERAGE_CROOKEDNESS * p.L)
    straight = np.abs(bow) < LEAST_BOW * p.L
    residual = residual_stress(p, first_known(tension_width(p), AVERAGE_ETA * p.t), MOST_ESTIMATED)
    held = MOST_OF_BUCKLING * np.minimum(plate_buckling_stress(p), p.fy_plate)
    return Imperfections(
        plate=np.maximum(plate, LEAST_LOCAL * p.b),
        sway=np.maximum(crookedness, LEAST_LOCAL) * tripping_wave(p),
        bow=np.where(straight, LEAST_BOW * p.L, bow),
        directed=~np.isnan(p.w0_stiffener) & ~straight,
        plate_residual=np.minimum(residual, held),
        # The web shrinks with the plate at their joint, and its compression fades to nothing further up.
        web_residual=np.minimum(first_known(p.sigma_r_web, np.minimum(residual, held) / 2), 0.45 * p.fy_web),
        relieved=residual > held,
    )


def tension_block(p: Panels, at_foot: Array) -> tuple[Array, Array]:
    """The height of the web's block at yield, and the share of the compression `at_foot` that is lost per mm above it.

    The stress is linear from the block upwards, and has neither a force nor a moment: one that had would change the
    squash load and the plastic moment. The block's height enters only weakly, so a few passes settle it.
    """
    block, flange = np.zeros(len(p)), p.bf * p.tf
    for _ in range(BLOCK_PASSES):
        web, arm = p.hw - block, p.hw - block + p.tf / 2
        area = p.tw * web + flange
        first = p.tw * web**2 / 2 + flange * arm
        second = p.tw * web**3 / 3 + flange * (arm**2 + p.tf**2 / 12)
        fade = (first + block / 2 * area) / (second + block / 2 * first)
        block = at_foot * (area - fade * first) / (p.fy_web * p.tw)
    return block, fade
