"""The equations of a `Cell`: von Kármán's large deflections and von Mises plasticity."""

import math

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.cell import DEPTHS, GIVES_WAY, Cell
from panelbench.mechanics.collapse.kernels.compiling import inner_products, kernel
from panelbench.mechanics.collapse.kernels.continuation import add, clear, dot, follower, largest

# A step prescribes the strain plus this multiple of the buckle's relative growth, and so turns the corner at buckling.
GROWTH_WEIGHT = 0.25


def room_for(cell: Cell) -> tuple:
    """The arrays of the tangent, for which single precision is enough; those of all points; and those of one."""
    points, shapes = len(cell.area), tuple(rows.astype(np.float32) for rows in (cell.membrane, cell.bending))
    products = tuple(np.empty((len(rows), len(rows)), dtype=np.float32) for rows in shapes)
    of_all = np.empty((8, 8, points), dtype=np.float32), np.empty(8 * points), np.empty(len(cell.initial))
    of_one = np.empty(8), np.empty(8), np.empty((8, 8)), np.empty((3, 2)), np.empty((3, 2))
    slopes = cell.initial[: len(cell.bending)] @ cell.bending[:, 3 * points :]
    return shapes, tuple(map(np.empty_like, shapes)), products, of_all, of_one, slopes


@kernel
def linearise(
    cell: Cell, x: Array, history: Array, new_history: Array, matrix: Array, outputs: Array, room: tuple
) -> None:
    """The outputs are the compressive forces in the plate and in the stiffener.

    A point has three membrane strains, three bending strains and two slopes. `field` holds each of the eight for all
    points in turn, and then the forces that go with them, times the points' areas.
    """
    shapes, (stretched, bent), (tangent, of_bending), (stiffness, field, internal), of_one, slopes = room
    (strain, forces, local, gradient, start), membrane, bending = of_one, cell.membrane, cell.bending
    area, moduli, mises, residual, in_plate = cell.area, cell.moduli, cell.mises, cell.residual, cell.in_plate
    n, deflections, points = len(x), len(bending), len(area)
    for i in range(len(field)):
        field[i] = 0.0
    for j in range(n):
        add(field, x[j], membrane[j])
        if j < deflections:
            add(field[3 * points :], x[j], bending[j])

    for i in range(points):
        for r in range(8):
            strain[r] = field[r * points + i]
        first0, second0 = slopes[i], slopes[points + i]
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
        for r in range(8):
            field[r * points + i] = area[i] * forces[r]
            for c in range(8):
                stiffness[r, c, i] = area[i] * local[r, c]
        outputs[0 if in_plate[i] else 1, n] -= area[i] * (forces[0] + in_plate[i] * forces[1])

    # The rates of the forces by each unknown; those of the bending ones are wanted by the deflections alone.
    for j in range(n):
        internal[j] = cell.spring[j] * x[j] - cell.held[j] - x[-1] * cell.growing[j] + dot(membrane[j], field)
        if j < deflections:
            internal[j] += dot(bending[j], field[3 * points :])
        for r in range(8 if j < deflections else 3):
            rate = stretched[j, r * points :] if r < 3 else bent[j, (r - 3) * points :]
            _rate(rate, stiffness[r], shapes[0][j], shapes[1][min(j, deflections - 1)], j < deflections)
        mean, skew = stretched[j], stretched[j, points:]
        plate = stiffener = 0.0
        for i in range(points):
            plate += in_plate[i] * (mean[i] + skew[i])
            stiffener += (1 - in_plate[i]) * mean[i]
        outputs[0, j], outputs[1, j] = -plate, -stiffener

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
def _rate(rate: Array, stiffness: Array, membrane: Array, bending: Array, deflects: bool) -> None:
    """The rate of one force at all points by one unknown, from its row of their `stiffness`."""
    k, n = stiffness, stiffness.shape[1]
    x, y, shear = membrane, membrane[n:], membrane[2 * n :]
    for i in range(n):
        rate[i] = k[0, i] * x[i] + k[1, i] * y[i] + k[2, i] * shear[i]
    if deflects:
        x, y, twist, first, second = bending, bending[n:], bending[2 * n :], bending[3 * n :], bending[4 * n :]
        for i in range(n):
            rate[i] += k[3, i] * x[i] + k[4, i] * y[i] + k[5, i] * twist[i] + k[6, i] * first[i] + k[7, i] * second[i]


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
    size, strain = dot(cell.amplitude, x) + dot(cell.amplitude, cell.initial), x[-1]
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
    highest = strongest = deepest = 0.0
    for i in range(count):
        point = points[i]
        highest, strongest = max(highest, point[n - 1]), max(strongest, point[n] + point[n + 1])
        deepest = max(deepest, point[0])
    if largest(last[: n - 1]) > cell.farthest:
        return True
    if not cell.shortens:
        return last[n - 1] < (1 - cell.fall) * highest
    force, gives_way = last[n] + last[n + 1], last[0] < GIVES_WAY * deepest
    return force < strongest - cell.fall or force > cell.rival or (gives_way and math.isfinite(cell.rival))


follow = follower("cell", room_for, linearise, aim, finished)
