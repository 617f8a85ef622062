"""Elastic buckling of the whole stiffened panel as an orthotropic plate, by UR S35.

Each function gives 1/γGEB, the loads over those that buckle the panel, which is 0 rather than infinite without load.
"""

from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array


class Rigidities(NamedTuple):
    """D11 along the stiffeners, D22 across them, and H = D12 + D33."""

    D11: Array
    D22: Array
    H: Array

    @property
    def theta(self) -> Array:
        return self.H**2 / (self.D11 * self.D22)


def rigidities(s: Array, t: Array, I: Array, E: Array, nu: Array) -> Rigidities:
    """With I the second moment of one stiffener and its effective plating."""
    D22 = E * t**3 / (12 * (1 - nu**2))
    return Rigidities(E * I / s, D22, nu * D22 + E * t**3 / (12 * (1 + nu)))


def biaxial(D: Rigidities, l: Array, W: Array, Nx: Array, Ny: Array) -> Array:
    """Under the line forces Nx ≥ 0 and Ny ≥ 0, for the worst whole number of half-waves n across the width W."""
    aspect = (l / W) ** 2

    def share(n: Array | float) -> Array:
        v = n**2 * aspect
        return l**2 * (Nx + v * Ny) / (np.pi**2 * (D.D11 + 2 * D.H * v + D.D22 * v**2))

    if not Ny.any():
        return share(1.0)
    # The share has one peak in v = (n l/W)², at the positive root of D22 Ny v² + 2 D22 Nx v = D11 Ny − 2 H Nx.
    gain = np.maximum(D.D11 * Ny - 2 * D.H * Nx, 0.0) / D.D22
    peak = gain / np.maximum(Nx + np.sqrt(Nx**2 + Ny * gain), 1e-300)
    fewer = np.maximum(np.floor(np.sqrt(peak / aspect)), 1.0)
    return np.maximum(share(fewer), share(fewer + 1))


def shear(D: Rigidities, l: Array, Nxy: Array) -> Array:
    """Under the shear flow Nxy, for θ ≤ 1.

    The transcription has a further factor 4 in the resistance. It is dropped: with it, this branch misses both the
    rule's other branch at θ = 1 and the classical coefficient 5.34 of a long isotropic plate.
    """
    resistance = (D.D11**3 * D.D22) ** 0.25 * (8.125 + 5.64 * np.sqrt(D.theta) - 0.6 * D.theta) / (l / 2) ** 2
    return np.abs(Nxy) / resistance


def combined(biaxial: Array, shear: Array) -> Array:
    """From γ/γbi + (γ/γτ)² = 1."""
    return (biaxial + np.sqrt(biaxial**2 + 4 * shear**2)) / 2
