"""Properties of a stiffener with a given width of plating."""

from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array, Batch
from panelbench.mechanics.panel import Panels, per_panels


@dataclass(frozen=True, eq=False)
class Section:
    """Elastic properties of a stiffener with its plating, for bending out of the plate's plane.

    Attributes
    ----------
    area : numpy.ndarray
        The area in mm², with one element for each panel.
    inertia : numpy.ndarray
        The second moment about the centroid in mm⁴.
    z_plate, z_outer, z_top : numpy.ndarray
        The distances in mm from the centroid to the plate's mid-plane, to its outer face and to the stiffener's top.
    radius : numpy.ndarray
        The radius of gyration in mm.

    Examples
    --------
    >>> import pandas as pd, panelbench
    >>> from panelbench.campaigns.panels import to_panels
    >>> p = to_panels(pd.DataFrame([dict(stiffener="flat", b=600, t=10, hw=200, tw=10)]))
    >>> gross = panelbench.section(p, p.b)
    >>> gross.z_outer + gross.z_top
    array([210.])
    """

    area: Array
    inertia: Array
    z_plate: Array
    z_outer: Array
    z_top: Array

    @property
    def radius(self) -> Array:
        return np.sqrt(self.inertia / self.area)


def section(p: Panels, width: Array | float, tw: Array | None = None) -> Section:
    """Find the elastic properties of each stiffener with a given width of plating.

    Parameters
    ----------
    p : Panels
        The panels, as a method is given them.
    width : numpy.ndarray or float
        The width of plating in mm, such as an effective width.
    tw : numpy.ndarray, optional
        A reduced web thickness in mm.

    Returns
    -------
    Section
        The area, second moment and distances from the centroid, in mm.

    Examples
    --------
    >>> import pandas as pd, panelbench
    >>> from panelbench.campaigns.panels import to_panels
    >>> p = to_panels(pd.DataFrame([dict(stiffener="flat", b=600, t=10, hw=200, tw=10)]))
    >>> panelbench.section(p, width=200).z_plate
    array([52.5])
    """
    plate, web, flange = width * p.t, p.hw * (p.tw if tw is None else tw), p.bf * p.tf
    z_web, z_flange = (p.t + p.hw) / 2, (p.t + p.tf) / 2 + p.hw
    area = plate + web + flange
    z = (web * z_web + flange * z_flange) / area
    own = (plate * p.t**2 + web * p.hw**2 + flange * p.tf**2) / 12
    inertia = own + web * z_web**2 + flange * z_flange**2 - area * z**2
    return Section(area, inertia, z, z + p.t / 2, p.t / 2 + p.hw + p.tf - z)


@per_panels
def gross_section(p: Panels) -> Section:
    """The stiffener with the full width of plating."""
    return section(p, p.b)


@per_panels
def flange_offset(p: Panels) -> Array:
    """Sideways distance from the web's mid-plane to the centroid of the flange."""
    return np.where(p.stiffener == "angle", (p.bf - p.tw) / 2, 0.0)


def flange_outstand(p: Panels) -> Array:
    """From the face of the web to the flange's free edge. NaN without a flange."""
    return np.where(p.bf > 0, (p.bf - p.tw) / np.where(p.stiffener == "tee", 2, 1), np.nan)


def outstand_slenderness(p: Panels) -> Array:
    """(outstand/tf)√(fy/E) of the flange."""
    return flange_outstand(p) / p.tf * np.sqrt(p.fy_flange / p.E)


@per_panels
def lateral_inertia(p: Panels) -> Array:
    """Second moment of the stiffener alone about its centroidal axis normal to the plate."""
    web, flange = p.hw * p.tw, p.bf * p.tf
    return (web * p.tw**2 + flange * p.bf**2) / 12 + flange_offset(p) ** 2 * web * flange / (web + flange)


def torsion_constant(p: Panels) -> Array:
    """St Venant constant of the stiffener as thin rectangles."""
    return (p.hw * p.tw**3 + p.bf * p.tf**3) / 3


def web_shear_resistance(p: Panels) -> Array:
    """The shear force that yields the web over the depth of the stiffener."""
    return (p.hw + p.tf) * p.tw * p.fy_web / 3**0.5


@per_panels
def column_slenderness(p: Panels) -> Array:
    """λ = (L/πr)√(fy/E) of the gross section, with the area-weighted yield stress."""
    return p.L / (np.pi * gross_section(p).radius) * np.sqrt(p.fy_mean / p.E)


@dataclass(frozen=True, eq=False)
class StressBlocks(Batch):
    """Plate, web and flange at yield. Each array has a column for each part.

    `strength` is a part's yield force for a unit of its depth, `before` the force of the parts before it, and `start`
    the distance of its first face beyond the elastic centroid.
    """

    strength: Array
    depth: Array
    before: Array
    start: Array
    squash: Array
    stretched_moment: Array

    def moment(self, force: Array | float = 0.0) -> Array:
        """Fully plastic moment that compresses the plate, beside a compressive `force` at the elastic centroid.

        The opposite direction of bending is the same call with the sign of `force` turned.
        """
        compression, moment = (self.squash + force) / 2, self.stretched_moment
        for strength, depth, before, start in zip(
            self.strength.T, self.depth.T, self.before.T, self.start.T, strict=True
        ):
            pressed = np.minimum(np.maximum((compression - before) / strength, 0.0), depth)
            moment = moment - strength * pressed * (2 * start + pressed)
        return moment


def stress_blocks(p: Panels, width: Array | float) -> StressBlocks:
    """The stiffener with `width` of plating."""
    strength = np.maximum([width * p.fy_plate, p.tw * p.fy_web, p.bf * p.fy_flange], 1e-12)  # part, panel
    depth = np.array([p.t, p.hw, p.tf])
    force, start = strength * depth, np.array([np.zeros(len(p)), p.t, p.t + p.hw]) - section(p, width).z_outer
    before = np.array([np.zeros(len(p)), force[0], force[0] + force[1]])
    stretched = (force * (start + depth / 2)).sum(axis=0)
    return StressBlocks(strength.T, depth.T, before.T, start.T, force.sum(axis=0), stretched)


def plastic_moment(p: Panels, width: Array | float, force: Array | float = 0.0) -> Array:
    """`StressBlocks.moment`, for one force."""
    return stress_blocks(p, width).moment(force)


def bulb_as_angle(height: Array, tw: Array) -> tuple[Array, Array, Array]:
    """Web height, flange width and flange thickness of the angle that stands for a bulb flat.

    This is the equivalent built-up section of the IACS Common Structural Rules.
    """
    tf = height / 9.2 - 2
    widening = np.where(height <= 120, 1.1 + (120 - height) ** 2 / 3000, 1.0)
    return height - tf, widening * (tw + height / 6.7 - 2), tf
