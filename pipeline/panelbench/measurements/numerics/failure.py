"""Whether a fall in load after the peak is the specimen's failure, or the machine unloading it."""

import numpy as np

from panelbench.mechanics.arrays import Array, Mask

# A specimen that is held still relaxes by less than this share of its load.
MOST_RELAXATION = 0.15
# A record with this many readings on the way up would also show the way down of an unloading.
FINE_RECORD = 50


def failed_readings(lost: Array, recovery: Array, elastic_travel: float, readings_up: int) -> Mask:
    """The readings from the peak onwards that have lost too much load to lie on an elastic unloading line.

    `lost` is the share of the peak load that has gone, and `recovery` how far the travel has gone back. Unloading
    recovers `lost` times `elastic_travel`, which is the peak load over the stiffness. A failure recovers less than
    half of that, relaxation aside. If half the load goes within two readings of a fine record, three quarters will do.
    """
    failed = (lost > MOST_RELAXATION) & (recovery <= 0.5 * (lost - MOST_RELAXATION) * elastic_travel)
    start = int(np.argmax(lost > MOST_RELAXATION))
    if readings_up >= FINE_RECORD:
        at = slice(start, start + 2)
        failed[at] |= (lost[at] > 0.5) & (recovery[at] < 0.75 * lost[at] * elastic_travel)
    return failed
