"""What local buckling does to the plate and the stiffener, as curves against their mean compressive strain."""

from dataclasses import dataclass, replace

import numpy as np

from panelbench.mechanics.arrays import Array, Batch
from panelbench.mechanics.collapse.batch import groups, in_order
from panelbench.mechanics.collapse.cell import Ending
from panelbench.mechanics.collapse.grid import WRINKLING_BETA
from panelbench.mechanics.collapse.restraint import tripping_of
from panelbench.mechanics.collapse.shapes import Series, plate_cells, tripping_cells, web_cells
from panelbench.mechanics.collapse.shortening import LEAST_STRAIN, Shortening, shorten
from panelbench.mechanics.collapse.tables import STRAINS, tabulate
from panelbench.mechanics.imperfections import Imperfections
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.widths import plate_buckling_stress

# Half-waves over the width: those whose buckling stress is computed, and those between which the plate may choose.
COMPUTED_WAVES, WAVES = np.array([0.6, 0.8, 1.0]), np.linspace(0.6, 1.0, 801)
# A half-wave as long as the span flattens as it grows. So its series has three odd harmonics beyond the shortest of
# `WAVES`, but no more than this many; and two further ones if the plate wrinkles.
MOST_HARMONICS = 9
# That half-wave is followed until it has lost this share of its squash load.
SPAN_FALL = 0.02
AXIAL, ACROSS = np.eye(3)[:2]


@dataclass(frozen=True, eq=False)
class Buckles(Batch):
    """What does not depend on the loads.

    Attributes
    ----------
    tripping_loss, web_loss
        Tables of the share of its stress that the stiffener loses as it trips, and the web as it buckles by itself.
    tripping_displacements, web_displacements
        Their `Shortening.displacements`.
    critical
        At each of `COMPUTED_WAVES`, the elastic buckling stress over fy of the plate with its stiffener and its
        residual stress.
    """

    tripping_loss: Array
    web_loss: Array
    tripping_displacements: Array
    web_displacements: Array
    critical: Array


@dataclass(frozen=True, eq=False)
class LocalCurves(Batch):
    """Tables over `STRAINS`, which are NaN where a cell could not be solved. Stresses are over the plate's fy.

    Attributes
    ----------
    plate
        The plate's mean stress, held at its peak from there on.
    losses
        The shares of stress lost by the plate after its peak, by the stiffener as it trips, and by the web as it
        buckles, by itself or with the plate.
    displacements
        For the same three causes, the tables of the plate's deflection, the top's sway and the web's bulge, in mm.
    start
        The plate's strain under its other loads alone. Its stress and its loss are tabulated from there.
    limit
        The strain beyond which it can bear those loads no longer.
    carried
        The share of those loads that it bears, up to 1.
    force
        The most that plate and stiffener carry in uniform shortening, over the gross area times fy.
    wave, buckling
        The plate's half-wave at collapse, and the stress at which it would buckle if it were flat.
    """

    plate: Array
    losses: Array
    displacements: Array
    start: Array
    limit: Array
    carried: Array
    force: Array
    wave: Array
    buckling: Array


def buckles_of(p: Panels, imperfections: Imperfections, step: Array) -> Buckles:
    kinds = list(groups(zip(p.stiffener == "angle", p.bf > 0, strict=True)))
    found = [_buckles(p.take(rows), imperfections.take(rows), step[rows], *kind) for kind, rows in kinds]
    return in_order(found, [rows for _, rows in kinds])


def _buckles(p: Panels, imperfections: Imperfections, step: Array, asymmetric: bool, flanged: bool) -> Buckles:
    tripped = shorten(tripping_cells(p, tripping_of(p, imperfections), asymmetric), step)
    web_loss, bulges = np.zeros((len(p), len(STRAINS))), np.zeros_like(tripped.displacements)
    if flanged:
        web = shorten(web_cells(p, imperfections.plate), step)
        lost, bulges = np.clip(web.stiffener_loss(p) * _over_web(p), 0.0, 1.0), web.displacements
        # The web's residual compression makes it buckle at a lower applied strain.
        for row, residual in enumerate(imperfections.web_residual / p.fy_plate):
            web_loss[row] = np.interp(STRAINS + residual, STRAINS, lost[row])
            bulges[row] = [np.interp(STRAINS + residual, STRAINS, table) for table in bulges[row]]
    flat = (plate_cells(p, r * p.b, imperfections, Series()) for r in COMPUTED_WAVES)
    critical = np.column_stack([cells.buckling_factors(0 * AXIAL, AXIAL) for cells in flat])
    return Buckles(np.clip(tripped.stiffener_loss(p), 0.0, 1.0), web_loss, tripped.displacements, bulges, critical)


