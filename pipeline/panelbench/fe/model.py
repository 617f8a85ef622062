"""A whole model: mesh, initial state, supports, and the loads as sums of degrees of freedom.

CalculiX has no arc-length method, and a prescribed shortening stalls where the curve snaps back. So the growing loads
act through one spring of negative stiffness. Its far end moves by their work-conjugate displacement less `SPRING` times
the elastic part of it, which goes on growing past the peak and through a snap-back. The spring's force is the load.
"""

import math
from dataclasses import dataclass

import numpy as np

from panelbench.fe.case import Case, Load
from panelbench.fe.constraints import Sum
from panelbench.fe.initial import holding_forces, imperfect, residual_stress
from panelbench.fe.layout import Layout, Shape, layout_of
from panelbench.fe.mesh import PLATE, Mesh, mesh_of
from panelbench.fe.supports import Supports, Terms, W
from panelbench.mechanics.arrays import Array

SPRING = 0.7
# Bending goes on to several times its elastic deflection before the peak, which shortening does not.
HINGE_TRAVEL = 2.5


@dataclass(frozen=True, eq=False)
class Model:
    """`nodes` are the imperfect ones, and `stress` is the residual stress.

    `holding`, `held` and `growing` are forces on independent degrees of freedom. `growing` is for a unit force in the
    spring, and `force` is the spring's force at a load factor of 1. `reach` is about how far the growing loads move
    before the peak, and `stiffness` is the spring's.
    """

    case: Case
    layout: Layout
    mesh: Mesh
    supports: Supports
    nodes: Array
    stress: Array
    holding: Sum
    held: Sum
    growing: Sum
    force: float
    reach: float
    stiffness: float


def model_of(case: Case, shape: Shape) -> Model:
    layout = layout_of(case, shape)
    mesh = mesh_of(case, layout, shape)
    supports = Supports(case, layout, mesh)
    nodes, stress = imperfect(case, layout, shape, mesh), residual_stress(case, layout, mesh)
    reduced = supports.equations.reduced
    stretching, bending, usage = _elastic_estimate(case, layout)
    force = usage * case.steels[PLATE].fy * _area(case, layout)
    slenderness = case.L / math.pi * math.sqrt(case.steels[PLATE].fy / case.E * case.area / case.inertia)
    column = 1.0 if case.bare else 1 / math.sqrt(1 + slenderness**4)
    return Model(
        case,
        layout,
        mesh,
        supports,
        nodes,
        stress,
        holding=reduced(enumerate(holding_forces(nodes, mesh, stress).ravel())),
        held=reduced(_forces(supports, case.held)),
        growing=reduced((dof, value / force) for dof, value in _forces(supports, case.growing)),
        force=force,
        reach=(column * stretching + HINGE_TRAVEL * bending) / force / usage,
        stiffness=-(force**2) / (SPRING * max(stretching, 0.01 * bending)),
    )


def _area(case: Case, layout: Layout) -> float:
    return layout.width * case.t + len(layout.stiffeners) * case.stiffener_area


def _forces(supports: Supports, load: Load) -> Terms:
    case, layout, mesh = supports.case, supports.layout, supports.mesh
    long_side = case.t * layout.length
    forces = [
        (supports.shortening, load.sigma * _area(case, layout)),
        (supports.narrowing, load.sigma_y * long_side),
        (supports.slide, load.tau * long_side),
    ]
    if load.pressure:
        forces += [(3 * node + W, load.pressure * area) for node, area in enumerate(mesh.shares(PLATE, z=0.0)) if area]
    for x, force in zip(mesh.stations, load.M * _lateral_loads(case, mesh.stations), strict=True):
        for axis in layout.stiffeners if force else ():
            forces += [(dof, force * share) for dof, share in supports.web_mean(x, axis)]
    return forces


def _lateral_loads(case: Case, stations: Array) -> Array:
    """The force on a web at each station for a unit mid-span moment.

    It comes from a uniform load where the ends are restrained, and otherwise from two equal point loads.
    """
    if case.bare:
        return np.zeros(len(stations))
    if case.ends in ("continuous", "clamped"):
        return 24 / case.L**2 * np.convolve(np.diff(stations), [0.5, 0.5])
    jacks = [case.shear_span, case.L - case.shear_span][: 2 if stations[-1] > 0.75 * case.L else 1]
    return np.array([np.interp(jacks, stations, row).sum() for row in np.eye(len(stations))]) / case.shear_span


def _elastic_estimate(case: Case, layout: Layout) -> tuple[float, float, float]:
    """The work of the growing loads on their own stretching and bending, and their stress over the yield stress.

    These only scale the spring and the increments. The stretching must not be overrated, and is not.
    """
    sigma, moment, pressure, sigma_y, tau = case.growing
    plating = layout.width * case.t
    in_plate = sigma_y**2 - 2 * case.nu * sigma * sigma_y + 2 * (1 + case.nu) * tau**2
    stretching = (sigma**2 * _area(case, layout) + in_plate * plating) * layout.length / case.E
    if case.bare:
        moment, fibre = pressure * case.b * min(case.b, case.L) ** 2 / 16, case.t / 2
    else:
        moment, fibre = moment + pressure * case.b * case.L**2 / 12, case.depth - case.centroid
    bending = moment**2 / (2 * case.E * case.inertia) * layout.length * layout.width / case.b
    stress = math.sqrt(sigma**2 - sigma * sigma_y + sigma_y**2 + 3 * tau**2) + abs(moment) * fibre / case.inertia / 2
    return stretching, bending, stress / case.steels[PLATE].fy
