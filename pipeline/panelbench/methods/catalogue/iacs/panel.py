"""What governs a panel, Section 5 [1.1.4]: the largest of overall buckling, the plate and the stiffener."""

from functools import partial

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.methods.catalogue.iacs import plate, proportions
from panelbench.methods.catalogue.iacs.stiffener import STIFFENER_YIELD, Edition, check_stiffener, stiffener_of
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
from panelbench.methods.engine.ledger import Ledger, Replay, Unrecorded
from panelbench.methods.formulas.coverage import ON_LONGER_SIDE, is_pinned, is_plate, misplaced_loads, unplaced_force
from panelbench.methods.formulas.verdict import Verdict, worst


def _check(p: Panels, loads: Loads, options: Options, edition: Edition, show: Ledger) -> tuple[Verdict, list[Remark]]:
    plates, flags = is_plate(p), []
    if plates.all():
        result = plate.check_plate(p, loads, options, show)
        return result, plate.plate_flags(p, loads, plates)
    result, of_stiffener = check_stiffener(p, loads, options, edition, show)
    flags += [Remark(rows & ~plates, text) for rows, text in of_stiffener]
    if options["checks"] == "stiffener":
        lower = plate.check_plate(p, loads, options, Unrecorded()).usage > 1 + 1e-6
        return result, [*flags, Remark(lower, "the rule's plate check, which is left out, fails at a lower load")]
    of_plate = plate.check_plate(p, loads, options, show)
    result = worst(result.only(~plates), of_plate)
    show("usage", result.usage, "", "1.1.4", "the largest of PI, SI and ηplate; infinite from overall buckling on")
    return result, flags + plate.plate_flags(p, loads, result.usage == of_plate.usage)


@per_panels
def _about_section(p: Panels) -> tuple[Remark, Remark]:
    no_web = ~is_plate(p) & (stiffener_of(p).tw <= 0)
    return (
        Remark(no_web, "the flat bar is so deep that the rule leaves it no effective thickness"),
        Remark(proportions.counted(p).bf < p.bf, "the flange counts only up to an outstand of 12 tf √(235/fy)"),
    )


def calculate(edition: Edition, p: Panels, loads: Loads, options: Options) -> Result:
    """The whole rule, with one edition's stiffener check."""
    (usage, mode), flags = _check(p, loads, options, edition, Unrecorded())
    no_web, cut = _about_section(p)
    refusals = [no_web, *misplaced_loads(p, loads)]
    if options["checks"] == "stiffener":
        refusals.append(Remark(is_plate(p), "the stiffener check is not for unstiffened plates"))
    return Result(
        usage=usage,
        mode=mode,
        steps=Replay(lambda show: _check(p, loads, options, edition, show)),
        flags=[unplaced_force(p), *flags],
        refusals=refusals,
        notes=[cut],
        own_rules=[Remark(is_pinned(p), "pinned ends")],
    )


# The part of a declaration that the editions share.
rule_method = partial(
    Method,
    stiffeners=(*STIFFENED, *PLATES),
    loads=("e", "M", "pressure", "sigma_y", "tau", "sigma_b"),
    validity=(
        *proportions.LIMITS,
        ON_LONGER_SIDE,
        Range(
            "I/(s t³/12)", lambda p: np.where(is_plate(p), np.nan, stiffener_of(p).inertia * 12 / (p.b * p.t**3)), low=1
        ),
    ),
    options=(
        GAMMA_M,
        Option("checks", "all", "The whole rule, or its stiffener check alone", ("all", "stiffener")),
        STIFFENER_YIELD,
        *plate.OPTIONS,
    ),
    modes=(
        Mode.PLATE_INDUCED,
        Mode.STIFFENER_INDUCED,
        Mode.TRIPPING,
        Mode.PLATE_BUCKLING,
        Mode.SHEAR,
        Mode.YIELD,
    ),
    reverse_moment="Covered: it adds to the stiffener-induced check, which includes warping.",
    code_check=True,
)
