"""The methods of SSC-433 as its Tables 5.1 to 5.3 were computed, which is not always as its text says.

They exist to reproduce those tables, and are not ranked. The plate's yield stress serves throughout.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import euler_stress, perry_curve, s136_curve
from panelbench.mechanics.moments import pinned_moment
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.section import Section, section
from panelbench.mechanics.widths import dnv_width
from panelbench.methods.engine.declaration import GAMMA_M, Method, Options, Remark, Result, Step
from panelbench.methods.engine.ledger import Deferred
from panelbench.methods.formulas import amdahl, beam_column
from panelbench.methods.formulas.beam_column import (
    K_R,
    Resistance,
    api_resistance,
    column_stress,
    linear_interaction,
    perry_first_yield,
    winter_at,
)

Check = Callable[[Panels, Loads, float], Result]


@per_panels
def _dnv_section(p: Panels) -> tuple[Section, Array, list[Step]]:
    """The section with the width of eq. 5.5, and its column slenderness."""
    width = dnv_width(p.beta) * p.b
    reduced = section(p, width)
    slenderness = np.sqrt(p.fy_plate / euler_stress(p.E, reduced, p.L))
    steps = [
        Step("β1", p.beta, "", "1.2", "plate slenderness"),
        Step("Be", width, "mm", "5.5", "DNV's effective width"),
        Step("Ae", reduced.area, "mm²", "", "area with that width"),
        Step("re", reduced.radius, "mm", "", "its radius of gyration"),
        Step("Zp", reduced.z_plate, "mm", "", "from its centroid to the plate's mid-plane"),
        Step("λc", slenderness, "", "5.7", "its column slenderness"),
    ]
    return reduced, slenderness, steps


def _dnv(p: Panels, mu: Array, *mu_steps: Step) -> Resistance:
    reduced, slenderness, steps = _dnv_section(p)
    fu = p.fy_plate * np.where(slenderness <= 0.2, 1.0, perry_curve(slenderness, mu))
    strength = Step("fu", fu, "MPa", "5.10", "column strength")
    return Resistance(fu * reduced.area, reduced, p.fy_plate, [*steps, *mu_steps, strength])


def _dnv_1995(p: Panels) -> Resistance:
    reduced, _, _ = _dnv_section(p)
    omega = 0.0015 * p.L + 0.7 * reduced.z_plate * (1 - reduced.area / p.area)
    mu = omega * reduced.z_plate / reduced.radius**2
    return _dnv(p, mu, Step("ω", omega, "mm", "5.12", "bow and shift of the centroid"), Step("μ", mu, "", "5.11"))


def _dnv_2002(p: Panels) -> Resistance:
    reduced, slenderness, _ = _dnv_section(p)
    mu = (0.34 + 0.08 * reduced.z_plate / reduced.radius) * (slenderness - 0.2)
    return _dnv(p, mu, Step("μ", mu, "", "RP-C201 7.25", "(0.34 + 0.08 Zp/re)(λc − 0.2)"))


def _s136(p: Panels) -> Resistance:
    fu, column_steps = column_stress(p, s136_curve, "5.6")
    winter, width_steps = winter_at(p, p.fy_plate)
    bending = Step("Be,M", dnv_width(p.beta) * p.b, "mm", "5.5", "width for Mu and U1")
    return Resistance(fu * winter.area, _dnv_section(p)[0], p.fy_plate, [*column_steps, *width_steps, bending])


def _interaction(resistance: Callable[[Panels], Resistance]) -> Check:
    remembered = per_panels(resistance)
    return lambda p, loads, gamma_m: linear_interaction(p, loads, remembered(p), gamma_m)


def _method(name: str, title: str, table: str, equations: str, check: Check, description: str) -> Method:
    def calculate(p: Panels, loads: Loads, options: Options) -> Result:
        reverse = Remark(pinned_moment(p, loads) < 0, "the moment compresses the stiffener")
        return replace(
            check(p, loads, options["gamma_m"]),
            refusals=[reverse],
            flags=Deferred(lambda: [beam_column.past_squash(p, loads)]),
            notes=Deferred(lambda: [amdahl.as_pinned(p, loads)]),
        )

    return Method(
        id=f"ssc433-{name}",
        title=f"{title}, as SSC-433 computed it",
        reference=beam_column.SSC_433,
        equations=equations,
        description=description,
        evidence="reproduces published values",
        evidence_detail=f"SSC-433 Table {table}.",
        calculate=calculate,
        loads=beam_column.LOADS,
        ends=("pinned", "continuous"),
        options=(GAMMA_M,),
        modes=(Mode.PLATE_INDUCED,),
        reverse_moment="Not applicable: the report leaves such tests out.",
        code_check=True,
        ranked=False,
        for_design=False,
    )


METHODS = [
    _method("dnv1995", "DNV 1995", "5.1", "5.5, 5.10-5.12, 5.18, 5.19", _interaction(_dnv_1995),
            "The slenderness is that of the reduced section, and Mu is taken at the outer plate face."),
    _method("dnv2002", "DNV 2002", "5.1", "5.5, 5.10, 5.18, 5.19", _interaction(_dnv_2002),
            "The table uses the width of eq. 5.5, where the text says Winter's."),
    _method("s136", "CSA S136", "5.2", "5.1-5.8, 5.18, 5.19", _interaction(_s136),
            "The table takes Winter's width at the yield stress, where the text says the applied stress. Mu and U1 "
            "use the width of eq. 5.5. This is the closest reading found."),
    _method("api2000", "API Bulletin 2V", "5.2", "5.13, 5.14, 5.18, 5.19",
            _interaction(lambda p: api_resistance(p, K_R)),
            "k = 4 in every row, and Mu at the stress fu in every row. The table used the misprinted eq. 5.15 for "
            "SSP3 and SSP4, and the yield stress in Mu for the three Alberta tests."),
    _method("perry", "Perry-Robertson", "5.3", "5.1-5.4, 5.20", perry_first_yield,
            "Winter's width at the yield stress; area, radius of gyration and Euler load of the reduced section."),
]  # fmt: skip
