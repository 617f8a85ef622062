"""The equilibrium of a `Strut`: each section's forces against the loads on the deflected member.

A station has two equations, for the forces that act at the plate's mid-plane and at the top of the stiffener.
"""

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.kernels.algebra import add, dot
from panelbench.mechanics.collapse.kernels.compiling import kernel
from panelbench.mechanics.collapse.kernels.continuation import follower
from panelbench.mechanics.collapse.kernels.plasticity import Matrix, Vector, inner, plus
from panelbench.mechanics.collapse.strut import PLATE, PlateLaw, Strut
from panelbench.mechanics.collapse.tables import POINTS, REVERSIBLE, SPREAD, STRAINS

TOLERANCE = 0.003
# A fibre that unloads is chosen to control a step only if it moves this many times as fast as any other.
UNLOADING_HANDICAP = 20.0


def allocate(strut: Strut) -> tuple[Array, Array]:
    return np.empty(len(strut.span.bow)), np.empty(len(strut.span.bow))


@kernel
def assemble(
    strut: Strut, q: Array, plastic: Array, new_plastic: Array, system: Array, outputs: Array, work: tuple
) -> None:
    """There are no outputs: all that is wanted follows from the unknowns."""
    count, n, modes = len(strut.span.bow), len(q), strut.flange.modes
    for s in range(count):
        forces, tangent, by_loss = _section(strut, s, q, plastic, new_plastic)
        _add_force(strut, s, system[s], 1.0, forces[0], tangent[0], by_loss[0])
        _add_force(strut, s, system[count + s], 1.0, forces[1], tangent[1], by_loss[1])
        if tangent[2][2] != 0 or forces[2] != 0:  # Only an angle's flange bends sideways.
            for k in range(len(modes)):
                weight = strut.span.weights[s] * modes[k, s]
                _add_force(strut, s, system[2 * count + k], weight, forces[2], tangent[2], by_loss[2])
    for k, spring in enumerate(strut.flange.springs):
        system[2 * count + k, 2 * count + k] += spring
        system[2 * count + k, n] += spring * q[2 * count + k]
    _add_loads(strut, q, system, work[0], work[1])


@kernel
def _add_force(strut: Strut, s: int, row: Array, weight: float, force: float, tangent: Vector, by_loss: Vector) -> None:
    """Add one of the forces of station s to an equation, with its derivatives by the unknowns."""
    count, modes = len(strut.span.bow), strut.flange.modes
    row[-2] += weight * force
    row[s] += weight * tangent[0]
    row[count + s] += weight * tangent[1]
    for k in range(len(modes)):
        row[2 * count + k] += weight * tangent[2] * modes[k, s]
    for cause in range(3):
        if by_loss[cause] != 0:
            add(row, weight * by_loss[cause], strut.softening.averaging[s, cause])


@kernel
def _section(strut: Strut, s: int, q: Array, plastic: Array, new_plastic: Array) -> tuple[Vector, Matrix, Matrix]:
    """The forces at the plate and at the top of station s, and the flange's sideways moment.

    Also their derivatives by the station's three strains, and by the averaged strain of each cause of loss.
    """
    sections, hardening, distribution = strut.sections, strut.hardening, strut.softening.distribution
    count, fibres = sections.area.shape
    sideways = 0.0
    for k in range(len(strut.flange.modes)):
        sideways += strut.flange.modes[k, s] * q[2 * count + k]
    strains = q[s], q[count + s], sideways
    (loss0, rate0), (loss1, rate1) = _loss(strut, s, 0, q), _loss(strut, s, 1, q)
    loss2, rate2 = _loss(strut, s, 2, q)
    forces = k0 = k1 = k2 = l0 = l1 = l2 = (0.0, 0.0, 0.0)
    for f in range(fibres):
        levers, at = (1 - sections.height[f], sections.height[f], sections.side[f]), s * fibres + f
        strain, residual, area = inner(levers, strains), sections.residual[s, f], sections.area[s, f]
        if f < sections.plate_fibres:
            stress, modulus, new_plastic[at] = _plate_fibre(strut.plate, strain - strut.plate.start, plastic[at])
        else:
            trial = strain + residual - plastic[at]
            stress = min(max(trial, -sections.strength[s, f]), sections.strength[s, f])
            modulus, new_plastic[at] = 1.0 * (stress == trial), plastic[at] + trial - stress
        gain = hardening.modulus * (abs(strain) - hardening.start[f])
        if gain > 0:
            stress += min(gain, hardening.reserve[f]) if strain > 0 else -min(gain, hardening.reserve[f])
            modulus += hardening.modulus * (gain < hardening.reserve[f])
        # The residual stress is balanced; taking it off keeps its rounding from acting as a load.
        stress -= residual
        shares = distribution[0, f], distribution[1, f], distribution[2, f]
        # A buckle sheds compression only.
        kept, shed = area * (1 - inner((loss0, loss1, loss2), shares) * (stress > 0)), -area * max(stress, 0.0)
        forces, k = plus(forces, kept * stress, levers), kept * modulus
        k0, k1 = plus(k0, k * levers[0], levers), plus(k1, k * levers[1], levers)
        k2 = plus(k2, k * levers[2], levers)
        rates = shed * shares[0] * rate0, shed * shares[1] * rate1, shed * shares[2] * rate2
        l0, l1, l2 = plus(l0, levers[0], rates), plus(l1, levers[1], rates), plus(l2, levers[2], rates)
    return forces, (k0, k1, k2), (l0, l1, l2)


