"""The collapse analysis of a batch of panels: local buckles first, then the member, bowed each way that it may be."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array, Index
from panelbench.mechanics.collapse.batch import Resolution
from panelbench.mechanics.collapse.continuation import follow
from panelbench.mechanics.collapse.fibres import depth
from panelbench.mechanics.collapse.imperfections import Imperfections, imperfections_of
from panelbench.mechanics.collapse.local import PLATE, TRIPPING, WEB, LocalCurves, buckling_strain, local_curves
from panelbench.mechanics.collapse.spans import Stations
from panelbench.mechanics.collapse.strut import Strut, action_of, strut_of
from panelbench.mechanics.collapse.tables import STRAINS, look_up
from panelbench.mechanics.panel import LoadPath, Panels

# Panels solved together: enough to spread NumPy's overhead, few enough for the processor's cache.
CELL_BATCH, STRUT_BATCH = 32, 256
# The peak is the highest load before a fall to the first share of it. A whole curve goes on to the second.
PAST_PEAK, CURVE_END = 0.85, 0.6
# A mode is named after tripping or the web from these losses of stress on, and after yield from this share of squash.
TRIPPING_LOSS, WEB_LOSS, NEARLY_SQUASHED = 0.03, 0.1, 0.98


class Curve(NamedTuple):
    """Solved points in order. `factor` is 0 while the held loads are applied, and `held_share` is 1 after that."""

    held_share: Array
    factor: Array
    shortening: Array
    deflection: Array


@dataclass(frozen=True, eq=False)
class Collapse:
    """One panel's collapse. `factor` is the load factor at the peak: 0 if the held loads alone are too much.

    `peak` is its place in the `curve`, `onset` the factor at which the plate buckles if that comes first, and `bow` the
    signed bow that governs. `other_factor` is the peak with the bow the other way, if that was tried. `still_rising`
    marks a peak that is only the limit of deformation, and `whole` a curve that was followed as far as was asked.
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

    @property
    def deflection(self) -> float:
        """Added mid-span deflection at the peak."""
        return self.curve.deflection[self.peak] if self.curve else np.nan

    @property
    def shortening(self) -> float:
        return self.curve.shortening[self.peak] if self.curve else np.nan


@dataclass(frozen=True, eq=False)
class Analysis:
    """The collapse of each panel, with what it rests on. Stresses are in MPa."""

    collapses: list[Collapse]
    flaws: Imperfections
    plate_strength: Array
    stiffener_strength: Array
    buckling_stress: Array

    def values(self, name: str) -> Array:
        """An attribute of each `Collapse`."""
        return np.array([getattr(collapse, name) for collapse in self.collapses])


def analyse(p: Panels, path: LoadPath, *, whole_curve: bool = False, resolution: Resolution | None = None) -> Analysis:
    """Follow each panel through its peak, and with `whole_curve` well down the far side."""
    resolution, flaws = resolution or Resolution(), imperfections_of(p)
    collapses: dict[int, Collapse] = {}
    plate, stiffener, buckling = np.empty((3, len(p)))
    for ends in np.unique(p.ends):
        stations = Stations.of(ends, resolution.elements)
        for rows in _batches(np.flatnonzero(p.ends == ends), STRUT_BATCH):
            some, their_flaws = p.take(rows), flaws.take(rows)
            local, strain = _local(some, their_flaws, resolution)
            member = _Members(some, their_flaws, local, strain, path.take(rows))
            found = member.weakest(stations, resolution, CURVE_END if whole_curve else PAST_PEAK)
            collapses.update(zip(rows, found, strict=True))
            plate[rows], buckling[rows] = local.plate[:, -1], strain
            straight = np.minimum(STRAINS, (some.fy_stiffener / some.fy_plate)[:, None])
            stiffener[rows] = (straight * (1 - local.losses[:, TRIPPING])).max(axis=1)
    in_order = [collapses[row] for row in range(len(p))]
    return Analysis(in_order, flaws, plate * p.fy_plate, stiffener * p.fy_plate, buckling * p.fy_plate)


