"""What the solved path of a strut says: its displacements, the onset of plate buckling, and its mechanism."""

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.spans import Stations
from panelbench.mechanics.collapse.strut import Strut
from panelbench.mechanics.collapse.tables import STRAINS
from panelbench.mechanics.failure_modes import Mechanism

# The mechanism is the movement between the states at this share of the peak load, before the peak and after it. That
# is about the stretch over which the finite elements read theirs.
AROUND_PEAK = 0.99
# The mechanism of a plate that can no longer bear its pressure, σy and τ, while its stiffener stays straight.
PLATE_ALONE = Mechanism(plate_deflection=1.0)


def displacements(strut: Strut, stations: Stations, q: Array, held_points: int, peak: int) -> tuple[Array, Array]:
    """Shortening of one span along the line of the load, and mid-span deflection of the span that moves most.

    The first is over the span times the yield strain, and the second over the depth. The first `held_points` of q are
    those at which the held loads are applied.
    """
    span, (plate, top), holding = strut.span, strut.strains(q), np.arange(len(q))[:, None] < held_points
    held, growing = np.where(holding, q[:, -1:], 1.0), np.where(holding, 0.0, q[:, -1:])
    force = held * strut.held.force + growing * strut.growing.force
    moment = held * strut.held.moment + growing * strut.growing.moment
    added = _bending_deflection(strut, q)
    added += span.shear_flexibility * (force * (added + span.bow) + moment) / (1 - force * span.shear_flexibility)
    slope, initial = (np.diff(w) / stations.lengths for w in (added, span.bow))
    bowing = (slope * (slope / 2 + initial)) @ stations.lengths / stations.place[-1] / span.deflection_scale
    middles, on_load_line = added[:, [0, -1]], (1 - span.load_height) * plate + span.load_height * top
    return on_load_line @ stations.weights + bowing, middles[:, np.abs(middles[peak]).argmax()]


def onset_of(strut: Strut, q: Array, buckling_strain: float) -> float:
    """The place among the points q at which the plate first reaches this strain."""
    strain = np.maximum.accumulate(strut.plate_strain(q))
    return float(np.interp(buckling_strain, strain, np.arange(len(q)), right=np.nan))


def mechanism_of(strut: Strut, q: Array, peak: int, local: Array, depth: float) -> tuple[Mechanism, bool]:
    """How the member moves across its peak, and whether the section that fails has lost metal.

    q are the points under the growing loads, and `local` is the member's row of `LocalCurves.displacements`.
    """
    states = np.array([_crossing(q[peak::-1]), _crossing(q[peak:])])
    at_foot, at_top = (after - before for before, after in strut.strains(states))
    fails_at_top = at_top.max() > at_foot.max()
    station = (at_top if fails_at_top else at_foot).argmax()
    deflection = depth * np.abs(np.diff(_bending_deflection(strut, states), axis=0)).max()
    # By displacement, state and station, summed over the causes of loss.
    moved, strains = np.zeros((3, 2, len(at_top))), strut.averaged_strains(states)
    for cause, tables in enumerate(local):
        moved += [np.interp(strains[..., cause], STRAINS, table) for table in tables]
    buckle, sway, bulge = (moved[:, 1] - moved[:, 0]).max(axis=1)
    stretched = strut.strains(q[peak])[1][station] < -strut.sections.strength[0, -1]
    mechanism = Mechanism(deflection, deflection + max(buckle, 0.0), sway, bulge, fails_at_top, stretched)
    return mechanism, bool(strut.sections.area[station].sum() < 1 - 1e-9)


def _bending_deflection(strut: Strut, q: Array) -> Array:
    plate, top = strut.strains(q)
    return (plate - top) @ strut.span.flexibility.T * strut.span.deflection_scale


def _crossing(q: Array) -> Array:
    """The state at which points that lead away from the peak first fall to `AROUND_PEAK` of it; else the last one."""
    load = AROUND_PEAK * q[0, -1]
    below = np.flatnonzero(q[:, -1] < load)
    if not len(below):
        return q[-1]
    near, far = q[below[0] - 1], q[below[0]]
    return near + (far - near) * (near[-1] - load) / (near[-1] - far[-1])
