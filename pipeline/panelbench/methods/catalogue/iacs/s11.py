"""IACS UR S11.5: the buckling stresses of a longitudinal and its plating, in N and mm. Dimensions are net ones.

The rule's text was not at hand. Its equations come from programs that implement it.
"""

from dataclasses import dataclass

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array, Batch
from panelbench.mechanics.columns import johnson_ostenfeld_curve
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.roots import find_root_in
from panelbench.mechanics.section import gross_section
from panelbench.methods.catalogue.iacs.plate import is_turned
from panelbench.methods.engine.declaration import GAMMA_M, PLATES, STIFFENED, Method, Option, Options, Remark, Result
from panelbench.methods.engine.ledger import Deferred, Ledger, Replay, Unrecorded
from panelbench.methods.formulas import amdahl
from panelbench.methods.formulas.coverage import ON_LONGER_SIDE, is_plate, misplaced_loads
from panelbench.methods.formulas.gradient import edge_stress
from panelbench.methods.formulas.verdict import Verdict, verdict, worst

RULE = "S11.5"
# β of the column and of torsion. That of the plate and of the web is 1.
SAFETY_FACTOR = 1.1
# kp need not be taken below this for a flanged stiffener.
LEAST_KP = 0.1


def corrected(sigma_e: Array, fy: Array) -> Array:
    """J(σe): σe up to fy/2, and else fy (1 − fy/(4σe))."""
    return fy * johnson_ostenfeld_curve(np.sqrt(fy / sigma_e))


def plate_stress(p: Panels, psi: Array | float, c: float, show: Ledger) -> Array:
    """The elastic buckling stress σp for 0 ≤ ψ ≤ 1. A plate that is wider than long is compressed across."""
    s, l = np.minimum(p.b, p.L_plate), np.maximum(p.b, p.L_plate)
    m = np.where(is_turned(p), c * (1 + (s / l) ** 2) ** 2 * 2.1, 8.4) / (psi + 1.1)
    show("m,p", m, "", RULE, "8.4/(ψ + 1.1); compressed across, c (1 + (s/l)²)² 2.1/(ψ + 1.1)")
    return show("σp", 0.9 * m * p.E * (p.t / s) ** 2, "MPa", RULE, "plate: 0.9 m E (t/s)², with the shorter side s")


@dataclass(frozen=True, eq=False)
class Torsion(Batch):
    """What torsional buckling depends on beside the acting stress.

    `warping` is π² E Iw/(Ip l²), `st_venant` 0.385 E It/Ip, and `per_spring` K/C. The spring is
    C = kp `of_plate`/(1 + kp `of_web`).
    """

    warping: Array
    st_venant: Array
    per_spring: Array
    of_plate: Array
    of_web: Array
    least_kp: Array
    sigma_p: Array
    fy: Array

    def elastic(self, sigma: Array, show: Ledger) -> Array:
        """σe where the stress `sigma` acts, which uses up the plate's restraint."""
        kp = np.maximum(1 - sigma / self.sigma_p, self.least_kp)
        show("kp", kp, "", RULE, "1 − σ/σp, at least 0, and at least 0.1 with a flange")
        C = kp * self.of_plate / (1 + kp * self.of_web)
        K = show("C", C, "N", RULE, "spring kp E t³/[3s (1 + 1.33 kp hw t³/(s tw³))]") * self.per_spring
        show("K", K, "", RULE, "C l⁴/(π⁴ E Iw), with l between sideways supports")
        m = np.maximum(np.ceil((np.sqrt(1 + 4 * np.sqrt(K)) - 1) / 2), 1.0)
        show("m", m, "", RULE, "number of half-waves, from (m − 1)² m² < K ≤ m² (m + 1)²")
        stress = self.warping * (m**2 + K / m**2) + self.st_venant
        return show("σe,T", stress, "MPa", RULE, "torsion: (π² E Iw/(Ip l²))(m² + K/m²) + 0.385 E It/Ip")


