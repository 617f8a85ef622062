"""Nonlinear collapse analysis of a stiffened panel or a bare plate, from its measured imperfections.

The analysis itself is `mechanics.collapse`, and docs/reference/collapse-theory.md has its equations.
No constant is fitted.
"""

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.analysis import Analysis, analyse
from panelbench.mechanics.collapse.bare import lengthwise
from panelbench.mechanics.collapse.fibres import plating
from panelbench.mechanics.collapse.loads import MOST_SHEAR, USUAL_SHEAR_SPAN, shear_usage, uniform_load
from panelbench.mechanics.collapse.patterns import LONGEST
from panelbench.mechanics.collapse.restraint import tripping_of
from panelbench.mechanics.imperfections import average_deflection
from panelbench.mechanics.moments import is_restrained
from panelbench.mechanics.panel import LoadPath, Loads, Panels, has_metal_loss
from panelbench.mechanics.section import column_slenderness, outstand_slenderness
from panelbench.mechanics.widths import plate_buckling_stress
from panelbench.methods.engine.declaration import (
    ANY_ENDS,
    PLATES,
    STIFFENED,
    Method,
    Options,
    Range,
    Remark,
    Result,
    Step,
)
from panelbench.methods.formulas.amdahl import flat_bar_slenderness
from panelbench.methods.formulas.imperfection_notes import imperfection_notes, pre_bent

# The longest plating, in widths, whose buckling in shear has been checked on finite elements of stiffened panels.
CHECKED_IN_SHEAR = 2.5
# The method is well below the finite elements for flat bars from this (hw/tw)√(fy/E) on plating from this β on.
CAUTIOUS_FLAT_BAR, CAUTIOUS_BETA = 0.65, 2.3
# So it is for pin-ended, flanged webs from this (hw/tw)√(fy/E) on, under plating this many times as thick.
CAUTIOUS_WEB, THICK_PLATING = 1.5, 3.0
# Sweeps still find jumps in the strength from this β on, below this share of the average deflection.
JUMPS_FROM_BETA, NEARLY_FLAT = 2.5, 0.35


def trace(p: Panels, path: LoadPath, options: Options) -> Result:
    return result_of(p, path, analyse(p, path))


def result_of(p: Panels, path: LoadPath, analysis: Analysis) -> Result:
    """The analysis as a method's result, with all that it assumed."""
    factor = analysis.values("factor")
    loads = path.at(np.nan_to_num(factor))
    return Result(
        factor=factor,
        stronger_factor=analysis.values("other_factor"),
        mode=analysis.values("mode"),
        steps=_steps(p, path, analysis),
        flags=_flags(p, loads, analysis),
        refusals=[Remark((p.stiffener == "none") & (loads.M != 0), "has no term for M on an unstiffened plate")],
        notes=[*imperfection_notes(p, analysis.imperfections), *_model_notes(p, loads), _may_jump(p, analysis)],
    )


