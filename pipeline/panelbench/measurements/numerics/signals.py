"""Noise, spikes and straight parts of sampled signals. Every function takes time in proportion to the samples."""

import math
from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array, Index, Mask

SAMPLE = 20_000
MOST_JUMPS = 100_000


@dataclass(frozen=True)
class Line:
    """y = slope × (x − origin)."""

    slope: float
    origin: float


def noise(values: Array) -> float:
    """Standard deviation of white noise, from the median second difference, which a smooth trend does not move."""
    if len(values) < 30:
        return 0.0
    at = np.arange(1, len(values) - 1, len(values) // SAMPLE + 1)
    second = values[at - 1] - 2 * values[at] + values[at + 1]
    return float(np.median(np.abs(second))) * 1.4826 / np.sqrt(6)


def span(values: Array) -> float:
    """The range of the values, without their most extreme hundredth."""
    low, high = np.quantile(values[:: len(values) // SAMPLE + 1], [0.005, 0.995], method="nearest")
    return float(high - low)


def least_jump(values: Array) -> float:
    """The smallest step that stands out from a signal's noise, and matters beside its range."""
    return max(8 * noise(values), 0.015 * span(values))


def longest_spike(samples: int) -> int:
    return min(max(samples // 100, 5), 20)


def spikes(values: Array) -> Mask:
    """Short runs that jump away and back, by steps far larger than those that lead up to them.

    A run has up to 5 samples, or up to 20 in a long record. The true peak of a coarse record is reached by steps like
    the ones before it, and so is no spike.
    """
    found = np.zeros(len(values), dtype=bool)
    if len(values) < 12:
        return found
    least = least_jump(values)
    found[_spike_samples(values, least)] = True
    if found.any():  # A spike hides one that follows it closely.
        rest = np.flatnonzero(~found)
        found[rest[_spike_samples(values[rest], least)]] = True
    return found


def _spike_samples(values: Array, least: float) -> Index:
    steps = np.diff(values)
    jumps = np.flatnonzero((steps > least) | (steps < -least))[:MOST_JUMPS]
    samples = []
    for width in range(1, longest_spike(len(values)) + 1):
        start = jumps[jumps + width < len(steps)]
        # At the very start there are no earlier steps, so the later ones stand in.
        lags = np.arange(1, width + 3)
        nearby = np.where(start[:, None] >= lags, start[:, None] - lags, start[:, None] + width + lags)
        usual = np.abs(steps[np.minimum(nearby, len(steps) - 1)]).max(axis=1, initial=0)
        inside = start[:, None] + np.arange(1, width + 1)
        before, after = values[start], values[start + width + 1]
        height = ((values[inside] - before[:, None]) * np.sign(steps[start])[:, None]).min(axis=1)
        samples.append(inside[(height > np.maximum(4 * usual, least)) & (np.abs(after - before) < height / 2)].ravel())
    return np.concatenate(samples)


def load_spikes(load: Array) -> Mask:
    """`spikes`, and a first or last reading that jumps beyond all the others."""
    found = spikes(load)
    if len(load) >= 12:
        inner = ~found[1:-1]
        largest = max(load[1:-1].max(where=inner, initial=0), -load[1:-1].min(where=inner, initial=0))
        for end, (last, *others) in ((0, load[:5]), (-1, load[:-6:-1])):
            jump = abs(last - others[0])
            found[end] = abs(last) > 1.05 * largest and jump > 4 * np.abs(np.diff(others)).max()
    return found


def mostly_positive(load: Array) -> Array:
    """The load with the sign that makes its largest reading positive."""
    return load if load.max() >= -load.min() else -load


def reversal(load: Array) -> int | None:
    """The first sample at which a load that is mostly positive has gone a tenth as far the other way, or None.

    An offset at the start is no reversal, and neither is the short rebound after a break.
    """
    level = max(0.1 * load.max(), 8 * noise(load))
    if not load.min() < -level:
        return None
    start = int(np.argmax(load > -level / 2))
    opposite = np.flatnonzero(load[start:] < -level)
    return start + int(opposite[0]) if len(opposite) > len(load) // 200 else None


def block_means(values: Array, size: int) -> Array:
    """Means of consecutive blocks of `size` samples; the last block may be shorter."""
    starts = np.arange(0, len(values), size)
    return values if size == 1 else np.add.reduceat(values, starts) / np.diff(starts, append=len(values))


def first_loading(load: Array) -> Mask:
    """Samples that exceed all before them, which leaves out holds, unloading and reloading."""
    return np.diff(np.maximum.accumulate(load), prepend=-np.inf) > 0


def straight_part(x: Array, y: Array, low: float, high: float, width: float) -> Line | None:
    """The steepest straight stretch of a rising curve with y between `low` and `high`, at least `width` long in y.

    Taking the steepest skips both the toe and the knee. Stretches that differ from it by no more than their scatter are
    pooled with it, so that noise does not pass for stiffness.
    """
    windows = [(y >= start) & (y <= start + width) for start in np.linspace(low, high - width, 9)]
    fits = [(window, *compliance(x[window], y[window])) for window in windows if window.sum() >= 4]
    fits = [fit for fit in fits if fit[1] > 0]
    if fits:
        _, least, error = min(fits, key=lambda fit: fit[1] + 2 * fit[2])
        chosen = np.any([window for window, value, own in fits if value <= least + 2 * (error + own)], axis=0)
    else:
        chosen = (y >= low) & (y <= high)
        chosen = chosen if chosen.sum() >= 2 else y <= high
    inverse = compliance(x[chosen], y[chosen])[0] if chosen.sum() >= 2 else 0.0
    return Line(1 / inverse, x[chosen].mean() - inverse * y[chosen].mean()) if inverse > 0 else None


def compliance(x: Array, y: Array) -> tuple[float, float]:
    """dx/dy by least squares, and its standard error."""
    dx, dy = x - x.mean(), y - y.mean()
    squares = dy @ dy
    if not squares > 0:
        return 0.0, 0.0
    slope = dx @ dy / squares
    return slope, np.sqrt(np.sum((dx - slope * dy) ** 2) / max(len(x) - 2, 1) / squares)


def thin(values: Array, most: int = 600) -> Index:
    """At most about `most` samples, in order, that keep both ends and the extremes of every stretch."""
    if len(values) <= most:
        return np.arange(len(values))
    size = math.ceil(2 * len(values) / most)
    picks = [0, len(values) - 1]
    for start in range(0, len(values), size):
        block = values[start : start + size]
        picks += [start + int(block.argmin()), start + int(block.argmax())]
    return np.unique(picks)
