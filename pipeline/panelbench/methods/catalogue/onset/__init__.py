"""The onset of plate buckling (Amdahl 3.2): elastic, and with the two corrections for plasticity."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.columns import amplification, elliptic_curve, euler_stress, johnson_ostenfeld_curve
from panelbench.mechanics.moments import is_restrained, span_moment, support_moment
from panelbench.mechanics.panel import Loads, Panels, per_panels
from panelbench.mechanics.plates import CombinedBuckling, aspect_ratio, combined_buckling
from panelbench.mechanics.section import gross_section
from panelbench.mechanics.widths import plate_buckling_stress
from panelbench.methods.catalogue.onset.ceiling import has_collapsed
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
from panelbench.methods.engine.ledger import Deferred
from panelbench.methods.formulas import amdahl
from panelbench.methods.formulas.amdahl import Derived

Curve = Callable[[Array], Array]

RESIDUAL = Option("residual_stress", False, "Take the residual stress off the plate's axial buckling stress")
# Stands for the infinite amplification past the Euler load, so that the search still has a number to work with.
MOST_AMPLIFICATION = 1e9


class _Beam(NamedTuple):
    """What the loads do not change. The lever arms are zero where there is no beam to bend."""

    bare: Mask
    unbent: Mask
    eccentricity: Array
    bow: Array
    euler: Array


@per_panels
def _beam(p: Panels) -> _Beam:
    """Clamped ends take the moment of an eccentricity."""
    bare, clamped = p.stiffener == "none", p.ends == "clamped"
    unbent, euler = bare | np.isnan(p.L), euler_stress(p.E, gross_section(p), np.where(clamped, 0.5, 1.0) * p.L)
    return _Beam(bare, unbent, p.e * ~(unbent | clamped), np.nan_to_num(p.w0_stiffener) * ~unbent, euler)


def _plate_stress(p: Panels, loads: Loads) -> tuple[Derived, Array]:
    """The axial stress at the plate's mid-plane and at the stiffener's top, from the elastic gross section.

    The plate is taken where lateral load compresses it most, or else where that bends nothing.
    """
    beam, gross = _beam(p), gross_section(p)
    if not (loads.M.any() or loads.pressure.any() or beam.eccentricity.any() or beam.bow.any()):
        return Derived(loads.sigma, [], []), loads.sigma
    span, force = span_moment(p, loads), loads.sigma * p.area
    lateral = np.where(is_restrained(p), np.maximum(span, support_moment(p, loads)), span)
    at_ends = force * beam.eccentricity
    moment = np.where(beam.unbent, 0.0, lateral) + at_ends + force * beam.bow
    U1 = np.where(moment > 0, np.minimum(amplification(loads.sigma, beam.euler), MOST_AMPLIFICATION), 1.0)
    gradient = U1 * moment / gross.inertia
    stress = loads.sigma + np.maximum(gradient, at_ends / gross.inertia) * gross.z_plate
    steps = [
        Step("M", moment / 1e6, "kN·m", "", "first-order moment from lateral load, eccentricity and a signed bow"),
        Step("P·e", at_ends / 1e6, "kN·m", "", "moment at the ends, which neither lateral load nor bow relieves"),
        Step("I", gross.inertia, "mm⁴", "", "second moment of the gross section"),
        Step("zp", gross.z_plate, "mm", "", "distance from its centroid to the plate's mid-plane"),
        Step("σE", beam.euler, "MPa", "3.107", "its Euler stress"),
        Step("U", U1, "", "3.91", "amplification 1/(1 − σ/σE); 1 for a moment that relieves the plate"),
        Step("σp", stress, "MPa", "", "stress in the plate, σ + max(U M, P·e) zp/I"),
    ]
    return Derived(stress, steps, []), loads.sigma - gradient * gross.z_top


def _refusals(p: Panels, loads: Loads, buckling: CombinedBuckling, usage: Array, sigma_r: Array) -> list[Remark]:
    bare = _beam(p).bare
    bent = (loads.M != 0) | (loads.pressure != 0) | (p.e != 0) | (np.abs(p.w0_stiffener) > 0)
    return [
        Remark(bare & (loads.M != 0), "has no term for M on an unstiffened plate"),
        Remark(~bare & bent & np.isnan(p.L), "needs L for the bending stress in the plate"),
        Remark((loads.sigma / p.E > usage) | ((buckling.usage == 0) & (usage > 0)), "the plate is not compressed"),
        Remark(sigma_r >= plate_buckling_stress(p, buckling.kx), "the residual stress alone buckles the plate"),
    ]


def _flags(p: Panels, loads: Loads, top: Array, elastic: Array | float) -> list[Remark]:
    """`top` is the stress at the stiffener's top, and `elastic` the plate's stress where nothing holds it to yield."""
    bare = _beam(p).bare
    return [
        amdahl.unmodelled_damage(p),
        Remark(bare & (loads.pressure != 0), "the pressure on the plate is neglected"),
        Remark(bare & (p.e != 0), "the eccentricity is not modelled"),
        Remark(~bare & (p.ends == "sniped"), "sniped ends are not modelled"),
        Remark((aspect_ratio(p) < 1) & (loads.sigma_b != 0), "k for in-plane bending is that of a long plate, scaled"),
        Remark(elastic > p.fy_plate, "the elastic buckling stress passes yield"),
        Remark(~bare & (np.abs(top) > p.fy_flange), "the top of the stiffener has yielded, but is taken as elastic"),
        Remark(has_collapsed(p, loads), "the panel is likely to collapse first, by DNV-RP-C201 or Faulkner"),
    ]


def _calculate(curve: Curve | None, shown: tuple[str, str], p: Panels, loads: Loads, options: Options) -> Result:
    plate, top = _plate_stress(p, loads)
    residual = amdahl.welding_stress(p, options) if options["residual_stress"] else Derived(np.zeros(len(p)), [], [])
    buckling = combined_buckling(p, plate.value, loads, residual.value)
    usage, steps = buckling.usage, [*plate.steps, *residual.steps, *amdahl.buckling_steps(buckling)]
    if curve is not None:
        phi = curve(buckling.slenderness)
        usage = buckling.equivalent / (phi * p.fy_plate)
        steps += [Step("φ", phi, "", *shown), Step("usage", usage, "", "3.14", "σe/(φ fy)")]
    return Result(
        # A plate that bending keeps in tension never buckles. A strain of 1 ends the search for it.
        usage=np.maximum(usage, loads.sigma / p.E),
        mode=Mode.PLATE_BUCKLING,
        steps=steps,
        flags=Deferred(lambda: _flags(p, loads, top, 0.0 if curve else buckling.equivalent)),
        refusals=Deferred(lambda: _refusals(p, loads, buckling, usage, residual.value)),
        notes=Deferred(lambda: [amdahl.long_plate_note(p), *residual.notes]),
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
        "known direction. The stiffeners' restraint of the plate's edges is left out. A row is flagged where the "
        "stiffener has yielded by then, or where `dnv-rp-c201` or `faulkner` has the panel collapse at a lower load.",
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
