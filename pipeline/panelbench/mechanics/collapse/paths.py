"""The equilibrium path of a cell or a strut, as the compiled continuation finds it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.cell import DEPTHS, Cell
from panelbench.mechanics.collapse.strut import Strut

MOST_POINTS = 600
# The held loads are too much for a cell when their factor has fallen by this share before reaching 1.
PRELOAD_FALL = 0.03


class State(NamedTuple):
    """The unknowns, and the plastic state of every point or fibre."""

    q: Array
    plastic: Array


class Path(NamedTuple):
    """The unknowns and the outputs at each solved point. `complete` is false if a step could not be solved."""

    q: Array
    output: Array
    complete: bool
    plastic: Array

    @property
    def highest(self) -> float:
        """The highest value of the unknown that drives the path."""
        return float(self.q[:, -1].max(initial=0.0))

    @property
    def bears_all(self) -> bool:
        """Whether loads that grow to the factor 1 have reached it."""
        return self.highest >= 1 - 1e-5

    @property
    def restart(self) -> State:
        """The last state, with the driving unknown set back to zero for the next stage of loading."""
        return State(np.append(self.q[-1, :-1], 0.0), self.plastic)

    def has_peak(self, ratio: float) -> bool:
        """Whether the path is complete, or its load has fallen to this `ratio` of the highest before it stopped."""
        return self.complete or bool(len(self.q) and self.q[-1, -1] < ratio * self.highest)


def follow_cell(cell: Cell, start: State | None = None, end: float = np.inf) -> Path:
    """The path from `start`, or from no load. Its outputs are the compressive forces in plate and stiffener."""
    from panelbench.mechanics.collapse.kernels.cell import follow

    size = (cell.plate.residual.size + cell.stiffener.residual.size) * len(DEPTHS)
    return _trace(follow, cell, start or State(np.zeros(len(cell.initial)), np.zeros(size)), 2, end)


def preload(cell: Cell) -> Path:
    """The path on which the cell's held forces grow to their full size."""
    return follow_cell(cell.loaded(0 * cell.held, cell.held, cell.ending._replace(fall=PRELOAD_FALL)), end=1.0)


def follow_strut(strut: Strut, start: State | None = None, end: float = np.inf) -> Path:
    """The path from `start`, or from no load. It ends at the latest where the plate reaches its limit."""
    from panelbench.mechanics.collapse.kernels.strut import follow

    unloaded = State(np.zeros(len(strut.stiffness) + 1), np.zeros(strut.sections.area.size))
    path = _trace(follow, strut, start or unloaded, 0, end)
    strain = strut.plate_strain(path.q[-2:])
    if len(strain) == 2 and strain[1] > strut.plate.limit:  # The last step is cut back to that strain.
        path.q[-1] += (path.q[-2] - path.q[-1]) * (strain[1] - strut.plate.limit) / (strain[1] - strain[0])
    return path


def _trace(follow: Callable, structure: Cell | Strut, start: State, outputs: int, end: float) -> Path:
    size, plastic = len(start.q), start.plastic.copy()
    points = np.empty((MOST_POINTS, size + outputs))
    count, complete = follow(structure, start.q.copy(), plastic, float(end), points)
    solved = points[:count].copy()
    return Path(solved[:, :size], solved[:, size:], complete, plastic)
