"""Modes 2 and 4: the plate collapses between straight stiffeners, which yield (section 4.2) or trip (section 4.4).

Eq. 49 follows as printed from the energy expressions, once eq. 46 has A² + 2 A A0. Eq. 51 is read as tan φs = 2h/a',
which makes eq. 50 half a roof with no ridge. Eq. 53 is read as b2 = a' tan φ/2 with the plate's φ, so that eq. 52
turns the web with the plate's edge, and gives Ws1 in web thicknesses.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from panelbench.mechanics.arrays import Array, Batch
from panelbench.mechanics.panel import Panels, per_panels
from panelbench.mechanics.roots import find_root, find_root_in
from panelbench.methods.catalogue.jang_seo.hinges import HINGE_ANGLE, TAN, hinge_moment, oblique_moment, obliquity, roof
from panelbench.methods.catalogue.jang_seo.welding import half_waves, imperfections
from panelbench.methods.engine.declaration import Step
from panelbench.methods.engine.ledger import Deferred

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
    steps: Sequence[Step]


@dataclass(frozen=True, eq=False)
class _Plate(Batch):
    """Eq. 49: membrane (W1² − W01²) W1 + bending (W1 − W01) = (residual + α applied) W1."""

    aspect: Array
    initial: Array
    membrane: Array
    bending: Array
    residual: Array
    applied: Array

    def imbalance(self, alpha: Array) -> Array:
        """Of that equation, with the plastic deflection for W1."""
        W1, load = _plastic_deflection(alpha, self.aspect), self.residual + alpha * self.applied
        growth = W1 - self.initial
        return (growth * (self.membrane * (W1 + self.initial) * W1 + self.bending) - load * W1) / (
            (1 + W1) ** 2 * (1 + W1)
        )


def _elastic_terms(p: Panels, aspect: Array, twisting: bool) -> tuple[Array, Array, Array]:
    """The factors in eq. 49 on (W1² − W01²) W1, on W1 − W01, and on the stiffener's (σ + gs) W1 (b/t)²/E."""
    own = (aspect**2 + 1 / aspect**2) / 16, (aspect + 1 / aspect) ** 2 / (12 * (1 - p.nu**2))
    if not twisting:
        return *own, np.zeros(len(p))
    height, thickness = p.hw / p.b, p.tw / p.t
    stretching = aspect**2 / 16 + (np.pi**4 / 10 * height**4 - np.pi**2 / 12 * height**2) / aspect**2
    flexure = np.pi**2 / (18 * (1 - p.nu**2)) * (height / aspect) ** 2 + 1 / (3 * (1 + p.nu))
    membrane, bending = own[0] + height * thickness * stretching, own[1] + height * thickness**3 * flexure
    return membrane, bending, 2 / 3 * height**3 * thickness


def _plastic_deflection(alpha: Array, aspect: Array) -> Array:
    work, lever = roof(alpha, aspect)
    return work / (alpha * lever)


def _tripped_share(p: Panels, aspect: Array, deflection: Array) -> tuple[Array, list[Step]]:
    """The stiffener's stress over yield when the plate has deflected by `deflection` thicknesses."""
    angle, edge = np.arctan(2 * p.hw / (aspect * p.b)), aspect * p.b * TAN / 2
    sway = deflection * p.t * p.hw / (edge * p.tw)

    oblique, lever = obliquity(angle), 2 * np.sin(angle) ** 2 * sway
    alpha = find_root(lambda alpha: oblique_moment(alpha, oblique) - alpha * lever, np.zeros(len(p)), np.ones(len(p)))
    return alpha, [
        Step("φs", np.degrees(angle), "°", "51", "angle of the web's hinge lines, tan φs = 2 hw/a'"),
        Step("b2", edge, "mm", "53", "width of the plate's sloping edge, a' tan 32°/2"),
        Step("Ws1", sway, "", "52", "sway of the web's top over its thickness, W1 t hw/(b2 tw)"),
        Step("αs", alpha, "", "50", "stiffener's stress over yield, from Ws1 = ξ(φs)/(2 αs sin²φs)"),
    ]


def _collapse_at(p: Panels, aspect: Array, twisting: bool) -> LocalCollapse:
    start, scale = imperfections(p), (p.b / p.t) ** 2 / p.E
    membrane, bending, web = _elastic_terms(p, aspect, twisting)
    residual, applied = (
        (start.g / np.pi**2 + web * start.g_stiffener) * scale,
        (1 / np.pi**2 + web) * p.fy_plate * scale,
    )
    plate = _Plate(aspect, np.maximum(start.A0 / p.t, LEAST_DEFLECTION), membrane, bending, residual, applied)
    alpha = find_root_in(_Plate.imbalance, plate, np.full(len(p), LOWEST), np.full(len(p), HIGHEST))
    deflection = _plastic_deflection(alpha, aspect)
    share, web_steps = _tripped_share(p, aspect, deflection) if twisting else (np.ones(len(p)), [])
    force = p.B * p.t * p.fy_plate * alpha + p.n_stiffeners * p.stiffener_area * p.fy_stiffener * share
    strength, (mode, equation) = force / p.total_area, (4, "49") if twisting else (2, "29")

    def steps() -> list[Step]:
        work, lever = roof(alpha, aspect)
        return [
            Step("a'/b", aspect, "", "35", "half-wave length over spacing"),
            Step("C3", membrane, "", equation, "membrane stiffness in C3 (W1² − W01²) W1 + C1 (W1 − W01) = Cσ W1"),
            Step("C1", bending, "", equation, "bending stiffness; W01 = A0/t"),
            Step("Cσ", residual + alpha * applied, "", equation, "the terms in σ + g and σ + gs, at the crossing"),
            Step("W1", deflection, "", "31", "deflection over t where that curve meets the plastic work/(α lever)"),
            Step("α", alpha, "", "33", "plate's stress over yield there"),
            Step("ξ(φ)", hinge_moment(alpha, HINGE_ANGLE), "", "33", "2(1 − α²)/√(4 − 3α²(cos²φ + ¾ sin²2φ)), φ = 32°"),
            Step("work", work, "", "31", "ξ(φ)/(sin φ cos φ) + (1 − α²)(b/a' − tan φ)"),
            Step("lever", lever, "", "31", "4 b/a' − 2 tan φ"),
            *web_steps,
            Step("σ", strength, "MPa", "36", "collapse stress of plate and stiffeners together"),
        ]

    return LocalCollapse(strength, alpha, Deferred(lambda: of_mode(mode, steps())))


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