def torsion_of(p: Panels, sigma_p: Array, show: Ledger) -> Torsion:
    hw, tw, bf, tf, l = p.hw, p.tw, p.bf, p.tf, p.L_tripping
    Ip = show("Ip", hw**3 * tw / 3 + hw**2 * bf * tf, "mm⁴", RULE, "hw³ tw/3 + hw² bf tf")
    It = show("It", (hw * tw**3 + tf**3 * (bf - 0.63 * tf)) / 3, "mm⁴", RULE, "[hw tw³ + bf tf³ (1 − 0.63 tf/bf)]/3")
    of_angle = bf**3 * hw**2 * (tf * (bf**2 + 2 * bf * hw + 4 * hw**2) + 3 * tw * bf * hw) / (12 * (bf + hw) ** 2)
    Iw = np.select([bf == 0, p.stiffener == "tee"], [(hw * tw) ** 3 / 36, tf * bf**3 * hw**2 / 12], of_angle)
    show("Iw", Iw, "mm⁶", RULE, "sectorial moment about the toe of the web")
    return Torsion(
        warping=np.pi**2 * p.E * Iw / (Ip * l**2),
        st_venant=0.385 * p.E * It / Ip,
        per_spring=l**4 / (np.pi**4 * p.E * Iw),
        of_plate=p.E * p.t**3 / (3 * p.b),
        of_web=1.33 * hw * p.t**3 / (p.b * tw**3),
        least_kp=np.where(bf > 0, LEAST_KP, 0.0),
        sigma_p=sigma_p,
        fy=p.fy_stiffener,
    )


def _lowered_by_torsion(torsion: Torsion, stress: Array, beta: float) -> Array:
    """`stress`, or the lower one at which β σ = J(σe). σe falls as σ rises, so there is one root."""

    def excess(part: Torsion, sigma: Array) -> Array:
        return (beta * sigma - corrected(part.elastic(sigma, Unrecorded()), part.fy)) / part.fy

    rows, lowered = np.flatnonzero(excess(torsion, stress) > 0), stress.copy()
    lowered[rows] = find_root_in(excess, torsion.take(rows), np.zeros(len(rows)), stress[rows])
    return lowered


def _largest_usage(p: Panels, c: float, beta: float, show: Ledger) -> Verdict:
    """The usage for each MPa of uniform stress."""
    sigma_p = plate_stress(p, 1.0, c, show)
    plate = show("J(σp)", corrected(sigma_p, p.fy_plate), "MPa", RULE, "J(σ) = fy (1 − fy/(4σ)), or σ up to fy/2")
    of_plate, stiffened = verdict(1 / plate, Mode.PLATE_BUCKLING), ~is_plate(p)
    if not stiffened.any():
        return of_plate
    I = show("I", gross_section(p).inertia, "mm⁴", RULE, "second moment with the full width s")
    elastic = show("σe,C", 10 * p.E * I / (p.area * p.L**2), "MPa", RULE, "column: 10 E I/(A l²)")
    column = show("J(σe,C)", corrected(elastic, p.fy_mean), "MPa", RULE, "with the area-weighted yield stress")
    elastic = np.where(p.bf > 0, 3.8 * p.E * (p.tw / p.hw) ** 2, np.nan)
    show("σe,w", elastic, "MPa", RULE, "web of a flanged stiffener: 3.8 E (tw/hw)²")
    web = show("J(σe,w)", corrected(elastic, p.fy_web), "MPa", RULE, "with the web's yield stress")
    others = worst(
        of_plate,
        verdict(beta / column, Mode.OVERALL_BUCKLING).only(stiffened),
        verdict(1 / web, Mode.WEB_BUCKLING).only(p.bf > 0),
    )
    torsion, untwisted = torsion_of(p, sigma_p, show), 1 / others.usage
    strength = _lowered_by_torsion(torsion, untwisted, beta)
    if show.records:
        twisted = corrected(torsion.elastic(strength, show), torsion.fy)
        show("J(σe,T)", twisted, "MPa", RULE, "with the stiffener's area-weighted yield stress")
        show(
            "β", np.full(len(p), beta), "", RULE, "safety factor on column and torsion; 1 unless safety_factors is set"
        )
    return worst(others, verdict(1 / strength, Mode.TRIPPING).only(strength < untwisted))


