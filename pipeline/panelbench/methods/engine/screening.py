"""Which panels a method applies to, and which of those it must flag."""

import numpy as np

from panelbench.mechanics.panel import SIDE_LOADS, Loads, Panels
from panelbench.methods.engine.declaration import ANY_ENDS, PLATES, Method, Remark

SECTION_INPUTS = ("b", "t", "hw", "tw", "bf", "tf", "fy_plate", "fy_web", "fy_flange")
PROFILES = {"tee": "tees", "angle": "angles or bulbs", "flat": "flat bars", "none": "unstiffened plates"}


def other_profiles(method: Method, p: Panels) -> list[Remark]:
    """Profiles that the method is not for."""
    if method.stiffeners == PLATES:
        return [Remark(p.stiffener != "none", "for unstiffened plates only")]
    others = (kind for kind in PROFILES if kind not in method.stiffeners)
    return [Remark(p.stiffener == kind, f"not for {PROFILES[kind]}") for kind in others]


def other_loads(method: Method, loads: Loads) -> list[Remark]:
    """Loads that the method has no formula for."""
    others = (name for name in SIDE_LOADS if name not in method.loads)
    return [Remark(getattr(loads, name) != 0, f"has no term for {name}") for name in others]


def missing(method: Method, p: Panels) -> list[Remark]:
    """Inputs that the method needs and the table lacks."""
    names = dict.fromkeys((*SECTION_INPUTS, *method.needs))
    return [Remark(np.isnan(getattr(p, name)), f"needs {name}") for name in names]


def assumed(method: Method, p: Panels) -> list[Remark]:
    """What is assumed in going from one stiffener and its plating to the whole specimen, and whether it is fitted."""
    other_width = (p.stiffener != "none") & (np.abs(p.B / (p.n_stiffeners * p.b) - 1) > 0.02)
    if method.whole_panel:
        other_width &= p.long_edges != "supported"
    return [
        Remark(other_width, "the mean stress of one stiffener and its spacing is taken over the whole width B"),
        Remark(np.full(len(p), method.fitted is not None), "the method has fitted coefficients"),
    ]


def outside(method: Method, p: Panels) -> list[Remark]:
    """Validity ranges that are passed, and features of the specimen that the method does not model."""
    remarks = []
    for limit in method.validity:
        value = limit.value(p)
        remarks.append(Remark((value < limit.low) | (value > limit.high), f"outside {limit}"))
    for ends in ANY_ENDS:
        if ends not in method.ends:
            remarks.append(Remark(p.ends == ends, f"{ends} ends are not modelled"))
    if "e" not in method.loads:
        remarks.append(Remark(p.e != 0, "the eccentricity is not modelled"))
    if not method.damage:
        remarks.append(Remark(p.damaged, "the damage is not modelled"))
    return remarks
