"""The order of points that were picked from a drawn curve."""

import numpy as np

from panelbench.mechanics.arrays import Array, Index

MOST_TRACED = 5000


def drawn_order(x: Array, y: Array) -> Index:
    """The order in which a curve that starts near the origin runs through the points.

    That is the order of x, unless the given one or a walk to each nearest point is plainly shorter, as it is where the
    curve snaps back or falls straight down. Both axes count in proportion to their range.
    """
    points = np.column_stack([x / (np.ptp(x) or 1), y / (np.ptp(y) or 1)])
    distance = np.hypot(*points.T)

    def length(order: Index) -> float:
        return float(np.hypot(*np.diff(points[order], axis=0).T).sum())

    by_x = np.lexsort((y, x))
    others = [np.arange(len(x))[:: 1 if distance[0] <= distance[-1] else -1]]
    if len(x) <= MOST_TRACED:
        others.append(_walk(points, int(distance.argmin())))
    best = min(others, key=length)
    return best if length(best) < 0.98 * length(by_x) else by_x


def _walk(points: Array, start: int) -> Index:
    left, order = points.copy(), [start]
    for _ in range(len(points) - 1):
        left[order[-1]] = np.inf
        order.append(int(np.hypot(*(left - points[order[-1]]).T).argmin()))
    return np.array(order)


def is_jumbled(load: Array, shortening: Array) -> bool:
    """Whether the shortening leaps far back to more load than any unloading would leave, and goes on from there.

    No unloading is softer than the secant to the origin.
    """
    at = np.flatnonzero(-np.diff(shortening[:-1]) > 0.25 * np.ptp(shortening))
    secant = load[at] * np.maximum(shortening[at + 1], 0) / np.maximum(shortening[at], 1e-9)
    return bool(np.any(load[at + 1] > np.maximum(secant, 0) + 0.1 * load.max()))
