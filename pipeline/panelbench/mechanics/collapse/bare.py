"""The collapse of a plate without a stiffener: simply supported, with straight edges that are free to move in."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.collapse.batch import groups
from panelbench.mechanics.collapse.cell import Cell, gives_way
from panelbench.mechanics.collapse.grid import PLATE_POINTS, Grid, Shape, in_plane, places
from panelbench.mechanics.collapse.patterns import LONGEST_WAVE, Pattern, wave_searches
from panelbench.mechanics.collapse.reading import NEARLY_SQUASHED, PAST_PEAK, Collapse, Curve, peak_of
from panelbench.mechanics.imperfections import imperfections_of
from panelbench.mechanics.panel import LoadPath, Loads, Panels
from panelbench.mechanics.widths import von_mises

# A path ends at the latest where a strain or an amplitude reaches this size.
FARTHEST = 8.0
# One that cannot be followed to its end has a peak all the same if its load has fallen to this share.
LEAST_FALL = 0.97


class Model(NamedTuple):
    """A plate in initial half-waves of length `wave`, which may be `long` ones. Its cell's `amplitude` is in mm.

    `held` and `growing` are σx, σy and τ over the yield stress.
    """

    cell: Cell
    held: Array
    growing: Array
    wave: float
    long: bool


def lengthwise(p: Panels, turn: Mask | None = None) -> Panels:
    """The panels with length and width exchanged where `turn`; by default in bare plates that are wider than long."""
    turn = (p.stiffener == "none") & (p.L_plate < p.b) if turn is None else turn
    return replace(p, b=np.where(turn, p.L_plate, p.b), L_plate=np.where(turn, p.b, p.L_plate))


def _turned(loads: Loads, turn: Mask) -> Loads:
    along, across = np.where(turn, [loads.sigma_y, loads.sigma], [loads.sigma, loads.sigma_y])
    return replace(loads, sigma=along, sigma_y=across)


def bare_collapses(p: Panels, path: LoadPath, step: float, floor: float | None) -> list[Collapse]:
    """The weakest of the plausible initial shapes. With a `floor` the curve goes on to that share of the peak.

    The welds run along the longer edges. A square plate whose residual stress is not given may have them either way.
    """
    unwelded = ~(p.sigma_r > 0) & np.isnan(p.eta) & np.isnan(p.heat_input)
    owner = np.concatenate([np.arange(len(p)), np.flatnonzero((p.L_plate == p.b) & unwelded)])
    wide = (np.arange(len(owner)) >= len(p)) | (p.L_plate < p.b)[owner]
    plates = lengthwise(p.take(owner), wide)
    loads = LoadPath(*(_turned(part.take(owner), wide) for part in (path.held, path.growing)))
    # The shortening is the one along the plate's own length, which is across the model if that was turned.
    shortening = np.column_stack([wide, ~wide]) * (p.L_plate * p.fy_plate / p.E)[owner, None]
    searches = wave_searches(plates, loads)
    while tried := [(row, count) for row, search in enumerate(searches) for count in search.next_counts()]:
        rows, counts = np.array(tried).T
        patterns, lengths = zip(*(searches[row].model(count) for row, count in tried), strict=True)
        for pattern, some in groups(patterns, most=8):
            own = rows[some]
            models = _models_of(plates.take(own), loads.take(own), np.array(lengths)[some], pattern)
            for row, count, model in zip(own, counts[some], models, strict=True):
                cell = model.cell._replace(step=float(step), fall=1 - (floor or PAST_PEAK), farthest=FARTHEST)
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
    waves, most, flaws = pattern.waves, pattern.most, imperfections_of(p)
    lopsided = pattern.pressed and waves % 2 == 0
    # A long wave flattens in the middle as it grows, which takes more harmonics.
    highest = most + (8 if pattern.wrinkles else 4 if waves < most else 2)
    across = 5 if pattern.wrinkles else 3
    along = places(max(4 * waves, 2 * highest - 2), 0.0, 1.0 if pattern.sheared or lopsided else 0.5)
    side, residual = np.minimum(length / waves, p.b), flaws.plate_residual / p.fy_plate
    grid = Grid(p, length, side, residual, along, pattern.sheared and lopsided, max(PLATE_POINTS, across))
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
    cells = grid.cells(deflections, [Shape(strains) for strains in others], ("plate",))

    initial, amplitude = cells.blank(), cells.blank()
    initial[:, bent.index((waves, 1))] = flaws.plate * side / p.b * grid.per_deflection
    # The deflection is read at the crest nearest the middle.
    crest = (waves // 2 + 0.5) / waves * np.pi
    amplitude[:, : len(bent)] = [np.sin(m * crest) * np.sin(waves * crest) * np.sin(n * np.pi / 2) for m, n in bent]
    # The initial deflection is taken to go with the pressure, on whichever side that acts.
    sign = np.where(path.held.pressure + path.growing.pressure < 0, -1.0, 1.0)
    held, growing = (
        cells.forces(replace(loads, pressure=sign * loads.pressure)) for loads in (path.held, path.growing)
    )
    each = cells.each(initial, amplitude=amplitude * (sign / grid.per_deflection)[:, None], held=held, growing=growing)
    stresses = (np.column_stack([s.sigma, s.sigma_y, s.tau]) / p.fy_plate[:, None] for s in (path.held, path.growing))
    return list(map(Model, each, *stresses, length / waves, length / waves > LONGEST_WAVE * p.b))


def _collapse(model: Model, shortening: Array) -> Collapse:
    """`shortening` turns the two mean strains into mm. A long wave that gives way to shorter ones has no peak."""
    cell = model.cell
    before, start = np.empty((0, len(cell.initial) + 1)), None
    if cell.held.any():
        path = cell.preload()
        if path.reached < 1 - 1e-5:
            return Collapse(factor=0.0, carried=path.reached) if path.complete else Collapse()
        before, start = path.x[:-1], path.restart
    # The growing loads are scaled to about the strength, so that the steps do not depend on their given size.
    scale = 1 / np.abs(cell.growing).max()
    path = cell.loaded(cell.held, cell.growing * scale, cell.fall).follow(start)
    if not (path.complete or (len(path.x) and path.x[-1, -1] < LEAST_FALL * path.reached)):
        return Collapse(reached=path.reached * scale)
    x, (peak, still_rising) = np.vstack([before, path.x]), peak_of(path.x[:, -1])
    factor, critical = path.x[peak, -1] * scale, cell.buckling_factor(model.held, model.growing)
    if model.long and gives_way(path.x[: peak + 2, cell.initial.argmax()]):
        return Collapse(factor=np.inf, buckling=critical)
    along, across, shear = model.held + factor * model.growing
    mode = Mode.SHEAR if 3 * shear**2 > von_mises(along, across, 0 * shear) ** 2 else Mode.PLATE_BUCKLING
    return Collapse(
        factor=factor,
        mode=Mode.YIELD if von_mises(along, across, shear) >= NEARLY_SQUASHED else mode,
        curve=Curve.of(x[:, -1], len(before), scale, x[:, -3:-1] @ shortening, x[:, :-1] @ cell.amplitude),
        peak=len(before) + peak,
        still_rising=still_rising,
        whole=path.complete,
        wave=model.wave,
        buckling=critical,
    )
