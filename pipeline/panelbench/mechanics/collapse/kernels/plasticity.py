"""The stress resultants at one point of a cell, by von Mises plasticity in layers through the thickness.

Vectors of the three components and their 3 × 3 matrices are tuples, which the compiler keeps in registers.
"""

import math

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.cell import DEPTHS, Part
from panelbench.mechanics.collapse.kernels.compiling import kernel

Vector = tuple[float, float, float]
Matrix = tuple[Vector, Vector, Vector]
RETURN_ITERATIONS = 3


@kernel
def resultants(
    part: Part, i: int, strain: Vector, curvature: Vector, plastic: Array, new_plastic: Array
) -> tuple[Vector, Vector, Matrix, Matrix, Matrix]:
    """The forces N and moments M at point i, and their tangents A = ∂N/∂ε, B = ∂N/∂κ = ∂M/∂ε and D = ∂M/∂κ.

    `plastic` holds the plastic strains times the moduli, by point, layer and component.
    """
    E, Y, residual = _row(part.moduli, i), _row(part.yield_weights, i), _row(part.residual, i)
    N = M = zero = (0.0, 0.0, 0.0)
    A = B = D = (zero, zero, zero)
    weight = 1 / len(DEPTHS)
    for layer in range(len(DEPTHS)):
        depth, at = DEPTHS[layer], 3 * (len(DEPTHS) * i + layer)
        elastic = plus(residual, 1.0, _product(E, plus(strain, depth, curvature)))
        trial = (elastic[0] - plastic[at], elastic[1] - plastic[at + 1], elastic[2] - plastic[at + 2])
        stress, C = _radial_return(trial, E, Y)
        new_plastic[at], new_plastic[at + 1], new_plastic[at + 2] = plus(elastic, -1.0, stress)
        N, M = plus(N, weight, stress), plus(M, weight * depth, stress)
        A, B, D = _sum(A, weight, C), _sum(B, weight * depth, C), _sum(D, weight * depth * depth, C)
    return N, M, A, B, D


@kernel
def _radial_return(trial: Vector, E: Vector, Y: Vector) -> tuple[Vector, Matrix]:
    """A backward-Euler step to the yield surface Σ Y σ² = 1: the stress σ = trial/(1 + γ E Y), and its tangent C."""
    k, gamma, stiffness = (1.0, 1.0, 1.0), 0.0, _product(E, Y)
    for _ in range(RETURN_ITERATIONS):  # Newton's method on the inverse of the equivalent stress, nearly linear in γ.
        stress = _product(k, trial)
        squares = _product(Y, _product(stress, stress))
        total = squares[0] + squares[1] + squares[2]
        if total < 1 + 1e-9:
            break
        gamma += total * (math.sqrt(total) - 1) / inner(squares, _product(stiffness, k))
        k = (1 / (1 + gamma * stiffness[0]), 1 / (1 + gamma * stiffness[1]), 1 / (1 + gamma * stiffness[2]))
    stress, softened = _product(k, trial), _product(k, E)
    C = ((softened[0], 0.0, 0.0), (0.0, softened[1], 0.0), (0.0, 0.0, softened[2]))
    if gamma > 0:
        normal = _product(Y, stress)
        flow = _product(softened, normal)
        scale = -1 / inner(flow, normal)
        C = (plus(C[0], scale * flow[0], flow), plus(C[1], scale * flow[1], flow), plus(C[2], scale * flow[2], flow))
    return stress, C


@kernel
def _row(values: Array, i: int) -> Vector:
    return values[i, 0], values[i, 1], values[i, 2]


@kernel
def _product(a: Vector, b: Vector) -> Vector:
    return a[0] * b[0], a[1] * b[1], a[2] * b[2]


@kernel
def _sum(a: Matrix, factor: float, b: Matrix) -> Matrix:
    return plus(a[0], factor, b[0]), plus(a[1], factor, b[1]), plus(a[2], factor, b[2])


@kernel
def plus(a: Vector, factor: float, b: Vector) -> Vector:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]


@kernel
def inner(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@kernel
def times(a: Matrix, b: Vector) -> Vector:
    return inner(a[0], b), inner(a[1], b), inner(a[2], b)
