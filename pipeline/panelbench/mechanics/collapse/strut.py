"""The stiffener with its plating as an inelastic beam-column.

The unknowns are the strains at the plate's mid-plane and at the top of the stiffener at each station, the redundant
moment if there is one, and the load factor. The equations balance each section against the loads on the deflected
member. Forces are in units of the gross area times the plate's yield stress, and lever arms in the section's depth.

A buckle has a length, so what it sheds follows the strain averaged over that length, not the strain at one station.
That makes the falling branch independent of the number of stations.
"""

from dataclasses import dataclass, replace

import numpy as np

from panelbench.mechanics.arrays import Array, Batch, Mask
from panelbench.mechanics.collapse.batch import Resolution
from panelbench.mechanics.collapse.fibres import Fibres, depth, fibres_of, plating
from panelbench.mechanics.collapse.imperfections import Imperfections
from panelbench.mechanics.collapse.local import LocalCurves
from panelbench.mechanics.collapse.shapes import tripping_wave
from panelbench.mechanics.collapse.spans import Stations
from panelbench.mechanics.collapse.tables import look_up
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.section import section

# The analysis ends at this deflection over the span, or this mean compression of a buckle, without or with hardening.
MOST_DEFLECTION, MOST_STRAIN, MOST_HARDENING_STRAIN = 1 / 15, 0.025, 0.05
# Where a moment is given without the place of its loads, they are at the third points.
USUAL_SHEAR_SPAN = 1 / 3


@dataclass(frozen=True, eq=False)
class Action(Batch):
    """An axial force, and the first-order moment from lateral load at each station."""

    force: Array
    moment: Array

    def times(self, factor: Array) -> "Action":
        return Action(self.force * factor[:, None], self.moment * factor[:, None])


