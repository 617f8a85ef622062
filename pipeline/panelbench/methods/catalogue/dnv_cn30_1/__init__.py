"""The initial yield method of DNV Classification Note 30.1 (Amdahl 3.4.5).

Eq. 3.109 is read with 1 + A/(be t). In eq. 3.110, zp is that of the effective section and not of the original one:
only then is Δz the distance between the two neutral axes. The chapter asks for a torsional buckling stress but has no
formula for it, so that of DNV-RP-C201 is used, with its shorter length for the moment at a support.

The chapter checks the side that bending compresses for buckling, and the other for yield alone. So that the result
does not jump as the moment passes zero, both sides are checked for buckling here. On a single span, a moment that
relieves a side comes off the bow in eq. 3.104, just as eq. 3.111 adds the eccentricity Δz to it.
"""

from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.columns import amplification, euler_stress, perry_curve
from panelbench.mechanics.moments import free_moment
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.widths import dnv_width, von_mises
from panelbench.methods.catalogue.dnv_cn30_1.struts import Strut, plate_induced, stiffener_induced
from panelbench.methods.engine.declaration import GAMMA_M, Method, Option, Options, Remark, Result
from panelbench.methods.engine.ledger import Deferred, Ledger, Replay, Unrecorded
from panelbench.methods.formulas import amdahl
from panelbench.methods.formulas.verdict import Verdict, verdict, worst

# The buckling length of a span that bends symmetrically about its frames.
SYMMETRIC_LENGTH = 0.6

PRESSURE_MODES = Option(
    "pressure_modes",
    "all",
    "Modes of a continuous stiffener under pressure; `symmetric` is for a pressure that keeps all spans to one side",
    choices=("all", "symmetric"),
)
TRIPPING_FACTOR = Option("tripping_factor", True, "Credit the plate's restraint against tripping, by RP-C201 (7.35)")
TORSIONAL_BUCKLING = Option(
    "torsional_buckling", True, "Limit the stiffener's top by the tripping stress of RP-C201; false leaves yield"
)


class _Case(NamedTuple):
    """A buckling length, the moment that goes with it, and the panels that can fail so.

    Only where the moment is `determinate` can it relieve a strut: a neighbouring span may buckle against it.
    """

    name: str
    length: float
    moment: Array
    equation: str
    rows: Mask
    determinate: Mask | bool = False


@per_panels
def _clamped_and_continuous(p: Panels) -> tuple[Mask, Mask]:
    return p.ends == "clamped", p.ends == "continuous"


def _cases(p: Panels, loads: Loads, all_modes: bool) -> list[_Case]:
    """Figure 3.29. Continuous spans can always buckle alternately, so lateral load never adds to their strength."""
    (clamped, continuous), free, eccentric = _clamped_and_continuous(p), np.zeros(len(p)), np.zeros(len(p))
    if loads.M.any() or loads.pressure.any() or p.e.any():
        free, eccentric = free_moment(p, loads), np.where(clamped, 0.0, loads.sigma * p.area * p.e)
    alternating, held = eccentric + (free if all_modes else free * ~continuous), clamped | (continuous & (free != 0))
    cases = [_Case("span", 1.0, alternating, "3.113", ~clamped, determinate=~(clamped | continuous))]
    if held.any():
        cases.append(_Case("held span", SYMMETRIC_LENGTH, free / 2 + eccentric, "3.112", held))
        cases.append(_Case("support", SYMMETRIC_LENGTH, -free / 2, "3.112", held))
    return [case for case in cases if case.rows.any()]


def _net_bow(p: Panels, loads: Loads, strut: Strut, case: _Case) -> Array:
    """The bow less M/N of a moment that relieves the strut. It stops at zero: no lateral load relieves the ends."""
    if not case.moment.any():
        return strut.bow
    relieving = np.where(case.determinate, np.maximum(-strut.sign * case.moment, 0.0), 0.0)
    force = loads.sigma * p.area
    return np.maximum(strut.bow - np.divide(relieving, force, out=np.zeros(len(p)), where=force > 0), 0.0)


