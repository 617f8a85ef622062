"""The whole calibration of one set of tests."""

import numpy as np
import pandas as pd
from scipy import special

from panelbench.fields.keys import NAMES
from panelbench.stats.calibration import resistance_factor, robustness
from panelbench.stats.calibration.annex_d import CHARACTERISTIC, Factors, NoFactor, Procedure, bounded, cov_of, log_sd
from panelbench.stats.calibration.bias_correction import BiasCorrection, bias_correction
from panelbench.stats.calibration.doubts import doubts_of
from panelbench.stats.calibration.league_factor import TESTS as ALL_TESTS
from panelbench.stats.calibration.league_factor import LeagueFactor
from panelbench.stats.calibration.predictive import Knowledge, LogStudent
from panelbench.stats.calibration.recommended import Recommendation, log_ratios, recommend, with_basic_variables
from panelbench.stats.calibration.result import Calibration as Calibration
from panelbench.stats.dependence import NO_SCATTER, Uncertainty, design_codes
from panelbench.stats.distributions import outliers
from panelbench.stats.frames import stack
from panelbench.stats.mixture import Mixture
from panelbench.stats.settings import CalibrationSettings, StatsSettings
from panelbench.stats.wording import worded

ABOUT_TEST = [*NAMES, "design", "interaction_index", "laboratory"]
TESTS = [*ABOUT_TEST, "test", "predicted", "flagged"]
MODELS = ["model", "log_mean", "log_scale", "dof", "fractile_5", "fractile_design", "bias", "cov"]
RESISTANCE_FACTORS = ["model", *resistance_factor.COLUMNS]


def as_tests(included: pd.DataFrame) -> pd.DataFrame:
    """Predictions as pairs of loads in kN, with the columns `TESTS`. With no axial load, the prediction counts as 1."""
    loads, ratios = (included[name].to_numpy(dtype=float) for name in ("P_pred_kN", "ratio"))
    predicted = np.where(loads > 0, loads, 1.0)
    pairs = {"test": ratios * predicted, "predicted": predicted, "flagged": included["status"].to_numpy() != "ok"}
    return pd.DataFrame({name: included[name].array for name in ABOUT_TEST} | pairs, copy=False)


def calibrate_tests(
    subject: str,
    tests: pd.DataFrame,
    bounds: pd.DataFrame,
    procedure: Procedure,
    settings: StatsSettings,
    prior: Knowledge | None = None,
    overall: LeagueFactor | None = None,
) -> Calibration:
    """Calibrate on positive pairs with the columns `TESTS`, or raise NoFactor.

    `bounds` are those that did not collapse. Neither they nor `prior` enter Annex D.8. `overall` is the factor on all
    the evidence; without it, these tests decide.
    """
    written, known = procedure.on(tests), robustness.dependence(tests)
    ratios, designs = (tests["test"] / tests["predicted"]).to_numpy(), tests["design"].nunique()
    own, of_tests = Knowledge.of(np.log(ratios), log_ratios(bounds)), recommend(tests, bounds, procedure)
    recommended = _restated(overall, procedure) if overall else of_tests
    repeated = _with_repeats(own, np.log(ratios), known) if known and designs < len(tests) else None
    models = _models(own, repeated, recommended, procedure, prior)
    phis, refusals = _resistance_factors(models, procedure, settings.seed)
    tests = tests.reset_index(drop=True).assign(
        ratio=ratios,
        outlier=outliers(ratios, design_codes(tests["laboratory"]), settings.confidence),
        characteristic=lambda rows: written.r_k * rows["predicted"],
        design_value=lambda rows: written.r_d * rows["predicted"],
    )
    predictive = phis[phis["model"] == "predictive"]
    return Calibration(
        subject=subject,
        gamma_M_star_recommended=recommended.factor,
        r_d_recommended=recommended.r_d,
        unsupported=worded(recommended.unsupported, procedure.numerical),
        gamma_M_star_tests=None if procedure.numerical else of_tests.factor,
        governed_by=overall.governed_by if overall else worded(ALL_TESTS, procedure.numerical) * bool(of_tests.factor),
        usable_strength=overall.usable_strength if overall else None,
        numerical=procedure.numerical,
        n=len(tests),
        designs=designs,
        laboratories=tests["laboratory"].nunique(),
        lower_bounds=len(bounds),
        n_effective=known.n_effective if known else None,
        mean=float(ratios.mean()),
        cov=float(ratios.std(ddof=1) / ratios.mean()),
        **vars(written),
        V_known=procedure.V_known is not None,
        V_rt_basis=procedure.basic.basis,
        borrowed_from=procedure.basic.borrowed_from,
        mean_over_nominal=procedure.basic.mean_over_nominal,
        phi=float(predictive["phi"].iloc[0]),
        warnings=(
            *doubts_of(tests, bounds, written, recommended.factor, predictive["beta_sampled"].min(), procedure),
            *(worded(text, procedure.numerical) for text in refusals),
        ),
        assumptions=procedure.settings,
        prior=prior,
        posterior=own.after(prior),
        bias_correction=bias_correction(tests),
        basic_variables=procedure.basic.table,
        variants=robustness.variants(procedure, tests, written, known),
        model_uncertainty=_model_table(models, procedure.settings),
        resistance_factors=phis,
        campaigns_left_out=robustness.campaigns_left_out(procedure, tests),
        more_tests=robustness.more_tests(procedure, len(tests), written),
        tests=tests,
    )


