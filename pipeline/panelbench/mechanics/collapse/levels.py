"""The collapse of stiffened panels whose pressure, transverse stress or shear grows with the axial load.

The buckles are followed under fixed loads on the plate. So the level of those loads is searched for, until the member
fails at the load factor that its plate was given.
"""

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array, Index, Mask
from panelbench.mechanics.collapse.loads import lateral_moment, shear_usage, uniform_load
from panelbench.mechanics.collapse.members import Stiffened, collapses_at, rough_transverse_strength
from panelbench.mechanics.collapse.reading import PLATE_ALONE
from panelbench.mechanics.collapse.results import Collapse
from panelbench.mechanics.moments import is_restrained
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.section import column_slenderness, plastic_moment
from panelbench.mechanics.widths import faulkner_width, plate_buckling_stress

MOST_TRIALS = 16
# The search ends when the failure load is bracketed within this share. The estimate inside is much closer.
BRACKET = 0.015
# A trial stays this share inside the bracket, so that one beside the root closes it.
MARGIN = 0.01
# Without any axial load or moment to grow, the member gets this share of the other stresses as one.
LEAST_AXIAL = 1e-3


def grows_on_plate(p: Panels, growing: Loads) -> Mask:
    return (growing.sigma_y != 0) | (growing.tau != 0) | (growing.pressure != 0) | (uniform_load(p, growing) != 0)


def proportional_collapses(panels: Stiffened, rows: Index, sign: Array) -> list[Collapse]:
    growing = panels.path.growing
    least = LEAST_AXIAL * np.hypot(growing.sigma_y, growing.tau)
    growing = replace(growing, sigma=np.where(np.abs(growing.sigma) < least, least, growing.sigma))
    panels = replace(panels, path=replace(panels.path, growing=growing))
    searches = [_Search(*guess) for guess in zip(*_guesses(panels.p.take(rows), growing.take(rows)), strict=True)]
    for _ in range(MOST_TRIALS):
        going = np.flatnonzero([search.found is None for search in searches])
        if not len(going):
            break
        levels = np.array([searches[i].level for i in going])
        for i, collapse in zip(going, collapses_at(panels, rows[going], sign[going], levels), strict=True):
            searches[i].add(collapse)
    return [search.found or Collapse() for search in searches]


def _guesses(p: Panels, growing: Loads) -> tuple[Array, Array]:
    """Rough load factors at collapse, and for the plate's own loads alone. They only start the search."""
    fy, unit = p.fy_plate, plate_buckling_stress(p, 1.0)
    axial = np.abs(growing.sigma) / fy * np.sqrt(1 + column_slenderness(p) ** 4) / np.sqrt(faulkner_width(p.beta))
    member = axial + np.abs(lateral_moment(p, growing)) / plastic_moment(p, p.b) * np.where(is_restrained(p), 1.2, 0.8)
    plate = np.linalg.norm(
        [
            growing.sigma_y / np.where(growing.sigma_y > 0, rough_transverse_strength(p), fy),
            growing.tau / fy * np.sqrt(3) * (1 + (fy / (12 * unit)) ** 2) ** 0.25,
            growing.pressure / (5 * fy * (p.t / p.b) ** 2),
            0.5 * shear_usage(p, uniform_load(p, growing) * p.L / 2),
        ],
        axis=0,
    )
    return 1 / np.hypot(member, plate), 1 / plate


class _Trial(NamedTuple):
    level: float
    collapse: Collapse


@dataclass
class _Search:
    """A bracketing search for the `level` of the plate's loads that equals the member's own load factor.

    That factor falls as the level rises, so the root lies between a trial's level and its factor. `below` and `above`
    hold the trials on either side, the nearest last. `broken` is the lowest level at which the held loads alone were
    too much, and `alone` an estimate of where that begins.
    """

    level: float
    alone: float
    broken: float = math.inf
    below: list[_Trial] = field(default_factory=list)
    above: list[_Trial] = field(default_factory=list)
    widths: list[float] = field(default_factory=list)
    found: Collapse | None = None

    def add(self, collapse: Collapse) -> None:
        """Take the result at `level`, and either set `found` or choose the next level."""
        sound = self.below[-1].level if self.below else 0.0
        if math.isnan(collapse.factor):  # Another level may be easier to solve.
            self.level = 0.8 * self.level + 0.2 * (sound or 0.8 * self.level)
            return
        if collapse.factor > 0:
            (self.below if collapse.factor >= self.level else self.above).append(_Trial(self.level, collapse))
        else:
            self.broken, self.above = self.level, []
            self.alone = self.level * (collapse.carried if collapse.carried < 1 else 0.9)
        if not (self.below or self.above):
            self.level = 0.9 * self.alone
            return
        lower, upper = self._bracket()
        if self.broken < math.inf and self.alone < lower:
            self.alone = (lower + self.broken) / 2
        estimate = min(max(self._estimate(), lower), upper)
        if upper <= (1 + BRACKET) * lower:
            nearest = min(self.below[-1:] + self.above[-1:], key=lambda trial: abs(trial.level - estimate))
            self.found = nearest.collapse.scaled_to(estimate)
            if not self.above and nearest.collapse.factor > (1 + BRACKET) * upper:  # The member had strength to spare.
                self.found = replace(self.found, mechanism=PLATE_ALONE)
            return
        self.widths.append(upper - lower)
        if len(self.widths) > 2 and self.widths[-1] > self.widths[-3] / 2:  # Interpolation is slow across a corner.
            estimate = math.sqrt(lower * upper)
        # At the very limit the plate is hard to solve.
        estimate = min(estimate, (1 - MARGIN / 2) * self.alone) if self.broken < math.inf else estimate
        self.level = min(max(estimate, (1 + MARGIN) * lower), upper / (1 + MARGIN))

    def _bracket(self) -> tuple[float, float]:
        lower = [trial.level for trial in self.below[-1:]] + [trial.collapse.factor for trial in self.above[-1:]]
        upper = [trial.level for trial in self.above[-1:]] + [trial.collapse.factor for trial in self.below[-1:]]
        return max(lower), min(*upper, self.broken)

    def _estimate(self) -> float:
        """Level and factor lie on a roughly elliptical interaction curve, so their squares are interpolated."""
        below, above = ([(level**2, c.factor**2) for level, c in side] for side in (self.below, self.above))
        if below and not above and self.broken < math.inf:
            above = [(self.alone**2, 0.0)]
        points = [below[-1], above[-1]] if below and above else (below or above)[:-3:-1]
        (x0, y0), (x1, y1) = points if len(points) > 1 else (points[0], (max(self.alone**2, 1.2 * points[0][0]), 0.0))
        slope = min((y1 - y0) / (x1 - x0 or math.inf), 0.0)
        return min(math.sqrt((y0 - slope * x0) / (1 - slope)), 1.5 * math.sqrt(x0))
