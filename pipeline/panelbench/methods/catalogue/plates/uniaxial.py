"""Effective widths of a plate that is compressed one way. Its strength is the width's share of the yield stress."""

from collections.abc import Sequence

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.plates import transverse_strength
from panelbench.mechanics.widths import dnv_width, faulkner_width, plate_buckling_stress, winter_width
from panelbench.methods.catalogue.plates.common import plate_method
from panelbench.methods.engine.declaration import GAMMA_M, Options, Remark, Result, Step
from panelbench.methods.formulas import amdahl
from panelbench.methods.formulas.beam_column import SSC_433


def from_width(p: Panels, share: Array, steps: list[Step], options: Options, notes: Sequence[Remark] = ()) -> Result:
    """The result for a plate that carries `share` of its yield load."""
    strength = share * p.fy_plate / options.get("gamma_m", 1.0)
    meaning = "strength: that share of fy" + ("/γM" if "gamma_m" in options else "")
    return Result(
        strength=strength,
        mode=np.where(share < 1, Mode.PLATE_BUCKLING, Mode.YIELD),
        steps=[*steps, Step("σxu", strength, "MPa", "", meaning)],
        notes=[amdahl.long_plate_note(p), *notes],
    )


def slenderness_steps(p: Panels) -> tuple[Array, list[Step]]:
    """λ of a long plate in axial compression."""
    critical = plate_buckling_stress(p)
    slenderness = np.sqrt(p.fy_plate / critical)
    return slenderness, [
        Step("σE", critical, "MPa", "3.7", "buckling stress 4π²E (t/b)²/12(1 − ν²)"),
        Step("λ", slenderness, "", "3.15", "√(fy/σE), about β/1.9"),
    ]


def _von_karman(p: Panels, loads: Loads, options: Options) -> Result:
    slenderness, steps = slenderness_steps(p)
    share = np.minimum(1 / slenderness, 1.0)
    return from_width(p, share, [*steps, Step("be/b", share, "", "", "1/λ, at most 1")], options)


def _winter(p: Panels, loads: Loads, options: Options) -> Result:
    slenderness, steps = slenderness_steps(p)
    share = winter_width(slenderness)
    step = Step("be/b", share, "", "SSC-433 5.2", "(λ − 0.22)/λ²; 1 for λ ≤ 0.673")
    return from_width(p, share, [*steps, step], options)


def _faulkner_steps(p: Panels) -> list[Step]:
    return [amdahl.beta_step(p), Step("be/b", faulkner_width(p.beta), "", "3.23", "2/β − 1/β²; 1 for β ≤ 1")]


def _faulkner(p: Panels, loads: Loads, options: Options) -> Result:
    return from_width(p, faulkner_width(p.beta), _faulkner_steps(p), options)


def _faulkner_residual(p: Panels, loads: Loads, options: Options) -> Result:
    reduction = amdahl.residual_reduction(p, options)
    share = faulkner_width(p.beta) * reduction.value
    steps = [*_faulkner_steps(p), *reduction.steps, Step("Rr be/b", share, "", "3.28", "the reduced width")]
    return from_width(p, share, steps, options, reduction.notes)


def _dnv(p: Panels, loads: Loads, options: Options) -> Result:
    share = dnv_width(p.beta)
    step = Step("be/b", share, "", "3.29", "1.8/β − 0.8/β²; 1 for β ≤ 1")
    return from_width(p, share, [amdahl.beta_step(p), step], options)


