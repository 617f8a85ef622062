"""The onset of plate buckling (Amdahl 3.2): elastic, and with the two corrections for plasticity."""

from collections.abc import Callable
from functools import partial

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.columns import amplification, elliptic_curve, euler_stress, johnson_ostenfeld_curve
from panelbench.mechanics.moments import pinned_moment
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.plates import aspect_ratio, combined_buckling
from panelbench.mechanics.section import gross_section
from panelbench.mechanics.widths import plate_buckling_stress
from panelbench.methods.engine.declaration import (
    ANY_ENDS,
    PLATES,
    STIFFENED,
    Method,
    Option,
    Options,
    Remark,
    Result,
    Step,
)
from panelbench.methods.formulas import amdahl
from panelbench.methods.formulas.amdahl import Derived

Curve = Callable[[Array], Array]

RESIDUAL = Option("residual_stress", False, "Take the residual stress off the plate's axial buckling stress")
# Stands for the infinite amplification past the Euler load, so that the search still has a number to work with.
MOST_AMPLIFICATION = 1e9


def _first_order_moments(p: Panels, loads: Loads) -> tuple[Array, Array]:
    """Where lateral load compresses the plate most, and where it bends nothing: at a pin, or at contraflexure.

    Clamped ends take the moment of an eccentricity.
    """
    line_moment = loads.pressure * p.b * p.L**2
    held = np.maximum(loads.M + line_moment / 24, -loads.M - line_moment / 12)
    eccentric = np.where(p.ends == "clamped", 0.0, loads.sigma * p.area * p.e)
    moment = np.where(np.isin(p.ends, ("continuous", "clamped")), held + eccentric, pinned_moment(p, loads))
    unbent = (p.stiffener == "none") | np.isnan(p.L)
    return np.where(unbent, 0.0, moment + loads.sigma * p.area * _bow(p)), np.where(unbent, 0.0, eccentric)


def _bow(p: Panels) -> Array:
    return np.nan_to_num(p.w0_stiffener)


def _plate_stress(p: Panels, loads: Loads) -> tuple[Derived, Remark]:
    """The axial stress at the plate's mid-plane, from the elastic gross section; and where that has buckled."""
    gross, stiffened = gross_section(p), p.stiffener != "none"
    euler = euler_stress(p.E, gross, np.where(p.ends == "clamped", 0.5, 1.0) * p.L)
    moment, at_ends = _first_order_moments(p, loads)
    U1 = np.where(moment > 0, np.minimum(amplification(loads.sigma, euler), MOST_AMPLIFICATION), 1.0)
    gradient = U1 * moment / gross.inertia
    stress = loads.sigma + np.maximum(gradient, at_ends / gross.inertia) * gross.z_plate
    steps = [
        Step("M", moment / 1e6, "kN·m", "", "first-order moment from lateral load, eccentricity and a signed bow"),
        Step("P·e", at_ends / 1e6, "kN·m", "", "moment at the ends, which neither lateral load nor bow relieves"),
        Step("I", gross.inertia, "mm⁴", "", "second moment of the gross section"),
        Step("zp", gross.z_plate, "mm", "", "distance from its centroid to the plate's mid-plane"),
        Step("σE", euler, "MPa", "3.107", "its Euler stress"),
        Step("U", U1, "", "3.91", "amplification 1/(1 − σ/σE); 1 for a moment that relieves the plate"),
        Step("σp", stress, "MPa", "", "stress in the plate, σ + max(U M, P·e) zp/I"),
    ]
    yielded = stiffened & (moment != 0) & (np.abs(loads.sigma - gradient * gross.z_top) > p.fy_flange)
    notes = [Remark(yielded, "the top of the stiffener has yielded by then, but the section is taken as elastic")]
    overall = Remark(stiffened & (loads.sigma > euler), "the stiffener buckles as a column before the plate does")
    return Derived(stress, steps if moment.any() or at_ends.any() else [], notes), overall


def _refusals(p: Panels, loads: Loads) -> list[Remark]:
    bare = p.stiffener == "none"
    bent = (loads.M != 0) | (loads.pressure != 0) | (p.e != 0) | (_bow(p) != 0)
    return [
        Remark(bare & (loads.M != 0), "has no term for M on an unstiffened plate"),
        Remark(~bare & bent & np.isnan(p.L), "needs L for the bending stress in the plate"),
    ]


