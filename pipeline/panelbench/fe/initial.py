"""The state before the test: the imperfect shape, and the residual stress that is in place in it."""

import itertools

import numpy as np

from panelbench.fe.case import Case
from panelbench.fe.layout import Layout, Shape
from panelbench.fe.mesh import LOCAL, PLATE, TOLERANCE, WEB, Mesh, weld_block
from panelbench.mechanics.arrays import Array, first_known
from panelbench.mechanics.imperfections import LEAST_LOCAL

# The tension blocks start just inside the yield surface, and so elastic.
INSIDE_YIELD = 0.999
# A brick's integration points in CalculiX's order, in which the first local axis runs fastest.
POINTS = np.array([point[::-1] for point in itertools.product((-1, 1), repeat=3)]) / np.sqrt(3)


def imperfect(case: Case, layout: Layout, shape: Shape, mesh: Mesh) -> Array:
    """The nodes with the plate's deflection, the bow and the sweep."""
    x, y, z = mesh.nodes.T
    height = np.maximum(z - case.t / 2, 0.0) / (case.depth - case.t / 2 or 1.0)
    # The stiffener follows the plate under its web.
    under = np.where(height > 0, mesh.axis, y)
    surface = _assumed if case.survey is None else _surveyed
    w, v = surface(case, layout, shape, x, under), np.zeros(len(x))
    if not case.bare:
        sides = [surface(case, layout, shape._replace(ripple=0.0), x, mesh.axis + side) for side in (-0.5, 0.5)]
        turn, flange = sides[1] - sides[0], z > case.t / 2 + case.hw - TOLERANCE
        # A flange is straight to begin with, so there the web takes up the joint's rotation.
        v -= turn * z * (np.clip(1 - (z - case.t / 2) / case.hw, 0, 1) if case.bf > 0 else 1.0)
        sweep = _sweep(case, shape, mesh)
        v += sweep * height
        w += (y - under) * np.where(flange, -sweep / case.depth, turn * (1 - height))
    return mesh.nodes + np.column_stack([np.zeros(len(x)), v, w])


def _assumed(case: Case, layout: Layout, shape: Shape, x: Array, y: Array) -> Array:
    # A wave shorter than the plate is wide gets less in proportion, as the harmonics of a welded plate's trough do.
    dent = case.dent * min(case.L / shape.waves / min(case.b, case.L), 1.0)
    bow = 0.0 if case.bare else shape.bow * case.bow * _wave(case, x, 1) * _bow_across(layout, shape, y)
    return dent * _wave(case, x, shape.waves) * _across(case, layout, y) + bow


def _surveyed(case: Case, layout: Layout, shape: Shape, x: Array, y: Array) -> Array:
    """The next span of a continuous panel has the same plating, and is bowed the other way."""
    survey = case.survey
    assert survey is not None
    along = np.abs(x) / case.L
    w = survey.deflection(along, y)
    if layout.x[0] < 0:
        bows = [survey.deflection(along, np.full(len(x), web)) for web in layout.stiffeners]
        w -= 2 * (x < 0) * np.mean(bows, axis=0)
    # The solver passes a bifurcation unawares, so a shape with nothing of the buckling mode in it gets the least.
    grid = [a.ravel() for a in np.meshgrid(np.linspace(0, case.L, 41), np.linspace(*layout.y, 8 * len(survey.y)))]
    mode = _wave(case, grid[0], shape.waves) * _across(case, layout, grid[1])
    present = float(survey.deflection(grid[0] / case.L, grid[1]) @ mode / (mode @ mode))
    lacking = np.copysign(max(LEAST_LOCAL * case.b - abs(present), 0.0), present)
    return shape.bow * (w + lacking * _wave(case, np.abs(x), shape.waves) * _across(case, layout, y))