def _check(p: Panels, loads: Loads, strut: Strut, case: _Case, show: Ledger) -> Verdict:
    """Eq. 3.103 on the compressed side and eq. 3.114 on the other."""
    effective, tag = strut.section, f"[{strut.name}, {case.name}]"
    stress = show(f"σx {tag}", loads.sigma * p.area / effective.area, "MPa", "", "axial stress on Ae")
    euler = euler_stress(p.E, effective, case.length * p.L)
    show(f"σE {tag}", euler, "MPa", "3.107", f"π²E Ie/(Ae le²), with le = {case.length:g} L")
    slenderness = show(f"λ {tag}", np.sqrt(strut.strength / euler), "", "3.107", "√(σk/σE); σk = fy for [p]")
    bow = show(f"w {tag}", _net_bow(p, loads, strut, case), "mm", "3.104", "weq, less a relieving M/N on a single span")
    mu = bow * strut.z_compressed * effective.area / effective.inertia
    show(f"μ {tag}", mu, "", "3.105", "w z Ae/Ie, with z to the compressed side")
    critical = show(f"σxcr {tag}", strut.strength * perry_curve(slenderness, mu), "MPa", "3.106", "σk × Perry's curve")
    if not case.moment.any():
        return verdict(show(f"ηc {tag}", stress / critical, "", "3.103", "σx/σxcr"), strut.mode)
    gradient = np.maximum(strut.sign * case.moment, 0.0) / effective.inertia
    amplified = np.where(gradient > 0, gradient * amplification(stress, euler), 0.0)
    show(f"σb {tag}", gradient * strut.z_compressed, "MPa", case.equation, "M z/Ie, if M compresses that side")
    bending_strength = strut.support_strength if case.name == "support" else strut.strength
    compressed = stress / critical + amplified * strut.z_compressed / bending_strength
    show(f"ηc {tag}", compressed, "", "3.103", "σx/σxcr + σb/((1 − σx/σE) σk); at a support, σk over 0.4 L")
    stretched = (amplified * strut.z_stretched - stress) / strut.tensile_strength
    show(f"ηt {tag}", stretched, "", "3.114", "(σb/(1 − σx/σE) − σx)/fy, with σb and fy of the stretched side")
    return worst(verdict(compressed, strut.mode), verdict(stretched, Mode.TENSION_YIELD))


def _usage(p: Panels, loads: Loads, options: Options, show: Ledger) -> tuple[Verdict, Mask | bool]:
    """The largest check, and where that is the stiffener's at a support."""
    transverse, cases = (
        amdahl.transverse_ratio(p, loads, dnv_width),
        _cases(p, loads, options["pressure_modes"] == "all"),
    )
    show.extend([amdahl.beta_step(p), *transverse.steps])
    supported = cases[-1].name == "support"
    struts = plate_induced(p, loads, transverse.value, show), stiffener_induced(p, loads, options, supported, show)
    checks = []
    for case in cases:
        show(f"M [{case.name}]", case.moment, "kN·m", case.equation, "first-order moment; + compresses the plate")
        checks += [_check(p, loads, strut, case, show).only(case.rows) for strut in struts]
    at_support = checks[-1].usage
    if loads.sigma_y.any() or loads.tau.any():
        yielding = von_mises(np.zeros(len(p)), loads.sigma_y, loads.tau) / p.fy_plate
        show("σe/fy", yielding, "", "3.19", "von Mises stress from σy and τ; like σy/σyu, it may not pass 1")
        checks += [verdict(yielding, Mode.YIELD), verdict(transverse.value, Mode.PLATE_BUCKLING)]
    usage, mode = worst(*checks)
    factored = show("usage", options["gamma_m"] * usage, "", "", "γM times the largest of these")
    return Verdict(factored, mode), supported and at_support == usage


