"""Twenty-node bricks over the perfect shape: a cross-section of rectangles, extruded along the span.

They are what CalculiX expands its eight-node shells into. Written directly, they give the true section with no overlap
at the joints. The plate has two layers, and so four integration points through its thickness.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from panelbench.fe.case import Case
from panelbench.fe.layout import Layout, Shape, folds, is_wide
from panelbench.mechanics.arrays import Array, Index, Mask

PLATE, WEB, FLANGE = range(3)
# Elements to a half-wave of the plate, to half a span at least, and across half a bay beside the weld's tension block.
PER_WAVE, PER_HALF_SPAN, PER_HALF_BAY = 3.0, 5, 3
# Across half a bay of a wide model, which is dear. It costs a short half-wave about 0.4 % of accuracy.
PER_HALF_BAY_WIDE = 2
# A plate that folds has these across half a bay. Along the span it has these to a length b, and more at a support.
# The usual mesh would make it 4 % too strong.
FOLD_PER_HALF_BAY, FOLD_PER_WIDTH, FOLD_AT_SUPPORT = 5, 4.0, 11.0
# Lengths grow by this share from mid-span, where the panel fails, to a support that takes no moment from lateral load.
GRADING = 0.25
# The nodes of a brick in CalculiX's order, by their place along its local axes, which are y, z and x here.
_FACE = ((-1, -1), (1, -1), (1, 1), (-1, 1), (0, -1), (1, 0), (0, 1), (-1, 0))
LOCAL = np.array(
    [(*at, level) for ring, level in ((0, -1), (0, 1), (4, -1), (4, 1), (0, 0)) for at in _FACE[ring : ring + 4]]
)
TOLERANCE = 1e-6


@dataclass(frozen=True, eq=False)
class Mesh:
    """`nodes` is (node, xyz) and `bricks` (brick, 20). `part` says what each brick belongs to.

    `axis` is, for each node, the y of the nearest stiffener. `stations` are the x between bricks.
    """

    nodes: Array
    bricks: Index
    part: Index
    axis: Array
    stations: Array

    def at(self, **place: float) -> Mask:
        """The nodes with these coordinates: `mesh.at(x=0, z=0)`."""
        near = [np.abs(self.nodes[:, "xyz".index(name)] - value) < 10 * TOLERANCE for name, value in place.items()]
        return np.all(near, axis=0)

    def shares(self, part: int, **plane: float) -> Array:
        """For each node, the area that it stands for where a plane between bricks cuts a part.

        They are the forces of a unit stress: −1/12 of a face at each corner and 1/3 at each middle of a side.
        """
        (name,) = plane
        normal = "xyz".index(name)
        bricks = self.bricks[self.part == part]
        on = self.at(**plane)[bricks]
        bricks, on = bricks[on.sum(axis=1) == 8], on[on.sum(axis=1) == 8]
        sides = np.delete(np.ptp(self.nodes[bricks], axis=1), normal, axis=1)
        forces = np.where(np.arange(20) < 8, -1 / 12, 1 / 3) * on * sides.prod(axis=1)[:, None]
        once = np.unique(np.sort(np.where(on, bricks, -1), axis=1), axis=0, return_index=True)[1]
        return np.bincount(bricks[once].ravel(), forces[once].ravel(), len(self.nodes)).astype(float)


def weld_block(case: Case) -> float:
    """Width of the plate's tension block on each side of a weld line; at least a thickness beside the web."""
    balanced = case.b / 2 * case.plate_residual / (case.steels[PLATE].fy + case.plate_residual)
    return max(balanced, case.tw / 2 + case.t) if balanced else 0.0


def mesh_of(case: Case, layout: Layout, shape: Shape) -> Mesh:
    stiffeners = (rectangle for y in layout.stiffeners for rectangle in _stiffener(case, y))
    rectangles = np.array([*_plating(case, layout, shape), *stiffeners])
    stations = _stations(case, layout, _half_of_fold(case) if folds(case, shape) else _half_span(case, shape.waves))
    # Lowest and highest (y, z, x) of each brick.
    count = len(rectangles)
    low = np.column_stack([np.tile(rectangles[:, [0, 2]], (len(stations) - 1, 1)), np.repeat(stations[:-1], count)])
    high = np.column_stack([np.tile(rectangles[:, [1, 3]], (len(stations) - 1, 1)), np.repeat(stations[1:], count)])
    points = (low[:, None] * (1 - LOCAL) + high[:, None] * (1 + LOCAL))[..., [2, 0, 1]].reshape(-1, 3) / 2
    _, first, bricks = np.unique(np.rint(points / TOLERANCE + 0.123), axis=0, return_index=True, return_inverse=True)
    nodes, webs = points[first], np.array(layout.stiffeners or (0.0,))
    # An angle's flange may reach past the middle of the bay, but it lies on the side of growing y.
    beyond = np.where((nodes[:, 2] > case.t) & (case.stiffener == "angle"), case.bf / 2, 0.0)
    axis = webs[np.abs((nodes[:, 1] - beyond)[:, None] - webs).argmin(axis=1)]
    return Mesh(nodes, bricks.reshape(-1, 20), np.tile(rectangles[:, 4].astype(int), len(stations) - 1), axis, stations)


