"""Modes 2 and 4: the plate collapses between straight stiffeners, which yield (section 4.2) or trip (section 4.4).

Eq. 49 follows as printed from the energy expressions, once eq. 46 has A² + 2 A A0. Eq. 51 is read as tan φs = 2h/a',
which makes eq. 50 half a roof with no ridge. Eq. 53 is read as b2 = a' tan φ/2 with the plate's φ, so that eq. 52
turns the web with the plate's edge, and gives Ws1 in web thicknesses.
"""

from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Panels, per_panels
from panelbench.mechanics.roots import find_root
from panelbench.methods.catalogue.jang_seo.hinges import HINGE_ANGLE, TAN, hinge_moment, roof
from panelbench.methods.catalogue.jang_seo.welding import half_waves, imperfections
from panelbench.methods.engine.declaration import Step

# The values of a'/b that K allows in a plate longer than it is wide. With no length, the weakest one counts.
POSSIBLE_ASPECTS = np.linspace(0.5, 1.0, 11)
LOWEST, HIGHEST = 1e-6, 1 - 1e-12
# A flat plate has a false crossing at yield, where both deflections are zero.
LEAST_DEFLECTION = 1e-6


@dataclass(frozen=True, eq=False)
class LocalCollapse:
    """The mean stress at collapse, and the plate's stress over its yield stress."""

    strength: Array
    alpha: Array
    steps: list[Step]


def _elastic_terms(p: Panels, aspect: Array, twisting: bool) -> tuple[Array, Array, Array]:
    """The factors in eq. 49 on (W1² − W01²) W1, on W1 − W01, and on the stiffener's (σ + gs) W1 (b/t)²/E."""
    height, thickness = p.hw / p.b * twisting, p.tw / p.t
    stretching = aspect**2 / 16 + (np.pi**4 / 10 * height**4 - np.pi**2 / 12 * height**2) / aspect**2
    flexure = np.pi**2 / (18 * (1 - p.nu**2)) * (height / aspect) ** 2 + 1 / (3 * (1 + p.nu))
    membrane = (aspect**2 + aspect**-2) / 16 + height * thickness * stretching
    bending = (aspect + 1 / aspect) ** 2 / (12 * (1 - p.nu**2)) + height * thickness**3 * flexure
    return membrane, bending, 2 / 3 * height**3 * thickness


def _plastic_deflection(alpha: Array, aspect: Array) -> Array:
    work, lever = roof(alpha, aspect)
    return work / (alpha * lever)


def _tripped_share(p: Panels, aspect: Array, deflection: Array) -> tuple[Array, list[Step]]:
    """The stiffener's stress over yield when the plate has deflected by `deflection` thicknesses."""
    angle, edge = np.arctan(2 * p.hw / (aspect * p.b)), aspect * p.b * TAN / 2
    sway = deflection * p.t * p.hw / (edge * p.tw)

    def excess(alpha: Array) -> Array:
        return np.where(alpha < 1, hinge_moment(alpha, angle), 0.0) - 2 * alpha * np.sin(angle) ** 2 * sway

    alpha = find_root(excess, np.zeros(len(p)), np.ones(len(p)))
    return alpha, [
        Step("φs", np.degrees(angle), "°", "51", "angle of the web's hinge lines, tan φs = 2 hw/a'"),
        Step("b2", edge, "mm", "53", "width of the plate's sloping edge, a' tan 32°/2"),
        Step("Ws1", sway, "", "52", "sway of the web's top over its thickness, W1 t hw/(b2 tw)"),
        Step("αs", alpha, "", "50", "stiffener's stress over yield, from Ws1 = ξ(φs)/(2 αs sin²φs)"),
    ]


def _collapse_at(p: Panels, aspect: Array, twisting: bool) -> LocalCollapse:
    start = imperfections(p)
    initial = np.maximum(start.A0 / p.t, LEAST_DEFLECTION)
    membrane, bending, web = _elastic_terms(p, aspect, twisting)

    def load(alpha: Array) -> Array:
        stress = alpha * p.fy_plate
        return ((stress + start.g) / np.pi**2 + web * (stress + start.g_stiffener)) * (p.b / p.t) ** 2 / p.E

    def imbalance(alpha: Array) -> Array:
        W1 = _plastic_deflection(alpha, aspect)
        return ((membrane * (W1**2 - initial**2) - load(alpha)) * W1 + bending * (W1 - initial)) / (1 + W1) ** 3

    alpha = find_root(imbalance, np.full(len(p), LOWEST), np.full(len(p), HIGHEST))
    deflection = _plastic_deflection(alpha, aspect)
    share, web_steps = _tripped_share(p, aspect, deflection) if twisting else (np.ones(len(p)), [])
    force = p.B * p.t * p.fy_plate * alpha + p.n_stiffeners * p.stiffener_area * p.fy_stiffener * share
    work, lever = roof(alpha, aspect)
    mode, equation = (4, "49") if twisting else (2, "29")
    steps = [
        Step("a'/b", aspect, "", "35", "half-wave length over spacing"),
        Step("C3", membrane, "", equation, "membrane stiffness in C3 (W1² − W01²) W1 + C1 (W1 − W01) = Cσ W1"),
        Step("C1", bending, "", equation, "bending stiffness; W01 = A0/t"),
        Step("Cσ", load(alpha), "", equation, "the terms in σ + g and σ + gs, at the crossing"),
        Step("W1", deflection, "", "31", "deflection over t where that curve meets the plastic one, work/(α lever)"),
        Step("α", alpha, "", "33", "plate's stress over yield there"),
        Step("ξ(φ)", hinge_moment(alpha, HINGE_ANGLE), "", "33", "2(1 − α²)/√(4 − 3α² (cos²φ + ¾ sin²2φ)), φ = 32°"),
        Step("work", work, "", "31", "ξ(φ)/(sin φ cos φ) + (1 − α²)(b/a' − tan φ)"),
        Step("lever", lever, "", "31", "4 b/a' − 2 tan φ"),
        *web_steps,
        Step("σ", force / p.total_area, "MPa", "36", "collapse stress of plate and stiffeners together"),
    ]
    return LocalCollapse(force / p.total_area, alpha, of_mode(mode, steps))


def of_mode(mode: int, steps: list[Step]) -> list[Step]:
    """The steps, marked with the number of their mode."""
    return [step._replace(symbol=f"{step.symbol} [{mode}]") for step in steps]


def _collapse(p: Panels, twisting: bool) -> LocalCollapse:
    aspect = p.L_plate / half_waves(p) / p.b
    unknown = np.isnan(aspect)
    if unknown.any():
        short = p.take(unknown)
        strengths = [_collapse_at(short, np.full(len(short), trial), twisting).strength for trial in POSSIBLE_ASPECTS]
        aspect[unknown] = POSSIBLE_ASPECTS[np.argmin(strengths, axis=0)]
    return _collapse_at(p, aspect, twisting)


@per_panels
def with_yielding(p: Panels) -> LocalCollapse:
    """Mode 2: the stiffeners do not restrain the plate, and carry their yield load."""
    return _collapse(p, twisting=False)


@per_panels
def with_tripping(p: Panels) -> LocalCollapse:
    """Mode 4: flat bars twist with the plate, which stiffens it and costs them strength."""
    return _collapse(p, twisting=True)
