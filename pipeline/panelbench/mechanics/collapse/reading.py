"""What a member's solved path says: its peak, its mode and its displacements."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.fibres import depth
from panelbench.mechanics.collapse.local import PLATE, TRIPPING, WEB
from panelbench.mechanics.collapse.strut import Strut
from panelbench.mechanics.collapse.tables import look_up
from panelbench.mechanics.panel import Panels

# The peak is the highest load before a fall to this share of it.
PAST_PEAK = 0.85
# A mode is named after tripping or the web from these losses of stress on, and after yield from this share of squash.
TRIPPING_LOSS, WEB_LOSS, NEARLY_SQUASHED = 0.03, 0.1, 0.98
# A path that ends at its highest load is still rising if its last step gained this share.
TELLING_GAIN = 0.002


class Curve(NamedTuple):
    """Solved points in order. `factor` is 0 while the held loads are applied, and `held_share` is 1 after that."""

    held_share: Array
    factor: Array
    shortening: Array
    deflection: Array


@dataclass(frozen=True, eq=False)
class Collapse:
    """One panel's collapse. `factor` is the load factor at the peak: 0 if the held loads alone are too much.

    `peak` and `onset` are places in the `curve`; the second, where the plate buckles, may lie between two points.
    `bow` is the signed bow that governs, and `other_factor` the peak with the bow the other way, if that was tried.
    `still_rising` marks a peak that is only the limit of deformation, and `whole` a curve followed as far as was asked.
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

    def at(self, place: float, name: str) -> float:
        """A column of the curve at a place in it."""
        if self.curve is None:
            return np.nan
        values = getattr(self.curve, name)
        return float(np.interp(place, np.arange(len(values)), values))

    @property
    def deflection(self) -> float:
        """Added mid-span deflection at the peak."""
        return self.at(self.peak, "deflection")

    @property
    def shortening(self) -> float:
        return self.at(self.peak, "shortening")


def read_path(
    strut: Strut, p: Panels, held: Array, grown: Array, scale: float, bow: float, buckling: float
) -> Collapse:
    """One member's collapse, from its unknowns under the `held` loads and then the growing ones.

    `scale` turns the last unknown into the load factor, and `buckling` is the plate's strain at elastic buckling.
    """
    x = np.vstack([held, grown])
    growing = np.arange(len(x)) >= len(held)
    factor = np.where(growing, x[:, -1] * scale, 0.0)
    fallen = np.logical_or.accumulate(factor < PAST_PEAK * np.maximum.accumulate(factor))
    peak = int(np.where(fallen, 0.0, factor).argmax())
    strained = np.maximum.accumulate(strut.driving_strain(x[: peak + 1])[:, PLATE].max(axis=1))
    return Collapse(
        factor=factor[peak],
        mode=_mode(strut, x, peak),
        curve=Curve(np.where(growing, 1.0, x[:, -1]), factor, *_displacements(strut, p, x, bow, peak)),
        peak=peak,
        onset=float(np.interp(buckling, strained, np.arange(peak + 1), right=np.nan)),
        bow=bow,
        still_rising=bool(peak == len(x) - 1 and factor[-1] > (1 + TELLING_GAIN) * factor[-2]),
    )


def _displacements(strut: Strut, p: Panels, x: Array, bow: float, peak: int) -> tuple[Array, Array]:
    """Shortening of one span along the line of the load, and mid-span deflection of the span that moves most."""
    stations, (plate, top) = strut.stations, strut.strains(x)
    added = strut.deflection(x[None])[0] * depth(p)
    line = strut.line[0, stations.elements]
    strain = ((1 - line) * plate + line * top) @ stations.weights * p.fy_plate / p.E
    slope, initial = (np.diff(w) / (stations.lengths * p.L) for w in (added, bow * stations.bow))
    bowing = np.average(slope * (slope / 2 + initial), axis=1, weights=stations.lengths)
    middles = added[:, [0, -1]]
    return p.L * (strain + bowing), middles[:, np.abs(middles[peak]).argmax()]


def _mode(strut: Strut, x: Array, peak: int) -> Mode:
    """The mode, from the section whose curvature grows fastest across the peak."""
    fibres, after = strut.fibres, min(peak + 1, len(x) - 1)
    plate, top = strut.strains(x)
    bending = (plate - top)[after] - (plate - top)[max(peak - 1, 0)]
    station = np.abs(bending).argmax()
    force = (strut.held.force + x[peak, -1] * strut.growing.force).item()
    driving = strut.driving_strain(x[after, None])
    if force >= NEARLY_SQUASHED * (fibres.area * fibres.strength).sum():
        return Mode.YIELD
    if bending[station] > 0:
        stretched = top[peak, station] < -fibres.strength[0, 0, -1]
        return Mode.TENSION_YIELD if stretched and driving[0, PLATE, station] < 1 else Mode.PLATE_INDUCED
    if (strut.area[0, station] < fibres.area[0, 0]).any():
        return Mode.LOCAL_DAMAGE
    loss = look_up(strut.losses, np.maximum(driving, 0.0))[0][0, :, station]
    if loss[TRIPPING] < TRIPPING_LOSS and loss[WEB] < WEB_LOSS:
        return Mode.STIFFENER_INDUCED
    has_flange = fibres.area[0, 0, -1] > 0
    return Mode.WEB_BUCKLING if has_flange and loss[WEB] > max(loss[TRIPPING], WEB_LOSS) else Mode.TRIPPING
