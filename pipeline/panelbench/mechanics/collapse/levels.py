"""The collapse of stiffened panels whose pressure, transverse stress or shear grows with the axial load.

The buckles are followed under fixed loads on the plate. So the level of those loads is searched for, until the member
fails at the load factor that its plate was given.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from panelbench.mechanics.arrays import Array, Index, Mask
from panelbench.mechanics.collapse.members import Stiffened, collapses_at, rough_transverse_strength
from panelbench.mechanics.collapse.reading import Collapse
from panelbench.mechanics.collapse.strut import lateral_moment, shear_usage, uniform_load
from panelbench.mechanics.moments import is_restrained
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.section import column_slenderness, plastic_moment
from panelbench.mechanics.widths import faulkner_width, plate_buckling_stress

MOST_TRIALS = 12
# The search ends when a trial's level, or its own peak, is within this share of the estimate.
TOLERANCE = 0.005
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


@dataclass
class _Search:
    """Trials of the `level`, each of which gives the member's own load factor.

    The two lie on an interaction curve that is roughly an ellipse, so their squares are interpolated. `alone` is the
    level at which nothing is left for the member: a guess until some trial has `broken` the panel.
    """

    level: float
    alone: float
    broken: float = math.inf
    trials: list[tuple[float, Collapse]] = field(default_factory=list)
    found: Collapse | None = None

    def add(self, collapse: Collapse) -> None:
        sound = max((level for level, _ in self.trials if level < self.level), default=0.8 * self.level)
        if math.isnan(collapse.factor):  # Another level may be easier to solve.
            self.level = 0.8 * self.level + 0.2 * sound
            return
        if collapse.factor > 0:
            self.trials.append((self.level, collapse))
        else:
            self.broken, self.alone = self.level, self.level * collapse.carried
            self.trials = [trial for trial in self.trials if trial[0] < self.level]
            if collapse.carried == 1 or (self.trials and self.alone < sound):  # The limit lies somewhere between.
                self.alone = (self.level + sound) / 2
        if not self.trials:
            self.level = 0.9 * self.alone
            return
        estimate = self._estimate()
        misses = [min(abs(level / estimate - 1), abs(c.factor / estimate - 1)) for level, c in self.trials]
        if min(misses) < TOLERANCE:
            self.found = _scaled(self.trials[int(np.argmin(misses))][1], estimate)
        # At the very limit the plate is hard to solve.
        self.level = min(estimate, (1 - 0.8 * TOLERANCE) * self.alone) if self.broken < math.inf else estimate

    def _estimate(self) -> float:
        points = sorted((level**2, collapse.factor**2) for level, collapse in self.trials)
        below, above = [p for p in points if p[1] >= p[0]], [p for p in points if p[1] < p[0]]
        if self.broken < math.inf:
            above.append((max(self.alone**2, points[-1][0] * (1 + TOLERANCE)), 0.0))
        if below and above:
            (x0, y0), (x1, y1) = below[-1], above[0]
        elif len(below or above) > 1:
            (x0, y0), (x1, y1) = below[-2:] if below else above[:2]
        else:
            (x0, y0), (x1, y1) = points[0], (max(self.alone**2, 1.2 * points[0][0]), 0.0)
        slope = min((y1 - y0) / (x1 - x0 or math.inf), 0.0)
        return min(math.sqrt((y0 - slope * x0) / (1 - slope)), 1.5 * math.sqrt(points[-1][0]))


def _scaled(collapse: Collapse, factor: float) -> Collapse:
    assert collapse.curve is not None
    curve = collapse.curve._replace(factor=collapse.curve.factor * factor / collapse.factor)
    return replace(collapse, factor=factor, curve=curve)
