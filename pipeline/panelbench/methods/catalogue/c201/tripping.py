"""RP-C201 section 7.5.2 applied to stiffeners."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.section import flange_offset, lateral_inertia, torsion_constant
from panelbench.methods.catalogue.c201 import stiffener
from panelbench.methods.engine.ledger import Ledger
from panelbench.methods.formulas import dnv_tripping


class _Plating(NamedTuple):
    unit: Array
    c: Array
    restraint: Array


def tripping_strength(p: Panels, loads: Loads, restrained: bool, show: Ledger) -> Callable[[Array, str], Array]:
    """fT as a function of the distance between sideways supports, and of the name to show that distance under."""
    (st_venant, warping), steps = _profile(p)
    show.extend(steps)
    beta = _tripping_factor(p, loads, show) if restrained else np.ones(len(p))
    torsion = st_venant * show("β", beta, "", "7.35", "(3C + 0.2)/(C + 0.2), or 1 without the tripping factor")

    def strength(length: Array, name: str) -> Array:
        show(name, length, "mm", "7.5.2", "distance between sideways supports")
        fET = show("fET", torsion + warping / length**2, "MPa", "7.31", "(β G It + π² E hs² Iz/lT²)/Ipo")
        fT = dnv_tripping.f_t(p.fy_stiffener, fET)
        return show("fT", fT, "MPa", "7.27-7.30", "fys χ(λT, 0.35 (λT − 0.6)), λT = √(fys/fET); fys up to λT = 0.6")

    return strength


@per_panels
def _profile(p: Panels) -> tuple[tuple[Array, Array], Ledger]:
    show, height = Ledger(), p.hw + p.tf / 2
    web = p.hw * p.tw * (p.hw**2 / 3 + p.tw**2 / 12)
    flange = p.bf * p.tf * (height**2 + flange_offset(p) ** 2 + (p.bf**2 + p.tf**2) / 12)
    G = show("G", p.E / (2 * (1 + p.nu)), "MPa", "7.31", "shear modulus")
    It = show("It", torsion_constant(p), "mm⁴", "7.31", "(hw tw³ + bf tf³)/3")
    Ipo = show("Ipo", web + flange, "mm⁴", "7.31", "polar moment of the stiffener about the toe of its web")
    Iz = show("Iz", lateral_inertia(p), "mm⁴", "7.31", "its second moment about its own axis normal to the plate")
    hs = show("hs", np.where(p.bf > 0, height, p.hw / 2), "mm", "7.31", "from the toe to the shear centre")
    return stiffener.f_et_terms(G, p.E, It, Ipo, Iz, hs), show


@per_panels
def _plating(p: Panels) -> _Plating:
    """A plate that is wider than it is long is credited with no restraint."""
    restraint = np.where(p.b <= p.L_plate, dnv_tripping.restraint(p.b, p.t, p.hw, p.tw), 0.0)
    return _Plating(p.E * (p.t / p.b) ** 2, 2 - np.minimum(p.b / p.L_plate, 1.0), restraint)


def _tripping_factor(p: Panels, loads: Loads, show: Ledger) -> Array:
    unit, c, restraint = _plating(p)
    show("E (t/s)²", unit, "MPa", "7.42-7.44", "fEpx, fEpy and fEpτ are 3.62, 0.9 and 5 times this")
    show("c", c, "", "7.40, 7.41", "2 − s/l, in λe² = (fy/σj) [(σx/fEpx)^c + (σy/fEpy)^c + (τ/fEpτ)^c]^(1/c)")
    eta = stiffener.eta(loads.sigma, loads.sigma_y, loads.tau, p.fy_plate, unit, c)
    show("η", eta, "", "7.37-7.39", "σj/fep = (σj/fy) √(1 + λe⁴), at most 1; tension counts as 0")
    return dnv_tripping.tripping_factor(show("C", restraint * np.sqrt(1 - eta), "", "7.36", "(hw/s)(t/tw)³ √(1 − η)"))
