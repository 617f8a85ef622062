"""One calibration for a terminal: the factor, how to apply it, what it rests on, and what to beware of."""

from typing import NamedTuple

import pandas as pd

from panelbench.report.tables.model import Table, display
from panelbench.stats.calibration.calibrate import Calibration
from panelbench.stats.calibration.two_step import TwoStep
from panelbench.stats.leagues import in_words
from panelbench.stats.wording import worded

STEP_HEADINGS = {"laboratories": "labs", "mean": "bias", "cov": "COV", "cov_model": "COV in model"}


class Brief(NamedTuple):
    """`answer` is always shown whole, and of the rest as much as there is room for."""

    answer: list[Table | str]
    warnings: list[str]
    other_leagues: list[str]


def brief_calibration(found: Calibration | TwoStep, lower_by: bool = False) -> Brief:
    subject = f"{found.subject}: {in_words(found.league)}" if found.league else f"Calibration of {found.subject}"
    others = [
        f"{row['league']}: {_factor(row['gamma_M_star_recommended'])} (n = {row['n']})"
        for row in found.other_leagues.to_dict("records")
    ]
    if isinstance(found, TwoStep):
        unlike = [f"No test resembles the cases in: {'; '.join(found.unlike)}."] if found.unlike else []
        answer: list[Table | str] = [f"{subject}, in two steps", _use(found), _steps(found), _two_step_basis(found)]
        return Brief(answer, [*unlike, *found.warnings], others)
    more = [_more_tests(found)] if lower_by else []
    return Brief([subject, _use(found), _basis(found), *more], list(found.warnings), others)


def _factor(value: float | None) -> str:
    return "no factor" if pd.isna(value) else f"{value:.2f}"


def _use(found: Calibration | TwoStep) -> str:
    factor = found.gamma_M_star_recommended
    if factor is None:
        return f"The evidence supports no factor: {found.unsupported}."
    return (
        f"Recommended factor: γM* = {factor:.2f}\n"
        f"  Design resistance = prediction with the nominal yield stress / {factor:.2f}\n"
        f"  With mean or measured values, it is {found.r_d_recommended:.3f} × prediction."
    )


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
    sample = (
        f"- {found.n} {'numerical ' * found.numerical}tests of {found.designs} designs{labs}: "
        f"test / predicted has a mean of {found.mean:.3f} and a COV of {found.cov:.3f}"
    )
    how = "With V taken as known" if found.V_known else "By EN 1990 Annex D.8"
    lines = [
        "It rests on" if found.gamma_M_star_recommended else "The evidence",
        worded(sample, found.numerical),
        f"- {found.rests_on}" * bool(found.rests_on),
        _assumed(found, not found.numerical),
        f"- {found.V_rt_basis}" * (found.V_rt == 0),
        worded(
            f"{how}, with every test as independent: γM* = {found.gamma_M_star:.2f}, γM = {found.gamma_M:.2f}. "
            f"By FORM, φ = {found.phi:.2f}.",
            found.numerical,
        )
        * bool(found.gamma_M_star_recommended),
    ]
    return "\n".join(filter(None, lines))


def _more_tests(found: Calibration) -> str:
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
