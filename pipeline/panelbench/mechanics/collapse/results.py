"""The result of a collapse analysis, and the criterion for its peak."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.failure_modes import Mechanism

# The peak is the highest load before a fall to this share of it.
PAST_PEAK = 0.85
# A plate that snaps into another buckling pattern loses load too, but springs back, and then carries more. So its fall
# counts only once the loads have moved this many times as far as at the peak.
ONWARD = 2.0
# A path that ends at its highest load is still rising if its last step gained this share.
LEAST_GAIN = 0.002


class Curve(NamedTuple):
    """Solved points in order. `factor` is 0 while the held loads are applied, and `held_share` is 1 after that."""

    held_share: Array
    factor: Array
    shortening: Array
    deflection: Array

    @classmethod
    def of(cls, driven: Array, held_points: int, scale: float, shortening: Array, deflection: Array) -> "Curve":
        """From the last unknown of each point. `scale` turns it into the load factor after the `held_points`."""
        growing = np.arange(len(driven)) >= held_points
        return cls(np.where(growing, 1.0, driven), np.where(growing, driven * scale, 0.0), shortening, deflection)


@dataclass(frozen=True, eq=False)
class Collapse:
    """One panel's collapse.

    Attributes
    ----------
    factor
        The load factor at the peak. It is 0 if the held loads alone are too much, and NaN if no peak was found.
    carried
        The share of the held loads that the panel bears.
    reached
        Where no peak was found, the highest load factor that was solved.
    mechanism, at_metal_loss
        How a stiffened panel moves across its peak, and whether it fails where metal is lost. They give the `mode`.
    peak, onset
        Places in the `curve`. The second, where the plate buckles, may lie between two points.
    bow, other_factor
        The signed bow that governs, and the peak with the bow the other way, if that was tried.
    still_rising, whole
        Whether the peak is only the limit of deformation, and whether the curve goes as far as was asked.
    wave
        The length of the half-waves in which the plate fails.
    buckling, plate_strength, stiffener_strength
        The plate's elastic buckling stress, and the peaks of the two stress-strain curves, over the plate's fy.
    """

    factor: float = np.nan
    carried: float = 1.0
    reached: float = -1.0
    mode: Mode = Mode.UNSTATED
    mechanism: Mechanism | None = None
    at_metal_loss: bool = False
    curve: Curve | None = None
    peak: int = 0
    onset: float = np.nan
    bow: float = np.nan
    other_factor: float = np.nan
    still_rising: bool = False
    whole: bool = False
    wave: float = np.nan
    buckling: float = np.nan
    plate_strength: float = np.nan
    stiffener_strength: float = np.nan

    def at(self, place: float, name: str) -> float:
        """A column of the curve at a place in it."""
        if self.curve is None:
            return np.nan
        values = getattr(self.curve, name)
        return float(np.interp(place, np.arange(len(values)), values))

    def scaled_to(self, factor: float) -> "Collapse":
        """The same collapse with its curve scaled to this peak."""
        curve = self.curve and self.curve._replace(factor=self.curve.factor * factor / self.factor)
        return replace(self, factor=factor, curve=curve)

    @property
    def deflection(self) -> float:
        """Added mid-span deflection at the peak."""
        return self.at(self.peak, "deflection")

    @property
    def shortening(self) -> float:
        return self.at(self.peak, "shortening")

    @property
    def rank(self) -> tuple[float, float]:
        """Sorts the weakest first. One that was not solved may be as weak as the load that it had `reached`."""
        return (self.reached, 0.0) if np.isnan(self.factor) else (self.factor, self.carried)


def peak_of(factor: Array, moved: Array | None = None) -> tuple[int, bool]:
    """The place of the highest load before a fall to `PAST_PEAK` of it, and whether the load still rises there.

    Given how far the loads have `moved` at each point, a fall counts only from `ONWARD` times as far as at the peak.
    """
    peaks = np.maximum.accumulate(np.where(factor == np.maximum.accumulate(factor), np.arange(len(factor)), 0))
    fallen = factor < PAST_PEAK * factor[peaks]
    if moved is not None:
        fallen &= moved >= ONWARD * moved[peaks]
    peak = int(np.where(np.logical_or.accumulate(fallen), 0.0, factor).argmax())
    return peak, bool(0 < peak == len(factor) - 1 and factor[-1] > (1 + LEAST_GAIN) * factor[-2])