def _own_rules(p: Panels, loads: Loads, found: Verdict) -> list[Remark]:
    span = _cases(p, loads, all_modes=True)[0]
    on_top = (found.mode == Mode.TRIPPING) | (found.mode == Mode.STIFFENER_INDUCED)
    relieved = np.where(span.moment > 0, on_top, (span.moment < 0) & (found.mode == Mode.PLATE_INDUCED))
    return [
        Remark(found.mode == Mode.TRIPPING, "tripping stress of RP-C201"),
        Remark(relieved & span.determinate, "buckling against the moment"),
        amdahl.held_transverse_strength(p, loads, dnv_width),
    ]


def _flags(p: Panels, loads: Loads, trips_at_support: Mask) -> list[Remark]:
    return [
        amdahl.shear_buckling(p, loads, "3.88"),
        amdahl.past_effective_squash(p, loads, p.b * dnv_width(p.beta)),
        Remark(
            trips_at_support, "the borrowed tripping stress governs at a support, and can give less than pinned ends"
        ),
    ]


def _notes(p: Panels) -> list[Remark]:
    return [Remark(_clamped_and_continuous(p)[0] & (p.e != 0), "the clamped ends take the moment of the eccentricity")]


def _calculate(p: Panels, loads: Loads, options: Options) -> Result:
    found, at_support = _usage(p, loads, options, Unrecorded())
    return Result(
        usage=found.usage,
        mode=found.mode,
        steps=Replay(lambda show: _usage(p, loads, options, show)),
        flags=Deferred(lambda: _flags(p, loads, at_support & (found.mode == Mode.TRIPPING))),
        notes=Deferred(lambda: _notes(p)),
        own_rules=Deferred(lambda: _own_rules(p, loads, found)),
    )


METHODS = [
    Method(
        id="dnv-cn30.1",
        title="DNV Classification Note 30.1: initial yield",
        design_rule=True,
        reference=amdahl.CN_30_1,
        equations="3.25, 3.29, 3.82-3.90, 3.103-3.114; RP-C201 7.27-7.36 for torsional buckling",
        description="First yield of a bowed beam-column, both ways. Plate-induced failure has DNV's width, reduced for "
        "transverse stress and shear, and adds 0.65 of the neutral axis's shift to a bow of 0.0015 L. "
        "Stiffener-induced failure has a wider plate, 2.25 times the bow, and the torsional buckling stress of "
        "RP-C201 in place of yield where that is lower: the source has no formula for it, so a row that it governs is "
        "marked as an own rule. The stretched side is checked for yield. Under pressure or its moment M on "
        "either side, a continuous stiffener is checked with alternating spans (length L, moment q b L²/8), and with "
        "all spans bent one way (0.6 L, q b L²/16) at mid-span and at the supports. The source does not say at which "
        "pressure the second takes over, so the worst governs; `pressure_modes` changes that. Clamped ends have the "
        "second only. The bow is the code's, whatever was measured.",
        evidence_detail="Perry's equation, the Euler load, the first-yield moments and the classical tripping stress. "
        "Its plate-induced strength is within 3 % of Pu in SSC-433 Table 5.1, which takes 0.7 of the shift.",
        calculate=_calculate,
        loads=("e", "M", "pressure", "sigma_y", "tau"),
        ends=("pinned", "continuous", "clamped"),
        validity=(*amdahl.STOCKY_WALLS, amdahl.LONG_PLATE),
        options=(GAMMA_M, PRESSURE_MODES, TRIPPING_FACTOR, TORSIONAL_BUCKLING),
        modes=(
            Mode.PLATE_INDUCED,
            Mode.STIFFENER_INDUCED,
            Mode.TRIPPING,
            Mode.TENSION_YIELD,
            Mode.PLATE_BUCKLING,
            Mode.YIELD,
        ),
        reverse_moment="It adds to stiffener-induced failure, with torsional buckling. On a single span, M/N "
        "comes off the bow of the side that the moment relieves; between continuous or clamped ends it does not.",
        code_check=True,
    )
]
