"""Follow the equilibrium paths of many structures at once, through their peaks.

A structure has n unknowns and n − 1 equations. The last unknown is the one that drives it, a load factor or an imposed
strain. Each step prescribes a linear measure of the unknowns that the structure chooses, and is solved by Newton's
method. Every pass of the loop makes one iteration for each structure, whichever step that one has reached, so a path
does not depend on the others in the batch.

A slight viscous drag resists each step. It keeps a fully plastic section solvable, and as it stiffens when a step is
cut, it carries the path round corners at which one part starts to flow and another to unload.
"""

from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np

from panelbench.mechanics.arrays import Array, Batch, Index, Mask

MOST_PASSES = 3000
MOST_ITERATIONS = 14
# From this iteration on the corrections are damped, which breaks the cycles that yielding fibres cause.
FULL_ITERATIONS = 6
# Shares of the structure's own step: where the drag starts to stiffen, the most that may cross a peak, and the least.
VISCOUS_STEP, PEAK_STEP, LEAST_STEP = 0.3, 0.13, 1e-4
# How far a long step may end from its prediction, over its length: on the way up, and after a peak.
MOST_TURN, MOST_LATE_TURN = 0.5, 2.0
# The drag of a full step over the elastic stiffness.
VISCOSITY = 1e-3


class Structure(Protocol):
    """A batch of structures. `history` is what their material remembers, and `output` what is kept of each point."""

    @property
    def tolerance(self) -> float: ...

    @property
    def stiffness(self) -> Array:
        """The order of the elastic stiffness of each equation against its own unknown."""

    def take(self, rows: Index | Mask) -> Self: ...

    def linearise(self, x: Array, history: Array) -> tuple[Array, Array, Array, Array]:
        """Residual, Jacobian, history and outputs at `x`. Each output is its gradient followed by its value."""

    def aim(self, x: Array, direction: Array) -> tuple[Array, Array]:
        """The measure that the next step prescribes, and by how much it grows."""

    def finished(self, x: Array, highest: Array) -> Mask:
        """Whether the path has gone far enough. `highest` is the greatest value of the last unknown so far."""


@dataclass(frozen=True, eq=False)
class Paths:
    """Points by structure and step; each path repeats its last point to the common length.

    `complete` is false where a step could not be solved, and `history` is that of the last point.
    """

    x: Array
    output: Array
    count: Index
    complete: Mask
    history: Array


@dataclass(frozen=True, eq=False)
class _Walk(Batch):
    """The last solved point of each unfinished path, and the step being tried from it."""

    row: Index
    count: Index
    x: Array
    history: Array
    direction: Array
    orientation: Array
    highest: Array
    guess: Array
    trial: Array
    measure: Array
    target: Array
    share: Array
    iterations: Index


def follow(structure: Structure, start: Array, history: Array, ceiling: float = np.inf) -> Paths:
    """The paths from the equilibrium `start`, until they are finished or the last unknown reaches `ceiling`."""
    walk = _begin(start, history)
    points: list[tuple[Index, Index, Array, Array]] = []
    complete, last_history = np.zeros(len(start), dtype=bool), history.copy()
    for _ in range(MOST_PASSES):
        solved, output = _iterate(structure, walk, ceiling)
        points.append((walk.row[solved], walk.count[solved] - 1, walk.x[solved], output[solved]))
        finished = solved.copy()
        if solved.any():
            finished &= structure.finished(walk.x, walk.highest) | (walk.x[:, -1] >= ceiling * (1 - 1e-6))
        over = finished | (walk.share < LEAST_STEP)
        if over.any():
            complete[walk.row[finished]] = True
            last_history[walk.row[over]] = walk.history[over]
            if over.all():
                break
            walk, structure = walk.take(~over), structure.take(~over)
    row, step, x, output = (np.concatenate(part) for part in zip(*points, strict=True))
    count = np.bincount(row, minlength=len(start))
    place = np.full((len(start), max(count.max(), 1)), -1)
    place[row, step] = np.arange(len(row))
    place = np.maximum.accumulate(place, axis=1)
    # A path without a single point gets the row of NaN that is appended here.
    x, output = (np.vstack([values, np.full(values.shape[1], np.nan)])[place] for values in (x, output))
    return Paths(x, output, count, complete, last_history)


def _begin(start: Array, history: Array) -> _Walk:
    """The first step holds the last unknown, and so finds the direction."""
    size = len(start)
    measure = np.zeros_like(start)
    measure[:, -1] = 1.0
    return _Walk(
        row=np.arange(size),
        count=np.zeros(size, dtype=np.intp),
        x=start.copy(),
        history=history.copy(),
        direction=measure.copy(),
        orientation=np.zeros(size),
        highest=start[:, -1].copy(),
        guess=start.copy(),
        trial=start.copy(),
        measure=measure,
        target=start[:, -1].copy(),
        share=np.ones(size),
        iterations=np.zeros(size, dtype=np.intp),
    )


