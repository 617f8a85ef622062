"""Plates, their five stress components, and the dimensionless form that every solver takes.

x runs along a and y along b, from a corner. Compression is positive:

    σx(y) = sx + sbx (1 − 2y/b)        σy(x) = sy + sby (1 − 2x/a)

and a positive tau shortens the diagonal through the origin, as in eq. 1 of Ueda, Rashed and Paik (1985).
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from panelbench.mechanics.arrays import Array, Index, Mask

SX, SY, SBX, SBY, TAU = range(5)
TURNED_ORDER = [SY, SX, SBY, SBX, TAU]
# In the order of the words in `fields.plates.SUPPORTS`.
SUPPORTED, CLAMPED, FREE = range(3)


class Stresses(NamedTuple):
    """The five components in MPa, each a number or one value for each plate."""

    sx: ArrayLike = 0.0
    sy: ArrayLike = 0.0
    sbx: ArrayLike = 0.0
    sby: ArrayLike = 0.0
    tau: ArrayLike = 0.0


COMPONENTS = Stresses._fields
UNSTRESSED = Stresses()


class Plate(NamedTuple):
    """Length, breadth and thickness in mm, and the elastic constants; numbers, or one value for each plate."""

    a: float | Array
    b: float | Array
    t: float | Array
    E: float | Array
    nu: float | Array = 0.3

    def reference_stress(self, width: float | Array) -> float | Array:
        """σE = π²E (t/width)²/12(1 − ν²)."""
        return np.pi**2 * self.E * (self.t / width) ** 2 / (12 * (1 - self.nu**2))


@dataclass(frozen=True)
class Cases:
    """n plates with a/b ≥ 1 under `held` + factor × `growing`. Stresses have the shape (5, n) and are in σE.

    `edges` has the shape (4, n), for x = 0, x = a, y = 0 and y = b. Without it all are simply supported, and
    Poisson's ratio `nu` plays no part.
    """

    aspect: Array
    growing: Array
    held: Array
    edges: Index | None = None
    nu: Array | None = None

    @classmethod
    def of(cls, plate: Plate, growing: Stresses, held: Stresses = UNSTRESSED, edges: Index | None = None) -> "Cases":
        """Plates with a < b are turned: x and y change places, which keeps every sign."""
        sigma_e = plate.reference_stress(np.minimum(plate.a, plate.b))
        given = (np.atleast_1d(np.asarray(value, float)) for value in (plate.a, plate.b, sigma_e, *growing, *held))
        a, b, unit, *stresses = np.broadcast_arrays(*given)
        both = np.reshape(stresses, (2, len(COMPONENTS), len(a))) / unit
        both = np.where(a < b, both[:, TURNED_ORDER], both)
        cases = cls(np.maximum(a, b) / np.minimum(a, b), both[0], both[1])
        if edges is None:
            return cases
        return replace(cases, edges=np.where(a < b, np.roll(edges, 2, axis=0), edges), nu=plate.nu + np.zeros(len(a)))

    @classmethod
    def proportional(cls, aspect: Array, growing: Array) -> "Cases":
        return cls(aspect, growing, np.zeros_like(growing))

    def __len__(self) -> int:
        return len(self.aspect)

    def __getitem__(self, rows: Index | Mask | slice) -> "Cases":
        return replace(self, **{name: values[..., rows] for name, values in vars(self).items() if values is not None})

    def under(self, stresses: Array) -> "Cases":
        """The same plates under these stresses, all growing."""
        return replace(self, growing=stresses, held=np.zeros_like(stresses))

    @property
    def simply_supported(self) -> Mask:
        return np.ones(len(self), bool) if self.edges is None else (self.edges == SUPPORTED).all(axis=0)

    def at(self, factor: Array) -> Array:
        """The stresses at a load factor (Ueda et al. eq. 36)."""
        return self.held + factor * self.growing


def peak_compression(stresses: Array) -> tuple[Array, Array]:
    """The largest σx and σy. They meet in one corner."""
    return stresses[SX] + np.abs(stresses[SBX]), stresses[SY] + np.abs(stresses[SBY])


def can_buckle(stresses: Array) -> Mask:
    """Whether some multiple of the stresses buckles the plate: whether any principal stress is compressive."""
    sx, sy = peak_compression(stresses)
    rounding = 1e-12
    least = rounding * np.abs(stresses).max(axis=0)
    return (sx > least) | (sy > least) | (np.abs(stresses[TAU]) > np.sqrt(np.abs(sx * sy)) + least)


def yield_factor(cases: Cases, fy: Array) -> Array:
    """The least load factor at which a corner of the flat plate reaches von Mises's yield. `fy` is in σE.

    It is 0 where the held stresses alone reach it, infinite where no stress grows, and NaN where `fy` is.
    """
    signs = np.array([[1, 1, -1, -1], [1, -1, 1, -1]])[..., None]
    # Each is σx, σy and τ, with the shape (corners, plates).
    held, growing = ((*(s[:SBX, None] + signs * s[SBX:TAU, None]), s[TAU]) for s in (cases.held, cases.growing))

    def product(u: tuple[Array, ...], v: tuple[Array, ...]) -> Array:
        return u[0] * v[0] + u[1] * v[1] - (u[0] * v[1] + u[1] * v[0]) / 2 + 3 * u[2] * v[2]

    room, mixed = fy**2 - product(held, held), product(held, growing)
    with np.errstate(divide="ignore", invalid="ignore"):
        factor = room / (mixed + np.sqrt(mixed**2 + product(growing, growing) * room))
    return np.where(room <= 0, 0.0, factor).min(axis=0)
