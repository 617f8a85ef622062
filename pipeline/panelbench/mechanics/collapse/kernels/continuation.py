"""Follow the equilibrium path of a structure through its peak, by a predictor and Newton's method as the corrector.

A structure has n unknowns q and n − 1 equations R(q) = 0. The last unknown drives it: a load factor or an imposed
strain. Each step adds the constraint c·Δq = Δs, for which the structure chooses c and Δs.

Slight viscous damping resists each step. It keeps a fully plastic section solvable. It also grows when a step is cut,
and so carries the path round corners at which one part starts to flow and another to unload.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.kernels.algebra import clear, distance, dot, max_norm, solve
from panelbench.mechanics.collapse.kernels.compiling import Compiled, kernel

# Newton iterations on a whole path, and in one step.
MOST_PATH_ITERATIONS, MOST_ITERATIONS = 3000, 14
# From this iteration on the corrections are under-relaxed, which breaks the cycles that yielding fibres cause.
FULL_ITERATIONS, RELAXATION = 6, 0.6
# Values of h, the step over the structure's full step: where the damping starts to grow, the most that may cross a
# peak, and the least.
VISCOUS_STEP, PEAK_STEP, LEAST_STEP = 0.3, 0.13, 1e-4
# Below this h the damping distorts the tangent, so the secant of the last step is the predictor.
SECANT_STEP = 0.1
# What h is multiplied by after a step is rejected, and after one is accepted.
CUT, GROWTH = 1 / 3, 1.6
# How far a step may end from its predictor, over the predictor's length: before the peak, and after it.
MOST_TURN, MOST_LATE_TURN = 0.5, 2.0
# After the peak, how far the last unknown may fall short of its predictor, over its highest value.
MOST_DROP = 0.1
# The damping of a full step over the elastic stiffness.
VISCOSITY = 1e-3


def follower(
    name: str, tolerance: float, allocate: Callable, assemble: Callable, control: Callable, has_ended: Callable
) -> Callable:
    """The compiled continuation for one kind of structure, which has an elastic `stiffness` for each equation.

    - `tolerance` is the largest correction at which a full step has converged.
    - `allocate(structure)` makes the arrays `work`.
    - `assemble(structure, q, plastic, new_plastic, system, outputs, work)` adds the tangent stiffness K = ∂R/∂q to
      `system`, with the residual R in column n. Each row of `outputs` gets a gradient followed by a value. `plastic` is
      the plastic state at the start of the step, and `new_plastic` gets that at q.
    - `control(structure, q, direction, c)` sets the constraint c of the next step, and returns its full Δs.
    - `has_ended(structure, points, count)` says whether the path has gone far enough.
    """

    def walk(
        structure: Any, q: Array, plastic: Array, end: float, points: Array, arrays: tuple, work: tuple
    ) -> tuple[int, bool]:
        n, (system, outputs, vectors, new_plastic) = len(q), arrays
        trial, predictor, direction, c = vectors[0], vectors[1], vectors[2], vectors[3]
        correction, tangent = vectors[4], vectors[5]
        # The first step has no length and holds the last unknown. It only finds the tangent.
        for i in range(n):
            trial[i] = predictor[i] = q[i]
            direction[i] = c[i] = i == n - 1
        target = highest = q[-1]
        count, iterations, h, stable_sign = 0, 0, 1.0, 0.0
        for _ in range(MOST_PATH_ITERATIONS):
            if trial[-1] > end:
                for i in range(n):
                    c[i] = i == n - 1
                target = end
            clear(system)
            clear(outputs)
            assemble(structure, trial, plastic, new_plastic, system, outputs, work)
            _augment(system, structure.stiffness, q, trial, h, c, target)
            sign = solve(system, correction, tangent)

            error, length, planned = max_norm(correction), distance(trial, q), distance(predictor, q)
            converged = error < tolerance * max(math.sqrt(h), min(length, planned))
            iterations += 1
            relaxation = 1.0 if converged or iterations < FULL_ITERATIONS else RELAXATION
            relaxation = min(relaxation, max(2 * length, 0.05) / (error + 1e-300))
            for i in range(n):
                trial[i] += relaxation * correction[i]
            if not converged and iterations < MOST_ITERATIONS and math.isfinite(error):
                continue

            rejected = not converged
            if converged and count:
                rising = q[-1] >= highest
                passes_peak = rising and direction[-1] > 0 and (tangent[-1] < 0 or trial[-1] < q[-1])
                # The determinant keeps its sign along a path, so a change means a jump to an unstable branch.
                unstable = rising and sign != stable_sign
                # A long step round a corner can jump as well, past two bifurcations at once.
                turns = distance(trial, predictor) > (MOST_TURN if rising else MOST_LATE_TURN) * planned
                # Beside large plastic strains, a jump to the elastic unloading of the whole structure is a short way.
                unloads = not rising and predictor[-1] - trial[-1] > MOST_DROP * abs(highest)
                rejected = unstable or ((passes_peak or turns or unloads) and h > PEAK_STEP)
            if rejected:
                h *= CUT
                if h < LEAST_STEP:
                    break
            else:
                for i in range(n):
                    direction[i] = trial[i] - q[i] if h < SECANT_STEP and count else tangent[i]
                    points[count, i] = q[i] = trial[i]
                for k in range(len(outputs)):
                    points[count, n + k] = outputs[k, n] + dot(correction, outputs[k])
                for i in range(len(plastic)):
                    plastic[i] = new_plastic[i]
                stable_sign = stable_sign if count else sign
                count, highest, h = count + 1, max(highest, q[-1]), min(GROWTH * h, 1.0)
                if q[-1] >= end * (1 - 1e-6) or has_ended(structure, points, count):
                    return count, True
                if count == len(points):
                    break

            ds = h * control(structure, q, direction, c)
            target, iterations, scale = dot(c, q) + ds, 0, ds / dot(c, direction)
            if q[-1] + scale * direction[-1] > end:  # Far beyond the end the structure may be unstable.
                scale = 1.001 * (end - q[-1]) / direction[-1]
            for i in range(n):
                trial[i] = predictor[i] = q[i] + scale * direction[i]
        return count, False

    machine_code = Compiled(walk, name)

    def follow(structure: Any, q: Array, plastic: Array, end: float, points: Array) -> tuple[int, bool]:
        """From the equilibrium `q` until the structure says that it has ended, or the last unknown reaches `end`.

        `q` and `plastic` are updated in place. A row of `points` gets the unknowns and then the outputs. Returns the
        number of points, and whether every step could be solved.
        """
        n = len(q)
        arrays = np.empty((n, n + 2)), np.empty((points.shape[1] - n, n + 1)), np.empty((6, n)), np.empty_like(plastic)
        return machine_code(structure, q, plastic, end, points, arrays, allocate(structure))

    return follow


@kernel
def _augment(system: Array, stiffness: Array, q: Array, trial: Array, h: float, c: Array, target: float) -> None:
    """Add the damping and the constraint, and set the right-hand sides for the correction and the tangent."""
    n = len(q)
    # Steps grow with the unknowns, and the damping force must not.
    viscosity = VISCOSITY / max(max_norm(q), 1.0) * max(VISCOUS_STEP / h, 1.0) ** 1.5
    for i in range(n - 1):
        system[i, i] += viscosity * stiffness[i]
        system[i, n] = -system[i, n] - viscosity * stiffness[i] * (trial[i] - q[i])
    for i in range(n):
        system[n - 1, i] = c[i]
    system[n - 1, n], system[n - 1, n + 1] = target - dot(c, trial), 1.0