def _transverse(p: Panels, loads: Loads, options: Options) -> Result:
    """The long edges are loaded by the axial stress where L < b, and by `sigma_y` where L > b."""
    short, long = np.minimum(p.L_plate, p.b), np.maximum(p.L_plate, p.b)
    beta = p.beta * short / p.b
    share = transverse_strength(beta, long / short)
    wrong_way = ((p.L_plate > p.b) & (loads.sigma > 0)) | ((p.L_plate < p.b) & (loads.sigma_y != 0))
    return Result(
        usage=(loads.sigma + np.abs(loads.sigma_y)) / (share * p.fy_plate),
        mode=np.where(share < 1, Mode.PLATE_BUCKLING, Mode.YIELD),
        steps=[
            Step("β", beta, "", "3.24", "slenderness of the short side, (short side/t)√(fy/E)"),
            Step("α", long / short, "", "3.25", "long side/short side"),
            Step("ae/a", share, "", "3.25", "0.9/β² + 1.9 (1 − 0.9/β)/(αβ), at most 1"),
            Step("σyu", share * p.fy_plate, "MPa", "3.84", "strength: that share of fy"),
        ],
        refusals=[
            Remark(
                wrong_way | (loads.sigma_y < 0) | (loads.sigma * loads.sigma_y > 0),
                "only for compression on the long edges alone",
            )
        ],
    )


METHODS = [
    plate_method(
        id="plate-von-karman",
        title="Plate: von Kármán's width",
        reference="von Kármán's assumption, as used in Hughes, Ship Structural Design",
        description="The width whose own buckling stress is the yield stress: be/b = √(σE/fy), about 1.9/β. The plate "
        "is perfect, so this is an upper estimate, most of all near β = 1.9.",
        evidence_detail="1.9/β, and yield for a stocky plate.",
        calculate=_von_karman,
    ),
    plate_method(
        id="plate-winter",
        title="Plate: Winter's width",
        reference=f"Winter's formula of CSA S136, as given in {SSC_433}",
        equations="5.1-5.4",
        description="be/b = (λ − 0.22)/λ² at the yield stress, with k = 4. It was fitted to cold-formed sections.",
        evidence_detail="Yield up to λ = 0.673, and von Kármán's width for a slender plate.",
        calculate=_winter,
        options=(GAMMA_M,),
    ),
    plate_method(
        id="plate-faulkner",
        title="Plate: Faulkner's width",
        reference=f"Faulkner (1975), as given in {amdahl.AMDAHL}",
        equations="3.23, 3.24",
        description="be/b = 2/β − 1/β², for a simply supported plate whose long edges stay straight. It allows for an "
        "ordinary out-of-flatness, but not for residual stress.",
        evidence_detail="The closed form, and yield up to β = 1.",
        calculate=_faulkner,
    ),
    plate_method(
        id="plate-faulkner-residual",
        title="Plate: Faulkner's width with residual stress",
        reference=f"Faulkner (1975), as given in {amdahl.AMDAHL}",
        equations="3.23, 3.24, 3.27, 3.28",
        description="Faulkner's width times Rr = 1 − (σr/fy)(Et/E). The residual stress is `sigma_r`, or follows from "
        "the width of the weld's tension block. Et/E is 0 up to β = 1, and is capped at 1.",
        evidence_detail="Faulkner's width without residual stress, and the full loss of σr for a slender plate.",
        calculate=_faulkner_residual,
        options=(amdahl.ETA, amdahl.TANGENT_MODULUS),
    ),
    plate_method(
        id="plate-dnv",
        title="Plate: the width of DNV Classification Note 30.1",
        reference=amdahl.CN_30_1,
        equations="3.24, 3.29",
        description="be/b = 1.8/β − 0.8/β², which allows for ordinary out-of-flatness and residual stress.",
        evidence_detail="The closed form, and yield up to β = 1.",
        calculate=_dnv,
        options=(GAMMA_M,),
    ),
    plate_method(
        id="plate-transverse",
        title="Plate: Faulkner's transverse strength",
        reference=f"Faulkner (1979), as given in {amdahl.AMDAHL}",
        equations="3.25, 3.84",
        description="A plate compressed on its long edges: the middle acts as a strip, and each end as half of a "
        "square plate. Give such a test with L < b, or with L > b, `sigma_y` and an axial load of zero.",
        evidence_detail="The Euler stress of a strip for a very long plate, Faulkner's width for a square one "
        "within 4 %, and yield for a stocky one.",
        calculate=_transverse,
        needs=("L_plate",),
        loads=("sigma_y",),
        validity=(),
    ),
]
