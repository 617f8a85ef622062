"""Hughes's check for panel collapse by combined buckling (PCCB) of the plate and the stiffener as a column."""

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.grillage import has_supported_edges, relative_stiffness
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.roots import find_root
from panelbench.mechanics.widths import plate_buckling_stress
from panelbench.methods.engine.declaration import GAMMA_M, Method, Options, Remark, Result, Step
from panelbench.methods.formulas import amdahl


def _column(p: Panels, width: Array) -> tuple[Array, list[Step]]:
    """The Euler stress of the stiffener with `width` of plating. The section is Hughes's thin-walled one."""
    web, flange, plate = p.hw * p.tw, p.bf * p.tf, width * p.t
    area, depth = web + flange + plate, p.hw + (p.t + p.tf) / 2
    inertia = depth**2 * (web * (area / 3 - web / 4) + flange * plate) / area
    radius, gamma = np.sqrt(inertia / area), relative_stiffness(p, inertia, width)
    long_panel = p.B / p.L * np.sqrt(gamma / (2 * (1 + np.sqrt(1 + gamma))))
    shortening = np.where(has_supported_edges(p), np.minimum(long_panel, 1.0), 1.0)
    stress = np.pi**2 * p.E * (radius / (shortening * p.L)) ** 2
    return stress, [
        Step("Ae", area, "mm²", "", "Aw + Af + be t"),
        Step("d", depth, "mm", "", "distance between the mid-planes of plate and flange"),
        Step("Ie", inertia, "mm⁴", "8.3.6", "d² [Aw (Ae/3 − Aw/4) + Af be t]/Ae"),
        Step("ρe", radius, "mm", "", "radius of gyration √(Ie/Ae)"),
        Step("γx", gamma, "", "", "relative stiffness 12(1 − ν²) Ie/(be t³)"),
        Step("Cπ", shortening, "", "", "(B/L)√(γx/2(1 + √(1 + γx))) ≤ 1; 1 for part of a wide panel"),
        Step("σe,cr", stress, "MPa", "", "column buckling stress π²E (ρe/(Cπ L))²"),
    ]


@per_panels
def _effective_width(p: Panels) -> Array:
    """The width whose own buckling stress is the column's, or b where the column buckles first."""
    plate = plate_buckling_stress(p)

    def excess(share: Array) -> Array:
        return share - np.minimum(np.sqrt(plate / _column(p, share * p.b)[0]), 1.0)

    return p.b * find_root(excess, np.full(len(p), 1e-9), np.ones(len(p)))


def _calculate(p: Panels, loads: Loads, options: Options) -> Result:
    width = _effective_width(p)
    edge, column_steps = _column(p, width)
    critical = edge * (width * p.t + p.stiffener_area) / p.area
    plate, yield_stress = plate_buckling_stress(p), np.minimum(p.fy_plate, p.fy_stiffener)
    return Result(
        strength=critical / options["gamma_m"],
        mode=np.where(width < p.b, Mode.PLATE_INDUCED, Mode.OVERALL_BUCKLING),
        steps=[
            Step("σo", plate, "MPa", "", "buckling stress of the whole plate, k = 4"),
            Step("be", width, "mm", "", "converged width Cπ L t/(ρe √(3(1 − ν²))), at most b"),
            Step("be/b", width / p.b, "", "", "its share of the spacing"),
            *column_steps,
            Step("σe,pl", plate * (p.b / width) ** 2, "MPa", "", "buckling stress of the width be, σo (b/be)²"),
            Step("λ", np.sqrt(yield_stress / edge), "", "", "√(fy/σe,cr) with the lower fy; elastic only above 1"),
            Step("σa,cr", critical, "MPa", "", "as a mean stress, σe,cr Ae/A"),
            Step("γR", options["gamma_m"] * loads.sigma / critical, "", "", "γM σ/σa,cr"),
        ],
        flags=[Remark(edge > yield_stress, "the elastic buckling stress passes yield, so this is no collapse load")],
    )


METHODS = [
    Method(
        id="hughes-pccb",
        title="Hughes's combined buckling of plate and stiffener (PCCB)",
        reference="Hughes, Ship Structural Design, as worked in the course worksheet Buckling of Stiffened Panels 1",
        equations="8.3.6 and the PCCB iteration",
        description="An elastic limit. The buckled plate keeps von Kármán's width, which shrinks until its buckling "
        "stress equals that of the stiffener as a column. The result is the mean stress on one stiffener and its "
        "plating. A panel with one more bay than stiffeners has supported edges, and gains the long-panel factor Cπ; "
        "any other stands for part of a wide panel. There is no yielding and no imperfection, so a stress above yield "
        "is flagged. The per-specimen checks give Bleich's minimum stiffener rigidity beside it.",
        evidence="reproduces published values",
        evidence_detail="The worksheet's example: be/b = 0.766, 57,913 psi and γR = 0.518.",
        calculate=_calculate,
        ends=("pinned", "continuous"),
        validity=(*amdahl.STOCKY_STIFFENER, amdahl.LONG_PLATE),
        options=(GAMMA_M,),
        modes=(Mode.PLATE_INDUCED, Mode.OVERALL_BUCKLING),
        code_check=True,
        for_design=False,
    )
]
