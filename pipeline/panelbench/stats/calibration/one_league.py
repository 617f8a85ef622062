"""The calibration of one method in one league on all the evidence, as `calibrate` gives it."""

from dataclasses import replace

import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.stats import scope
from panelbench.stats.calibration.annex_d import NoFactor
from panelbench.stats.calibration.calibrate import as_tests, calibrate_without_tests
from panelbench.stats.calibration.every_method import OTHER_LEAGUES, calibrate_method
from panelbench.stats.calibration.evidence import OF_CASES, FactorEvidence
from panelbench.stats.calibration.predictive import Knowledge
from panelbench.stats.calibration.recommended import main_league
from panelbench.stats.calibration.result import Calibration
from panelbench.stats.calibration.review import League, doubts_of_cases, review
from panelbench.stats.population import Population, count_synthetic

MORE_EVIDENCE = "Add tests or numerical cases, or choose more of them."


def league_to_show(method: str, tests: Population, evidence: FactorEvidence) -> str:
    """The main league of the tests; or with no test, the first to which the cases give a factor."""
    if len(tests.included):
        return main_league(tests.included)
    table = evidence.table()
    if not table["n_cases"].any():
        raise NoFactor(f"no test is left for {method}", tests.remedy)
    with_factor = table[table["gamma_M_star_recommended"].notna()]
    return str((with_factor if len(with_factor) else table)["league"].iloc[0])


def calibrate_league(
    method: str,
    league: str,
    tests: Population,
    evidence: FactorEvidence,
    V_known: float | None = None,
    prior: Knowledge | None = None,
) -> Calibration:
    """`tests` are those of this league. Raises NoFactor if they are too few, and the cases give no factor either."""
    own, settings = League.of(evidence, method, league, V_known), evidence.on_tests.stats
    overall, rows = evidence.factor_on(own.tests, own.cases, V_known), tests.included
    try:
        if own.basis.on_tests is None:
            raise NoFactor(f"no test is left, and {overall.unsupported or 'a prior needs some'}", MORE_EVIDENCE)
        found = calibrate_method(rows, tests.bounds, own.basis.on_tests, settings, prior, overall)
    except NoFactor:
        if overall.factor is None or own.basis.on_cases is None or prior:
            raise
        found = calibrate_without_tests(method, as_tests(rows), own.basis.on_cases, settings, overall)
        found = replace(found, league=league, rests_on=scope.rests_on(rows) if len(rows) else "")
    doubts = (*_of_filter(method, league, own, evidence), *doubts_of_cases(own, overall))
    counted = pd.concat([part[[*NAMES, "synthetic"]] for part in (own.tests, own.cases, own.fe_tests)])
    return replace(
        found,
        **review(own, overall),
        n_synthetic=count_synthetic(counted),
        warnings=(*doubts, *found.warnings),
        other_leagues=_other_leagues(league, evidence),
    )


def _of_filter(method: str, league: str, own: League, evidence: FactorEvidence) -> list[str]:
    """What a filter has taken from the evidence."""
    tests, cases = evidence.sizes(method, league)
    lost = cases - len(own.cases)
    texts = {
        f"The filter leaves out all {tests} tests of this league. They may ask for a higher factor, or for none.": (
            tests and own.tests.empty
        ),
        f"The filter leaves out {lost} of the {cases} numerical cases.": lost and len(own.cases),
        f"The filter leaves out all {cases} numerical cases, so the factor rests on the tests alone.": (
            lost and own.cases.empty
        ),
    }
    return [*(text for text, applies in texts.items() if applies), *evidence.remarks * bool(len(own.cases))]


def _other_leagues(league: str, evidence: FactorEvidence) -> pd.DataFrame:
    table = evidence.table(key for key in evidence.entrants if key[1] != league).rename(columns={"unsupported": "note"})
    return table[[*OTHER_LEAGUES, *OF_CASES, "usable_strength", "unsafe_cases"]]
