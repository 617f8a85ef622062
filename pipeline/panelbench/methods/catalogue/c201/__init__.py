"""DNV-RP-C201 (October 2010), Part 1. docs/reference/rules.md lists the readings taken.

The text of the recommended practice was not at hand: its equations and their numbers are reconstructed from three
programs that implement it and from Amdahl's lecture notes.
"""

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.section import flange_outstand
from panelbench.methods.catalogue.c201.plate import epsilon
from panelbench.methods.catalogue.c201.stiffened import Remarks, check_stiffened
from panelbench.methods.catalogue.c201.unstiffened import check_plate, jumps
from panelbench.methods.engine.declaration import (
    GAMMA_M,
    PLATES,
    STIFFENED,
    Method,
    Option,
    Options,
    Range,
    Remark,
    Result,
)
from panelbench.methods.engine.ledger import Deferred, Ledger, Replay, Unrecorded
from panelbench.methods.formulas.coverage import is_pinned, is_plate, misplaced_loads, unplaced_force
from panelbench.methods.formulas.verdict import Verdict, worst


def _check(p: Panels, loads: Loads, options: Options, show: Ledger, remarks: Remarks) -> Verdict:
    plates, checks = is_plate(p), []
    if not plates.all():
        checks.append(check_stiffened(p, loads, options, show, remarks).only(~plates))
    if plates.any():
        checks.append(check_plate(p, loads, options["gamma_m"], show).only(plates))
    return worst(*checks)


def _calculate(p: Panels, loads: Loads, options: Options) -> Result:
    plates, remarks = is_plate(p), Remarks([], [])
    usage, mode = _check(p, loads, options, Unrecorded(), remarks)

    def notes() -> list[Remark]:
        return _among(~plates, [Remark(p.ends == "clamped", "computed as continuous"), *remarks.notes])

    return Result(
        usage=usage,
        mode=mode,
        steps=Replay(lambda show: _check(p, loads, options, show, Remarks([], []))),
        flags=Deferred(lambda: [unplaced_force(p), *_among(~plates, remarks.flags), *_among(plates, jumps(p, loads))]),
        refusals=Deferred(lambda: misplaced_loads(p, loads)),
        notes=Deferred(notes),
        own_rules=[Remark(is_pinned(p), "pinned ends")],
    )


def _among(chosen: Mask, remarks: list[Remark]) -> list[Remark]:
    return [Remark(rows & chosen, text) for rows, text in remarks]


def _flange_outstand(p: Panels) -> Array:
    return np.where(p.tf > 0, flange_outstand(p) / (p.tf * epsilon(p.fy_flange)), np.nan)


METHODS = [
    Method(
        id="dnv-rp-c201",
        title="DNV-RP-C201 (2010)",
        design_rule=True,
        reference="Det Norske Veritas (October 2010), Recommended Practice DNV-RP-C201, Buckling Strength of Plated "
        "Structures, Part 1",
        equations="5.1-5.4, 6.1-6.24, 7.1-7.76, 9.1, 9.2",
        description="A stiffener with its effective plating as a beam-column (section 7), with tripping, an equivalent "
        "pressure for transverse stress, and shear; an unstiffened plate by sections 5 and 6. The axial force acts "
        "where it gives the most strength for continuous ends, in the plate for sniped ends, and on the true load line "
        "for pinned ends, which is marked as an own rule. Clamped ends are computed as continuous, and flagged. "
        "M is the mid-span moment for every end condition, so a continuous stiffener also has 2M at its supports. "
        "The rule's text came second-hand: the equations are reconstructed from other programs and from lecture "
        "notes.",
        evidence="agrees with another program",
        evidence_detail="ANYbuckling 0.1.3 on 200 panels with continuous and sniped ends, within 0.5 %. That program "
        "is also one of the sources of the equations, so this does not confirm them against DNV's text. Pinned ends "
        "and the tension field are checked by limit cases only.",
        calculate=_calculate,
        stiffeners=(*STIFFENED, *PLATES),
        loads=("e", "M", "pressure", "sigma_y", "tau", "sigma_b"),
        validity=(
            Range("flange outstand/(ε tf) (9.1)", _flange_outstand, high=14),
            Range("hw/(ε tw) (9.2)", lambda p: p.hw / (p.tw * epsilon(p.fy_web)), high=42),
            Range("b/L", lambda p: p.b / p.L_plate, high=1),
        ),
        options=(
            GAMMA_M,
            Option("z_star", "optimal", "Where the axial force acts in a continuous stiffener", ("optimal", "zero")),
            Option("tripping_factor", True, "Credit the plate's restraint against tripping, by (7.35)"),
            Option("tension_field", False, "Let the plate carry shear beyond its buckling stress, by (7.2)"),
        ),
        modes=(
            Mode.PLATE_INDUCED,
            Mode.STIFFENER_INDUCED,
            Mode.TRIPPING,
            Mode.TENSION_YIELD,
            Mode.PLATE_BUCKLING,
            Mode.SHEAR,
            Mode.YIELD,
        ),
        reverse_moment="Covered: the flange is checked in compression against its tripping strength, and the plate in "
        "tension.",
        code_check=True,
    )
]
