"""A stiffener as a beam-column (3/5.1), in flexural-torsional buckling (3/5.3), and in its parts (3/5.5, 3/9)."""

from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import amplification, euler_stress
from panelbench.mechanics.moments import is_restrained, span_moment
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.section import flange_offset, gross_section, lateral_inertia, section, torsion_constant
from panelbench.mechanics.widths import plate_buckling_stress, plate_rigidity
from panelbench.methods.catalogue.abs_offshore import plate
from panelbench.methods.catalogue.abs_offshore.plate import critical_stress
from panelbench.methods.engine.declaration import Remark
from panelbench.methods.engine.ledger import Ledger
from panelbench.methods.formulas.coverage import eccentricity, is_plate
from panelbench.methods.formulas.twisting import toe_constants
from panelbench.methods.formulas.verdict import Verdict, verdict, worst

# sw/s against l0/s (Figure 8). The line to the origin is not the Guide's.
SHEAR_LAG = ((0.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 4.5), (0.0, 0.58, 0.73, 0.83, 0.90, 0.95, 0.98, 1.0))
CM = 0.75


class Column(NamedTuple):
    """With one width of plating: R0, σEC, and σCA Ae/A."""

    R0: Array
    euler: Array
    strength: Array


def column(p: Panels, share: Array | float) -> Column:
    """R0 is weighted by the effective areas, so that the strength cannot pass their yield load."""
    effective = section(p, share * p.b)
    R0 = p.fy_plate + (p.fy_stiffener - p.fy_plate) * p.stiffener_area / effective.area
    euler = euler_stress(p.E, effective, p.L)
    return Column(R0, euler, critical_stress(euler, R0) * effective.area / p.area)


@per_panels
def _columns(p: Panels) -> tuple[Column, Column]:
    """With the full width, and with the width under axial stress alone."""
    return column(p, 1.0), column(p, plate.uniform_strengths(p)[0].width)


def _reduced_column(p: Panels, loads: Loads, show: Ledger) -> Column:
    s = plate.uniform_strengths(p)[0]
    if not (loads.sigma_y.any() or loads.tau.any()):
        return _columns(p)[1]
    y, phi = plate.transverse_usage(p, loads, s)
    Cy = np.maximum(phi * y / 2 + np.sqrt(np.maximum(1 - (1 - phi**2 / 4) * y**2, 0.0)), 0.0)
    show("Cy,e", Cy, "", "3/5.1", "φ y/2 + √(1 − (1 − φ²/4) y²)")
    Cxy = show("Cxy", np.sqrt(np.maximum(1 - 3 * (loads.tau / p.fy_plate) ** 2, 0.0)), "", "3/5.1", "√(1 − (τ/τ0)²)")
    return column(p, np.minimum(s.width * Cy * Cxy, 1.0))


def zero_moment_span(p: Panels) -> Array:
    """l0/s. The Guide gives no number for l0, so it comes from statics."""
    return np.where(is_restrained(p), 3**-0.5, 1.0) * p.L / p.b


@per_panels
def _modulus(p: Panels) -> Array:
    bending = section(p, p.b * np.interp(zero_moment_span(p), *SHEAR_LAG))
    return bending.inertia / bending.z_top


def bending_stress(p: Panels, loads: Loads, show: Ledger) -> Array:
    """σb: at the supports of a continuous span, and else at mid-span."""
    M = np.where(is_restrained(p), 2, 1) * span_moment(p, loads) + loads.sigma * p.area * eccentricity(p)
    show("M", M, "kN·m", "3/5.1", "p s l²/12 + 2M if continuous; else, by our own rule, p s l²/8 + M + N e")
    Zw = show("Zw", _modulus(p), "mm³", "3/5.1", "section modulus at the flange, with the width sw of Figure 8")
    return show("σb", np.abs(M) / Zw, "MPa", "3/5.1", "|M|/Zw")


def beam_column(p: Panels, loads: Loads, buckling: Array, sigma_b: Array | None, gamma_m: float, show: Ledger) -> Array:
    """The left side of 3/5.1. The width is reduced from where `buckling`, the plate's usage, passes 1."""
    full, reduced = _columns(p)[0], _reduced_column(p, loads, show)
    R0, euler, strength = (np.where(buckling > 1, *pair) for pair in zip(reduced, full, strict=True))
    show("R0", R0, "MPa", "3/5.1", "yield stress, weighted by the effective areas")
    show("σEC", euler, "MPa", "3/5.1", "π² E Ie/(Ae l²); the width is s until the plate buckles, then s Cx Cy Cxy")
    usage = gamma_m * loads.sigma / show("σCA Ae/A", strength, "MPa", "3/5.1", "with σCA = J(σEC)")
    if sigma_b is not None:
        bent = CM * gamma_m * sigma_b / R0 * amplification(gamma_m * loads.sigma, euler)
        usage = usage + np.where(sigma_b > 0, bent, 0.0)
    return show("beam-column", usage, "", "3/5.1", "σx/(η σCA Ae/A) + 0.75 σb/(η R0 [1 − σx/(η σEC)])")