@dataclass(frozen=True, eq=False)
class Strut(Batch):
    """A `continuation.Structure` under the loads `held + factor × growing`.

    `area` (panel, station, fibre) is what is left of each fibre. `line` is the height of the axial load above the
    unloaded member, and `sag` times `stations.flexibility` turns differences of the two strains into deflections.
    For each cause of loss, `reach` (panel, station, cause, unknown) averages the strain that drives it, and `spread`
    (panel, cause, fibre) says which fibres suffer. A path ends when the load has fallen to `floor` of its peak.
    """

    stations: Stations
    fibres: Fibres
    area: Array
    stiffness: Array
    line: Array
    sag: Array
    losses: Array
    reach: Array
    spread: Array
    held: Action
    growing: Action
    most_deflection: Array
    most_strain: Array
    floor: float
    step: float
    tolerance: float = 0.003

    def unloaded(self) -> tuple[Array, Array]:
        """The unknowns and the fibres' history before any load."""
        unknowns = 2 * len(self.stations) + self.stations.redundant + 1
        return np.zeros((len(self.area), unknowns)), np.zeros_like(self.area)

    def strains(self, x: Array) -> tuple[Array, Array]:
        """The strains at the plate and at the top of the stiffener."""
        count = len(self.stations)
        return x[..., :count], x[..., count : 2 * count]

    def deflection(self, x: Array) -> Array:
        """Added deflection over the depth, for `x` (panel, point, unknown); positive as it compresses the plate."""
        plate, top = self.strains(x)
        return (plate - top) @ self.stations.flexibility.T * self.sag[:, None, None]

    def driving_strain(self, x: Array) -> Array:
        """The averaged strain (panel, cause, station) that each loss follows. One panel may have many rows of `x`."""
        size, count, causes, unknowns = self.reach.shape
        averaged = self.reach.reshape(size, -1, unknowns) @ x[:, :unknowns, None]
        return averaged.reshape(len(x), count, causes).transpose(0, 2, 1)

    def linearise(self, x: Array, history: Array) -> tuple[Array, Array, Array, Array]:
        """There are no outputs: all that is wanted follows from the unknowns."""
        size, count = self.line.shape
        driving = self.driving_strain(x)
        resisted, stiffness, history = self._resist(x, history, driving)
        factor = x[:, -1:]
        force = self.held.force + factor * self.growing.force
        arm = self.line - self.deflection(x[:, None])[:, 0]
        on_top = force * arm - self.held.moment - factor * self.growing.moment
        if self.stations.redundant:
            on_top -= x[:, -2:-1]

        residual, jacobian = np.zeros((size, x.shape[1] - 1)), np.zeros((size, x.shape[1] - 1, x.shape[1]))
        plate, top = slice(0, count), slice(count, 2 * count)
        residual[:, plate], residual[:, top] = resisted[..., 0] - force + on_top, resisted[..., 1] - on_top
        # First the derivatives of the load on the top, which the two equations of a station share with opposite signs.
        second_order = (force * self.sag[:, None])[..., None] * self.stations.flexibility
        jacobian[:, plate, plate], jacobian[:, plate, top] = -second_order, second_order
        jacobian[:, plate, -1] = self.growing.force * arm - self.growing.moment
        if self.stations.redundant:
            jacobian[:, plate, -2] = -1.0
            jacobian[:, -1, plate], jacobian[:, -1, top] = self.stations.weights, -self.stations.weights
            residual[:, -1] = (jacobian[:, -1] * x).sum(axis=1)
        jacobian[:, top] = -jacobian[:, plate]
        jacobian[:, plate, -1] -= self.growing.force
        jacobian[:, plate, : 2 * count] += stiffness[:, :, 0]
        jacobian[:, top, : 2 * count] += stiffness[:, :, 1]
        return residual, jacobian, history, np.empty((size, 0, x.shape[1] + 1))

    def _resist(self, x: Array, history: Array, driving: Array) -> tuple[Array, Array, Array]:
        """Each section's force shared between its plate and its top, and its derivatives by the strains."""
        size, count = self.line.shape
        levers = np.concatenate([1 - self.fibres.height, self.fibres.height], axis=1)
        stress, tangent, history = self.fibres.respond(np.stack(self.strains(x), axis=2) @ levers, history)
        loss, loss_rate = (a.transpose(0, 2, 1) for a in look_up(self.losses, np.maximum(driving, 0.0)))
        kept = 1 - loss @ self.spread
        # The residual stress is balanced; taking it off keeps its rounding from acting as a load.
        resisted = (self.area * (stress * kept - self.fibres.residual)) @ levers.transpose(0, 2, 1)

        def summed(values: Array, weights: Array) -> Array:
            pairs = (levers[:, :, None] * weights[:, None]).reshape(size, -1, levers.shape[-1])
            return ((self.area * values) @ pairs.transpose(0, 2, 1)).reshape(size, count, 2, -1)

        loss_rate = loss_rate * (driving > 0).transpose(0, 2, 1)
        stiffness = -(summed(stress, self.spread) * loss_rate[:, :, None]) @ self.reach
        own, station = summed(tangent * kept, levers).transpose(1, 0, 2, 3), np.arange(count)
        stiffness[:, station, :, station] += own[..., 0]
        stiffness[:, station, :, station + count] += own[..., 1]
        return resisted, stiffness, history

    def aim(self, x: Array, direction: Array) -> tuple[Array, Array]:
        """Prescribe the strain that grows fastest. It goes on growing where load and shortening both turn back."""
        strain, rate = x[:, : self.reach.shape[-1]], direction[:, : self.reach.shape[-1]]
        growth = self.step * (0.2 + 0.35 * np.maximum(np.abs(strain) - 1.2, 0.0))
        chosen = (np.abs(rate) / growth * np.where(strain * rate >= 0, 1.0, 0.05)).argmax(axis=1)
        rows, measure = np.arange(len(x)), np.zeros_like(x)
        measure[rows, chosen] = np.sign(rate[rows, chosen])
        return measure, growth[rows, chosen]

    def finished(self, x: Array, highest: Array) -> Mask:
        bent = np.abs(self.deflection(x[:, None])).max(axis=(1, 2)) > self.most_deflection
        strained = self.driving_strain(x).max(axis=(1, 2)) > self.most_strain
        return bent | strained | (x[:, -1] < self.floor * highest)


def load_height(p: Panels) -> Array:
    """Height of the axial load above the plate's mid-plane. A sniped stiffener is loaded through its plate."""
    return np.where((p.ends == "sniped") & (p.e == 0), 0.0, section(p, plating(p)).z_plate - p.e)


