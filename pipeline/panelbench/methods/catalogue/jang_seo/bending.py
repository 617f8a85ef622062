"""The loads of modes 1 and 3, where their elastic curve meets the plastic one.

Eq. 31 and 32 give each stiffener σy ts h²/2 at any axial load, and drop its share of that load from eq. 30. A panel
whose plate is compressed by bending would then pass its squash load. Here the share stays in, and the stiffener has
the plastic moment that its section can hold beside the axial force, in either direction.
"""

from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array, Batch, Mask
from panelbench.mechanics.panel import Panels
from panelbench.mechanics.roots import find_root_in
from panelbench.mechanics.section import StressBlocks, stress_blocks
from panelbench.methods.catalogue.jang_seo.hinges import folded_length, roof
from panelbench.methods.catalogue.jang_seo.local import of_mode, with_yielding
from panelbench.methods.catalogue.jang_seo.overall import applied_moment, layout, load_terms, stiffness_terms
from panelbench.methods.catalogue.jang_seo.welding import imperfections
from panelbench.methods.engine.declaration import Step

# The share of the highest stress at which the search for a crossing begins.
LEAST_STRESS = 1e-6


@dataclass(frozen=True, eq=False)
class _Curves(Batch):
    """The elastic and the plastic curve of each panel. What grows with the stress has a value at 0, and a slope."""

    cubic: Array
    quadratic: Array
    linear: Array
    axial: Array
    axial_slope: Array
    bending: Array
    bending_slope: Array
    moment: Array
    moment_slope: Array
    # The bow over t, as it is taken for bending that compresses the plate, and for that which compresses the stiffener.
    sagging_bow: Array
    hogging_bow: Array
    blocks: StressBlocks
    area: Array
    fy: Array
    aspect: Array
    plate_moment: Array
    # The work of a unit moment on each stiffener, and the stiffeners' part of the load's lever.
    work_of_moment: Array
    lever: Array

    def plastic_deflections(self, stress: Array) -> tuple[Array, Array]:
        """W1 of eq. 31 and 32 in the two directions. It is negative in the one that compresses the stiffeners."""
        alpha, force, applied = stress / self.fy, stress * self.area, self.moment + self.moment_slope * stress
        work, lever = roof(alpha, self.aspect)
        plating, arm = (1 - np.minimum(alpha, 1.0) ** 2) * self.plate_moment, alpha * (lever + self.lever)
        sagging = work + self.work_of_moment * (self.blocks.moment(force) - plating - applied)
        hogging = work + self.work_of_moment * (self.blocks.moment(-force) - plating + applied)
        return sagging / arm, -hogging / arm

    def reserves(self, stress: Array) -> tuple[Array, Array]:
        """In each direction: positive while the elastic deflection falls short of the plastic one."""
        axial, bending = self.axial + self.axial_slope * stress, self.bending + self.bending_slope * stress

        def imbalance(W1: Array, W0: Array) -> Array:
            resisting = (W1 - W0) * (self.cubic * (W1 + W0) * W1 - self.quadratic * (3 * W1 + W0) + self.linear)
            return (resisting - axial * W1 - bending) / ((self.linear + self.cubic * W1**2) * (1 + np.abs(W1)))

        sagging, hogging = self.plastic_deflections(stress)
        return imbalance(sagging, self.sagging_bow), -imbalance(hogging, self.hogging_bow)

    def reserve(self, stress: Array) -> Array:
        return np.minimum(*self.reserves(stress))


def _effective_share(p: Panels, plate_buckled: Mask) -> Array:
    return np.where(plate_buckled, with_yielding(p).alpha, 1.0)


