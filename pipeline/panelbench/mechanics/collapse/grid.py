"""The integration points of a batch of cells, and the strains that a shape causes at them.

Lengths are in units of a/π, where a is the shorter side of a buckle. A deflection's amplitude is in units of that times
√εy, and an in-plane displacement's is a strain in εy, so that all unknowns are of the order of 1. Arrays are over
(panel, place along, place across). x runs from a node of the buckle, and y from the stiffener.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.batch import gauss_layers
from panelbench.mechanics.collapse.cell import Part
from panelbench.mechanics.collapse.cells import Cells
from panelbench.mechanics.panel import Panels

PLATE_POINTS, WEB_POINTS = 4, 3
# Above this β, axial load wrinkles the strips along the edges of a long half-wave, which takes a longer series.
WRINKLING_BETA = 2.0
# The phase that turns a sine into a cosine.
COSINE = np.pi / 2

# A function with its first and second derivatives.
Profile = tuple[Array, Array, Array]
# The rows that are not zero: 0 to 2 membrane strains, 3 to 5 bending strains, 6 and 7 slopes, 8 the displacement.
Strains = dict[int, Array]
DISPLACEMENT = 8


class Shape(NamedTuple):
    """What one unknown does to each part."""

    plate: Strains
    web: Strains = {}  # noqa: RUF012 (never changed)
    flange: Strains = {}  # noqa: RUF012


def sine(rate: Array | float, at: Array, phase: float = 0.0) -> Profile:
    value = np.sin(rate * at + phase)
    return value, rate * np.cos(rate * at + phase), -(rate**2) * value


def in_plane(along: Array | float, across: Array | float, shear: Array | float) -> Strains:
    return {0: np.add(along, across), 1: np.subtract(along, across), 2: np.asarray(shear)}


def places(count: int, start: float = 0.0, end: float = 0.5) -> Array:
    """The midpoints of `count` equal parts of each half of a half-wave, from `start` to `end` half-waves."""
    return (start + (np.arange(round(2 * count * (end - start))) + 0.5) / (2 * count))[:, None]


@cache
def _gauss(count: int) -> tuple[Array, Array]:
    at, weights = np.polynomial.legendre.leggauss(count)
    return (at + 1) / 2, weights / 2


class Grid:
    """Points at the shares `along` of a length `wave`: on half of the plate's width or the `whole`, and the stiffener.

    `residual` is the plate's compressive residual stress over its yield stress, and `side` the buckle's shorter side.
    `points` lie across half of the plate, beside the weld's tension block, and `web_points` up the web.
    """

    def __init__(
        self,
        p: Panels,
        wave: Array,
        side: Array,
        residual: Array,
        along: Array,
        whole: bool = False,
        points: int = PLATE_POINTS,
        web_points: int = WEB_POINTS,
    ) -> None:
        self.points = points
        self.p, self.residual, self.per_mm = p, residual[:, None, None], (np.pi / side)[:, None, None]
        self.root_strain = np.sqrt(p.fy_plate / p.E)[:, None, None]
        self.per_deflection = (self.per_mm / self.root_strain).ravel()
        length, b, self.t, self.hw, self.tw, self.tf = (
            size[:, None, None] * self.per_mm for size in (wave, p.b, p.t, p.hw, p.tw, p.tf)
        )
        self.along, self.across, self.x = np.pi / length, np.pi / b, along * length
        # The weld's tension block has the first point across the plate.
        block = self.residual / (1 + self.residual)
        at, weights = _gauss(points)
        self.y = b / 2 * np.concatenate([block / 2, block + (1 - block) * at], axis=2)
        shares = np.concatenate([block, (1 - block) * weights], axis=2)
        if whole:
            self.y, shares = np.concatenate([self.y, b - self.y], axis=2), np.tile(shares / 2, 2)
        self.z = self.hw * _gauss(web_points)[0]
        self.shares = {"plate": shares, "web": _gauss(web_points)[1], "flange": gauss_layers(2)[1]}
        self._waves: dict[tuple[str, int, float], Profile] = {}

    def wave(self, m: int, phase: float = 0.0) -> Profile:
        """m half-waves along the length."""
        return self._sine("x", m, phase, self.along, self.x)

    def width(self, n: int, phase: float = 0.0) -> Profile:
        """n half-waves across the plate."""
        return self._sine("y", n, phase, self.across, self.y)

    def _sine(self, axis: str, count: int, phase: float, rate: Array, at: Array) -> Profile:
        if (axis, count, phase) not in self._waves:
            self._waves[axis, count, phase] = sine(count * rate, at, phase)
        return self._waves[axis, count, phase]

    def deflect(self, along: Profile, across: Profile) -> Strains:
        (f, f1, f2), (g, g1, g2), half = along, across, self.t / 2 / self.root_strain
        first, second = half * f2 * g, half * f * g2
        return {3: first + second, 4: first - second, 5: 2 * half * f1 * g1, 6: f1 * g, 7: f * g1, 8: f * g}

    def slide(self, m: int, along: float, n: int, across: float) -> Strains:
        """The plate moves lengthwise, in m and n half-waves with the phases `along` and `across`."""
        (f, f1, _), (g, g1, _), rate = (
            self.wave(m, along),
            self.width(n, across),
            m * self.along if m else n * self.across,
        )
        return in_plane(f1 * g / rate, 0.0, f * g1 / rate)

    def spread(self, m: int, along: float, n: int, across: float) -> Strains:
        """The same for a movement across the plate."""
        (f, f1, _), (g, g1, _), rate = self.wave(m, along), self.width(n, across), n * self.across
        return in_plane(0.0, f * g1 / rate, f1 * g / rate)

    def stretch(self, m: int, n: int) -> list[Strains]:
        """u = sin mx cos ny and v = cos mx sin ny, which leave all edges straight."""
        return ([self.slide(m, 0.0, n, COSINE)] if m else []) + ([self.spread(m, COSINE, n, 0.0)] if n else [])

    def cells(self, deflections: Sequence[Shape], others: Sequence[Shape]) -> Cells:
        """The cells with these shapes as unknowns, and then the mean shortening.

        They have a plate or a stiffener only if some deflection moves it.
        """
        p, shortening = self.p, Shape(in_plane(-1.0, 0.0, 0.0), {0: -np.ones(1)}, {0: -np.ones(1)})
        shapes, count = [*deflections, *others, shortening], len(deflections)
        plate, stiffener = (self._part(shapes, count, names) for names in (("plate",), ("web", "flange")))
        moved = tuple(self._displacements(deflections, name) for name in ("plate", "flange", "web"))
        yields = np.stack([p.fy_plate * (1 - self.residual.ravel()), p.fy_web, p.fy_flange], 1) / p.fy_plate[:, None]
        work = np.zeros((len(p), 4, len(shapes)))
        if plate.area.size:
            strains = plate.membrane.reshape(len(p), len(plate.unknowns), 3, -1)
            total, difference, shear = np.einsum("pucn,pn->cpu", strains, plate.area)
            work[:, :3, plate.unknowns] = np.stack([-(total + difference) / 2, (difference - total) / 2, shear], axis=1)
            work[:, 3, :count] = np.einsum("pun,pn->pu", moved[0], plate.area) * (p.E / p.fy_plate / p.t)[:, None]
        return Cells(plate, stiffener, yields, work / p.fy_plate[:, None, None], moved)

    def _part(self, shapes: Sequence[Shape], deflections: int, names: Sequence[str]) -> Part:
        """The plate, or web and flange together. The first `deflections` of the shapes are deflections."""
        unknowns = np.flatnonzero([any(getattr(shape, name) for name in names) for shape in shapes])
        size, count = len(self.p), int((unknowns < deflections).sum())
        along = self.x.shape[1] if count else 0
        ends = np.cumsum([0, *(self.shares[name].shape[-1] for name in names)])
        # Both are over (panel, unknown, row, place along, place across), until the last three are joined.
        membrane = np.zeros((size, len(unknowns), 3, along, ends[-1]), dtype=np.float32)
        bending = np.zeros((size, count, 5, along, ends[-1]), dtype=np.float32)
        for name, start, end in zip(names, ends, ends[1:], strict=False):
            for j, unknown in enumerate(unknowns.tolist() if count else ()):
                for row, strain in getattr(shapes[unknown], name).items():
                    if row < DISPLACEMENT:
                        (membrane if row < 3 else bending)[:, j, row if row < 3 else row - 3, :, start:end] = strain
        points = along * ends[-1]
        material = (np.concatenate(arrays, axis=2) for arrays in zip(*map(self._material, names), strict=True))
        area, *others = (np.tile(a, (1, along, 1, 1)).reshape(size, points, a.shape[3]) for a in material)
        membrane, bending = membrane.reshape(size, len(unknowns), 3 * points), bending.reshape(size, count, 5 * points)
        return Part(unknowns, membrane, bending, area[..., 0], *others)

    def _displacements(self, deflections: Sequence[Shape], name: str) -> Array:
        """What each deflection moves the points of one part by, in mm."""
        moved = np.zeros((len(self.p), len(deflections), self.x.shape[1], self.shares[name].shape[-1]))
        for j, shape in enumerate(deflections):
            moved[:, j] = getattr(shape, name).get(DISPLACEMENT, 0.0)
        return moved.reshape(*moved.shape[:2], -1) / self.per_deflection[:, None, None]

    def _material(self, name: str) -> list[Array]:
        """The area, moduli, yield weights and residual stress of a part, over (panel, 1, place across, component)."""
        p, is_plate, shares = self.p, name == "plate", self.shares[name]
        area, fy = {
            "plate": (p.b * p.t, p.fy_plate),
            "web": (p.hw * p.tw, p.fy_web),
            "flange": (p.bf * p.tf, p.fy_flange),
        }[name]
        shear = 1 / (2 + 2 * p.nu)
        moduli = [1 / (2 - 2 * p.nu), shear, shear] if is_plate else [np.ones(len(p)), 1 / (1 - p.nu**2), shear]
        weights = np.array([1.0, 3.0 if is_plate else 1.0, 3.0]) * (p.fy_plate / fy)[:, None] ** 2
        residual = np.zeros((len(p), 1, shares.shape[-1], 3))
        if is_plate:
            residual[..., :2] = -self.residual[..., None] / 2
            residual[:, :, :: self.points + 1, :2] = 0.5
            residual *= 1 - 1e-9  # Just inside the yield surface, so that the tension block starts elastic.
        return [
            ((area / p.area)[:, None, None] * shares / self.x.shape[1])[..., None],
            np.broadcast_to(np.stack(moduli, axis=1)[:, None, None], residual.shape),
            np.broadcast_to(weights[:, None, None], residual.shape),
            residual,
        ]
