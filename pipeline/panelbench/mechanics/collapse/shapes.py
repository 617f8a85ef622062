"""The Ritz shapes of the three local buckles of a stiffened plate: of the plate, of tripping, and of the web.

By symmetry the points cover half of a half-wave and half of the plate's width. Shear, pressure and an angle's flange
each break one symmetry, and then the points cover more of the wave. The shapes that they add are at rest without them.
"""

from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.batch import gauss_layers
from panelbench.mechanics.collapse.cells import Cells
from panelbench.mechanics.collapse.grid import COSINE, Grid, Profile, Shape, in_plane, places
from panelbench.mechanics.collapse.restraint import Tripping
from panelbench.mechanics.imperfections import AVERAGE_CROOKEDNESS, Imperfections
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.section import flange_offset, lateral_inertia
from panelbench.mechanics.tripping import plate_spring

# The half-wave of a web over its height: that of a plate with one long edge clamped and the other hinged.
WEB_WAVE = 0.8


class Series(NamedTuple):
    """The terms that a plate's cell needs: its number of odd `harmonics` along, and those for its other loads.

    A cell with more than two harmonics is a whole span, whose buckle shear does not skew.
    """

    harmonics: int = 2
    pressed: bool = False
    sheared: bool = False
    wrinkles: bool = False

    @property
    def odd(self) -> range:
        return range(1, 2 * self.harmonics, 2)

    @property
    def even(self) -> range:
        return range(2, 2 * self.harmonics + 3 if self.whole_span else 5, 2)

    @property
    def whole_span(self) -> bool:
        return self.harmonics > 2


def plate_cells(
    p: Panels, wave: Array, imperfections: Imperfections, series: Series, loads: Loads | None = None
) -> Cells:
    """Plate and stiffener, turning together at their joint. The long edges stay straight and are free to move in.

    The plate's initial deflection is that of square half-waves. A shorter wave gets less in proportion, as the
    harmonics of a welded plate's trough do. `loads` are held on the plate. The next bay is the same as this one half a
    wave further on.
    """
    skews = series.sheared and not series.whole_span
    extent = {(False, False): (0, 0.5), (False, True): (0, 1), (True, False): (-0.5, 0.5), (True, True): (0, 2)}
    points = places(2 * series.harmonics, *extent[series.pressed, skews])
    grid = Grid(p, wave, np.minimum(wave, p.b), imperfections.plate_residual / p.fy_plate, points)
    # So short a wave hardly moves an angle's flange, which is centred on the web and spread to the same stiffness.
    spread = np.sqrt(12 * lateral_inertia(p) / np.maximum(p.tf * p.bf**3, 1e-30))
    stiffener = _Stiffener(grid, p.bf * np.where(p.stiffener == "angle", spread, 1.0), np.zeros(len(p)))

    def turning(along: Profile, n: int) -> Shape:
        return stiffener.sway(along, n * grid.across, 1)._replace(plate=grid.deflect(along, grid.width(n)))

    clamped, waves = _clamped(grid), [grid.wave(m) for m in series.odd]
    deflections = [turning(waves[0], 1), Shape(grid.deflect(waves[0], clamped[0])), turning(waves[0], 3)]
    web_bending = len(deflections)
    deflections += [shape for along in waves for shape in stiffener.web_bending(along)]
    deflections += [
        shape for along in waves[1:] for shape in (turning(along, 1), Shape(grid.deflect(along, clamped[0])))
    ]
    if series.wrinkles:
        deflections += [turning(along, 3) for along in waves[1:]]
    others = [Shape(in_plane(0.0, 1.0, 0.0)), *stiffener.membrane(series.even)]
    for m in (0, *series.even):
        edge = {0: grid.wave(m, COSINE)[0]}  # The stiffener follows the plate's edge.
        for n in (0, 2, 4):
            others += [Shape(u, edge, edge) if m and not i else Shape(u) for i, u in enumerate(grid.stretch(m, n))]
    if series.pressed:
        sagging, stretching = _pressure_shapes(grid, series, clamped)
        deflections, others = deflections + sagging, others + stretching
    if skews:
        # The skew of neighbouring bays turns their joint opposite ways, so it is clamped there.
        skewed = [_product(grid.width(1), grid.width(n)) for n in (2, 4)]
        deflections += [Shape(grid.deflect(grid.wave(1, COSINE), across)) for across in skewed]
        others += _shear_shapes(grid)

    cells = grid.cells(deflections, others)
    cells.initial[:, 0] = imperfections.plate * np.minimum(wave / np.minimum(p.b, p.L_plate), 1.0) * grid.per_deflection
    # A flange is straight to begin with, so there the web takes up the joint's initial rotation.
    cells.initial[:, web_bending] = np.where(p.bf > 0, -cells.initial[:, 0] * np.pi * (p.hw + p.t / 2) / p.b, 0.0)
    cells.amplitude[:, :3] = 1.0, 1.0, -1.0
    if loads:
        cells.held[:] = cells.forces(loads)
        if series.sheared and series.whole_span:  # The shear only uses up a part of the yield condition.
            cells.plate.yield_weights[:] /= np.maximum(1 - 3 * (loads.tau / p.fy_plate) ** 2, 1e-3)[:, None, None]
    return cells


