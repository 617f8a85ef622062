"""The plate limit state of UR S35 and NI 615, Section 5 [2.2]. The rule's x runs along the plate's longer side."""

from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.moments import is_restrained
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.widths import plate_buckling_stress, von_mises
from panelbench.methods.catalogue.iacs.factors import c_x, c_y, k_x, k_y
from panelbench.methods.engine.declaration import Option, Options, Remark
from panelbench.methods.engine.ledger import Ledger
from panelbench.methods.formulas.coverage import is_plate
from panelbench.methods.formulas.gradient import edge_stress, other_edge_yields
from panelbench.methods.formulas.verdict import Verdict, choose, verdict, worst

Settings = tuple[str, float, float]

LIMIT, TABLE = "2.2.1", "Table 3"
OPTIONS = (
    Option("plate_method", "A", "Whether a plate's edges stay straight (A) or may pull in (B)", ("A", "B")),
    Option("f_long", 1.0, "Flong of an unstiffened plate, 1.4 along a stiff girder", limits=(1.0, 1.4)),
    Option("f_tran", 1.0, "Ftran, above 1 only in the single side of a bulk carrier", limits=(1.0, 1.33)),
)


def interaction(X: Array, Y: Array, T: Array, B: Array, e: Array) -> Array:
    """The largest utilisation by the four equations of [2.2.1], from the usages X, Y, T ≥ 0 of the single stresses."""
    x, y = X**e, Y**e
    return (np.maximum(x - B * np.sqrt(x * y) + y, np.maximum(x, y)) + T**e) ** (1 / e)


@per_panels
def stiffener_restraint(p: Panels) -> Array:
    """Flong of the plating between stiffeners that are fixed at both ends, and 1 otherwise ([2.2.4])."""
    c = np.select([p.stiffener == "flat", (p.stiffener == "tee") | p.bulb], [0.1, 0.3], 0.4)
    return 1 + is_restrained(p) * c * np.minimum(p.tw / p.t, 1.0) ** 3


class Field(NamedTuple):
    """A plate in the rule's axes. It is `turned` where the panel's axis runs along its shorter side."""

    turned: Mask
    alpha: Array
    beta: Array
    # Rp/σE, so that λ = √(reference/K).
    reference: Array
    f_long: Array
    f_tran: float
    c1: Array

    def along(self, psi: Array, show: Ledger) -> Array:
        """Cx, for a stress along the longer side."""
        Kx = show("Kx", self.f_long * k_x(psi), "", TABLE, "case 1; 4 Flong under uniform stress")
        lam = show("λx", np.sqrt(self.reference / Kx), "", "2.2.2", "√(ReH,p/(Kx σE))")
        return show("Cx", c_x(lam, psi), "", TABLE, "c (1/λ − 0.22/λ²), or 1 up to λc; c = 1.13 under uniform stress")

    def across(self, psi: Array, show: Ledger) -> Array:
        """Cy, for a stress along the shorter side."""
        Ky = show("Ky", self.f_tran * k_y(self.alpha, psi), "", TABLE, "case 2; Ftran (1 + 1/α²)² under uniform stress")
        lam = show("λy", np.sqrt(self.reference / Ky), "", "2.2.2", "√(ReH,p/(Ky σE))")
        return show("Cy", c_y(lam, Ky, self.c1, psi), "", TABLE, "c [1/λ − (R + F² (H − R))/λ²]")

    def in_shear(self, show: Ledger) -> Array:
        """Cτ."""
        K = show("Kτ", 3**0.5 * (5.34 + 4 / self.alpha**2), "", TABLE, "case 15: √3 (5.34 + 4/α²)")
        return show("Cτ", np.minimum(0.84 / np.sqrt(self.reference / K), 1.0), "", TABLE, "0.84/λτ, at most 1")


@per_panels
def is_turned(p: Panels) -> Mask:
    return p.b > p.L_plate


@per_panels
def _field(p: Panels, settings: Settings) -> tuple[Field, Ledger]:
    method, f_long, f_tran = settings
    show, turned, short = Ledger(), is_turned(p), np.minimum(p.b, p.L_plate)
    alpha = show("α", np.maximum(p.b, p.L_plate) / short, "", "", "the plate's longer side over its shorter")
    beta = show("β", p.beta * short / p.b, "", LIMIT, "(shorter side/t) √(ReH,p/E)")
    sigma_E = show("σE", plate_buckling_stress(p, (p.b / short) ** 2), "MPa", "", "reference stress, K = 1")
    F = np.where(is_plate(p), f_long, np.where(turned, 1.0, stiffener_restraint(p)))
    show("Flong,p", F, "", "2.2.4", "that of the stiffeners if they lie on the longer side; f_long for a bare plate")
    c1 = 1 - 1 / alpha if method == "A" else np.ones(len(p))
    return Field(turned, alpha, beta, p.fy_plate / sigma_E, F, f_tran, c1), show


