"""The stations along the member, and the linear operators on them. Lengths are in units of the span.

By symmetry the stations run from mid-span to the support. A continuous stiffener goes on to the middle of the next
span, which is bowed the other way. Clamped and continuous members have a redundant moment, which keeps the total
change of slope from the first station to the last at zero.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from panelbench.mechanics.arrays import Array


@dataclass(frozen=True)
class Stations:
    elements: int
    halves: int
    redundant: bool

    @classmethod
    def of(cls, ends: str, elements: int) -> "Stations":
        return cls(elements, 2 if ends == "continuous" else 1, ends in ("continuous", "clamped"))

    def __len__(self) -> int:
        return self.halves * self.elements + 1

    @property
    def spacing(self) -> float:
        return 0.5 / self.elements

    @cached_property
    def place(self) -> Array:
        """Distance from the first mid-span."""
        return np.arange(len(self)) * self.spacing

    @cached_property
    def from_support(self) -> Array:
        return np.abs(0.5 - self.place)

    @cached_property
    def weights(self) -> Array:
        """The trapezoidal rule for a mean over the length."""
        weights = np.ones(len(self))
        weights[[0, -1]] = 0.5
        return weights / weights.sum()

    @cached_property
    def bow(self) -> Array:
        return np.cos(np.pi * self.place)

    @cached_property
    def flexibility(self) -> Array:
        """Deflections from curvatures, by Numerov's differences, whose error is of the fourth order."""
        size = len(self)
        neighbours = np.eye(size, k=1) + np.eye(size, k=-1)
        neighbours[0, 1] = neighbours[-1, -2] = 2.0
        difference, load = 2 * np.eye(size) - neighbours, (10 * np.eye(size) + neighbours) * self.spacing**2 / 12
        difference[self.elements], load[self.elements] = np.eye(size)[self.elements], 0.0
        return np.linalg.solve(difference, load)

    def window(self, length: Array) -> Array:
        """For each panel, the matrix that averages over a triangle `length` to each side, mirrored at both ends."""
        end = self.place[-1]
        edges = np.clip(np.append(self.place, end + self.spacing) - self.spacing / 2, 0.0, end)
        matrix = np.zeros((len(length), len(self), len(self)))
        for image in (edges, -edges, 2 * end - edges):
            u = np.clip((image - self.place[:, None]) / np.minimum(length, end)[:, None, None], -1.0, 1.0)
            matrix += np.abs(np.diff(u - u * np.abs(u) / 2, axis=2))
        return matrix

    def covered(self, length: Array) -> Array:
        """The share of each station's stretch that lies in a `length` centred on mid-span; at mid-span, all of it."""
        share = np.clip((length[:, None] / 2 - self.place) / self.spacing + 0.5, 0.0, 1.0)
        share[:, 0] = 1.0
        return share
