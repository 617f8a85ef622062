"""Elastic buckling of a stiffened panel: as a column (4.5.3), as a plate (Annex A), and in torsion (9.2.1)."""

from typing import NamedTuple

import numpy as np

from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.columns import euler_stress
from panelbench.mechanics.grillage import has_supported_edges
from panelbench.mechanics.panel import Panels, per_panels
from panelbench.mechanics.section import gross_section, section, torsion_constant
from panelbench.mechanics.widths import plate_buckling_stress
from panelbench.methods.catalogue.en1993.factors import plate_share
from panelbench.methods.engine.declaration import Remark
from panelbench.methods.engine.ledger import Ledger
from panelbench.methods.formulas.coverage import is_plate
from panelbench.methods.formulas.twisting import toe_constants

# α0 of an open stiffener.
ALPHA_OPEN = 0.49


class Elastic(NamedTuple):
    """The panel in axial compression. A strut, whose edges are not `supported`, has σp = σc and ξ = 0."""

    supported: Mask
    sigma_c: Array
    sigma_p: Array
    xi: Array
    alpha_e: Array
    steps: Ledger

    @property
    def critical(self) -> Array:
        """A.1 can fall below the column's stress, which supported edges cannot lower."""
        return np.maximum(self.sigma_c, self.sigma_p)


def _on_elastic_bedding(p: Panels, count: float, side: Array) -> Array:
    """A.2.2 for `count` stiffeners taken as one, with the width `side` of plate between them and each edge."""
    area, inertia, b = count * p.area, count * gross_section(p).inertia, 2 * side
    bedding = p.E * p.t**3 * b * p.L**2 / (4 * np.pi**2 * (1 - p.nu**2) * area * side**4)
    long = 1.05 * p.E * np.sqrt(inertia * p.t**3 * b) / (area * side**2)
    one_wave = 4.33 * (inertia * side**4 / (p.t**3 * b)) ** 0.25 > p.L
    return np.where(one_wave, np.pi**2 * p.E * inertia / (area * p.L**2) + bedding, long)


def _orthotropic(p: Panels, width: Array) -> Array:
    """A.1 under uniform stress."""
    n, a = p.n_stiffeners, p.L / width
    gamma = 12 * (1 - p.nu**2) * n * section(p, width / n).inertia / (width * p.t**3)
    k = np.where(a <= gamma**0.25, ((1 + a**2) ** 2 + gamma - 1) / a**2, 2 * (1 + np.sqrt(gamma)))
    return plate_buckling_stress(p, k * (p.b / width) ** 2 / (1 + n * p.stiffener_area / (width * p.t)))


def full_width(p: Panels) -> Array:
    """The width between supported edges that the code's equal bays have."""
    return (p.n_stiffeners + 1) * p.b


@per_panels
def elastic(p: Panels) -> Elastic:
    show, gross = Ledger(), gross_section(p)
    show("I1", gross.inertia, "mm⁴", "4.5.3", "second moment of one stiffener and its plating, of gross area A1 = A")
    sigma_c = sigma_p = show("σc", euler_stress(p.E, gross, p.L), "MPa", "4.5.3", "π² E I1/(A1 l²)")
    e = gross.z_plate * np.maximum(p.b * p.t / p.stiffener_area, 1.0)
    show("e1", e, "mm", "4.5.3", "from the centroid to that of the plate or of the stiffener, whichever is further")
    alpha_e = show("αe", ALPHA_OPEN + 0.09 * e / gross.radius, "", "4.5.3", "0.49 + 0.09 e1/i")
    supported = (p.long_edges == "supported") & has_supported_edges(p) & ~is_plate(p)
    if supported.any():
        one = _on_elastic_bedding(p, 1, p.b)
        few = np.where(p.n_stiffeners == 1, one, np.minimum(one, _on_elastic_bedding(p, 2, 1.5 * p.b)))
        sigma_p = np.where(supported, np.where(p.n_stiffeners > 2, _orthotropic(p, full_width(p)), few), sigma_c)
        show("σp", sigma_p, "MPa", "A.1, A.2", "as an orthotropic plate; as a bedded column with one or two stiffeners")
    xi = show("ξ", plate_share(sigma_p, sigma_c), "", "4.5.4", "σp/σc − 1, from 0 to 1; 0 with free edges")
    return Elastic(supported, sigma_c, sigma_p, xi, alpha_e, show)


@per_panels
def torsion(p: Panels) -> tuple[Remark, Ledger]:
    """The flag of a stiffener that meets neither condition of 9.2.1."""
    show, toe, IT = Ledger(), toe_constants(p), torsion_constant(p)
    ratio = IT / toe.polar / (5.3 * p.fy_stiffener / p.E)
    show("IT/Ip", ratio, "", "9.2.1", "over its least value 5.3 fy/E")
    hinged = p.E * (IT / (2 * (1 + p.nu)) + toe.warping * (np.pi / p.L_tripping) ** 2) / toe.polar
    other = show("σcr,T", hinged / (6 * p.fy_stiffener), "", "9.2.1", "tripping stress with a hinged toe, over 6 fy")
    return Remark(np.maximum(ratio, other) < 1, "the stiffener fails 9.2.1, and its tripping is not checked"), show


@per_panels
def about_edges(p: Panels) -> tuple[list[Remark], list[Remark]]:
    """Flags and notes on how the panel is held."""
    panel, said = elastic(p), p.long_edges == "supported"
    unequal = panel.supported & (np.abs(p.B / full_width(p) - 1) > 0.02)
    wide = panel.supported & (p.n_stiffeners > 2) & (0.5 * full_width(p) > p.L) & (panel.xi > 0)
    flags = [
        Remark(unequal, "computed for equal bays, B = (n_stiffeners + 1) b"),
        Remark(wide, "outside L/B ≥ 0.5, the range of A.1"),
    ]
    notes = [
        Remark(~said & has_supported_edges(p), "taken as a strut, since long_edges is not `supported`"),
        Remark(said & ~panel.supported & ~is_plate(p), "taken as a strut: supported edges need n_stiffeners and B"),
    ]
    return flags, notes
