"""The simple post-buckling model of Amdahl 3.3.5: first membrane yield at the middle of a straight, unloaded edge.

Eq. 3.30 is read with k = 4, and eq. 3.56 as λ = β/1.9.

The model counts the strain energy of the transverse membrane stress only (eq. 3.39). The axial one stores as much, so
Marguerre's one-term solution has the same variation of stress, ±(π²E/8)(w/a)², but twice the gain in mean stress of
eq. 3.44. Eq. 3.44 to 3.69 follow correctly from eq. 3.39, and are what the source compares with Faulkner's width.
They are therefore the default, and Marguerre's solution is an option.
"""

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.imperfections import POST_BUCKLING_DEFLECTION, plate_deflection
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.roots import find_root
from panelbench.methods.catalogue.plates.common import plate_method
from panelbench.methods.catalogue.plates.uniaxial import from_width, slenderness_steps
from panelbench.methods.engine.declaration import Option, Options, Remark, Result, Step

# Gain in mean stress over the amplitude of the variation in membrane stress.
GAINS = {"amdahl": 0.5, "marguerre": 1.0}
MEMBRANE = Option(
    "membrane", "amdahl", "Membrane energy: eq. 3.39, or that of Marguerre's one-term solution", choices=tuple(GAINS)
)


def _at_first_yield(bending: Array, gain: float) -> Array:
    """The amplitude v at which edge stresses of `bending` + (1 + gain) v and −v meet von Mises. All are over fy."""
    k = 1 + gain
    square, linear = k**2 + k + 1, (2 * k + 1) * bending
    return (np.sqrt(linear**2 + 4 * square * (1 - bending**2)) - linear) / (2 * square)


def _stress_steps(bending: Array, amplitude: Array, gain: float, equations: tuple[str, str]) -> list[Step]:
    return [
        Step("σy/fy", amplitude, "", equations[0], "transverse tension at mid-edge, (π²E/8)(w² − w0²)/(b² fy)"),
        Step("σx/fy", bending + (1 + gain) * amplitude, "", equations[0], f"edge stress σE'/fy + {1 + gain:g} σy/fy"),
        Step(
            "be/b", bending + gain * amplitude, "", equations[1], f"σE'/fy + {gain:g} σy/fy, at σx² + σx σy + σy² = fy²"
        ),
    ]


def _perfect(p: Panels, loads: Loads, options: Options) -> Result:
    slenderness, steps = slenderness_steps(p)
    bending, gain = np.minimum(slenderness**-2, 1.0), GAINS[options["membrane"]]
    amplitude = _at_first_yield(bending, gain)
    steps.append(Step("σE'/fy", bending, "", "3.30", "stress carried by bending, 1/λ², at most 1"))
    steps += _stress_steps(bending, amplitude, gain, ("3.52", "3.55"))
    return from_width(p, bending + gain * amplitude, steps, options)


def _initial_deflection(p: Panels) -> tuple[Array, list[Remark]]:
    """The part of the out-of-flatness that has the buckling mode's shape: about half of it (section 3.3.3)."""
    no_mode, no_survey = np.isnan(p.w0_mode), np.isnan(p.w0_plate)
    return plate_deflection(p, POST_BUCKLING_DEFLECTION * p.t), [
        Remark(no_mode & no_survey, f"initial deflection assumed: {POST_BUCKLING_DEFLECTION} t"),
        Remark(no_mode & ~no_survey, "half of w0_plate is taken to have the shape of the buckling mode"),
    ]


def _imperfect(p: Panels, loads: Loads, options: Options) -> Result:
    slenderness, steps = slenderness_steps(p)
    (initial, notes), gain = _initial_deflection(p), GAINS[options["membrane"]]
    # A perfectly flat plate is the limit of this one, and has no root of its own when it is stocky.
    initial = np.maximum(initial, 1e-6 * p.t)

    def state(growth: Array) -> tuple[Array, Array]:
        amplitude = np.pi**2 * p.E / (8 * p.fy_plate) * growth * (growth + 2 * initial) / p.b**2
        return growth / (growth + initial) / slenderness**2, amplitude

    def excess(growth: Array) -> Array:
        bending, amplitude = state(growth)
        edge = bending + (1 + gain) * amplitude
        return np.sqrt(edge**2 + edge * amplitude + amplitude**2) - 1

    growth = find_root(excess, np.zeros(len(p)), p.b * np.sqrt(p.fy_plate / p.E))
    bending, amplitude = state(growth)
    steps += [
        Step("w0", initial, "mm", "3.57", "initial deflection in the buckling mode"),
        Step("w", initial + growth, "mm", "3.69", "converged deflection at first yield"),
        Step("σE'/fy", bending, "", "3.68", "stress carried by bending, (1 − w0/w)/λ²"),
        *_stress_steps(bending, amplitude, gain, ("3.63, 3.64", "3.69")),
    ]
    return from_width(p, bending + gain * amplitude, steps, options, notes)


METHODS = [
    plate_method(
        id="plate-post-buckling",
        title="Plate: simple post-buckling model",
        equations="3.30-3.56",
        description="A flat plate buckles in square waves, and fails when the membrane stress yields at the middle of "
        "an unloaded edge. The source's model gains half as much stress after buckling as Marguerre's one-term "
        "solution, which is an option. With no imperfection it is too optimistic for stocky plates.",
        evidence_detail="Eq. 3.55, Marguerre's one-term solution, and yield up to λ = 1.",
        calculate=_perfect,
        options=(MEMBRANE,),
    ),
    plate_method(
        id="plate-post-buckling-imperfect",
        title="Plate: simple post-buckling model with initial deflection",
        equations="3.57-3.69",
        description="The simple post-buckling model with an initial deflection in the buckling mode: `w0_mode`, or "
        f"half of `w0_plate`, or {POST_BUCKLING_DEFLECTION} t. The deflection at first yield is iterated. With "
        "that default a slender plate lies about a tenth below Faulkner's width.",
        evidence_detail="Eq. 3.65 and 3.69, and the flat plate as a limit.",
        calculate=_imperfect,
        options=(MEMBRANE,),
    ),
]
