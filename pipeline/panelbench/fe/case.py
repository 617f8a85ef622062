"""One specimen as plain numbers: all that its finite element models depend on. Units are N, mm and MPa.

x runs along the span from a support, y across the plate, and z from the plate's mid-plane towards the stiffener.
"""

import hashlib
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from panelbench.fe.surveys import Survey
from panelbench.mechanics.imperfections import imperfections_of, tension_block
from panelbench.mechanics.panel import USUAL_PLATEAU, LoadPath, Loads, Panels
from panelbench.mechanics.section import gross_section
from panelbench.mechanics.tripping import tripping_wave

# Raise this with any change to the models or to the search among them: it makes cached and stored results stale.
REVISION = 1
# Likewise, for a change to how an edge or an end is held under shear or transverse stress. Other models stay valid.
EDGE_REVISION = 2
# Digits of an input that count, so that rounding on another machine gives the same model.
DIGITS = 8


class Load(NamedTuple):
    """As `mechanics.panel.Loads`, for one specimen."""

    sigma: float = 0.0
    M: float = 0.0
    pressure: float = 0.0
    sigma_y: float = 0.0
    tau: float = 0.0


class Steel(NamedTuple):
    """`plateau` is the strain at which `hardening` starts; `fu` is infinite where it is not known."""

    fy: float
    fu: float
    hardening: float
    plateau: float


@dataclass(frozen=True)
class Case:
    """Names are those of `Panels` and `Imperfections`.

    `steels` are those of plate, web and flange. `crookedness` is the sweep over its half-wave `tripping_wave`.
    The web's residual stress is a tension block of height `web_block`, and above it a compression `web_foot` that
    loses the share `web_fade` per mm. `refinement` multiplies the elements each way, and `step` the increments.
    A bare plate that is wider than long is `turned`, loads and all, so that its welds run along its longer edges.
    """

    stiffener: str
    ends: str
    long_edges: str
    b: float
    t: float
    L: float
    hw: float
    tw: float
    bf: float
    tf: float
    n_stiffeners: float
    B: float
    E: float
    nu: float
    e: float
    shear_span: float
    centroid: float
    inertia: float
    dent: float
    bow: float
    crookedness: float
    tripping_wave: float
    plate_residual: float
    web_foot: float
    web_block: float
    web_fade: float
    directed: bool
    steels: tuple[Steel, ...]
    held: Load
    growing: Load
    refinement: float = 1.0
    step: float = 1.0
    survey: Survey | None = field(default=None, compare=False)
    turned: bool = field(default=False, compare=False)

    @property
    def bare(self) -> bool:
        return self.stiffener == "none"

    @property
    def depth(self) -> float:
        """From the plate's mid-plane to the top of the stiffener."""
        return self.t / 2 + self.hw + self.tf

    @property
    def stiffener_area(self) -> float:
        return self.hw * self.tw + self.bf * self.tf

    @property
    def area(self) -> float:
        return self.b * self.t + self.stiffener_area

    @property
    def two_bows(self) -> bool:
        """Whether each direction of the bow needs a run. That of a continuous stiffener goes both ways at once."""
        return not (self.bare or self.directed or self.ends == "continuous")

    def carries(self, load: str) -> bool:
        return bool(getattr(self.held, load) or getattr(self.growing, load))

    @cached_property
    def digest(self) -> str:
        """Equal for two cases that give the same models."""
        values = [getattr(self, f.name) for f in fields(self) if f.compare]
        grids = (self.survey.y, self.survey.plate, self.survey.sweep) if self.survey else ()
        surveyed = [(grid.round(3) + 0.0).tolist() for grid in grids]
        has_ends = not self.bare and self.ends != "continuous"
        sheared = self.carries("tau") and (self.bare or has_ends or self.long_edges == "supported")
        edges = [EDGE_REVISION] if sheared or (has_ends and self.carries("sigma_y")) else []
        return hashlib.sha256(repr([REVISION, values, surveyed, *edges]).encode()).hexdigest()[:16]


def cases_from(p: Panels, path: LoadPath) -> list[Case]:
    """The panels with the imperfections and residual stresses that the method `collapse` gives them."""
    surveys = [None] * len(p) if p.survey is None else p.survey
    turned = (p.stiffener == "none") & (p.b > p.L) & np.array([survey is None for survey in surveys], dtype=bool)
    length = np.where(turned, p.b, p.L)
    p = replace(p, b=np.where(turned, p.L, p.b), L=length, L_plate=np.where(turned, length, p.L_plate))
    with np.errstate(all="ignore"):
        flaws, section, wave = imperfections_of(p), gross_section(p), tripping_wave(p)
        block, fade = tension_block(p, 2 * flaws.web_residual)
        sniped = (p.ends == "sniped") & (p.e == 0)
        of_stiffener = {
            "e": np.where(sniped, section.z_plate, p.e),
            "shear_span": np.where(np.isnan(p.shear_span), p.L / 3, np.minimum(p.shear_span, p.L / 2)),
            "bow": flaws.bow,
            "crookedness": flaws.sway / wave,
            "tripping_wave": wave,
            "web_foot": 2 * flaws.web_residual,
            "web_block": block,
            "web_fade": fade,
        }
    numbers = {
        **{name: getattr(p, name) for name in ("b", "t", "L", "hw", "tw", "bf", "tf", "n_stiffeners", "B", "E", "nu")},
        **{name: np.where(p.stiffener == "none", 0.0, value) for name, value in of_stiffener.items()},
        "centroid": section.z_plate,
        "inertia": section.inertia,
        "dent": flaws.plate,
        "plate_residual": flaws.plate_residual,
    }
    return [
        Case(
            str(p.stiffener[i]),
            str(p.ends[i]),
            str(p.long_edges[i]),
            **{name: _rounded(values[i]) for name, values in numbers.items()},
            directed=survey.directed if survey else bool(flaws.directed[i]),
            steels=tuple(_steel(p, i, part) for part in ("plate", "web", "flange")),
            held=_load(path.held, i, turned[i]),
            growing=_load(path.growing, i, turned[i]),
            turned=bool(turned[i]),
            survey=survey,
        )
        for i, survey in enumerate(surveys)
    ]


def _load(loads: Loads, i: int, turned: bool) -> Load:
    load = Load(*(_rounded(getattr(loads, name)[i]) for name in Load._fields))
    return load._replace(sigma=load.sigma_y, sigma_y=load.sigma) if turned else load


def _steel(p: Panels, i: int, part: str) -> Steel:
    fy, fu = getattr(p, f"fy_{part}")[i], getattr(p, f"fu_{part}")[i]
    if not p.E_hardening[i] > 0:
        return Steel(_rounded(fy), np.inf, 0.0, 0.0)
    plateau = np.nan_to_num(p.strain_hardening[i], nan=USUAL_PLATEAU * fy / p.E[i])
    return Steel(*map(_rounded, (fy, np.inf if np.isnan(fu) else fu, p.E_hardening[i], plateau)))


def _rounded(value: float) -> float:
    return float(f"{value:.{DIGITS}g}") + 0.0
