"""The axes of a flat, rectangular set of points. `points` has a row of x, y and z for each."""

from collections.abc import Iterator

import numpy as np

from panelbench.mechanics.arrays import Array, Mask

TRIALS, TRIED_POINTS = 300, 4000


def principal_axes(points: Array) -> tuple[Array, Array]:
    """The directions in which the points spread, as rows from the widest to the narrowest, and those spreads."""
    variances, directions = np.linalg.eigh(np.cov(points.T))
    return directions.T[::-1], np.sqrt(np.maximum(variances[::-1], 0))


def axes_in_plane(normal: Array) -> Array:
    """Rows: the two directions in the plane that are nearest to the file's own axes, and the normal."""
    up = int(np.abs(normal).argmax())
    normal = normal * np.sign(normal[up])
    first, second = np.delete(np.eye(3), up, axis=0)
    along = first - (first @ normal) * normal
    along /= np.linalg.norm(along)
    across = np.cross(normal, along)
    return np.array([along, across * np.sign(across @ second), normal])


def turned(axes: Array, angle: float) -> Array:
    """The axes, turned about the third."""
    cos, sin = np.cos(angle), np.sin(angle)
    return np.asarray(np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) @ axes, dtype=float)


def bounds(values: Array, trim: float) -> Array:
    """The lower and upper ends of each column's evenly spread values, judged without the share `trim` at each."""
    low, high = np.quantile(values, [trim, 1 - trim], axis=0)
    margin = (high - low) * trim / (1 - 2 * trim)
    return np.array([low - margin, high + margin])


def tightest_angle(points: Array, trim: float = 0.0) -> tuple[float, float]:
    """The turn about z, within 45°, that gives the smallest rectangle round the points; and the share of area saved."""

    def area(angle: float) -> float:
        return float(np.prod(np.diff(bounds(points @ turned(np.eye(3), angle)[:2].T, trim), axis=0)))

    best, step = 0.0, np.radians(5)
    for reach in (9, 4, 4, 4, 4):
        best = min(best + step * np.arange(-reach, reach + 1), key=area)
        step /= 4
    return float(best), 1 - area(best) / area(0.0)


def dominant_planes(points: Array, thickness: float, most: int = 3) -> Iterator[tuple[Array, Mask]]:
    """The normals of the planes that hold most points within `thickness`, and those points, by seeded random trials."""
    rng, free = np.random.default_rng(0), np.ones(len(points), dtype=bool)
    for _ in range(most):
        if free.sum() < len(points) / 20:
            return
        tried = rng.choice(points[free], TRIED_POINTS)
        corners = rng.choice(tried, (3, TRIALS))
        normals = np.cross(corners[1] - corners[0], corners[2] - corners[0])
        sizes = np.linalg.norm(normals, axis=1)
        if not sizes.max() > 0:
            return
        origins, normals = corners[0][sizes > 0], normals[sizes > 0] / sizes[sizes > 0, None]
        best = (np.abs(tried @ normals.T - (origins * normals).sum(axis=1)) < thickness).sum(axis=0).argmax()
        origin, normal = origins[best], normals[best]
        for _ in range(3):
            own = free & (np.abs((points - origin) @ normal) < thickness)
            origin, normal = points[own].mean(axis=0), principal_axes(points[own])[0][2]
        yield normal, own
        free = free & ~own