def calibrate_without_tests(
    subject: str, tests: pd.DataFrame, procedure: Procedure, settings: StatsSettings, overall: LeagueFactor
) -> Calibration:
    """For a factor from the numerical cases, where the `tests` are none or too few for Annex D."""
    recommended, ratios = _restated(overall, procedure), tests["test"] / tests["predicted"]
    assert recommended.model
    models = {"recommended": LogStudent.like(recommended.model, procedure.settings.target_index)}
    phis, refusals = _resistance_factors(models, procedure, settings.seed)
    return Calibration(
        subject=subject,
        gamma_M_star_recommended=recommended.factor,
        r_d_recommended=recommended.r_d,
        unsupported="",
        governed_by=overall.governed_by,
        usable_strength=overall.usable_strength,
        numerical=False,
        n=len(tests),
        designs=tests["design"].nunique(),
        laboratories=tests["laboratory"].nunique(),
        lower_bounds=0,
        n_effective=None,
        mean=float(ratios.mean()),
        cov=float(ratios.std() / ratios.mean()),
        **dict.fromkeys(Factors.__annotations__, np.nan) | {"V_rt": procedure.basic.V_rt},  # type: ignore[arg-type]
        V_known=False,
        V_rt_basis=procedure.basic.basis,
        mean_over_nominal=procedure.basic.mean_over_nominal,
        phi=float(phis["phi"].min()),
        warnings=tuple(refusals),
        assumptions=procedure.settings,
        prior=None,
        posterior=None,
        bias_correction=BiasCorrection(0, 0, "not offered: it needs tests"),
        basic_variables=procedure.basic.table,
        variants=pd.DataFrame(columns=robustness.VARIANTS),
        model_uncertainty=_model_table(models, procedure.settings),
        resistance_factors=phis,
        campaigns_left_out=pd.DataFrame(columns=robustness.LEFT_OUT),
        more_tests=pd.DataFrame(columns=robustness.MORE_TESTS),
        tests=tests.reset_index(drop=True).assign(ratio=ratios.to_numpy()),
    )


def _restated(overall: LeagueFactor, procedure: Procedure) -> Recommendation:
    """The governing factor with the basic variables of `procedure`, which are those that a calibration reports.

    The cases have sensitivities of their own. So their model is shifted until it gives the same factor with these.
    """
    if overall.factor is None:
        return Recommendation(unsupported=overall.unsupported)
    model = overall.candidates[overall.governed_by].model
    assert model
    r_d = 1 / (overall.factor * procedure.basic.mean_over_nominal)
    shift = np.log(r_d) - with_basic_variables(model, procedure).at([-procedure.settings.target_index])[0]
    return Recommendation(overall.factor, r_d, "", model + Mixture.normal(shift, 0.0))


def _with_repeats(own: Knowledge, logs: np.ndarray, known: Uncertainty) -> Knowledge:
    """The same at the effective sample size. The lower bounds' correction of the scatter is kept."""
    sd = float(np.sqrt(known.variance)) * own.log_sd / max(logs.std(ddof=1), NO_SCATTER)
    return Knowledge(log_mean=own.log_mean, log_sd=sd, n=known.n_effective, dof=known.dof)


def _models(
    own: Knowledge,
    repeated: Knowledge | None,
    recommended: Recommendation,
    procedure: Procedure,
    prior: Knowledge | None,
) -> dict[str, LogStudent]:
    """The model uncertainty with its parameters exact, uncertain, and allowing for designs and for laboratories."""
    sd, posterior = procedure.V_known and log_sd(procedure.V_known), own.after(prior)
    models = {
        "lognormal": LogStudent(posterior.log_mean, sd or posterior.log_sd, np.inf),
        "predictive": posterior.predictive(sd),
    }
    if repeated:
        models["predictive, correlated designs"] = repeated.after(prior).predictive(sd)
    if recommended.model and recommended.factor:
        models["recommended"] = LogStudent.like(recommended.model, procedure.settings.target_index)
    return models


def _model_table(models: dict[str, LogStudent], settings: CalibrationSettings) -> pd.DataFrame:
    return pd.DataFrame([(name, *_row(model, settings.target_index)) for name, model in models.items()], columns=MODELS)


def _row(model: LogStudent, index: float) -> tuple[float, ...]:
    """Parameters, fractiles, and the bias and COV of the lognormal with the same median and design fractile."""
    low, lowest = model.log_at(np.array([-special.ndtri(CHARACTERISTIC), -index]))
    spread = (model.location - lowest) / index
    bias = np.exp(bounded(model.location + spread**2 / 2))
    dof = model.dof if np.isfinite(model.dof) else np.nan
    return model.location, model.scale, dof, np.exp(low), np.exp(lowest), bias, cov_of(spread)


def _resistance_factors(
    models: dict[str, LogStudent], procedure: Procedure, seed: int
) -> tuple[pd.DataFrame, list[str]]:
    """Any but the first two models may fail without an error; it is then dropped from `models`."""
    parts, refusals = [], []
    for name, model in list(models.items()):
        try:
            table = resistance_factor.resistance_factors(model, procedure.basic, procedure.settings, seed)
        except NoFactor as refusal:
            if name in ("lognormal", "predictive"):
                raise
            refusals.append(f"The model '{name}' is left out: {refusal.reason}.")
            del models[name]
        else:
            parts.append(({"model": name}, table))
    return stack(parts, RESISTANCE_FACTORS), refusals
