"""Follow the equilibrium path of a structure through its peak.

A structure has n unknowns and n − 1 equations. The last unknown is the one that drives it, a load factor or an imposed
strain. Each step prescribes a linear measure of the unknowns that the structure chooses, and is solved by Newton's
method.

A slight viscous drag resists each step. It keeps a fully plastic section solvable, and as it stiffens when a step is
cut, it carries the path round corners at which one part starts to flow and another to unload.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.kernels.compiling import compiled, kernel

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


def follower(name: str, room_for: Callable, linearise: Callable, aim: Callable, finished: Callable) -> Callable:
    """The compiled continuation for one kind of structure, which has a `tolerance` and a `stiffness` for each equation.

    `linearise(structure, x, history, new_history, matrix, outputs, room)` adds the Jacobian to `matrix`, with the
    residual in column n; it works in the arrays that `room_for(structure)` made. Each row of `outputs` is a gradient
    followed by a value. `aim(structure, x, direction, measure)` sets the measure that the next step prescribes, and
    returns its growth. `finished(structure, points, count)` says whether the path has gone far enough.
    """

    def walk(
        structure: Any, x: Array, history: Array, ceiling: float, points: Array, own: tuple, room: tuple
    ) -> tuple[int, bool]:
        n, (matrix, outputs, vectors, new_history) = len(x), own
        trial, guess, direction, measure = vectors[0], vectors[1], vectors[2], vectors[3]
        correction, tangent = vectors[4], vectors[5]
        # The first step holds the last unknown, and so finds the direction.
        for i in range(n):
            trial[i] = guess[i] = x[i]
            direction[i] = measure[i] = i == n - 1
        target = highest = x[-1]
        count, iterations, share, orientation = 0, 0, 1.0, 0.0
        for _ in range(MOST_PASSES):
            if trial[-1] > ceiling:
                for i in range(n):
                    measure[i] = i == n - 1
                target = ceiling
            clear(matrix)
            clear(outputs)
            linearise(structure, trial, history, new_history, matrix, outputs, room)
            _border(matrix, structure.stiffness, x, trial, share, measure, target)
            sign = _solve(matrix, correction, tangent)

            error, stride, planned = largest(correction), _apart(trial, x), _apart(guess, x)
            converged = error < structure.tolerance * max(math.sqrt(share), min(stride, planned))
            iterations += 1
            damping = 1.0 if converged or iterations < FULL_ITERATIONS else 0.6
            damping = min(damping, max(2 * stride, 0.05) / (error + 1e-300))
            for i in range(n):
                trial[i] += damping * correction[i]
            if not converged and iterations < MOST_ITERATIONS and math.isfinite(error):
                continue

            refused = not converged
            if converged and count:
                climbing = x[-1] >= highest
                falls = (tangent[-1] < 0 or trial[-1] < x[-1]) and direction[-1] > 0
                # The determinant keeps its sign along a path, so a change means a jump to an unstable one.
                jumped = climbing and sign != orientation
                # A long step round a corner can jump as well, past two bifurcations at once.
                turned = _apart(trial, guess) > (MOST_TURN if climbing else MOST_LATE_TURN) * planned
                refused = jumped or (((climbing and falls) or turned) and share > PEAK_STEP)
            if refused:
                share /= 3
                if share < LEAST_STEP:
                    break
            else:
                for i in range(n):
                    # Under a stiff drag the tangent says little about the path, and the last step says more.
                    direction[i] = trial[i] - x[i] if share < 0.1 and count else tangent[i]
                    points[count, i] = x[i] = trial[i]
                for k in range(len(outputs)):
                    points[count, n + k] = outputs[k, n] + dot(correction, outputs[k])
                for i in range(len(history)):
                    history[i] = new_history[i]
                orientation = orientation if count else sign
                count, highest, share = count + 1, max(highest, x[-1]), min(1.6 * share, 1.0)
                if x[-1] >= ceiling * (1 - 1e-6) or finished(structure, points, count):
                    return count, True
                if count == len(points):
                    break

            growth = share * aim(structure, x, direction, measure)
            target, iterations, length = dot(measure, x) + growth, 0, growth / dot(measure, direction)
            if x[-1] + length * direction[-1] > ceiling:  # Far beyond it the structure may be unstable.
                length = 1.001 * (ceiling - x[-1]) / direction[-1]
            for i in range(n):
                trial[i] = guess[i] = x[i] + length * direction[i]
        return count, False

    machine_code = compiled(walk, name)

    def follow(structure: Any, x: Array, history: Array, ceiling: float, points: Array) -> tuple[int, bool]:
        """From the equilibrium `x` to the end, or until the last unknown reaches `ceiling`.

        `x` and `history` are moved along. A row of `points` gets the unknowns and then the outputs. Returns the number
        of points, and whether every step could be solved.
        """
        n = len(x)
        own = np.empty((n, n + 2)), np.empty((points.shape[1] - n, n + 1)), np.empty((6, n)), np.empty_like(history)
        return machine_code(structure, x, history, ceiling, points, own, room_for(structure))

    return follow


@kernel
def _border(
    matrix: Array, stiffness: Array, x: Array, trial: Array, share: float, measure: Array, target: float
) -> None:
    """Add the drag, the step's measure, and the right sides for the correction and the tangent."""
    n = len(x)
    # Steps grow with the unknowns, and the drag's force must not.
    viscosity = VISCOSITY / max(largest(x), 1.0) * max(VISCOUS_STEP / share, 1.0) ** 1.5
    for i in range(n - 1):
        matrix[i, i] += viscosity * stiffness[i]
        matrix[i, n] = -matrix[i, n] - viscosity * stiffness[i] * (trial[i] - x[i])
    for i in range(n):
        matrix[n - 1, i] = measure[i]
    matrix[n - 1, n], matrix[n - 1, n + 1] = target - dot(measure, trial), 1.0


