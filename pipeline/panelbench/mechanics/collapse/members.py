"""The collapse of stiffened panels whose plate carries given loads: the weakest of the shapes that they may take."""

from dataclasses import dataclass, replace

import numpy as np

from panelbench.mechanics.arrays import Array, Batch, Index, Mask
from panelbench.mechanics.collapse.batch import Resolution, groups
from panelbench.mechanics.collapse.fibres import depth
from panelbench.mechanics.collapse.local import TRIPPING, Buckles, local_curves
from panelbench.mechanics.collapse.overall import Ripple, ripple_of
from panelbench.mechanics.collapse.reading import PAST_PEAK, Collapse, Curve, displacements, mode_of, onset_of, peak_of
from panelbench.mechanics.collapse.spans import Stations
from panelbench.mechanics.collapse.strut import Members, Strut, struts_of
from panelbench.mechanics.collapse.tables import STRAINS
from panelbench.mechanics.imperfections import Imperfections
from panelbench.mechanics.panel import LoadPath, Loads, Panels
from panelbench.mechanics.widths import faulkner_width, plate_buckling_stress

# Below this share of the plate's strength across, σy cannot make one long half-wave the weaker.
TELLING_TRANSVERSE = 1 / 3


@dataclass(frozen=True, eq=False)
class Stiffened(Batch):
    """Panels with all that is known before their loads are. A path ends when the load falls to `floor` of its peak."""

    p: Panels
    flaws: Imperfections
    buckles: Buckles
    path: LoadPath
    local_step: Array
    resolution: Resolution
    floor: float


def rough_transverse_strength(p: Panels) -> Array:
    """That of square plates at the ends, and of a partly clamped strip between. It only says what is worth trying."""
    ends, strip = np.minimum(p.b / p.L_plate, 1.0), 1.5 * plate_buckling_stress(p, 1.0)
    return ends * p.fy_plate * faulkner_width(p.beta) + (1 - ends) / np.hypot(1 / p.fy_plate, 1 / strip)


def collapses_at(panels: Stiffened, rows: Index, sign: Array, level: Array) -> list[Collapse]:
    """The collapse of `rows`, with their bows times `sign`, while the plate has the loads of the factor `level`."""
    # The two bows of one panel share their buckles.
    _, first, place = np.unique(np.column_stack([rows, level]), axis=0, return_index=True, return_inverse=True)
    distinct = panels.take(rows[first])
    p, beside = distinct.p, distinct.path.at(level[first])
    short, ripple = local_curves(p, distinct.flaws, distinct.buckles, beside, distinct.local_step), ripple_of(p, beside)
    shapes = [(p.b > 0, short)]
    wanted = (beside.sigma_y > TELLING_TRANSVERSE * rough_transverse_strength(p)) & (p.L_plate > p.b)
    if wanted.any():
        some, rival = distinct.take(wanted), short.take(wanted)
        long = local_curves(some.p, some.flaws, some.buckles, beside.take(wanted), some.local_step, rival)
        weaker = ~np.isinf(long.carried)
        wanted[wanted] = weaker
        shapes.append((wanted, long.take(weaker)))

    found: list[list[Collapse]] = [[] for _ in rows]
    for wanted, local in shapes:
        # Each is analysed with all stiffeners bowed alike, and again in a ripple if there is one.
        alike, rippled = np.flatnonzero(wanted[place]), np.flatnonzero((wanted & (ripple.push > 0))[place])
        tried = np.concatenate([alike, rippled])
        own, waves = place[tried], np.arange(len(tried)) >= len(alike)
        flaws = distinct.flaws.take(own)
        members = Members(
            p.take(own),
            replace(flaws, bow=flaws.bow * sign[tried]),
            local.take((np.cumsum(wanted) - 1)[own]),
            distinct.path.take(own),
            beside.take(own),
            Ripple(ripple.push[own] * waves, ripple.brace[own] * waves),
        )
        for row, collapse in zip(tried, _collapses(members, panels.resolution, panels.floor), strict=True):
            found[row].append(collapse)
    return [min(each, key=lambda collapse: collapse.rank) for each in found]


