"""The load path of one run, and when it has shown enough."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from panelbench.mechanics.arrays import Array

# `peak`: the load fell. `plateau`: it stopped rising, as in plain yield. `above`: it passed a load at which another
# shape has already failed. `failed`: the machine or the solver broke down, and there is no result. The others leave a
# lower bound only.
Ending = Literal["peak", "plateau", "above", "still rising", "stalled", "timed out", "failed"]
COLLAPSED = ("peak", "plateau")
# A run ends when the load has fallen this much, but a stalled one has passed its peak after the smaller fall.
FALL, LEAST_FALL = 0.01, 0.002
# A snap-back may be a mere change of buckling pattern, from which the load recovers, unless it falls this far.
SNAP_FALL = 0.05
# The load has stopped rising when it gains less than this share while the loads move by the whole elastic reach.
PLATEAU_GAIN = 0.004
# A load that still rises at this share of its mean rate at the highest increment ends in a cusp.
CUSP = 0.5


@dataclass(frozen=True, eq=False)
class Increments:
    """The increments after the held loads are on.

    `control` is the place of the spring's far end and `travel` that of the growing loads, both over `Model.reach`.
    `moved` is (increment, node, xyz). `carried` is false if the run ended before the held loads were on.
    """

    factor: Array
    control: Array
    travel: Array
    moved: Array
    carried: bool = True

    @property
    def top(self) -> int:
        return int(self.factor.argmax())

    @property
    def highest(self) -> float:
        return float(self.factor.max(initial=0.0))

    @property
    def fall(self) -> float:
        """The share of the highest load that has been lost since."""
        return 1 - float(self.factor[-1]) / self.highest if self.highest > 0 else 0.0

    @property
    def onward(self) -> bool:
        """Whether the loads have moved on since the highest one, and not back."""
        return bool(self.travel[-1] > self.travel[self.top])

    def ending(self, ceiling: float) -> Ending | None:
        """Why there is no need to go on from the last increment, if there is none."""
        if self.highest > ceiling:
            return "above"
        if len(self.factor) < 3:
            return None
        if self.factor[-1] < self.factor[-2] and self.fall > (FALL if self.onward else SNAP_FALL):
            return "peak"
        earlier = self.travel[-1] - 1
        if earlier > self.travel[0] and self.highest < (1 + PLATEAU_GAIN) * self.factor[self.travel <= earlier].max():
            return "peak" if self.fall > LEAST_FALL else "plateau"
        return None

    def missed(self) -> float:
        """The share by which the true peak may lie above the highest increment.

        A rounded peak lies below the chords on either side of it, when they are extended. The fall from a cusp is
        steepest at first, so there only the rising chord bounds it.
        """
        if self.top == len(self.factor) - 1:
            return 0.0
        if self.top == 0:
            return 1.0
        x, y, i = self.control, self.factor, self.top
        slopes, highest = np.diff(y) / np.diff(x), y[i]
        if slopes[i - 1] > CUSP * y[i] / x[i]:
            return float(slopes[i - 1] * (x[i + 1] - x[i]) / y[i])
        for start in (i - 1, i):  # The interval that may hold the peak.
            at = np.linspace(x[start], x[start + 1], 21)
            from_left = y[start] + (slopes[start - 1] if start else 2 * slopes[0]) * (at - x[start])
            last = slopes[start + 1] if start + 1 < len(slopes) else 2 * slopes[start]
            highest = max(highest, np.minimum(from_left, y[start + 1] + last * (at - x[start + 1])).max())
        return float(highest / y[i] - 1)