def _batches(rows: Index, most: int) -> list[Index]:
    return np.array_split(rows, -(-len(rows) // most))


def _local(p: Panels, flaws: Imperfections, resolution: Resolution) -> tuple[LocalCurves, Array]:
    batches = [(p.take(rows), flaws.take(rows)) for rows in _batches(np.arange(len(p)), CELL_BATCH)]
    curves = [local_curves(*batch, resolution.step) for batch in batches]
    joined = LocalCurves(np.vstack([c.plate for c in curves]), np.vstack([c.losses for c in curves]))
    return joined, np.concatenate([buckling_strain(*batch) for batch in batches])


@dataclass(frozen=True, eq=False)
class _Members:
    """Panels with the same ends, whose local buckles are known."""

    p: Panels
    flaws: Imperfections
    local: LocalCurves
    buckling_strain: Array
    path: LoadPath

    def weakest(self, stations: Stations, resolution: Resolution, floor: float) -> list[Collapse]:
        """The weaker of the two directions of each bow whose direction is not known. Both must be solved."""
        usable = np.isfinite(self.local.losses).all(axis=(1, 2))
        # An intact continuous stiffener is bowed both ways at once.
        twice = usable & ~self.flaws.directed & ((stations.halves == 1) | self.p.damaged)
        rows = np.concatenate([np.flatnonzero(usable), np.flatnonzero(twice)])
        collapses = [Collapse()] * len(self.p)
        if not len(rows):
            return collapses
        sign = np.where(np.arange(len(rows)) < usable.sum(), 1.0, -1.0)
        flaws = replace(self.flaws.take(rows), bow=self.flaws.bow[rows] * sign)
        both = _Members(
            self.p.take(rows), flaws, self.local.take(rows), self.buckling_strain[rows], self.path.take(rows)
        )
        for row, way, found in zip(rows, sign, both.collapse(stations, resolution, floor), strict=True):
            if way < 0:
                found, other = sorted((collapses[row], found), key=lambda c: -1 if np.isnan(c.factor) else c.factor)
                found = replace(found, other_factor=other.factor)
            collapses[row] = found
        return collapses

    def collapse(self, stations: Stations, resolution: Resolution, floor: float) -> list[Collapse]:
        """Apply the held loads, then let the others grow."""
        strut = strut_of(self.p, self.flaws, self.local, stations, resolution, floor)
        held, growing = (action_of(self.p, loads, stations) for loads in (self.path.held, self.path.growing))
        preloading = replace(strut, growing=held, floor=PAST_PEAK)
        loaded = (held.force != 0).any(axis=1) | (held.moment != 0).any(axis=1)
        start, history = strut.unloaded()
        carried, broken = ~loaded, np.zeros(len(self.p), dtype=bool)
        before: dict[int, tuple[Array, Array]] = {}
        if loaded.any():
            first = follow(preloading.take(loaded), start[loaded], history[loaded], ceiling=1.0)
            carried[loaded] = first.complete & (first.x[:, -1, -1] > 1 - 1e-5)
            broken[loaded] = ~carried[loaded] & first.complete
            start[loaded, :-1], history[loaded] = first.x[:, -1, :-1], first.history
            for i, row in enumerate(np.flatnonzero(loaded)):
                before[row] = first.x[i, : first.count[i] - 1], first.output[i, : first.count[i] - 1]

        collapses = [Collapse(factor=0.0) if failed else Collapse() for failed in broken]
        if carried.any():
            # The growing loads are scaled to about the strength, so that the steps do not depend on their given size.
            scale = 1 / (np.abs(growing.force[:, 0]) + 4 * np.abs(growing.moment).max(axis=1))
            strut = replace(strut, held=held, growing=growing.times(scale))
            paths = follow(strut.take(carried), start[carried], history[carried])
            load = paths.x[..., -1]
            passed = paths.complete | (load[:, -1] < PAST_PEAK * load.max(axis=1))
            for i, row in zip(np.flatnonzero(passed), np.flatnonzero(carried)[passed], strict=True):
                points = paths.x[i, : paths.count[i]], paths.output[i, : paths.count[i]]
                found = self._read(strut, row, before.get(row), points, scale[row])
                collapses[row] = replace(found, whole=bool(paths.complete[i]))
        return collapses

    def _read(
        self, struts: Strut, row: int, before: tuple[Array, Array] | None, points: tuple[Array, Array], scale: float
    ) -> Collapse:
        """One member's collapse, from its points under the held loads and under the growing ones."""
        one = np.array([row])
        strut, p = struts.take(one), self.p.take(one)
        x, plate_strain = points if before is None else (np.vstack(pair) for pair in zip(before, points, strict=True))
        growing = np.arange(len(x)) >= len(x) - len(points[0])
        factor = np.where(growing, x[:, -1] * scale, 0.0)
        fallen = np.logical_or.accumulate(factor < PAST_PEAK * np.maximum.accumulate(factor))
        peak = int(np.where(fallen, 0.0, factor).argmax())
        shortening, deflection = _displacements(strut, p, x, self.flaws.bow[row], peak)
        strained = np.maximum.accumulate(plate_strain[: peak + 1, 0])
        elastic = self.buckling_strain[row] + self.flaws.plate_residual[row] / p.fy_plate[0] < 1
        onset = np.interp(self.buckling_strain[row], strained, factor[: peak + 1], right=np.nan) if elastic else np.nan
        return Collapse(
            factor=factor[peak],
            mode=_mode(strut, p, x, peak),
            curve=Curve(np.where(growing, 1.0, x[:, -1]), factor, shortening, deflection),
            peak=peak,
            onset=onset,
            bow=self.flaws.bow[row],
            still_rising=bool(
                peak == len(x) - 1 and strut.finished(x[-1:], np.zeros(1))[0] and factor[-1] > 1.002 * factor[-2]
            ),
        )


def _displacements(strut: Strut, p: Panels, x: Array, bow: float, peak: int) -> tuple[Array, Array]:
    """Shortening of one span along the line of the load, and mid-span deflection of the span that moves most."""
    stations, (plate, top) = strut.stations, strut.strains(x)
    added = strut.deflection(x[None])[0] * depth(p)
    line = strut.line[0, stations.elements]
    strain = ((1 - line) * plate + line * top) @ stations.weights * p.fy_plate / p.E
    slope, initial = (np.diff(w) / (stations.spacing * p.L) for w in (added, bow * stations.bow))
    middles = added[:, [0, -1]]
    return p.L * (strain + (slope * (slope / 2 + initial)).mean(axis=1)), middles[:, np.abs(middles[peak]).argmax()]


def _mode(strut: Strut, p: Panels, x: Array, peak: int) -> Mode:
    """The mode, from the section whose curvature grows fastest across the peak."""
    after = min(peak + 1, len(x) - 1)
    plate, top = strut.strains(x)
    bending = (plate - top)[after] - (plate - top)[max(peak - 1, 0)]
    station = np.abs(bending).argmax()
    force = (strut.held.force + x[peak, -1] * strut.growing.force).item()
    driving = strut.driving_strain(x[after, None])
    loss = look_up(strut.losses, np.maximum(driving, 0.0))[0][0, :, station]
    if force >= NEARLY_SQUASHED * (strut.fibres.area * strut.fibres.strength).sum():
        return Mode.YIELD
    if bending[station] > 0:
        stretched = top[peak, station] < -strut.fibres.strength[0, 0, -1]
        return Mode.TENSION_YIELD if stretched and driving[0, PLATE, station] < 1 else Mode.PLATE_INDUCED
    if strut.area[0, station].sum() < 1 - 1e-9 and np.isfinite(p.loss_length[0]):
        return Mode.LOCAL_DAMAGE
    tripping, web = loss[TRIPPING] / TRIPPING_LOSS, loss[WEB] / WEB_LOSS
    if max(tripping, web) < 1:
        return Mode.STIFFENER_INDUCED
    return Mode.WEB_BUCKLING if web > tripping and p.bf[0] > 0 else Mode.TRIPPING