def _flags(p: Panels, loads: Loads, analysis: Analysis) -> list[Remark]:
    bare, plate, in_plane = p.stiffener == "none", lengthwise(p), (loads.sigma_y != 0) | (loads.tau != 0)
    shear_span = np.where(np.isnan(p.shear_span), USUAL_SHEAR_SPAN * p.L, p.shear_span)
    at_jacks, uniform = loads.M / shear_span * ~is_restrained(p), uniform_load(p, loads) * p.L / 2
    across, slender = np.where(p.L_plate < p.b, loads.sigma, loads.sigma_y), plate.beta > CAUTIOUS_BETA
    light_web = (p.bf > 0) & (p.t > THICK_PLATING * p.tw) & (p.hw * np.sqrt(p.fy_web / p.E) > CAUTIOUS_WEB * p.tw)
    return [
        Remark(p.damaged & ~has_metal_loss(p) & ~pre_bent(p), "the size of the damage is not given, so it is left out"),
        Remark(
            has_metal_loss(p) & np.isnan(p.loss_length),
            "loss_length is not given, so the loss runs over the whole span",
        ),
        Remark(analysis.values("still_rising"), "the load was still rising at the limit of deformation"),
        # DNV-RP-C201 (7.8) begins to reduce a web at half its shear strength.
        Remark(
            ~bare & (at_jacks != 0) & (shear_usage(p, at_jacks + uniform) > 0.5),
            "the web's shear from the point loads is high, and is not modelled",
        ),
        Remark(~bare & (shear_usage(p, uniform) > MOST_SHEAR), "the web yields in shear at the supports"),
        # Six tenths of the pressure that makes three hinges in a clamped strip.
        Remark(
            ~bare & (np.abs(loads.pressure) > 2.4 * p.fy_plate * (p.t / p.b) ** 2),
            "the pressure is near the plate's own strength, and its membrane action is left out",
        ),
        Remark(~bare & in_plane & (p.L_plate < p.b), "sigma_y or tau on plating that is wider than long"),
        # Bays whose buckles are out of step with each other are up to 15 % weaker at 0.8 of that stress.
        Remark(
            ~bare & (p.L_plate > CHECKED_IN_SHEAR * p.b) & (np.abs(loads.tau) > 0.6 * plate_buckling_stress(p, 5.34)),
            "long plating near shear buckling may be weaker in another pattern than the assumed one",
        ),
        Remark(
            bare & (across > 0) & (plate.L_plate > LONGEST * plate.b),
            f"the plate is compressed across, and is taken to be only {LONGEST:g} widths long",
        ),
        Remark(
            slender & (flat_bar_slenderness(p) > CAUTIOUS_FLAT_BAR),
            "a slender flat bar on slender plating: finite elements give up to a sixth more",
        ),
        Remark(
            light_web & ~is_restrained(p),
            "a light, slender web on thick plating between pins: finite elements give much more",
        ),
        Remark(bare & (p.e != 0), "the eccentricity of an unstiffened plate is not modelled"),
        Remark(bare & (p.ends == "clamped"), "an unstiffened plate is taken as simply supported"),
    ]


def _may_jump(p: Panels, analysis: Analysis) -> Remark:
    nearly_flat = analysis.imperfections.plate < NEARLY_FLAT * average_deflection(p)
    text = "slender plating this flat may change its buckling pattern, so try a somewhat larger deflection too"
    return Remark(nearly_flat & (p.beta > JUMPS_FROM_BETA), text)


def _model_notes(p: Panels, loads: Loads) -> list[Remark]:
    stiffened, restrained, in_plane = p.stiffener != "none", is_restrained(p), (loads.sigma_y != 0) | (loads.tau != 0)
    hardens = stiffened & (p.E_hardening > 0)
    of_member = [
        Remark(
            (loads.M != 0) & ~restrained & np.isnan(p.shear_span), "M assumed to come from loads at the third points"
        ),
        Remark((loads.M != 0) & restrained, "M taken as the mid-span moment of a uniform load"),
        Remark((p.e != 0) & restrained, "the ends take up the eccentricity"),
        Remark(p.ends == "continuous", "the next span is bowed the other way and carries the same loads"),
        Remark((p.ends == "sniped") & (p.e == 0), "sniped ends: loaded through the plate"),
        Remark(np.abs(plating(p) / p.b - 1) > 0.01, "each stiffener takes an equal share of the width B"),
        Remark(in_plane | (p.long_edges == "supported"), "the panel is taken to be endlessly wide"),
        Remark(pre_bent(p), "the damage is taken to be the bow, without the stresses that bending left"),
        Remark(has_metal_loss(p), "the metal loss is taken as lost area only"),
    ]
    return [
        Remark(np.isnan(p.E_hardening) | ~stiffened, "no strain hardening"),
        Remark(hardens & np.isnan(p.strain_hardening), "hardening assumed to start at 10 yield strains"),
        Remark(~stiffened, "edges simply supported, straight and free to move in"),
        Remark(~stiffened & (p.L_plate < p.b), "the welds are taken to run along the longer edges"),
        *(Remark(stiffened & rows, text) for rows, text in of_member),
    ]


