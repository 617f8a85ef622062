"""API Bulletin 2V, as SSC-433 section 5.1 states it.

Eq. 5.15 is printed with (1 + nγ) in its denominators. The classical solution for a stiffened plate has (1 + nδ),
δ = As/(b t): the stiffeners add loaded area there, not stiffness.
"""

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import api_curve, euler_stress
from panelbench.mechanics.grillage import has_supported_edges
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.section import gross_section, section
from panelbench.mechanics.widths import plate_rigidity
from panelbench.methods.engine.declaration import Options, Remark, Result, Step
from panelbench.methods.formulas import beam_column
from panelbench.methods.formulas.beam_column import (
    K_R,
    Resistance,
    api_resistance,
    beam_column_method,
    linear_interaction,
    with_limits,
)


def stiffness_ratio(p: Panels) -> Array:
    """γ of eq. 5.16, with the stiffener's second moment about its toe."""
    alone = section(p, 0.0)
    return p.E * (alone.inertia + alone.area * (alone.z_plate - p.t / 2) ** 2) / (p.b * plate_rigidity(p))


def overall_coefficient(alpha: Array, n_gamma: Array, n_delta: Array) -> Array:
    """kF of eq. 5.15, on the overall width."""
    short = ((1 + alpha**2) ** 2 + n_gamma) / alpha**2
    return np.where(alpha**4 <= 1 + n_gamma, short, 2 * (1 + np.sqrt(1 + n_gamma))) / (1 + n_delta)


@per_panels
def _resistance(p: Panels) -> Resistance:
    n, gamma, delta = p.B / p.b, stiffness_ratio(p), p.stiffener_area / (p.b * p.t)
    # With n fields, γ and δ of eq. 5.15 refer to the overall width, so nγ and nδ are the ratios of one field.
    kF = overall_coefficient(p.L / p.B, gamma, delta) / n**2
    steps = [
        Step("n", n, "", "5.15", "plate fields across the width, B/b"),
        Step("α", p.L / p.B, "", "5.15", "L/B"),
        Step("nγ", gamma, "", "5.16", "stiffness ratio"),
        Step("nδ", delta, "", "", "area ratio As/(b t)"),
        Step("kF", kF, "", "5.15", "coefficient of overall buckling, over n² to refer it to b"),
    ]
    return api_resistance(p, np.minimum(kF, K_R), steps)


def _weaker_column(p: Panels) -> Remark:
    """kF counts on supported edges at the width B. Part of a wide panel has none, and buckles as a column."""
    strength, euler = _resistance(p).plate_stress, euler_stress(p.E, gross_section(p), p.L)
    column = api_curve(np.sqrt(p.fy_plate / euler)) * p.fy_plate
    weaker = (euler < strength) | (~has_supported_edges(p) & (column < strength))
    return Remark(weaker, "the stiffener is weaker as a column than eq. 5.15 has it")


def _calculate(p: Panels, loads: Loads, options: Options) -> Result:
    return with_limits(
        linear_interaction(p, loads, _resistance(p), options["gamma_m"]), p, loads, lambda: [_weaker_column(p)]
    )


METHODS = [
    beam_column_method(
        id="api-2v",
        title="API Bulletin 2V: the plate's strength on the full section",
        design_rule=True,
        reference=f"API Bulletin 2V (2000), as given by {beam_column.SSC_433}",
        equations="5.13-5.19",
        description="No effective width: the lower of local and overall plate buckling limits the stress on the whole "
        "section, in compression and in bending. kF has (1 + nδ) in its denominator, where the report prints "
        "(1 + nγ). The load cannot pass the Euler load of the full section. kF counts on supported edges, so "
        "the result is flagged where that load governs, or where eq. 5.13 gives less for the stiffener as a column in "
        "a panel without such edges.",
        calculate=_calculate,
    )
]
