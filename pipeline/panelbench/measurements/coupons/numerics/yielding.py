"""The yield plateau and the upper yield strength of a tensile coupon. Strains here are plastic strains."""

from dataclasses import dataclass

import numpy as np

from panelbench.measurements.numerics.signals import first_loading, noise
from panelbench.mechanics.arrays import Array

# A plateau starts by the first of these strains, however rounded the knee before it, and ends by the second.
LATEST_ONSET, LATEST_YIELD = 0.01, 0.03
STEP = 0.00025
# On a plateau the stress gains less than this share over a strain of 0.25 %.
MOST_GAIN = 0.0025
# A stress this many times the plateau's shows that the steel has gone on to harden.
HARDENED = 1.03
# A yield drop loses this share of the stress, and lasts for this strain.
LEAST_DROP, SHORTEST_DROP = 0.005, 0.0005


@dataclass(frozen=True, eq=False)
class Flow:
    """The stress against the plastic strain, from the readings at which that is larger than ever before."""

    plastic: Array
    stress: Array

    @classmethod
    def of(cls, stress: Array, plastic: Array) -> "Flow":
        onwards = first_loading(plastic)
        return cls(plastic[onwards], stress[onwards])

    def between(self, start: float, end: float) -> Array:
        """The stress at even steps of plastic strain; NaN beyond the last reading."""
        return np.interp(np.linspace(start, end, 41), self.plastic, self.stress, right=np.nan)

    def level(self, start: float, end: float) -> float:
        return float(np.median(self.between(start, end)))


def upper_yield(stress: Array, plastic: Array, proof: float, strength: float) -> float:
    """ReH, or NaN for a steel that yields continuously. `strength` is the largest stress of the whole test.

    A steel has a yield point if it has a plateau. ReH is then the stress before the first drop on that plateau, or
    the plateau's level if there is no drop.
    """
    if np.isnan(proof):
        return np.nan
    flow = Flow.of(stress, plastic)
    end = int(np.argmax(plastic > LATEST_YIELD)) or len(plastic)
    stress, plastic = stress[:end], plastic[:end]
    scatter = 7 * noise(stress)
    plateau = _plateau(flow, Flow.of(np.maximum.accumulate(stress), plastic), scatter, proof)
    if plateau is None or _is_tensile_strength(plateau, flow, proof, strength):
        return np.nan
    drops = _stresses_before_drops(stress, plastic, scatter)
    drops = drops[(drops >= (1 - LEAST_DROP) * plateau.first_stress) & (drops <= plateau.highest_stress)]
    return float(drops[0]) if len(drops) else flow.level(plateau.start, min(plateau.end, flow.plastic[-1]))


@dataclass(frozen=True)
class Plateau:
    """The strains at its ends, the stress at its start, and the highest stress up to its end."""

    start: float
    end: float
    first_stress: float
    highest_stress: float


def _plateau(flow: Flow, envelope: Flow, scatter: float, proof: float) -> Plateau | None:
    """The first stretch over which the stress stops rising. `envelope` has the highest stress so far.

    The stress at each strain is compared with the median from 0.1 to 0.4 % further on, which a pause does not move.
    """
    strains = np.arange(STEP, min(flow.plastic[-1] - 0.001, LATEST_YIELD), STEP)
    highest = np.interp(strains, envelope.plastic, envelope.stress)

    def median(low: float, high: float) -> Array:
        around = strains[:, None] + np.linspace(low, high, 41)
        return np.asarray(np.median(np.interp(around, flow.plastic, flow.stress), axis=1))

    reached = np.maximum(median(-2 * STEP, 2 * STEP), highest - scatter / 2)
    # Where the readings end within the window, only a drop shows that the stress has stopped rising.
    allowed = np.where(strains + 0.004 <= flow.plastic[-1], MOST_GAIN, -LEAST_DROP)
    level = (median(0.001, 0.004) <= (1 + allowed) * reached) & (reached > 0.9 * proof)
    if not level[strains <= LATEST_ONSET].any():
        return None
    first = int(level.argmax())
    last = first + int(np.append(level[first:], False).argmin()) - 1
    end = strains[last] + 0.0025
    return Plateau(strains[first], end, reached[first], float(np.interp(end, envelope.plastic, envelope.stress)))


def _is_tensile_strength(plateau: Plateau, flow: Flow, proof: float, strength: float) -> bool:
    """The stress stops rising at Rm too, which in a cold-worked steel comes as early as a plateau would.

    Hardening afterwards rules that out. Without it, a plateau must start as yielding does, and must not keep falling.
    """
    if strength >= HARDENED * plateau.first_stress:
        return False
    stress = flow.between(plateau.start, min(flow.plastic[-1], plateau.start + LATEST_YIELD))
    quarters = np.median(stress[1:].reshape(4, -1), axis=1)
    keeps_falling = np.all(np.diff(quarters) < -0.001 * quarters[0])
    return bool(keeps_falling or (plateau.start > 0.003 and plateau.first_stress > 1.02 * proof))


def _stresses_before_drops(stress: Array, plastic: Array, scatter: float) -> Array:
    """Each new maximum of the stress that is followed by a lasting drop, in the order of the test."""
    tops = np.flatnonzero(first_loading(stress))
    drop = stress[tops] - np.minimum.reduceat(np.where(first_loading(plastic), stress, np.inf), tops)
    lasts = np.maximum.reduceat(plastic, tops) - plastic[tops]
    return stress[tops[(drop >= np.maximum(LEAST_DROP * stress[tops], scatter)) & (lasts >= SHORTEST_DROP)]]
