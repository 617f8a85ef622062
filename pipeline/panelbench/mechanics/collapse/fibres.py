"""The section as fibres. Compression is positive; stress and strain are in units of the plate's yield values."""

from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array, Batch
from panelbench.mechanics.collapse.batch import Resolution, gauss_layers
from panelbench.mechanics.collapse.imperfections import Imperfections
from panelbench.mechanics.collapse.tables import STRAINS, look_up
from panelbench.mechanics.panel import Panels

# The end of the yield plateau in yield strains, where hardening is given without it.
USUAL_PLATEAU = 10.0
BLOCK_PASSES = 8
# Up to this strain the plate unloads along its own curve, as buckling is elastic; beyond it, parallel to that part.
REVERSIBLE_STRAIN = 0.6
_REVERSIBLE = int(np.searchsorted(STRAINS, REVERSIBLE_STRAIN))


@dataclass(frozen=True, eq=False)
class Fibres(Batch):
    """Arrays over (panel, 1, fibre), the plate's fibres first. `part` is 0 in the plate, 1 in the web, 2 in the flange.

    `area` sums to 1, and `height` runs from 0 at the plate's mid-plane to 1 at the top of the stiffener. `plate_curve`
    is the table `LocalCurves.plate`.
    """

    area: Array
    height: Array
    part: tuple[int, ...]
    strength: Array
    residual: Array
    hardening: Array
    plateau: Array
    reserve: Array
    plate_curve: Array
    unloading_slope: Array

    def respond(self, strain: Array, history: Array) -> tuple[Array, Array, Array]:
        """Stress, tangent modulus and history of each fibre, before any loss to local buckling.

        The history is the stress that yielding has relaxed.
        """
        trial = strain + self.residual - history
        stress = np.clip(trial, -self.strength, self.strength)
        tangent = (stress == trial).astype(float)
        relaxed = history + trial - stress
        plate = np.s_[..., : self.part.count(0)]
        stress[plate], tangent[plate], relaxed[plate] = self._plate(strain[plate], history[plate])
        gain = self.hardening * (np.abs(strain) - self.plateau)
        stress += np.sign(strain) * np.clip(gain, 0.0, self.reserve)
        tangent += self.hardening * ((gain > 0) & (gain < self.reserve))
        return stress, tangent, relaxed

    def _plate(self, strain: Array, history: Array) -> tuple[Array, Array, Array]:
        curve, slope = (a.reshape(strain.shape) for a in look_up(self.plate_curve, strain.reshape(len(strain), -1)))
        excess = strain - STRAINS[_REVERSIBLE]
        elastic = np.where(
            excess > 0, self.plate_curve[:, _REVERSIBLE, None, None] + self.unloading_slope * excess, curve
        )
        unloading = elastic - history < curve
        stress = np.where(unloading, elastic - history, curve)
        tangent = np.where(unloading & (excess > 0), self.unloading_slope, slope)
        return np.maximum(stress, -1.0), tangent * (stress > -1), np.maximum(history, elastic - curve)


def depth(p: Panels) -> Array:
    """From the plate's mid-plane to the top of the stiffener."""
    return p.t / 2 + p.hw + p.tf


def plating(p: Panels) -> Array:
    """Each stiffener's share of the specimen's width."""
    return p.B / p.n_stiffeners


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


def fibres_of(p: Panels, flaws: Imperfections, plate_curve: Array, resolution: Resolution) -> Fibres:
    at_foot = 2 * flaws.web_residual
    block, fade = tension_block(p, at_foot)
    layers = (
        (0, resolution.plate_layers, -p.t / 2, p.t, plating(p)),
        (1, 1, p.t / 2, block, p.tw),
        (1, resolution.web_layers, p.t / 2 + block, p.hw - block, p.tw),
        (2, 1, p.t / 2 + p.hw, p.tf, p.bf),
    )
    part = tuple(kind for kind, count, *_ in layers for _ in range(2 * count))
    area = np.hstack([np.outer(size * width, gauss_layers(count)[1]) for _, count, _, size, width in layers])
    height = np.hstack([start[:, None] + np.outer(size, gauss_layers(count)[0]) for _, count, start, size, _ in layers])
    residual = at_foot[:, None] * (1 - fade[:, None] * (height - (p.t / 2 + block)[:, None]))
    web = part.index(1)
    residual[:, :web] = 0.0  # The plate's own is in its curve.
    residual[:, web : web + 2] = -p.fy_web[:, None] * (1 - 1e-9)

    fy = np.stack([p.fy_plate, p.fy_web, p.fy_flange], axis=1)[:, part]
    fu = np.stack([p.fu_plate, p.fu_web, p.fu_flange], axis=1)[:, part]
    unit = p.fy_plate[:, None]
    plateau = np.where(np.isnan(p.strain_hardening)[:, None], USUAL_PLATEAU * fy, (p.strain_hardening * p.E)[:, None])
    slopes = np.diff(plate_curve, axis=1) / np.diff(STRAINS)
    return Fibres(
        area=(area / area.sum(axis=1, keepdims=True))[:, None],
        height=(height / depth(p)[:, None])[:, None],
        part=part,
        strength=(fy / unit)[:, None],
        residual=(residual / unit)[:, None],
        hardening=np.nan_to_num(p.E_hardening / p.E)[:, None, None],
        plateau=(np.maximum(plateau, fy) / unit)[:, None],
        reserve=(np.where(np.isnan(fu), np.inf, np.maximum(fu - fy, 0.0)) / unit)[:, None],
        plate_curve=plate_curve,
        unloading_slope=slopes[:, _REVERSIBLE - 1 :].max(axis=1)[:, None, None],
    )
