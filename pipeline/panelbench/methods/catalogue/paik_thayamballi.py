"""The empirical formula of Paik and Thayamballi (1997). The paper was not at hand; two other programs agree on it."""

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.section import column_slenderness, gross_section
from panelbench.methods.engine.declaration import GAMMA_M, Method, Options, Result
from panelbench.methods.engine.ledger import Ledger


def strength_ratio(lam: Array, beta: Array) -> Array:
    """σu/σY from the column slenderness λ and the plate slenderness β: at most 1, and at most Euler's 1/λ²."""
    fitted = 0.995 + 0.936 * lam**2 + 0.170 * beta**2 + 0.188 * lam**2 * beta**2 - 0.067 * lam**4
    return 1 / np.sqrt(np.maximum(fitted, np.maximum(lam**4, 1.0)))


def _calculate(p: Panels, loads: Loads, options: Options) -> Result:
    show = Ledger()
    fy = show("σY", p.fy_mean, "MPa", "", "area-weighted yield stress")
    show("I", gross_section(p).inertia, "mm⁴", "", "second moment with the full width of plating")
    show("r", gross_section(p).radius, "mm", "", "√(I/A)")
    lam = show("λ", column_slenderness(p), "", "", "column slenderness (L/πr) √(σY/E)")
    beta = show("β", p.b / p.t * np.sqrt(fy / p.E), "", "", "plate slenderness (b/t) √(σY/E)")
    ratio = strength_ratio(lam, beta)
    show("σu/σY", ratio, "", "", "1/√(0.995 + 0.936λ² + 0.170β² + 0.188λ²β² − 0.067λ⁴), at most 1 and 1/λ²")
    return Result(strength=show("σu", ratio * fy / options["gamma_m"], "MPa", "", "strength, over γM"), steps=show)


METHODS = [
    Method(
        id="paik-thayamballi",
        title="Paik-Thayamballi empirical formula",
        reference="Paik and Thayamballi (1997), empirical formulation for the ultimate compressive strength of "
        "stiffened panels",
        description="A curve in the column and the plate slenderness that its authors fitted to collapse tests, for "
        "axial compression alone. It names no failure mode and does not see tripping. The formula came second-hand, "
        "from two other programs, so neither the tests behind it nor their range is known here: some of them may be "
        "among those that it is compared with.",
        evidence_detail="The stocky and the Euler limit, and values worked out from the formula.",
        calculate=_calculate,
        ends=("pinned", "continuous"),
        options=(GAMMA_M,),
    )
]
