"""The equilibrium of a `Cell` by virtual work, with von Kármán's strains for large deflections.

A point has eight generalised strains: three membrane strains ε, three curvatures κ and two slopes. Their conjugate
forces are N, M and the transverse components of N.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.cell import DEPTHS, MODE_JUMP, Cell, Part
from panelbench.mechanics.collapse.kernels.algebra import add, dot, inner_products, max_norm
from panelbench.mechanics.collapse.kernels.compiling import kernel
from panelbench.mechanics.collapse.kernels.continuation import follower
from panelbench.mechanics.collapse.kernels.plasticity import Vector, inner, plus, resultants, times

TOLERANCE = 0.02
# A step prescribes the strain plus this multiple of the buckle's relative growth, and so turns the corner at buckling.
GROWTH_WEIGHT = 0.25


class Work(NamedTuple):
    """The working arrays of one part. Single precision is enough for the tangent stiffness.

    `field` holds each generalised strain for all points in turn, and later the conjugate forces times the points'
    areas. `stiffness` (strain, strain, point) is their tangent, of which only the upper triangle is set. The `rates`
    are the derivatives of those forces by each unknown. The unknowns before `first` have no linear membrane strain, as
    a plate's deflections have not, so `membrane_tangent` has no rows for them.
    """

    first: int
    initial_slopes: Array
    field: Array
    stiffness: np.ndarray
    membrane_rates: np.ndarray
    bending_rates: np.ndarray
    membrane_tangent: np.ndarray
    bending_tangent: np.ndarray


def allocate(cell: Cell) -> tuple[Work, ...]:
    work = []
    for part, first in ((cell.plate, len(cell.plate.bending)), (cell.stiffener, 0)):
        points, unknowns, deflections = len(part.area), len(part.unknowns), len(part.bending)
        slopes = cell.initial[part.unknowns[:deflections]] @ part.bending[:, 3 * points :]
        work.append(Work(first, slopes, *_scratch(points, unknowns, deflections, first)))
    return tuple(work)


@lru_cache(maxsize=4)
def _scratch(points: int, unknowns: int, deflections: int, first: int) -> tuple[np.ndarray, ...]:
    """Arrays that like cells share, as fresh memory is slow. The kernels hold Python's lock, so threads take turns."""
    rates = (unknowns, 3 * points), (deflections, 5 * points)
    shapes = (8, 8, points), *rates, (unknowns - first, unknowns), (deflections, deflections)
    return np.empty(8 * points), *(np.empty(shape, dtype=np.float32) for shape in shapes)


@kernel
def assemble(
    cell: Cell, q: Array, plastic: Array, new_plastic: Array, system: Array, outputs: Array, work: tuple
) -> None:
    """The outputs are the compressive forces in the plate and in the stiffener."""
    n, start = len(q), 0
    for k, part in enumerate((cell.plate, cell.stiffener)):
        if len(part.area):
            _set_strains(part, q, work[k])
            _set_forces(part, 1.0 - k, plastic[start:], new_plastic[start:], work[k])
            _add_virtual_work(part, work[k], system, outputs[k])
            start += 3 * len(DEPTHS) * len(part.area)
    for i in range(n - 1):
        system[i, i] += cell.spring[i]
        system[i, n - 1] -= cell.growing[i]
        system[i, n] += cell.spring[i] * q[i] - cell.held[i] - q[-1] * cell.growing[i]


@kernel
def _set_strains(part: Part, q: Array, work: Work) -> None:
    """The generalised strains that are linear in the unknowns."""
    field = work.field
    for i in range(len(field)):
        field[i] = 0.0
    for j, unknown in enumerate(part.unknowns):
        if j >= work.first:
            add(field, q[unknown], part.membrane[j])
        if j < len(part.bending):
            add(field[3 * len(part.area) :], q[unknown], part.bending[j])


