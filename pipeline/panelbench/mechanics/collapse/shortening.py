"""A batch of cells under uniform shortening: their forces and displacements against the strain."""

from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array, Batch, Index
from panelbench.mechanics.collapse.cell import Cell, Ending, jumps_mode
from panelbench.mechanics.collapse.cells import Cells
from panelbench.mechanics.collapse.paths import MOST_POINTS, Path, State, follow_cell, preload
from panelbench.mechanics.collapse.tables import STRAINS, tabulate
from panelbench.mechanics.panel import Panels

# A cell is shortened to this many yield strains. One that cannot be followed to the second figure is not used.
LAST_STRAIN, LEAST_STRAIN = 10.0, 3.0


@dataclass(frozen=True, eq=False)
class Shortening(Batch):
    """Arrays by panel and point, in which each path repeats its last point. They are NaN where a cell has no path.

    Attributes
    ----------
    in_plate, in_stiffener
        The compressive forces, over the gross area times the plate's yield stress.
    count
        The number of points of each path.
    carried
        The share of its held loads that the cell bears, up to 1. It is infinite if another pattern fails first.
    displacements
        By panel, the tables over `STRAINS` of the three `Cells.displacements`.
    """

    strain: Array
    in_plate: Array
    in_stiffener: Array
    count: Index
    carried: Array
    displacements: Array

    def stiffener_loss(self, p: Panels) -> Array:
        """The table of the share of its force that the stiffener has lost, against one that stays straight."""
        parts = ((p.hw * p.tw, p.fy_web), (p.bf * p.tf, p.fy_flange))
        straight = sum(
            (area / p.area)[:, None] * np.minimum(self.strain, (fy / p.fy_plate)[:, None]) for area, fy in parts
        )
        lost, least = straight - self.in_stiffener, 0.05 * (p.stiffener_area / p.area)[:, None]
        kept = 1 - (lost - lost[:, :1]) / np.maximum(straight, least)
        kept[:, 0] = kept[:, 1]
        return 1 - tabulate(self.strain, kept, self.count)


def shorten(cells: Cells, steps: Array, endings: list[Ending] | None = None) -> Shortening:
    """Apply the held loads to each cell, and then shorten it."""
    size = len(steps)
    points, count, carried = np.full((size, MOST_POINTS + 1, 3), np.nan), np.zeros(size, dtype=np.intp), np.empty(size)
    displacements = np.zeros((size, 3, len(STRAINS)))
    for row, (cell, step, ending) in enumerate(zip(cells, steps, endings or [Ending()] * size, strict=True)):
        path, carried[row] = _path(cell._replace(step=float(step), ending=ending))
        if path is not None:
            count[row] = end = path.q[:, -1].argmax() + 1
            kept = np.column_stack([path.q[:end, -1], path.output[:end]])
            points[row, :end], points[row, end:] = kept, kept[-1]
            strain = np.maximum.accumulate(kept[:, 0])
            moved = cells.largest_displacements(row, path.q[:end])
            displacements[row] = [np.interp(STRAINS, strain, column) for column in moved.T]
    strain, in_plate, in_stiffener = points[:, : max(count.max(), 2) + 1].transpose(2, 0, 1)
    return Shortening(strain, in_plate, in_stiffener, count, carried, displacements)


def _path(cell: Cell) -> tuple[Path | None, float]:
    """The path in shortening if there is one, and the share of the held loads that the cell bears."""
    start = None
    if cell.held.any():
        before = preload(cell)
        if not before.bears_all:
            return None, before.highest if before.complete else np.nan
        start = State(before.q[-1, :-1], before.plastic)
    path = follow_cell(cell, start, LAST_STRAIN)
    if not (path.complete or path.highest >= LEAST_STRAIN):
        return None, 1.0
    if np.isfinite(cell.ending.force) and (jumps_mode(path.q[:, 0]) or path.output[-1].sum() > cell.ending.force):
        return None, np.inf
    return path, 1.0