def _collapses(members: Members, resolution: Resolution, floor: float) -> list[Collapse]:
    collapses = [Collapse(factor=0.0, carried=share) if share < 1 else Collapse() for share in members.local.carried]
    usable = np.flatnonzero(np.isfinite(members.local.losses).all(axis=(1, 2)))
    bent = _is_bent(members.path.held) | _is_bent(members.path.growing)
    for stations, some in groups(Stations.of(members.p.ends[row], bent[row], resolution.elements) for row in usable):
        group = members.take(usable[some])
        for row, strut, facts in zip(usable[some], struts_of(group, stations, resolution), _facts(group), strict=True):
            collapses[row] = _collapse(strut._replace(floor=floor), stations, *facts)
    return collapses


def _is_bent(loads: Loads) -> Mask:
    return (loads.M != 0) | (loads.pressure != 0)


def _facts(members: Members) -> list[tuple[Collapse, float, float, float]]:
    """What each collapse rests on, the strain at which its plate buckles elastically, and its two units of length."""
    p, local, flaws = members.p, members.local, members.flaws
    straight = np.minimum(STRAINS, (p.fy_stiffener / p.fy_plate)[:, None])
    stiffener = (straight * (1 - local.losses[:, TRIPPING])).max(axis=1)
    elastic = local.buckling + flaws.plate_residual / p.fy_plate < 1
    onset = np.where(elastic, local.buckling - p.nu * members.beside.sigma_y / p.fy_plate, np.nan)
    known = [
        Collapse(bow=bow, wave=wave, buckling=buckling, plate_strength=plate, stiffener_strength=own)
        for bow, wave, buckling, plate, own in zip(
            flaws.bow, local.wave, local.buckling, local.plate[:, -1], stiffener, strict=True
        )
    ]
    return list(zip(known, onset, p.L * p.fy_plate / p.E, depth(p), strict=True))


def _collapse(strut: Strut, stations: Stations, known: Collapse, onset: float, along: float, up: float) -> Collapse:
    """Apply the held loads, then let the others grow."""
    before, start = np.empty((0, len(strut.stiffness) + 1)), None
    if strut.held.any():
        path = strut._replace(held=0 * strut.held, growing=strut.held, floor=PAST_PEAK).follow(ceiling=1.0)
        if path.reached < 1 - 1e-5:
            return Collapse(factor=0.0, carried=path.reached or 1.0) if path.complete else Collapse()
        before, start = path.x[:-1], path.restart

    # The growing loads are scaled to about the strength, so that the steps do not depend on their given size.
    scale = 1 / (abs(strut.growing[0]) + 4 * np.abs(strut.growing[2:]).max())
    strut = strut._replace(growing=strut.growing * scale)
    path = strut.follow(start)
    if not (path.complete or (len(path.x) and path.x[-1, -1] < PAST_PEAK * path.reached)):
        return Collapse(reached=path.reached * scale)
    if path.reached <= 0:
        return Collapse(factor=0.0)
    x, at_limit = np.vstack([before, path.x]), strut.at_limit(path.x[-1])
    peak, still_rising = peak_of(path.x[:, -1])
    peak += len(before)
    loads = np.vstack([before[:, -1:] * strut.held, strut.held + path.x[:, -1:] * strut.growing])
    shortening, deflection = displacements(strut, stations, x, loads, peak)
    curve = Curve.of(x[:, -1], len(before), scale, shortening * along, deflection * up)
    return replace(
        known,
        factor=curve.factor[peak],
        mode=mode_of(strut, x, peak),
        curve=curve,
        peak=peak,
        onset=onset_of(strut, x[: peak + 1], onset),
        still_rising=still_rising and not at_limit,
        whole=path.complete and not at_limit,
    )