def _sweep(case: Case, shape: Shape, mesh: Mesh) -> Array:
    """The sideways deflection of the stiffener's top, at each node."""
    x = mesh.nodes[:, 0]
    waves = min(2 * round((case.L / case.tripping_wave - 1) / 2) + 1, max(shape.waves - 1 + shape.waves % 2, 1))
    # Neighbouring stiffeners are turned opposite ways, so a model with two has both directions of sweep.
    sign = -shape.sweep * np.cos(np.pi * mesh.axis / case.b)
    assumed = sign * case.crookedness * case.L / waves * _wave(case, x, waves)
    if case.survey is None:
        return assumed
    return first_known(case.survey.sideways(np.abs(x) / case.L, np.rint(mesh.axis / case.b)), assumed)


def _wave(case: Case, x: Array, count: int) -> Array:
    """Half-waves between the supports; an odd number has a positive crest in the middle of the first span."""
    return (-1) ** (count // 2) * np.sin(count * np.pi * x / case.L)


def _across(case: Case, layout: Layout, y: Array) -> Array:
    """One half-wave in each bay, to alternate sides. A narrower bay at a supported edge keeps the slope at its web."""
    if not layout.stiffeners or layout.y_sides[0] != "hinged":
        return np.sin(np.pi * y / case.b)
    lines = np.array([layout.y[0], *layout.stiffeners, layout.y[1]])
    share = np.where((y < lines[1]) | (y > lines[-2]), min(-layout.y[0] / case.b, 1.0), 1.0)
    return share * np.sin(np.pi * np.interp(y, lines, np.arange(len(lines)) - 1))


def _bow_across(layout: Layout, shape: Shape, y: Array) -> Array:
    if layout.y_sides[0] == "hinged":
        return np.sin(np.pi * (y - layout.y[0]) / layout.width)
    return 1 - shape.ripple + shape.ripple * np.cos(2 * np.pi * y / layout.width)


def residual_stress(case: Case, layout: Layout, mesh: Mesh) -> Array:
    """The stress along the span at (brick, integration point), tension positive. It has no force and no moment."""
    corners = mesh.nodes[mesh.bricks]
    middle, size = (corners.min(axis=1) + corners.max(axis=1)) / 2, np.ptp(corners, axis=1)
    z = middle[:, None, 2] + POINTS[:, 1] * size[:, None, 2] / 2
    above = z - case.t / 2 - case.web_block
    stress = np.where(above < 0, case.steels[WEB].fy, -case.web_foot * (1 - case.web_fade * above))
    plate, welds = mesh.part == PLATE, np.array(layout.stiffeners or (0.0, case.b))
    block = plate & (np.abs(middle[:, None, 1] - welds).min(axis=1) < weld_block(case))
    stress[plate] = 0.0
    if block.any():
        volume = size.prod(axis=1)
        others = volume[plate & ~block].sum() / volume[block].sum()
        tension = min(case.plate_residual * others, case.steels[PLATE].fy)
        stress[plate], stress[block] = -tension / others, tension
    return INSIDE_YIELD * stress


def holding_forces(nodes: Array, mesh: Mesh, stress: Array) -> Array:
    """The forces at (node, xyz) that keep the stress from changing the imperfect shape.

    A survey measures the shape with the stress in place, so that shape must be in equilibrium.
    """
    slopes = _shape_slopes()  # (point, node of the brick, local axis)
    jacobian = np.einsum("pna,bnc->bpac", slopes, nodes[mesh.bricks])
    along_x = np.einsum("bpa,pna->bpn", np.linalg.inv(jacobian)[:, :, 0], slopes)
    forces = np.zeros_like(nodes)
    np.add.at(forces[:, 0], mesh.bricks, np.einsum("bpn,bp->bn", along_x, stress * np.linalg.det(jacobian)))
    return forces


def _shape_slopes() -> Array:
    """Derivatives of the serendipity shape functions, by a central difference, which is exact for a quadratic."""

    def shapes(at: Array) -> Array:
        product = np.where(LOCAL == 0, 1 - at[:, None] ** 2, 1 + at[:, None] * LOCAL).prod(axis=2)
        return np.where((LOCAL == 0).any(axis=1), product / 4, product * (at @ LOCAL.T - 2) / 8)

    return np.stack([(shapes(POINTS + step) - shapes(POINTS - step)) / 2 for step in np.eye(3)], axis=2)
