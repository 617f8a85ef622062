"""CSA S136-01 and S16-01, as SSC-433 section 5.1 states them.

Eq. 5.6a is printed as 0.658 λc²; λc² is the exponent.
"""

from collections.abc import Callable

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import s16_curve, s136_curve
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.section import gross_section
from panelbench.methods.engine.declaration import Method, Options, Range, Result
from panelbench.methods.formulas import amdahl, beam_column
from panelbench.methods.formulas.beam_column import (
    Resistance,
    beam_column_method,
    column_stress,
    linear_interaction,
    winter_at,
    with_limits,
)

Curve = Callable[[Array], Array]


def _method(edition: str, title: str, curve: Curve, equation: str) -> Method:
    @per_panels
    def resistance(p: Panels) -> Resistance:
        fu, column_steps = column_stress(p, curve, equation)
        reduced, width_steps = winter_at(p, fu)
        return Resistance(fu * reduced.area, reduced, p.fy_plate, [*column_steps, *width_steps])

    def calculate(p: Panels, loads: Loads, options: Options) -> Result:
        return with_limits(linear_interaction(p, loads, resistance(p), options["gamma_m"]), p, loads)

    return beam_column_method(
        id=f"csa-{edition}",
        title=title,
        design_rule=True,
        reference=f"CSA {edition.upper()}-01, as given by {beam_column.SSC_433}",
        equations=f"5.1-5.4, 5.7, 5.8, {equation}, 5.18, 5.19",
        description="The column strength fu of the full section acts on Winter's width, taken at that stress. The same "
        "reduced section carries the moment, up to first yield of the outer plate face. The plate's yield stress "
        "serves throughout, and the standard's limits on web and flange slenderness are not applied. SSC-433 "
        "states no range of validity: the limit on L/r is the usual one for compression members, and the others keep "
        "the stiffener's walls from buckling first.",
        calculate=calculate,
        validity=(Range("L/r", lambda p: p.L / gross_section(p).radius, high=200), *amdahl.STOCKY_STIFFENER),
    )


METHODS = [
    _method("s136", "CSA S136: cold-formed column curve on Winter's width", s136_curve, "5.6"),
    _method("s16", "CSA S16: SSRC column curve 2 on Winter's width", s16_curve, "5.9"),
]
