"""Nonlinear finite elements with imperfections, solved by CalculiX.

The models are in `panelbench.fe`, and docs/reference/numerical-studies.md describes them.
No constant is fitted to tests.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from panelbench.fe.case import Case, cases_from
from panelbench.fe.layout import MOST_STIFFENERS, has_edges
from panelbench.fe.reading import Reading
from panelbench.fe.search import Outcome
from panelbench.fields.modes import Mode
from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.imperfections import imperfections_of
from panelbench.mechanics.panel import LoadPath, Panels, has_metal_loss
from panelbench.methods.engine import screening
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
from panelbench.methods.formulas.imperfection_notes import imperfection_notes, pre_bent

WHY_IT_ENDED = {
    "stalled": "the solver stalled before the load fell",
    "timed out": "the solver passed its time_limit",
    "still rising": "the load was still rising at the limit of deformation",
}


@dataclass(frozen=True, eq=False)
class Analysis:
    """One panel's models and their outcome. A panel that cannot be modelled has none."""

    case: Case
    outcome: Outcome | None

    @cached_property
    def reading(self) -> Reading | None:
        trial = self.outcome and self.outcome.trial
        return Reading(self.case, trial.shape, trial.path) if trial and trial.path.highest > 0 else None

    @property
    def factor(self) -> float:
        """The load factor at collapse: 0 if the held loads break the panel, and NaN if no peak was found."""
        return self.outcome.trial.path.highest if self.outcome and self.outcome.trial.collapsed else np.nan

    @property
    def failure(self) -> str:
        """Why an analysis that was run gave no peak."""
        if self.outcome is None or self.outcome.trial.collapsed:
            return ""
        trial = self.outcome.trial
        return f"the solver failed ({trial.error})" if trial.error else WHY_IT_ENDED[trial.ending]


def refusals(p: Panels, path: LoadPath) -> list[Remark]:
    """What the models cannot hold."""
    bare, loads = p.stiffener == "none", path.at(1.0)
    return [
        Remark(has_metal_loss(p), "a metal loss is not modelled"),
        Remark(p.damaged & ~has_metal_loss(p) & ~pre_bent(p), "the size of the damage is not given"),
        Remark(~bare & (p.L_tripping < 0.99 * p.L), "sideways supports within the span are not modelled"),
        Remark(bare & ((p.e != 0) | (loads.M != 0)), "an unstiffened plate takes no e or M"),
        Remark(bare & (p.ends == "clamped"), "a plate's clamped edges are not modelled"),
        Remark(~bare & (np.maximum(p.bf, p.tw + 2 * p.t) > 0.9 * p.b), "the stiffener is as wide as its spacing"),
        Remark(loads.sigma_b != 0, "has no term for sigma_b"),
    ]


def can_be_modelled(p: Panels, path: LoadPath) -> Mask:
    return ~np.any([remark.rows for remark in (*screening.missing(SHELL_FE, p), *refusals(p, path))], axis=0)


def cases_with(p: Panels, path: LoadPath, options: Options) -> list[Case]:
    return [replace(case, refinement=options["refinement"], step=options["step"]) for case in cases_from(p, path)]


def analyses(p: Panels, path: LoadPath, options: Options) -> list[Analysis]:
    from panelbench.fe.batch import Resources, analyse

    cases, able = cases_with(p, path, options), can_be_modelled(p, path)
    resources = Resources(options["time_limit"], int(options["workers"]) or None, options["scheduler"] or None)
    outcomes = iter(analyse([case for case, can in zip(cases, able, strict=True) if can], resources))
    return [Analysis(case, next(outcomes) if can else None) for case, can in zip(cases, able, strict=True)]


def trace(p: Panels, path: LoadPath, options: Options) -> Result:
    found = analyses(p, path, options)
    readings = [each.reading for each in found]
    return Result(
        factor=np.array([each.factor for each in found]),
        stronger_factor=np.array([each.outcome.other_bow if each.outcome else np.nan for each in found]),
        mode=np.array([reading.mode if reading else Mode.UNSTATED for reading in readings]),
        steps=_steps(p, found, readings),
        refusals=refusals(p, path),
        failures=[
            Remark(np.arange(len(p)) == row, each.failure + _lower_bound(reading, p.total_area[row]))
            for row, (each, reading) in enumerate(zip(found, readings, strict=True))
            if each.failure
        ],
        notes=_notes(p, path, found),
    )


def _lower_bound(reading: Reading | None, area: float) -> str:
    if reading is None:
        return ""
    load = reading.stress[reading.path.top] * area / 1e3
    return f"; {f'{load:.4g} kN' if load else f'a load factor of {reading.path.highest:.4g}'} is a lower bound"


