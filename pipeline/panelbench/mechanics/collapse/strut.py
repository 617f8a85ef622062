"""The stiffener with its plating as an inelastic beam-column.

The unknowns are the strains at the plate's mid-plane and at the top of the stiffener at each station, two amplitudes of
an angle's sideways bending, the redundant moment if there is one, and the load factor. Forces are in units of the gross
area times the plate's yield stress, and lever arms in the section's depth.

A buckle has a length, so what it sheds follows the strain averaged over that length, not the strain at one station.
That makes the falling branch independent of the number of stations.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array, Batch
from panelbench.mechanics.collapse.batch import Resolution
from panelbench.mechanics.collapse.fibres import Fibres, depth, fibres_of, plating, shear_flexibility
from panelbench.mechanics.collapse.local import PLATE, LocalCurves
from panelbench.mechanics.collapse.overall import Ripple
from panelbench.mechanics.collapse.paths import Path, State, trace
from panelbench.mechanics.collapse.restraint import tripping_of
from panelbench.mechanics.collapse.spans import Stations
from panelbench.mechanics.collapse.tables import REVERSIBLE, STRAINS
from panelbench.mechanics.imperfections import Imperfections
from panelbench.mechanics.moments import is_restrained, line_load, span_moment
from panelbench.mechanics.panel import LoadPath, Loads, Panels
from panelbench.mechanics.section import section, torsion_constant
from panelbench.mechanics.tripping import tripping_spring

# The analysis ends at this deflection over the span, or this mean compression of a buckle, without or with hardening.
MOST_DEFLECTION, MOST_STRAIN, MOST_HARDENING_STRAIN = 1 / 15, 0.025, 0.05
# Where a moment on a single span is given without the place of its loads, they are at the third points.
USUAL_SHEAR_SPAN = 1 / 3
# The web is taken to use no more than this share of its yield stress in shear.
MOST_SHEAR = 0.95


class Strut(NamedTuple):
    """One member under the loads `held + factor × growing`.

    Each holds the axial force, the `Ripple`'s push, and the first-order moment at each station.

    `area`, `strength` and `residual` are (station, fibre); the fibres' other arrays are as in `Fibres`. The plate's
    fibres follow `plate_curve`, unload with the slope `unloading`, and yield at the stress `tension` when stretched.
    `line` is the height of the axial load above the plate at the supports, and `sag` times `flexibility` turns
    differences of the two strains into deflections; `twice` is its square. `slack` is the shear strain of a unit force.
    For each cause of loss, `reach` (station, cause, unknown)
    averages the strain that drives it, and `spread` (cause, fibre) says which fibres suffer. `sways` (wave, station)
    are the flange's sideways curvatures. A path ends when the load has fallen to `floor` of its peak.
    """

    held: Array
    growing: Array
    area: Array
    strength: Array
    residual: Array
    height: Array
    side: Array
    plateau: Array
    reserve: Array
    hardening: float
    plate_curve: Array
    plate_start: float
    plate_limit: float
    unloading: float
    tension: float
    losses: Array
    reach: Array
    spread: Array
    line: float
    slack: float
    bow: Array
    sag: float
    brace: float
    sway_springs: Array
    stiffness: Array
    most_deflection: float
    most_strain: float
    plate_fibres: int
    weights: Array
    flexibility: Array
    twice: Array
    sways: Array
    redundant: bool
    step: float
    floor: float = 0.0
    tolerance: float = 0.003

    def follow(self, start: State | None = None, ceiling: float = np.inf) -> Path:
        """The path from `start`, or from no load. It ends at the latest where the plate reaches its limit."""
        from panelbench.mechanics.collapse.kernels.strut import follow

        unloaded = State(np.zeros(len(self.stiffness) + 1), np.zeros(self.area.size))
        path = trace(follow, self, start or unloaded, 0, ceiling)
        strained = self.driving_strain(path.x[-2:])[..., PLATE].max(axis=1, initial=-np.inf)
        if len(strained) == 2 and strained[1] > self.plate_limit:  # The last step is cut back to that strain.
            path.x[-1] += (path.x[-2] - path.x[-1]) * (strained[1] - self.plate_limit) / (strained[1] - strained[0])
        return path

    def strains(self, x: Array) -> tuple[Array, Array]:
        """The strains at the plate and at the top of the stiffener."""
        count = len(self.bow)
        return x[..., :count], x[..., count : 2 * count]

    def at_limit(self, x: Array) -> bool:
        """Whether the plate can bear its other loads no further."""
        return bool(self.driving_strain(x[None])[..., PLATE].max() > self.plate_limit - 1e-9)

    def driving_strain(self, x: Array) -> Array:
        """The averaged strain (point, station, cause) that each loss follows."""
        count, causes, unknowns = self.reach.shape
        return (x[:, :unknowns] @ self.reach.reshape(-1, unknowns).T).reshape(len(x), count, causes)


@dataclass(frozen=True, eq=False)
class Members(Batch):
    """Panels with a bow of known sign, whose local buckles are known for the loads `beside` the axial one."""

    p: Panels
    flaws: Imperfections
    local: LocalCurves
    path: LoadPath
    beside: Loads
    ripple: Ripple


def load_height(p: Panels) -> Array:
    """Height of the axial load above the plate's mid-plane. A sniped stiffener is loaded through its plate."""
    return np.where((p.ends == "sniped") & (p.e == 0), 0.0, section(p, plating(p)).z_plate - p.e)


