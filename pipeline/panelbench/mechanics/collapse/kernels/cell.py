"""The equations of a `Cell`: von Kármán's large deflections and von Mises plasticity."""

import math

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.cell import DEPTHS, Cell
from panelbench.mechanics.collapse.kernels.compiling import inner_products, kernel
from panelbench.mechanics.collapse.kernels.continuation import add, clear, dot, follower, largest

# A step prescribes the strain plus this multiple of the buckle's relative growth, and so turns the corner at buckling.
GROWTH_WEIGHT = 0.25


def room_for(cell: Cell) -> tuple:
    """The shapes as matrices, their rates, the products of the two, and the arrays of one point.

    The rates are those of the forces at all points by the unknowns; the bending ones by the deflections alone.
    """
    shapes = tuple(rows.reshape(-1, rows.shape[2]).astype(np.float32) for rows in (cell.membrane, cell.bending))
    products = tuple(np.empty((rows.shape[1],) * 2, dtype=np.float32) for rows in shapes)
    at_point = np.empty(8), np.empty(8), np.empty((8, 8)), np.empty((3, 2)), np.empty((3, 2))
    return shapes, tuple(map(np.empty_like, shapes)), products, np.empty(len(cell.initial)), at_point


@kernel
def linearise(
    cell: Cell, x: Array, history: Array, new_history: Array, matrix: Array, outputs: Array, room: tuple
) -> None:
    """The outputs are the compressive forces in the plate and in the stiffener. Single precision serves the tangent."""
    shapes, (stretched, bent), (tangent, of_bending), internal, (strain, forces, local, gradient, start) = room
    membrane, bending, initial, area = cell.membrane, cell.bending, cell.initial, cell.area
    moduli, mises, residual, in_plate = cell.moduli, cell.mises, cell.residual, cell.in_plate
    n, deflections = len(x), bending.shape[2]
    for j in range(n):
        internal[j] = cell.spring[j] * x[j] - cell.held[j] - x[-1] * cell.growing[j]
    # A point has three membrane strains, three bending strains and two slopes.
    for i in range(len(area)):
        for r in range(3):
            strain[r] = dot(x, membrane[i, r])
        for r in range(5):
            strain[3 + r] = dot(bending[i, r], x)
        first0, second0 = dot(bending[i, 3], initial), dot(bending[i, 4], initial)
        first, second = strain[6] + first0, strain[7] + second0
        _stretch_gradient(first, second, in_plate[i], gradient)
        _stretch_gradient(first0, second0, in_plate[i], start)
        for r in range(3):
            strain[r] += (gradient[r, 0] * first + gradient[r, 1] * second) / 2
            strain[r] -= (start[r, 0] * first0 + start[r, 1] * second0) / 2
        _through_thickness(strain, moduli, mises, residual, i, history, new_history, forces, local)
        _add_slopes(gradient, in_plate[i], forces, local)
        # The initial deflection is the one measured with the residual stress in place, so that stress is balanced.
        for r in range(3):
            forces[r] -= residual[i, r]
            forces[6] -= start[r, 0] * residual[i, r]
            forces[7] -= start[r, 1] * residual[i, r]

        for r in range(3):
            add(internal, area[i] * forces[r], membrane[i, r])
            for j in range(n):
                stretched[3 * i + r, j] = area[i] * (
                    local[r, 0] * membrane[i, 0, j] + local[r, 1] * membrane[i, 1, j] + local[r, 2] * membrane[i, 2, j]
                )
        for r in range(5):
            add(internal, area[i] * forces[3 + r], bending[i, r])
        for r in range(8):
            for j in range(deflections):
                rate = 0.0
                for c in range(5):
                    rate += local[r, 3 + c] * bending[i, c, j]
                if r < 3:
                    stretched[3 * i + r, j] += area[i] * rate
                else:
                    for c in range(3):
                        rate += local[r, c] * membrane[i, c, j]
                    bent[5 * i + r - 3, j] = area[i] * rate
        part = 0 if in_plate[i] else 1
        for r in range(2 - part):
            for j in range(n):
                outputs[part, j] -= stretched[3 * i + r, j]
            outputs[part, n] -= area[i] * forces[r]

    inner_products(shapes[0], stretched, tangent)
    inner_products(shapes[1], bent, of_bending)
    for i in range(n - 1):
        for j in range(n):
            if i >= deflections:
                matrix[i, j] = tangent[i, j]
            elif j >= deflections:  # The tangent is symmetric.
                matrix[i, j] = tangent[j, i]
            else:
                matrix[i, j] = tangent[i, j] + of_bending[i, j]
        matrix[i, i] += cell.spring[i]
        matrix[i, n - 1] -= cell.growing[i]
        matrix[i, n] = internal[i]


@kernel
def _stretch_gradient(first: float, second: float, in_plate: float, gradient: Array) -> None:
    """The rates of von Kármán's membrane strains by the slopes. In the stiffener both slopes are along its length."""
    gradient[0, 0], gradient[0, 1] = first, second
    gradient[1, 0], gradient[1, 1] = in_plate * first, -in_plate * second
    gradient[2, 0], gradient[2, 1] = in_plate * second, in_plate * first


