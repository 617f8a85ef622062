"""The collapse analysis of a batch of panels: local buckles first, then the member, bowed each way that it may be."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.bare import bare_collapses, lengthwise
from panelbench.mechanics.collapse.batch import Resolution, groups
from panelbench.mechanics.collapse.fibres import plating
from panelbench.mechanics.collapse.levels import grows_on_plate, proportional_collapses
from panelbench.mechanics.collapse.loads import lateral_moment
from panelbench.mechanics.collapse.local import buckles_of
from panelbench.mechanics.collapse.members import Stiffened, collapses_at
from panelbench.mechanics.collapse.results import PAST_PEAK, Collapse
from panelbench.mechanics.failure_modes import Stresses, failure_mode
from panelbench.mechanics.imperfections import Imperfections, imperfections_of
from panelbench.mechanics.moments import mid_span_share
from panelbench.mechanics.panel import LoadPath, Loads, Panels
from panelbench.mechanics.section import plastic_moment

# Panels whose tables are in memory together.
BATCH = 128
# A whole curve is followed until the load has fallen to this share of the peak.
CURVE_END = 0.6
# Beside a held moment of this share of the plastic moment, the buckles are followed in steps of this size.
HEAVY_MOMENT, FINE_STEP = 0.25, 0.5


@dataclass(frozen=True, eq=False)
class Analysis:
    """The collapse of each panel, with the imperfections that it rests on."""

    collapses: list[Collapse]
    imperfections: Imperfections

    def values(self, name: str) -> np.ndarray:
        """An attribute of each `Collapse`."""
        return np.array([getattr(collapse, name) for collapse in self.collapses])

    def onset_stress(self, path: LoadPath) -> Array:
        """Mean axial stress at which the plate buckles; NaN unless it does so elastically and before the peak."""
        share, factor = (np.array([c.at(c.onset, name) for c in self.collapses]) for name in ("held_share", "factor"))
        return share * path.held.sigma + factor * path.growing.sigma


def analyse(p: Panels, path: LoadPath, *, whole_curve: bool = False, resolution: Resolution | None = None) -> Analysis:
    """Follow each panel through its peak, and with `whole_curve` well down the far side."""
    resolution, end_ratio = resolution or Resolution(), CURVE_END if whole_curve else PAST_PEAK
    bare = p.stiffener == "none"
    sound = np.flatnonzero((p.b > 0) & (p.t > 0) & (p.L > 0) & (bare | ((p.hw > 0) & (p.tw > 0) & (p.bf * p.tf >= 0))))
    collapses = [Collapse()] * len(p)
    with np.errstate(all="ignore"), _linear_algebra().limit(limits=1, user_api="blas"):
        imperfections = imperfections_of(lengthwise(p))
        for is_bare, some in groups(bare[sound], BATCH):
            rows = sound[some]
            if is_bare:
                found = bare_collapses(p.take(rows), path.take(rows), resolution.step, end_ratio)
            else:
                found = _weaker_bow(p.take(rows), imperfections.take(rows), path.take(rows), resolution, end_ratio)
            for row, collapse in zip(rows, found, strict=True):
                collapses[row] = collapse
        loads = path.at(np.array([collapse.factor for collapse in collapses]))
        stresses = map(Stresses, loads.sigma, loads.sigma_y, loads.tau, p.squash_load / p.total_area, p.fy_plate)
        return Analysis(list(map(_with_mode, collapses, stresses)), imperfections)


def _with_mode(collapse: Collapse, stresses: Stresses) -> Collapse:
    """Only this analysis models a metal loss, so only it names a stiffener's failure there."""
    if collapse.curve is None:
        return collapse
    mechanism = collapse.mechanism
    mode = failure_mode(stresses, None if mechanism is None else lambda: mechanism)
    of_stiffener = mode in (Mode.STIFFENER_INDUCED, Mode.TRIPPING, Mode.WEB_BUCKLING)
    return replace(collapse, mode=Mode.LOCAL_DAMAGE if of_stiffener and collapse.at_metal_loss else mode)


@cache
def _linear_algebra() -> ThreadpoolController:
    """The libraries whose threads only slow down matrices as small as these."""
    import scipy.linalg  # noqa: F401 (loads the one that the compiled loops call)

    return ThreadpoolController()


def _weaker_bow(
    p: Panels, imperfections: Imperfections, path: LoadPath, resolution: Resolution, end_ratio: float
) -> list[Collapse]:
    """The weaker of the two directions of each bow whose direction is not known."""
    step = resolution.step * _local_step(p, path.held)
    panels = Stiffened(p, imperfections, buckles_of(p, imperfections, step), path, step, resolution, end_ratio)
    # An intact continuous stiffener is bowed both ways at once.
    rows = np.concatenate(
        [np.arange(len(p)), np.flatnonzero(~imperfections.directed & ((p.ends != "continuous") | p.damaged))]
    )
    sign = np.where(np.arange(len(rows)) < len(p), 1.0, -1.0)
    found: list[list[Collapse]] = [[] for _ in range(len(p))]
    for searched, some in groups(grows_on_plate(p, path.growing)[rows], len(rows)):
        if searched:
            collapses = proportional_collapses(panels, rows[some], sign[some])
        else:
            collapses = collapses_at(panels, rows[some], sign[some], np.zeros(len(some)))
        for row, collapse in zip(rows[some], collapses, strict=True):
            found[row].append(collapse)
    in_order = (sorted(bows, key=lambda collapse: collapse.rank) for bows in found)
    return [replace(weaker, other_factor=other[0].factor) if other else weaker for weaker, *other in in_order]


def _local_step(p: Panels, held: Loads) -> Array:
    """The axial strength left beside a heavy held moment is a difference, which magnifies any error in the buckles."""
    heavy = np.abs(lateral_moment(p, held)) / mid_span_share(p) > HEAVY_MOMENT * plastic_moment(p, plating(p))
    return np.where(heavy, FINE_STEP, 1.0)
