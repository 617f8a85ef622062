"""What governs a panel, Section 5 [1.1.4]: the largest of overall buckling, the plate and the stiffener."""

from functools import partial

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Loads, Panels
from panelbench.methods.catalogue.iacs import plate, proportions
from panelbench.methods.catalogue.iacs.second_order import amplified_flags, limit_of_pinned_ends
from panelbench.methods.catalogue.iacs.stiffener import (
    STIFFENER_YIELD,
    Edition,
    check_stiffener,
    stiffener_of,
)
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
from panelbench.methods.formulas.coverage import ON_LONGER_SIDE, is_pinned, is_plate, misplaced_loads, unplaced_force
from panelbench.methods.formulas.verdict import Verdict, worst

# Where less of a flat bar's thickness counts than this share, the strength soon falls to nothing as the bar deepens.
THINNED = 0.5
OPTIONS = (
    GAMMA_M,
    Option("checks", "all", "The whole rule, or its stiffener check alone", ("all", "stiffener")),
    STIFFENER_YIELD,
    *plate.OPTIONS,
)


def _check(p: Panels, loads: Loads, options: Options, edition: Edition, show: Ledger) -> Verdict:
    plates = is_plate(p)
    if plates.all():
        return plate.check_plate(p, loads, options, show)
    result = check_stiffener(p, loads, options, edition, show)
    if options["checks"] == "all":
        result = worst(result.only(~plates), plate.check_plate(p, loads, options, show))
        show("usage", result.usage, "", "1.1.4", "the largest of PI, SI and ηplate; infinite from overall buckling on")
    if is_pinned(p).any():
        result = result.provided(*limit_of_pinned_ends(p, loads, edition, options, show))
    return result


def _flags(p: Panels, loads: Loads, options: Options, edition: Edition, usage: Array) -> list[Remark]:
    plates, of_plate = is_plate(p), plate.check_plate(p, loads, options, Unrecorded()).usage
    if options["checks"] == "all":
        flags = plate.plate_flags(p, loads, usage == of_plate)
    else:
        flags = [Remark(of_plate > 1 + 1e-6, "the rule's plate check, which is left out, fails at a lower load")]
    if plates.all():
        return flags
    of_stiffener = [
        Remark(stiffener_of(p, edition).tw < THINNED * p.tw, "the rule counts less than half of this deep flat bar"),
        *amplified_flags(p, loads, edition, options),
    ]
    return [*(Remark(rows & ~plates, text) for rows, text in of_stiffener), *flags]


def _refusals(p: Panels, loads: Loads, options: Options, edition: Edition) -> list[Remark]:
    no_web = ~is_plate(p) & (stiffener_of(p, edition).tw <= 0)
    return [
        Remark(no_web, "the flat bar is so deep that the rule leaves it no effective thickness"),
        *misplaced_loads(p, loads),
        Remark(is_plate(p) & (options["checks"] == "stiffener"), "the stiffener check is not for unstiffened plates"),
    ]


def _notes(p: Panels, edition: Edition) -> list[Remark]:
    if not edition.cuts_flange:
        return []
    return [Remark(proportions.counted(p).bf < p.bf, "the flange counts only up to an outstand of 12 tf √(235/fy)")]


def calculate(edition: Edition, p: Panels, loads: Loads, options: Options) -> Result:
    """The whole rule, with one edition's stiffener check."""
    usage, mode = _check(p, loads, options, edition, Unrecorded())
    return Result(
        usage=usage,
        mode=mode,
        steps=Replay(lambda show: _check(p, loads, options, edition, show)),
        flags=Deferred(lambda: [unplaced_force(p), *_flags(p, loads, options, edition, usage)]),
        refusals=Deferred(lambda: _refusals(p, loads, options, edition)),
        notes=Deferred(lambda: _notes(p, edition)),
        own_rules=[Remark(is_pinned(p), "pinned ends")],
    )


def of_stiffener_check(edition: Edition) -> tuple[Range, ...]:
    """The conditions of the stiffener check itself."""

    def stiffness(p: Panels) -> Array:
        return np.where(is_plate(p), np.nan, stiffener_of(p, edition).inertia * 12 / (p.b * p.t**3))

    return ON_LONGER_SIDE, Range("I/(s t³/12)", stiffness, low=1)


# The part of a declaration that the editions share.
rule_method = partial(
    Method,
    stiffeners=(*STIFFENED, *PLATES),
    loads=("e", "M", "pressure", "sigma_y", "tau", "sigma_b"),
    modes=(
        Mode.PLATE_INDUCED,
        Mode.STIFFENER_INDUCED,
        Mode.TRIPPING,
        Mode.TENSION_YIELD,
        Mode.PLATE_BUCKLING,
        Mode.SHEAR,
        Mode.YIELD,
    ),
    reverse_moment="Covered: it adds to the stiffener-induced check, which includes warping.",
    code_check=True,
)