@kernel
def _set_forces(part: Part, in_plate: float, plastic: Array, new_plastic: Array, work: Work) -> None:
    """Replace the strains of each point by its forces, and set their tangent."""
    field, k, n = work.field, work.stiffness, len(part.area)
    for i in range(n):
        first0, second0, area = work.initial_slopes[i], work.initial_slopes[n + i], part.area[i]
        first, second = field[6 * n + i] + first0, field[7 * n + i] + second0
        g1, g2 = _stretching(first, second, in_plate)
        initial1, initial2 = _stretching(first0, second0, in_plate)
        strain = plus(plus((field[i], field[n + i], field[2 * n + i]), first / 2, g1), second / 2, g2)
        strain = plus(plus(strain, -first0 / 2, initial1), -second0 / 2, initial2)
        curvature = field[3 * n + i], field[4 * n + i], field[5 * n + i]
        N, M, A, B, D = resultants(part, i, strain, curvature, plastic, new_plastic)

        # The initial deflection is the one measured with the residual stress in place, so that stress is balanced.
        residual = part.residual[i, 0], part.residual[i, 1], part.residual[i, 2]
        field[6 * n + i] = area * (inner(g1, N) - inner(initial1, residual))
        field[7 * n + i] = area * (inner(g2, N) - inner(initial2, residual))
        A1, A2, B1, B2 = times(A, g1), times(A, g2), times(B, g1), times(B, g2)
        for r in range(3):
            field[r * n + i], field[(3 + r) * n + i] = area * (N[r] - residual[r]), area * M[r]
            for c in range(3):
                k[r, 3 + c, i] = area * B[r][c]
                if c >= r:
                    k[r, c, i], k[3 + r, 3 + c, i] = area * A[r][c], area * D[r][c]
            k[r, 6, i], k[r, 7, i] = area * A1[r], area * A2[r]
            k[3 + r, 6, i], k[3 + r, 7, i] = area * B1[r], area * B2[r]
        # The slopes also have the geometric stiffness of the membrane forces.
        k[6, 6, i] = area * (inner(g1, A1) + N[0] + in_plate * N[1])
        k[6, 7, i] = area * (inner(g1, A2) + in_plate * N[2])
        k[7, 7, i] = area * (inner(g2, A2) + N[0] - in_plate * N[1])


@kernel
def _stretching(first: float, second: float, in_plate: float) -> tuple[Vector, Vector]:
    """The derivatives of von Kármán's strains by each slope. In the stiffener both slopes are along its length."""
    return (first, in_plate * first, in_plate * second), (second, -in_plate * second, in_plate * first)


@kernel
def _add_virtual_work(part: Part, work: Work, system: Array, output: Array) -> None:
    """The part's internal forces and tangent stiffness. Those of its last unknown, the shortening, are the `output`."""
    n, points, deflections, last = len(system), len(part.area), len(part.bending), len(part.unknowns) - 1
    for j in range(last + 1):
        # The rates of the moments and transverse forces are needed for the deflections alone.
        for r in range(8 if j < deflections else 3):
            rate = work.membrane_rates[j, r * points :] if r < 3 else work.bending_rates[j, (r - 3) * points :]
            _set_rate(rate, work.stiffness, r, part.membrane[j], part.bending[min(j, deflections - 1)], j < deflections)
    inner_products(part.membrane[work.first :], work.membrane_rates, work.membrane_tangent)
    inner_products(part.bending, work.bending_rates, work.bending_tangent)

    unknowns = part.unknowns
    for i in range(deflections):
        row = system[unknowns[i]]
        row[n] += dot(part.bending[i], work.field[3 * points :])
        for j in range(deflections):
            row[unknowns[j]] += work.bending_tangent[i, j]
    for i in range(work.first, last + 1):
        row, K, force = system[unknowns[i]], work.membrane_tangent[i - work.first], dot(part.membrane[i], work.field)
        row[n] += force
        for j in range(deflections if i < deflections else last + 1):
            row[unknowns[j]] += K[j]
        if i >= deflections:  # The tangent is symmetric, which gives the deflections' rows their other columns.
            for j in range(deflections):
                system[unknowns[j], unknowns[i]] += K[j]
        if i == last:
            output[n] = force
            for j in range(last + 1):
                output[unknowns[j]] = K[j]


