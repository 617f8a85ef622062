"""A batch of panels and the loads on them, one array element for each panel."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from panelbench.mechanics.arrays import Array, Batch, Mask, lazy

P = ParamSpec("P")
T = TypeVar("T")
Words = NDArray[np.str_]

# The end of the yield plateau in yield strains, where hardening is given without it.
USUAL_PLATEAU = 10.0


@dataclass(frozen=True, eq=False)
class Panels(Batch):
    """One stiffener with its plating, or a bare plate, in N, mm and MPa. Names are those of the specimen table.

    What is not known is NaN, except that an absent web or flange has zero size and the yield stress of the part
    next to it, and `e` is zero. A bulb is its equivalent angle, marked in `bulb`.
    `L_plate` and `L_tripping` default to `L`. `survey` holds each panel's measured shape or None, where any has one.
    """

    b: Array
    t: Array
    L: Array
    stiffener: Words
    bulb: Mask
    hw: Array
    tw: Array
    bf: Array
    tf: Array
    n_stiffeners: Array
    B: Array
    ends: Words
    long_edges: Words
    L_plate: Array
    L_tripping: Array
    L_girder: Array
    I_girder: Array
    n_spans: Array
    fy_plate: Array
    fy_web: Array
    fy_flange: Array
    fu_plate: Array
    fu_web: Array
    fu_flange: Array
    E: Array
    nu: Array
    E_hardening: Array
    strain_hardening: Array
    e: Array
    shear_span: Array
    w0_plate: Array
    w0_mode: Array
    w0_stiffener: Array
    w0_stiffener_unsigned: Array
    v0_stiffener: Array
    sigma_r: Array
    sigma_r_web: Array
    eta: Array
    heat_input: Array
    weld_leg: Array
    damaged: Mask
    loss_length: Array
    loss_web: Array
    loss_flange: Array
    survey: NDArray[np.object_] | None = None
    _memo: dict[object, Any] = field(default_factory=dict, init=False, repr=False)

    def __len__(self) -> int:
        return len(self.b)

    @lazy
    def stiffener_area(self) -> Array:
        return self.hw * self.tw + self.bf * self.tf

    @lazy
    def area(self) -> Array:
        """Gross area of one stiffener and its plating."""
        return self.b * self.t + self.stiffener_area

    @lazy
    def total_area(self) -> Array:
        """Gross area of the whole specimen."""
        return self.B * self.t + self.n_stiffeners * self.stiffener_area

    @lazy
    def fy_stiffener(self) -> Array:
        """Area-weighted yield stress of web and flange."""
        flange = self.bf * self.tf / np.maximum(self.stiffener_area, 1e-12)
        return self.fy_web + flange * (self.fy_flange - self.fy_web)

    @lazy
    def fy_mean(self) -> Array:
        """Area-weighted yield stress of one stiffener and its plating."""
        return (self.b * self.t * self.fy_plate + self.stiffener_area * self.fy_stiffener) / self.area

    @lazy
    def squash_load(self) -> Array:
        """Yield load of the whole specimen."""
        return self.B * self.t * self.fy_plate + self.n_stiffeners * self.stiffener_area * self.fy_stiffener

    @lazy
    def beta(self) -> Array:
        """Plate slenderness (b/t)√(fy/E)."""
        return self.b / self.t * np.sqrt(self.fy_plate / self.E)


def has_metal_loss(p: Panels) -> Mask:
    return (p.loss_web > 0) | (p.loss_flange > 0)


def per_panels(function: Callable[Concatenate[Panels, P], T]) -> Callable[Concatenate[Panels, P], T]:
    """Keep a result that does not depend on the loads, so that the search for the failure load computes it once.

    Further arguments, such as options, must be hashable.
    """

    @wraps(function)
    def remembered(panels: Panels, /, *args: P.args, **kwargs: P.kwargs) -> T:
        key = (function, *args, *kwargs.items())
        if key not in panels._memo:
            panels._memo[key] = function(panels, *args, **kwargs)
        result: T = panels._memo[key]
        return result

    return remembered


@dataclass(frozen=True, eq=False)
class Loads(Batch):
    """Loads on one stiffener and its plating. Compression is positive.

    `sigma` is the mean axial stress on the gross section. `M` (N·mm) is the first-order mid-span moment from lateral
    load, as `mechanics.moments` reads it; it holds neither P·e nor the moment from `pressure`.
    """

    sigma: Array
    M: Array
    pressure: Array
    sigma_y: Array
    tau: Array
    sigma_b: Array


SIDE_LOADS = ("M", "pressure", "sigma_y", "tau", "sigma_b")


@dataclass(frozen=True, eq=False)
class LoadPath(Batch):
    """The loads `held + factor × growing`."""

    held: Loads
    growing: Loads

    def at(self, factor: Array | float) -> Loads:
        return Loads(*(getattr(self.held, f.name) + factor * getattr(self.growing, f.name) for f in fields(Loads)))
