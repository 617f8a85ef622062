"""Channels that were zeroed or reset while the logger ran. Such a jump is no movement of the specimen."""

from typing import NamedTuple

import numpy as np

from panelbench.measurements.numerics.signals import MOST_JUMPS, least_jump, longest_spike, noise, span
from panelbench.mechanics.arrays import Array

# More lone jumps than this are the stairs of a channel that is read less often than it is logged.
MOST_RESETS = 5


class Jump(NamedTuple):
    """The step to the sample `at`. It is `alone` if the other signal takes no part in it."""

    at: int
    before: float
    after: float
    to_zero: bool
    alone: bool


def without_late_zero(load: Array, travel: Array) -> tuple[Array, list[Jump]]:
    """The load with zero for its readings before it was zeroed. A collapse is told by the test that follows none."""
    for jump in reversed(_lone_jumps(load, travel)):
        later = np.ptp(load[jump.at :]) if jump.to_zero else 0.0
        tared = jump.alone and later > 2 * np.abs(load[: jump.at]).max()
        if tared or (_idle(load, jump) and later > max(0.05 * abs(jump.before), 20 * noise(load))):
            return np.concatenate([np.zeros(jump.at), load[jump.at :]]), [jump]
    return load, []


def without_resets(travel: Array, load: Array, *, to_zero_only: bool = False) -> tuple[Array, list[Jump]]:
    """A travel or a strain without the jumps that the load does not share.

    Zeroed before the loading, it counts from that zero. Zeroed later, or set far back, its two parts are joined.
    """
    jumps, mended = _lone_jumps(travel, load), []
    if not jumps:
        return travel, []
    peak = int(np.abs(load).argmax())
    onwards = np.sign(travel[peak] - travel[0] - sum(jump.after - jump.before for jump in jumps if jump.at <= peak))
    far, travel = 0.1 * span(travel), travel.copy()
    for jump in jumps:
        step = jump.after - jump.before
        in_test = jump.alone and (jump.at <= peak or abs(load[jump.at]) > 0.05 * abs(load[peak]))
        if jump.to_zero and jump.at <= peak and np.ptp(load[: jump.at]) <= 0.05 * span(load):
            travel[: jump.at] = 0
        elif in_test and (jump.to_zero or (not to_zero_only and step * onwards < -far)):
            travel[jump.at :] -= step
        else:
            continue
        mended.append(jump)
    return travel, mended


def _idle(values: Array, jump: Jump) -> bool:
    return bool(np.ptp(values[: jump.at]) < 0.1 * abs(jump.before))


def _lone_jumps(values: Array, other: Array) -> list[Jump]:
    """Steps several times as large as any near them, which no spike has."""
    if len(values) < 12:
        return []
    steps, least = np.diff(values), least_jump(values)
    at = np.flatnonzero((steps > least) | (steps < -least))[:MOST_JUMPS]
    reach = np.arange(1, longest_spike(len(values)) + 2)
    near = at[:, None] + np.concatenate([-reach, reach])
    inside = (near >= 0) & (near < len(steps))
    near = near * inside
    around, others = (np.abs((each[near + 1] - each[near]) * inside) for each in (values, other))
    earlier, later = (side.max(axis=1, initial=0) for side in np.split(around, 2, axis=1))
    size, others = np.abs(steps[at]), others.max(axis=1, initial=0)
    to_zero = np.abs(values[at + 1]) <= np.clip(1.5 * np.maximum(earlier, later), 0.02 * size, 0.5 * size)
    lone = (size > 4 * earlier) & (size > np.where(to_zero, 2, 4) * later)
    if lone.sum() > MOST_RESETS:
        lone &= size > 4 * np.median(size[lone])
    alone = np.abs(other[at + 1] - other[at]) <= np.clip(2 * others, 0.01 * span(other), 0.1 * span(other))
    return [
        Jump(int(index) + 1, float(values[index]), float(values[index + 1]), bool(zero), bool(own))
        for index, zero, own in zip(at[lone], to_zero[lone], alone[lone], strict=True)
    ]
