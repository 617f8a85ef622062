"""Plates under biaxial stress, shear and in-plane bending (Amdahl eq. 3.22 and section 3.3.7).

Eq. 3.81 is read with −c2, and the first line of eq. 3.83 without the square in its denominator.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import partial

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics import plates
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import elliptic_curve
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.widths import dnv_width, faulkner_width, plate_buckling_stress, von_mises
from panelbench.methods.catalogue.plates.common import plate_method
from panelbench.methods.engine.declaration import GAMMA_M, Options, Range, Remark, Result, Step
from panelbench.methods.formulas import amdahl

MOST_SLENDER = 5.0
PURE_BENDING_COEFFICIENT = 24.0
COMMON = (
    " σyu is eq. 3.25. Transverse tension reduces σxu by eq. 3.86. No result passes σyu, or von Mises yield under the "
    "mean stresses."
)


@dataclass(frozen=True, eq=False)
class _LeftSide:
    value: Array
    steps: list[Step]
    flags: tuple[Remark, ...] = ()
    own_rules: tuple[Remark, ...] = ()


Interaction = Callable[[Panels, Loads, Array, Array], _LeftSide]


def _ultimate_curve(slenderness: Array) -> Array:
    """Eq. 3.22, and below λ = 1 the elliptic curve that it meets there."""
    return np.where(slenderness > 1, 1 / (np.maximum(slenderness, 1.0) * np.sqrt(2)), elliptic_curve(slenderness))


def _design_loads(loads: Loads, options: Options) -> Loads:
    return Loads(*(options.get("gamma_m", 1.0) * getattr(loads, load.name) for load in fields(loads)))


def _over(stress: Array, strength: Array) -> Array:
    """A share that is zero with no stress, even where no strength is left."""
    return np.where(stress > 0, stress / strength, 0.0)


def _ultimate(p: Panels, loads: Loads, options: Options) -> Result:
    buckling = plates.combined_buckling(p, loads.sigma, loads)
    strength = p.fy_plate * _ultimate_curve(buckling.slenderness)
    usage = options["gamma_m"] * buckling.equivalent / strength
    return Result(
        usage=usage,
        mode=np.where(buckling.slenderness > 0, Mode.PLATE_BUCKLING, Mode.YIELD),
        steps=[
            *amdahl.buckling_steps(buckling),
            Step("σult", strength, "MPa", "3.22", "fy/(λe √2); fy/√(1 + λe⁴) up to λe = 1"),
            Step("usage", usage, "", "", "γM σe/σult"),
        ],
        flags=[Remark(buckling.slenderness > MOST_SLENDER, f"λe is above {MOST_SLENDER:g}, where eq. 3.22 ends")],
        notes=[amdahl.long_plate_note(p)],
    )


def _shear_reduction(p: Panels, loads: Loads, equation: str) -> _LeftSide:
    factor = plates.shear_factor(p, loads.tau)
    return _LeftSide(
        factor,
        [Step("Rτ", factor, "", equation, "reduction for shear, √(1 − 3 (τ/fy)²)")],
        (amdahl.shear_buckling(p, loads, equation),),
    )


def _faulkner(p: Panels, loads: Loads, x: Array, y: Array) -> _LeftSide:
    shear = _shear_reduction(p, loads, "3.100")
    value = _over(x, shear.value) + y**2
    return _LeftSide(value, [*shear.steps, Step("left side", value, "", "3.78", "X/Rτ + Y²")], shear.flags)


def _valsgard(p: Panels, loads: Loads, x: Array, y: Array) -> _LeftSide:
    value = x * (1 - 0.25 * np.minimum(y, 1.0)) + y**2
    return _LeftSide(value, [Step("left side", value, "", "3.79", "X − 0.25 X Y + Y²")])


def _harding_dowling(p: Panels, loads: Loads, x: Array, y: Array) -> _LeftSide:
    shear_yield = p.fy_plate / np.sqrt(3)
    shear = shear_yield * _ultimate_curve(np.sqrt(shear_yield / plates.shear_buckling_stress(p)))
    bending = p.fy_plate * _ultimate_curve(np.sqrt(p.fy_plate / plate_buckling_stress(p, PURE_BENDING_COEFFICIENT)))
    value = np.hypot(x, y) + (loads.sigma_b / bending) ** 2 + (loads.tau / shear) ** 2
    steps = [
        Step("σbu", bending, "MPa", "3.22", "strength in in-plane bending alone, with k = 24"),
        Step("τu", shear, "MPa", "3.22", "strength in shear alone, with k = 5.34 + 4 (b/a)²"),
        Step("left side", value, "", "3.80", "√(X² + Y²) + (σb/σbu)² + (τ/τu)²"),
    ]
    borrowed = Remark((loads.tau != 0) | (loads.sigma_b != 0), "τu and σbu from eq. 3.16 and 3.22")
    return _LeftSide(value, steps, own_rules=(borrowed,))


def _dnv(p: Panels, loads: Loads, x: Array, y: Array) -> _LeftSide:
    shear = _shear_reduction(p, loads, "3.88")
    transverse = plates.compression_factor(y, p.beta, plates.aspect_ratio(p))
    value = _over(x, transverse * shear.value)
    steps = [
        Step("c2", plates.square_plate_coefficient(p.beta), "", "3.82", "3.2 exp(−0.35 β) − 2, for a square plate"),
        Step("Ry", transverse, "", "3.83", "reduction for transverse compression, linear in a/b from 1 to 3"),
        *shear.steps,
        Step("left side", value, "", "3.89", "X/(Ry Rτ)"),
    ]
    return _LeftSide(value, steps, shear.flags)


def _calculate(
    interaction: Interaction, width: amdahl.Width, equation: str, p: Panels, given: Loads, options: Options
) -> Result:
    """`width` gives the strength under axial stress alone, and `equation` is its number."""
    loads = _design_loads(given, options)
    axial, tension = p.fy_plate * width(p.beta), plates.tension_factor(p, loads.sigma_y)
    cap = None if width is faulkner_width else width
    x, y = _over(loads.sigma, axial * tension), amdahl.transverse_ratio(p, loads, cap)
    left = interaction(p, loads, x, y.value)
    buckling, yielding = np.maximum(left.value, y.value), von_mises(loads.sigma, loads.sigma_y, loads.tau) / p.fy_plate
    return Result(
        usage=np.maximum(buckling, yielding),
        mode=np.where(buckling > yielding + 1e-9, Mode.PLATE_BUCKLING, Mode.YIELD),
        steps=[
            amdahl.beta_step(p),
            Step("σxu", axial, "MPa", equation, "strength under axial stress alone"),
            Step("Rt", tension, "", "3.86", "reduction for transverse tension, (√(4 − 3 (σy/fy)²) − |σy|/fy)/2"),
            Step("X", x, "", "", "σx/(σxu Rt); with a material factor, every stress is multiplied by it"),
            *y.steps,
            Step("Y", y.value, "", "", "σy/σyu, which may not pass 1"),
            *left.steps,
            Step("σe/fy", yielding, "", "3.19", "von Mises stress over yield, which may not pass 1"),
        ],
        flags=left.flags,
        notes=[amdahl.long_plate_note(p)],
        own_rules=[*left.own_rules, *([amdahl.held_transverse_strength(p, loads, cap)] if cap else [])],
    )


METHODS = [
    plate_method(
        id="plate-dnv-ultimate",
        title="Plate: ultimate capacity from the equivalent slenderness",
        reference=amdahl.CN_30_1,
        equations="3.13, 3.16, 3.18-3.22, Figure 3.7",
        description="The von Mises stress may reach fy/(λe √2), where λe is the slenderness under all the stresses "
        "together. Up to λe = 1 there is no reserve after buckling, and the elliptic curve holds.",
        evidence_detail="The closed form in compression and in shear, and von Mises yield for a stocky plate.",
        calculate=_ultimate,
        loads=("sigma_y", "tau", "sigma_b"),
        options=(GAMMA_M,),
        code_check=True,
    ),
    plate_method(
        id="plate-biaxial-faulkner",
        title="Plate: Faulkner's biaxial interaction",
        reference=f"Faulkner (1979), as given in {amdahl.AMDAHL}",
        equations="3.23, 3.25, 3.78, 3.86, 3.100",
        description="σx/σxu + (σy/σyu)² = 1, with Faulkner's width for σxu, and his reduction of it for shear."
        + COMMON,
        evidence_detail="Each stress alone, and points on the curve.",
        calculate=partial(_calculate, _faulkner, faulkner_width, "3.23"),
        loads=("sigma_y", "tau"),
    ),
    plate_method(
        id="plate-biaxial-valsgard",
        title="Plate: Valsgård's biaxial interaction",
        reference=f"Valsgård (1980), as given in {amdahl.AMDAHL}",
        equations="3.23, 3.25, 3.79, 3.86",
        description="σx/σxu − 0.25 (σx/σxu)(σy/σyu) + (σy/σyu)² = 1, with Faulkner's width for σxu. It has no term for "
        "shear, and is for long plates." + COMMON,
        evidence_detail="Each stress alone, and points on the curve.",
        calculate=partial(_calculate, _valsgard, faulkner_width, "3.23"),
        loads=("sigma_y",),
        validity=(Range("a/b", plates.aspect_ratio, low=3.0),),
    ),
    plate_method(
        id="plate-biaxial-harding-dowling",
        title="Plate: Harding and Dowling's interaction",
        reference=f"Harding and Dowling (1979), as given in {amdahl.AMDAHL}",
        equations="3.22, 3.23, 3.25, 3.80, 3.86",
        description="√((σx/σxu)² + (σy/σyu)²) + (σb/σbu)² + (τ/τu)² = 1. The source does not give the four strengths, "
        "so σxu is Faulkner's width, and σbu and τu are those of `plate-dnv-ultimate`." + COMMON,
        evidence_detail="Each stress alone, and points on the curve.",
        calculate=partial(_calculate, _harding_dowling, faulkner_width, "3.23"),
        loads=("sigma_y", "tau", "sigma_b"),
    ),
    plate_method(
        id="plate-biaxial-dnv",
        title="Plate: the interaction of DNV Classification Note 30.1",
        reference=amdahl.CN_30_1,
        equations="3.25, 3.29, 3.81-3.89",
        description="DNV's width, reduced for transverse stress and for shear. A long plate follows Valsgård's curve, "
        "and a square one a curve that runs from von Mises's ellipse to a straight line as the plate gets slender. "
        "Between a/b = 1 and 3 the reduction is interpolated. σyu is held to σxu, which it would pass by up to 8 % "
        "on a square plate." + COMMON,
        evidence_detail="Each stress alone, points on both curves, and von Mises yield for a stocky plate.",
        calculate=partial(_calculate, _dnv, dnv_width, "3.29"),
        loads=("sigma_y", "tau"),
        options=(GAMMA_M,),
        code_check=True,
    ),
]
