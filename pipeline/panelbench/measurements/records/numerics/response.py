"""The peak, stiffness, energy and collapse of a load-shortening curve, in N and mm."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from panelbench.measurements.numerics.failure import FINE_RECORD, failed_readings
from panelbench.measurements.numerics.signals import block_means, first_loading, mostly_positive, noise, straight_part
from panelbench.mechanics.arrays import Array, Mask

# `respond` gives the first four. The others are for records that are no plain compression test.
Ending = Literal["collapsed", "plateau", "unloaded", "rising", "cyclic", "unclear"]

# The drop is read at this multiple of the shortening at the peak; from SUDDEN_DROP upwards the collapse is sudden.
DROP_AT, SUDDEN_DROP = 1.25, 0.25
RISING_BLOCKS = 400


@dataclass(frozen=True, eq=False)
class Curve:
    """Load and shortening, both positive in the direction of the test. `peak` is the sample with the largest load."""

    load: Array
    shortening: Array
    peak: int

    @property
    def rise(self) -> int:
        """How many samples the way up to the peak has, without any wait before the loading."""
        return int(np.count_nonzero(self.load[: self.peak + 1] > 0.05 * self.load[self.peak]))

    def rising(self, *signals: Array) -> list[Array]:
        """The load and `signals` on the first loading up to the peak, averaged into a few hundred points."""
        size = self.rise // RISING_BLOCKS + 1
        load, *others = (block_means(signal[: self.peak + 1], size) for signal in (self.load, *signals))
        first = first_loading(load)
        return [signal[first] for signal in (load, *others)]


@dataclass(frozen=True)
class Response:
    """What cannot be found is NaN. `peak_load` differs from `largest_reading` only where noise inflates that by 1 %."""

    peak_load: float
    largest_reading: float
    shortening_at_peak: float
    ending: Ending
    stiffness: float
    seating: float
    energy_to_peak: float
    energy: float
    drop: float

    @property
    def peak_reached(self) -> bool:
        return self.ending in ("collapsed", "plateau")

    @property
    def collapse(self) -> str | None:
        if np.isnan(self.drop):
            return None
        return "sudden" if self.drop >= SUDDEN_DROP else "gradual"


def orient(load: Array, travel: Array) -> Curve:
    """The curve from a machine's signals, whatever their signs and wherever the travel has its zero.

    The travel counts from its first reading, unless that is small enough to be the shortening under the first load.
    """
    load = mostly_positive(load)
    peak = int(load.argmax())
    start, at_peak = travel[0], travel[peak]
    direction = 1.0 if (at_peak if peak else travel[-1]) >= start else -1.0
    from_zero = 0 <= direction * start * load[peak] <= 2 * load[0] * direction * at_peak and load[0] < load[peak] / 2
    zero = 0.0 if from_zero else float(start)
    return Curve(load, travel - zero if direction > 0 else zero - travel, peak)


def respond(curve: Curve) -> Response:
    """Reduce a curve that is free of spikes."""
    load, shortening = curve.load, curve.shortening
    peak, peak_load, at_peak = _peak(curve)
    rising_load, rising_shortening = curve.rising(shortening)
    line = straight_part(rising_shortening, rising_load, 0.05 * peak_load, 0.7 * peak_load, 0.25 * peak_load)
    stiffness, seating = (line.slope, line.origin) if line else (np.nan, np.nan)
    reach = at_peak - (seating if seating < at_peak else 0.0)
    failed = _failed(curve, peak, peak_load, at_peak - 0.005 * reach, peak_load / stiffness if line else 0.0)
    ending = "collapsed" if failed.any() else _ending(curve, peak, peak_load, at_peak, reach)
    drop = _drop(curve, peak, peak_load, at_peak + (DROP_AT - 1) * reach, reach, failed)
    return Response(
        peak_load=peak_load,
        largest_reading=float(load[curve.peak]),
        shortening_at_peak=at_peak,
        ending=ending,
        stiffness=stiffness,
        seating=seating,
        energy_to_peak=_work(load[: peak + 1], shortening[: peak + 1]),
        energy=_work(load, shortening),
        drop=drop if ending in ("collapsed", "plateau") else np.nan,
    )


def _work(load: Array, shortening: Array) -> float:
    steps = np.diff(shortening)
    return float(load[:-1] @ steps + load[1:] @ steps) / 2


def _peak(curve: Curve) -> tuple[int, float, float]:
    """The peak's sample, load and shortening. Where noise decides which reading is largest, averages decide instead."""
    largest, size = float(curve.load[curve.peak]), curve.rise // 100 + 1
    means = block_means(curve.load, size)
    top = int(means.argmax())
    if size < 3 or largest - means[top] > 6 * noise(curve.load):
        return curve.peak, largest, float(curve.shortening[curve.peak])
    at_peak = float(curve.shortening[top * size : (top + 1) * size].mean())
    peak_load = largest if largest < 1.01 * means[top] else float(means[top])
    return min(top * size + size // 2, len(curve.load) - 1), peak_load, at_peak


def _failed(curve: Curve, peak: int, peak_load: float, at_peak: float, elastic_travel: float) -> Mask:
    """The readings from the peak onwards whose loss of load neither unloading nor noise explains."""
    lost = peak_load - curve.load[peak:]
    if not peak_load > 0:
        return np.zeros(len(lost), dtype=bool)
    failed = failed_readings(lost / peak_load, at_peak - curve.shortening[peak:], elastic_travel, curve.rise)
    return failed & (lost > 6 * noise(curve.load))


def _ending(curve: Curve, peak: int, peak_load: float, at_peak: float, reach: float) -> Ending:
    """How a record without a large loss of load ends. A small loss marks a peak only if the shortening goes on."""
    load, shortening = curve.load[peak:], curve.shortening[peak:]
    scatter, play = 6 * noise(curve.load), 5 * noise(curve.shortening)
    lost = peak_load - load
    onwards = shortening > at_peak + max(0.005 * reach, play)
    onwards &= shortening >= np.maximum.accumulate(shortening)
    if np.any(onwards & (lost > max(0.01 * peak_load, scatter))) and not _reloading(
        load[onwards], shortening[onwards] - at_peak, scatter, reach
    ):
        return "collapsed"
    near_top = curve.shortening[np.argmax(curve.load >= 0.995 * peak_load)]
    if reach > 0 and shortening.max() - near_top > 0.1 * reach + play:
        return "plateau"
    return "unloaded" if lost.max() > 0.15 * peak_load else "rising"


def _reloading(load: Array, advance: Array, scatter: float, reach: float) -> bool:
    """Whether the record ends while the load is climbing back after a pause."""
    return bool(advance[-1] < 0.15 * reach and load[0] + scatter < load[-1] >= load.max() - scatter)


def _drop(curve: Curve, peak: int, peak_load: float, target: float, reach: float, failed: Mask) -> float:
    """Share of the peak lost at the shortening `target`. If the test stops short, known only where already sudden."""
    load, shortening = curve.load[peak:], curve.shortening[peak:]
    past = int(np.argmax(shortening >= target))
    if past:
        # Between the readings of a coarse record the curve is unknown; a gap in a fine one is the collapse itself.
        pair = slice(past - 1, past + 1)
        left = np.interp(target, shortening[pair], load[pair]) if curve.rise < FINE_RECORD else load[past]
    else:
        left = load[failed | (shortening >= np.maximum.accumulate(shortening) - 0.005 * abs(reach))].min()
    drop = float(np.clip(1 - left / peak_load, 0, 1))
    return drop if past or drop >= SUDDEN_DROP else np.nan
