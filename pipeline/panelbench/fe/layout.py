"""How much of a panel is modelled, and which initial shapes are plausible for it."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from panelbench.fe.case import Case

# `hinged` is a simply supported edge of the plate, and `end` the plane end section of a stiffened member.
Side = Literal["mirror", "periodic", "hinged", "end"]
# The plate's half-wave at collapse under axial load lies between these shares of its width.
SHORTEST_WAVE, LONGEST_WAVE = 0.6, 1.05
# The strength changes little with the half-wave below this share, so an odd number there stands for the even ones.
SHORT_ENOUGH = 0.85
# Above this share of its yield stress, shear may choose the half-wave of a stiffened panel's plate.
HIGH_SHEAR = 0.5
# A panel with supported long edges is modelled whole up to this many stiffeners, and as endlessly wide beyond.
MOST_STIFFENERS = 5
# The share of the bow that alternates across a wide model, so that its overall buckle has something to grow from.
RIPPLE = 0.1


class Shape(NamedTuple):
    """An assumed initial shape.

    `waves` is the plate's number of half-waves in a span. `bow` turns the bow over, and `sweep` is 1 where the
    stiffener leans at mid-span the way that the plate turns it. `ripple` is the share of the bow that waves across.
    """

    waves: int
    bow: int = 1
    sweep: int = 1
    ripple: float = 0.0


@dataclass(frozen=True)
class Layout:
    """The modelled rectangle, what holds each of its sides, and the y of its stiffeners.

    An `end` holds the plate's edge, as a rig's end plate does, unless the plate is `hinged_at_ends`.
    """

    x: tuple[float, float]
    y: tuple[float, float]
    x_sides: tuple[Side, Side]
    y_sides: tuple[Side, Side]
    stiffeners: tuple[float, ...]
    hinged_at_ends: bool = False

    @property
    def length(self) -> float:
        return self.x[1] - self.x[0]

    @property
    def width(self) -> float:
        return self.y[1] - self.y[0]


def layout_of(case: Case, shape: Shape) -> Layout:
    """The smallest part that the symmetry of shape and loads allows."""
    whole = case.carries("tau") or case.survey is not None or shape.waves % 2 == 0
    L, b = case.L, case.b
    if case.bare:
        far: Side = "hinged" if whole else "mirror"
        share = 1.0 if whole else 0.5
        return Layout((0.0, share * L), (0.0, share * b), ("hinged", far), ("hinged", far), ())
    along: tuple[tuple[float, float], tuple[Side, Side]]
    if case.ends == "continuous":
        along = ((-L, L), ("periodic", "periodic")) if whole else ((-L / 2, L / 2), ("mirror", "mirror"))
    else:
        along = ((0.0, L), ("end", "end")) if whole else ((0.0, L / 2), ("end", "mirror"))
    count = stiffeners_modelled(case, shape)
    side: Side = "hinged" if has_edges(case) else "mirror" if count == 1 or _as_surveyed(case) else "periodic"
    margin = (case.B - (count - 1) * b) / 2 if side == "hinged" else b / 2
    stiffeners = tuple(i * b for i in range(count))
    # A frame does not clamp the one long half-wave of transverse compression. Held ends would add 15 % to its strength.
    hinged = shape.waves == 1 and _compressed_across(case)
    return Layout(along[0], (-margin, stiffeners[-1] + margin), along[1], (side, side), stiffeners, hinged)


def has_edges(case: Case) -> bool:
    """Whether a stiffened panel is modelled over its whole width, between supported long edges."""
    return not case.bare and case.long_edges == "supported" and case.n_stiffeners <= MOST_STIFFENERS


def _as_surveyed(case: Case) -> bool:
    return case.survey is not None and not is_wide(case)


def is_wide(case: Case) -> bool:
    return case.carries("sigma_y") or case.carries("tau")


def is_long(case: Case, shape: Shape) -> bool:
    """Whether the plate's half-waves are longer than axial load would make them."""
    return case.L / shape.waves > LONGEST_WAVE * case.b


def _compressed_across(case: Case) -> bool:
    return max(case.held.sigma_y, case.growing.sigma_y) > 0


def folds(case: Case, shape: Shape) -> bool:
    """Whether transverse compression may fold the plate like a hipped roof, which takes a fine mesh near its ends.

    A shape that is all ripple looks for the buckle of the whole panel instead.
    """
    return (case.survey is not None or is_long(case, shape)) and shape.ripple < 1 and _compressed_across(case)


def stiffeners_modelled(case: Case, shape: Shape) -> int:
    """For a ripple, enough for a whole wave of the buckle of the orthotropic plate.

    An angle has no mirror image, so it always needs a neighbour.
    """
    if has_edges(case):
        return int(case.n_stiffeners)
    if _as_surveyed(case):
        return min(int(case.n_stiffeners), MOST_STIFFENERS)
    if not shape.ripple:
        return 2 if case.stiffener == "angle" or case.carries("tau") else 1
    rigidities = case.t**3 / (12 * (1 - case.nu**2)) / (case.inertia / case.b)
    half_wave = case.L * rigidities**0.25 * (1.25 if case.carries("tau") else 1.0)
    return 2 * min(max(math.ceil(half_wave / case.b - 0.25), 1), 4)


def plausible_shapes(case: Case) -> list[Shape]:
    """The shapes that are tried with the bow one way, the likeliest to govern first."""
    aspect, ripple = case.L / case.b, RIPPLE * (is_wide(case) and not case.bare)
    axial = _axial_waves(aspect)
    if case.survey is not None:  # The shape is known, and the waves only set the mesh.
        return [Shape(axial[0], ripple=ripple)]
    # A wide model is dear, so there only the likeliest half-wave of each load is tried.
    waves = axial[: 1 if ripple else None] if case.carries("sigma") else []
    square = 2 * math.floor(aspect / 2) + 1
    shear = math.sqrt(3) * abs(case.held.tau + case.growing.tau) / case.steels[0].fy
    if shear and (case.bare or shear > HIGH_SHEAR or not waves):
        waves.append(square)
    if _compressed_across(case):
        # Transverse compression buckles the plate in one long half-wave, or with axial load in some between.
        waves += range(1, max(waves) + 1 if case.bare and waves else 2, 2)
    shapes = [Shape(count, ripple=ripple) for count in dict.fromkeys(waves or [square])]
    overall = shapes[-1]._replace(ripple=1.0)
    # A fold is the plate's own affair, so its fine mesh need not be wide.
    shapes = [shape._replace(ripple=0.0) if folds(case, shape) else shape for shape in shapes]
    if ripple and not has_edges(case) and (stiffeners_modelled(case, overall) > 2 or not shapes[0].ripple):
        shapes.append(overall)
    return shapes


def _axial_waves(aspect: float) -> list[int]:
    """Plausible numbers of half-waves, the highest first. An even one doubles the model, so it must be needed."""
    counts = [
        m for m in range(max(math.floor(aspect / SHORTEST_WAVE + 1e-6), 1), 0, -1) if aspect / m <= LONGEST_WAVE
    ] or [1]
    odd = [m for m in counts if m % 2]
    return odd if odd and aspect / odd[0] <= SHORT_ENOUGH else counts
