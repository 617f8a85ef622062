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
    """The panels that a method is given: each is one stiffener with its plating, or a bare plate.

    Every attribute is an array with one element for each panel, in N, mm and MPa. The names are those of the specimen
    table, which the data dictionary defines. What is not known is NaN.

    Attributes
    ----------
    b, t, L : numpy.ndarray
        The stiffener spacing, the plate's thickness and the span, in mm.
    stiffener, ends, long_edges : numpy.ndarray of str
        The profile, and the supports.
    bulb : numpy.ndarray of bool
        True where an angle stands for a bulb flat.
    hw, tw, bf, tf : numpy.ndarray
        The web's height and thickness and the flange's width and thickness, in mm. An absent part has zero size.
    n_stiffeners, B : numpy.ndarray
        The whole specimen's number of stiffeners, and its width in mm.
    L_plate, L_tripping : numpy.ndarray
        The plating's length, and the distance between sideways supports of the stiffener, in mm. By default `L`.
    L_girder, I_girder, n_spans : numpy.ndarray
        The transverse girders' span in mm and second moment in mm⁴, and the number of spans of a grillage.
    fy_plate, fy_web, fy_flange, fu_plate, fu_web, fu_flange : numpy.ndarray
        Yield stresses and tensile strengths in MPa. An absent part has the yield stress of the part next to it.
    E, nu, E_hardening, strain_hardening : numpy.ndarray
        Young's modulus in MPa, Poisson's ratio, the hardening modulus in MPa, and the strain at which hardening starts.
    e, shear_span : numpy.ndarray
        The load's eccentricity, zero by default, and the distance from a support to a lateral point load, in mm.
    w0_plate, w0_mode, w0_stiffener, w0_stiffener_unsigned, v0_stiffener : numpy.ndarray
        The initial deflections of plate and stiffener in mm.
    sigma_r, sigma_r_web, eta : numpy.ndarray
        The compressive residual stresses in MPa, and the width of the tension block in plate thicknesses.
    heat_input, weld_leg : numpy.ndarray
        The welds' heat input in J/mm, and their leg length in mm.
    damaged : numpy.ndarray of bool
        Whether the panel was damaged before its test.
    loss_length, loss_web, loss_flange : numpy.ndarray
        The size of a local metal loss in mm.
    survey : numpy.ndarray or None
        Each panel's measured shape or None, where any has one.
    area, stiffener_area, total_area : numpy.ndarray
        The gross area in mm² of one stiffener with its plating, of the stiffener alone, and of the whole specimen.
    fy_mean, fy_stiffener : numpy.ndarray
        The area-weighted yield stress in MPa, with and without the plating.
    squash_load, beta : numpy.ndarray
        The yield load of the whole specimen in N, and the plate slenderness (b/t)√(fy/E).

    Examples
    --------
    >>> import pandas as pd
    >>> from panelbench.campaigns.panels import to_panels
    >>> p = to_panels(pd.DataFrame([dict(stiffener="flat", b=600, t=10, hw=200, tw=10)]))
    >>> p.area
    array([8000.])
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
    """The loads that a method is given, on one stiffener and its plating. Compression is positive.

    Attributes
    ----------
    sigma : numpy.ndarray
        The mean axial stress on the gross section in MPa.
    M : numpy.ndarray
        The first-order mid-span moment from lateral load in N·mm. It holds neither P·e nor the moment from `pressure`.
    pressure : numpy.ndarray
        The lateral pressure in MPa.
    sigma_y, tau, sigma_b : numpy.ndarray
        The plate's transverse stress, shear stress and in-plane bending stress, in MPa.

    Examples
    --------
    >>> import numpy as np
    >>> from panelbench import Loads
    >>> none = np.zeros(2)
    >>> loads = Loads(np.array([100.0, 30.0]), M=none, pressure=none, sigma_y=none, tau=none + 40, sigma_b=none)
    >>> loads.take(loads.sigma > loads.tau).sigma
    array([100.])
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
