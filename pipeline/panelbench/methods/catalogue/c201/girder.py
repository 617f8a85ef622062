"""RP-C201 section 8: the transverse girder that carries a stiffened panel.

N, mm and MPa; compression is positive. The girders are spaced at the stiffeners' span l.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.section import gross_section, lateral_inertia, section
from panelbench.methods.catalogue.c201 import plate, stiffener
from panelbench.methods.catalogue.c201.column import Column, column, moduli
from panelbench.methods.catalogue.c201.member import Member, web_shear
from panelbench.methods.catalogue.c201.unstiffened import transverse_resistance
from panelbench.methods.engine.declaration import Remark, Result
from panelbench.methods.engine.ledger import Ledger
from panelbench.methods.formulas import dnv_tripping

# The equations of section 7 that a girder has under another number.
RENUMBERED = {
    "7.24": "8.11", "7.65": "8.8", "7.66": "8.9", "7.67": "8.10", "7.68": "8.12", "7.69": "8.13", "7.70": "8.14",
    "7.71": "8.15", "7.72": "8.16", "7.73": "8.17", "7.8": "8.2",
}  # fmt: skip


@dataclass(frozen=True, kw_only=True, eq=False)
class Girder:
    """A flanged girder: one for all panels, or one for each.

    `panel_length` is LP, the length of the whole stiffened panel. The buckling length LGk and the distance between
    tripping brackets LGT default to the span LG. A girder that is not `continuous` is simply supported.
    """

    hw: Array | float
    tw: Array | float
    bf: Array | float
    tf: Array | float
    fy: Array | float
    span: Array | float
    panel_length: Array | float
    buckling_length: Array | float | None = None
    bracket_spacing: Array | float | None = None
    one_sided_flange: bool = False
    continuous: bool = True
    stiffeners_run_through: bool = True


def tau_cr(fy: Array, tau_ce: Array) -> Array:
    """Critical shear stress from the elastic one (8.6)."""
    return np.minimum(0.6 * fy, tau_ce)


def f_etg(E: Array, Iz: Array, Af: Array, Aw: Array, LGT: Array) -> Array:
    """Elastic tripping stress (8.30)."""
    return np.pi**2 * E * Iz / ((Af + Aw / 3) * LGT**2)


def bracket_spacing_limit(bf: Array, Af: Array, Aw: Array, fy: Array, E: Array, *, one_sided: bool) -> Array:
    """The distance between tripping brackets up to which tripping may be ignored (8.31)."""
    return (1.10 if one_sided else 0.55) * bf * np.sqrt(E * Af / (fy * (Af + Aw / 3)))


def check_girder(
    p: Panels,
    loads: Loads,
    girder: Girder,
    *,
    gamma_m: float = 1.0,
    method: Literal[1, 2] = 1,
    optimal_z_star: bool = True,
) -> Result:
    """The usage of the girders of the panels `p` under `sigma`, `sigma_y`, `tau` and `pressure`, with its steps.

    By method 1 the stiffened plating carries σy. By method 2 the girders carry it all, and the stiffeners may then
    be checked without it. The usage is the largest left side of 7.7, or V/VRd of the web once that reaches 1.
    """
    if method not in (1, 2):
        raise ValueError(f"`method` is {method!r}, but must be 1 or 2.")
    show, g = Ledger(), _as_member(p, girder)
    with np.errstate(all="ignore"):
        strut = _column(p, g, loads, girder, method, gamma_m, show)
        N = show("N", np.maximum(loads.sigma_y, 0.0) * g.area, "kN", "8.1", "σy (l t + AG); tension counts as 0")
        q0 = p.L * _equivalent_pressure(p, g, loads, girder, strut.fE, show)

        def tripping(length: Array, name: str) -> Array:
            return _tripping_strength(g, girder, show(name, length, "mm", "8.30", "distance between brackets"), show)

        no_shear = np.zeros(len(p))
        result = Member(
            g, strut, N, loads.pressure * p.L, q0, no_shear, tripping, gamma_m, optimal_z_star, show
        ).check()
        shear, unreduced = web_shear(g, np.abs(loads.pressure) * p.L * g.L / 2, gamma_m, show)
        usage, mode = result.provided(shear, Mode.SHEAR)
    return Result(
        usage=usage,
        mode=mode,
        steps=[step._replace(equation=RENUMBERED.get(step.equation, step.equation)) for step in show],
        flags=[unreduced, Remark(loads.sigma_y < 0, "the girder is in tension, which is left out of its check")],
    )


def _as_member(p: Panels, girder: Girder) -> Panels:
    """The girder as a stiffener of its own span, with the stiffeners' span as its spacing."""

    def each(value: Array | float) -> Array:
        return np.full(len(p), value, dtype=float)

    brackets = girder.span if girder.bracket_spacing is None else girder.bracket_spacing
    return replace(
        p,
        b=p.L,
        L=each(girder.span),
        L_tripping=each(brackets),
        stiffener=np.full(len(p), "angle" if girder.one_sided_flange else "tee"),
        ends=np.full(len(p), "continuous" if girder.continuous else "sniped"),
        hw=each(girder.hw),
        tw=each(girder.tw),
        bf=each(girder.bf),
        tf=each(girder.tf),
        fy_web=each(girder.fy),
        fy_flange=each(girder.fy),
    )