@kernel
def _loss(strut: Strut, s: int, cause: int, q: Array) -> tuple[float, float]:
    """The share of stress that one cause takes at station s, and its derivative by the averaged strain."""
    strain = dot(strut.softening.averaging[s, cause], q) - strut.plate.start * (cause == PLATE)
    loss, rate = _look_up(strut.softening.losses[cause], max(strain, 0.0))
    return loss, rate * (strain > 0)


@kernel
def _plate_fibre(law: PlateLaw, strain: float, plastic: float) -> tuple[float, float, float]:
    """Stress, tangent modulus and plastic state. The state is the stress by which yielding has lowered the fibre."""
    loading, modulus = _look_up(law.curve, strain)
    excess = strain - STRAINS[REVERSIBLE]
    elastic = law.curve[REVERSIBLE] + law.unloading * excess if excess > 0 else loading
    stress = min(elastic - plastic, loading)
    if excess > 0 and stress < loading:
        modulus = law.unloading
    return max(stress, -law.tension), modulus * (stress > -law.tension), max(plastic, elastic - loading)


@kernel
def _look_up(table: Array, strain: float) -> tuple[float, float]:
    """Value and slope of a table over `STRAINS`. The first interval continues into tension."""
    compression = min(strain, STRAINS[-2]) if strain > 0 else 0.0
    i = int(compression / (SPREAD + compression) * POINTS)
    slope = (table[i + 1] - table[i]) / (STRAINS[i + 1] - STRAINS[i])
    return table[i] + slope * (min(strain, STRAINS[-1]) - STRAINS[i]), slope


@kernel
def _add_loads(strut: Strut, q: Array, system: Array, curvature: Array, w: Array) -> None:
    """Subtract the axial force N and the second-order moment M of each station. `w` gets the total deflections."""
    span, held, growing, factor = strut.span, strut.held, strut.growing, q[-1]
    count, n, F, weights = len(span.bow), len(q), span.flexibility, span.weights
    N, k = held.force + factor * growing.force, held.destabilising + factor * growing.destabilising
    # The shear strain adds a deflection in proportion to the moment, on which the axial force acts too (Engesser).
    magnifier, mean_strain, redundant = 1 / (1 - N * span.shear_flexibility), dot(weights, q), n - 2
    for s in range(count):
        curvature[s] = q[s] - q[count + s]
    for s in range(count):
        w[s] = span.bow[s] + span.deflection_scale * dot(curvature, F[s])

    for s in range(count):
        at_plate, at_top, of_deflection = system[s], system[count + s], dot(w, F[s])
        M = magnifier * (N * w[s] + k * of_deflection + held.moment[s] + factor * growing.moment[s])
        M_rate = growing.force * (w[s] + span.shear_flexibility * M) + growing.destabilising * of_deflection
        # The load's share at the top of the stiffener, and its derivative by the factor. The plate has the rest.
        top = N * span.load_height - M
        top_rate = growing.force * span.load_height - magnifier * (M_rate + growing.moment[s])
        if span.redundant:
            top -= q[redundant]
            at_plate[redundant], at_top[redundant] = -1.0, 1.0
            system[redundant, s], system[redundant, count + s] = weights[s], -weights[s]
            system[redundant, n] += weights[s] * curvature[s]
        at_plate[n] += top - N + span.plate_shear * (q[s] - mean_strain)
        at_top[n] -= top
        at_plate[n - 1], at_top[n - 1] = top_rate - growing.force, -top_rate
        at_plate[s] += span.plate_shear
        for j in range(count):
            geometric = magnifier * span.deflection_scale * (N * F[s, j] + k * span.flexibility_squared[s, j])
            at_plate[j] -= geometric + span.plate_shear * weights[j]
            at_plate[count + j] += geometric
            at_top[j] += geometric
            at_top[count + j] -= geometric


@kernel
def control(strut: Strut, q: Array, direction: Array, c: Array) -> float:
    """Prescribe the strain that grows fastest. It goes on growing where load and shortening both turn back."""
    chosen, fastest, ds = 0, -1.0, 0.0
    for i in range(2 * len(strut.span.bow)):
        step = strut.step * (0.2 + 0.35 * max(abs(q[i]) - 1.2, 0.0))
        # The sign of a strain near zero may be rounding, so such a fibre is never taken to unload.
        unloads = q[i] * direction[i] < 0 and abs(q[i]) > step
        speed = abs(direction[i]) / step / (UNLOADING_HANDICAP if unloads else 1.0)
        if speed > fastest:
            chosen, fastest, ds = i, speed, step
    for i in range(len(q)):
        c[i] = (i == chosen) * (1.0 if direction[i] > 0 else -1.0)
    return ds


@kernel
def has_ended(strut: Strut, points: Array, count: int) -> bool:
    q, span, limits, averaging, highest = points[count - 1], strut.span, strut.limits, strut.softening.averaging, 0.0
    for s in range(len(span.bow)):
        added = span.deflection_scale * (dot(span.flexibility[s], q) - dot(span.flexibility[s], q[len(span.bow) :]))
        if abs(added) > limits.deflection or dot(averaging[s, PLATE], q) > strut.plate.limit:
            return True
        for cause in range(3):
            if dot(averaging[s, cause], q) > limits.strain:
                return True
    for i in range(count):
        highest = max(highest, points[i, -1])
    return q[-1] < limits.end_ratio * highest


follow = follower("strut", TOLERANCE, allocate, assemble, control, has_ended)
