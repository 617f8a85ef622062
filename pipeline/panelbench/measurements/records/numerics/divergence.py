"""The onset of plate buckling from strain gauges, after Chen, Hanson and Grondin (2004), SSC-433, section 4."""

from typing import NamedTuple

import numpy as np

from panelbench.measurements.numerics.signals import noise
from panelbench.mechanics.arrays import Array, Mask

# A simply supported plate buckles at a strain of 3.6 (t/b)², which is this much for b/t = 270.
LEAST_STRAIN = 50e-6
# Below this strain (b/t = 120) a specimen is still bedding in, so only a gauge that reverses shows buckling.
BEDDED_IN = 250e-6
LEAST_FANNING = 0.1


class Onset(NamedTuple):
    """A load, or NaN and the reason for it."""

    load: float
    reason: str = ""


class Gauge(NamedTuple):
    """`reading` is the load that the gauge shows, and `rate` its strain for each unit of load."""

    reading: Array
    rate: float


def divergence_load(load: Array, strains: list[Array]) -> Onset:
    """The load at which gauges on the plate stop keeping step with one another. The strains are pure numbers.

    `load` rises to the peak. Each gauge is calibrated against it between 5 and 25 % of the way from the preload, so
    that its zero, its sign and any eccentricity drop out, and reads a load from then on. The spread of those readings
    must reach a tenth of the peak. Its last rise through 2 and 4 % is extended back to zero, as with a ruler.

    A specimen that beds in also sets the readings apart, as its gauges come to share the load more evenly. Buckling
    does the opposite: bending reverses the strain at a gauge, or at least makes the gauges' rates fan out.
    """
    peak, start = load[-1], max(load[0], 0)
    way = (load - start) / (peak - start) if peak > start else np.zeros_like(load)
    early = (way >= 0.05) & (way <= 0.25)
    if early.sum() < 3:
        early = way <= 0.4
    gauges = [gauge for strain in strains if (gauge := _calibrated(load, strain, early))]
    if len(gauges) < 2:
        return Onset(np.nan, "Fewer than two gauges follow the load from its start to its peak.")
    spread = np.ptp([gauge.reading for gauge in gauges], axis=0)
    floor, rate = float(np.median(spread[early])), float(np.mean([gauge.rate for gauge in gauges]))
    level = max(0.02 * peak, 5 * max(noise(gauge.reading) for gauge in gauges))
    if spread[-1] < max(0.1 * peak, floor + 2 * level):
        return Onset(np.nan, "The gauges do not diverge.")
    first, second = (_last_crossing(load, spread, floor + step * level) for step in (1, 2))
    onset = 2 * first - second
    reverses = any(gauge.reading.max() - gauge.reading[-1] > level for gauge in gauges)
    if not (reverses or _fan_out(gauges, load, (max(onset, start) + peak) / 2)):
        return Onset(np.nan, "The gauges only settle: none reverses, and their rates do not fan out.")
    if min(onset, spread[-1]) * rate < LEAST_STRAIN:
        return Onset(np.nan, f"The gauges part at, or by, less than {LEAST_STRAIN * 1e6:.0f} µm/m.")
    if not reverses and onset * rate < BEDDED_IN:
        return Onset(np.nan, f"The gauges only settle: none reverses, and they part below {BEDDED_IN * 1e6:.0f} µm/m.")
    if onset < load[early][-1]:
        return Onset(np.nan, "The gauges diverge from the start of the loading.")
    return Onset(onset) if onset < 0.98 * peak else Onset(np.nan, "The gauges diverge only at the peak.")


def _calibrated(load: Array, strain: Array, early: Mask) -> Gauge | None:
    """None for a gauge that is dead, or does not follow the load."""
    if early.sum() < 3 or not np.isfinite(strain).all() or np.ptp(strain[early]) == 0:
        return None
    if abs(np.corrcoef(load[early], strain[early])[0, 1]) < 0.9:
        return None
    slope, zero = np.polyfit(load[early], strain[early], 1)
    return Gauge((strain - zero) / slope, abs(slope))


def _fan_out(gauges: list[Gauge], load: Array, late: float) -> bool:
    """Whether the strains per unit load differ more above the load `late` than they did early in the test."""
    at = min(int(np.argmax(load >= late)), len(load) - 2)
    early = np.array([gauge.rate for gauge in gauges])
    rates = early * [gauge.reading[-1] - gauge.reading[at] for gauge in gauges] / (load[-1] - load[at])
    return bool(np.ptp(rates) > (np.ptp(early) / early.mean() + LEAST_FANNING) * np.abs(rates).mean())


def _last_crossing(load: Array, spread: Array, level: float) -> float:
    below = np.flatnonzero(spread[:-1] <= level)[-1]
    return float(np.interp(level, spread[below : below + 2], load[below : below + 2]))
