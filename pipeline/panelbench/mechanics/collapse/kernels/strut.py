"""The equations of a `Strut`: each section is balanced against the loads on the deflected member."""

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.kernels.compiling import kernel
from panelbench.mechanics.collapse.kernels.continuation import add, clear, dot, follower
from panelbench.mechanics.collapse.local import PLATE
from panelbench.mechanics.collapse.strut import Strut
from panelbench.mechanics.collapse.tables import BEND, POINTS, REVERSIBLE, STRAINS


def room_for(strut: Strut) -> tuple[Array, ...]:
    return np.empty((3, 7)), np.empty((2, 3)), np.empty((2, len(strut.bow)))


@kernel
def linearise(
    strut: Strut, x: Array, history: Array, new_history: Array, matrix: Array, outputs: Array, room: tuple
) -> None:
    """There are no outputs: all that is wanted follows from the unknowns."""
    _add_sections(strut, x, history, new_history, matrix, room[0], room[1])
    _add_loads(strut, x, matrix, room[2])


@kernel
def _add_loads(strut: Strut, x: Array, matrix: Array, scratch: Array) -> None:
    count, n, factor = len(strut.bow), len(x), x[-1]
    flexibility, weights, sag, brace = strut.flexibility, strut.weights, strut.sag, strut.brace
    force, push = strut.held[0] + factor * strut.growing[0], strut.held[1] + factor * strut.growing[1]
    # The shear strain adds a deflection in proportion to the moment, on which the axial force acts too (Engesser).
    magnified = 1 / (1 - force * strut.slack)
    redundant = n - 2 if strut.redundant else -1
    curvature, deflection, mean = scratch[0], scratch[1], dot(weights, x)
    for s in range(count):
        curvature[s] = x[s] - x[count + s]
    for s in range(count):
        deflection[s] = sag * dot(curvature, flexibility[s])

    for s in range(count):
        # The load on the top, which the two equations of a station share with opposite signs.
        lateral, bent = strut.held[2 + s] + factor * strut.growing[2 + s], strut.bow[s] + deflection[s]
        pushed = dot(deflection, flexibility[s]) + dot(strut.bow, flexibility[s])
        moment = magnified * (force * bent + push * pushed + lateral)
        on_top = force * strut.line - moment
        rate = strut.growing[0] * (bent + strut.slack * moment) + strut.growing[1] * pushed + strut.growing[2 + s]
        rate = strut.growing[0] * strut.line - magnified * rate
        if strut.redundant:
            on_top -= x[redundant]
            matrix[s, redundant], matrix[count + s, redundant] = -1.0, 1.0
            matrix[redundant, s], matrix[redundant, count + s] = weights[s], -weights[s]
            matrix[redundant, n] += weights[s] * curvature[s]
        matrix[s, n] += on_top - force + brace * (x[s] - mean)
        matrix[count + s, n] -= on_top
        matrix[s, n - 1], matrix[count + s, n - 1] = rate - strut.growing[0], -rate
        matrix[s, s] += brace
        for j in range(count):
            second_order = magnified * sag * (force * flexibility[s, j] + push * strut.twice[s, j])
            matrix[s, j] -= second_order + brace * weights[j]
            matrix[s, count + j] += second_order
            matrix[count + s, j] += second_order
            matrix[count + s, count + j] -= second_order