def lateral_moment(p: Panels, loads: Loads) -> Array:
    """First-order mid-span moment of one stiffener. A pressure acts on its whole share of the width."""
    return span_moment(replace(p, b=plating(p)), loads)


def uniform_load(p: Panels, loads: Loads) -> Array:
    """The line load of the pressure, and between restrained ends of `M` too."""
    return line_load(replace(p, b=plating(p)), replace(loads, M=loads.M * is_restrained(p)))


def shear_usage(p: Panels, force: Array) -> Array:
    """A shear force over the one that yields the web."""
    return np.abs(force) * np.sqrt(3) / ((p.t + p.hw + p.tf) * p.tw * p.fy_web)


def struts_of(members: Members, stations: Stations, resolution: Resolution) -> list[Strut]:
    p, local, beside = members.p, members.local, members.beside
    fibres = fibres_of(p, members.flaws, resolution)
    part, count = np.array(fibres.part), len(stations)
    left = 1 - _metal_loss(p, part, stations)
    sheared = np.outer(shear_usage(p, uniform_load(p, beside) * p.L), 0.5 - np.abs(0.5 - stations.place))
    unsheared = np.sqrt(1 - np.minimum(sheared, MOST_SHEAR) ** 2)
    elastic = [(fibres.area * lever**2).sum(axis=1) for lever in (1 - fibres.height, fibres.height)]
    bow, across = np.outer(members.flaws.bow / depth(p), stations.bow), beside.sigma_y / p.fy_plate
    push = members.ripple.push * p.L**2 / (p.total_area / p.n_stiffeners * p.fy_plate)
    own = {
        "held": _action(p, members.path.held, push, stations),
        "growing": _action(p, members.path.growing, 0 * push, stations),
        "area": fibres.area[:, None] * left,
        "strength": fibres.strength[:, None] * np.where(part == 1, unsheared[..., None], 1.0),
        # A cut releases the same share of every fibre's residual force, so the rest stays balanced.
        "residual": fibres.residual[:, None] * left.min(axis=2, keepdims=True) / left,
        **{name: getattr(fibres, name) for name in ("height", "side", "plateau", "reserve")},
        "hardening": np.nan_to_num(p.E_hardening / p.E),
        "plate_curve": local.plate,
        "plate_start": local.start,
        "plate_limit": local.limit,
        "unloading": (np.diff(local.plate, axis=1) / np.diff(STRAINS))[:, REVERSIBLE - 1 :].max(axis=1),
        "tension": np.sqrt(np.maximum(1 - 0.75 * across**2 - 3 * (beside.tau / p.fy_plate) ** 2, 0.0)) - across / 2,
        "losses": local.losses,
        **_losses(p, fibres, local.wave, tripping_of(p, members.flaws).wave, stations),
        "line": load_height(p) / depth(p),
        "slack": shear_flexibility(p) * p.total_area / p.n_stiffeners * p.fy_plate,
        "bow": bow,
        "sag": p.fy_plate / p.E * (p.L / depth(p)) ** 2,
        "brace": members.ripple.brace * fibres.area[:, part == 0].sum(axis=1),
        "sway_springs": _sway_springs(p, stations),
        "stiffness": np.pad(np.repeat(elastic, count, axis=0).T, ((0, 0), (0, 2 + stations.redundant))),
        "most_deflection": MOST_DEFLECTION * p.L / depth(p),
        "most_strain": np.where(p.E_hardening > 0, MOST_HARDENING_STRAIN, MOST_STRAIN) * p.E / p.fy_plate,
    }
    own = {name: np.ascontiguousarray(values) for name, values in own.items()}
    shared = {name: getattr(stations, name) for name in ("weights", "flexibility", "sways", "redundant")}
    shared |= {"twice": stations.flexibility @ stations.flexibility, "plate_fibres": fibres.part.count(0)}
    return [
        Strut(**{name: values[i] for name, values in own.items()}, **shared, step=float(resolution.step))
        for i in range(len(p))
    ]