def _iterate(structure: Structure, walk: _Walk, ceiling: float) -> tuple[Mask, Array]:
    """One iteration, in place. Returns the paths that gained a point, and the output there."""
    beyond = walk.trial[:, -1] > ceiling
    walk.measure[beyond] = 0.0
    walk.measure[beyond, -1], walk.target[beyond] = 1.0, ceiling

    residual, jacobian, history, output = structure.linearise(walk.trial, walk.history)
    matrix, sides = _bordered(structure, walk, residual, jacobian)
    correction, tangent = np.moveaxis(_solve(matrix, sides), 2, 0)
    output = output[..., -1] + (output[..., :-1] * correction[:, None]).sum(axis=2)
    converged, failed = _correct(walk, correction, structure.tolerance)
    if not (converged | failed).any():
        return converged, output

    first = walk.count == 0
    climbing = converged & ~first & (walk.x[:, -1] >= walk.highest)
    orientation, watched = np.zeros(len(matrix)), climbing | (converged & first)
    orientation[watched] = np.linalg.slogdet(matrix[watched]).sign
    falls = ((tangent[:, -1] < 0) | (walk.trial[:, -1] < walk.x[:, -1])) & (walk.direction[:, -1] > 0)
    # The determinant keeps its sign along a path, so a change means that the step has jumped to an unstable one.
    jumped = orientation != walk.orientation
    # A long step round a corner can jump as well, past two bifurcations at once.
    most_turn = np.where(climbing, MOST_TURN, MOST_LATE_TURN) * np.abs(walk.guess - walk.x).max(axis=1)
    turned = converged & ~first & (np.abs(walk.trial - walk.guess).max(axis=1) > most_turn)
    refused = failed | (climbing & jumped) | (((climbing & falls) | turned) & (walk.share > PEAK_STEP))
    solved = converged & ~refused

    # Under a stiff drag the tangent says little about the path, and the last step says more.
    walk.direction[solved] = np.where(((walk.share < 0.1) & ~first)[:, None], walk.trial - walk.x, tangent)[solved]
    walk.orientation[first] = orientation[first]
    walk.x[solved], walk.history[solved] = walk.trial[solved], history[solved]
    walk.count[solved] += 1
    walk.highest[:] = np.maximum(walk.highest, walk.x[:, -1])
    walk.share[:] = np.where(refused, walk.share / 3, np.minimum(walk.share * np.where(solved, 1.6, 1.0), 1.0))
    _predict(structure, walk, solved | refused)
    return solved, output


def _bordered(structure: Structure, walk: _Walk, residual: Array, jacobian: Array) -> tuple[Array, Array]:
    """The equations with drag and the step's measure, and their right sides for the correction and the tangent."""
    # Steps grow with the unknowns, and the drag's force must not.
    viscosity = VISCOSITY / np.maximum(np.abs(walk.x).max(axis=1), 1.0)
    drag = structure.stiffness * (viscosity * np.maximum(VISCOUS_STEP / walk.share, 1.0) ** 1.5)[:, None]
    matrix, diagonal = np.concatenate([jacobian, walk.measure[:, None]], axis=1), np.arange(drag.shape[1])
    matrix[:, diagonal, diagonal] += drag
    sides = np.zeros((*walk.x.shape, 2))
    sides[:, :-1, 0] = -residual - drag * (walk.trial - walk.x)[:, :-1]
    sides[:, -1, 0], sides[:, -1, 1] = walk.target - (walk.measure * walk.trial).sum(axis=1), 1.0
    return matrix, sides


def _correct(walk: _Walk, correction: Array, tolerance: float) -> tuple[Mask, Mask]:
    """Move the trial points, by no more than twice their step. Returns which have converged and which have failed."""
    error, stride = np.abs(correction).max(axis=1), np.abs(walk.trial - walk.x).max(axis=1)
    planned = np.abs(walk.guess - walk.x).max(axis=1)
    converged = error < tolerance * np.maximum(np.sqrt(walk.share), np.minimum(stride, planned))
    walk.iterations[:] += 1
    damping = np.where(converged | (walk.iterations < FULL_ITERATIONS), 1.0, 0.6)
    walk.trial[:] += correction * np.minimum(damping, np.maximum(2 * stride, 0.05) / (error + 1e-300))[:, None]
    return converged, ~converged & ((walk.iterations >= MOST_ITERATIONS) | ~np.isfinite(error))


def _predict(structure: Structure, walk: _Walk, rows: Mask) -> None:
    """Start a new step on `rows`."""
    measure, growth = structure.aim(walk.x, walk.direction)
    growth = growth * walk.share
    trial = walk.x + walk.direction * (growth / (measure * walk.direction).sum(axis=1))[:, None]
    walk.trial[rows], walk.measure[rows], walk.iterations[rows] = trial[rows], measure[rows], 0
    walk.guess[rows] = trial[rows]
    walk.target[rows] = ((measure * walk.x).sum(axis=1) + growth)[rows]


def _solve(matrix: Array, sides: Array) -> Array:
    """Solutions of the linear systems, with NaN for a singular one."""
    try:
        return np.linalg.solve(matrix, sides).astype(float, copy=False)
    except np.linalg.LinAlgError:
        if len(matrix) == 1:
            return np.full_like(sides, np.nan)
        return np.concatenate([_solve(matrix[i : i + 1], sides[i : i + 1]) for i in range(len(matrix))])