def _curves(p: Panels, moment: Array, plate_buckled: Mask) -> _Curves:
    lay, start, none, unit = layout(p), imperfections(p), np.zeros(len(p)), np.ones(len(p))
    (axial, bending), (axial_at_one, bending_at_one) = load_terms(p, none, moment), load_terms(p, unit, moment)
    folded = folded_length(p.L / lay.width) * lay.width
    return _Curves(
        *stiffness_terms(p, _effective_share(p, plate_buckled)),
        axial=axial,
        axial_slope=axial_at_one - axial,
        bending=bending,
        bending_slope=bending_at_one - bending,
        moment=moment,
        moment_slope=applied_moment(p, unit, none) / lay.n,
        sagging_bow=start.bow / p.t,
        hogging_bow=np.where(start.signed, start.bow, -start.bow) / p.t,
        blocks=stress_blocks(p, p.b),
        area=p.area,
        fy=p.fy_plate,
        aspect=p.L / lay.width,
        plate_moment=p.fy_plate * p.b * p.t**2 / 4,
        work_of_moment=4 * lay.n / (folded * p.fy_plate * p.t**2),
        lever=4 * lay.n * p.stiffener_area / (folded * p.t),
    )


def _crossing(curves: _Curves, most: Array) -> Array:
    least = LEAST_STRESS * most
    ends = curves.reserve(least), curves.reserve(most)
    crossing = find_root_in(_Curves.reserve, curves, least, most, ends)
    return np.where(ends[0] <= 0, 0.0, np.where(ends[1] > 0, most, crossing))


def collapse_stress(p: Panels, moment: Array, plate_buckled: Mask) -> Array:
    """Mode 3 where the plate has buckled, and mode 1 elsewhere, under a lateral `moment` on each stiffener."""
    return _crossing(_curves(p, moment, plate_buckled), p.fy_mean)


def collapse_below(p: Panels, moment: Array, plate_buckled: Mask, most: Array) -> tuple[Array, Mask]:
    """The lower of that stress and `most`, and whether the bending that leads to it compresses the plate."""
    curves = _curves(p, moment, plate_buckled)
    strength = _crossing(curves, np.minimum(most, p.fy_mean))
    sagging, hogging = curves.reserves(np.maximum(strength, LEAST_STRESS * most))
    return strength, sagging <= hogging


def collapse_steps(p: Panels, moment: Array, plate_buckled: Mask) -> list[Step]:
    c = _curves(p, moment, plate_buckled)
    strength = _crossing(c, p.fy_mean)
    shown = np.maximum(strength, LEAST_STRESS * p.fy_mean)
    sags = np.less_equal(*c.reserves(shown))
    curve = "(W1 − W0) [C3 (W1 + W0) W1 − C2 (3 W1 + W0) + C1] = Cσ W1 + Cd"
    plastic = c.blocks.moment(np.where(sags, shown, -shown) * p.area)
    steps = [
        Step(
            "be/b", _effective_share(p, plate_buckled), "", "39", "effective share of the plating: α of mode 2, or all"
        ),
        Step("W0", np.where(sags, c.sagging_bow, c.hogging_bow), "", "12", "bow over t"),
        Step("C3", c.cubic, "", "29, 41", f"membrane stiffness in {curve}"),
        Step("C2", c.quadratic, "", "29, 41", "coupling of the stiffeners' offset with the membrane stress"),
        Step("C1", c.linear, "", "29, 41", "bending stiffness, about the plate's mid-plane"),
        Step("Cσ", c.axial + c.axial_slope * shown, "", "29, 41", "the terms in σ + g and σ + gs, at the crossing"),
        Step(
            "Cd", c.bending + c.bending_slope * shown, "", "29, 41", "the terms in the offsets c and d, with M/P in d"
        ),
        Step("Mp", plastic / 1e6, "kN·m", "30", "section's moment beside σ A"),
        Step("W1", np.where(sags, *c.plastic_deflections(shown)), "", "31, 32", "+ where it compresses the plate"),
        Step("σ", strength, "MPa", "", "stress where the elastic and the plastic W1 meet; at most yield"),
    ]
    return of_mode(3 if plate_buckled.all() else 1, steps)
