"""One calibration for a terminal: the factor, how to apply it, what it rests on, and what to beware of."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from panelbench.report.tables.model import Table, display
from panelbench.report.tables.plan import lowering_in_words
from panelbench.stats.calibration.calibrate import Calibration
from panelbench.stats.calibration.league_factor import CASES, TWO_STEP
from panelbench.stats.calibration.two_step import TwoStep
from panelbench.stats.leagues import in_words
from panelbench.stats.wording import worded

EVIDENCE = {CASES: "unflagged cases, mean probability", TWO_STEP: "unflagged cases, two-step"}
STEP_HEADINGS = {"laboratories": "labs", "mean": "bias", "cov": "COV", "cov_model": "COV in model"}


class Brief(NamedTuple):
    """`answer` is always shown whole, and of the rest as much as there is room for."""

    answer: list[Table | str]
    warnings: list[str]
    other_leagues: list[str]


def brief_calibration(found: Calibration | TwoStep, lower_by: bool = False) -> Brief:
    subject = f"{found.subject}: {in_words(found.league)}" if found.league else f"Calibration of {found.subject}"
    subject += " (SYNTHETIC)" * bool(found.n_synthetic)
    others = [
        f"{row['league']}: {_factor(row['gamma_M_star_recommended'])} ({_size(row)})"
        for row in found.other_leagues.to_dict("records")
    ]
    if isinstance(found, TwoStep):
        unlike = [f"No test resembles the cases in: {'; '.join(found.unlike)}."] if found.unlike else []
        answer: list[Table | str] = [f"{subject}, in two steps", _use(found), _steps(found), _two_step_basis(found)]
        return Brief(answer, [*unlike, *found.warnings], others)
    more = [_more_tests(found)] if lower_by and len(found.more_tests) else []
    answer = [f"{subject}\n{_use(found)}{_beside(found)}", *_evidence(found), _basis(found), *more]
    return Brief(answer, list(found.warnings), others)


def _size(row: Mapping[str, Any]) -> str:
    return f"{row['n_cases']} cases" if row.get("n_cases") and not row["n"] else f"n = {row['n']}"


def _factor(value: float | None) -> str:
    return "no factor" if pd.isna(value) else f"{value:.2f}"


def _use(found: Calibration | TwoStep) -> str:
    factor = found.gamma_M_star_recommended
    if factor is None:
        return f"The evidence supports no factor: {found.unsupported}."
    lines = [
        f"Recommended factor: γM* = {factor:.2f}",
        f"With the nominal yield stress, the predicted strength must carry {factor:.2f} × every design load.",
        f"Under axial load alone, the design resistance is that prediction / {factor:.2f}."
        * ("under" not in found.league),
        f"With mean or measured values, the design loads may reach {found.r_d_recommended:.3f} × the predicted ones.",
    ]
    return "\n  ".join(filter(None, lines))


def _beside(found: Calibration) -> str:
    """What must never be read apart from the factor."""
    if not found.gamma_M_star_recommended or not found.league or found.numerical:
        return ""
    usable = (
        f", and leaves {100 * found.usable_strength:.0f} % of their FE strength for use"
        if found.usable_strength
        else ""
    )
    no_tests = f"There are {'too few' if found.n else 'no'} tests of this kind, so it comes from the numerical cases."
    lines = [
        f"It covers unflagged panels only{usable}.",
        no_tests * bool(pd.isna(found.b)),
        found.unsafe_region,
    ]
    return "".join(f"\n  {line}" for line in lines if line)


def _evidence(found: Calibration) -> list[Table]:
    """The factor that each kind of evidence asks for, unless there is only one."""
    rows = found.evidence
    if len(rows) < 2:
        return []
    frame = rows[["n", "mean", "cov"]].assign(
        factor=rows["factor"].map(lambda factor: display(factor, 2) or "none"),
        **{" ": np.where(rows["evidence"] == found.governed_by, "governs", "")},
    )
    frame.insert(0, "evidence", rows["evidence"].replace(EVIDENCE))
    return [Table("evidence", "", frame.rename(columns={"cov": "COV"}))]


def _robustness(found: Calibration) -> list[str]:
    lines = []
    if worst := found.worst_case:
        lines.append(
            f"- worst case: {worst['campaign']} {worst['specimen']}, FE / predicted {worst['ratio']:.2f}, reliability "
            f"index {worst['reliability_index']:.2f} (target {found.assumptions.target_index:.2f})"
        )
    if len(found.left_out):
        lost = found.left_out.loc[found.left_out["gamma_M_star_recommended"].isna(), "left_out"]
        names = " or ".join(lost) if len(lost) <= 2 else f"any of {len(lost)} of them"
        outcomes = [
            "{:.2f} to {:.2f}".format(*found.factor_range) if found.factor_range else "",
            f"none without {names}" * bool(len(lost)),
        ]
        lines.append(f"- with any one design or laboratory left out: {'; '.join(filter(None, outcomes))}")
    return lines


def _assumed(found: Calibration | TwoStep, laboratories: bool) -> str:
    settings = found.assumptions
    parts = [
        f"target β {settings.beta:g} with αR {settings.alpha_R:g}",
        f"a COV of {settings.laboratories.cov:g} or more between laboratories" * laboratories,
        f"V_rt {found.V_rt:.3f} from the scatter of steel and sizes" * (found.V_rt > 0),
        f"mean yield stress {settings.fy_mean_over_nominal:g} × nominal" * (found.mean_over_nominal != 1),
    ]
    return f"- assumed in params.yaml: {', '.join(filter(None, parts))}"


def _basis(found: Calibration) -> str:
    labs = "" if found.numerical else f" from {found.laboratories} laborator{'y' if found.laboratories == 1 else 'ies'}"
    figures = f"test / predicted has a mean of {found.mean:.3f} and a COV of {display(found.cov) or 'none'}"
    in_table = len(found.evidence) > 1 and pd.notna(found.b)
    about = "; ".join(filter(None, [figures * (not in_table), found.rests_on]))
    sample = f"- {found.n} {'numerical ' * found.numerical}tests of {found.designs} designs{labs}: {about}"
    how = "With V taken as known" if found.V_known else "By EN 1990 Annex D.8"
    lines = [
        "It rests on" if found.gamma_M_star_recommended else "The evidence",
        worded(sample, found.numerical) * bool(found.n),
        f"- cases: {found.cases_rest_on}" * bool(found.cases_rest_on),
        *_robustness(found),
        _assumed(found, not found.numerical),
        f"- {found.V_rt_basis}" * (found.V_rt == 0),
        f"- V_rt is {found.V_rt_basis}" * bool(found.borrowed_from),
        worded(
            f"{how}, with every test as independent: γM* = {found.gamma_M_star:.2f}, γM = {found.gamma_M:.2f}. "
            f"By FORM, φ = {found.phi:.2f}.",
            found.numerical,
        )
        * bool(found.gamma_M_star_recommended and pd.notna(found.b)),
    ]
    return "\n".join(filter(None, lines))


def _more_tests(found: Calibration) -> str:
    if len(found.outlook) and found.gamma_M_star_recommended:
        return lowering_in_words(found.outlook, found.gamma_M_star_recommended, found.more_tests["lower_by"].iloc[0])
    row = found.more_tests.set_index("factor").loc["gamma_M_star"]
    needed = row["note"] or f"reached with {display(row['more_tests'], 0)} more independent tests"
    return worded(f"A γM* of Annex D that is {100 * row['lower_by']:g} % lower is {needed}.", found.numerical)


def _steps(found: TwoStep) -> Table:
    frame = found.steps[["step", "n", "designs", *STEP_HEADINGS]].rename(columns=STEP_HEADINGS)
    return Table("steps", "", frame)


def _two_step_basis(found: TwoStep) -> str:
    lines = [
        f"- tests, predicted by {found.fe_method}: {found.tests_rest_on}",
        f"- numerical cases: {found.rests_on}",
        f"- imperfections: {found.imperfections}",
        _assumed(found, laboratories=True),
    ]
    return "\n".join(["It rests on", *lines])
