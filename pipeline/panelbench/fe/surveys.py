"""A measured survey as an initial shape."""

from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array

# The grid that the scattered points are brought to: places along the span, and across each bay.
ALONG, ACROSS_BAY = 49, 12
# Denser points are averaged over the cells of that grid, which also takes out a scanner's noise.
MOST_POINTS = 1500
# Points on the stiffener above this share of the highest give its sweep.
TOP = 0.75


@dataclass(frozen=True, eq=False)
class Survey:
    """`plate` is the deflection at (place along the span, `y`); y = 0 at the first web, or a bare plate's edge.

    `sweep` is (stiffener, place along the span), and NaN for one that was not surveyed. The deflection is towards the
    stiffener if `directed`, and otherwise of unknown sign.
    """

    y: Array
    plate: Array
    sweep: Array
    directed: bool

    def deflection(self, along: Array, y: Array) -> Array:
        """At shares of the span. A model that is wider than the survey repeats it."""
        from scipy.interpolate import RectBivariateSpline

        beyond = (y < self.y[0] - 1e-6) | (y > self.y[-1] + 1e-6)
        y = np.where(beyond, self.y[0] + (y - self.y[0]) % np.ptp(self.y), y)
        return RectBivariateSpline(np.linspace(0, 1, ALONG), self.y, self.plate).ev(along, y)

    def sideways(self, along: Array, stiffener: Array) -> Array:
        rows = np.array([np.interp(along, np.linspace(0, 1, ALONG), row) for row in self.sweep])
        return rows[stiffener.astype(int) % len(rows), np.arange(len(along))]


def survey_of(
    plate: Array, stiffener: Array, length: float, width: float, webs: Array, b: float, directed: bool
) -> Survey:
    """From the (x, y, w) of points on the plate and on its stiffeners. y and `webs` run from a long edge."""
    from scipy.interpolate import RBFInterpolator

    x, y = np.linspace(0, length, ALONG), np.linspace(0, width, max(round(ACROSS_BAY * width / b), 4) + 1)
    points = _averaged(plate, np.array([x[1], y[1]]))
    surface = RBFInterpolator(points[:, :2] / b, points[:, 2], smoothing=1e-6)
    grid = surface(np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1).reshape(-1, 2) / b).reshape(len(x), len(y))
    # The rig holds the ends of the stiffeners, or a bare plate's corners, so their twist and tilt are no imperfection.
    held = webs[[0, -1]] if len(webs) > 1 else y[[0, -1]]
    ends = [np.polyval(np.polyfit(held, np.interp(held, y, row), 1), y) for row in grid[[0, -1]]]
    grid -= np.linspace(ends[0], ends[1], len(x))
    if len(webs) == 1:
        first, last = (np.interp(webs[0], y, row) for row in grid[[0, -1]])
        grid -= np.linspace(first, last, len(x))[:, None]
    nearest = np.abs(stiffener[:, 1, None] - webs).argmin(axis=1) if len(webs) else np.empty(0)
    sweeps = [_sweep(stiffener[nearest == i], x) for i in range(len(webs))] or [np.full(len(x), np.nan)]
    return Survey(y - (webs[0] if len(webs) else 0.0), grid, np.array(sweeps), directed)


def _averaged(points: Array, cell: Array) -> Array:
    """One point for each place that was measured; for each cell of a coarser and coarser grid while there are many."""
    size = cell / 1000
    while True:
        _, group = np.unique(np.rint(points[:, :2] / size), axis=0, return_inverse=True)
        if group.max() < MOST_POINTS:
            return np.column_stack([np.bincount(group, column) / np.bincount(group) for column in points.T])
        size = np.maximum(size * 1.3, cell)


def _sweep(points: Array, x: Array) -> Array:
    """The top's distance from its chord, as the sine series that its points can support."""
    top = points[np.abs(points[:, 2]) >= TOP * np.abs(points[:, 2]).max(initial=0.0)]
    places = len(np.unique(np.rint(top[:, 0] / x[1])))
    if places < 3:
        return np.full(len(x), np.nan)
    waves = np.arange(1, min(max((places - 1) // 2, 1), 7) + 1) * np.pi / x[-1]
    terms = np.column_stack([np.sin(np.outer(top[:, 0], waves)), top[:, 0] / x[-1], np.ones(len(top))])
    return np.sin(np.outer(x, waves)) @ np.linalg.lstsq(terms, top[:, 1])[0][: len(waves)]
