"""The onset of plate buckling from strain gauges, after Chen, Hanson and Grondin (2004), SSC-433, section 4."""

import numpy as np

from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.reductions.signals import noise


def divergence_load(load: Array, strains: list[Array]) -> float:
    """The load at which gauges on the plate stop keeping step with one another; NaN if they never do.

    `load` rises to the peak. Each gauge is calibrated against it between 5 and 25 % of the peak, so that its zero, its
    sign and any eccentricity drop out, and reads a load from then on. The spread of those readings must reach a tenth
    of the peak. Its last rise through 2 and 4 % is extended back to zero, as one would with a ruler on the plot.
    """
    peak = load[-1]
    early = (load >= 0.05 * peak) & (load <= 0.25 * peak)
    if early.sum() < 3:
        early = load <= 0.4 * peak
    readings = [reading for strain in strains if (reading := _as_load(load, strain, early)) is not None]
    if len(readings) < 2:
        return np.nan
    spread = np.ptp(readings, axis=0)
    floor = float(np.median(spread[early]))
    level = max(0.02 * peak, 5 * max(map(noise, readings)))
    if spread[-1] < max(0.1 * peak, floor + 2 * level):
        return np.nan
    first, second = (_last_crossing(load, spread, floor + step * level) for step in (1, 2))
    onset = max(2 * first - second, load[early][-1])
    return onset if onset < 0.98 * peak else np.nan


def _as_load(load: Array, strain: Array, early: Mask) -> Array | None:
    """None for a gauge that is dead, or does not follow the load."""
    if early.sum() < 3 or not np.isfinite(strain).all() or np.ptp(strain[early]) == 0:
        return None
    if abs(np.corrcoef(load[early], strain[early])[0, 1]) < 0.9:
        return None
    slope, zero = np.polyfit(load[early], strain[early], 1)
    return (strain - zero) / slope


def _last_crossing(load: Array, spread: Array, level: float) -> float:
    below = np.flatnonzero(spread[:-1] <= level)[-1]
    return float(np.interp(level, spread[below : below + 2], load[below : below + 2]))