@per_panels
def _remembered(p: Panels, c: float, beta: float) -> Verdict:
    return _largest_usage(p, c, beta, Unrecorded())


def _check(p: Panels, loads: Loads, options: Options, show: Ledger) -> Result:
    c, beta, gamma_m = options["c_across"], SAFETY_FACTOR if options["safety_factors"] else 1.0, options["gamma_m"]
    if not loads.sigma_b.any():
        per_stress, mode = _largest_usage(p, c, beta, show) if show.records else _remembered(p, c, beta)
        strength = 1 / (gamma_m * per_stress)
        return Result(strength=show("σu", strength, "MPa", RULE, "the lowest J(σe)/β, over γM"), mode=mode)
    (peak, psi), (per_stress, mode) = edge_stress(loads), _remembered(p, c, beta)
    psi = show("ψ", np.maximum(psi, 0.0), "", RULE, "smaller edge stress over the larger, taken as at least 0")
    plate = show("J(σp)", corrected(plate_stress(p, psi, c, show), p.fy_plate), "MPa", RULE, "corrected for yield")
    usage = gamma_m * np.where(is_plate(p), peak / plate, loads.sigma * per_stress)
    return Result(usage=show("usage", usage, "", RULE, "γM times the larger edge stress, over J(σp)"), mode=mode)


def _calculate(p: Panels, loads: Loads, options: Options) -> Result:
    found, changes_sign = _check(p, loads, options, Unrecorded()), "the stress changes sign, and m is that of ψ = 0"
    return Result(
        strength=found.strength,
        usage=found.usage,
        mode=found.mode,
        steps=Replay(lambda show: _check(p, loads, options, show)),
        flags=Deferred(lambda: [Remark(np.abs(loads.sigma_b) > loads.sigma, changes_sign)]),
        refusals=misplaced_loads(p, loads),
        notes=[Remark(is_turned(p), f"the plate is compressed across, with c = {options['c_across']:g}")],
    )


METHOD = Method(
    id="iacs-s11",
    title="IACS UR S11",
    design_rule=True,
    reference="IACS Unified Requirement S11, Longitudinal Strength Standard, S11.5: Buckling strength",
    equations="S11.5",
    description="The class rule for longitudinals outside the Common Structural Rules. The strength is the lowest of "
    "the buckling stresses of the plate, the column, torsion and a flanged web, each with Johnson's correction for "
    "yield; a bare plate has the first alone. The plate's restraint against torsion fades as the stress nears its "
    "own buckling stress. The rule predicts the onset of buckling: it counts no strength beyond it, and has no "
    "imperfection. It is for axial stress alone. Plate shear and the rule's limit on the flange are left out; a "
    "flange that would buckle before it yields is flagged.",
    evidence_detail="The rule's text was not at hand, nor any published example. Two independent programs agree on "
    "the correction, the plate along its length, the column, the torsional stress with its spring, Ip, It, and Iw of "
    "an angle. One program each gives the plate across, Iw of a tee and of a flat bar, the web and the safety "
    "factors. The Korean Register's rules for hatch covers give c, the table of m and the floor of kp. It meets "
    "values worked from the same equations, which tests the program and not the reading.",
    calculate=_calculate,
    stiffeners=(*STIFFENED, *PLATES),
    loads=("sigma_b",),
    ends=("pinned", "continuous"),
    validity=(amdahl.STOCKY_FLANGE, ON_LONGER_SIDE),
    options=(
        GAMMA_M,
        Option("safety_factors", False, "Divide the stresses of column and torsion by the rule's β = 1.1"),
        Option(
            "c_across",
            1.05,
            "c of a plate that is compressed across: 1.05 between flat bars, 1.1 bulbs, 1.21 angles or tees, 1.3 "
            "primary members",
            limits=(1.0, 1.3),
        ),
    ),
    modes=(Mode.PLATE_BUCKLING, Mode.OVERALL_BUCKLING, Mode.TRIPPING, Mode.WEB_BUCKLING),
    code_check=True,
)
