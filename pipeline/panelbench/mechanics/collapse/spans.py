"""The stations along the member, and the linear operators on them. Lengths are in units of the span.

By symmetry the stations run from mid-span to the support. A continuous stiffener goes on to the middle of the next
span, which is bowed the other way. Clamped and continuous members have a redundant moment, which keeps the total
change of slope from the first station to the last at zero.
"""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from panelbench.mechanics.arrays import Array

# Where the support can have a hinge there are this many times the elements, and they shrink towards it to this share.
MORE_ELEMENTS, SHORTEST_ELEMENT = 1.75, 0.15


@dataclass(frozen=True)
class Stations:
    """`elements` are those of half a span, so that is also the number of the station at the support."""

    elements: int
    halves: int
    redundant: bool
    graded: bool

    @classmethod
    @cache
    def of(cls, ends: str, bent: bool, elements: int) -> "Stations":
        """The stations for these `ends`. A continuous stiffener can hinge at its support only if `bent` by loads."""
        graded = ends == "clamped" or (ends == "continuous" and bent)
        count = round(MORE_ELEMENTS * elements) if graded else elements
        return cls(count, 2 if ends == "continuous" else 1, ends in ("continuous", "clamped"), graded)

    def __len__(self) -> int:
        return self.halves * self.elements + 1

    @cached_property
    def place(self) -> Array:
        """Distance from the first mid-span."""
        even = np.arange(len(self)) / self.elements - 1
        shortest = SHORTEST_ELEMENT if self.graded else 1.0
        return (1 + even * (shortest + (1 - shortest) * np.abs(even))) / 2

    @cached_property
    def lengths(self) -> Array:
        return np.diff(self.place)

    @cached_property
    def edges(self) -> Array:
        """The ends of the stretch that each station stands for."""
        return np.concatenate([[0.0], self.place[:-1] + self.lengths / 2, self.place[-1:]])

    @cached_property
    def weights(self) -> Array:
        """The trapezoidal rule for a mean over the length."""
        return np.diff(self.edges) / self.place[-1]

    @cached_property
    def bow(self) -> Array:
        return np.cos(np.pi * self.place)

    @cached_property
    def flexibility(self) -> Array:
        """Deflections from curvatures, by Numerov's differences."""
        difference, load = np.zeros((2, len(self), len(self)))
        for i, length in enumerate(self.lengths):
            difference[i : i + 2, i : i + 2] += np.array([[1, -1], [-1, 1]]) / length
            load[i : i + 2, i : i + 2] += np.array([[5, 1], [1, 5]]) * length / 12
        difference[self.elements], load[self.elements] = np.eye(len(self))[self.elements], 0.0
        return np.linalg.solve(difference, load).astype(float)

    @cached_property
    def flange_modes(self) -> Array:
        """The two longest waves in which a flange can bend sideways with its ends square to it; one or two a span."""
        waves = np.cos(np.outer([1, 2], np.pi * self.place / self.place[-1]))
        return waves - (waves @ self.weights)[:, None]

    def window(self, length: Array, wave: Array) -> Array:
        """For each panel, the matrix that averages over a triangle `length` to each side, mirrored at both ends.

        The support holds a buckle of half-wave `wave`, so the triangle's tip comes no nearer to it than half of that.
        """
        end, off = self.place[-1], self.place - 0.5
        side = np.where(off > 1e-9, 1.0, -1.0)
        # The support between two spans has a buckle on either side.
        places, side = np.append(off, 0.0), np.append(side, 1.0 if self.halves == 2 else -1.0)
        tips = (0.5 + side * np.maximum(np.abs(places), np.minimum(wave, 1.0)[:, None] / 2))[..., None]
        matrix = np.zeros((len(length), len(self) + 1, len(self)))
        for image in (self.edges, -self.edges, 2 * end - self.edges):
            u = np.clip((image - tips) / np.minimum(length, end)[:, None, None], -1.0, 1.0)
            matrix += np.abs(np.diff(u - u * np.abs(u) / 2, axis=2))
        matrix[:, self.elements] = (matrix[:, self.elements] + matrix[:, -1]) / 2
        return matrix[:, :-1]

    def covered(self, length: Array) -> Array:
        """The share of each station's stretch that lies in a `length` centred on mid-span; at mid-span, all of it."""
        share = np.clip((np.minimum(length, 1.0)[:, None] / 2 - self.edges[:-1]) / np.diff(self.edges), 0.0, 1.0)
        share[:, 0] = 1.0
        return share
