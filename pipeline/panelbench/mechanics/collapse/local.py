"""What local buckling does to the plate and the stiffener, as curves against their mean compressive strain."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from panelbench.mechanics.arrays import Array, Batch, Index
from panelbench.mechanics.collapse.batch import groups
from panelbench.mechanics.collapse.cell import Cell, gives_way
from panelbench.mechanics.collapse.grid import WRINKLING_BETA
from panelbench.mechanics.collapse.paths import State
from panelbench.mechanics.collapse.restraint import tripping_of
from panelbench.mechanics.collapse.shapes import Kind, plate_cells, tripping_cells, web_cells
from panelbench.mechanics.collapse.tables import STRAINS, tabulate
from panelbench.mechanics.imperfections import Imperfections
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.widths import plate_buckling_stress

# A cell is shortened to this many yield strains. One that cannot be followed to the second figure is not used.
LAST_STRAIN, LEAST_STRAIN = 10.0, 3.0
# Half-waves over the width: those whose buckling stress is computed, and those between which the plate may choose.
COMPUTED_WAVES, WAVES = np.array([0.6, 0.8, 1.0]), np.linspace(0.6, 1.0, 801)
# A whole span has three odd harmonics beyond the shortest of those, as its buckle flattens; but no more than these.
# One that wrinkles has two further ones.
MOST_HARMONICS = 9
# It is followed until it has lost this share of its squash load.
SPAN_FALL = 0.02
# The three causes of lost stress, in the order of `LocalCurves.losses`.
PLATE, TRIPPING, WEB = range(3)
AXIAL = np.array([1.0, 0.0, 0.0])


@dataclass(frozen=True, eq=False)
class Buckles(Batch):
    """What does not depend on the loads, with stresses over the plate's yield stress.

    `swayed` is the table of the stress that the stiffener loses as it trips, and `bulged` that of the web as it
    buckles by itself. `critical` is the elastic buckling stress of the plate, with its stiffener and its residual
    stress, at each of `COMPUTED_WAVES`.
    """

    swayed: Array
    bulged: Array
    critical: Array


@dataclass(frozen=True, eq=False)
class LocalCurves(Batch):
    """Tables over `tables.STRAINS`; NaN where a cell could not be solved.

    `plate` is the plate's mean stress over its yield stress, held at its peak from there on. `losses` are the shares
    of stress lost by the plate after its peak, by the stiffener as it trips, and by the web as it buckles, by itself
    or with the plate. `wave` is the plate's half-wave at collapse, and `buckling` the stress at which it would buckle
    if it were flat.

    Under its other loads alone the plate has the strain `start`, from which its two tables count; `carried` is the
    share of those loads that it bears, up to 1. Beyond the strain `limit` it can bear them no longer. `force` is the
    most that plate and stiffener carry in uniform shortening, over their squash load.
    """

    plate: Array
    losses: Array
    start: Array
    limit: Array
    force: Array
    wave: Array
    buckling: Array
    carried: Array


def buckles_of(p: Panels, flaws: Imperfections, step: Array) -> Buckles:
    swayed, critical = np.empty((len(p), len(STRAINS))), np.empty((len(p), len(COMPUTED_WAVES)))
    for lopsided, rows in groups(p.stiffener == "angle"):
        some, own = p.take(rows), flaws.take(rows)
        swayed[rows] = _loss_alone(some, tripping_cells(some, tripping_of(some, own), lopsided), step[rows])
        for i, r in enumerate(COMPUTED_WAVES):
            cells = plate_cells(some, r * some.b, own.plate, own.plate_residual / some.fy_plate, Kind())
            critical[rows, i] = [cell.buckling_factor(0 * AXIAL, AXIAL) for cell in cells]
    bulged = np.zeros_like(swayed)
    for flanged, rows in groups(p.bf > 0):
        if flanged:
            bulged[rows] = _web_loss(p.take(rows), flaws.take(rows), step[rows])
    return Buckles(swayed, bulged, critical)


def local_curves(
    p: Panels, flaws: Imperfections, buckles: Buckles, loads: Loads, step: Array, short: LocalCurves | None = None
) -> LocalCurves:
    """The curves while the plate also carries the pressure, σy and τ of `loads`.

    The plate buckles in short waves. Given those curves as `short`, it starts from one half-wave between the frames
    instead, and is followed only until it has failed. Where it cannot fail first, `carried` is infinite.
    """
    wave, buckling = _plate_buckle(p, buckles, loads)
    harmonics, loads = np.full(len(p), Kind().harmonics), replace(loads, sigma=np.zeros(len(p)))
    wrinkles = (p.beta > WRINKLING_BETA) & (short is not None)
    if short:
        wave, harmonics = p.L_plate, np.minimum(p.L_plate / p.b / WAVES[0] / 2 + 3.5, MOST_HARMONICS).astype(int)
        harmonics += 2 * wrinkles
    paths, carried = [np.empty((0, 3))] * len(p), np.empty(len(p))
    for kind, rows in groups(list(map(Kind, harmonics, loads.pressure != 0, loads.tau != 0, wrinkles))):
        some, own = p.take(rows), flaws.take(rows)
        cells = plate_cells(some, wave[rows], own.plate, own.plate_residual / some.fy_plate, kind, loads.take(rows))
        for row, cell in zip(rows, cells, strict=True):
            ending = {"fall": SPAN_FALL, "rival": short.force[row]} if short else {}
            paths[row], carried[row] = _shorten(cell, step=step[row], **ending)
            if short:
                across = np.array([0.0, loads.sigma_y[row] / p.fy_plate[row], 0.0])
                buckling[row] = min(buckling[row], cell.buckling_factor(across, AXIAL))
    strain, in_plate, in_stiffener, count = _stacked(paths)
    plate = tabulate(strain - strain[:, :1], in_plate * (p.area / (p.b * p.t))[:, None], count)
    rising = np.maximum.accumulate(plate, axis=1)
    # What the plate's buckle takes from the stiffener beyond tripping, it takes by twisting and bending the web.
    driven = _stiffener_loss(p, strain, in_stiffener, count)
    twisted = np.clip((driven - buckles.swayed) * _over_web(p), 0.0, 1.0 - buckles.swayed)
    losses = [(rising - plate) / np.maximum(rising, 0.02), buckles.swayed, np.maximum(twisted, buckles.bulged)]
    return LocalCurves(
        plate=rising,
        losses=np.stack(losses, axis=1),
        start=strain[:, 0],
        limit=np.where(strain[:, -1] < LEAST_STRAIN, strain[:, -1], np.inf),
        force=(in_plate + in_stiffener).max(axis=1),
        wave=wave,
        buckling=buckling,
        carried=carried,
    )


def _plate_buckle(p: Panels, buckles: Buckles, loads: Loads) -> tuple[Array, Array]:
    """The half-wave with the least elastic energy at the yield strain, and the least buckling stress of any.

    A buckle of r widths leaves the plate (1 + r⁴)/(3 + r⁴) of its stiffness (Marguerre), so at a strain ε it releases
    (ε − εcr)²/(3 + r⁴). Waves therefore shorten as they grow.
    """
    # A buckling coefficient has the form A/r² + B + C r².
    powers = np.array([[-2], [0], [2]])
    interpolation = np.linalg.solve(COMPUTED_WAVES**powers, WAVES**powers)
    critical = sum(np.outer(stress, row) for stress, row in zip(buckles.critical.T, interpolation, strict=True))
    # σy and τ lower it as for a hinged plate, whose shear buckle adds a shape with two half-waves across.
    across, shear, unit = ((s / p.fy_plate)[:, None] for s in (loads.sigma_y, loads.tau, plate_buckling_stress(p, 1)))
    skewed = np.maximum(unit * (WAVES**-2 + 4) ** 2 - 4 * across, unit)
    critical -= across * WAVES**2 + (16 * shear / (3 * np.pi)) ** 2 / skewed
    critical = np.where(np.maximum(p.L_plate / p.b, WAVES[0])[:, None] >= WAVES, critical, np.inf)
    least = critical.min(axis=1)
    released = (np.maximum(least, 1.0)[:, None] - critical) / np.sqrt(3 + WAVES**4)
    return np.minimum(WAVES[released.argmax(axis=1)] * p.b, p.L_plate), np.maximum(least, 0.0)


def _shorten(cell: Cell, **settings: Any) -> tuple[Array, float]:
    """The strain and the two forces as the cell is shortened, and the share of the held loads that it bears.

    There are no points if it bears less than all or could not be solved; nor if its rival fails first, and then the
    share is infinite.
    """
    cell, start, nothing = cell._replace(**settings), None, np.empty((0, 3))
    if cell.held.any():
        before = cell.preload()
        if before.reached < 1 - 1e-5:
            return nothing, before.reached if before.complete else np.nan
        start = State(before.x[-1, :-1], before.history)
    path = cell.follow(start, LAST_STRAIN)
    points = np.column_stack([path.x[:, -1], path.output])
    if not (path.complete or path.reached >= LEAST_STRAIN):
        return nothing, 1.0
    if np.isfinite(cell.rival) and (gives_way(path.x[:, 0]) or path.output[-1].sum() > cell.rival):
        return nothing, np.inf
    return points[: points[:, 0].argmax() + 1], 1.0


def _stacked(paths: Sequence[Array]) -> tuple[Array, Array, Array, Index]:
    """The strains and the two forces by panel and point, each path repeating its last; and the numbers of points."""
    count = np.array([len(path) for path in paths])
    points = np.full((len(paths), max(count.max(), 2) + 1, 3), np.nan)
    for row, path in zip(points, paths, strict=True):
        if len(path):
            row[: len(path)], row[len(path) :] = path, path[-1]
    return points[..., 0], points[..., 1], points[..., 2], count


def _stiffener_loss(p: Panels, strain: Array, force: Array, count: Index) -> Array:
    """The table of the share that a stiffener with this `force` has lost, against one that stays straight."""
    parts = ((p.hw * p.tw, p.fy_web), (p.bf * p.tf, p.fy_flange))
    straight = sum((area / p.area)[:, None] * np.minimum(strain, (fy / p.fy_plate)[:, None]) for area, fy in parts)
    lost, least = straight - force, 0.05 * (p.stiffener_area / p.area)[:, None]
    kept = 1 - (lost - lost[:, :1]) / np.maximum(straight, least)
    kept[:, 0] = kept[:, 1]
    return 1 - tabulate(strain, kept, count)


def _loss_alone(p: Panels, cells: list[Cell], step: Array) -> Array:
    """The table of the share of its force that a stiffener loses in cells without the plate."""
    strain, _, force, count = _stacked([_shorten(cell, step=s)[0] for cell, s in zip(cells, step, strict=True)])
    return np.clip(_stiffener_loss(p, strain, force, count), 0.0, 1.0)


def _web_loss(p: Panels, flaws: Imperfections, step: Array) -> Array:
    """The table of the share that a flanged web loses in its own buckle, which its residual compression advances."""
    lost = np.minimum(_loss_alone(p, web_cells(p, flaws.plate), step) * _over_web(p), 1.0)
    advances = flaws.web_residual / p.fy_plate
    return np.array([np.interp(STRAINS + advance, STRAINS, row) for row, advance in zip(lost, advances, strict=True)])


def _over_web(p: Panels) -> Array:
    """Turns a share of the stiffener's squash load into one of the web's."""
    return (p.stiffener_area * p.fy_stiffener / (p.hw * p.tw * p.fy_web))[:, None]
