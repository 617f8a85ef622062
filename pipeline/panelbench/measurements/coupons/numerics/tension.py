"""Modulus and strengths from a tensile coupon's stress-strain curve."""

from dataclasses import dataclass

import numpy as np

from panelbench.measurements.coupons.numerics.necking import passes_maximum
from panelbench.measurements.coupons.numerics.yielding import HARDENED, LATEST_YIELD, Flow, upper_yield
from panelbench.measurements.numerics.signals import Line, block_means, compliance, first_loading, noise, straight_part
from panelbench.mechanics.arrays import Array

PROOF_STRAIN = 0.002
# Stands in for a modulus that the curve does not show, where the result does not depend on it.
STEEL = 206_000.0


@dataclass(frozen=True)
class Tensile:
    """Stresses in MPa; NaN where the curve does not show one. The elastic line starts at `strain_zero`.

    `E_halves` are the moduli of the lower and the upper half of the range that is fitted, where scatter cannot explain
    their difference. `paused` says that a dip in the stress at 0.2 % was bridged.
    """

    Rm: float
    past_maximum: bool
    E: float = np.nan
    ReH: float = np.nan
    Rp02: float = np.nan
    strain_zero: float = 0.0
    E_halves: tuple[float, float] = (np.nan, np.nan)
    paused: bool = False


def tensile_properties(stress: Array, strain: Array) -> Tensile:
    """Both signals are positive in tension. `strain` need not start at zero, and is NaN with the extensometer off."""
    measured = np.flatnonzero(np.isfinite(strain))
    plain = Tensile(float(stress.max()), passes_maximum(stress, strain, STEEL))
    if len(measured) < 5:
        return plain
    y, x = stress[measured], strain[measured]
    fitted = _elastic_line(y, x, plain.Rm)
    line = fitted or Line(STEEL, x[0] - y[0] / STEEL)
    plastic = x - line.origin - y / line.slope
    flow, proof = Flow.of(y, plastic), _proof_strength(y, plastic)
    if not (fitted or abs(flow.level(0.003, 0.005) - proof) <= 0.01 * proof):
        return plain
    before, after = np.max(flow.between(0.001, PROOF_STRAIN)), flow.level(0.003, 0.005)
    # A plateau has small dips of its own, and a curve that hardens has none.
    paused = bool(proof < (0.995 * before if after > before else 0.97 * after) - 7 * noise(y))
    proof = float(min(before, after)) if paused else proof
    upper, after_yield = upper_yield(y, plastic, proof, plain.Rm), 0
    if upper >= plain.Rm:  # The tensile strength is the largest stress after yielding.
        after_yield = int(measured[np.argmax(plastic >= min(0.004, plastic.max()))])
    strength = float(stress[after_yield:].max())
    past = passes_maximum(stress[after_yield:], strain[after_yield:], line.slope)
    on_plateau = upper > 0 and strength < HARDENED * max(proof, upper) and plastic.max() < LATEST_YIELD
    return Tensile(
        Rm=strength,
        past_maximum=past and not on_plateau,
        E=line.slope if fitted else np.nan,
        ReH=np.nan if past and not on_plateau and abs(upper - strength) < 0.005 * strength else upper,
        Rp02=proof,
        strain_zero=line.origin,
        E_halves=_halves(y, x, proof) if fitted and proof > 0 else plain.E_halves,
        paused=paused,
    )


def _rising(stress: Array, strain: Array, limit: float) -> tuple[Array, Array]:
    """Strain and stress on the first loading up to `limit`, averaged into a few hundred points."""
    end = int(np.argmax(stress > limit)) if stress.max() > limit else len(stress)
    size = end // 200 + 1
    x, y = block_means(strain[:end], size), block_means(stress[:end], size)
    first = first_loading(y)
    return x[first], y[first]


def _elastic_line(stress: Array, strain: Array, strength: float) -> Line | None:
    """Sought below half the tensile strength, and then again below 70 % of the proof strength that this gives."""

    def below(limit: float) -> Line | None:
        return straight_part(*_rising(stress, strain, limit), limit / 7, limit, 3 * limit / 7)

    line = below(0.5 * strength) or below(min(stress[0] + 0.15 * strength, 0.7 * strength))
    if line is None:
        return None
    first = int(np.argmax(stress > stress[0] + 0.05 * strength))
    leap = stress[first] - stress[0]
    if leap > 0.25 * strength and leap > 1.5 * line.slope * (strain[first] - strain[0]):
        return None  # One step spans the elastic range, and the line runs through yielded readings.
    proof = _proof_strength(stress, strain - line.origin - stress / line.slope)
    return (below(0.7 * proof) or line) if proof > 0 else line


def _halves(stress: Array, strain: Array, proof: float) -> tuple[float, float]:
    x, y = _rising(stress, strain, 0.7 * proof)
    halves = [(y >= low * proof) & (y <= (low + 0.3) * proof) for low in (0.1, 0.4)]
    if min(half.sum() for half in halves) < 3:
        return np.nan, np.nan
    (lower, lower_error), (upper, upper_error) = (compliance(x[half], y[half]) for half in halves)
    differ = min(lower, upper) > 0 and abs(lower - upper) > 2 * (lower_error + upper_error)
    return (1 / lower, 1 / upper) if differ else (np.nan, np.nan)


def _proof_strength(stress: Array, plastic: Array) -> float:
    """Where the curve first crosses the elastic line shifted by 0.2 %."""
    past = int(np.argmax((plastic >= PROOF_STRAIN) & (stress > 0.25 * stress.max())))
    if past == 0 or stress[past - 1] < 0.5 * stress[past]:
        return np.nan
    return float(np.interp(PROOF_STRAIN, plastic[past - 1 : past + 1], stress[past - 1 : past + 1]))
