"""The whole calibration of one set of tests."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy import special

from panelbench.fields.keys import NAMES
from panelbench.stats.calibration import resistance_factor, robustness
from panelbench.stats.calibration.annex_d import CHARACTERISTIC, Factors, NoFactor, Procedure, bounded, cov_of, log_sd
from panelbench.stats.calibration.bias_correction import BiasCorrection, bias_correction
from panelbench.stats.calibration.doubts import doubts_of
from panelbench.stats.calibration.predictive import Knowledge, LogStudent
from panelbench.stats.calibration.recommended import Recommendation, log_ratios, recommend
from panelbench.stats.dependence import NO_SCATTER, Uncertainty, design_codes
from panelbench.stats.distributions import outliers
from panelbench.stats.frames import stack
from panelbench.stats.settings import CalibrationSettings, StatsSettings
from panelbench.stats.wording import worded

ABOUT_TEST = [*NAMES, "design", "interaction_index", "laboratory"]
TESTS = [*ABOUT_TEST, "test", "predicted", "flagged"]
MODELS = ["model", "log_mean", "log_scale", "dof", "fractile_5", "fractile_design", "bias", "cov"]
RESISTANCE_FACTORS = ["model", *resistance_factor.COLUMNS]


@dataclass(frozen=True, eq=False, kw_only=True)
class Calibration(Factors):
    """The symbols are those of EN 1990 Annex D.8; docs/statistics.md defines them.

    `gamma_M_star_recommended` is the factor to use: it divides the prediction made with the nominal yield stress, and
    allows for designs, laboratories and unequal sizes. It is None where `unsupported` says why. `rests_on` gives the
    range of the panels, which are of one `league`; `other_leagues` has the factors of the rest.

    `r_k` and `r_d` are multiples of the prediction. `gamma_M` divides the characteristic resistance; `gamma_M_star`
    divides, and `phi` multiplies, the prediction made with the nominal yield stress.
    """

    subject: str
    gamma_M_star_recommended: float | None
    r_d_recommended: float | None
    unsupported: str
    league: str = ""
    rests_on: str = ""
    numerical: bool
    n: int
    designs: int
    laboratories: int
    lower_bounds: int
    n_effective: float | None
    mean: float
    cov: float
    V_known: bool
    V_rt_basis: str
    mean_over_nominal: float
    phi: float
    warnings: tuple[str, ...]
    assumptions: CalibrationSettings
    prior: Knowledge | None
    posterior: Knowledge
    bias_correction: BiasCorrection
    basic_variables: pd.DataFrame
    variants: pd.DataFrame
    model_uncertainty: pd.DataFrame
    resistance_factors: pd.DataFrame
    campaigns_left_out: pd.DataFrame
    more_tests: pd.DataFrame
    tests: pd.DataFrame
    exclusions: pd.DataFrame = field(default_factory=pd.DataFrame)
    other_leagues: pd.DataFrame = field(default_factory=pd.DataFrame)

    def to_dict(self) -> dict[str, object]:
        """Every field, the answer and the sample's first, as numbers, text, dictionaries and frames."""
        return {
            **dict.fromkeys(("subject", "gamma_M_star_recommended", "unsupported", "rests_on", "n", "designs")),
            **vars(self),
            "assumptions": self.assumptions.model_dump(),
            "prior": self.prior and self.prior.model_dump(),
            "posterior": self.posterior.model_dump(),
            "bias_correction": self.bias_correction._asdict(),
        }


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
) -> Calibration:
    """Calibrate on positive pairs with the columns `TESTS`, or raise NoFactor.

    `bounds` are those that did not collapse. Neither they nor `prior` enter Annex D.8.
    """
    written, known = procedure.on(tests), robustness.dependence(tests)
    ratios, designs = (tests["test"] / tests["predicted"]).to_numpy(), tests["design"].nunique()
    own, recommended = Knowledge.of(np.log(ratios), log_ratios(bounds)), recommend(tests, bounds, procedure)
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
        model_uncertainty=pd.DataFrame([(name, *_row(m, written)) for name, m in models.items()], columns=MODELS),
        resistance_factors=phis,
        campaigns_left_out=robustness.campaigns_left_out(procedure, tests),
        more_tests=robustness.more_tests(procedure, len(tests), written),
        tests=tests,
    )


def _with_repeats(own: Knowledge, logs: np.ndarray, known: Uncertainty) -> Knowledge:
    """At the effective size. What lower bounds did to the scatter is kept."""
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
        models["recommended"] = LogStudent.like(recommended.model, procedure.settings.alpha_R * procedure.settings.beta)
    return models


def _row(model: LogStudent, written: Factors) -> tuple[float, ...]:
    """Parameters, fractiles, and the bias and COV of the lognormal with the same median and design fractile."""
    low, lowest = model.log_at(np.array([-special.ndtri(CHARACTERISTIC), -written.k_d_inf]))
    spread = (model.location - lowest) / written.k_d_inf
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
