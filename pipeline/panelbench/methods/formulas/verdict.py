"""How the checks of a rule combine into one usage and one mode."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array, Mask

Modes = NDArray[np.int8]


class Verdict(NamedTuple):
    """The left side of a check, and the mode in which it fails."""

    usage: Array
    mode: Modes

    def only(self, rows: Mask) -> "Verdict":
        """The same check, where it applies to `rows` alone."""
        return self if rows.all() else Verdict(np.where(rows, self.usage, -np.inf), self.mode)

    def provided(self, limit: Array, mode: Mode | Modes) -> "Verdict":
        """With a further limit on one load, which governs only once it is reached.

        So the usage stays the left side of the interaction equation for as long as every limit is met, and is below
        1 only if they all are.
        """
        reached = limit >= 1
        return worst(self, verdict(limit, mode).only(reached)) if reached.any() else self


def choose(rows: Mask, mode: Mode | Modes, otherwise: Mode | Modes) -> Modes:
    """`numpy.where` for modes, in arithmetic on bytes, which is many times faster."""
    first, second = np.asarray(mode, dtype=np.int8), np.asarray(otherwise, dtype=np.int8)
    return second + rows * (first - second)


def verdict(usage: Array, mode: Mode | Modes) -> Verdict:
    """A check with one mode for all panels, or one for each."""
    return Verdict(usage, np.asarray(mode, dtype=np.int8))


def worst(first: Verdict, *others: Verdict) -> Verdict:
    """The check with the largest usage; of equals, the first."""
    usage, mode = first
    for other in others:
        mode = choose(other.usage > usage, other.mode, mode)
        usage = np.maximum(usage, other.usage)
    return Verdict(usage, mode)