def _factor(field: Field, on_longer_side: Mask, psi: Array, show: Ledger) -> Array:
    """Cx where a stress runs along the longer side, else Cy."""
    Cx = field.along(psi, show) if on_longer_side.any() else 0.0
    Cy = 0.0 if on_longer_side.all() else field.across(psi, show)
    return np.where(on_longer_side, Cx, Cy)


@per_panels
def _uniform_axial(p: Panels, settings: Settings) -> tuple[Array, Ledger]:
    field, show = _field(p, settings)[0], Ledger()
    return _factor(field, ~field.turned, np.ones(len(p)), show), show


@per_panels
def _side_factors(p: Panels, settings: Settings) -> tuple[Array, Array, Array, Array, Ledger]:
    """The reduction factors for `sigma_y` and `tau`, then B and e0."""
    field, show = _field(p, settings)[0], Ledger()
    sideways, sheared = _factor(field, field.turned, np.ones(len(p)), show), field.in_shear(show)
    B = show("B", 0.7 - 0.3 * field.beta / field.alpha**2, "", LIMIT, "0.7 − 0.3 β/α²")
    return sideways, sheared, B, show("e0", 2 / field.beta**0.25, "", LIMIT, "2/β^0.25"), show


def check_plate(p: Panels, loads: Loads, options: Options, show: Ledger) -> Verdict:
    """The utilisation 1/γc. Its equations treat both directions alike, so they are written in the panel's axes."""
    settings = (options["plate_method"], options["f_long"], options["f_tran"])
    (field, steps), Rd = _field(p, settings), p.fy_plate / options["gamma_m"]
    show.extend(steps)
    if loads.sigma_b.any():
        peak, psi = edge_stress(loads)
        C = _factor(field, ~field.turned, show("ψ", psi, "", TABLE, "smaller edge stress over the larger"), show)
    else:
        peak, (C, steps) = loads.sigma, _uniform_axial(p, settings)
        show.extend(steps)
    X = show("X", peak / (C * Rd), "", LIMIT, "S σ/(C ReH,p), with the axial stress at the more compressed edge")
    result = verdict(X, choose(C < 1, Mode.PLATE_BUCKLING, Mode.YIELD))
    if loads.sigma_y.any() or loads.tau.any():
        sideways, sheared, B, e, steps = _side_factors(p, settings)
        show.extend(steps)
        Y = show("Y", np.maximum(loads.sigma_y, 0.0) / (sideways * Rd), "", LIMIT, "the same for sigma_y; 0 in tension")
        T = show("T", 3**0.5 * np.abs(loads.tau) / (sheared * Rd), "", LIMIT, "S √3 |τ|/(Cτ ReH,p)")
        across = verdict(Y, choose(sideways < 1 - 1e-9, Mode.PLATE_BUCKLING, Mode.YIELD))
        largest = worst(result, across, verdict(T, Mode.SHEAR))
        result = Verdict(interaction(X, Y, T, B, e), largest.mode)
        if (stretched := loads.sigma_y < 0).any():
            mises = von_mises(peak, loads.sigma_y, loads.tau) / Rd
            show("S σj/ReH,p", mises, "", LIMIT, "beside tension the first equation is von Mises's")
            result = worst(result, verdict(mises, Mode.YIELD).only(stretched))
    show("ηplate", result.usage, "", LIMIT, "[X^e0 − B (X Y)^(e0/2) + Y^e0 + T^e0]^(1/e0), or more with X or Y as 0")
    return result


def plate_flags(p: Panels, loads: Loads, governs: Mask) -> list[Remark]:
    """Where the plate's utilisation is not to be trusted."""
    flags = [Remark(is_plate(p) & (loads.pressure != 0), "the rule's plate check takes no account of the pressure")]
    if loads.sigma_b.any():
        flags.append(other_edge_yields(p, loads))
    if loads.tau.any():
        stocky = p.beta * np.minimum(p.L_plate / p.b, 1.0) < 1
        text = "below β = 1 the rule lets shear with compression pass yield, and jumps where σy turns tensile"
        flags.append(Remark(governs & stocky & (loads.tau != 0) & ((loads.sigma > 0) | (loads.sigma_y > 0)), text))
    return flags
