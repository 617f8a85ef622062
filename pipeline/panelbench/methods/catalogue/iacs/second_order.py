"""The mid-span moment as the axial force really amplifies it. None of this is the rules'.

They look at neither the stretched face nor the plastic moment, and UR S35 amplifies only the bow. These checks flag
what follows from that. With pinned ends, which the rules do not have, they also limit the strength.
"""

from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import amplification
from panelbench.mechanics.moments import is_restrained, span_moment
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.section import StressBlocks, gross_section, section, stress_blocks
from panelbench.methods.catalogue.iacs.stiffener import Edition, stiffener_of, yield_stress
from panelbench.methods.engine.declaration import Options, Remark
from panelbench.methods.engine.ledger import Ledger, Unrecorded
from panelbench.methods.formulas.coverage import is_pinned
from panelbench.methods.formulas.verdict import Verdict, choose, verdict, worst

# The search for the failure load ends on either side of a limit.
REACHED = 1 - 1e-6


class _Strut(NamedTuple):
    """The real stiffener with the plating Cx s. `offset` runs from its centroid to the axial force."""

    blocks: StressBlocks
    plastic_moment: Array
    euler_load: Array
    offset: Array


@per_panels
def _strut(p: Panels, edition: Edition) -> _Strut:
    width = stiffener_of(p, edition).width
    effective, blocks = section(p, width), stress_blocks(p, width)
    load_line = np.where(p.ends == "sniped", 0.0, gross_section(p).z_plate - p.e)
    euler = np.pi**2 * p.E * effective.inertia / p.L**2
    return _Strut(blocks, blocks.moment(), euler, effective.z_plate - load_line)


def _plastic_hinge(p: Panels, loads: Loads, edition: Edition, S: float, show: Ledger) -> Verdict:
    """A simple span with the rule's bow, in the worse direction. The usage is 1 where mid-span is fully plastic."""
    strut, N = _strut(p, edition), S * loads.sigma * p.area
    M, bow = S * span_moment(p, loads) + N * strut.offset, N * p.L / 1000
    show("M,first", M, "kN·m", "", "ours: S M1, and N times its offset from the centroid with the width b1")
    reserve = np.maximum(1 - N / show("NE", strut.euler_load, "kN", "", "ours: Euler load with that width"), 0.0)
    # (M + N l/1000)/(1 − N/NE) = Mp(N), multiplied out so that it has no pole at the Euler load.
    sagging, hogging = (sign * M + bow - strut.blocks.moment(sign * N) * reserve for sign in (1, -1))
    usage = 1 + np.maximum(sagging, hogging) / strut.plastic_moment
    show("hinge", usage, "", "", "ours: 1 where (M,first ± N l/1000)/(1 − N/NE) is the plastic moment beside N")
    return Verdict(usage, choose(sagging >= hogging, Mode.PLATE_INDUCED, Mode.STIFFENER_INDUCED))


def _tension_yield(p: Panels, loads: Loads, edition: Edition, options: Options, show: Ledger) -> Verdict:
    """The stretched face of the rule's own section."""
    s, Rs = stiffener_of(p, edition), yield_stress(p, options["stiffener_yield"])
    force = loads.sigma * s.area
    # A lateral load bends continuous spans all one way, and that shape buckles at four times the Euler load.
    growth = amplification(force, np.where(is_restrained(p), 4, 1) * s.FE)
    first, axial = span_moment(p, loads) + force * s.offset, force / s.effective_area
    sagging = show("M,second", np.where(first == 0, 0.0, first * growth), "kN·m", "", "ours: (M1 + N wna)/(1 − N/FE)")
    usage = np.maximum((sagging * s.at_top - axial) / Rs, -(sagging * s.at_plate + axial) / p.fy_plate)
    usage = show("tension", options["gamma_m"] * usage, "", "", "ours: S (M,second/Z − σa)/ReH at the stretched face")
    return verdict(usage, Mode.TENSION_YIELD)


def _top_yield(p: Panels, loads: Loads, edition: Edition, options: Options, show: Ledger) -> Verdict:
    """The stiffener's top on a pinned span, where the moment compresses it."""
    s, Rs = stiffener_of(p, edition), yield_stress(p, options["stiffener_yield"])
    force = loads.sigma * s.area
    hogging = -(span_moment(p, loads) + force * s.offset_top)
    stress = force / s.effective_area + hogging * amplification(force, s.FE) * s.at_top
    usage = np.where((hogging > 0) & is_pinned(p), options["gamma_m"] * stress / Rs, 0.0)
    show("top", usage, "", "", "ours: S (σa + |M1 + N wna,SI|/((1 − N/FE) Z,SI))/ReH, if that compresses the top")
    return verdict(usage, Mode.STIFFENER_INDUCED)


def limit_of_pinned_ends(p: Panels, loads: Loads, edition: Edition, options: Options, show: Ledger) -> Verdict:
    """The first of yield in tension, yield of the stiffener's top and a plastic hinge."""
    hinge = _plastic_hinge(p, loads, edition, options["gamma_m"], show)
    faces = (check(p, loads, edition, options, show) for check in (_tension_yield, _top_yield))
    return worst(*faces, hinge).only(is_pinned(p))


def amplified_flags(p: Panels, loads: Loads, edition: Edition, options: Options) -> list[Remark]:
    """Where the amplified moment does what the stiffener check does not see."""
    stretched = _tension_yield(p, loads, edition, options, Unrecorded()).usage > REACHED
    hinged = ~is_restrained(p)
    if hinged.any():
        hinged &= _plastic_hinge(p, loads, edition, options["gamma_m"], Unrecorded()).usage > REACHED
    crushed = _top_yield(p, loads, edition, options, Unrecorded()).usage > REACHED
    return [
        Remark(crushed, "under the amplified moment the stiffener's top yields sooner than the rule has it"),
        Remark(stretched, "under the amplified moment the section yields in tension, which the rule does not check"),
        Remark(hinged, "the amplified moment reaches the plastic moment, which the rule does not check"),
        Remark((crushed | stretched | hinged) & is_pinned(p), "for pinned ends the strength is held to that"),
    ]
