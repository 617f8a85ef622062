"""Whether a tensile test went past its largest stress."""

import numpy as np

from panelbench.measurements.numerics.failure import failed_readings
from panelbench.measurements.numerics.signals import block_means, noise
from panelbench.mechanics.arrays import Array


def passes_maximum(stress: Array, strain: Array, modulus: float) -> bool:
    """The strain goes on and the stress does not; or the stress falls, otherwise than by a pause or by unloading.

    `strain` is NaN where it was not measured.
    """
    top = int(stress.argmax())
    if _breaks(stress, strain, top, modulus):
        return True
    if stress[top:].min() < 0.99 * stress[top] and not _interrupted(stress, strain, top):
        return True
    size = len(stress) // 300 + 1
    y, x = block_means(stress, size), block_means(strain, size)
    top = int(y.argmax())
    if not np.isfinite(x[[0, top]]).all():
        return False
    last = int(np.nanargmax(x))
    reach, beyond = x[top] - x[0], x[last] - x[top]
    falls = y[top] - y[last] > 3 * noise(y)
    return bool(last > top and reach > 0 and beyond >= (0.02 if falls else 0.1) * reach)


def _breaks(stress: Array, strain: Array, top: int, modulus: float) -> bool:
    """Whether the coupon fractures after its largest stress, with or without a neck."""
    if not stress[top] > 0:
        return False
    lost = 1 - stress[top:] / stress[top]
    # After a fracture outside the gauge length the extensometer unloads elastically, so only the speed shows it.
    if top > 100 and lost[:3].max() > 0.5:
        return True
    return bool(failed_readings(lost, strain[top] - strain[top:], stress[top] / modulus, top).any())


def _interrupted(stress: Array, strain: Array, top: int) -> bool:
    """Whether the strain stopped while the stress was still climbing."""
    earlier = int(0.9 * top)
    if not np.isfinite(strain[[0, earlier, top]]).all():
        return False
    reach, gained = strain[top] - strain[0], strain[top] - strain[earlier]
    if not (reach > 0 and gained > 0.01 * reach) or np.nanmax(strain[top:]) - strain[top] > 0.02 * reach:
        return False
    # A neck outside the gauge length stops the strain too, but only once the curve has levelled off.
    nearby = int(np.argmax(strain >= strain[top] - 0.1 * reach))
    nearby -= nearby == top
    gain = (stress[top] - stress[nearby]) * 0.1 * reach / max(strain[top] - strain[nearby], 1e-9)
    return bool(gain > 0.007 * stress[top] or reach < 0.03)
