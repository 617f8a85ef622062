"""What a member's solved path says: its peak, its mode and its displacements."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.local import PLATE, TRIPPING, WEB
from panelbench.mechanics.collapse.spans import Stations
from panelbench.mechanics.collapse.strut import Strut
from panelbench.mechanics.collapse.tables import STRAINS

# The peak is the highest load before a fall to this share of it.
PAST_PEAK = 0.85
# A mode is named after tripping or the web from these losses of stress on, and after yield from this share of squash.
TRIPPING_LOSS, WEB_LOSS, NEARLY_SQUASHED = 0.03, 0.1, 0.98
# It is named after the whole panel if the ripple takes this much of the stiffness that the axial force does.
TELLING_RIPPLE = 0.5
# A path that ends at its highest load is still rising if its last step gained this share.
TELLING_GAIN = 0.002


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
    """One panel's collapse. `factor` is the load factor at the peak: 0 if the held loads alone are too much.

    In that case `carried` is the share of them that the panel bears. `peak` and `onset` are places in the `curve`; the
    second, where the plate buckles, may lie between two points. `bow` is the signed bow that governs, and
    `other_factor` the peak with the bow the other way, if that was tried. `still_rising` marks a peak that is only the
    limit of deformation, and `whole` a curve followed as far as was asked. The plate fails in half-waves of length
    `wave`; its stresses and the stiffener's are over the plate's yield stress.
    """

    factor: float = np.nan
    mode: Mode = Mode.UNSTATED
    curve: Curve | None = None
    peak: int = 0
    onset: float = np.nan
    bow: float = np.nan
    other_factor: float = np.nan
    still_rising: bool = False
    whole: bool = False
    carried: float = 1.0
    reached: float = -1.0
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


def peak_of(factor: Array, fall: float = PAST_PEAK) -> tuple[int, bool]:
    """The place of the highest load before a fall to this share of it, and whether the load is still rising there."""
    fallen = np.logical_or.accumulate(factor < fall * np.maximum.accumulate(factor))
    peak = int(np.where(fallen, 0.0, factor).argmax())
    return peak, bool(0 < peak == len(factor) - 1 and factor[-1] > (1 + TELLING_GAIN) * factor[-2])


def displacements(strut: Strut, stations: Stations, x: Array, loads: Array, peak: int) -> tuple[Array, Array]:
    """Shortening of one span along the line of the load, and mid-span deflection of the span that moves most.

    The first is over the span times the yield strain, and the second over the depth. `loads` are the
    strut's at each point.
    """
    plate, top = strut.strains(x)
    added, line = (plate - top) @ stations.flexibility.T * strut.sag, strut.line
    force = loads[:, :1]
    added += strut.slack * (force * (added + strut.bow) + loads[:, 2:]) / (1 - force * strut.slack)
    slope, initial = (np.diff(w) / stations.lengths for w in (added, strut.bow))
    bowing = (slope * (slope / 2 + initial)) @ stations.lengths / stations.place[-1] / strut.sag
    middles = added[:, [0, -1]]
    return ((1 - line) * plate + line * top) @ stations.weights + bowing, middles[:, np.abs(middles[peak]).argmax()]


def onset_of(strut: Strut, x: Array, buckling_strain: float) -> float:
    """The place among the points `x` at which the plate first reaches this strain."""
    strained = np.maximum.accumulate(strut.driving_strain(x)[..., PLATE].max(axis=1))
    return float(np.interp(buckling_strain, strained, np.arange(len(x)), right=np.nan))


def mode_of(strut: Strut, x: Array, peak: int) -> Mode:
    """The mode, from the section whose curvature grows fastest across the peak."""
    after, (plate, top) = min(peak + 1, len(x) - 1), strut.strains(x)
    bending = (plate - top)[after] - (plate - top)[max(peak - 1, 0)]
    station = np.abs(bending).argmax()
    driving, intact = strut.driving_strain(x[after, None])[0, station], strut.area.max(axis=0)
    force = strut.held[0] + x[peak, -1] * strut.growing[0]
    if force >= NEARLY_SQUASHED * intact @ strut.strength[0]:
        return Mode.YIELD
    if strut.at_limit(x[after]):
        return Mode.PLATE_BUCKLING
    if strut.held[1] / np.pi**2 > TELLING_RIPPLE * force:
        return Mode.OVERALL_BUCKLING
    if bending[station] > 0:
        stretched = top[peak, station] < -strut.strength[0, -1]
        return Mode.TENSION_YIELD if stretched and driving[PLATE] < 1 else Mode.PLATE_INDUCED
    if strut.area[station].sum() < 1 - 1e-9:
        return Mode.LOCAL_DAMAGE
    tripping, web = (np.interp(driving[cause], STRAINS, strut.losses[cause]) for cause in (TRIPPING, WEB))
    if tripping < TRIPPING_LOSS and web < WEB_LOSS:
        return Mode.STIFFENER_INDUCED
    return Mode.WEB_BUCKLING if intact[-1] > 0 and web > max(tripping, WEB_LOSS) else Mode.TRIPPING