@kernel
def _set_rate(
    rate: np.ndarray, k: np.ndarray, r: int, membrane: np.ndarray, bending: np.ndarray, deflects: bool
) -> None:
    """The derivative of force r at all points by one unknown, which has these `membrane` and `bending` strains."""
    n = k.shape[2]
    k0, k1, k2 = k[0, r], k[min(r, 1), max(r, 1)], k[min(r, 2), max(r, 2)]
    e0, e1, e2 = membrane, membrane[n:], membrane[2 * n :]
    for i in range(n):
        rate[i] = k0[i] * e0[i] + k1[i] * e1[i] + k2[i] * e2[i]
    if deflects:
        k3, k4, k5 = k[min(r, 3), max(r, 3)], k[min(r, 4), max(r, 4)], k[min(r, 5), max(r, 5)]
        k6, k7 = k[min(r, 6), max(r, 6)], k[r, 7]
        e3, e4, e5, e6, e7 = bending, bending[n:], bending[2 * n :], bending[3 * n :], bending[4 * n :]
        for i in range(n):
            rate[i] += k3[i] * e3[i] + k4[i] * e4[i] + k5[i] * e5[i] + k6[i] * e6[i] + k7[i] * e7[i]


@kernel
def control(cell: Cell, q: Array, direction: Array, c: Array) -> float:
    """An arc length under a growing load. In shortening, the strain plus the buckle's relative growth."""
    n = len(q)
    if not cell.shortens:
        length = math.sqrt(dot(direction, direction))
        for i in range(n):
            c[i] = direction[i] / length
        return cell.step * (0.1 + 0.2 * max_norm(q)) * length / max_norm(direction)
    amplitude, strain = dot(cell.amplitude, q) + dot(cell.amplitude, cell.initial), q[-1]
    for i in range(n - 1):
        c[i] = GROWTH_WEIGHT * cell.amplitude[i] / amplitude
    c[-1] = 1.0
    ds = cell.step * (min(0.06 + 0.1 * max(strain, 0.0), 0.12) + 0.5 * max(strain - 1.3, 0.0))
    # The curves bend sharply where a part yields, so a step ends there.
    for corner in cell.yield_strains:
        if corner - strain > 0.015 * cell.step:
            ds = min(ds, (corner - strain) * dot(c, direction) / abs(direction[-1]))
    return ds


@kernel
def has_ended(cell: Cell, points: Array, count: int) -> bool:
    n, last, ending = len(cell.initial), points[count - 1], cell.ending
    peak, most_force, most_amplitude = 0, 0.0, 0.0
    for i in range(count):
        point = points[i]
        peak = i if point[n - 1] > points[peak, n - 1] else peak
        most_force, most_amplitude = max(most_force, point[n] + point[n + 1]), max(most_amplitude, point[0])
    if max_norm(last[: n - 1]) > ending.largest_unknown:
        return True
    if not cell.shortens:
        start = dot(cell.growing, points[0])
        moved, at_peak = dot(cell.growing, last) - start, dot(cell.growing, points[peak]) - start
        gives_way = ending.onward == 0 or moved >= ending.onward * at_peak
        return gives_way and last[n - 1] < (1 - ending.fall) * points[peak, n - 1]
    force, jumps = last[n] + last[n + 1], last[0] < MODE_JUMP * most_amplitude
    return force < most_force - ending.fall or force > ending.force or (jumps and math.isfinite(ending.force))


follow = follower("cell", TOLERANCE, allocate, assemble, control, has_ended)
