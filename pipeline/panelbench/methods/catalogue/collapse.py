"""Nonlinear collapse analysis of a stiffener with its plating, from its measured imperfections.

The analysis itself is `mechanics.collapse`, and docs/collapse.md describes it. No constant is fitted to tests.
"""

import numpy as np

from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.collapse.analysis import Analysis, analyse
from panelbench.mechanics.collapse.fibres import plating
from panelbench.mechanics.collapse.imperfections import Imperfections
from panelbench.mechanics.collapse.shapes import tripping_wave
from panelbench.mechanics.collapse.strut import USUAL_SHEAR_SPAN
from panelbench.mechanics.panel import LoadPath, Loads, Panels, has_metal_loss
from panelbench.mechanics.section import column_slenderness, outstand_slenderness
from panelbench.methods.engine.declaration import ANY_ENDS, Method, Options, Range, Remark, Result, Step

# A damaged specimen whose bow is at least this share of its span is taken to be pre-bent.
PRE_BENT = 1 / 250


def trace(p: Panels, path: LoadPath, options: Options) -> Result:
    return result_of(p, path, analyse(p, path))


def result_of(p: Panels, path: LoadPath, analysis: Analysis) -> Result:
    """The analysis as a method's result, with all that it assumed."""
    factor = analysis.values("factor")
    loads = path.at(np.nan_to_num(factor))
    return Result(
        factor=factor,
        mode=analysis.values("mode"),
        steps=_steps(p, path, analysis),
        flags=_flags(p, loads, analysis),
        notes=[*imperfection_notes(p, analysis.flaws), *_model_notes(p, loads)],
    )


def pre_bent(p: Panels) -> Mask:
    """Whether the bow is the specimen's damage."""
    return p.damaged & (np.fmax(np.abs(p.w0_stiffener), p.w0_stiffener_unsigned) >= PRE_BENT * p.L)


def _flags(p: Panels, loads: Loads, analysis: Analysis) -> list[Remark]:
    shear_span = np.where(np.isnan(p.shear_span), USUAL_SHEAR_SPAN * p.L, p.shear_span)
    shear = np.abs(loads.M / shear_span + loads.pressure * plating(p) * p.L / 2)
    return [
        Remark(p.damaged & ~has_metal_loss(p) & ~pre_bent(p), "the size of the damage is not given, so it is left out"),
        Remark(
            has_metal_loss(p) & np.isnan(p.loss_length),
            "loss_length is not given, so the loss runs over the whole span",
        ),
        Remark(analysis.values("still_rising"), "the load was still rising at the limit of deformation"),
        # The limits at which DNV-RP-C201 begins to reduce a plate for pressure (6.10), and a web for shear (7.8).
        Remark(
            np.abs(loads.pressure) > 2 * p.fy_plate * (p.t / p.b) ** 2,
            "the pressure's bending of the plate is not modelled",
        ),
        Remark(
            shear > 0.5 * (p.hw + p.tf) * p.tw * p.fy_web / np.sqrt(3), "the web's shear is high, and is not modelled"
        ),
    ]


def imperfection_notes(p: Panels, flaws: Imperfections) -> list[Remark]:
    """Which of the imperfections were not measured, and what stands for them."""
    no_mode, no_stress, stiffened = np.isnan(p.w0_mode), np.isnan(p.sigma_r), p.stiffener != "none"
    no_bow = np.isnan(p.w0_stiffener) & np.isnan(p.w0_stiffener_unsigned)
    return [
        Remark(no_mode & np.isnan(p.w0_plate), "plate deflection assumed, β²t/25"),
        Remark(no_mode & ~np.isnan(p.w0_plate), "half of w0_plate taken as the buckling mode"),
        Remark(stiffened & no_bow, "bow assumed, L/1000"),
        Remark(stiffened & ~flaws.directed, "bow taken in its weaker direction"),
        Remark(stiffened & np.isnan(p.v0_stiffener), "sideways sweep assumed, L/1000"),
        Remark(no_stress & np.isnan(p.eta) & np.isnan(p.heat_input), "residual stress assumed, η = 3"),
        Remark(no_stress & ~np.isnan(p.eta), "residual stress estimated from eta"),
        Remark(no_stress & np.isnan(p.eta) & ~np.isnan(p.heat_input), "residual stress estimated from heat_input"),
        Remark(flaws.relieved, "residual stress cut to what the flat plate can hold"),
        Remark(stiffened & np.isnan(p.sigma_r_web), "web residual stress assumed, half the plate's"),
    ]


