"""The whole calibration of one set of tests."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from panelbench.fields.keys import NAMES
from panelbench.stats.calibration import resistance_factor, robustness
from panelbench.stats.calibration.annex_d import CHARACTERISTIC, Factors, NoFactor, Procedure, bounded, cov_of, log_sd
from panelbench.stats.calibration.bias_correction import BiasCorrection, bias_correction
from panelbench.stats.calibration.predictive import Knowledge, LogStudent
from panelbench.stats.dependence import Uncertainty
from panelbench.stats.distributions import outliers
from panelbench.stats.frames import stack
from panelbench.stats.population import listing
from panelbench.stats.settings import CalibrationSettings, StatsSettings

ABOUT_TEST = [*NAMES, "design", "interaction_index"]
TESTS = [*ABOUT_TEST, "test", "predicted"]
MODELS = ["model", "log_mean", "log_scale", "dof", "fractile_5", "fractile_design", "bias", "cov"]
RESISTANCE_FACTORS = ["model", *resistance_factor.COLUMNS]
# Differences that earn a warning: of b above the mean ratio, and of the sampled β below that of FORM.
B_ABOVE_MEAN = 1.02
BETA_SHORT = 0.1


@dataclass(frozen=True, eq=False, kw_only=True)
class Calibration(Factors):
    """The symbols are those of EN 1990 Annex D.8; docs/statistics.md defines them.

    `r_k` and `r_d` are multiples of the prediction. `gamma_M` divides the characteristic resistance; `gamma_M_star`
    divides, and `phi` multiplies, the prediction made with the nominal yield stress.
    """

    subject: str
    n: int
    designs: int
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
    exclusions: pd.DataFrame

    def to_dict(self) -> dict[str, object]:
        """Every field, the sample's first, as numbers, text, dictionaries and frames."""
        return {
            **dict.fromkeys(("subject", "n", "designs", "mean", "cov")),
            **vars(self),
            "assumptions": self.assumptions.model_dump(),
            "prior": self.prior and self.prior.model_dump(),
            "posterior": self.posterior.model_dump(),
            "bias_correction": self.bias_correction._asdict(),
        }


def as_tests(included: pd.DataFrame) -> pd.DataFrame:
    """Predictions as pairs of loads in kN, with the columns `TESTS`."""
    predicted = included["P_pred_kN"]
    return included[ABOUT_TEST].assign(test=included["ratio"] * predicted, predicted=predicted)


def calibrate_tests(
    subject: str,
    tests: pd.DataFrame,
    procedure: Procedure,
    settings: StatsSettings,
    exclusions: pd.DataFrame,
    prior: Knowledge | None = None,
) -> Calibration:
    """Calibrate on positive pairs with the columns `TESTS`, or raise NoFactor. `prior` does not enter Annex D.8."""
    written, known = procedure.on(tests), robustness.dependence(tests)
    ratios, designs = (tests["test"] / tests["predicted"]).to_numpy(), tests["design"].nunique()
    posterior = Knowledge.of(np.log(ratios)).after(prior)
    models = _models(np.log(ratios), known if designs < len(tests) else None, procedure, prior)
    phis, refusals = _resistance_factors(models, procedure, settings.seed)
    tests = tests.reset_index(drop=True).assign(
        ratio=ratios,
        outlier=outliers(ratios, settings.confidence),
        characteristic=lambda rows: written.r_k * rows["predicted"],
        design_value=lambda rows: written.r_d * rows["predicted"],
    )
    predictive = phis[phis["model"] == "predictive"]
    return Calibration(
        subject=subject,
        n=len(tests),
        designs=designs,
        n_effective=known.n_effective if known else None,
        mean=float(ratios.mean()),
        cov=float(ratios.std(ddof=1) / ratios.mean()),
        **vars(written),
        V_known=procedure.V_known is not None,
        V_rt_basis=procedure.basic.basis,
        mean_over_nominal=procedure.basic.mean_over_nominal,
        phi=float(predictive["phi"].iloc[0]),
        warnings=(*_doubts(tests, written, predictive, procedure.settings), *refusals),
        assumptions=procedure.settings,
        prior=prior,
        posterior=posterior,
        bias_correction=bias_correction(tests),
        basic_variables=procedure.basic.table,
        variants=robustness.variants(procedure, tests, written, known),
        model_uncertainty=pd.DataFrame([(name, *_row(m, written)) for name, m in models.items()], columns=MODELS),
        resistance_factors=phis,
        campaigns_left_out=robustness.campaigns_left_out(procedure, tests),
        more_tests=robustness.more_tests(procedure, len(tests), written),
        tests=tests,
        exclusions=exclusions,
    )


def _models(
    logs: np.ndarray, repeated: Uncertainty | None, procedure: Procedure, prior: Knowledge | None
) -> dict[str, LogStudent]:
    """The model uncertainty with its parameters taken as exact, as uncertain, and allowing for repeated designs."""
    sd, posterior = procedure.V_known and log_sd(procedure.V_known), Knowledge.of(logs).after(prior)
    models = {
        "lognormal": LogStudent(posterior.log_mean, sd or posterior.log_sd, np.inf),
        "predictive": posterior.predictive(sd),
    }
    if repeated:
        worth = Knowledge(log_mean=logs.mean(), log_sd=repeated.variance**0.5, n=repeated.n_effective, dof=repeated.dof)
        models["predictive, correlated designs"] = worth.after(prior).predictive(sd)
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
    """Only the side calculation for correlated designs may fail without an error; it is then dropped from `models`."""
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


def _doubts(tests: pd.DataFrame, written: Factors, phis: pd.DataFrame, settings: CalibrationSettings) -> list[str]:
    """What a reader must know before using the factors."""
    n, designs, ratios, sampled = len(tests), tests["design"].nunique(), tests["ratio"], phis["beta_sampled"].min()
    sample_V = cov_of(np.log(ratios).std())
    doubts = {
        f"The {n} tests are of {designs} design(s), and Annex D.8 counts them as independent. "
        "See the variant 'correlated designs'.": designs < n,
        f"b = {written.b:.3f} follows the largest specimens and exceeds the mean ratio, {ratios.mean():.3f}, which "
        "raises r_k and r_d. See the variant 'tests weigh equally in b'.": written.b > B_ABOVE_MEAN * ratios.mean(),
        f"The tests scatter more (V = {sample_V:.3f}) than the V that was given as known.": sample_V
        > written.V_delta * 1.001,
        f"Outliers, kept in: {listing(tests['specimen'][tests['outlier']])}.": tests["outlier"].any(),
        f"By sampling, phi reaches β = {sampled:.2f} only: FORM is optimistic here.": sampled
        < settings.beta - BETA_SHORT,
        f"The mean ratio is {ratios.mean():.3g}. Are test and prediction in one unit?": not 0.25 < ratios.mean() < 4,
    }
    return [text for text, applies in doubts.items() if applies]
