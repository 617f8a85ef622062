"""The section as fibres. Compression is positive; stress and strain are in units of the plate's yield values."""

from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array, Batch
from panelbench.mechanics.collapse.batch import Resolution, gauss_layers
from panelbench.mechanics.imperfections import Imperfections, tension_block
from panelbench.mechanics.panel import USUAL_PLATEAU, Panels
from panelbench.mechanics.section import flange_offset, section

# Where each of the flange's four fibres, from the lowest up, lies across an angle; the order ties neither to the other.
ACROSS_FLANGE = gauss_layers(2)[0][[1, 3, 0, 2]] - 0.5


@dataclass(frozen=True, eq=False)
class Fibres(Batch):
    """Arrays over (panel, fibre), the plate's fibres first. `part` is 0 in the plate, 1 in the web, 2 in the flange.

    `area` sums to 1, and `height` runs from 0 at the plate's mid-plane to 1 at the top of the stiffener. `side` is the
    distance of a fibre of an angle's flange from the web, over the flange's width.
    """

    area: Array
    height: Array
    side: Array
    part: tuple[int, ...]
    strength: Array
    residual: Array
    plateau: Array
    reserve: Array


def depth(p: Panels) -> Array:
    """From the plate's mid-plane to the top of the stiffener."""
    return p.t / 2 + p.hw + p.tf


def plating(p: Panels) -> Array:
    """Each stiffener's share of the specimen's width."""
    return p.B / p.n_stiffeners


def shear_flexibility(p: Panels) -> Array:
    """1/GAs, from the energy of the elastic shear flow in the web, and in plate and flange, where it is shear lag."""
    gross, (places, weights) = section(p, plating(p)), gauss_layers(2)
    of_plate, of_flange = plating(p) * p.t * gross.z_plate, p.bf * p.tf * (gross.z_top - p.tf / 2)
    up = np.outer(p.hw, places)
    of_web = of_plate[:, None] + p.tw[:, None] * up * ((gross.z_plate - p.t / 2)[:, None] - up / 2)
    outstands = np.where(p.stiffener == "angle", 3, 12) * np.maximum(p.tf, 1e-9)
    energy = of_plate**2 * plating(p) / (12 * p.t) + of_web**2 @ weights * p.hw / p.tw + of_flange**2 * p.bf / outstands
    return energy / gross.inertia**2 * (2 + 2 * p.nu) / p.E


def fibres_of(p: Panels, imperfections: Imperfections, resolution: Resolution) -> Fibres:
    at_foot = 2 * imperfections.web_residual
    block, fade = tension_block(p, at_foot)
    layers = (
        (0, resolution.plate_layers, -p.t / 2, p.t, plating(p)),
        (1, 1, p.t / 2, block, p.tw),
        (1, resolution.web_layers, p.t / 2 + block, p.hw - block, p.tw),
        (2, 2, p.t / 2 + p.hw, p.tf, p.bf),
    )
    part = tuple(kind for kind, count, *_ in layers for _ in range(2 * count))
    area = np.hstack([np.outer(size * width, gauss_layers(count)[1]) for _, count, _, size, width in layers])
    height = np.hstack([start[:, None] + np.outer(size, gauss_layers(count)[0]) for _, count, start, size, _ in layers])
    residual = at_foot[:, None] * (1 - fade[:, None] * (height - (p.t / 2 + block)[:, None]))
    web = part.index(1)
    residual[:, :web] = 0.0  # The plate's own is in its curve.
    residual[:, web : web + 2] = -p.fy_web[:, None] * (1 - 1e-9)

    fy = np.stack([p.fy_plate, p.fy_web, p.fy_flange], axis=1)[:, part]
    fu = np.stack([p.fu_plate, p.fu_web, p.fu_flange], axis=1)[:, part]
    unit = p.fy_plate[:, None]
    plateau = np.where(np.isnan(p.strain_hardening)[:, None], USUAL_PLATEAU * fy, (p.strain_hardening * p.E)[:, None])
    side, angle = np.zeros_like(area), p.stiffener == "angle"
    side[angle, -len(ACROSS_FLANGE) :] = (flange_offset(p)[angle] / p.bf[angle])[:, None] + ACROSS_FLANGE
    return Fibres(
        area=area / area.sum(axis=1, keepdims=True),
        height=height / depth(p)[:, None],
        side=side,
        part=part,
        strength=fy / unit,
        residual=residual / unit,
        plateau=np.maximum(plateau, fy) / unit,
        reserve=np.where(np.isnan(fu), np.inf, np.maximum(fu - fy, 0.0)) / unit,
    )