@kernel
def _solve(matrix: Array, first: Array, second: Array) -> float:
    """Gauss's elimination, with the two right sides in the last columns. Returns the sign of the determinant."""
    n, sign = len(first), 1.0
    for k in range(n):
        best = k
        for i in range(k + 1, n):
            if abs(matrix[i, k]) > abs(matrix[best, k]):
                best = i
        if best != k:
            sign = -sign
            for j in range(k, n + 2):
                matrix[k, j], matrix[best, j] = matrix[best, j], matrix[k, j]
        sign = -sign if matrix[k, k] < 0 else sign
        pivot, inverse = matrix[k, k + 1 :], 1 / matrix[k, k]
        for i in range(k + 1, n):
            add(matrix[i, k + 1 :], -matrix[i, k] * inverse, pivot)
    for k in range(n - 1, -1, -1):
        first[k] = (matrix[k, n] - dot(first[k + 1 :], matrix[k, k + 1 :])) / matrix[k, k]
        second[k] = (matrix[k, n + 1] - dot(second[k + 1 :], matrix[k, k + 1 :])) / matrix[k, k]
    return sign


@kernel
def dot(a: Array, b: Array) -> float:
    """The inner product over the length of `a`."""
    total = 0.0
    for i in range(len(a)):
        total += a[i] * b[i]
    return total


@kernel
def add(total: Array, factor: float, values: Array) -> None:
    """Add a multiple of `values` to the start of `total`."""
    for i in range(len(values)):
        total[i] += factor * values[i]


@kernel
def clear(matrix: Array) -> None:
    for i in range(matrix.shape[0]):
        for j in range(matrix.shape[1]):
            matrix[i, j] = 0.0


@kernel
def largest(a: Array) -> float:
    """The largest size of an element, or NaN if one is NaN."""
    most = 0.0
    for i in range(len(a)):
        if abs(a[i]) > most or math.isnan(a[i]):
            most = abs(a[i])
    return most


@kernel
def _apart(a: Array, b: Array) -> float:
    most = 0.0
    for i in range(len(a)):
        most = max(most, abs(a[i] - b[i]))
    return most