def _steps(p: Panels, path: LoadPath, analysis: Analysis) -> list[Step]:
    imperfections, values, tripping = analysis.imperfections, analysis.values, tripping_of(p, analysis.imperfections)

    def load(name: str) -> Array:
        return path.at(values(name)).sigma * p.total_area / 1e3

    def stress(name: str) -> Array:
        return values(name) * p.fy_plate

    of_plate = [
        Step("β", lengthwise(p).beta, "", "", "plate slenderness"),
        Step("w0", imperfections.plate, "mm", "Amdahl 3.3.3", "initial deflection of the plate in its buckling mode"),
        Step("σr", imperfections.plate_residual, "MPa", "Amdahl 3.27", "compressive residual stress in the plate"),
        Step("a", values("wave"), "mm", "", "half-wave of the plate in the shape that governs"),
    ]
    of_member = [
        Step("λ", column_slenderness(p), "", "", "column slenderness of the gross section, pin-ended"),
        Step("σr,w", imperfections.web_residual, "MPa", "", "mean compressive residual stress in the web"),
        Step("σcr", stress("buckling"), "MPa", "", "elastic buckling stress of the plate with its stiffener and σr"),
        Step("σu,p", stress("plate_strength"), "MPa", "", "peak of the plate's average stress-strain curve"),
        Step("kφ", tripping.spring / 1e3, "kN", "", "rotational spring of the buckled plating, per length and radian"),
        Step("aT", tripping.wave, "mm", "", "half-wave of tripping"),
        Step("v0", tripping.sway, "mm", "", "initial sideways deflection of the stiffener's top over aT"),
        Step("σu,s", stress("stiffener_strength"), "MPa", "", "peak of the swaying stiffener's stress-strain curve"),
        Step("δ0", values("bow"), "mm", "", "governing bow, positive when it compresses the plate"),
        Step("Pu'", load("other_factor"), "kN", "", "peak load with the bow the other way, if that was tried"),
    ]
    onset = analysis.onset_stress(path) * p.total_area / 1e3
    return [
        *of_plate,
        *(of_member if (p.stiffener != "none").any() else []),
        Step("Pb", onset, "kN", "", "load at the onset of plate buckling, if that is before the peak"),
        Step("Pu", load("factor"), "kN", "", "peak load"),
        Step("u", values("shortening"), "mm", "", "shortening at the peak"),
        Step("δ", values("deflection"), "mm", "", "added deflection at the peak: mid-span, or a bare plate's crest"),
    ]


COLLAPSE = Method(
    id="collapse",
    title="Nonlinear collapse analysis",
    reference="This project; the average imperfections follow Amdahl (2009), section 3.3",
    trace=trace,
    # Its fibres yield at the supports, and shear takes strength from the web's. It flags a shear beyond that itself.
    models_supports=True,
    description=(
        "An inelastic beam-column with fibre sections, followed through its peak. Plate and stiffener follow "
        "stress-strain curves from an elasto-plastic large-deflection analysis of their own buckles. Measured "
        "imperfections are used, and average ones where there are none."
    ),
    evidence_detail=(
        "Gives the squash load, Euler's loads, Perry's first yield and the plastic mechanisms. Its plate gives the "
        "classical buckling coefficients. Its strengths are checked on finite elements, under each class of load."
    ),
    stiffeners=(*STIFFENED, *PLATES),
    loads=("M", "pressure", "sigma_y", "tau", "e"),
    ends=ANY_ENDS,
    validity=(
        Range("β", lambda p: lengthwise(p).beta, high=5.0),
        Range("L/depth", lambda p: p.L / (p.t + p.hw + p.tf), low=3.0),
        Range("B/(n b)", lambda p: np.where(p.stiffener == "none", 1.0, plating(p) / p.b), 0.5, 2.0),
        Range("(outstand/tf)√(fy/E)", outstand_slenderness, high=0.55),
    ),
    modes=(
        Mode.PLATE_INDUCED,
        Mode.STIFFENER_INDUCED,
        Mode.TRIPPING,
        Mode.WEB_BUCKLING,
        Mode.TENSION_YIELD,
        Mode.YIELD,
        Mode.OVERALL_BUCKLING,
        Mode.PLATE_BUCKLING,
        Mode.SHEAR,
        Mode.LOCAL_DAMAGE,
    ),
    reverse_moment="Analysed like any other: the stiffener may yield, trip or buckle in its web.",
    damage=(
        "A pre-bent specimen has its bow, and a metal loss of given size is taken out of the section at mid-span. "
        "Other damage is left out, and flagged."
    ),
)

METHODS = [COLLAPSE]
