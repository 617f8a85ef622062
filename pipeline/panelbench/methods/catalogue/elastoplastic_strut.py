"""The ideal elastic-plastic strut (Amdahl 3.4.2): where the elastic and the rigid-plastic load-deflection curves cross.

Eq. 3.93 and 3.94 are the plastic interaction of a thin plate with a flat bar. The stress blocks of the real section
are used in their place, which gives those equations for that section and carries flanges and mixed steels as well.
"""

from dataclasses import dataclass

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import euler_stress
from panelbench.mechanics.imperfections import (
    TOLERATED_BOW,
    stiffener_bow,
)
from panelbench.mechanics.moments import pinned_moment
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.section import StressBlocks, section, stress_blocks
from panelbench.mechanics.widths import faulkner_width
from panelbench.methods.engine.declaration import Method, Options, Remark, Result, Step
from panelbench.methods.formulas import amdahl


@dataclass(frozen=True, eq=False)
class _Strut:
    blocks: StressBlocks
    euler_load: Array
    squash_load: Array
    plastic_moment: Array
    steps: list[Step]


@per_panels
def _strut(p: Panels) -> _Strut:
    width = p.b * faulkner_width(p.beta)
    effective = section(p, width)
    euler = euler_stress(p.E, effective, p.L) * effective.area
    squash = width * p.t * p.fy_plate + p.stiffener_area * p.fy_stiffener
    blocks = stress_blocks(p, width)
    moment = blocks.moment()
    steps = [
        amdahl.beta_step(p),
        Step("be", width, "mm", "3.23", "effective width b (2/β − 1/β²)"),
        Step("Ie", effective.inertia, "mm⁴", "", "second moment with that width"),
        Step("zG", effective.z_plate, "mm", "", "distance from the plate's mid-plane to that section's centroid G"),
        Step("NE", euler / 1e3, "kN", "3.91", "Euler load π²E Ie/L²"),
        Step("NP", squash / 1e3, "kN", "3.93", "squash load of the effective section"),
        Step("MP", moment / 1e6, "kN·m", "3.93", "its plastic moment"),
    ]
    return _Strut(blocks, euler, squash, moment, steps)


def _bending(p: Panels, force: Array, moment: Array, sign: int) -> tuple[Array, list[Step]]:
    """The usage for bending that compresses the plate (`sign` = 1) or the stiffener (−1)."""
    strut, side = _strut(p), "p" if sign > 0 else "s"
    bow = stiffener_bow(p, TOLERATED_BOW * p.L) * np.where(np.isnan(p.w0_stiffener), 1, sign)
    capacity = strut.blocks.moment(sign * force)
    driving, reserve = sign * moment + force * bow, 1 - force / strut.euler_load
    words = "compresses the plate" if sign > 0 else "compresses the stiffener"
    steps = [
        Step(f"δ0,{side}", bow, "mm", "3.91", f"bow in the direction that {words}"),
        Step(f"δe,{side}", driving / force / reserve, "mm", "3.91", f"(δ0 {'+' if sign > 0 else '−'} M/N)/(1 − N/NE)"),
        Step(f"M,{side}", capacity / 1e6, "kN·m", "3.94" if sign > 0 else "3.93", "plastic moment about G beside N"),
        Step(f"δp,{side}", capacity / force, "mm", "3.92", "that moment over N; the strut fails where δe reaches δp"),
    ]
    # δe = δp, multiplied out so that it has no pole at N = 0 or at N = NE.
    return 1 + (driving - capacity * reserve) / strut.plastic_moment, steps


def _calculate(p: Panels, loads: Loads, options: Options) -> Result:
    strut, force, moment = _strut(p), loads.sigma * p.area, pinned_moment(p, loads)
    plate, plate_steps = _bending(p, force, moment, 1)
    stiffener, stiffener_steps = _bending(p, force, moment, -1)
    usages = np.array([force / strut.euler_load, force / strut.squash_load, plate, stiffener])
    modes = np.array([Mode.OVERALL_BUCKLING, Mode.YIELD, Mode.PLATE_INDUCED, Mode.STIFFENER_INDUCED])
    unsigned = np.isnan(p.w0_stiffener)
    return Result(
        usage=usages.max(axis=0),
        mode=modes[usages.argmax(axis=0)],
        steps=[
            *strut.steps,
            Step("N", force / 1e3, "kN", "", "axial load on one stiffener and its plating"),
            Step("M", moment / 1e6, "kN·m", "", "first-order moment, with N·e and q b L²/8"),
            *plate_steps,
            *stiffener_steps,
        ],
        flags=[amdahl.unmodelled_damage(p)],
        notes=[
            Remark(unsigned & np.isnan(p.w0_stiffener_unsigned), f"bow assumed: {TOLERATED_BOW} L, either way"),
            Remark(unsigned & ~np.isnan(p.w0_stiffener_unsigned), "the measured bow is taken in the worse direction"),
            amdahl.as_pinned(p, loads),
        ],
        own_rules=[Remark(moment != 0, "moment as an added bow")],
    )


METHODS = [
    Method(
        id="elastoplastic-strut",
        title="Ideal elastic-plastic strut",
        reference=amdahl.AMDAHL,
        equations="3.23, 3.91-3.94",
        description="The load at which the amplified bow of an elastic pinned strut meets the deflection that a "
        "plastic hinge can hold, for both directions of bending. The plate has Faulkner's width, and the load acts "
        "through the centroid of that section. The hinge follows the section's exact plastic interaction. A lateral "
        "moment and an eccentricity add M/N to the bow. Gradual yielding, residual stress and tripping are left out, "
        "so this is an upper estimate.",
        evidence_detail="The squash and Euler loads, the plastic moment, and eq. 3.93 and 3.94 for a flat bar.",
        calculate=_calculate,
        loads=("e", "M", "pressure"),
        ends=("pinned", "continuous"),
        validity=(*amdahl.STOCKY_STIFFENER, amdahl.LONG_PLATE),
        modes=(Mode.PLATE_INDUCED, Mode.STIFFENER_INDUCED, Mode.OVERALL_BUCKLING, Mode.YIELD),
        reverse_moment="Both directions are solved, each with its own plastic interaction. Tripping is not checked.",
        damage=amdahl.BEND_ONLY,
    )
]