def _effective_width(p: Panels, loads: Loads, method: int, show: Ledger) -> Array:
    fy = p.fy_plate
    if method == 1:
        Cxs = show("Cxs", plate.c_x(plate.lambda_p(p.b, p.t, fy, p.E)), "", "7.14", "width factor of the stiffeners")
        limit = show("fkx", Cxs * fy, "MPa", "8.20", "Cxs fy")
        sigma_yR = transverse_resistance(p, loads, show)
        CyG = stiffener.c_ys(loads.sigma, np.maximum(loads.sigma_y, 0.0), fy, sigma_yR, Cxs, plate.c_i(p.b, p.t))
    else:
        limit, CyG = fy, plate.c_x(show("λG", plate.lambda_p(p.L, p.t, fy, p.E), "", "8.25", "0.525 (l/t) √(fy/E)"))
    show("CyG", CyG, "", "7.16, 8.21" if method == 1 else "8.24", "reduction of the width by σy")
    CxG = np.sqrt(np.maximum(1 - (loads.sigma / limit) ** 2, 0.0))
    show("CxG", CxG, "", "8.19" if method == 1 else "8.23", "reduction of the width by σx")
    CtG = show("CτG", stiffener.k_sp(loads.tau, fy), "", "8.22, 8.26", "√(1 − 3(τ/fy)²)")
    return show("le", p.L * CxG * CyG * CtG, "mm", "8.18", "effective width l CxG CyG CτG")


def _column(p: Panels, g: Panels, loads: Loads, girder: Girder, method: int, gamma_m: float, show: Ledger) -> Column:
    le = _effective_width(p, loads, method, show)
    bending = effective = section(g, le)
    show("Ae", effective.area, "mm²", "8.8", "AG + le t")
    if method == 1:
        width = np.minimum(le, (0.3 if girder.continuous else 0.4) * g.L)
        bending = section(g, show("le,W", width, "mm", "8.18", "for the section moduli: le, at most 0.3 or 0.4 LG"))
    Wep, Wes = moduli(bending, show)
    length = g.L if girder.buckling_length is None else np.full(len(p), girder.buckling_length, dtype=float)
    return column(g, effective, Wep, Wes, show("lk", length, "mm", "8.11", "buckling length LGk"), gamma_m, show)


def _equivalent_pressure(p: Panels, g: Panels, loads: Loads, girder: Girder, fEG: Array, show: Ledger) -> Array:
    """p0, which stands for the push of the buckling stiffeners on the girder."""
    fy, tau = p.fy_plate, np.abs(loads.tau)
    tau_ce = 18 * p.E * (p.t * gross_section(p).inertia / p.b) ** 0.75 / (p.t * p.L**2)
    between = show("τcrl", tau_cr(fy, tau_ce), "MPa", "8.6", "shear buckling between girders")
    whole = tau_cr(fy, tau_ce * (p.L / girder.panel_length) ** 2) * girder.stiffeners_run_through
    show("τcrg", whole, "MPa", "8.6", "shear buckling without the girders; 0 unless the stiffeners run through")
    Q = show("Q", np.clip(np.sqrt(g.fy_web / fEG) - 0.2, 0.0, 1.0), "", "8.4", "√(fy/fEG) − 0.2, within 0 and 1")
    C = Q * np.maximum(7 - 5 * (p.b / p.L) ** 2, 0.0) * (np.maximum(tau - whole, 0.0) / between) ** 2
    show("C", C, "", "8.4, 8.5", "Q [7 − 5(s/l)²] [(τ − τcrg)/τcrl]²")
    te = p.area / p.b
    B = 0.4 * te * g.fy_web / p.E * (g.L / p.L) ** 2 / (g.hw * (1 - p.b / g.L))
    show("B", B, "", "8.3", "0.4 te (fy/E)(LG/l)²/[hwG (1 − s/LG)], with te = t + As/s")
    p0 = np.where(loads.sigma >= 0, np.maximum(B, 0.02 * te / p.L) * (loads.sigma + C * tau), B * C * tau)
    return show("p0", p0, "MPa", "8.3, 8.7", "max(B, 0.02 te/l)(σx + C τ); B C τ if σx is tensile")


def _tripping_strength(g: Panels, girder: Girder, length: Array, show: Ledger) -> Array:
    Af, Aw = g.bf * g.tf, g.hw * g.tw
    fETG = show("fETG", f_etg(g.E, lateral_inertia(g), Af, Aw, length), "MPa", "8.30", "elastic tripping stress")
    braced = length <= bracket_spacing_limit(g.bf, Af, Aw, g.fy_flange, g.E, one_sided=girder.one_sided_flange)
    fTG = np.where(braced, g.fy_flange, dnv_tripping.f_t(g.fy_flange, fETG))
    return show("fT", fTG, "MPa", "8.27-8.29, 8.31", "tripping strength; fy where the brackets are close enough")
