"""What local buckling does to the plate and the stiffener, as curves against their mean compressive strain."""

from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array, Batch
from panelbench.mechanics.collapse.batch import batches
from panelbench.mechanics.collapse.cell import Cell
from panelbench.mechanics.collapse.continuation import follow
from panelbench.mechanics.collapse.imperfections import Imperfections
from panelbench.mechanics.collapse.shapes import plate_cell, tripping_cell
from panelbench.mechanics.collapse.tables import STRAINS, tabulate
from panelbench.mechanics.panel import Panels
from panelbench.mechanics.widths import iacs_width

# A cell is shortened to this many yield strains. One that cannot be followed to the second figure is not used.
LAST_STRAIN, LEAST_STRAIN = 10.0, 3.0
# Half-waves over the width: those whose buckling strain is computed, and those between which the plate may choose.
COMPUTED_WAVES, WAVES = np.array([0.6, 0.8, 1.0]), np.linspace(0.6, 1.0, 801)
# Cells are solved in batches of about this size, which the processor's cache can hold.
CACHE_BYTES = 2_600_000
# The three causes of lost stress, in the order of `LocalCurves.losses`.
PLATE, TRIPPING, WEB = range(3)


@dataclass(frozen=True, eq=False)
class LocalCurves(Batch):
    """Tables over `tables.STRAINS`; NaN where a cell could not be solved.

    `plate` is the plate's mean stress over its yield stress, held at its peak from there on. `losses` are the shares
    of stress lost by the plate after its peak, by the stiffener as it trips, and by the web as it buckles, by itself
    or with the plate. `wave` is the plate's half-wave at collapse, and `buckling` the strain at which it would buckle
    if it were flat.
    """

    plate: Array
    losses: Array
    wave: Array
    buckling: Array


def local_curves(p: Panels, flaws: Imperfections, step: Array | float = 1.0) -> LocalCurves:
    wave, buckling = _plate_buckle(p, flaws)
    together = plate_cell(p, wave, flaws.plate, flaws.plate_residual / p.fy_plate, step)
    plate, driven = _shorten(p, together)
    _, tripped = _shorten(p, tripping_cell(p, flaws.sway, step))
    rising = np.maximum.accumulate(plate, axis=1)
    fallen = 1 - np.divide(plate, rising, out=np.ones_like(plate), where=rising != 0)
    swayed = np.clip(1 - tripped, 0.0, 1.0)
    # What the plate's buckle takes from the stiffener beyond that, it takes by twisting and bending the web.
    over_web = (p.stiffener_area * p.fy_stiffener / (p.hw * p.tw * p.fy_web))[:, None]
    twisted = np.clip((1 - driven - swayed) * over_web, 0.0, 1.0 - swayed)
    web = np.maximum(twisted, _web_loss(p))
    return LocalCurves(rising, np.stack([fallen, swayed, web], axis=1), wave, buckling)


def _plate_buckle(p: Panels, flaws: Imperfections) -> tuple[Array, Array]:
    """The half-wave with the least elastic energy at the yield strain, and the least buckling strain of any.

    Both allow for the stiffener and the residual stress. A buckle of r widths leaves the plate (1 + r⁴)/(3 + r⁴) of
    its stiffness (Marguerre), so at a strain ε it releases (ε − εcr)²/(3 + r⁴). Waves therefore shorten as they grow.
    """
    residual = flaws.plate_residual / p.fy_plate
    computed = [plate_cell(p, r * p.b, flaws.plate, residual, 1.0).critical_strain() for r in COMPUTED_WAVES]
    # A buckling coefficient has the form A/r² + B + C r².
    powers = np.array([[-2], [0], [2]])
    interpolation = np.linalg.solve(COMPUTED_WAVES**powers, WAVES**powers)
    critical = sum(np.outer(strain, weights) for strain, weights in zip(computed, interpolation, strict=True))
    critical = np.where(np.maximum(p.L_plate / p.b, WAVES[0])[:, None] >= WAVES, critical, np.inf)
    least = critical.min(axis=1)
    released = (np.maximum(least, 1.0)[:, None] - critical) / np.sqrt(3 + WAVES**4)
    return np.minimum(WAVES[released.argmax(axis=1)] * p.b, p.L_plate), least


def _shorten(p: Panels, cell: Cell) -> Array:
    """The two tables of `_tables`, from a few cells at a time."""
    parts = batches(np.arange(len(p)), CACHE_BYTES // cell.shapes[0].nbytes)
    return np.concatenate([_tables(p.take(rows), cell.take(rows)) for rows in parts], axis=1)


def _tables(p: Panels, cell: Cell) -> tuple[Array, Array]:
    """Tables of the plate's stress, and of the stiffener's force over that of one that stays straight."""
    path = follow(cell, *cell.unloaded(), ceiling=LAST_STRAIN)
    strain, output = (np.concatenate([a, a[:, -1:]], axis=1) for a in (path.x[..., -1], path.output))
    parts = ((p.hw * p.tw, p.fy_web), (p.bf * p.tf, p.fy_flange))
    straight = sum((area / p.area)[:, None] * np.minimum(strain, (fy / p.fy_plate)[:, None]) for area, fy in parts)
    kept = output[..., 1] / np.maximum(straight, 1e-12)
    kept[:, 0] = kept[:, 1]
    plate = output[..., 0] * (p.area / (p.b * p.t))[:, None]
    unsolved = np.where(strain.max(axis=1) >= LEAST_STRAIN, 0.0, np.nan)[:, None]
    with np.errstate(all="ignore"):
        return tabulate(strain, plate, path.count) + unsolved, tabulate(strain, kept, path.count) + unsolved


def _web_loss(p: Panels) -> Array:
    """The effective width of a web between plate and flange, as in the IACS load-end shortening curves."""
    slenderness = np.where(p.bf > 0, p.hw / p.tw, 0.0)[:, None] * np.sqrt(STRAINS * (p.fy_plate / p.E)[:, None])
    return 1 - iacs_width(slenderness)