@kernel
def _add_sections(
    strut: Strut, x: Array, history: Array, new_history: Array, matrix: Array, sums: Array, scratch: Array
) -> None:
    """Each section's force on its plate and on its top, and the flange's sideways moment, with their derivatives.

    For each of these three levers, `sums` gets the force, its rates by the three strains, and those by each loss.
    """
    area, strength, residual, height, side = strut.area, strut.strength, strut.residual, strut.height, strut.side
    reach, spread, sways, curve, losses = strut.reach, strut.spread, strut.sways, strut.plate_curve, strut.losses
    plateau, reserve, hardening = strut.plateau, strut.reserve, strut.hardening
    count, fibres, n = area.shape[0], area.shape[1], len(x)
    loss, loss_rate = scratch[0], scratch[1]
    for s in range(count):
        for cause in range(3):
            driving = dot(reach[s, cause], x) - strut.plate_start * (cause == PLATE)
            loss[cause], loss_rate[cause] = _look_up(losses[cause], max(driving, 0.0))
            loss_rate[cause] *= driving > 0
        sideways = 0.0
        for k in range(len(sways)):
            sideways += sways[k, s] * x[2 * count + k]
        clear(sums)
        for f in range(fibres):
            levers, at = (1 - height[f], height[f], side[f]), s * fibres + f
            strain = levers[0] * x[s] + levers[1] * x[count + s] + levers[2] * sideways
            if f < strut.plate_fibres:
                pressed = strain - strut.plate_start
                stress, tangent, new_history[at] = _plate(curve, strut.unloading, strut.tension, pressed, history[at])
            else:
                trial = strain + residual[s, f] - history[at]
                stress = min(max(trial, -strength[s, f]), strength[s, f])
                tangent, new_history[at] = 1.0 * (stress == trial), history[at] + trial - stress
            gain = hardening * (abs(strain) - plateau[f])
            if gain > 0:
                stress += min(gain, reserve[f]) if strain > 0 else -min(gain, reserve[f])
                tangent += hardening * (gain < reserve[f])
            # The residual stress is balanced; taking it off keeps its rounding from acting as a load.
            stress -= residual[s, f]
            # A buckle sheds compression only.
            lost = (loss[0] * spread[0, f] + loss[1] * spread[1, f] + loss[2] * spread[2, f]) * (stress > 0)
            for r in range(3):
                share = area[s, f] * levers[r]
                sums[r, 0] += share * stress * (1 - lost)
                for c in range(3):
                    sums[r, 1 + c] += share * tangent * (1 - lost) * levers[c]
                    sums[r, 4 + c] -= share * max(stress, 0.0) * spread[c, f] * loss_rate[c]

        for equation in range(2 + len(sways)):
            if equation < 2:
                r, row, weight = equation, matrix[equation * count + s], 1.0
            else:
                r, row, weight = 2, matrix[2 * count + equation - 2], strut.weights[s] * sways[equation - 2, s]
            row[n] += weight * sums[r, 0]
            row[s] += weight * sums[r, 1]
            row[count + s] += weight * sums[r, 2]
            for k in range(len(sways)):
                row[2 * count + k] += weight * sums[r, 3] * sways[k, s]
            for cause in range(3):
                add(row, weight * sums[r, 4 + cause], reach[s, cause])
    for i in range(2 * count, 2 * count + len(sways)):
        matrix[i, i] += strut.sway_springs[i - 2 * count]
        matrix[i, n] += strut.sway_springs[i - 2 * count] * x[i]


@kernel
def _plate(curve: Array, unloading: float, tension: float, strain: float, relaxed: float) -> tuple[float, float, float]:
    """Stress, tangent modulus and history of a fibre of the plate. The history is the stress that yield has relaxed."""
    loading, tangent = _look_up(curve, strain)
    excess = strain - STRAINS[REVERSIBLE]
    elastic = curve[REVERSIBLE] + unloading * excess if excess > 0 else loading
    stress = min(elastic - relaxed, loading)
    if excess > 0 and stress < loading:
        tangent = unloading
    return max(stress, -tension), tangent * (stress > -tension), max(relaxed, elastic - loading)


@kernel
def _look_up(table: Array, strain: float) -> tuple[float, float]:
    """Value and slope of a table over `STRAINS`. The first interval continues into tension."""
    pressed = min(strain, STRAINS[-2]) if strain > 0 else 0.0
    i = int(pressed / (BEND + pressed) * POINTS)
    slope = (table[i + 1] - table[i]) / (STRAINS[i + 1] - STRAINS[i])
    return table[i] + slope * (min(strain, STRAINS[-1]) - STRAINS[i]), slope


@kernel
def aim(strut: Strut, x: Array, direction: Array, measure: Array) -> float:
    """Prescribe the strain that grows fastest. It goes on growing where load and shortening both turn back."""
    chosen, fastest, growth = 0, -1.0, 0.0
    for i in range(2 * len(strut.bow)):
        own = strut.step * (0.2 + 0.35 * max(abs(x[i]) - 1.2, 0.0))
        # A fibre that unloads is a poor choice, but a strain near zero has no sign to unload from.
        unloads = x[i] * direction[i] < 0 and abs(x[i]) > own
        speed = abs(direction[i]) / own * (0.05 if unloads else 1.0)
        if speed > fastest:
            chosen, fastest, growth = i, speed, own
    for i in range(len(x)):
        measure[i] = (i == chosen) * (1.0 if direction[i] > 0 else -1.0)
    return growth


@kernel
def finished(strut: Strut, points: Array, count: int) -> bool:
    x, highest = points[count - 1], 0.0
    for s in range(len(strut.bow)):
        bent = dot(strut.flexibility[s], x) - dot(strut.flexibility[s], x[len(strut.bow) :])
        if abs(strut.sag * bent) > strut.most_deflection or dot(strut.reach[s, PLATE], x) > strut.plate_limit:
            return True
        for cause in range(3):
            if dot(strut.reach[s, cause], x) > strut.most_strain:
                return True
    for i in range(count):
        highest = max(highest, points[i, -1])
    return x[-1] < strut.floor * highest


follow = follower("strut", room_for, linearise, aim, finished)
