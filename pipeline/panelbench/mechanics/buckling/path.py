"""The path of an imperfect plate as its load grows, and the load factors at which it first yields."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.buckling.exact import exact_buckling
from panelbench.mechanics.buckling.galerkin import NO_PRESSURE, Marguerre, Pressure, Response
from panelbench.mechanics.buckling.loading import UNSTRESSED, Cases, Plate, Stresses
from panelbench.mechanics.buckling.series import Terms, half_waves
from panelbench.mechanics.roots import find_root


@dataclass(frozen=True)
class DeflectionPath:
    """The states from a load factor of 0 upwards. `amplitudes[step, m − 1, n − 1]` is the total deflection in mm.

    A path that is not `complete` ends at the last load factor for which equilibrium was found, and is empty if
    none was found under the held pressure. The load factors at first yield are NaN where the path does not reach it.
    """

    load_factor: Array
    amplitudes: Array
    responses: list[Response]
    complete: bool
    membrane_yield: float
    surface_yield: float


def enough_terms(plate: Plate, stresses: Stresses, initial: Mapping[Terms, float]) -> Terms:
    """Terms for the initial deflection, and for the third harmonic of square buckles and of the buckling mode."""
    a, b = float(plate.a), float(plate.b)
    waves = [(math.ceil(a / b), math.ceil(b / a))]
    if (mode := exact_buckling(Cases.of(plate, stresses)).modes[0]) is not None:
        waves.append(half_waves(mode.T if a < b else mode))
    wanted = [(7, 7), *((3 * m + 2, 3 * n + 2) for m, n in waves), *((m + 2, n + 2) for m, n in initial)]
    return max(m for m, _ in wanted), max(n for _, n in wanted)


def _follow(model: Marguerre, start: Array, factors: Array) -> list[Array]:
    """`start`, and the equilibrium at each load factor for as long as one is found."""
    states = [start]
    for factor in factors:
        if (state := model.settle(states[-1], factor)) is None:
            break
        states.append(state)
    return states


def load_path(
    plate: Plate,
    stresses: Stresses,
    initial: Mapping[Terms, float],
    factors: Array,
    *,
    terms: Terms | None = None,
    fy: float = math.inf,
    pressure: Pressure = NO_PRESSURE,
) -> DeflectionPath:
    """Follow one plate through `factors` × `stresses`. `initial[m, n]` is a term of its initial deflection, in mm.

    The plate stays elastic throughout; `fy` only marks first yield.
    """
    start = np.zeros(terms or enough_terms(plate, stresses, initial))
    for (m, n), amplitude in initial.items():
        start[m - 1, n - 1] = amplitude
    model, growing = Marguerre(plate, stresses, start, pressure), factors[factors > 0]
    # A held pressure is applied in the same steps, since a bowed plate may snap through under it.
    before = growing if pressure.held else growing[:0]
    pressed = _follow(Marguerre(plate, UNSTRESSED, start, Pressure(pressure.held)), model.initial, before)
    states = _follow(model, pressed[-1], growing) if len(pressed) > len(before) else []
    loads = [0.0, *growing][: len(states)]
    responses = [model.response(state, factor) for state, factor in zip(states, loads, strict=True)]

    def first_yield(stress: str) -> float:
        step = next((i for i, response in enumerate(responses) if getattr(response, stress) >= fy), None)
        if step is None:
            return math.nan
        if step == 0:
            return 0.0

        def excess(factor: Array) -> Array:
            state = model.settle(states[step - 1], factor[0])
            return np.array([math.nan if state is None else getattr(model.response(state, factor[0]), stress) - fy])

        return float(find_root(excess, np.array([loads[step - 1]]), np.array([loads[step]]), rtol=1e-6)[0])

    return DeflectionPath(
        np.array(loads),
        plate.t * np.reshape(states, (-1, *start.shape)),
        responses,
        complete=len(loads) > len(growing),
        membrane_yield=first_yield("von_mises_membrane"),
        surface_yield=first_yield("von_mises_surface"),
    )
