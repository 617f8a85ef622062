"""The `Strut` of each panel, from its section, its local curves and its loads."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import repeat
from typing import Any, TypeVar

import numpy as np

from panelbench.mechanics.arrays import Array, Batch
from panelbench.mechanics.collapse.batch import Resolution
from panelbench.mechanics.collapse.fibres import Fibres, depth, fibres_of, shear_flexibility
from panelbench.mechanics.collapse.loads import MOST_SHEAR, USUAL_SHEAR_SPAN, load_height, shear_usage, uniform_load
from panelbench.mechanics.collapse.local import LocalCurves
from panelbench.mechanics.collapse.overall import OverallBuckle
from panelbench.mechanics.collapse.restraint import tripping_of
from panelbench.mechanics.collapse.spans import Stations
from panelbench.mechanics.collapse.strut import (
    Actions,
    FlangeBending,
    Hardening,
    Limits,
    PlateLaw,
    Sections,
    Softening,
    Span,
    Strut,
)
from panelbench.mechanics.collapse.tables import REVERSIBLE, STRAINS
from panelbench.mechanics.imperfections import Imperfections
from panelbench.mechanics.moments import is_restrained
from panelbench.mechanics.panel import LoadPath, Loads, Panels
from panelbench.mechanics.section import torsion_constant
from panelbench.mechanics.tripping import tripping_spring

T = TypeVar("T")
# The analysis ends at this deflection over the span, or this mean compression of a buckle, without or with hardening.
MOST_DEFLECTION, MOST_STRAIN, MOST_HARDENING_STRAIN = 1 / 15, 0.025, 0.05


@dataclass(frozen=True, eq=False)
class Members(Batch):
    """Panels with a bow of known sign. Their `local` curves and `overall` buckle are those under `plate_loads`."""

    p: Panels
    imperfections: Imperfections
    local: LocalCurves
    path: LoadPath
    plate_loads: Loads
    overall: OverallBuckle


def struts_of(members: Members, stations: Stations, resolution: Resolution, end_ratio: float) -> list[Strut]:
    p = members.p
    fibres = fibres_of(p, members.imperfections, resolution)
    destabilising = members.overall.destabilising * p.L**2 / _unit_force(p)
    strain = np.where(p.E_hardening > 0, MOST_HARDENING_STRAIN, MOST_STRAIN) * p.E / p.fy_plate
    elastic = [(fibres.area * lever**2).sum(axis=1) for lever in (1 - fibres.height, fibres.height)]
    stiffness = np.pad(np.repeat(elastic, len(stations), axis=0).T, ((0, 0), (0, 2 + stations.redundant)))
    struts = map(
        Strut,
        _actions(p, members.path.held, destabilising, stations),
        _actions(p, members.path.growing, 0 * destabilising, stations),
        _spans(members, fibres, stations),
        _sections(p, members.plate_loads, fibres, stations),
        _each(Hardening, np.nan_to_num(p.E_hardening / p.E), fibres.plateau, fibres.reserve),
        _plate_laws(p, members.local, members.plate_loads),
        _softening(members, fibres, stations),
        _each(FlangeBending, repeat(stations.flange_modes), _flange_springs(p, stations)),
        _each(Limits, MOST_DEFLECTION * p.L / depth(p), strain, repeat(float(end_ratio))),
        np.ascontiguousarray(stiffness),
        repeat(float(resolution.step)),
    )
    return list(struts)


def _each(record: type[T], *fields: Any) -> Iterator[T]:
    """A record for each panel, from fields that are arrays by panel or `repeat` a shared value."""
    return map(record, *(np.ascontiguousarray(f) if isinstance(f, np.ndarray) else f for f in fields))


def _unit_force(p: Panels) -> Array:
    return p.total_area / p.n_stiffeners * p.fy_plate


def _actions(p: Panels, loads: Loads, destabilising: Array, stations: Stations) -> Iterator[Actions]:
    """The moments are those of a simply supported span."""
    x = np.abs(0.5 - stations.place)
    shear_span = np.where(np.isnan(p.shear_span), USUAL_SHEAR_SPAN, np.minimum(p.shear_span / p.L, 0.5))
    moment = (loads.M * ~is_restrained(p))[:, None] * np.minimum(x / shear_span[:, None], 1.0)
    moment += np.outer(uniform_load(p, loads) * p.L**2, x * (1 - x) / 2)
    return _each(Actions, loads.sigma / p.fy_plate, destabilising, moment / (_unit_force(p) * depth(p))[:, None])


def _spans(members: Members, fibres: Fibres, stations: Stations) -> Iterator[Span]:
    p, shared = members.p, (stations.weights, stations.flexibility, stations.flexibility @ stations.flexibility)
    return _each(
        Span,
        np.outer(members.imperfections.bow / depth(p), stations.bow),
        load_height(p) / depth(p),
        p.fy_plate / p.E * (p.L / depth(p)) ** 2,
        shear_flexibility(p) * _unit_force(p),
        members.overall.plate_shear * fibres.area[:, : fibres.part.count(0)].sum(axis=1),
        *map(repeat, (*shared, stations.redundant)),
    )


def _sections(p: Panels, loads: Loads, fibres: Fibres, stations: Stations) -> Iterator[Sections]:
    """The shear force of a uniform load lowers the web's yield stress, by von Mises."""
    part = np.array(fibres.part)
    left = 1 - _metal_loss(p, part, stations)
    shear = np.outer(shear_usage(p, uniform_load(p, loads) * p.L), 0.5 - np.abs(0.5 - stations.place))
    reduction = np.sqrt(1 - np.minimum(shear, MOST_SHEAR) ** 2)
    strength = fibres.strength[:, None] * np.where(part == 1, reduction[..., None], 1.0)
    # A cut releases the same share of every fibre's residual force, so the rest stays balanced.
    residual = fibres.residual[:, None] * left.min(axis=2, keepdims=True) / left
    area = fibres.area[:, None] * left
    return _each(Sections, area, strength, residual, fibres.height, fibres.side, repeat(fibres.part.count(0)))


