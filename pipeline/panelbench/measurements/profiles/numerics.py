"""Residual stress profiles from sectioning. Compression is positive."""

from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array


@dataclass(frozen=True, eq=False)
class Profile:
    """Stresses at two or more increasing positions. Each stands for a strip reaching halfway to its neighbours."""

    position: Array
    stress: Array

    @property
    def widths(self) -> Array:
        return np.gradient(self.position)

    @property
    def mean_compression(self) -> float:
        compressed = self.stress > 0
        return float(np.average(self.stress[compressed], weights=self.widths[compressed])) if compressed.any() else 0.0

    @property
    def peak_tension(self) -> float:
        return max(float(-self.stress.min()), 0.0)


def released_stress(before: Array, after: Array, modulus: float) -> Array:
    """A strip that was in compression grows when it is cut free."""
    return modulus * (after - before) / before


def looks_welded(plate: Profile) -> bool:
    """Whether tension is the higher and the narrower of the two, as it is beside a weld."""
    tensile_width = plate.widths[plate.stress < 0].sum()
    return bool(plate.peak_tension > plate.stress.max() and tensile_width < plate.widths.sum() / 2)


def tension_block(plate: Profile, t: float, fy: float) -> float:
    """η: blocks at yield, ηt wide on each side of a web, carry the tension that was measured at the welds.

    A tensile zone counts as a weld if it reaches half the largest tension. One at an end of the profile is half a weld,
    and is used only where no weld lies within, since it may come from cutting the plate's edge.
    """
    force = -plate.stress * plate.widths
    bounds = np.flatnonzero(np.diff(plate.stress < 0, prepend=False, append=False)).reshape(-1, 2)
    welds = [(a, b) for a, b in bounds if -plate.stress[a:b].min() >= plate.peak_tension / 2]
    within = [force[a:b].sum() / 2 for a, b in welds if a > 0 and b < len(force)]
    sides = within or [force[a:b].sum() for a, b in welds]
    return float(np.mean(sides)) / (t * fy) if sides else np.nan


def equilibrium_error(parts: list[tuple[Profile, float]]) -> float:
    """Net force over the sum of the forces' sizes. Each profile comes with the area that it stands for."""
    net = sum(area * np.average(part.stress, weights=part.widths) for part, area in parts)
    gross = sum(area * np.average(np.abs(part.stress), weights=part.widths) for part, area in parts)
    return float(net / gross) if gross > 0 else np.nan
