"""The two buckles that a stiffened plate is analysed for: the plate's own, and the tripping of the stiffener.

Lengths are in units of a/π for the half-wave a. A deflection's amplitude is in units of that times √εy, and an in-plane
displacement's times εy, so that all unknowns are of the order of 1. By symmetry the points cover half of the half-wave,
half of the plate's width, and the whole stiffener. The deflections come first among the unknowns.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.batch import gauss_layers
from panelbench.mechanics.collapse.cell import Cell
from panelbench.mechanics.panel import Panels
from panelbench.mechanics.section import lateral_inertia
from panelbench.mechanics.widths import plate_rigidity

# The odd harmonics along the wave that deflections have, and the even ones of in-plane displacements.
ODD, EVEN = (1, 3), (2, 4)
ALONG = ((np.arange(4) + 0.5) * np.pi / 8)[:, None]
PLATE_POINTS, WEB_POINTS = 4, 3

# A function with its first and second derivatives.
Profile = tuple[Array, Array, Array]
# The rows of `Cell.shapes` that are not zero: 0 to 2 membrane strains, 3 to 5 bending strains, 6 and 7 slopes.
Strains = dict[int, Array]


class Shape(NamedTuple):
    """What one unknown does to each part."""

    plate: Strains
    web: Strains
    flange: Strains


def tripping_wave(p: Panels) -> Array:
    """The half-wave with the least elastic tripping stress, on the springs of plate and web in series."""
    web_rigidity = plate_rigidity(p) * (p.tw / p.t) ** 3
    spring = 1 / (1 / _plate_spring(p) + p.hw / (3 * web_rigidity))
    warping = web_rigidity * p.hw**3 / 3 + p.E * np.where(p.bf > 0, lateral_inertia(p), 0.0) * (p.hw + p.tf / 2) ** 2
    return np.minimum(np.pi * (warping / spring) ** 0.25, p.L_tripping)


def plate_cell(p: Panels, wave: Array, deflection: Array, residual: Array, step: Array | float) -> Cell:
    """Plate and stiffener, turning together at their joint. The long edges stay straight and are free to move in.

    `deflection` is the plate's initial amplitude in square half-waves. A shorter wave gets less in proportion, as the
    harmonics of a welded plate's trough do. `residual` is its compressive residual stress over its yield stress.
    """
    grid = _Grid(p, wave, residual)
    sine, third, double = (_sine(n * grid.across, grid.y) for n in (1, 3, 2))
    squared = (sine[0] ** 2, grid.across * double[0], grid.across * double[1])
    zero = np.zeros_like(grid.across)
    profiles = [(sine, grid.across), (squared, zero), (third, 3 * grid.across)]
    turning = [(1, profile) for profile in profiles] + [(m, profile) for m in ODD[1:] for profile in profiles[:2]]
    shapes = [grid.sway(m, slope, 1)._replace(plate=grid.deflect_plate(m, across)) for m, (across, slope) in turning]
    web_bending = len(shapes)
    shapes += [*grid.web_bending(), *grid.plate_membrane(), *grid.stiffener_membrane()]

    initial, amplitude, spring = np.zeros((3, len(p), len(shapes) + 1))
    initial[:, 0] = deflection * wave / np.minimum(p.b, p.L_plate) * grid.per_deflection
    # A flange is straight to begin with, so there the web takes up the joint's initial rotation.
    initial[:, web_bending] = np.where(p.bf > 0, -initial[:, 0] * np.pi * (p.hw + p.t / 2) / p.b, 0.0)
    amplitude[:, :3] = 1.0, 1.0, -1.0
    return grid.cell(shapes, ("plate", "web", "flange"), initial, amplitude, spring, step)


def tripping_cell(p: Panels, sway: Array, step: Array | float) -> Cell:
    """The stiffener alone, on the plate as an elastic spring. `sway` is the initial amplitude at its top."""
    grid = _Grid(p, tripping_wave(p), np.zeros(len(p)))
    shapes = [*(grid.sway(m, 1 / grid.hw, 1) for m in ODD), *grid.web_bending(), *grid.stiffener_membrane()]
    initial, amplitude, spring = np.zeros((3, len(p), len(shapes) + 1))
    initial[:, 0] = sway * grid.per_deflection
    amplitude[:, [0, len(ODD), len(ODD) + 1]] = 1.0
    spring[:, : len(ODD)] = (_plate_spring(p) / (2 * p.fy_plate * p.area * grid.hw[:, 0, 0] ** 2))[:, None]
    return grid.cell(shapes, ("web", "flange"), initial, amplitude, spring, step)


def _plate_spring(p: Panels) -> Array:
    """Moment per length and radian from the plating on both sides, when neighbouring stiffeners turn opposite ways."""
    return 4 * plate_rigidity(p) / p.b


def _sine(rate: Array | float, at: Array) -> Profile:
    return np.sin(rate * at), rate * np.cos(rate * at), -(rate**2) * np.sin(rate * at)


def _gauss(count: int) -> tuple[Array, Array]:
    places, weights = np.polynomial.legendre.leggauss(count)
    return (places + 1) / 2, weights / 2


class _Grid:
    """The integration points of a batch of cells, as arrays over (panel, place along, place across)."""

    def __init__(self, p: Panels, wave: Array, residual: Array) -> None:
        self.p, self.residual = p, residual[:, None, None]
        self.per_deflection = np.pi / wave / np.sqrt(p.fy_plate / p.E)
        self.root_strain = np.sqrt(p.fy_plate / p.E)[:, None, None]
        b, self.t, self.hw, self.tw, bf, self.tf = (
            (size * np.pi / wave)[:, None, None] for size in (p.b, p.t, p.hw, p.tw, p.bf, p.tf)
        )
        self.across = np.pi / b
        # The weld's tension block has the first point across the plate.
        block = self.residual / (1 + self.residual)
        places, weights = _gauss(PLATE_POINTS)
        self.y = b / 2 * np.concatenate([block / 2, block + (1 - block) * places], axis=2)
        web_places, web_weights = _gauss(WEB_POINTS)
        self.z = self.hw * web_places
        flange_places, flange_weights = gauss_layers(2)
        # An angle's flange is centred on the web, and spread to give the stiffener's own sideways stiffness.
        spread = np.sqrt(12 * lateral_inertia(p) / np.maximum(p.tf * p.bf**3, 1e-30))
        self.outstand = bf * np.where(p.stiffener == "angle", spread, 1.0)[:, None, None] * (flange_places - 0.5)
        self.shares = {
            "plate": np.concatenate([block, (1 - block) * weights], axis=2),
            "web": web_weights,
            "flange": flange_weights,
        }

    def deflect_plate(self, m: int, across: Profile) -> Strains:
        (f, f1, f2), (g, g1, g2), half = _sine(m, ALONG), across, self.t / 2 / self.root_strain
        return {3: half * (f2 * g + f * g2), 4: half * (f2 * g - f * g2), 5: 2 * half * f1 * g1, 6: f1 * g, 7: f * g1}

    def sway(self, m: int, size: Array, power: int) -> Shape:
        """The stiffener moves sideways by `size` × height^`power`. Power 1 turns it about the plate's mid-plane."""

        def profile(z: Array) -> Profile:
            if power == 1:
                return size * (z + self.t / 2), size + 0 * z, 0 * z
            return size * z**power, size * power * z ** (power - 1), size * power * (power - 1) * z ** (power - 2)

        (f, f1, f2), (g, g1, g2), (top, turn, _) = _sine(m, ALONG), profile(self.z), profile(self.hw)
        top, y = top + turn * self.tf / 2, self.outstand
        half_web, half_flange = self.tw / 2 / self.root_strain, self.tf / 2 / self.root_strain
        web = {3: half_web * f2 * g, 4: half_web * f * g2, 5: 2 * half_web * f1 * g1, 6: f1 * g}
        flange = {
            0: -y * f2 * top / self.root_strain,
            3: half_flange * f2 * turn * y,
            5: 2 * half_flange * f1 * turn,
            6: f1 * top,
            7: f1 * turn * y,
        }
        return Shape({}, web, flange)

    def web_bending(self) -> list[Shape]:
        return [self.sway(m, self.hw**-power, power) for m in ODD for power in (2, 3)]

    def plate_membrane(self) -> list[Shape]:
        """u = sin mx cos ny, which the stiffener follows, v = cos mx sin ny, and a uniform transverse strain."""

        def strains(x: Array, y: Array, shear: Array) -> Strains:
            return {0: x + y, 1: x - y, 2: shear}

        zero = 0 * self.y
        shapes = [Shape(strains(zero, zero + 1, zero), {}, {})]
        for m in (0, *EVEN):
            for n in (0, *EVEN):
                rate = n * self.across
                even, odd = np.cos(m * ALONG) * np.cos(rate * self.y), np.sin(m * ALONG) * np.sin(rate * self.y)
                if m:
                    edge = {0: np.cos(m * ALONG)}
                    shapes.append(Shape(strains(even, zero, -rate / m * odd), edge, edge))
                if n:
                    shapes.append(Shape(strains(zero, even, -m / rate * odd), {}, {}))
        return shapes

    def stiffener_membrane(self) -> list[Shape]:
        """Bending of the stiffener in its own plane, and a warping of its section that costs shear."""
        height = self.z / self.hw
        bending = [Shape({}, {0: np.cos(m * ALONG) * height}, {0: np.cos(m * ALONG)}) for m in EVEN]
        warping = {0: np.cos(2 * ALONG) * height * (1 - height), 2: np.sin(2 * ALONG) * (0.5 - height) / self.hw}
        return [*bending, Shape({}, warping, {})]

    def cell(
        self,
        shapes: Sequence[Shape],
        parts: Sequence[str],
        initial: Array,
        amplitude: Array,
        spring: Array,
        step: Array | float,
    ) -> Cell:
        shortening = Shape({0: -np.ones(1), 1: -np.ones(1)}, {0: -np.ones(1)}, {0: -np.ones(1)})
        described = [self._part(part, [*shapes, shortening]) for part in parts]
        matrix, area, in_plate, moduli, mises, residual = (
            np.concatenate(arrays, axis=1) for arrays in zip(*described, strict=True)
        )
        by_component = (np.ascontiguousarray(a.transpose(0, 2, 1)) for a in (moduli, mises, residual))
        moduli, mises, residual = by_component
        p = self.p
        corners = np.stack([p.fy_plate * (1 - self.residual[:, 0, 0]), p.fy_web, p.fy_flange], 1) / p.fy_plate[:, None]
        steps = np.full(len(p), step, dtype=float)
        return Cell(matrix, initial, amplitude, spring, area, in_plate, moduli, mises, residual, corners, steps)

    def _part(self, part: str, shapes: Sequence[Shape]) -> list[Array]:
        """The arrays of a `Cell` for the points of one part, each with the points along its second axis."""
        p, is_plate = self.p, part == "plate"
        grid = (len(p), len(ALONG), self.shares[part].shape[-1])
        matrix = np.zeros((*grid, 8, len(shapes)))
        for unknown, shape in enumerate(shapes):
            for row, strain in getattr(shape, part).items():
                matrix[..., row, unknown] = strain
        area, fy = {
            "plate": (p.b * p.t, p.fy_plate),
            "web": (p.hw * p.tw, p.fy_web),
            "flange": (p.bf * p.tf, p.fy_flange),
        }[part]
        shear = 1 / (2 + 2 * p.nu)
        moduli = [1 / (2 - 2 * p.nu), shear, shear] if is_plate else [np.ones(len(p)), 1 / (1 - p.nu**2), shear]
        mises = np.array([1.0, 3.0 if is_plate else 1.0, 3.0]) * (p.fy_plate / fy)[:, None] ** 2
        residual = np.zeros((*grid, 3))
        if is_plate:
            residual[..., :2] = -self.residual[..., None] / 2
            residual[:, :, 0, :2] = 0.5
            residual *= 1 - 1e-9  # Just inside the yield surface, so that the tension block starts elastic.
        arrays = [
            matrix,
            np.broadcast_to((area / p.area)[:, None, None] * self.shares[part] / len(ALONG), grid),
            np.full(grid, float(is_plate)),
            np.broadcast_to(np.stack(moduli, axis=1)[:, None, None], residual.shape),
            np.broadcast_to(mises[:, None, None], residual.shape),
            residual,
        ]
        return [array.reshape(len(p), -1, *array.shape[3:]) for array in arrays]
