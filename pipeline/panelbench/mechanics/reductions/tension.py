"""Modulus and strengths from a tensile coupon's stress-strain curve."""

from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.reductions.signals import Line, block_means, first_loading, noise, straight_part

PROOF_STRAIN = 0.002
LATEST_YIELD = 0.03


@dataclass(frozen=True)
class Tensile:
    """Stresses in MPa; NaN where the curve does not show one. The elastic line starts at `strain_zero`."""

    Rm: float
    past_maximum: bool
    E: float = np.nan
    ReH: float = np.nan
    Rp02: float = np.nan
    strain_zero: float = 0.0


def tensile_properties(stress: Array, strain: Array) -> Tensile:
    """Both signals are positive in tension. `strain` need not start at zero, and is NaN with the extensometer off."""
    top = int(stress.argmax())
    strength = float(stress[top])
    past_maximum = _necks(stress[top:], strain[top:])
    measured = np.isfinite(strain)
    stress, strain = stress[measured], strain[measured]
    line = _elastic_line(stress, strain, strength) if len(stress) >= 5 else None
    if line is None:
        return Tensile(strength, past_maximum)
    strain = strain - line.origin
    proof = _proof_strength(stress, strain, line.slope)
    return Tensile(strength, past_maximum, line.slope, _upper_yield(stress, strain, proof), proof, line.origin)


def _necks(stress: Array, strain: Array) -> bool:
    """Whether the stress falls from its maximum, otherwise than by unloading at a small strain."""
    unloaded = strain[0] < LATEST_YIELD and strain[-1] < strain[0]
    return bool(stress.min() < 0.99 * stress[0] and not unloaded)


def _elastic_line(stress: Array, strain: Array, strength: float) -> Line | None:
    """Sought below half the tensile strength, and then again below 70 % of the proof strength that this gives."""

    def below(limit: float) -> Line | None:
        end = int(np.argmax(stress > limit)) or len(stress)
        size = end // 200 + 1
        x, y = block_means(strain[:end], size), block_means(stress[:end], size)
        first = first_loading(y)
        return straight_part(x[first], y[first], limit / 7, limit, 3 * limit / 7)

    line = below(0.5 * strength)
    proof = _proof_strength(stress, strain - line.origin, line.slope) if line else np.nan
    return (below(0.7 * proof) or line) if proof > 0 else line


def _proof_strength(stress: Array, strain: Array, modulus: float) -> float:
    """Where the curve first crosses the elastic line shifted by 0.2 %."""
    plastic = strain - stress / modulus
    past = int(np.argmax((plastic >= PROOF_STRAIN) & (stress > 0.25 * stress.max())))
    if past == 0:
        return np.nan
    return float(np.interp(PROOF_STRAIN, plastic[past - 1 : past + 1], stress[past - 1 : past + 1]))


def _upper_yield(stress: Array, strain: Array, proof: float) -> float:
    """The largest stress before the first fall of 0.5 % that lasts for 0.05 % of strain, or else a plateau's level."""
    if np.isnan(proof):
        return np.nan
    end = int(np.argmax(strain > LATEST_YIELD)) or len(strain)
    stress, strain = stress[:end], strain[:end]
    scatter = 7 * noise(stress)
    tops = np.flatnonzero(first_loading(stress))
    advancing = np.where(first_loading(strain), stress, np.inf)
    fall = stress[tops] - np.minimum.reduceat(advancing, tops)
    lasts = np.maximum.reduceat(strain, tops) - strain[tops]
    yields = (stress[tops] > 0.9 * proof) & (fall >= np.maximum(0.005 * stress[tops], scatter)) & (lasts >= 0.0005)
    if yields.any():
        return float(stress[tops[yields.argmax()]])
    start = strain[np.argmax(stress >= 0.995 * proof)]
    level = stress[(strain >= start + 0.004) & (strain <= start + 0.006)]
    flat = len(level) > 0 and abs(np.median(level) - proof) <= max(0.005 * proof, scatter / 2)
    return float(np.median(level)) if flat else np.nan