def _clamped(grid: Grid) -> list[Profile]:
    """Profiles across the plate that do not turn at the stiffener. The later ones let it hinge there."""
    return [_product(grid.width(n), grid.width(n)) for n in (1, 2, 3)]


def _product(one: Profile, other: Profile) -> Profile:
    (f, f1, f2), (g, g1, g2) = one, other
    return f * g, f1 * g + f * g1, f2 * g + 2 * f1 * g1 + f * g2


def _pressure_shapes(grid: Grid, series: Series, clamped: list[Profile]) -> tuple[list[Shape], list[Shape]]:
    """All bays sag the same way, which stretches the crests and the troughs of the buckle differently."""
    level = grid.wave(0, COSINE)
    if series.whole_span:  # The frames hold the plate.
        waves = [(level[0] - f, -f1, -f2) for f, f1, f2 in (grid.wave(m, COSINE) for m in series.even[:-1])]
    else:
        waves = [level, grid.wave(2, COSINE)]
    sagging = [grid.deflect(along, across) for i, along in enumerate(waves) for across in clamped[: 1 if i else None]]
    stretching = []
    for m in series.odd:
        stretching += [grid.slide(m, COSINE, 1, 0.0), grid.spread(m, 0.0, 1, COSINE), grid.spread(m, 0.0, 2, 0.0)]
    return [Shape(strains) for strains in sagging], [Shape(strains) for strains in stretching]


def _shear_shapes(grid: Grid) -> list[Shape]:
    """A uniform shear, and what the skewed buckle adds in plane. The edges stay straight, and anchor its tension."""
    lengthwise = [grid.slide(m, COSINE, n, 0.0) for m in (0, 2) for n in (2, 4)]
    return [Shape(s) for s in (in_plane(0.0, 0.0, 1.0), *lengthwise, *(grid.spread(2, 0.0, n, 0.0) for n in (1, 3)))]


def tripping_cells(p: Panels, tripping: Tripping, asymmetric: bool) -> Cells:
    """The stiffener alone, on the plate as an elastic spring.

    The flange of an `asymmetric` one stretches along the web as it bends sideways, and so bends the web in its plane.
    """
    series, points = Series(), places(4, -0.5 if asymmetric else 0.0)
    grid = Grid(p, tripping.wave, tripping.wave, np.zeros(len(p)), points)
    stiffener, waves = _Stiffener(grid, p.bf, flange_offset(p)), [grid.wave(m) for m in series.odd]
    deflections = [stiffener.sway(along, 1 / grid.hw, 1) for along in waves]
    deflections += [shape for along in waves for shape in stiffener.web_bending(along)]
    others = stiffener.membrane(series.even)
    if asymmetric:
        others += [stiffener.bending(along[0]) for along in waves]
    cells = grid.cells(deflections, others)
    cells.initial[:, 0] = tripping.sway * grid.per_deflection
    cells.amplitude[:, [0, len(waves), len(waves) + 1]] = 1.0
    cells.spring[:, : len(waves)] = _scaled_spring(grid, tripping.spring)[:, None]
    return cells