def _action(p: Panels, loads: Loads, push: Array, stations: Stations) -> Array:
    """The loads in the strut's units, with the moments of a simply supported span."""
    x = np.abs(0.5 - stations.place)
    shear_span = np.where(np.isnan(p.shear_span), USUAL_SHEAR_SPAN, np.minimum(p.shear_span / p.L, 0.5))
    moment = (loads.M * ~is_restrained(p))[:, None] * np.minimum(x / shear_span[:, None], 1.0)
    moment += np.outer(uniform_load(p, loads) * p.L**2, x * (1 - x) / 2)
    unit = p.total_area / p.n_stiffeners * p.fy_plate * depth(p)
    return np.column_stack([loads.sigma / p.fy_plate, push, moment / unit[:, None]])


def _losses(p: Panels, fibres: Fibres, wave: Array, tripping_wave: Array, stations: Stations) -> dict[str, Array]:
    """`reach` and `spread` of each cause of loss."""
    part, area, height = np.array(fibres.part), fibres.area, fibres.height
    # A swaying stiffener is driven by its strain weighted with the square of the height, and loses most at its top.
    stiffener = area * (part > 0)
    sway_height = (stiffener * height**3).sum(axis=1) / (stiffener * height**2).sum(axis=1)
    force = stiffener * fibres.strength
    sway_spread = (part > 0) * height * (force.sum(axis=1) / (force * height).sum(axis=1))[:, None]
    # The height of the driving strain, and the half-wave. A flat bar has no buckle of its own beside tripping: it is
    # turned by the plate's, and so follows the plate.
    of_plate, flat = np.array([np.zeros(len(p)), wave]), p.bf == 0
    of_web = np.where(flat, of_plate, [(p.t + p.hw) / 2 / depth(p), p.hw])
    reach = []
    for (level, half_wave), share in ((of_plate, 1.0), ((sway_height, tripping_wave), 0.5), (of_web, 1.0)):
        window = stations.window(share * half_wave / p.L, half_wave / p.L)
        reach.append(np.concatenate([window * (1 - level)[:, None, None], window * level[:, None, None]], axis=2))
    spread = np.broadcast_arrays(part == 0, sway_spread, np.where(flat[:, None], sway_spread, part == 1))
    return {"reach": np.stack(reach, axis=2), "spread": np.stack(spread, axis=1)}


def _sway_springs(p: Panels, stations: Stations) -> Array:
    """How web, plate and twisting resist each of `stations.sways`, as a second moment of the flange.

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
