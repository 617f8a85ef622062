"""Amend a method or fit its options, and judge the result on data that were left out of the fit."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from panelbench.api.evidence import log_exclusions, opened
from panelbench.api.fit_problem import checked_formula, problem_of, starts_of
from panelbench.api.fit_result import Fit
from panelbench.fields.keys import NAMES
from panelbench.findings import UsageError, refuse
from panelbench.methods.engine.declaration import Method
from panelbench.methods.engine.extent import extent_of
from panelbench.methods.engine.formula import Formula
from panelbench.methods.engine.saved_fit import SavedFit, method_of
from panelbench.stages import fitted_methods
from panelbench.stages.fit_evidence import FitEvidence
from panelbench.stats.dependence import design_codes
from panelbench.stats.fitting import judgement
from panelbench.stats.fitting.folds import figures_of, held_out
from panelbench.stats.fitting.least_squares import Coefficients, check_count
from panelbench.stats.leagues import in_order
from panelbench.stats.population import listing, select_population
from panelbench.stats.where import evaluate
from panelbench.stats.wording import worded

FACTORS = ["gamma_M_star_recommended", "usable_strength"]
NOT_CONVERGED = "The fit has not converged. Try other starts, or fewer coefficients."


def fit(
    method: str | Method,
    free: Mapping[str, float | str],
    *,
    times: str | None = None,
    numerical: bool = False,
    where: str | None = None,
    save: str | None = None,
    options: Mapping[str, object] | None = None,
    within_validity: bool = False,
    synthetic: bool = False,
    workspace: str | Path = ".",
) -> Fit:
    """Fit a multiplier of a method's strength, or its numeric options, to the as-built tests or the numerical cases.

    The fit makes the sum of squares of ln(result / predicted) least. It is then repeated without whole designs,
    whole laboratories and bands of λ and β, and is judged by the worst of these on the data that were left out.

    Parameters
    ----------
    method : str or Method
        The id of a method of the workspace, or a declaration of your own.
    free : dict of str to float
        The start of each coefficient: names in `times`, or numeric options of the method.
    times : str, optional
        The multiplier: a formula in the panel's columns (mm, MPa), such as ``"1 - a * exp(-(beta - c)**2)"``.
    numerical : bool
        Fit to the numerical cases in place of the tests.
    where : str, optional
        A filter on the data, as in `compare`.
    save : str, optional
        An id under which the fitted method is written to the workspace's `methods/`.
    options : dict, optional
        Values of the method's other options.
    within_validity : bool
        Leave out the predictions that are flagged.
    synthetic : bool
        Count the campaigns that are marked synthetic too.
    workspace : str or Path
        A workspace that has been run.

    Returns
    -------
    Fit
        The coefficients with their intervals, and the method before, as fitted, and held out.

    Raises
    ------
    UsageError
        If there are too many coefficients, the data cannot tell them apart, or the formula is not positive.

    Examples
    --------
    >>> import panelbench
    >>> found = panelbench.fit("csa-s16", {"a": 1.0}, times="a")
    >>> found.held_out["cov"] > found.fitted["cov"]
    True
    """
    start = starts_of(free)
    with opened(workspace) as place:
        path = None if save is None else fitted_methods.free_path(place, save)
        evidence = FitEvidence.read(place, method, options, within_validity=within_validity, synthetic=synthetic)
        if path and (evidence.method is None or isinstance(method, Method)):
            raise UsageError(f"--save needs a method that the workspace can run by its id, and {evidence.id} is none.")
        formula = checked_formula(evidence, times, start)
        found, saved = _fit(evidence, formula, start, where, numerical)
        if saved is None or evidence.method is None:
            if path:
                raise UsageError(found.warnings[0])
            return found
        if path:
            fitted_methods.save(place, path, saved)
    return replace(found, method=method_of(saved, evidence.method, save or f"{evidence.id}-fitted"), file=path)


def _fit(
    evidence: FitEvidence, formula: Formula | None, start: Coefficients, where: str | None, numerical: bool
) -> tuple[Fit, SavedFit | None]:
    """The result, and the fit as it would be saved, if it can be."""
    results, others, settings = evidence.results(numerical), evidence.results(not numerical), evidence.settings
    rows = _data(evidence, results, where, numerical)
    doubts = check_count(len(start), rows["design"].nunique())
    model = evidence.model(rows, formula)
    problem = problem_of(model, start, rows, numerical)
    values, converged = problem.solve()
    intervals, of_coefficients = problem.intervals(values, design_codes(rows["design"]), settings.confidence)
    ways = held_out(problem, rows, settings.seed, numerical)
    ratios = dict(zip(judgement.STAGES, (model.before, model.ratios(values), ways[0].ratios), strict=True))
    leagues, names = judgement.by_league(rows["league"], ratios), in_order(rows["league"])
    other = _on_other_evidence(evidence, others[others["league"].isin(names)], formula, values, not numerical)

    times, described, saved = formula.text if formula else "", _described(rows, where, numerical), None
    leagues = leagues.assign(**dict.fromkeys(FACTORS, np.nan), unsupported="the method cannot be run on other panels")
    if evidence.method is not None:
        nominal = rows[rows["nominal_steel"]]
        data = [model.columns(values), *([evidence.as_given(nominal)] if len(nominal) else [])]
        extent = extent_of(data, formula.columns if formula else ())
        about = {"rows": rows, "described": described, "extent": extent, "held_out": ways[0]}
        saved = fitted_methods.saved_fit(evidence.method, evidence.options, times, values, **about)
        specimens = pd.concat([own.loc[own["league"].isin(names), NAMES] for own in (results, others)])
        factors = evidence.factors(_stages(evidence, saved, stable=not ways[0].failed), names, specimens)
        keys = leagues[["stage", "league"]].rename(columns={"stage": "method"})
        factors = keys.merge(factors, how="left").fillna({"unsupported": "the fit is unstable"})
        leagues[[*FACTORS, "unsupported"]] = factors[[*FACTORS, "unsupported"]]

    league = max(names, key=rows["league"].value_counts().get)
    in_league = leagues[leagues["league"] == league].set_index("stage")[FACTORS]
    before, fitted, held = (figures_of(own) | in_league.loc[stage].to_dict() for stage, own in ratios.items())
    found = Fit(
        subject=evidence.id,
        times=times,
        fitted_to=described,
        numerical=numerical,
        coefficients=values,
        intervals=intervals,
        confidence=settings.confidence,
        league=league,
        before=before,
        fitted=fitted,
        held_out=held | {"without": ways[0].without},
        ways=judgement.ways_table(ways),
        leagues=leagues,
        other_evidence=other,
        ratios=rows.assign(**{f"ratio_{stage}": own for stage, own in ratios.items()}),
        warnings=(
            *judgement.doubts(model.before, ways[0], other, numerical),
            *[NOT_CONVERGED] * (not converged),
            *doubts,
            *of_coefficients,
        ),
        method=None,
        file=None,
    )
    return found, None if ways[0].failed else saved


def _data(evidence: FitEvidence, results: pd.DataFrame, where: str | None, numerical: bool) -> pd.DataFrame:
    """The predictions that the fit rests on, in an order that is not that of the files."""
    if results.empty:
        remedy = "Leave out --numerical, or make cases with `panelbench study`." if numerical else "Add --numerical."
        raise refuse(f"The workspace has no {'numerical cases' if numerical else 'tests'}.", remedy)
    chosen = evaluate(where, results).rows if where else None
    population = select_population(results, evidence.settings, chosen=chosen, numerical=numerical)
    log_exclusions(population, "", "`compare --table exclusions`")
    if population.included.empty:
        raise refuse(worded("No test is left to fit to.", numerical), population.remedy)
    return population.included.sort_values(NAMES, ignore_index=True)


def _described(rows: pd.DataFrame, where: str | None, numerical: bool) -> str:
    kind = "synthetic " * bool(rows["synthetic"].any()) + ("numerical cases" if numerical else "tests")
    return f"{len(rows)} {kind} of {listing(rows['campaign'].unique())}" + f", where {where}" * bool(where)


def _on_other_evidence(
    evidence: FitEvidence, results: pd.DataFrame, formula: Formula | None, values: Coefficients, numerical: bool
) -> pd.DataFrame:
    """The filter is not applied to these: one on campaigns would leave none."""
    rows = select_population(results, evidence.settings, numerical=numerical).included
    ratios = {}
    if len(rows):
        model = evidence.model(rows, formula)
        ratios = dict(zip(judgement.STAGES, (model.before, model.ratios(values)), strict=False))
    return judgement.by_league(rows["league"], ratios)


def _stages(evidence: FitEvidence, saved: SavedFit, *, stable: bool) -> list[Method]:
    """The method at each stage, under that name. All have the fit's validity, and so cover the same panels."""
    assert evidence.method is not None
    unfitted: dict[str, object] = {"times": "", "coefficients": {}, "options": evidence.options}
    unfitted["held_out"] = [fold.model_copy(update={"shift": {}}) for fold in saved.held_out]
    before, fitted, held = (
        method_of(fit, evidence.method, stage)
        for fit, stage in zip((saved.model_copy(update=unfitted), saved, saved), judgement.STAGES, strict=True)
    )
    return [replace(before, fitted=None), replace(fitted, fitted=None), *[held] * stable]
