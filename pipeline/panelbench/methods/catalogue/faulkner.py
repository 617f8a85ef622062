"""Faulkner's effective width method (Amdahl 3.4.3), with the pressure interaction of 3.4.4.

Eq. 3.98 is read with 1/β for 1/b, and Et/E in eq. 3.28 is capped at 1. Both widths are taken at the edge stress σe,
as eq. 3.98 does for the tangent width, so that a slender column with an unbuckled plate has its Euler load.
Eq. 3.101 is read with σu for σY.
"""

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import johnson_ostenfeld_curve
from panelbench.mechanics.moments import free_moment, is_restrained
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.plates import shear_factor, tension_factor, tension_flange_width
from panelbench.mechanics.roots import find_root
from panelbench.mechanics.section import plastic_moment, section
from panelbench.mechanics.widths import faulkner_width, von_mises
from panelbench.methods.engine.declaration import Method, Options, Remark, Result, Step
from panelbench.methods.formulas import amdahl
from panelbench.methods.formulas.amdahl import Derived

# The search ends on either side of a limit at which the strength drops to nothing.
REACHED = 1 - 1e-6


def _widths(p: Panels, edge: Array, reduction: Array) -> tuple[Array, Array, Array]:
    """βe, the effective width and the tangent width at an edge stress."""
    beta = p.b / p.t * np.sqrt(edge / p.E)
    return beta, reduction * p.b * faulkner_width(beta), reduction * p.b / np.maximum(beta, 1.0)


def _euler_stress(p: Panels, effective: Array, tangent: Array) -> Array:
    return np.pi**2 * p.E * section(p, tangent).inertia / (p.L**2 * (p.stiffener_area + effective * p.t))


def _axial_strength(p: Panels, reduction: Array) -> Derived:
    def excess(edge: Array) -> Array:
        euler = _euler_stress(p, *_widths(p, edge, reduction)[1:])
        return edge - p.fy_mean * johnson_ostenfeld_curve(np.sqrt(p.fy_mean / euler))

    edge = find_root(excess, np.zeros(len(p)), p.fy_mean)
    beta, effective, tangent = _widths(p, edge, reduction)
    euler = _euler_stress(p, effective, tangent)
    strength = edge * (p.stiffener_area + effective * p.t) / p.area
    steps = [
        Step("σY", p.fy_mean, "MPa", "", "area-weighted yield stress"),
        Step("βe", beta, "", "3.98", "plate slenderness (b/t)√(σe/E) at the converged edge stress σe below"),
        Step("be", effective, "mm", "3.23", "effective width b R (2/βe − 1/βe²); b R for βe ≤ 1"),
        Step("be'", tangent, "mm", "3.98", "tangent width b R/βe; b R for βe ≤ 1"),
        Step("As", p.stiffener_area, "mm²", "", "area of the stiffener"),
        Step("Ie'", section(p, tangent).inertia, "mm⁴", "3.95", "second moment with the tangent width"),
        Step("σE", euler, "MPa", "3.95", "π²E Ie'/(L² (As + be t))"),
        Step("λ²", p.fy_mean / euler, "", "3.15", "σY/σE"),
        Step("σe", edge, "MPa", "3.96", "edge stress σY (1 − λ²/4); σE for λ² > 2"),
        Step("σu", strength, "MPa", "3.97", "strength under axial load alone, σe (As + be t)/A"),
    ]
    return Derived(strength, steps, [])


def _with_bending(p: Panels, loads: Loads, axial: Array, reduction: Array) -> tuple[Derived, Array]:
    """The strength beside lateral load, and the moment of a single hinge at that strength."""
    pressed = plastic_moment(p, reduction * p.b * faulkner_width(p.beta))
    stretched = plastic_moment(p, p.b * tension_flange_width(p.beta))
    held, free = is_restrained(p), free_moment(p, loads)
    pressure_share = np.where(held, np.abs(free) / (pressed + stretched), 0.0)
    moment, strength = np.where(held, 0.0, free), np.full(len(p), np.inf)
    for capacity in (pressed, -stretched):
        per_stress = 1 / axial + p.area * p.e / capacity
        reserve = 1 - moment / capacity - pressure_share
        limit = np.where(per_stress > 0, reserve / per_stress, np.inf)
        strength = np.minimum(strength, np.where(reserve > 0, limit, 0.0))
    collapse_pressure = 8 * (pressed + stretched) / (p.b * p.L**2)
    steps = [
        Step("Zc σY", pressed / 1e6, "kN·m", "3.102", "plastic moment with the plate compressed: width R × eq. 3.23"),
        Step("Zt σY", stretched / 1e6, "kN·m", "3.102", "plastic moment with the plate stretched: width of eq. 3.90"),
        Step("qu", collapse_pressure, "MPa", "3.102", "three-hinge collapse pressure 8 (Zt + Zc) σY/(b L²)"),
        Step("q/qu", pressure_share, "", "3.101", "share of it that pressure and M use on a continuous stiffener"),
        Step("M0", moment / 1e6, "kN·m", "", "M + q b L²/8 on a single span"),
        Step("σM", strength, "MPa", "3.101", "σ at which σ/σu + q/qu + |M0 + σ A e|/(Z σY) = 1"),
    ]
    return Derived(strength, steps, []), moment + strength * p.area * p.e