def _flags(p: Panels, loads: Loads) -> list[Remark]:
    bare = p.stiffener == "none"
    return [
        amdahl.unmodelled_damage(p),
        Remark(bare & (loads.pressure != 0), "the pressure on the plate is neglected"),
        Remark(~bare & (loads.sigma > p.fy_mean), "the panel passes its squash load before the plate buckles"),
        Remark(bare & (p.e != 0), "the eccentricity is not modelled"),
        Remark(~bare & (p.ends == "sniped"), "sniped ends are not modelled"),
        Remark((aspect_ratio(p) < 1) & (loads.sigma_b != 0), "k for in-plane bending is that of a long plate, scaled"),
    ]


def _calculate(curve: Curve | None, shown: tuple[str, str], p: Panels, loads: Loads, options: Options) -> Result:
    plate, overall = _plate_stress(p, loads)
    residual = amdahl.welding_stress(p, options) if options["residual_stress"] else Derived(np.zeros(len(p)), [], [])
    buckling = combined_buckling(p, plate.value, loads, residual.value)
    steps = [*plate.steps, *residual.steps, *amdahl.buckling_steps(buckling)]
    flags = [*_flags(p, loads), overall]
    if curve is None:
        usage = buckling.usage
        flags.append(Remark(buckling.equivalent > p.fy_plate, "the elastic buckling stress passes yield"))
    else:
        phi = curve(buckling.slenderness)
        usage = buckling.equivalent / (phi * p.fy_plate)
        steps += [Step("φ", phi, "", *shown), Step("usage", usage, "", "3.14", "σe/(φ fy)")]
    # A plate that bending keeps in tension never buckles. A strain of 1 ends the search for it.
    strain = loads.sigma / p.E
    prebuckled = residual.value >= plate_buckling_stress(p, buckling.kx)
    return Result(
        usage=np.maximum(usage, strain),
        mode=Mode.PLATE_BUCKLING,
        steps=steps,
        flags=flags,
        refusals=[
            *_refusals(p, loads),
            Remark((strain > usage) | ((buckling.usage == 0) & (usage > 0)), "the plate is not compressed"),
            Remark(prebuckled, "the residual stress alone buckles the plate"),
        ],
        notes=[amdahl.long_plate_note(p), *residual.notes, *plate.notes],
    )


def _method(name: str, title: str, equation: str, rule: str, curve: Curve | None = None) -> Method:
    return Method(
        id=f"onset-{name}",
        title=f"Onset of plate buckling: {title}",
        reference=amdahl.AMDAHL,
        quantity="onset",
        equations=f"3.13, {equation}, 3.18-3.21, Figure 3.7",
        description=f"The load at which a flat, simply supported plate buckles, with σcr = φ fy and φ = {rule}. Axial, "
        "transverse and shear stress join in one equivalent slenderness λe. In a stiffened panel the plate's stress "
        "comes from the elastic gross section, with the amplified moment of lateral load, eccentricity and a bow of "
        "known direction. The stiffeners' restraint of the plate's edges is left out.",
        evidence_detail="The classical buckling stresses in compression and shear, and von Mises yield.",
        calculate=partial(_calculate, curve, (equation, rule)),
        stiffeners=(*STIFFENED, *PLATES),
        needs=(),
        loads=("e", "M", "pressure", "sigma_y", "tau", "sigma_b"),
        ends=ANY_ENDS,
        options=(RESIDUAL, amdahl.ETA),
        modes=(Mode.PLATE_BUCKLING,),
        reverse_moment="An eccentricity relieves the plate, and is not amplified. A lateral load does not, since the "
        "plate then buckles near the supports.",
        damage=amdahl.BEND_ONLY,
    )


METHODS = [
    _method("elastic", "elastic", "3.15", "1/λe²"),
    _method(
        "johnson-ostenfeld", "Johnson-Ostenfeld", "3.17", "1 − λe²/4, or 1/λe² above λe² = 2", johnson_ostenfeld_curve
    ),
    _method("elliptic", "elliptic interaction with yield", "3.16", "1/√(1 + λe⁴)", elliptic_curve),
]