def _tripping_stress(p: Panels, show: Ledger) -> Array:
    """σET, the least over whole numbers of half-waves."""
    Aw, Af, flanged = p.hw * p.tw, p.bf * p.tf, p.bf > 0
    u = show("u", np.where(flanged, 2 * flange_offset(p) / p.bf, 0.0), "", "3/5.3", "1 − 2 b1/bf; 0 for a tee")
    m = show("m", np.where(flanged, 1 - u * (0.7 - 0.1 * p.hw / p.bf), 1.0), "", "3/5.3", "1 − u (0.7 − 0.1 hw/bf)")
    K = show("K", torsion_constant(p), "mm⁴", "3/5.3", "(hw tw³ + bf tf³)/3")
    warping = m * p.hw**2 * Af * p.bf**2 / 12 * (1 + 3 * u**2 * Aw / p.stiffener_area) + Aw**3 / 36
    show("Γ", warping, "mm⁶", "3/5.3", "m hw² (tf bf³/12)(1 + 3u² Aw/As) + Aw³/36")
    I0 = show("I0", toe_constants(p).polar - (1 - m) * lateral_inertia(p), "mm⁴", "3/5.3", "Iy + m Iz + As (y0² + z0²)")
    C0 = show("C0", p.E * p.t**3 / (3 * p.b), "N", "3/5.3", "E t³/(3s)")
    # With r = (k s/π)², σcL k² is σE (π/s)² (1 + r)², and σET is (a + b r + c/r)/(I0 + d/(1 + r)²).
    unit = (np.pi / p.b) ** 2
    terms = np.array(
        [
            p.E * K / 2.6,
            p.E * warping * unit,
            C0 / unit,
            I0,
            C0 / (unit * plate_buckling_stress(p, 1.0)),
            (p.b / p.L_tripping) ** 2,
        ]
    )
    least, waves = np.full(len(p), np.inf), np.ones(len(p))
    rows, n = np.flatnonzero(np.isfinite(terms).all(axis=0) & (warping > 0)), 1
    while rows.size:
        a, b, c, polar, d, first = terms[:, rows]
        r = n**2 * first
        stress = (a + b * r + c / r) / (polar + d / (1 + r) ** 2)
        lower = stress < least[rows]
        least[rows[lower]], waves[rows[lower]] = stress[lower], n
        # Beyond r = √(c/b) the numerator rises, and the denominator always falls.
        rows, n = rows[b * r**2 < c], n + 1
    show("n", waves, "", "3/5.3", "number of half-waves; k = nπ/lT")
    return show("σET", least, "MPa", "3/5.3", "E [K/2.6 + k² Γ + C0/(E k²)]/[I0 + C0/(σcL k²)]")


def _part_stress(p: Panels, ratio: Array, limit: Array | float, K: Array | float, fy: Array) -> Array:
    """The buckling stress of a wall whose width is `ratio` thicknesses, or infinity within its `limit` of √(E/fy)."""
    elastic = plate_buckling_stress(p, K * (p.b / p.t / ratio) ** 2)
    return np.where(ratio > limit * np.sqrt(p.E / fy), critical_stress(elastic, fy), np.inf)


@per_panels
def _axial_limits(p: Panels) -> tuple[Verdict, Ledger]:
    """The usage for each MPa of axial stress, by flexural-torsional and local buckling."""
    show, kinds = Ledger(), [p.bulb, p.bf > 0]
    twisting = critical_stress(_tripping_stress(p, show), p.fy_mean)
    show("σCT", twisting, "MPa", "3/5.3", "J(σET), with the area-weighted yield stress")
    depth = (p.hw + p.tf * p.bulb) / p.tw
    web = _part_stress(p, depth, np.select(kinds, [0.85, 1.5], 0.4), np.select(kinds, [1.32, 4.0], 0.44), p.fy_web)
    outstand = np.where(p.bulb, 0.0, (p.bf / 2 + flange_offset(p)) / p.tf)
    local = np.minimum(web, _part_stress(p, outstand, 0.4, 0.44, p.fy_flange))
    checked = np.where(np.isinf(local), np.nan, local)
    show("σC,local", checked, "MPa", "3/5.5", "web or flange as a plate; none within the limits of 3/9.7 and 3/9.9")
    return worst(verdict(1 / twisting, Mode.TRIPPING), verdict(1 / local, Mode.WEB_BUCKLING)), show


def check_parts(p: Panels, loads: Loads, gamma_m: float, show: Ledger) -> Verdict:
    """The larger of 3/5.3 and 3/5.5."""
    (per_stress, mode), steps = _axial_limits(p)
    show.extend(steps)
    usage = gamma_m * loads.sigma * per_stress
    return Verdict(
        show("torsional or local", usage, "", "3/5.3, 3/5.5", "σx/η over the lower of σCT and σC,local"), mode
    )


@per_panels
def least_stiffness(p: Panels) -> tuple[Remark, Ledger]:
    """The flag of 3/9.1, a condition for the strengths of Section 3. Its effective breadth is taken as s."""
    show, alpha, delta = Ledger(), p.L / p.b, p.stiffener_area / (p.b * p.t)
    gamma = (2.6 + 4 * delta) * alpha**2 + 12.4 * alpha - 13.2 * np.sqrt(alpha)
    show("γ0", gamma, "", "3/9.1", "(2.6 + 4δ) α² + 12.4 α − 13.2 √α, with α = l/s and δ = As/(s t)")
    least = show("I,least", gamma * p.b * plate_rigidity(p) / p.E, "mm⁴", "3/9.1", "γ0 s t³/(12(1 − ν²))")
    inertia = show("I", gross_section(p).inertia, "mm⁴", "3/9.1", "second moment with the full width s")
    return Remark(~is_plate(p) & (inertia < least), "the stiffener has less stiffness than 3/9.1 requires"), show


@per_panels
def axial_strength(p: Panels) -> Array:
    """The stiffener's strength under axial stress alone. At the jump it is the far side, which has the failing mode."""
    (full, reduced), buckling = _columns(p), plate.uniform_strengths(p)[0].Cx
    column = np.where(full.strength <= buckling, full.strength, np.maximum(reduced.strength, buckling * (1 + 1e-10)))
    return np.minimum(column, 1 / _axial_limits(p)[0].usage)
