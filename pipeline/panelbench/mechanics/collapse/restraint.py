"""How the plating restrains a stiffener against tripping once it has buckled itself, and the half-wave of tripping."""

from dataclasses import dataclass, replace

import numpy as np

from panelbench.mechanics.arrays import Array, Batch
from panelbench.mechanics.collapse.tables import ELASTIC_STRAIN
from panelbench.mechanics.imperfections import Imperfections
from panelbench.mechanics.panel import Panels
from panelbench.mechanics.tripping import plate_spring, tripping_spring, tripping_wave
from panelbench.mechanics.widths import plate_buckling_stress

# Stiffeners that all turn the same way have three times the flat plate's restraint, and gain nothing from its buckles.
MOST_STIFFENING = 3.0
NEWTON_ITERATIONS = 30


@dataclass(frozen=True, eq=False)
class Tripping(Batch):
    """The plating's rotational `spring` in N·mm/mm per radian, the half-`wave`, and the initial `sway` of the top."""

    spring: Array
    wave: Array
    sway: Array


def tripping_of(p: Panels, imperfections: Imperfections) -> Tripping:
    """The half-wave is the one of least elastic stress on that spring, and the sweep keeps its crookedness."""
    flat = plate_spring(p)
    spring = flat * corrugation_factor(buckle_depth(p, imperfections), p.nu)
    with_web = 1 / (1 / tripping_spring(p) - 1 / flat + 1 / spring)
    free = tripping_wave(replace(p, L_tripping=np.full(len(p), np.inf))) * (tripping_spring(p) / with_web) ** 0.25
    wave = np.minimum(free, p.L_tripping)
    return Tripping(spring, wave, imperfections.sway * wave / tripping_wave(p))


def buckle_depth(p: Panels, imperfections: Imperfections) -> Array:
    """The amplitude w/t of a hinged plate's square buckles at `ELASTIC_STRAIN`, by Marguerre's one-term solution.

    ε = εcr (1 − w0/w) + π² (w² − w0²)/(4 b²), where ε includes the residual compression.
    """
    strain = ELASTIC_STRAIN + imperfections.plate_residual / p.fy_plate
    critical, membrane = plate_buckling_stress(p, 4.0) / p.fy_plate, (np.pi / 2 / p.beta) ** 2
    initial = imperfections.plate / p.t
    linear = critical - strain - membrane * initial**2
    depth = np.sqrt(initial**2 + strain / membrane)  # An upper bound, from which the cubic is convex.
    for _ in range(NEWTON_ITERATIONS):
        depth -= (membrane * depth**3 + linear * depth - critical * initial) / (3 * membrane * depth**2 + linear)
    return depth


def corrugation_factor(depth: Array, nu: Array) -> Array:
    """How much stiffer plating with buckles of amplitude `depth` × t is against a long wave of rotation at its edges.

    Bending it across stretches the crests. That adds the membrane energy s = 3 (1 − ν²) (w/t)² times the bending energy
    to the sine-shaped part of the curvature, which is 8/π² of a uniform one.
    """
    membrane = 3 * (1 - nu**2) * depth**2
    return np.minimum(1 / (1 - 8 / np.pi**2 * membrane / (1 + membrane)), MOST_STIFFENING)
