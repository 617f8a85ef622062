"""What a laser scan shows: the plate among stray points, and the stiffeners that stand on it.

Strays are told by being sparse. x and y lie in the plate's plane, and w is the distance from it.
"""

from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array, Index, Mask

# A cell with less than this share of the usual count holds only strays.
SPARSE = 0.15
SECTIONS, HEIGHTS = 24, 4
FEWEST_ON_A_WEB = 8  # In each cell.
# Welded plating slopes by a few hundredths at most. A steeper surface is a weld, a fold or a fixture.
STEEPEST_PLATING = 0.1


@dataclass(frozen=True, eq=False)
class Cells:
    """Points sorted into cells. Each array has a value for each cell that holds a point."""

    counts: Index
    x: Array
    y: Array
    _sorted: Array

    @classmethod
    def of(cls, x: Array, y: Array, w: Array, size: tuple[float, float]) -> "Cells":
        i, j = ((values - values.min()) // step for values, step in zip((x, y), size, strict=True))
        keys = (i * (j.max() + 1) + j).astype(np.intp)
        order = np.lexsort((w, keys))
        starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
        counts = np.diff(starts, append=len(keys))
        mean_x, mean_y = (np.add.reduceat(values[order], starts) / counts for values in (x, y))
        return cls(counts, mean_x, mean_y, w[order])

    @property
    def dense(self) -> Mask:
        return self.counts >= SPARSE * _usual(self.counts)

    def quantile(self, share: float) -> Array:
        """Of w in each cell."""
        place = np.cumsum(self.counts) - self.counts + share * (self.counts - 1)
        return (self._sorted[np.floor(place).astype(np.intp)] + self._sorted[np.ceil(place).astype(np.intp)]) / 2


@dataclass(frozen=True, eq=False)
class Ridge:
    """A stiffener at `y`. `web` and `top` are rows of x, y and w that stand for its points; `web` may have none."""

    y: float
    web: Array
    top: Array


def _usual(counts: Index) -> float:
    """The count of the cell in which the typical point lies, which many cells of one stray each do not move."""
    return float(np.quantile(counts, 0.5, weights=counts, method="inverted_cdf"))


def footprint(x: Array, y: Array) -> Mask:
    """The points of the largest dense patch. Narrow gaps, such as a stiffener's shadow, do not divide it."""
    from scipy import ndimage

    low, high = np.quantile([x, y], [0.02, 0.98], axis=1)
    size = max(np.sqrt(20 * np.prod(high - low) / len(x)), (high - low).max() / 200)
    margin = int((high - low).max() / 2 / size) + 2
    shape = ((high - low) // size).astype(int) + 2 * margin + 1
    i, j = (
        np.clip((v - a) // size + margin, 0, n - 1).astype(np.intp) for v, a, n in zip((x, y), low, shape, strict=True)
    )
    counts = np.bincount(i * shape[1] + j, minlength=shape.prod()).reshape(shape)
    dense = counts >= SPARSE * _usual(counts.ravel())
    labels, _ = ndimage.label(ndimage.maximum_filter(dense, 2 * int(0.05 * (high - low).max() / size) + 3))
    largest = np.bincount(labels[dense], counts[dense]).argmax()
    return np.asarray(ndimage.maximum_filter(dense & (labels == largest), 3)[i, j])


def ridges(x: Array, y: Array, w: Array, clear: float) -> list[Ridge]:
    """The stiffeners that run along x, beyond `clear` of the plane and all on one side. The points lie over the plate.

    In the cross-section a stiffener is a dense, narrow patch whose points cover most of the length.
    """
    from scipy import ndimage

    length, width = np.ptp(x), np.ptp(y)
    size, off = np.sqrt(length * width) / 120, (np.abs(w) > clear) & (np.abs(w) < length / 2)
    per_strip = np.count_nonzero(np.abs(w) <= clear) * size / width
    off &= (y > y.min() + 0.03 * width) & (y < y.max() - 0.03 * width)  # Supports run along the edges.
    x, y, w = x[off], y[off], w[off]
    if len(x) < SECTIONS:
        return []
    i, j, k = (((v - v.min()) // step).astype(np.intp) for v, step in ((y, size), (w, size), (x, length / 11.99)))
    shape = (i.max() + 1, j.max() + 1, 12)
    counts = np.bincount(np.ravel_multi_index((i, j, k), shape), minlength=np.prod(shape)).reshape(shape)
    totals = counts.sum(axis=2)
    dense = (totals >= SPARSE / 2 * per_strip) & ((counts > totals[:, :, None] / 60).sum(axis=2) >= 9)
    labels, count = ndimage.label(ndimage.maximum_filter(dense, (5, 9)))
    patch_of = (labels * ndimage.maximum_filter(dense, 3))[i, j]
    patches = [own for label in range(1, count + 1) if np.ptp(y[own := patch_of == label]) < 0.6 * width]
    sides = [[own & (sign * w > 0) for own in patches if np.mean(sign * w[own] > 0) > 0.8] for sign in (1, -1)]
    lesser, greater = sorted(sides, key=lambda side: sum(own.sum() for own in side))
    if sum(own.sum() for own in lesser) > 0.3 * sum(own.sum() for own in greater):
        return []
    found = sorted((_ridge(x[own], y[own], w[own], dense[i, j][own]) for own in greater), key=lambda ridge: ridge.y)
    # A flange whose web is seen only at its foot is a patch of its own.
    return [ridge for place, ridge in enumerate(found) if not place or ridge.y - found[place - 1].y > 5 * size]


def foot(y: Array, w: Array, ridge: Ridge, b: float) -> tuple[float, float]:
    """The y between which the surface belongs to a stiffener: its welds, or the flanks of a fold.

    On each side it reaches to where the cross-section, as the median of narrow strips, is no longer steep.
    """
    strip, up = b / 50, np.sign(np.median(ridge.top[:, 2]))
    reaches = []
    for side in (-1, 1):
        away = side * (y - ridge.y)
        near = (away > 0) & (away < b / 3)
        reach = b / 25
        if near.any():
            strips = Cells.of(away[near], 0 * away[near], up * w[near], (strip, 1.0))
            at, height = strips.x[strips.dense], strips.quantile(0.5)[strips.dense]
            steep = height[:-2] - height[2:] > STEEPEST_PLATING * (at[2:] - at[:-2])
            reach = max(reach, at[2:][steep].max(initial=0) + strip / 2)
        reaches.append(ridge.y + side * reach)
    return reaches[0], reaches[1]


def _ridge(x: Array, y: Array, w: Array, dense: Mask) -> Ridge:
    height, step = np.abs(w), np.ptp(x) / (SECTIONS - 0.01)
    top = np.quantile(height[dense], 0.98)
    upper, lower = height > 0.9 * top, height < 0.75 * top
    tops = Cells.of(x[upper], y[upper], w[upper], (step, 1e9))
    crest = np.column_stack([tops.x, tops.y, tops.quantile(0.5)])[tops.dense]
    if np.mean(lower & dense) < 0.1:
        return Ridge(float(np.median(y[upper])), np.empty((0, 3)), crest)
    cells = Cells.of(x[lower], w[lower], y[lower], (step, np.ptp(w[lower]) / (HEIGHTS - 0.01)))
    near, far = cells.quantile(0.15), cells.quantile(0.85)
    # A cell that shows one face of the web, among others that show both, would pass for a deflection.
    usual = np.median((far - near)[cells.dense])
    alike = cells.dense & (cells.counts >= FEWEST_ON_A_WEB) & (np.abs(far - near - usual) <= max(0.3 * usual, 1.0))
    web = np.column_stack([cells.x, (near + far) / 2, cells.y])[alike & (alike.sum() >= SECTIONS * HEIGHTS / 2)]
    return Ridge(float(np.median(near + far)) / 2, web, crest)
