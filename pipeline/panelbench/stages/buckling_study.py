"""The side stage that judges the elastic buckling formulas against eigenvalues. It reads no campaign."""

from functools import partial

import numpy as np
import pandas as pd
from pydantic import Field

from panelbench.fields.settings import Settings
from panelbench.findings import log
from panelbench.jobs import Job, start
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.buckling import samples
from panelbench.mechanics.buckling.exact import exact_buckling
from panelbench.mechanics.buckling.formulas import FORMULAS, USING_APPENDIX, formula_buckling
from panelbench.mechanics.buckling.loading import COMPONENTS, Cases
from panelbench.mechanics.buckling.ueda import EQUATIONS
from panelbench.stages.publishing import publish
from panelbench.stages.workspace import Workspace
from panelbench.stats.summary import summarise

STAGE = "buckling_study"
TABLES = ("buckling_cases", "buckling_summary", "buckling_diagrams")
DIAGRAM_ASPECTS = (1.0, 3.0)
DIAGRAM_RAYS = 46
WORSE_SIGN = "five, worse sign of shear"
GROUPS = ("two", "three", "five", WORSE_SIGN)


class BucklingStudySettings(Settings):
    """`cases` are drawn for each of two, three and five components."""

    cases: int = Field(1000, ge=10, le=100_000)
    seed: int = Field(1985, ge=0)


def buckling_study(workspace: Workspace, begun: Job[list[pd.DataFrame]] | None = None) -> None:
    """Write the sampled cases, their summary and the interaction diagrams, all marked as computed data."""
    settings = workspace.settings(STAGE, BucklingStudySettings)
    frames = begun.result() if begun else _tables(settings)
    with publish(workspace, STAGE) as outputs:
        for name, frame in zip(TABLES, frames, strict=True):
            outputs.table(name, frame.assign(data="computed"), params=settings.model_dump())


def begin(workspace: Workspace) -> Job[list[pd.DataFrame]]:
    """Start the stage's work, so that it goes on beside the earlier stages."""
    return start(partial(_tables, workspace.settings(STAGE, BucklingStudySettings)))


def _tables(settings: BucklingStudySettings) -> list[pd.DataFrame]:
    cases = study_cases(settings)
    if failed := cases.loc[cases["exact"].isna(), "case"].nunique():
        log.warning("warning: %d eigenvalues of the buckling study have not converged, and give no ratio.", failed)
    return [cases, study_summary(cases), study_diagrams()]


def study_cases(settings: BucklingStudySettings) -> pd.DataFrame:
    """One row for each case and formula. Stresses are in σE, and `ratio` is exact / formula.

    The sign of shear matters only beside both bendings, so each five-component case is solved for both signs.
    """
    rng = np.random.default_rng(settings.seed)
    two, three, five = (samples.random_cases(settings.cases, components, rng) for components in (2, 3, 5))
    drawn = (two, three, five, samples.with_shear_reversed(five))
    cases = Cases.proportional(np.hstack([part.aspect for part in drawn]), np.hstack([part.growing for part in drawn]))
    exact = _exact(cases)
    first, second = exact.reshape(len(drawn), -1)[2:]
    plates = pd.DataFrame(
        {
            "case": np.arange(1, len(cases) + 1),
            "components": np.repeat(["two", "three", "five", "five"], settings.cases),
            "worse_sign": np.r_[np.zeros(2 * settings.cases, bool), first <= second, first > second],
            "aspect": cases.aspect,
            **dict(zip(COMPONENTS, cases.growing, strict=True)),
            "exact": exact,
        }
    )
    coefficients = samples.exact_coefficients(cases.aspect)
    frames = []
    for formula in FORMULAS:
        estimate = formula_buckling(formula, cases)
        corrected = formula_buckling(formula, cases, coefficients).load_factor if formula in USING_APPENDIX else np.nan
        frames.append(
            plates.assign(
                formula=formula,
                in_range=~np.any(list(estimate.flags.values()), axis=0),
                load_factor=estimate.load_factor,
                ratio=exact / estimate.load_factor,
                ratio_interaction=exact / corrected,
                ratio_coefficients=corrected / estimate.load_factor,
            )
        )
    return pd.concat(frames, ignore_index=True)


def study_summary(cases: pd.DataFrame) -> pd.DataFrame:
    """The statistics of each of the three ratios, by formula and group, over all cases and over those in range."""
    grouped = pd.concat([cases, cases[cases["worse_sign"]].assign(components=WORSE_SIGN)], ignore_index=True)
    grouped["formula"] = pd.Categorical(grouped["formula"], list(FORMULAS))
    grouped["components"] = pd.Categorical(grouped["components"], GROUPS)
    parts = [
        summarise(rows, ["formula", "components"], column=column).assign(quantity=column, cases=scope)
        for scope, rows in (("all", grouped), ("in range", grouped[grouped["in_range"]]))
        for column in ("ratio", "ratio_interaction", "ratio_coefficients")
    ]
    summary = pd.concat(parts, ignore_index=True).astype({"formula": "str", "components": "str"})
    return summary[summary["n"] > 0].reset_index(drop=True)


def study_diagrams() -> pd.DataFrame:
    """Points of the ten pairwise diagrams. `x` and `y` are shares of the exact single-load strengths."""
    curves = []
    for aspect in DIAGRAM_ASPECTS:
        for pair, equation in EQUATIONS.items():
            cases, (x, y) = samples.pair_rays(aspect, pair, DIAGRAM_RAYS)
            factors = {"exact": _exact(cases), **{name: formula_buckling(name, cases).load_factor for name in FORMULAS}}
            about = {
                "aspect": aspect,
                "equation": equation,
                "first": COMPONENTS[pair[0]],
                "second": COMPONENTS[pair[1]],
            }
            curves += [pd.DataFrame({**about, "curve": name, "x": f * x, "y": f * y}) for name, f in factors.items()]
    return pd.concat(curves, ignore_index=True)


def _exact(cases: Cases) -> Array:
    exact = exact_buckling(cases)
    return np.where(exact.converged, exact.load_factor, np.nan)
