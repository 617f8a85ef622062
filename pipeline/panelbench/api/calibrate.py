"""The safety factor of a method, from the evidence of a workspace."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Literal, overload

from panelbench.api.calibration_options import Earlier, Result, check_shares, read_prior, settings_of, warned
from panelbench.api.evidence import Evidence, log_exclusions, opened
from panelbench.findings import UsageError, refuse
from panelbench.stages.sensitivities import FE_METHOD
from panelbench.stages.workspace import Workspace
from panelbench.stats.calibration.annex_d import NoFactor
from panelbench.stats.calibration.calibrate import Calibration
from panelbench.stats.calibration.every_method import calibrate_method, other_leagues
from panelbench.stats.calibration.evidence import FactorEvidence
from panelbench.stats.calibration.one_league import calibrate_league, league_to_show
from panelbench.stats.calibration.outlook import Forecast, with_outlook
from panelbench.stats.calibration.prior import Prior
from panelbench.stats.calibration.recommended import main_league
from panelbench.stats.calibration.two_step import TwoStep, calibrate_in_two_steps
from panelbench.stats.population import (
    FAILURES,
    Condition,
    Population,
    select_population,
)
from panelbench.stats.settings import CalibrationSettings, StatsSettings
from panelbench.stats.where import evaluate
from panelbench.stats.wording import synthetic_label, worded


@overload
def calibrate(
    method: str, *, where: str | None = ..., damaged: bool = ..., within_validity: bool = ..., synthetic: bool = ...,
    numerical: bool = ..., two_step: Literal[False] = ..., v_known: float | None = ..., prior: Earlier = ...,
    lower_by: float | None = ..., workspace: str | Path = ...,
) -> Calibration: ...  # fmt: skip
@overload
def calibrate(
    method: str, *, two_step: Literal[True], fe_method: str | None = ..., where: str | None = ...,
    within_validity: bool = ..., synthetic: bool = ..., workspace: str | Path = ...,
) -> TwoStep: ...  # fmt: skip
def calibrate(
    method: str,
    *,
    where: str | None = None,
    damaged: bool = False,
    within_validity: bool = False,
    synthetic: bool = False,
    numerical: bool = False,
    two_step: bool = False,
    fe_method: str | None = None,
    v_known: float | None = None,
    prior: Earlier = None,
    lower_by: float | None = None,
    workspace: str | Path = ".",
) -> Calibration | TwoStep:
    """The safety factor of a method: the largest that its tests and its numerical cases ask for.

    Plates and panels, and classes of load, are never pooled. The result is for the first league with enough tests, or
    with cases if there is no test. It has the others' factors in `other_leagues`, and `where` chooses another.

    Parameters
    ----------
    method : str
        The method's id.
    where : str, optional
        A filter of the tests and the cases, such as ``"beta < 3"``. Numbers are in mm, MPa and kN.
    damaged : bool
        Use the damaged specimens in place of the as-built ones.
    within_validity : bool
        Leave out the predictions that are flagged.
    synthetic : bool
        Count the campaigns that are marked synthetic too.
    numerical : bool
        Use the numerical cases alone, and take their results as the truth.
    two_step : bool
        Give the two-step factor alone, in detail: test / FE on the tests times FE / predicted on the cases.
    fe_method : str, optional
        With `two_step`, the FE predictions of the tests. By default ``"shell-fe"``.
    v_known : float, optional
        The COV of test / predicted within a laboratory, where it is known beforehand.
    prior : Calibration, str or Path, optional
        An earlier calibration of the method on other tests, or its JSON file.
    lower_by : float, optional
        Ask how many more tests would lower the recommended factor by this share on average, by simulation.
    workspace : str or Path
        A workspace that has been run.

    Returns
    -------
    Calibration or TwoStep
        `TwoStep` with `two_step`.

    Examples
    --------
    >>> import panelbench
    >>> found = panelbench.calibrate("csa-s16")
    >>> found.league, found.gamma_M_star_recommended > 1
    ('collapse', True)
    """
    check_shares(v_known=v_known, lower_by=lower_by)
    if two_step and (damaged or v_known or prior or lower_by):
        raise UsageError("--two-step goes with none of --damaged, --v-known, --prior and --lower-by.")
    if fe_method and not two_step:
        raise UsageError("--fe-method goes with --two-step only.")
    with opened(workspace) as place:
        settings = settings_of(place, lower_by, within_validity=within_validity, synthetic=synthetic)
        evidence, earlier = Evidence.read(place, [method], settings, numerical or two_step), read_prior(prior)
        if not (numerical or two_step):
            condition: Condition = "damaged" if damaged else "as-built"
            both = evidence.with_cases([method], where, (), condition)
            return _on_all_evidence(
                method,
                _selected(evidence, where, condition, quiet=len(both.cases) > 0 and both.tests.empty),
                both,
                v_known,
                earlier,
                lower_by,
            )
        tests = _fe_on_tests(place, fe_method or FE_METHOD, settings) if two_step else None
        population = _population(evidence, where, "damaged" if damaged else "as-built")
        basis = evidence.basis(population.included)
    if tests:
        return _by_league(population, lambda own: calibrate_in_two_steps(tests, own, basis.procedure(own.included)))

    league = main_league(population.included)
    if earlier:
        earlier.check(method, league, numerical)

    def in_league(own: Population) -> Calibration:
        rows = own.included
        known = earlier.knowledge if earlier and rows["league"].iloc[0] == league else None
        return calibrate_method(rows, own.bounds, basis.procedure(rows, v_known), settings[0], known)

    try:
        found = _by_league(population, in_league)
    except NoFactor as refusal:
        raise NoFactor(worded(refusal.reason, numerical), worded(refusal.remedy, numerical)) from None
    others = found.other_leagues.assign(note=[worded(note, numerical) for note in found.other_leagues["note"]])
    return warned(
        replace(found, other_leagues=others), earlier.doubts(method, found.tests, numerical) if earlier else []
    )


def _on_all_evidence(
    method: str,
    tests: Population,
    evidence: FactorEvidence,
    v_known: float | None,
    earlier: Prior | None,
    lower_by: float | None,
) -> Calibration:
    league = league_to_show(method, tests, evidence)
    if earlier:
        earlier.check(method, league, numerical=False)
    own = tests.in_league(league)
    found = calibrate_league(method, league, own, evidence, v_known, earlier.knowledge if earlier else None)
    if lower_by:
        found = with_outlook(found, Forecast.of(evidence, method, league, v_known), lower_by)
    return warned(_with_exclusions(found, own), earlier.doubts(method, found.tests, False) if earlier else [])


def _selected(evidence: Evidence, where: str | None, condition: Condition, quiet: bool = False) -> Population:
    results, numerical = evidence.results, evidence.numerical
    chosen = evaluate(where, results, quiet=quiet).rows if where else None
    return select_population(results, evidence.settings, condition=condition, chosen=chosen, numerical=numerical)


def _population(evidence: Evidence, where: str | None, condition: Condition) -> Population:
    results, numerical, population = evidence.results, evidence.numerical, _selected(evidence, where, condition)
    if population.included.empty:
        raise NoFactor(worded("no test is left", numerical) + f" for {results['method'].iloc[0]}", population.remedy)
    return population


def _fe_on_tests(place: Workspace, fe_method: str, settings: tuple[StatsSettings, CalibrationSettings]) -> Population:
    if fe_method not in set(place.read("methods")["method"]):
        remedy = "Give your FE results of the tests as outside predictions, and name them with --fe-method."
        raise refuse(f"Two steps need FE predictions of the tests, and there are none by {fe_method}.", remedy)
    return _population(Evidence.read(place, [fe_method], settings, numerical=False), None, "as-built")


def _by_league(population: Population, calculate: Callable[[Population], Result]) -> Result:
    """The result for the main league, with the factors of the others and with all that it leaves out."""
    league = main_league(population.included)
    own = population.in_league(league)
    return _with_exclusions(replace(calculate(own), other_leagues=other_leagues(population, league, calculate)), own)


def _with_exclusions(found: Result, own: Population) -> Result:
    log_exclusions(own, "", "--full")
    failures = int(own.excluded["cause"].isin(FAILURES).sum())
    found = replace(found, exclusions=own.exclusions.drop(columns="method"))
    doubts = {
        synthetic_label(found.n_synthetic): found.n_synthetic,
        f"The method failed on {failures} specimen(s), which are left out.": failures,
    }
    return warned(found, [text for text, applies in doubts.items() if applies])
