"""Pauses in a test, in which the shortening is held and the load relaxes to its static value."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from panelbench.measurements.numerics.signals import block_means, noise
from panelbench.measurements.records.numerics.response import Curve
from panelbench.mechanics.arrays import Array

SHORTEST_HOLD = 10.0  # s
BLOCKS = 4000


@dataclass(frozen=True)
class Hold:
    start: float
    duration: float
    shortening: float
    load: float
    static_load: float


def find_holds(curve: Curve, time: Array) -> list[Hold]:
    """Stretches of ten seconds or more, above a tenth of the peak load, in which the shortening stands still."""
    size = len(time) // BLOCKS + 1
    clock, shortening, load = (block_means(signal, size) for signal in (time, curve.shortening, curve.load))
    reach, peak_load = curve.shortening[curve.peak], curve.load[curve.peak]
    elapsed = time[curve.peak] - time[np.argmax(curve.load > 0.05 * peak_load)]
    if not (reach > 0 and elapsed > 0):
        return []
    speed = reach / elapsed
    band = max(5 * noise(shortening), 0.001 * reach)
    holds = []
    for run in _level_runs(shortening, band):
        duration = clock[run][-1] - clock[run][0]
        if len(clock[run]) < 3 or not duration >= max(SHORTEST_HOLD, 3 * band / speed):
            continue
        early, late = (half.mean() for half in np.array_split(shortening[run], 2))
        start_load = float(load[run][:3].max())
        static_load = float(np.median(load[run][-max(len(load[run]) // 10, 1) :]))
        still = abs(late - early) < 0.1 * speed * duration / 2
        if still and 0.1 * peak_load < static_load < start_load + 0.01 * peak_load and static_load > 0.85 * start_load:
            holds.append(Hold(clock[run][0], duration, float(np.median(shortening[run])), start_load, static_load))
    return holds


def _level_runs(values: Array, band: float) -> Iterator[slice]:
    """Consecutive stretches, in each of which no two values in a row lie `band` from the mean of those before."""
    start, total = 0, 0.0
    for index, (value, following) in enumerate(zip(values.tolist(), [*values[1:].tolist(), np.inf], strict=True)):
        mean = total / (index - start) if index > start else value
        if min(abs(value - mean), abs(following - mean)) > band:
            yield slice(start, index)
            start, total = index, 0.0
        total += value
    yield slice(start, len(values))


def static_peak(holds: list[Hold], peak_load: float) -> float:
    """The largest static load, provided that some hold began within 3 % of the peak."""
    if not any(hold.load >= 0.97 * peak_load for hold in holds):
        return np.nan
    return max(hold.static_load for hold in holds)
