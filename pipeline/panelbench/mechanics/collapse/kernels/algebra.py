"""Dense linear algebra that works in place."""

import math

import numpy as np
from numba.extending import register_jitable

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.kernels.compiling import kernel

# Columns that are eliminated in one pass over the rest of the matrix. `_update_rows` is written out for this number.
BLOCK = 4


@register_jitable(_nrt=True)
def inner_products(left: np.ndarray, right: np.ndarray, out: np.ndarray) -> None:
    """The inner product of each row of `left` with each row of `right`, by BLAS."""
    np.dot(left, right.T, out)


@kernel
def solve(system: Array, first: Array, second: Array) -> float:
    """Gaussian elimination with partial pivoting, for the two right-hand sides in the last columns of `system`.

    Returns the sign of the determinant.
    """
    n, sign = len(first), 1.0
    for start in range(0, n, BLOCK):
        end = min(start + BLOCK, n)
        for k in range(start, end):
            sign *= _pivot(system, k, start)
            inverse = 1 / system[k, k]
            for i in range(k + 1, n):
                multiplier = system[i, k] = system[i, k] * inverse
                for j in range(k + 1, end):
                    system[i, j] -= multiplier * system[k, j]
        for i in range(start + 1, end):
            for k in range(start, i):
                add(system[i, end:], -system[i, k], system[k, end:])
        if end < n:
            _update_rows(system, start)
    for k in range(n - 1, -1, -1):
        first[k] = (system[k, n] - dot(first[k + 1 :], system[k, k + 1 :])) / system[k, k]
        second[k] = (system[k, n + 1] - dot(second[k + 1 :], system[k, k + 1 :])) / system[k, k]
    return sign


@kernel
def _pivot(system: Array, k: int, start: int) -> float:
    """Bring the largest element of column k to the diagonal. Returns what that does to the determinant's sign."""
    best, most = k, abs(system[k, k])
    for i in range(k + 1, len(system)):
        if abs(system[i, k]) > most:
            best, most = i, abs(system[i, k])
    if best != k:
        for j in range(start, system.shape[1]):
            system[k, j], system[best, j] = system[best, j], system[k, j]
    return 1.0 if (best != k) == (system[k, k] < 0) else -1.0


@kernel
def _update_rows(system: Array, k: int) -> None:
    """Subtract the block of pivot rows that starts at k from all rows below it."""
    end = k + BLOCK
    u0, u1, u2, u3 = system[k, end:], system[k + 1, end:], system[k + 2, end:], system[k + 3, end:]
    for i in range(end, len(system)):
        row, l0, l1, l2, l3 = system[i, end:], system[i, k], system[i, k + 1], system[i, k + 2], system[i, k + 3]
        for j in range(len(row)):
            row[j] -= l0 * u0[j] + l1 * u1[j] + l2 * u2[j] + l3 * u3[j]


@kernel
def dot(a: np.ndarray, b: Array) -> float:
    """The inner product over the length of `a`."""
    total = 0.0
    for i in range(len(a)):
        total += a[i] * b[i]
    return total


@kernel
def add(total: Array, factor: float, values: np.ndarray) -> None:
    """Add a multiple of `values` to the start of `total`."""
    for i in range(len(values)):
        total[i] += factor * values[i]


@kernel
def clear(matrix: Array) -> None:
    for i in range(matrix.shape[0]):
        for j in range(matrix.shape[1]):
            matrix[i, j] = 0.0


@kernel
def max_norm(a: Array) -> float:
    """The largest magnitude of an element, or NaN if one is NaN."""
    most = 0.0
    for i in range(len(a)):
        if abs(a[i]) > most or math.isnan(a[i]):
            most = abs(a[i])
    return most


@kernel
def distance(a: Array, b: Array) -> float:
    """The largest difference between two elements at the same place."""
    most = 0.0
    for i in range(len(a)):
        most = max(most, abs(a[i] - b[i]))
    return most
