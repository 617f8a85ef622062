"""The calibration of a method on its predictions, and of every method as tables."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import pandas as pd

from panelbench.stats import scope
from panelbench.stats.basis import Basis
from panelbench.stats.calibration import robustness
from panelbench.stats.calibration.annex_d import Factors, NoFactor, Procedure
from panelbench.stats.calibration.bias_correction import BiasCorrection
from panelbench.stats.calibration.calibrate import MODELS, RESISTANCE_FACTORS, Calibration, as_tests, calibrate_tests
from panelbench.stats.calibration.evidence import Entrant
from panelbench.stats.calibration.league_factor import LeagueFactor
from panelbench.stats.calibration.predictive import Knowledge
from panelbench.stats.calibration.two_step import TwoStep
from panelbench.stats.caveats import doubts
from panelbench.stats.frames import stack
from panelbench.stats.leagues import ENTRANT, in_order, place_in_order
from panelbench.stats.population import Population, count_synthetic
from panelbench.stats.settings import StatsSettings

VALUES = [
    "gamma_M_star_recommended", "r_d_recommended", "n", "designs", "laboratories", "lower_bounds", "n_effective",
    "mean", "cov", *Factors.__annotations__, "mean_over_nominal", "phi", "rests_on",
    "gamma_M_star_tests", "governed_by",
]  # fmt: skip
COUNTS = dict.fromkeys(("designs", "laboratories", "lower_bounds"), "Int64")
# Each table's name, with the field of a Calibration that it gathers and its columns.
DETAILS = {
    "calibration_variants": ("variants", robustness.VARIANTS),
    "model_uncertainty": ("model_uncertainty", MODELS),
    "resistance_factors": ("resistance_factors", RESISTANCE_FACTORS),
    "campaigns_left_out": ("campaigns_left_out", robustness.LEFT_OUT),
    "more_tests": ("more_tests", robustness.MORE_TESTS),
}
OTHER_LEAGUES = ["league", "n", "mean", "cov", "gamma_M_star_recommended", "note"]
TABLES = ("calibration", *DETAILS, "bias_corrections")


def calibrate_method(
    rows: pd.DataFrame,
    bounds: pd.DataFrame,
    procedure: Procedure,
    settings: StatsSettings,
    prior: Knowledge | None = None,
    overall: LeagueFactor | None = None,
) -> Calibration:
    """From one method's predictions in one league, and its `bounds` there."""
    method, league = rows[ENTRANT].iloc[0]
    found = calibrate_tests(method, as_tests(rows), as_tests(bounds), procedure, settings, prior, overall)
    warnings = (*doubts(rows, procedure.numerical), *found.warnings)
    return replace(
        found, n_synthetic=count_synthetic(rows), league=league, rests_on=scope.rests_on(rows), warnings=warnings
    )


def other_leagues(
    population: Population, main: str, calculate: Callable[[Population], Calibration | TwoStep]
) -> pd.DataFrame:
    """The recommended factor of each of one method's leagues but `main`."""
    rows = []
    for league in in_order(set(population.included["league"]) - {main}):
        own = population.in_league(league)
        ratios = own.included["ratio"]
        try:
            found = calculate(own)
            factor, note = found.gamma_M_star_recommended, found.unsupported
        except NoFactor as refusal:
            factor, note = None, refusal.reason
        rows.append((league, len(ratios), ratios.mean(), ratios.std() / ratios.mean(), factor, note))
    return pd.DataFrame(rows, columns=OTHER_LEAGUES).astype({"gamma_M_star_recommended": float})


def calibrate_methods(
    population: Population, basis: Basis, overall: Mapping[Entrant, LeagueFactor]
) -> dict[str, pd.DataFrame]:
    """The `TABLES`. A method that gives no factor has a row in `calibration` that says why, and none in the others.

    `overall` has the factors on all the evidence.
    """
    rows, found, bounds = [], [], population.bounds
    ordered = population.included.sort_values("league", key=place_in_order, kind="stable")
    for (method, league), own in sorted(ordered.groupby(ENTRANT, sort=False), key=lambda group: group[0][0]):
        keys = {"method": method, "league": league}
        try:
            lower = bounds[(bounds["method"] == method) & (bounds["league"] == league)]
            result = calibrate_method(own, lower, basis.procedure(own), basis.stats, None, overall[method, league])
        except NoFactor as refusal:
            factor = overall[method, league].factor
            note = f"{'no figures by Annex D' if factor else 'no factor'}: {refusal.reason}"
            rows.append({**keys, "gamma_M_star_recommended": factor, "n": len(own), "note": note})
            continue
        found.append((keys, result))
        notes = [
            result.unsupported and f"no factor is recommended: {result.unsupported}",
            "" if len(result.basic_variables) and not result.borrowed_from else result.V_rt_basis,
        ]
        values = {name: getattr(result, name) for name in VALUES}
        rows.append({**keys, **values, "note": "; ".join(filter(None, notes)), "warnings": " ".join(result.warnings)})
    corrections = [(*keys.values(), *result.bias_correction) for keys, result in found]
    return {
        "calibration": pd.DataFrame(rows, columns=[*ENTRANT, *VALUES, "note", "warnings"]).astype(
            COUNTS | dict.fromkeys([*VALUES[:2], "gamma_M_star_tests"], "float")
        ),
        **{
            name: stack(((keys, getattr(result, field)) for keys, result in found), [*ENTRANT, *columns])
            for name, (field, columns) in DETAILS.items()
        },
        "bias_corrections": pd.DataFrame(corrections, columns=[*ENTRANT, *BiasCorrection._fields]).astype(
            dict.fromkeys(BiasCorrection._field_defaults, float)
        ),
    }