def local_curves(
    p: Panels,
    imperfections: Imperfections,
    buckles: Buckles,
    loads: Loads,
    step: Array,
    short: LocalCurves | None = None,
) -> LocalCurves:
    """The curves while the plate also carries the pressure, σy and τ of `loads`.

    The plate buckles in short half-waves. Given those curves as `short`, it starts from one half-wave between the
    frames instead, and is followed only until it has failed. Where it cannot fail first, `carried` is infinite.
    """
    wave, buckling = _plate_buckle(p, buckles, loads)
    harmonics, loads = np.full(len(p), Series().harmonics), replace(loads, sigma=np.zeros(len(p)))
    wrinkles = (p.beta > WRINKLING_BETA) & (short is not None)
    if short:
        wave, harmonics = p.L_plate, np.minimum(p.L_plate / p.b / WAVES[0] / 2 + 3.5, MOST_HARMONICS).astype(int)
        harmonics += 2 * wrinkles
    kinds, found = list(groups(map(Series, harmonics, loads.pressure != 0, loads.tau != 0, wrinkles))), []
    for series, rows in kinds:
        some, endings = p.take(rows), None
        cells = plate_cells(some, wave[rows], imperfections.take(rows), series, loads.take(rows))
        if short:
            endings = [Ending(SPAN_FALL, force) for force in short.force[rows].tolist()]
            across = np.outer(loads.sigma_y[rows] / some.fy_plate, ACROSS)
            buckling[rows] = np.minimum(buckling[rows], cells.buckling_factors(across, AXIAL))
        found.append(_curves(some, buckles.take(rows), shorten(cells, step[rows], endings), wave[rows], buckling[rows]))
    return in_order(found, [rows for _, rows in kinds])


def _curves(p: Panels, buckles: Buckles, shortened: Shortening, wave: Array, buckling: Array) -> LocalCurves:
    strain, moved = shortened.strain, shortened.displacements
    plate = tabulate(strain - strain[:, :1], shortened.in_plate * (p.area / (p.b * p.t))[:, None], shortened.count)
    rising = np.maximum.accumulate(plate, axis=1)
    # What the plate's buckle takes from the stiffener beyond tripping, it takes by twisting and bending the web.
    beyond_tripping = (shortened.stiffener_loss(p) - buckles.tripping_loss) * _over_web(p)
    web_loss = np.maximum(np.clip(beyond_tripping, 0.0, 1.0 - buckles.tripping_loss), buckles.web_loss)
    return LocalCurves(
        plate=rising,
        losses=np.stack([(rising - plate) / np.maximum(rising, 0.02), buckles.tripping_loss, web_loss], axis=1),
        displacements=np.stack([moved, buckles.tripping_displacements, buckles.web_displacements], axis=1),
        start=strain[:, 0],
        limit=np.where(strain[:, -1] < LEAST_STRAIN, strain[:, -1], np.inf),
        carried=shortened.carried,
        force=(shortened.in_plate + shortened.in_stiffener).max(axis=1),
        wave=wave,
        buckling=buckling,
    )


def _plate_buckle(p: Panels, buckles: Buckles, loads: Loads) -> tuple[Array, Array]:
    """The half-wave with the least elastic energy at the yield strain, and the least buckling stress of any.

    A buckle of r widths leaves the plate (1 + r⁴)/(3 + r⁴) of its stiffness (Marguerre), so at a strain ε it releases
    (ε − εcr)²/(3 + r⁴). Waves therefore shorten as they grow.
    """
    # A buckling coefficient has the form A/r² + B + C r².
    powers = np.array([[-2], [0], [2]])
    interpolation = np.linalg.solve(COMPUTED_WAVES**powers, WAVES**powers)
    critical = sum(np.outer(stress, row) for stress, row in zip(buckles.critical.T, interpolation, strict=True))
    # σy and τ lower it as for a hinged plate, whose shear buckle adds a shape with two half-waves across.
    across, shear, unit = ((s / p.fy_plate)[:, None] for s in (loads.sigma_y, loads.tau, plate_buckling_stress(p, 1)))
    skewed = np.maximum(unit * (WAVES**-2 + 4) ** 2 - 4 * across, unit)
    critical -= across * WAVES**2 + (16 * shear / (3 * np.pi)) ** 2 / skewed
    critical = np.where(np.maximum(p.L_plate / p.b, WAVES[0])[:, None] >= WAVES, critical, np.inf)
    least = critical.min(axis=1)
    released = (np.maximum(least, 1.0)[:, None] - critical) / np.sqrt(3 + WAVES**4)
    return np.minimum(WAVES[released.argmax(axis=1)] * p.b, p.L_plate), np.maximum(least, 0.0)


def _over_web(p: Panels) -> Array:
    """Turns a share of the stiffener's squash load into one of the web's."""
    return (p.stiffener_area * p.fy_stiffener / (p.hw * p.tw * p.fy_web))[:, None]
