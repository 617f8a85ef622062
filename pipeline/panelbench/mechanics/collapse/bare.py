"""The collapse of a plate without a stiffener: simply supported, with straight edges that are free to move in."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.collapse.batch import groups
from panelbench.mechanics.collapse.cell import Cell, Ending, jumps_mode
from panelbench.mechanics.collapse.grid import PLATE_POINTS, Grid, Shape, in_plane, places
from panelbench.mechanics.collapse.paths import follow_cell, preload
from panelbench.mechanics.collapse.patterns import LONGEST_WAVE, Pattern, wave_searches
from panelbench.mechanics.collapse.results import ONWARD, Collapse, Curve, peak_of
from panelbench.mechanics.imperfections import imperfections_of
from panelbench.mechanics.panel import LoadPath, Loads, Panels

# A path ends at the latest where a strain or an amplitude reaches this size.
FARTHEST = 8.0
# One that cannot be followed to its end has a peak all the same if its load has fallen to this share.
LEAST_FALL = 0.97


class Model(NamedTuple):
    """A plate in initial half-waves of length `wave`, which may be `long` ones. Its cell's `amplitude` is in mm.

    `buckling` is the load factor at which it would buckle if it were flat and elastic.
    """

    cell: Cell
    buckling: float
    wave: float
    long: bool


def lengthwise(p: Panels, turn: Mask | None = None) -> Panels:
    """The panels with length and width exchanged where `turn`; by default in bare plates that are wider than long."""
    turn = (p.stiffener == "none") & (p.L_plate < p.b) if turn is None else turn
    return replace(p, b=np.where(turn, p.L_plate, p.b), L_plate=np.where(turn, p.b, p.L_plate))


def _turned(loads: Loads, turn: Mask) -> Loads:
    along, across = np.where(turn, [loads.sigma_y, loads.sigma], [loads.sigma, loads.sigma_y])
    return replace(loads, sigma=along, sigma_y=across)


def bare_collapses(p: Panels, path: LoadPath, step: float, end_ratio: float) -> list[Collapse]:
    """The weakest of the plausible initial shapes. The curve goes on to `end_ratio` of the peak load.

    The welds run along the longer edges. A square plate whose residual stress is not given may have them either way.
    """
    unwelded = ~(p.sigma_r > 0) & np.isnan(p.eta) & np.isnan(p.heat_input)
    owner = np.concatenate([np.arange(len(p)), np.flatnonzero((p.L_plate == p.b) & unwelded)])
    wide = (np.arange(len(owner)) >= len(p)) | (p.L_plate < p.b)[owner]
    plates = lengthwise(p.take(owner), wide)
    loads = LoadPath(*(_turned(part.take(owner), wide) for part in (path.held, path.growing)))
    # The shortening is the one along the plate's own length, which is across the model if that was turned.
    shortening = np.column_stack([wide, ~wide]) * (p.L_plate * p.fy_plate / p.E)[owner, None]
    searches, ending = wave_searches(plates, loads), Ending(1 - end_ratio, largest_unknown=FARTHEST, onward=ONWARD)
    while tried := [(row, count) for row, search in enumerate(searches) for count in search.next_counts()]:
        rows, counts = np.array(tried).T
        patterns, lengths = zip(*(searches[row].model(count) for row, count in tried), strict=True)
        for pattern, some in groups(patterns, most=8):
            own = rows[some]
            models = _models_of(plates.take(own), loads.take(own), np.array(lengths)[some], pattern)
            for row, count, model in zip(own, counts[some], models, strict=True):
                cell = model.cell._replace(step=float(step), ending=ending)
                searches[row].found[count] = _collapse(model._replace(cell=cell), shortening[row])
    found: list[list[Collapse]] = [[] for _ in range(len(p))]
    for row, search in zip(owner, searches, strict=True):
        found[row] += search.collapses()
    return list(map(_weakest, found))


def _weakest(shapes: list[Collapse]) -> Collapse:
    """Its onset is at the least buckling factor of any of the models."""
    weakest, critical = min(shapes, key=lambda shape: shape.rank), min(shape.buckling for shape in shapes)
    if weakest.curve is None:
        return weakest
    rising = np.flatnonzero(weakest.curve.held_share[: weakest.peak + 1] == 1)
    onset = np.interp(critical, np.maximum.accumulate(weakest.curve.factor[rising]), rising, right=np.nan)
    return replace(weakest, onset=onset, buckling=np.nan)


def _models_of(p: Panels, path: LoadPath, length: Array, pattern: Pattern) -> list[Model]:
    """The last two shapes of each cell are the mean strains across and along."""
    waves, most, imperfections = pattern.waves, pattern.most, imperfections_of(p)
    asymmetric = pattern.pressed and waves % 2 == 0
    # A long wave flattens in the middle as it grows, and so does the sag under pressure, which takes more harmonics.
    highest = most + (8 if pattern.wrinkles else 4 if waves < most or pattern.pressed else 2)
    across = 5 if pattern.wrinkles else 3
    along = places(max(4 * waves, 2 * highest - 2), 0.0, 1.0 if pattern.sheared or asymmetric else 0.5)
    side, residual = np.minimum(length / waves, p.b), imperfections.plate_residual / p.fy_plate
    grid = Grid(p, length, side, residual, along, pattern.sheared and asymmetric, max(PLATE_POINTS, across))
    harmonics = sorted({*range(1, highest + 1), 3 * waves})
    bent = [(m, n) for m in harmonics for n in range(1, across + 1) if pattern.keeps(m, n - 1, waves)]
    stretched = [
        (m, n)
        for m in sorted({*range(2 * highest - 1), 4 * waves})
        for n in range(across + 2)
        if pattern.keeps(m, n, 0)
    ]
    others = [strains for m, n in stretched for strains in grid.stretch(m, n)]
    others += [in_plane(0.0, 0.0, 1.0)] * pattern.sheared + [in_plane(0.0, -1.0, 0.0)]
    deflections = [Shape(grid.deflect(grid.wave(m), grid.width(n))) for m, n in bent]
    cells = grid.cells(deflections, [Shape(strains) for strains in others])

    cells.initial[:, bent.index((waves, 1))] = imperfections.plate * side / p.b * grid.per_deflection
    # The initial deflection is taken to go with the pressure, on whichever side that acts.
    sign = np.where(path.held.pressure + path.growing.pressure < 0, -1.0, 1.0)
    # The deflection is read at the crest nearest the middle.
    crest = (waves // 2 + 0.5) / waves * np.pi
    at_crest = [np.sin(m * crest) * np.sin(waves * crest) * np.sin(n * np.pi / 2) for m, n in bent]
    cells.amplitude[:, : len(bent)] = np.outer(sign / grid.per_deflection, at_crest)
    for forces, loads in ((cells.held, path.held), (cells.growing, path.growing)):
        forces[:] = cells.forces(replace(loads, pressure=sign * loads.pressure))
    stresses = (np.column_stack([s.sigma, s.sigma_y, s.tau]) / p.fy_plate[:, None] for s in (path.held, path.growing))
    wave = length / waves
    return list(map(Model, cells, cells.buckling_factors(*stresses), wave, wave > LONGEST_WAVE * p.b))


def _collapse(model: Model, shortening: Array) -> Collapse:
    """`shortening` turns the two mean strains into mm. A long half-wave that jumps to shorter ones has no peak."""
    cell = model.cell
    before, start = np.empty((0, len(cell.initial) + 1)), None
    if cell.held.any():
        path = preload(cell)
        if not path.bears_all:
            return Collapse(factor=0.0, carried=path.highest) if path.has_peak(LEAST_FALL) else Collapse()
        before, start = path.q[:-1], path.restart
    # The growing loads are scaled to about the strength, so that the steps do not depend on their given size.
    scale = 1 / np.abs(cell.growing).max()
    path = follow_cell(cell.loaded(cell.held, cell.growing * scale, cell.ending), start)
    if not path.has_peak(LEAST_FALL):
        return Collapse(reached=path.highest * scale)
    moved = (path.q[:, :-1] - path.q[0, :-1]) @ cell.growing
    q, (peak, still_rising) = np.vstack([before, path.q]), peak_of(path.q[:, -1], moved)
    if model.long and jumps_mode(path.q[: peak + 2, cell.initial.argmax()]):
        return Collapse(factor=np.inf, buckling=model.buckling)
    return Collapse(
        factor=path.q[peak, -1] * scale,
        curve=Curve.of(q[:, -1], len(before), scale, q[:, -3:-1] @ shortening, q[:, :-1] @ cell.amplitude),
        peak=len(before) + peak,
        still_rising=still_rising,
        whole=path.complete,
        wave=model.wave,
        buckling=model.buckling,
    )
