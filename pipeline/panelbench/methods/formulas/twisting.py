"""Thin-walled constants of a stiffener that turns about the toe of its web."""

from typing import NamedTuple

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Panels, per_panels
from panelbench.mechanics.section import flange_offset, lateral_inertia


class Toe(NamedTuple):
    """The polar moment and the warping constant about the toe."""

    polar: Array
    warping: Array


@per_panels
def toe_constants(p: Panels) -> Toe:
    web, flange, ef = p.hw * p.tw, p.bf * p.tf, p.hw + p.tf / 2
    upright = web * p.hw**2 / 3 + flange * (ef**2 + p.tf**2 / 12)
    sideways = (web * p.tw**2 + flange * p.bf**2) / 12 + flange * flange_offset(p) ** 2
    of_flange = lateral_inertia(p) - web * p.tw**2 / 12
    return Toe(upright + sideways, of_flange * ef**2 + web**3 / 36)