def _divided(case: Case, start: float, end: float, count: float) -> Array:
    return np.linspace(start, end, max(round(count * case.refinement), 1) + 1)


def _half_span(case: Case, waves: int) -> Array:
    """The stations from a support, at 0, to mid-span, at 1."""
    count = max(PER_WAVE * max(waves, case.L / case.b * (2 / 3)) / 2, PER_HALF_SPAN * min(case.L / case.b, 1.0), 3)
    hogging = case.ends == "clamped" or (case.ends == "continuous" and (case.carries("pressure") or case.carries("M")))
    even = _divided(case, 0.0, 1.0, math.ceil(count) + hogging)
    if hogging and not case.bare:
        return even - 2.4 * GRADING * np.sin(2 * np.pi * even) / (2 * np.pi) * (1 - even) - 0.1 * even * (1 - even)
    return even + (not case.bare and not case.carries("tau")) * GRADING * even * (1 - even)


def _half_of_fold(case: Case) -> Array:
    """Likewise, and closest within b/2 of the support, where the fold's hips lie."""
    widths = np.linspace(0.0, case.L / 2 / case.b, 200)
    bricks = FOLD_PER_WIDTH * widths + FOLD_AT_SUPPORT * np.tanh(2 * widths) / 2
    return np.interp(_divided(case, 0.0, bricks[-1], bricks[-1]), bricks, widths / widths[-1])


def _stations(case: Case, layout: Layout, half: Array) -> Array:
    span = np.concatenate([half, 2 - half[-2::-1]]) * case.L / 2
    both = np.concatenate([-span[:0:-1], span])
    return both[(both > layout.x[0] - TOLERANCE) & (both < layout.x[1] + TOLERANCE)]


def _plating(case: Case, layout: Layout, shape: Shape) -> list[tuple[float, ...]]:
    """Rectangles as (y from, y to, z from, z to, part)."""
    block = weld_block(case)
    welds = layout.stiffeners or (0.0, case.b)
    lines = [y + side * offset for y in welds for side in (-1, 1) for offset in (case.tw / 2, block) if offset]
    edges = np.unique([*layout.y, *(y for y in lines if layout.y[0] < y < layout.y[1])])
    free = case.b / 2 - max(block, case.tw / 2)
    usual = PER_HALF_BAY_WIDE if is_wide(case) and not case.bare else PER_HALF_BAY
    count = FOLD_PER_HALF_BAY if folds(case, shape) else usual
    pieces = [_divided(case, a, b, count * (b - a) / free)[1:] for a, b in pairwise(edges)]
    columns = np.concatenate([edges[:1], *pieces])
    layers = np.linspace(-case.t / 2, case.t / 2, 2 * max(round(case.refinement - 0.1), 1) + 1)
    return [(*across, *through, PLATE) for across in pairwise(columns) for through in pairwise(layers)]


def _stiffener(case: Case, y: float) -> list[tuple[float, ...]]:
    foot, top, left, right = case.t / 2, case.t / 2 + case.hw, y - case.tw / 2, y + case.tw / 2
    block = [foot] * (case.web_block > 0)
    rows = [*block, *_divided(case, foot + case.web_block, top, 3 if case.hw > 45 * case.tw else 2)]
    rectangles: list[tuple[float, ...]] = [(left, right, *row, WEB) for row in pairwise(rows)]
    if case.bf > 0 and case.tf > 0:
        outstand = max(case.bf - case.tw, 0.0) / (2 if case.stiffener == "tee" else 1)
        out = _divided(case, 0.0, outstand, 2 if outstand > 10 * case.tf else 1)[: None if outstand else 1]
        columns = [*(left - out[::-1] if case.stiffener == "tee" else [left]), *(right + out)]
        rectangles += [(*across, top, top + case.tf, FLANGE) for across in pairwise(columns)]
    return rectangles
