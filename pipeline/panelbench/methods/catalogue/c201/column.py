"""RP-C201 sections 7.5.1 and 7.7.3: the resistances of a member's effective section."""

from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import euler_stress
from panelbench.mechanics.panel import Panels
from panelbench.mechanics.section import Section
from panelbench.methods.catalogue.c201 import stiffener
from panelbench.methods.catalogue.c201.interaction import Resistances
from panelbench.methods.engine.ledger import Ledger


class Column(NamedTuple):
    """What the effective section and the buckling length decide."""

    section: Section
    Wes: Array
    fE: Array
    flange_imperfection: Array
    R: Resistances


def moduli(bending: Section, show: Ledger) -> tuple[Array, Array]:
    """Wep and Wes."""
    show("Ie", bending.inertia, "mm⁴", "7.73", "second moment of the effective section")
    show("zp", bending.z_plate, "mm", "", "from its neutral axis to the mid-plane of the plate")
    show("zt", bending.z_top, "mm", "", "from its neutral axis to the outer face of the flange")
    return (
        show("Wep", bending.inertia / bending.z_plate, "mm³", "7.71", "Ie/zp"),
        show("Wes", bending.inertia / bending.z_top, "mm³", "7.70", "Ie/zt"),
    )


def column(p: Panels, effective: Section, Wep: Array, Wes: Array, lk: Array, gamma_m: float, show: Ledger) -> Column:
    """The Euler stress, the column strength on the plate side, and the resistances that follow."""
    ie = show("ie", effective.radius, "mm", "7.73", "√(Ie/Ae)")
    fE = show("fE", euler_stress(p.E, effective, lk), "MPa", "7.24", "Euler stress π²E (ie/lk)²")
    lam = show("λ,p", np.sqrt(p.fy_plate / fE), "", "7.23", "√(fy_plate/fE)")
    mu = stiffener.mu_column(lam, stiffener.imperfection(effective.z_plate / ie))
    show("μ,p", mu, "", "7.25", "(0.34 + 0.08 zp/ie)(λ − 0.2)")
    fkp = stiffener.f_k(p.fy_plate, lam, mu)
    show("fkp", fkp, "MPa", "7.22", "fy_plate χ(λ, μ); χ = 2/(Φ + √(Φ² − 4λ²)), Φ = 1 + μ + λ²")
    resistances = Resistances(
        NE=show("NE", effective.area * fE, "kN", "7.72", "Ae fE"),
        NRd_plate=show("NRd,p", effective.area * p.fy_plate / gamma_m, "kN", "7.65", "Ae fy_plate/γM"),
        NRd_flange=show("NRd,s", effective.area * p.fy_stiffener / gamma_m, "kN", "7.65", "Ae fys/γM"),
        Nkp=show("Nkp", effective.area * fkp / gamma_m, "kN", "7.67", "Ae fkp/γM"),
        Mp=show("Mp", Wep * p.fy_plate / gamma_m, "kN·m", "7.71", "Wep fy_plate/γM"),
        Mst=show("Mst", Wes * p.fy_stiffener / gamma_m, "kN·m", "7.70", "Wes fys/γM"),
    )
    return Column(effective, Wes, fE, stiffener.imperfection(effective.z_top / ie), resistances)
