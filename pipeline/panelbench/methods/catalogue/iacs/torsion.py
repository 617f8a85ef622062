"""The torsional constants of a stiffener, and the elastic tripping stress of UR S35, which the curves use too."""

from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Panels, per_panels
from panelbench.methods.engine.ledger import Ledger


class Tripping(NamedTuple):
    """The stress σET, its number of half-waves m, the height ef of the flange's centre, and the steps to them."""

    sigma_ET: Array
    m: Array
    ef: Array
    steps: Ledger


def sigma_et(E: Array, nu: Array, Ip: Array, IT: Array, Iw: Array, fixity: Array, k: Array) -> Array:
    """The tripping stress for the wave number k = mπ/lT."""
    return E / Ip * (k**2 * Iw + IT / (2 * (1 + nu)) + fixity / k**2)


def _st_venant(width: Array, thickness: Array) -> Array:
    return thickness**3 / 3 * (width - 0.63 * thickness)


def torsion_constants(p: Panels, of_angle: Array, show: Ledger) -> tuple[Array, Array, Array, Array]:
    """ef, Ip, IT and Iω. The editions differ in Iω of an angle or bulb, which is `of_angle`."""
    ef = show("ef", p.hw + p.tf / 2, "mm", "2.3.4", "from the plate to the centre of the flange")
    Ip = show("Ip", p.tw * p.hw**3 / 3 + p.bf * p.tf * ef**2, "mm⁴", "2.3.4", "polar moment Aw hw²/3 + Af ef²")
    IT = _st_venant(p.hw, p.tw) + _st_venant(p.bf, p.tf)
    show("IT", IT, "mm⁴", "2.3.4", "St Venant constant Σ (w t³/3)(1 − 0.63 t/w) of web and flange")
    of_flat, of_tee = (p.hw * p.tw) ** 3 / 36, p.bf**3 * p.tf * ef**2 / 12
    Iw = np.select([p.stiffener == "flat", p.stiffener == "tee"], [of_flat, of_tee], of_angle)
    return ef, Ip, IT, show("Iω", Iw, "mm⁶", "2.3.4", "sectorial moment about the toe of the web")


def _angle_warping(p: Panels) -> Array:
    Aw, Af = p.hw * p.tw, p.bf * p.tf
    sideways = (Af * p.bf**2 + Aw * p.tw**2) / 3 - (Af * p.bf + Aw * p.tw) ** 2 / (4 * (Aw + Af))
    return (Af**3 + Aw**3) / 36 + (p.hw + p.tf / 2) ** 2 * sideways


@per_panels
def tripping(p: Panels) -> Tripping:
    """The least σET over whole numbers of half-waves."""
    show = Ledger()
    ef, Ip, IT, Iw = torsion_constants(p, _angle_warping(p), show)
    fixity = 1 / (3 * p.b / p.t**3 + np.where(p.stiffener == "flat", 0.0, 2 * p.hw / p.tw**3))
    show("ε", fixity, "mm²", "2.3.4", "fixity 1/(3s/t³ + 2hw/tw³); t³/(3s) for a flat bar")
    k1 = np.pi / show("lT", p.L_tripping, "mm", "2.3.4", "distance between sideways supports")
    # σET is convex in k² and least at k⁴ = ε/Iω, so the best whole number lies next to that.
    fewer = np.maximum(np.floor((fixity / Iw) ** 0.25 / k1), 1.0)
    below, above = (sigma_et(p.E, p.nu, Ip, IT, Iw, fixity, m * k1) for m in (fewer, fewer + 1))
    m = show("m", fewer + (above < below), "", "2.3.4", "number of half-waves; k = mπ/lT")
    least = show("σET", np.minimum(below, above), "MPa", "2.3.4", "(E/Ip)[k² Iω + IT/(2(1 + ν)) + ε/k²]")
    return Tripping(least, m, ef, show)
