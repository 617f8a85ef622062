"""The proportions that the rule permits a stiffener, Section 2 [2.1]. Each part has its own k = √(235/ReH)."""

from dataclasses import replace

import numpy as np

from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.panel import Panels, per_panels
from panelbench.methods.engine.declaration import Range

OUTSTAND = 12.0


@per_panels
def _built_up(p: Panels) -> Mask:
    return (p.bf > 0) & ~p.bulb


def _web(p: Panels, rows: Mask) -> Array:
    """hw/(k tw), with the full height of a bulb."""
    return np.where(rows, (p.hw + p.tf * p.bulb) / p.tw * np.sqrt(p.fy_web / 235), np.nan)


LIMITS = (
    Range("a tee's or angle's hw/(k tw)", lambda p: _web(p, _built_up(p)), high=75),
    Range("a bulb's hw/(k tw)", lambda p: _web(p, p.bulb), high=45),
    Range("a flat bar's hw/(k tw)", lambda p: _web(p, p.bf == 0), high=22),
    Range("a tee's or angle's bf/hw", lambda p: np.where(_built_up(p), p.bf / p.hw, np.nan), low=0.2),
)


@per_panels
def counted(p: Panels) -> Panels:
    """The panels with no more of a flange than counts for strength: 12 k tf from the middle of the web."""
    outstand = OUTSTAND * p.tf * np.sqrt(235 / p.fy_flange)
    widest = np.where(p.stiffener == "tee", 2 * outstand, outstand + p.tw / 2)
    return replace(p, bf=np.where(_built_up(p), np.minimum(p.bf, widest), p.bf))