def _notes(p: Panels, path: LoadPath, found: Sequence[Analysis]) -> list[Remark]:
    surveyed: Mask = np.array([each.case.survey is not None for each in found])
    swept = np.array([bool(each.case.survey and np.isfinite(each.case.survey.sweep).all()) for each in found])
    stiffened, moment = p.stiffener != "none", path.at(1.0).M != 0
    pinned, edges = np.isin(p.ends, ("pinned", "sniped")), np.array([has_edges(each.case) for each in found])
    return [
        Remark(surveyed, "the survey is the initial shape"),
        *imperfection_notes(p, imperfections_of(p), surveyed, swept),
        Remark(p.bulb, "the bulb is modelled as its equivalent angle"),
        Remark(
            np.array(
                [each.case.two_bows and bool(each.outcome and np.isnan(each.outcome.other_bow)) for each in found]
            ),
            "with the bow the other way the load was higher, but no peak was found",
        ),
        Remark(np.isnan(p.E_hardening), "no strain hardening"),
        Remark(moment & pinned & np.isnan(p.shear_span), "M assumed to come from loads at the third points"),
        Remark((p.e != 0) & ~pinned, "the ends take up the eccentricity"),
        Remark(stiffened & (p.ends == "continuous"), "the next span is bowed the other way and carries the same loads"),
        Remark(stiffened & (p.ends == "sniped") & (p.e == 0), "sniped ends: loaded through the plate"),
        Remark(
            stiffened & (p.long_edges == "supported") & ~edges,
            f"with over {MOST_STIFFENERS} stiffeners the support of the long edges is left out",
        ),
        Remark(pre_bent(p), "the damage is taken to be the bow, without the stresses that bending left"),
    ]


def _steps(p: Panels, found: Sequence[Analysis], readings: Sequence[Reading | None]) -> list[Step]:
    def values(r: Reading) -> tuple[float, ...]:
        top = r.path.top
        waves, bow = (np.nan, np.nan) if r.case.survey else (r.shape.waves, r.shape.bow * r.case.bow)
        return len(r.mesh.bricks), waves, bow, r.stress[top], r.shortening[top], r.deflection[top]

    table: Array = np.array([values(reading) if reading else (np.nan,) * 6 for reading in readings])
    bricks, waves, bow, stress, shortening, deflection = table.T
    flaws = imperfections_of(p)
    return [
        Step("β", p.beta, "", "", "plate slenderness"),
        Step("w0", flaws.plate, "mm", "Amdahl 3.3.3", "initial deflection of the plate in square half-waves"),
        Step("σr", flaws.plate_residual, "MPa", "Amdahl 3.27", "compressive residual stress in the plate"),
        Step("runs", np.array([each.outcome.runs if each.outcome else 0 for each in found]), "", "", "solver runs"),
        Step("bricks", bricks, "", "", "elements of the model that governs"),
        Step("m", waves, "", "", "its half-waves of the plate in a span"),
        Step("δ0", bow, "mm", "", "its bow, positive when it compresses the plate"),
        Step("Pu", stress * p.total_area / 1e3, "kN", "", "peak load"),
        Step("u", shortening, "mm", "", "shortening at the peak"),
        Step("δ", deflection, "mm", "", "largest added deflection at the peak, of a stiffener or a bare plate"),
    ]


SHELL_FE = Method(
    id="shell-fe",
    title="Nonlinear finite elements (CalculiX)",
    reference="This project; solved by CalculiX (Dhondt and Wittig)",
    trace=trace,
    on_request=True,
    # The elements yield under bending and shear together, at the supports as anywhere else.
    models_supports=True,
    whole_panel=True,
    description=(
        "Large deflections and von Mises plasticity, followed through the peak, with the imperfections and residual "
        "stresses of `collapse` or with a measured survey. It needs the program `ccx`, and runs only when it is named."
    ),
    evidence_detail=(
        "Gives the squash load, Euler's load, the plate's eigenvalues in compression and shear, and the plastic "
        "mechanism under pressure. Its ratios on the published tests stand in the comparison."
    ),
    stiffeners=(*STIFFENED, *PLATES),
    loads=("M", "pressure", "e", "sigma_y", "tau"),
    ends=ANY_ENDS,
    options=(
        Option("refinement", 1.0, "Multiplies the elements in each direction", limits=(0.5, 4)),
        Option("step", 1.0, "Multiplies the size of the increments", limits=(0.1, 2)),
        Option("time_limit", 1800.0, "Seconds for each run of the solver", limits=(0.01, 1e7)),
        Option("workers", 0.0, "Solvers that run at once; 0 is one for each core", limits=(0, 4096)),
        Option("scheduler", "", "Address of a Dask cluster to run on"),
    ),
    modes=(
        Mode.PLATE_INDUCED,
        Mode.STIFFENER_INDUCED,
        Mode.TRIPPING,
        Mode.WEB_BUCKLING,
        Mode.PLATE_BUCKLING,
        Mode.OVERALL_BUCKLING,
        Mode.TENSION_YIELD,
        Mode.YIELD,
        Mode.SHEAR,
    ),
    reverse_moment="Analysed like any other.",
    damage="A pre-bent specimen has its bow. Any other damage is not applicable.",
)

METHODS = [SHELL_FE]
