"""The numbers of initial half-waves in which a bare plate is analysed, and the search for the weakest of them."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from panelbench.mechanics.collapse.grid import WRINKLING_BETA
from panelbench.mechanics.collapse.results import Collapse
from panelbench.mechanics.panel import LoadPath, Panels
from panelbench.mechanics.widths import faulkner_width, von_mises

# Axial load makes half-waves between these shares of the width.
SHORTEST_WAVE, LONGEST_WAVE = 0.6, math.sqrt(2)
# A shorter half-wave counts in part, and not at all from this share down, so that the strength has no step.
FADED_WAVE = 0.57
# A pattern is tried if its elastic buckling load is at most twice the lowest.
PLAUSIBLE = 0.5
# Long half-waves are tried only if the stress across is at least this share of the stress along.
LEAST_ACROSS = 0.05
# A longer plate than this many widths is analysed as if it were no longer, unless it carries axial load alone.
LONGEST = 10.0


class Pattern(NamedTuple):
    """A model of `waves` initial half-waves. `most` is the number that axial load could make of its length."""

    waves: int
    most: int
    pressed: bool = False
    sheared: bool = False
    wrinkles: bool = False

    def keeps(self, m: int, n: int, parity: int) -> bool:
        """Whether the symmetry of the loads admits the term (m, n); `parity` is that of its m without them."""
        if self.pressed and self.waves % 2 == 0:
            return self.sheared or n % 2 == 0
        return (m + n + parity) % 2 == 0 and (self.sheared or n % 2 == 0)


@dataclass
class WaveSearch:
    """One plate of width `b`, whose collapses are `found` by the number of half-waves in its `length`.

    `along` and `across` are the stresses that buckle it near collapse; the shear is counted with the first.
    """

    length: float
    b: float
    along: float
    across: float
    pressed: bool
    sheared: bool
    slender: bool
    found: dict[int, Collapse] = field(default_factory=dict)

    def next_counts(self) -> list[int]:
        """At first the likely numbers; then the neighbours of the weakest, until it is weaker than both."""
        aspect, most = self.length / self.b, _most_waves(self.length / self.b)
        if self.found:
            weakest = min((count for count in self.found if count <= most), key=lambda count: self.found[count].rank)
            near = (count for count in (weakest - 1, weakest + 1) if aspect / LONGEST_WAVE <= count <= most)
            return [count for count in near if count not in self.found and aspect / weakest <= LONGEST_WAVE]
        elastic = min(math.ceil(math.hypot(aspect, 0.5) - 0.5), most)
        long = range(1, elastic, 2) if self.across > LEAST_ACROSS * self.along else ()
        counts = sorted({elastic, most, *long, *([most + 1] if aspect / (most + 1) > FADED_WAVE else [])})
        usage = [(self.along * (m / aspect) ** 2 + self.across) / ((m / aspect) ** 2 + 1) ** 2 for m in counts]
        return [count for count, own in zip(counts, usage, strict=True) if own >= PLAUSIBLE * max(usage)]

    def model(self, count: int) -> tuple[Pattern, float]:
        """The pattern, and the length that is modelled. Without pressure and shear all half-waves do the same."""
        wave = self.length / count
        if self.pressed or self.sheared:
            most, long = max(_most_waves(self.length / self.b), count), wave > LONGEST_WAVE * self.b
            return Pattern(count, most, self.pressed, self.sheared, long and self.slender), self.length
        return Pattern(1, max(_most_waves(wave / self.b), 2), wrinkles=wave > self.b and self.slender), wave

    def collapses(self) -> list[Collapse]:
        """Those that were found, with the one whose half-wave is too short blended with the weakest of the others."""
        most = _most_waves(self.length / self.b)
        full, short = [c for count, c in self.found.items() if count <= most], self.found.get(most + 1)
        weakest = min(full, key=lambda collapse: collapse.rank).factor
        if short is None or not 0 < short.factor < weakest < math.inf:
            return full
        weight = (self.length / self.b / (most + 1) - FADED_WAVE) / (SHORTEST_WAVE - FADED_WAVE)
        return [*full, short.scaled_to(weakest + weight * (short.factor - weakest))]


def wave_searches(p: Panels, path: LoadPath) -> list[WaveSearch]:
    """A search for each plate. The plates are no wider than long."""
    growing = path.growing
    size = von_mises(growing.sigma, growing.sigma_y, growing.tau)
    loads = path.at(np.where(size > 0, p.fy_plate * faulkner_width(p.beta) / size, 1.0))
    pressed, sheared = loads.pressure != 0, loads.tau != 0
    length = np.where(pressed | sheared | (loads.sigma_y != 0), np.minimum(p.L_plate, LONGEST * p.b), p.L_plate)
    along, across = np.maximum(loads.sigma, 0.0) + np.abs(loads.tau), np.maximum(loads.sigma_y, 0.0)
    columns = (length, p.b, along, across, pressed, sheared, p.beta > WRINKLING_BETA)
    return [WaveSearch(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]


def _most_waves(aspect: float) -> int:
    return math.floor(aspect / SHORTEST_WAVE + 1e-6)