@kernel
def _through_thickness(
    strain: Array,
    moduli: Array,
    mises: Array,
    residual: Array,
    point: int,
    history: Array,
    new_history: Array,
    forces: Array,
    local: Array,
) -> None:
    """Membrane forces and moments with their tangent, from a backward-Euler step of plastic flow in each layer."""
    clear(local)
    for r in range(8):
        forces[r] = 0.0
    e0, e1, e2 = moduli[point, 0], moduli[point, 1], moduli[point, 2]
    m0, m1, m2 = mises[point, 0], mises[point, 1], mises[point, 2]
    weight = 1 / len(DEPTHS)
    for layer in range(len(DEPTHS)):
        depth, at = DEPTHS[layer], 3 * (len(DEPTHS) * point + layer)
        t0 = residual[point, 0] + e0 * (strain[0] + depth * strain[3]) - history[at]
        t1 = residual[point, 1] + e1 * (strain[1] + depth * strain[4]) - history[at + 1]
        t2 = residual[point, 2] + e2 * (strain[2] + depth * strain[5]) - history[at + 2]
        k0 = k1 = k2 = 1.0
        flow = scale = 0.0
        for _ in range(3):  # Newton's method on the inverse of the equivalent stress, nearly linear in the flow.
            q0, q1, q2 = m0 * t0 * t0 * k0 * k0, m1 * t1 * t1 * k1 * k1, m2 * t2 * t2 * k2 * k2
            total = q0 + q1 + q2
            if total < 1 + 1e-9:
                break
            flow += total * (math.sqrt(total) - 1) / (q0 * e0 * m0 * k0 + q1 * e1 * m1 * k1 + q2 * e2 * m2 * k2)
            k0, k1, k2 = 1 / (1 + e0 * m0 * flow), 1 / (1 + e1 * m1 * flow), 1 / (1 + e2 * m2 * flow)
        trial, stress, soft = (t0, t1, t2), (k0 * t0, k1 * t1, k2 * t2), (k0 * e0, k1 * e1, k2 * e2)
        normal = (soft[0] * m0 * stress[0], soft[1] * m1 * stress[1], soft[2] * m2 * stress[2])
        if flow > 0:
            scale = 1 / (normal[0] * m0 * stress[0] + normal[1] * m1 * stress[1] + normal[2] * m2 * stress[2])
        for r in range(3):
            new_history[at + r] = history[at + r] + trial[r] - stress[r]
            forces[r] += weight * stress[r]
            forces[3 + r] += weight * depth * stress[r]
            for c in range(3):
                stiffness = weight * ((r == c) * soft[r] - scale * normal[r] * normal[c])
                local[r, c] += stiffness
                local[r, 3 + c] += stiffness * depth
                local[3 + r, c] += stiffness * depth
                local[3 + r, 3 + c] += stiffness * depth * depth


@kernel
def _add_slopes(gradient: Array, in_plate: float, forces: Array, local: Array) -> None:
    """Complete the forces and the tangent of a point with their rows and columns for the two slopes."""
    for s in range(2):
        for c in range(3):
            forces[6 + s] += gradient[c, s] * forces[c]
            for r in range(6):
                local[r, 6 + s] += local[r, c] * gradient[c, s]
        for r in range(6):
            local[6 + s, r] = local[r, 6 + s]
        for c in range(3):
            for r in range(2):
                local[6 + r, 6 + s] += gradient[c, r] * local[c, 6 + s]
    local[6, 6] += forces[0] + in_plate * forces[1]
    local[7, 7] += forces[0] - in_plate * forces[1]
    local[6, 7] += in_plate * forces[2]
    local[7, 6] += in_plate * forces[2]


@kernel
def aim(cell: Cell, x: Array, direction: Array, measure: Array) -> float:
    n = len(x)
    if not cell.shortens:  # Under a growing load, go on the way that the path points.
        length = math.sqrt(dot(direction, direction))
        for i in range(n):
            measure[i] = direction[i] / length
        return cell.step * (0.1 + 0.2 * largest(x)) * length / largest(direction)
    size, strain = abs(dot(cell.amplitude, x) + dot(cell.amplitude, cell.initial)), x[-1]
    for i in range(n - 1):
        measure[i] = GROWTH_WEIGHT * cell.amplitude[i] / size
    measure[-1] = 1.0
    growth = cell.step * (min(0.06 + 0.1 * max(strain, 0.0), 0.12) + 0.5 * max(strain - 1.3, 0.0))
    # The curves bend sharply where a part yields, so a step ends there.
    for corner in cell.corners:
        if corner - strain > 0.015 * cell.step:
            growth = min(growth, (corner - strain) * dot(measure, direction) / abs(direction[-1]))
    return growth


@kernel
def finished(cell: Cell, points: Array, count: int) -> bool:
    n, last = len(cell.initial), points[count - 1]
    highest, strongest, force = last[n - 1], 0.0, last[n] + last[n + 1]
    for i in range(count):
        highest, strongest = max(highest, points[i, n - 1]), max(strongest, points[i, n] + points[i, n + 1])
    if not cell.shortens:
        return last[n - 1] < (1 - cell.fall) * highest or largest(last[: n - 1]) > cell.farthest
    return force < strongest - cell.fall or force > cell.enough or largest(last[: n - 1]) > cell.farthest


follow = follower("cell", room_for, linearise, aim, finished)
