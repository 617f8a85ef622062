"""The choice of specimens: again and again, the panel farthest from all tests and earlier choices that fits the rig.

Choosing where the methods disagree most, or for the least mean distance, covered untested regions less well in
simulations with each rule in turn as the truth.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelbench.conversion import to_panels
from panelbench.findings import UsageError
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import s16_curve
from panelbench.mechanics.widths import faulkner_width
from panelbench.method_runs.planning.candidates import YIELDS
from panelbench.method_runs.planning.coverage import distance_to_nearest, features
from panelbench.methods.catalogue.collapse import COLLAPSE
from panelbench.methods.engine.prediction import predict

# The middle one of three stiffeners has a neighbour on each side, as in a structure. A small rig gets fewer.
STIFFENERS = (3, 2, 1)
# Fewer candidates than this for each specimen leave little to choose from.
CHOICE_FOR_EACH = 15
# How many panels `collapse` analyses at once, and in all for each specimen.
AT_ONCE, MOST_TRIES = 3, 60


@dataclass(frozen=True)
class Rig:
    """`max_load` in kN. The upper load is `margin` times `collapse`'s with `overstrength` times the yield stress."""

    max_load: float
    overstrength: float
    margin: float


def within_reach(pool: pd.DataFrame, count: int, rig: Rig) -> pd.DataFrame:
    """The panels that a rough formula does not rule out, each with its number of stiffeners and its width."""
    for stiffeners in STIFFENERS:
        counts = pool.get("n_stiffeners", pd.Series(np.nan, pool.index)).fillna(stiffeners)
        panels = pool.assign(n_stiffeners=counts.mask(pool["stiffener"] == "none"))
        panels["B"] = to_panels(panels).B
        upper = _rough_strength(panels) * rig.overstrength * rig.margin
        if (upper <= rig.max_load).sum() >= CHOICE_FOR_EACH * count:
            break
    if (upper <= rig.max_load).sum() < count:
        needed = f"about {np.sort(upper)[count - 1]:,.0f} kN" if len(pool) >= count else "wider ranges"
        remedy = "Ask for fewer, or allow smaller panels in a --study file."
        raise UsageError(f"Too few panels fit a rig of {rig.max_load:,.0f} kN: {count} need {needed}. {remedy}")
    return panels[upper <= rig.max_load].reset_index(drop=True)


def _rough_strength(panels: pd.DataFrame) -> Array:
    """In kN: a column curve on Faulkner's effective section. It only spares `collapse` the hopeless panels."""
    p, slenderness = to_panels(panels), features(panels)["column_slenderness"].to_numpy()
    lost = (1 - faulkner_width(p.beta)) * p.B * p.t * p.fy_plate
    return np.asarray((p.squash_load - lost) * s16_curve(slenderness) / 1e3)


def choose(
    pool: pd.DataFrame, tested: pd.DataFrame, count: int, rig: Rig, advance: Callable[[float], None]
) -> pd.DataFrame:
    """`count` rows of `pool`, best first, with their loads by `collapse`. `tested` are `features`.

    A panel that `collapse` flags is passed over, since no factor would cover its like.
    """
    own = features(pool)
    distance = distance_to_nearest(own, tested)
    if np.isinf(distance).all():
        # With no test at all, the first choice is the panel farthest from one drawn at random.
        distance = distance_to_nearest(own, own.iloc[:1])
    chosen: list[dict[str, object]] = []
    analysed: dict[int, pd.Series] = {}
    free = np.ones(len(pool), dtype=bool)
    while len(chosen) < count:
        ranked = np.flatnonzero(free)[np.argsort(-distance[free], kind="stable")].tolist()
        if not ranked or len(analysed) > MOST_TRIES * count:
            remedy = "Ask for fewer, allow a larger load, or change the ranges in a --study file."
            raise UsageError(f"Only {len(chosen)} panel(s) were found that fit the rig and are not flagged. {remedy}")
        if (best := ranked[0]) not in analysed:
            fresh = [place for place in ranked[:AT_ONCE] if place not in analysed]
            analysed.update(dict(_loads(pool.iloc[fresh], rig).iterrows()))
        free[best] = False
        if analysed[best]["upper_load_kN"] <= rig.max_load:
            chosen.append({**pool.iloc[best], **analysed[best]})
            distance = np.fmin(distance, distance_to_nearest(own, own.iloc[[best]]))
            advance(1)
    return pd.DataFrame(chosen)


def _loads(panels: pd.DataFrame, rig: Rig) -> pd.DataFrame:
    """The upper load is with the bow in its stronger direction. It is NaN for a flagged panel."""
    stronger = panels.assign(**{name: panels[name] * rig.overstrength for name in YIELDS})
    found = predict(pd.concat([panels, stronger]).assign(specimen=""), [COLLAPSE], workers=1)
    nominal, high = (rows.set_axis(panels.index) for rows in (found[: len(panels)], found[len(panels) :]))
    upper = rig.margin * high[["P_pred_kN", "P_stronger_bow_kN"]].max(axis=1)
    columns = {"expected_load_kN": nominal["P_pred_kN"], "expected_mode": nominal["mode"]}
    return pd.DataFrame(columns | {"upper_load_kN": upper.where(nominal["status"] == "ok")})
