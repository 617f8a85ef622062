"""The collapse analysis of a batch of panels: local buckles first, then the member, bowed each way that it may be."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from panelbench.mechanics.arrays import Array, Batch, Index, Mask
from panelbench.mechanics.collapse.batch import Resolution, batches
from panelbench.mechanics.collapse.continuation import follow
from panelbench.mechanics.collapse.fibres import plating
from panelbench.mechanics.collapse.imperfections import Imperfections, imperfections_of
from panelbench.mechanics.collapse.local import TRIPPING, LocalCurves, local_curves
from panelbench.mechanics.collapse.reading import PAST_PEAK, Collapse, read_path
from panelbench.mechanics.collapse.spans import Stations
from panelbench.mechanics.collapse.strut import Strut, action_of, lateral_moment, strut_of
from panelbench.mechanics.collapse.tables import STRAINS
from panelbench.mechanics.panel import LoadPath, Loads, Panels
from panelbench.mechanics.section import plastic_moment

# Panels solved together: enough to spread NumPy's overhead, few enough for the processor's cache.
BATCH = 128
# A whole curve is followed until the load has fallen to this share of the peak.
CURVE_END = 0.6
# Beside a held moment of this share of the plastic moment, the buckles are followed in steps of this size.
HEAVY_MOMENT, FINE_STEP = 0.25, 0.5


@dataclass(frozen=True, eq=False)
class Analysis:
    """The collapse of each panel, with what it rests on. Stresses are in MPa."""

    collapses: list[Collapse]
    flaws: Imperfections
    plate_strength: Array
    stiffener_strength: Array
    buckling_stress: Array
    wave: Array

    def values(self, name: str) -> np.ndarray:
        """An attribute of each `Collapse`."""
        return np.array([getattr(collapse, name) for collapse in self.collapses])

    def onset_stress(self, path: LoadPath) -> Array:
        """Mean axial stress at which the plate buckles; NaN unless it does so elastically and before the peak."""
        share, factor = (np.array([c.at(c.onset, name) for c in self.collapses]) for name in ("held_share", "factor"))
        return share * path.held.sigma + factor * path.growing.sigma


def analyse(p: Panels, path: LoadPath, *, whole_curve: bool = False, resolution: Resolution | None = None) -> Analysis:
    """Follow each panel through its peak, and with `whole_curve` well down the far side."""
    resolution, flaws = resolution or Resolution(), imperfections_of(p)
    collapses: dict[int, Collapse] = {}
    plate, stiffener, buckling, wave = np.full((4, len(p)), np.nan)
    sound = (p.hw > 0) & (p.tw > 0) & (p.bf >= 0) & (p.tf >= 0) & (p.L > 0)
    bent = np.any([load != 0 for loads in (path.held, path.growing) for load in (loads.M, loads.pressure)], axis=0)
    alike = defaultdict(list)
    for row in np.flatnonzero(sound):
        alike[Stations.of(p.ends[row], bent[row], resolution.elements)].append(row)
    for stations, group in alike.items():
        for rows in batches(np.array(group), BATCH):
            some, their_flaws = p.take(rows), flaws.take(rows)
            local = local_curves(some, their_flaws, resolution.step * _local_step(some, path.held.take(rows)))
            members = _Members(some, their_flaws, local, path.take(rows))
            found = _weakest(members, stations, resolution, CURVE_END if whole_curve else PAST_PEAK)
            collapses.update(zip(rows, found, strict=True))
            straight = np.minimum(STRAINS, (some.fy_stiffener / some.fy_plate)[:, None])
            plate[rows], stiffener[rows] = local.plate[:, -1], (straight * (1 - local.losses[:, TRIPPING])).max(axis=1)
            buckling[rows], wave[rows] = local.buckling, local.wave
    in_order = [collapses.get(row, Collapse()) for row in range(len(p))]
    return Analysis(in_order, flaws, plate * p.fy_plate, stiffener * p.fy_plate, buckling * p.fy_plate, wave)


def _local_step(p: Panels, held: Loads) -> Array:
    """The axial strength left beside a heavy held moment is a difference, which magnifies any error in the buckles."""
    heavy = np.abs(lateral_moment(p, held)) > HEAVY_MOMENT * plastic_moment(p, plating(p))
    return np.where(heavy, FINE_STEP, 1.0)


@dataclass(frozen=True, eq=False)
class _Members(Batch):
    """Panels with the same ends, whose local buckles are known."""

    p: Panels
    flaws: Imperfections
    local: LocalCurves
    path: LoadPath

    def bowed(self, rows: Index, sign: Array) -> "_Members":
        chosen = self.take(rows)
        return replace(chosen, flaws=replace(chosen.flaws, bow=chosen.flaws.bow * sign))


def _weakest(members: _Members, stations: Stations, resolution: Resolution, floor: float) -> list[Collapse]:
    """The weaker of the two directions of each bow whose direction is not known. Both must be solved."""
    collapses = [Collapse()] * len(members.p)
    usable = np.isfinite(members.local.losses).all(axis=(1, 2))
    if not usable.any():
        return collapses
    # An intact continuous stiffener is bowed both ways at once.
    twice = usable & ~members.flaws.directed & ((stations.halves == 1) | members.p.damaged)
    rows = np.concatenate([np.flatnonzero(usable), np.flatnonzero(twice)])
    sign = np.where(np.arange(len(rows)) < usable.sum(), 1.0, -1.0)
    both = _collapse(members.bowed(rows, sign), stations, resolution, floor)
    for row, way, found in zip(rows, sign, both, strict=True):
        if way < 0:
            found, other = sorted((collapses[row], found), key=lambda c: np.nan_to_num(c.factor, nan=-1.0))
            found = replace(found, other_factor=other.factor)
        collapses[row] = found
    return collapses


def _collapse(members: _Members, stations: Stations, resolution: Resolution, floor: float) -> list[Collapse]:
    """Apply the held loads, then let the others grow."""
    p, path = members.p, members.path
    strut = strut_of(p, members.flaws, members.local, stations, resolution, floor)
    held, growing = (action_of(p, loads, stations) for loads in (path.held, path.growing))
    before, history, carried, broken = _preload(replace(strut, growing=held, floor=PAST_PEAK))
    collapses = [Collapse(factor=0.0) if failed else Collapse() for failed in broken]
    if not carried.any():
        return collapses

    # The growing loads are scaled to about the strength, so that the steps do not depend on their given size.
    scale = 1 / (np.abs(growing.force[:, 0]) + 4 * np.abs(growing.moment).max(axis=1))
    strut = replace(strut, held=held, growing=growing.times(scale))
    start = np.array([np.append(points[-1, :-1], 0.0) for points in before])
    paths = follow(strut.take(carried), start[carried], history[carried])
    elastic = members.local.buckling + members.flaws.plate_residual / p.fy_plate < 1
    load, onset = paths.x[..., -1], np.where(elastic, members.local.buckling, np.nan)
    passed = paths.complete | (load[:, -1] < PAST_PEAK * load.max(axis=1))
    for i, row in zip(np.flatnonzero(passed), np.flatnonzero(carried)[passed], strict=True):
        one, points = np.array([row]), (before[row][:-1], paths.x[i, : paths.count[i]])
        found = read_path(strut.take(one), p.take(one), *points, scale[row], members.flaws.bow[row], onset[row])
        collapses[row] = replace(found, whole=bool(paths.complete[i]))
    return collapses


def _preload(strut: Strut) -> tuple[list[Array], Array, Mask, Mask]:
    """Bring the growing loads to a factor of 1.

    Returns each member's points and its last history, whether it carries the loads, and whether it broke under them.
    """
    start, history = strut.unloaded()
    points = list(start[:, None])
    loaded = (strut.growing.force != 0).any(axis=1) | (strut.growing.moment != 0).any(axis=1)
    carried, broken = ~loaded, np.zeros_like(loaded)
    if loaded.any():
        paths = follow(strut.take(loaded), start[loaded], history[loaded], ceiling=1.0)
        reached = paths.x[:, -1, -1] > 1 - 1e-5
        carried[loaded], broken[loaded], history[loaded] = reached, paths.complete & ~reached, paths.history
        for i, row in enumerate(np.flatnonzero(loaded)):
            points[row] = paths.x[i, : max(paths.count[i], 1)]
    return points, history, carried, broken
