"""The proportions that the rules permit, each in its Section 2. Every part has its own k = √(235/ReH)."""

from dataclasses import replace

import numpy as np

from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.panel import Panels, per_panels
from panelbench.methods.engine.declaration import Option, Range, Remark

OUTSTAND = 12.0
HULL_ENVELOPE = Option("hull_envelope", True, "Hold s/t to the 100 k of the hull envelope; false allows 125 k")


@per_panels
def _built_up(p: Panels) -> Mask:
    return (p.bf > 0) & ~p.bulb


def _web(p: Panels, rows: Mask) -> Array:
    """hw/(k tw), with the full height of a bulb."""
    return np.where(rows, (p.hw + p.tf * p.bulb) / p.tw * np.sqrt(p.fy_web / 235), np.nan)


def _flange(p: Panels) -> Array:
    return np.where(_built_up(p), p.bf / p.hw, np.nan)


def _outstand(p: Panels) -> Array:
    """The outstand from the middle of the web, over k tf."""
    width = np.where(p.stiffener == "tee", p.bf / 2, p.bf - p.tw / 2)
    return np.where(_built_up(p), width / p.tf * np.sqrt(p.fy_flange / 235), np.nan)


_WEBS = (
    Range("a tee's or angle's hw/(k tw)", lambda p: _web(p, _built_up(p)), high=75),
    Range("a bulb's hw/(k tw)", lambda p: _web(p, p.bulb), high=45),
    Range("a flat bar's hw/(k tw)", lambda p: _web(p, p.bf == 0), high=22),
)
OF_S35 = (*_WEBS, Range("a tee's or angle's bf/hw", _flange, low=0.2))
OF_NI615 = (
    *_WEBS,
    Range("a tee's or angle's bf/hw", _flange, low=0.25),
    Range("a flange's outstand/(k tf)", _outstand, high=OUTSTAND),
)


@per_panels
def slender_plating(p: Panels, hull_envelope: bool) -> Remark:
    """The flag of NI 615 [2.1.1]. s is the plate's shorter side."""
    most = 100 if hull_envelope else 125
    slenderness = np.minimum(p.b, p.L_plate) / p.t * np.sqrt(p.fy_plate / 235)
    return Remark(slenderness > most, f"outside the plating's s/(k t) ≤ {most}")


@per_panels
def counted(p: Panels) -> Panels:
    """The panels with no more of a flange than counts in UR S35: 12 k tf from the middle of the web."""
    outstand = OUTSTAND * p.tf * np.sqrt(235 / p.fy_flange)
    widest = np.where(p.stiffener == "tee", 2 * outstand, outstand + p.tw / 2)
    return replace(p, bf=np.where(_built_up(p), np.minimum(p.bf, widest), p.bf))
