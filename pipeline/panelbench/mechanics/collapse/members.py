"""The collapse of stiffened panels whose plate carries given loads: the weakest of the shapes that they may take."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array, Batch, Index, Mask
from panelbench.mechanics.collapse.batch import Resolution, groups
from panelbench.mechanics.collapse.beam_column import Members, struts_of
from panelbench.mechanics.collapse.fibres import depth
from panelbench.mechanics.collapse.local import Buckles, LocalCurves, local_curves
from panelbench.mechanics.collapse.overall import OverallBuckle, overall_buckle
from panelbench.mechanics.collapse.paths import follow_strut
from panelbench.mechanics.collapse.reading import PLATE_ALONE, displacements, mechanism_of, onset_of
from panelbench.mechanics.collapse.results import PAST_PEAK, Collapse, Curve, peak_of
from panelbench.mechanics.collapse.spans import Stations
from panelbench.mechanics.collapse.strut import TRIPPING, Strut
from panelbench.mechanics.collapse.tables import STRAINS
from panelbench.mechanics.imperfections import Imperfections
from panelbench.mechanics.panel import LoadPath, Loads, Panels
from panelbench.mechanics.widths import faulkner_width, plate_buckling_stress

# Below this share of the plate's transverse strength, σy cannot make one long half-wave the weaker.
LONG_WAVE_STRESS = 1 / 3


@dataclass(frozen=True, eq=False)
class Stiffened(Batch):
    """Panels with all that is known before their loads are. A path ends at `end_ratio` of its peak load."""

    p: Panels
    imperfections: Imperfections
    buckles: Buckles
    path: LoadPath
    local_step: Array
    resolution: Resolution
    end_ratio: float


class _Context(NamedTuple):
    """What is needed to read a strut's path.

    `known` has the values that the path does not change, and `onset` is the strain at which the plate buckles
    elastically. The next two are the units of shortening and deflection in mm.
    """

    known: Collapse
    onset: float
    yield_shortening: float
    depth: float
    local_displacements: Array


def rough_transverse_strength(p: Panels) -> Array:
    """That of square plates at the ends, and of a partly clamped strip between. It only says what is worth trying."""
    ends, strip = np.minimum(p.b / p.L_plate, 1.0), 1.5 * plate_buckling_stress(p, 1.0)
    return ends * p.fy_plate * faulkner_width(p.beta) + (1 - ends) / np.hypot(1 / p.fy_plate, 1 / strip)


def collapses_at(panels: Stiffened, rows: Index, sign: Array, level: Array) -> list[Collapse]:
    """The collapse of `rows`, with their bows times `sign`, while the plate has the loads of the factor `level`."""
    # The two bows of one panel share their buckles.
    _, first, place = np.unique(np.column_stack([rows, level]), axis=0, return_index=True, return_inverse=True)
    distinct = panels.take(rows[first])
    plate_loads = distinct.path.at(level[first])
    overall = overall_buckle(distinct.p, plate_loads)
    found: list[list[Collapse]] = [[] for _ in rows]
    for has_pattern, local in _plate_patterns(distinct, plate_loads):
        # Each is analysed with all stiffeners bowed alike, and again in the overall buckle if there is one.
        alike = np.flatnonzero(has_pattern[place])
        tried = np.concatenate([alike, np.flatnonzero((has_pattern & (overall.destabilising > 0))[place])])
        own, in_overall = place[tried], np.arange(len(tried)) >= len(alike)
        imperfections = distinct.imperfections.take(own)
        members = Members(
            distinct.p.take(own),
            replace(imperfections, bow=imperfections.bow * sign[tried]),
            local.take((np.cumsum(has_pattern) - 1)[own]),
            distinct.path.take(own),
            plate_loads.take(own),
            OverallBuckle(overall.destabilising[own] * in_overall, overall.plate_shear[own] * in_overall),
        )
        for row, collapse in zip(tried, _collapses(members, panels.resolution, panels.end_ratio), strict=True):
            found[row].append(collapse)
    return [min(each, key=lambda collapse: collapse.rank) for each in found]


def _plate_patterns(panels: Stiffened, loads: Loads) -> list[tuple[Mask, LocalCurves]]:
    """The curves of all panels in short half-waves, and of those that may fail sooner in one long half-wave."""
    p = panels.p
    short = local_curves(p, panels.imperfections, panels.buckles, loads, panels.local_step)
    tried = (loads.sigma_y > LONG_WAVE_STRESS * rough_transverse_strength(p)) & (p.L_plate > p.b)
    if not tried.any():
        return [(p.b > 0, short)]
    some = panels.take(tried)
    long = local_curves(some.p, some.imperfections, some.buckles, loads.take(tried), some.local_step, short.take(tried))
    weaker = ~np.isinf(long.carried)
    tried[tried] = weaker
    return [(p.b > 0, short), (tried, long.take(weaker))]


def _collapses(members: Members, resolution: Resolution, end_ratio: float) -> list[Collapse]:
    collapses = [Collapse(factor=0.0, carried=share) if share < 1 else Collapse() for share in members.local.carried]
    usable = np.flatnonzero(np.isfinite(members.local.losses).all(axis=(1, 2)))
    bent = _is_bent(members.path.held) | _is_bent(members.path.growing)
    for stations, some in groups(Stations.of(members.p.ends[row], bent[row], resolution.elements) for row in usable):
        group = members.take(usable[some])
        struts = struts_of(group, stations, resolution, end_ratio)
        for row, strut, context in zip(usable[some], struts, _contexts(group), strict=True):
            collapses[row] = _collapse(strut, stations, context)
    return collapses


def _is_bent(loads: Loads) -> Mask:
    return (loads.M != 0) | (loads.pressure != 0)


def _contexts(members: Members) -> list[_Context]:
    p, local, imperfections = members.p, members.local, members.imperfections
    straight = np.minimum(STRAINS, (p.fy_stiffener / p.fy_plate)[:, None])
    stiffener = (straight * (1 - local.losses[:, TRIPPING])).max(axis=1)
    elastic = local.buckling + imperfections.plate_residual / p.fy_plate < 1
    onset = np.where(elastic, local.buckling - p.nu * members.plate_loads.sigma_y / p.fy_plate, np.nan)
    known = [
        Collapse(bow=bow, wave=wave, buckling=buckling, plate_strength=plate, stiffener_strength=own)
        for bow, wave, buckling, plate, own in zip(
            imperfections.bow, local.wave, local.buckling, local.plate[:, -1], stiffener, strict=True
        )
    ]
    return list(map(_Context, known, onset, p.L * p.fy_plate / p.E, depth(p), local.displacements))


def _collapse(strut: Strut, stations: Stations, context: _Context) -> Collapse:
    """Apply the held loads, then let the others grow."""
    before, start, held = np.empty((0, len(strut.stiffness) + 1)), None, strut.held
    if held.force or held.destabilising or held.moment.any():
        limits = strut.limits._replace(end_ratio=PAST_PEAK)
        path = follow_strut(strut._replace(held=held.times(0.0), growing=held, limits=limits), end=1.0)
        if not path.bears_all:
            return Collapse(factor=0.0, carried=path.highest or 1.0) if path.complete else Collapse()
        before, start = path.q[:-1], path.restart

    # The growing loads are scaled to about the strength, so that the steps do not depend on their given size.
    scale = 1 / (abs(strut.growing.force) + 4 * np.abs(strut.growing.moment).max())
    strut = strut._replace(growing=strut.growing.times(scale))
    path = follow_strut(strut, start)
    if not path.has_peak(PAST_PEAK):
        return Collapse(reached=path.highest * scale)
    if path.highest <= 0:
        return Collapse(factor=0.0)
    top, still_rising = peak_of(path.q[:, -1])
    q, peak = np.vstack([before, path.q]), len(before) + top
    at_limit = bool(strut.plate_strain(q[-1:])[0] > strut.plate.limit - 1e-9)
    mechanism, at_metal_loss = mechanism_of(strut, path.q, top, context.local_displacements, context.depth)
    shortening, deflection = displacements(strut, stations, q, len(before), peak)
    curve = Curve.of(q[:, -1], len(before), scale, shortening * context.yield_shortening, deflection * context.depth)
    return replace(
        context.known,
        factor=curve.factor[peak],
        mechanism=PLATE_ALONE if at_limit and peak >= len(q) - 2 else mechanism,
        at_metal_loss=at_metal_loss,
        curve=curve,
        peak=peak,
        onset=onset_of(strut, q[: peak + 1], context.onset),
        still_rising=still_rising and not at_limit,
        whole=path.complete and not at_limit,
    )