def _calculate(p: Panels, loads: Loads, options: Options) -> Result:
    residual, transverse = amdahl.residual_reduction(p, options), amdahl.transverse_ratio(p, loads)
    Ry = np.maximum(1 - transverse.value**2, 0.0) * tension_factor(p, loads.sigma_y)
    Rtau = shear_factor(p, loads.tau)
    reduction = residual.value * Ry * Rtau
    axial = _axial_strength(p, reduction)
    bent, moment = Derived(axial.value, [], []), np.zeros(len(p))
    if loads.M.any() or loads.pressure.any() or p.e.any():
        bent, moment = _with_bending(p, loads, axial.value, reduction)
    yielding = von_mises(np.zeros(len(p)), loads.sigma_y, loads.tau) / p.fy_plate
    strength = np.where(np.maximum(transverse.value, yielding) < 1, bent.value, 0.0)
    lateral = free_moment(p, loads) != 0
    one_hinge = (p.e != 0) | (lateral & ~is_restrained(p))
    return Result(
        strength=strength,
        mode=np.select(
            [transverse.value > REACHED, yielding > REACHED, moment < 0],
            [Mode.PLATE_BUCKLING, Mode.YIELD, Mode.STIFFENER_INDUCED],
            Mode.PLATE_INDUCED,
        ),
        steps=[
            amdahl.beta_step(p),
            *residual.steps,
            *transverse.steps,
            Step("Ry", Ry, "", "3.99", "reduction for transverse stress, 1 − (σy/σyu)²; eq. 3.86 in tension"),
            Step("Rτ", Rtau, "", "3.100", "reduction for shear, √(1 − 3 (τ/fy)²)"),
            Step("R", reduction, "", "", "Rr Ry Rτ"),
            *axial.steps,
            *bent.steps,
            Step("σ", strength, "MPa", "", "the strength; zero once σy and τ alone break the plate"),
        ],
        flags=[
            Remark(transverse.value > 0.25, "σy is above 0.25 σyu, where eq. 3.99 ends"),
            amdahl.shear_buckling(p, loads, "3.100"),
            Remark(one_hinge, "eq. 3.101 is extended from pressure on a continuous stiffener to a mid-span moment"),
            amdahl.past_effective_squash(p, loads, p.b * faulkner_width(p.beta)),
        ],
        own_rules=[
            Remark(one_hinge, "moment on a single span"),
            Remark(lateral & is_restrained(p), "σu for σY in eq. 3.101"),
        ],
        notes=[*residual.notes, Remark(loads.sigma_y < 0, "Ry for transverse tension is taken from eq. 3.86")],
    )


METHODS = [
    Method(
        id="faulkner",
        title="Faulkner's effective width method",
        reference=f"Faulkner (1975, 1979), as given in {amdahl.AMDAHL}",
        equations="3.23-3.28, 3.95-3.102",
        description="A pinned strut on the Johnson-Ostenfeld curve. Its stiffness comes from the tangent width and its "
        "area from the effective width; both depend on the edge stress, which is iterated, and both are reduced for "
        "residual stress, transverse stress and shear. The yield stress is area-weighted. Lateral load on a continuous "
        "stiffener follows σ/σu + q/qu = 1; the source has the yield stress for σu there, and so sees no buckling. It "
        "has no rule for a moment on a single span: there σ/σu + M/Mp = 1 is used, and flagged. Both are marked as own "
        "rules. Tripping is not checked, and the method holds no safety margin.",
        evidence_detail="The squash and Euler loads, the plate's own strength and the three-hinge pressure.",
        calculate=_calculate,
        loads=("e", "M", "pressure", "sigma_y", "tau"),
        ends=("pinned", "continuous"),
        validity=(*amdahl.STOCKY_STIFFENER, amdahl.LONG_PLATE),
        options=(amdahl.ETA, amdahl.TANGENT_MODULUS),
        modes=(Mode.PLATE_INDUCED, Mode.STIFFENER_INDUCED, Mode.PLATE_BUCKLING, Mode.YIELD),
        reverse_moment="Resisted by the plastic moment with the plate in tension (eq. 3.90). Tripping is not checked.",
    )
]
