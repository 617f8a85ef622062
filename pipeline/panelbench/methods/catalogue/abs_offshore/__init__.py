"""The ABS Guide for offshore structures, Section 3. docs/reference/rules.md lists the readings taken."""

from dataclasses import replace

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.moments import is_restrained
from panelbench.mechanics.panel import SIDE_LOADS, Loads, Panels
from panelbench.methods.catalogue.abs_offshore import plate, stiffener
from panelbench.methods.engine.declaration import GAMMA_M, PLATES, STIFFENED, Method, Options, Remark, Result
from panelbench.methods.engine.ledger import Ledger, Replay, Unrecorded
from panelbench.methods.formulas.coverage import (
    ON_LONGER_SIDE,
    eccentricity,
    is_bent,
    is_plate,
    misplaced_loads,
    unplaced_force,
)
from panelbench.methods.formulas.gradient import other_edge_yields
from panelbench.methods.formulas.verdict import verdict, worst


def _check(p: Panels, loads: Loads, gamma_m: float, show: Ledger) -> Result:
    plates, bent, flags, notes = is_plate(p), is_bent(p, loads), [unplaced_force(p)], []
    result = plate.check_strength(p, loads, gamma_m, show)
    if loads.sigma_b.any():
        flags.append(other_edge_yields(p, loads))
    if loads.pressure.any():
        pressed = plate.pressure_usage(p, loads, gamma_m, show)
        result = worst(result, verdict(pressed, Mode.YIELD).only(plates))
        flags.append(
            Remark(~plates & (pressed > 1 + 1e-6), "the plating fails the pressure check 3/3.5 at a lower load")
        )
    if not plates.all():
        buckling = gamma_m * plate.buckling_usage(loads.sigma, loads, plate.uniform_strengths(p)[0])
        sigma_b = stiffener.bending_stress(p, loads, show) if bent.any() else None
        column = stiffener.beam_column(p, loads, buckling, sigma_b, gamma_m, show)
        of_stiffener = worst(verdict(column, Mode.OVERALL_BUCKLING), stiffener.check_parts(p, loads, gamma_m, show))
        result = worst(result, of_stiffener.only(~plates))
        flexible, steps = stiffener.least_stiffness(p)
        show.extend(steps)
        flags.append(flexible)
        jumps = ~plates & (np.abs(buckling - 1) < 1e-6) & (column > 1 + 1e-6)
        notes.append(Remark(jumps, "the beam-column check jumps past 1 where the plate buckles"))
        if sigma_b is not None:
            short = bent & (stiffener.zero_moment_span(p) < stiffener.SHEAR_LAG[0][1])
            flags.append(Remark(short, "outside l0/s ≥ 1.5, the range of the width for bending"))
            share, held = gamma_m * sigma_b / np.minimum(p.fy_web, p.fy_flange), is_restrained(p)
            flags.append(Remark(bent & ~held & (share > 1), "the moment alone yields the stiffener of a simple span"))
            # Of one steel, the check itself stops a continuous span at this share.
            weak = bent & held & (stiffener.CM * share > 1 + 1e-6)
            flags.append(Remark(weak, "the weighted yield stress allows more bending than the stiffener's own does"))
    show("usage", result.usage, "", "", "the largest of the checks but for plate buckling, which is not failure")
    return Result(usage=result.usage, mode=result.mode, flags=flags, notes=notes)


def _axial_strength(p: Panels, loads: Loads, gamma_m: float) -> Array | None:
    """The failure stress in closed form, where axial stress acts alone. A search would have to bisect the jump."""
    if eccentricity(p).any() or any(getattr(loads, name).any() for name in SIDE_LOADS):
        return None
    of_stiffener = np.where(is_plate(p), np.inf, stiffener.axial_strength(p))
    return np.minimum(plate.uniform_strengths(p)[0].Ux, of_stiffener) / gamma_m


def _calculate(p: Panels, loads: Loads, options: Options) -> Result:
    gamma_m = options["gamma_m"]
    return replace(
        _check(p, loads, gamma_m, Unrecorded()),
        strength=_axial_strength(p, loads, gamma_m),
        steps=Replay(lambda show: _check(p, loads, gamma_m, show)),
        refusals=misplaced_loads(p, loads),
        own_rules=[
            Remark(is_bent(p, loads) & ~is_restrained(p), "moment on a single span"),
            Remark(loads.sigma_y < 0, "transverse tension"),
        ],
    )


METHODS = [
    Method(
        id="abs-offshore",
        title="ABS offshore Guide (2018)",
        design_rule=True,
        reference="American Bureau of Shipping (2004, updated August 2018), Guide for Buckling and Ultimate Strength "
        "Assessment for Offshore Structures, Section 3",
        equations="3/3.1, 3/3.3, 3/3.5, 3/5.1, 3/5.3, 3/5.5, 3/9.1, 3/9.7, 3/9.9",
        description="The lowest of the plate's ultimate strength, the beam-column check, flexural-torsional buckling, "
        "and buckling of a web or flange that is outside its limits. Plate buckling is not failure, but narrows the "
        "plating, so the beam-column check jumps there. A bare plate has its strength and the pressure check. gamma_m "
        "is 1/η. The Guide has no clause for a moment on a pinned span or for transverse tension; the project's own "
        "rules stand in. A stiffener below the least stiffness is flagged. Buckling of a grillage is not checked.",
        evidence="agrees with another program",
        evidence_detail="For plates only: a public worksheet on one plate's buckling and strength, and a public "
        "program on the buckling of 24. Stiffened panels meet 5 values worked from the same equations, which tests "
        "the program and not the reading. The equations are from the publisher's text, and a second source confirms "
        "all but the pressure check, the reduced widths, the local limits and the least stiffness.",
        calculate=_calculate,
        stiffeners=(*STIFFENED, *PLATES),
        loads=("e", "M", "pressure", "sigma_y", "tau", "sigma_b"),
        ends=("pinned", "continuous"),
        validity=(ON_LONGER_SIDE,),
        options=(GAMMA_M,),
        modes=(Mode.PLATE_BUCKLING, Mode.OVERALL_BUCKLING, Mode.TRIPPING, Mode.WEB_BUCKLING, Mode.SHEAR, Mode.YIELD),
        reverse_moment="Covered: the Guide takes the bending stress at the flange, whichever way the moment acts.",
        code_check=True,
    )
]