def web_cells(p: Panels, deflection: Array) -> Cells:
    """A flanged web in its own short half-wave, beside a plate with this initial `deflection`.

    The web starts with the bulge that the joint's rotation gives it in a plate's buckle of the same length, but is no
    straighter than a stiffener is. Its profile is a quartic in the height.
    """
    wave, powers = WEB_WAVE * p.hw, np.arange(1, 5)
    grid = Grid(p, wave, wave, np.zeros(len(p)), places(4), web_points=5)
    stiffener, nu = _Stiffener(grid, p.bf, np.zeros(len(p))), p.nu[:, None, None]
    deflections = [stiffener.sway(grid.wave(1), grid.hw**-power, power) for power in powers.tolist()]
    # Between two held edges, Poisson's coupling of the curvatures adds to the energy of bending along and of twist.
    for shape in deflections:
        shape.web[3], shape.web[5] = shape.web[3] / np.sqrt(1 - nu**2), shape.web[5] / np.sqrt(1 - nu)
    cells = grid.cells(deflections, stiffener.membrane(Series().even))
    rotation = np.maximum(np.pi * deflection / p.b * np.minimum(wave / p.b, 1.0), 4 * AVERAGE_CROOKEDNESS)
    cells.initial[:, :2] = np.column_stack([p.hw, -p.hw - p.t / 2]) * (rotation * grid.per_deflection)[:, None]
    cells.amplitude[:, :4] = 0.5**powers
    cells.amplitude[:, 0] += p.t / 2 / p.hw
    cells.spring[:, 0] = _scaled_spring(grid, plate_spring(p))
    return cells


def _scaled_spring(grid: Grid, spring: Array) -> Array:
    """The stiffness that a rotational spring at the joint gives the shape that turns the stiffener as a whole."""
    return spring / (2 * grid.p.fy_plate * grid.p.area * grid.hw.ravel() ** 2)


class _Stiffener:
    """The shapes of a web with a flange of this `width`, whose middle is `offset` from the web."""

    def __init__(self, grid: Grid, width: Array, offset: Array) -> None:
        self.grid = grid
        self.outstand = (np.outer(width, gauss_layers(2)[0] - 0.5) + offset[:, None])[:, None] * grid.per_mm

    def sway(self, along: Profile, size: Array, power: int) -> Shape:
        """The stiffener moves sideways by `size` × height^`power`. Power 1 turns it about the plate's mid-plane."""
        grid, y = self.grid, self.outstand

        def profile(z: Array) -> Profile:
            if power == 1:
                return size * (z + grid.t / 2), size + 0 * z, 0 * z
            return size * z**power, size * power * z ** (power - 1), size * power * (power - 1) * z ** (power - 2)

        (f, f1, f2), (g, g1, g2), (top, turn, _) = along, profile(grid.z), profile(grid.hw)
        foot = profile(0 * grid.hw)[0]
        sway, bulge = top - foot, g - foot - (top - foot) * grid.z / grid.hw
        top = top + turn * grid.tf / 2
        half_web, half_flange = grid.tw / 2 / grid.root_strain, grid.tf / 2 / grid.root_strain
        web = {3: half_web * f2 * g, 4: half_web * f * g2, 5: 2 * half_web * f1 * g1, 6: f1 * g, 8: f * bulge}
        flange = {
            0: -y * f2 * top / grid.root_strain,
            3: half_flange * f2 * turn * y,
            5: 2 * half_flange * f1 * turn,
            6: f1 * top,
            7: f1 * turn * y,
            8: f * sway,
        }
        return Shape({}, web, flange)

    def web_bending(self, along: Profile) -> list[Shape]:
        return [self.sway(along, self.grid.hw**-power, power) for power in (2, 3)]

    def bending(self, along: Array) -> Shape:
        """The stiffener bends in its own plane."""
        return Shape({}, {0: along * self.grid.z / self.grid.hw}, {0: along})

    def membrane(self, harmonics: range) -> list[Shape]:
        """Bending in its own plane, and a warping of its section that costs shear."""
        grid, height = self.grid, self.grid.z / self.grid.hw
        f, f1, _ = grid.wave(2)
        warping = {0: f1 / (2 * grid.along) * height * (1 - height), 2: f / grid.along * (0.5 - height) / grid.hw}
        return [*(self.bending(grid.wave(m, COSINE)[0]) for m in harmonics), Shape({}, warping)]