def _plate_laws(p: Panels, local: LocalCurves, loads: Loads) -> Iterator[PlateLaw]:
    unloading = (np.diff(local.plate, axis=1) / np.diff(STRAINS))[:, REVERSIBLE - 1 :].max(axis=1)
    across, shear = loads.sigma_y / p.fy_plate, loads.tau / p.fy_plate
    tension = np.sqrt(np.maximum(1 - 0.75 * across**2 - 3 * shear**2, 0.0)) - across / 2
    return _each(PlateLaw, local.plate, local.start, local.limit, unloading, tension)


def _softening(members: Members, fibres: Fibres, stations: Stations) -> Iterator[Softening]:
    p, part, area, height = members.p, np.array(fibres.part), fibres.area, fibres.height
    # A swaying stiffener is driven by its strain weighted with the square of the height, and loses most at its top.
    stiffener = area * (part > 0)
    sway_height = (stiffener * height**3).sum(axis=1) / (stiffener * height**2).sum(axis=1)
    force = stiffener * fibres.strength
    by_height = (part > 0) * height * (force.sum(axis=1) / (force * height).sum(axis=1))[:, None]
    # For each cause, the height of the strain that drives it, and its half-wave. A flat bar has no buckle of its own
    # beside tripping: it is turned by the plate's, and so follows the plate.
    of_plate, flat = np.array([np.zeros(len(p)), members.local.wave]), p.bf == 0
    of_tripping = sway_height, tripping_of(p, members.imperfections).wave
    of_web = np.where(flat, of_plate, [(p.t + p.hw) / 2 / depth(p), p.hw])
    averaging = []
    for (level, half_wave), share in ((of_plate, 1.0), (of_tripping, 0.5), (of_web, 1.0)):
        window = stations.window(share * half_wave / p.L, half_wave / p.L)
        averaging.append(np.concatenate([window * (1 - level)[:, None, None], window * level[:, None, None]], axis=2))
    distribution = np.broadcast_arrays(part == 0, by_height, np.where(flat[:, None], by_height, part == 1))
    return _each(Softening, members.local.losses, np.stack(averaging, axis=2), np.stack(distribution, axis=1))


def _flange_springs(p: Panels, stations: Stations) -> Array:
    """How web, plate and torsion resist each of `stations.flange_modes`, as a second moment of the flange.

    All the angles of a panel bend the same way. The frames hold them, so a wave with a crest there also moves the
    whole span sideways, which triples its mean square.
    """
    half_waves = stations.place[-1] / np.array([1, 2])
    length = np.outer(p.L_tripping, half_waves) / np.pi
    springs = (tripping_spring(p, 3.0) / p.E)[:, None] * length**4 * np.where(half_waves < 1, 3.0, 1.0)
    springs += (torsion_constant(p) / (2 + 2 * p.nu))[:, None] * length**2
    angle = np.where(p.stiffener == "angle", p.bf, 1.0)
    return springs / (2 * p.total_area / p.n_stiffeners * (angle * depth(p)) ** 2)[:, None]


def _metal_loss(p: Panels, part: Array, stations: Stations) -> Array:
    """The share of each fibre that is gone, over (panel, station, fibre). Without a length, all of the span."""
    shares = np.stack([np.zeros(len(p)), p.loss_web / p.hw, p.loss_flange / np.where(p.bf > 0, p.bf, np.inf)], axis=1)
    length = np.where(np.isnan(p.loss_length), np.inf, p.loss_length / p.L)
    return stations.covered(length)[:, :, None] * np.clip(np.nan_to_num(shares), 0.0, 0.999)[:, None, part]
