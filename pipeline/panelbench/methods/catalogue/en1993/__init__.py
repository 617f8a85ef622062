"""EN 1993-1-5:2006, for plates and for panels with equal open stiffeners. docs/reference/rules.md has the readings.

The standard's text was not at hand: its equations and clause numbers come from an official restatement and from
programs that implement it.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Loads, Panels
from panelbench.methods.catalogue.en1993 import effective, reduced
from panelbench.methods.catalogue.en1993.panel import about_edges, torsion
from panelbench.methods.engine.declaration import GAMMA_M, PLATES, STIFFENED, Method, Option, Options, Remark, Result
from panelbench.methods.engine.ledger import Deferred, Ledger, Replay, Unrecorded
from panelbench.methods.formulas.coverage import is_bent, is_plate, misplaced_loads, unplaced_force
from panelbench.methods.formulas.verdict import Verdict, worst

APART = 0.1
OWN_MOMENT = (
    "The code has no rule for a moment on a stiffener. The project's own amplifies it as in a strut and adds its "
    "stress at each face, also at the supports of a continuous span."
)


class _Approach(NamedTuple):
    """One of the code's two methods."""

    check_plate: Callable[[Panels, Loads, Options, Ledger], Verdict]
    check_stiffened: Callable[[Panels, Loads, Options, Ledger], Verdict]
    # Its further flags, and its further own rules.
    remarks: Callable[[Panels, Loads, Options, Verdict], tuple[list[Remark], list[Remark]]]

    def check(self, p: Panels, loads: Loads, options: Options, show: Ledger) -> Verdict:
        plates, checks = is_plate(p), []
        if plates.any():
            checks.append(self.check_plate(p, loads, options, show).only(plates))
        if not plates.all():
            checks.append(self.check_stiffened(p, loads, options, show).only(~plates))
            show.extend(torsion(p)[1])
        return worst(*checks)

    def calculate(self, p: Panels, loads: Loads, options: Options) -> Result:
        found = self.check(p, loads, options, Unrecorded())
        further, (flags, notes) = Deferred(lambda: self.remarks(p, loads, options, found)), about_edges(p)
        pressed = Remark(is_plate(p) & (loads.pressure != 0), "has no term for pressure on an unstiffened plate")
        return Result(
            usage=found.usage,
            mode=found.mode,
            steps=Replay(lambda show: self.check(p, loads, options, show)),
            flags=Deferred(lambda: [torsion(p)[0], unplaced_force(p), *flags, *further[0]]),
            refusals=Deferred(lambda: [pressed, *misplaced_loads(p, loads)]),
            notes=notes,
            own_rules=Deferred(lambda: [Remark(is_bent(p, loads), "moment on a stiffener"), *further[1]]),
        )


_EFFECTIVE = _Approach(effective.check_plate, effective.check_stiffened, effective.remarks)
_REDUCED = _Approach(reduced.check_plate, reduced.check_stiffened, reduced.remarks)


def _beside_effective_widths(p: Panels, loads: Loads, options: Options) -> list[Remark]:
    """Notes where the code's two methods give axial strengths over 10 % apart. Section 4 has no σy and no τ."""
    comparable = (loads.sigma_y == 0) & (loads.tau == 0) & (loads.sigma > 0)

    def usage(share: float) -> Array:
        return _EFFECTIVE.check(p, replace(loads, sigma=loads.sigma / share), options, Unrecorded()).usage

    other = "than the code's effective widths do (en1993-1-5)"
    return [
        Remark(comparable & (usage(1 + APART) > 1), f"gives over {100 * APART:g} % more {other}"),
        Remark(comparable & (usage(1 - APART) < 1), f"gives over {100 * APART:g} % less {other}"),
    ]


def _by_reduced_stresses(p: Panels, loads: Loads, options: Options) -> Result:
    result = _REDUCED.calculate(p, loads, options)
    return replace(result, notes=Deferred(lambda: [*result.notes, *_beside_effective_widths(p, loads, options)]))


_method = partial(
    Method,
    reference="CEN (2006), EN 1993-1-5, Eurocode 3: Design of steel structures, Part 1-5: Plated structural elements",
    stiffeners=(*STIFFENED, *PLATES),
    ends=("pinned", "continuous"),
    reverse_moment="Covered by the project's own rule, at the top of the stiffener. Tripping is only flagged (9.2.1).",
    code_check=True,
    whole_panel=True,
)

METHODS = [
    _method(
        id="en1993-1-5",
        title="EN 1993-1-5, effective widths",
        design_rule=True,
        equations="4.4, 4.5, 4.6, 9.2.1, A.1, A.2",
        description="Effective widths of plate, web and flange, then a reduction between column and plate behaviour. "
        "With free long edges the specimen is a strut; with long_edges = supported it has n_stiffeners + 1 equal bays, "
        f"and edge strips that are not reduced. A stiffener that fails 9.2.1 is flagged. {OWN_MOMENT}",
        evidence="agrees with another program",
        evidence_detail="For bare plates only: eurocodedesign on 8 plates, within 0.2 %. Stiffened panels meet 14 "
        "values worked from the same equations, which tests the program and not the reading. The standard's text was "
        "not at hand. The column curve's e/i and 0.49, plate slenderness, two stiffeners and the edge strips have one "
        "source each; the flat widths, and 9.2.1 as a rule for longitudinal stiffeners, are recalled and unconfirmed.",
        calculate=_EFFECTIVE.calculate,
        loads=("e", "M", "pressure", "sigma_b"),
        options=(GAMMA_M,),
        modes=(
            Mode.PLATE_BUCKLING,
            Mode.WEB_BUCKLING,
            Mode.OVERALL_BUCKLING,
            Mode.PLATE_INDUCED,
            Mode.STIFFENER_INDUCED,
            Mode.TENSION_YIELD,
            Mode.YIELD,
        ),
    ),
    _method(
        id="en1993-1-5-reduced-stress",
        title="EN 1993-1-5, reduced stresses",
        design_rule=True,
        equations="10, with 4.4, 4.5.3, 4.5.4, 5.3, 9.2.1, A.1, A.2",
        description="A von Mises criterion with reduced stresses, at one slenderness for the whole stress field. The "
        "plate, the web, the flange and the whole panel are each checked, and the weakest governs: no load is shed. "
        f"Long edges and 9.2.1 are treated as in en1993-1-5. {OWN_MOMENT}",
        evidence_detail="Single stresses give the curves of section 4 and 5.3, and a stocky plate von Mises's yield. "
        "The standard's text was not at hand. The criterion is confirmed by two programs, by reading; χw and the "
        "amended V have one source each. That each part is checked with no shedding of load, the flat widths, and "
        "9.2.1 as a rule for longitudinal stiffeners are recalled and unconfirmed.",
        calculate=_by_reduced_stresses,
        loads=("e", "M", "pressure", "sigma_y", "tau", "sigma_b"),
        options=(
            GAMMA_M,
            Option("amended", True, "V = ρx ρy in biaxial compression, as amended; false gives the V = 1 of 2006"),
            Option("rigid_end_post", False, "Use the higher χw of a plate whose ends anchor a tension field"),
        ),
        modes=(
            Mode.PLATE_BUCKLING,
            Mode.WEB_BUCKLING,
            Mode.OVERALL_BUCKLING,
            Mode.SHEAR,
            Mode.TENSION_YIELD,
            Mode.YIELD,
        ),
    ),
]