def lateral_moment(p: Panels, loads: Loads) -> Array:
    """First-order mid-span moment of one simply supported stiffener, from point loads and pressure."""
    return loads.M + loads.pressure * plating(p) * p.L**2 / 8


def action_of(p: Panels, loads: Loads, stations: Stations) -> Action:
    """The loads in the strut's units. A pressure acts on the stiffener's whole share of the width."""
    x = np.abs(0.5 - stations.place)
    shear_span = np.where(np.isnan(p.shear_span), USUAL_SHEAR_SPAN, np.minimum(p.shear_span / p.L, 0.5))
    moment = loads.M[:, None] * np.minimum(x / shear_span[:, None], 1.0)
    moment += np.outer(loads.pressure * plating(p) * p.L**2, x * (1 - x) / 2)
    unit = p.total_area / p.n_stiffeners * p.fy_plate * depth(p)
    return Action((loads.sigma / p.fy_plate)[:, None], moment / unit[:, None])


def strut_of(
    p: Panels, flaws: Imperfections, local: LocalCurves, stations: Stations, resolution: Resolution, floor: float
) -> Strut:
    """The member with the bow `flaws.bow`, as yet without loads."""
    fibres = fibres_of(p, flaws, local.plate, resolution)
    part, area, height = np.array(fibres.part), fibres.area[:, 0], fibres.height[:, 0]
    # A swaying stiffener is driven by its strain weighted with the square of the height, and loses most at its top.
    stiffener = area * (part > 0)
    sway_height = (stiffener * height**3).sum(axis=1) / (stiffener * height**2).sum(axis=1)
    force = stiffener * fibres.strength[:, 0]
    sway_spread = (part > 0) * height * (force.sum(axis=1) / (force * height).sum(axis=1))[:, None]
    causes = (
        (np.zeros(len(p)), local.wave, np.broadcast_to(part == 0, area.shape)),
        (sway_height, tripping_wave(p) / 2, sway_spread),
        ((p.t + p.hw) / 2 / depth(p), p.hw, np.broadcast_to(part == 1, area.shape)),
    )
    reach = []
    for level, length, _ in causes:
        window = stations.window(length / p.L)
        reach.append(np.concatenate([window * (1 - level)[:, None, None], window * level[:, None, None]], axis=2))
    elastic = np.stack([(area * lever**2).sum(axis=1) for lever in (1 - height, height)], axis=1)
    nothing = Action(np.zeros((len(p), 1)), np.zeros((len(p), len(stations))))
    left = 1 - _metal_loss(p, part, stations)
    return Strut(
        stations=stations,
        # A cut releases the same share of every fibre's residual force, so the rest stays balanced.
        fibres=replace(fibres, residual=fibres.residual * left.min(axis=2, keepdims=True) / left),
        area=fibres.area * left,
        stiffness=np.pad(np.repeat(elastic, len(stations), axis=1), ((0, 0), (0, int(stations.redundant)))),
        line=(load_height(p)[:, None] - np.outer(flaws.bow, stations.bow)) / depth(p)[:, None],
        sag=p.fy_plate / p.E * (p.L / depth(p)) ** 2,
        losses=local.losses,
        reach=np.stack(reach, axis=2),
        spread=np.stack([spread for *_, spread in causes], axis=1),
        held=nothing,
        growing=nothing,
        most_deflection=MOST_DEFLECTION * p.L / depth(p),
        most_strain=np.where(p.E_hardening > 0, MOST_HARDENING_STRAIN, MOST_STRAIN) * p.E / p.fy_plate,
        floor=floor,
        step=resolution.step,
    )


def _metal_loss(p: Panels, part: Array, stations: Stations) -> Array:
    """The share of each fibre that is gone, over (panel, station, fibre). Without a length, all of the span."""
    shares = np.stack([np.zeros(len(p)), p.loss_web / p.hw, p.loss_flange / np.where(p.bf > 0, p.bf, np.inf)], axis=1)
    length = np.where(np.isnan(p.loss_length), np.inf, p.loss_length / p.L)
    return stations.covered(length)[:, :, None] * np.clip(np.nan_to_num(shares), 0.0, 0.999)[:, None, part]