def _model_notes(p: Panels, loads: Loads) -> list[Remark]:
    restrained = (p.ends == "clamped") | (p.ends == "continuous")
    return [
        Remark(np.isnan(p.E_hardening), "no strain hardening"),
        Remark((p.E_hardening > 0) & np.isnan(p.strain_hardening), "hardening assumed to start at 10 yield strains"),
        Remark((loads.M != 0) & np.isnan(p.shear_span), "M assumed to come from loads at the third points"),
        Remark((loads.M != 0) & restrained, "M taken as the moment of a simply supported span"),
        Remark((p.e != 0) & restrained, "the ends take up the eccentricity"),
        Remark(p.ends == "continuous", "the next span is bowed the other way and carries the same loads"),
        Remark((p.ends == "sniped") & (p.e == 0), "sniped ends: loaded through the plate"),
        Remark(np.abs(plating(p) / p.b - 1) > 0.01, "each stiffener takes an equal share of the width B"),
        Remark(pre_bent(p), "the damage is taken to be the bow, without the stresses that bending left"),
        Remark(has_metal_loss(p), "the metal loss is taken as lost area only"),
    ]


def _steps(p: Panels, path: LoadPath, analysis: Analysis) -> list[Step]:
    flaws = analysis.flaws

    def load(name: str) -> Array:
        return path.at(analysis.values(name)).sigma * p.total_area / 1e3

    return [
        Step("β", p.beta, "", "", "plate slenderness"),
        Step("λ", column_slenderness(p), "", "", "column slenderness of the gross section, pin-ended"),
        Step("w0", flaws.plate, "mm", "Amdahl 3.3.3", "initial deflection of the plate in its buckling mode"),
        Step("σr", flaws.plate_residual, "MPa", "Amdahl 3.27", "compressive residual stress in the plate"),
        Step("σr,w", flaws.web_residual, "MPa", "", "mean compressive residual stress in the web"),
        Step(
            "σcr", analysis.buckling_stress, "MPa", "", "elastic buckling stress of the plate with its stiffener and σr"
        ),
        Step("a", analysis.wave, "mm", "", "half-wave of the plate at collapse"),
        Step("σu,p", analysis.plate_strength, "MPa", "", "peak of the plate's average stress-strain curve"),
        Step("aT", tripping_wave(p), "mm", "", "half-wave of tripping"),
        Step("v0", flaws.sway, "mm", "", "initial sideways deflection of the stiffener's top over aT"),
        Step(
            "σu,s",
            analysis.stiffener_strength,
            "MPa",
            "",
            "peak of the swaying stiffener's average stress-strain curve",
        ),
        Step("δ0", analysis.values("bow"), "mm", "", "governing bow, positive when it compresses the plate"),
        Step(
            "Pb",
            analysis.onset_stress(path) * p.total_area / 1e3,
            "kN",
            "",
            "load at the onset of plate buckling, if that is before the peak",
        ),
        Step("Pu'", load("other_factor"), "kN", "", "peak load with the bow the other way, if that was tried"),
        Step("Pu", load("factor"), "kN", "", "peak load"),
        Step("u", analysis.values("shortening"), "mm", "", "shortening at the peak"),
        Step("δ", analysis.values("deflection"), "mm", "", "added mid-span deflection at the peak"),
    ]


COLLAPSE = Method(
    id="collapse",
    title="Nonlinear collapse analysis",
    reference="This project; the average imperfections follow Amdahl (2009), section 3.3",
    trace=trace,
    description=(
        "An inelastic beam-column with fibre sections, followed through its peak. Plate and stiffener follow "
        "stress-strain curves from an elasto-plastic large-deflection analysis of their own buckles. Measured "
        "imperfections are used, and average ones where there are none."
    ),
    evidence_detail=(
        "Gives the squash load, Euler's loads, Perry's first yield and the plastic mechanisms. Its plate gives the "
        "classical buckling coefficients, and Faulkner's and Winter's strengths."
    ),
    loads=("M", "pressure", "e"),
    ends=ANY_ENDS,
    validity=(
        Range("β", lambda p: p.beta, high=5.0),
        Range("L/depth", lambda p: p.L / (p.t + p.hw + p.tf), low=3.0),
        Range("B/(n b)", lambda p: plating(p) / p.b, 0.5, 2.0),
        Range("(outstand/tf)√(fy/E)", outstand_slenderness, high=0.55),
    ),
    modes=(
        Mode.PLATE_INDUCED,
        Mode.STIFFENER_INDUCED,
        Mode.TRIPPING,
        Mode.WEB_BUCKLING,
        Mode.TENSION_YIELD,
        Mode.YIELD,
        Mode.LOCAL_DAMAGE,
    ),
    reverse_moment="Analysed like any other: the stiffener may yield, trip or buckle in its web.",
    damage=(
        "A pre-bent specimen has its bow, and a metal loss of given size is taken out of the section at mid-span. "
        "Other damage is left out, and flagged."
    ),
)

METHODS = [COLLAPSE]
