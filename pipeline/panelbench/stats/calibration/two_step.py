"""Tests and finite elements together: test / predicted = (test / FE) × (FE / predicted).

The two errors are independent, and each has a posterior from its own evidence alone. So no number of numerical cases
makes up for a lack of tests.
"""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from panelbench.notebook import Plotted
from panelbench.stats import scope
from panelbench.stats.calibration.annex_d import NoFactor, Procedure, cov_of
from panelbench.stats.calibration.fe_error import FeError
from panelbench.stats.calibration.recommended import (
    ALL_FLAGGED,
    Ratios,
    Recommendation,
    from_model,
    main_league,
    posterior_of,
)
from panelbench.stats.calibration.result import short_repr
from panelbench.stats.caveats import doubts
from panelbench.stats.laboratories import Posterior
from panelbench.stats.population import Population, count_synthetic, listing
from panelbench.stats.settings import CalibrationSettings
from panelbench.stats.wording import worded

NO_CREDIT = "The tests are of another kind of structure, so their bias above 1 is not credited to the factor."
STEPS = ["step", "n", "designs", "laboratories", "mean", "cov", "median", "cov_model", "fractile_design"]


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class TwoStep(Plotted):
    """A factor from test / FE on the tests and FE / predicted on the numerical cases. `plot()` draws the steps.

    Attributes
    ----------
    subject, fe_method, league : str
        The method, the FE model that predicted the tests, and the kind of structure and class of load.
    gamma_M_star_recommended : float or None
        The two-step factor. With the nominal yield stress, the predicted strength must carry it times every design
        load. It is None where the evidence supports none.
    unsupported : str
        Why there is no factor; empty if there is one.
    r_d_recommended : float or None
        Its design resistance over the prediction with mean or measured values.
    steps : pandas.DataFrame
        The bias and scatter of each step, and of both together.
    rests_on, tests_rest_on, imperfections : str
        The range of the cases and of the tests, and the imperfections that the factor assumes.
    unlike : tuple of str
        The respects in which no test resembles the cases.
    V_rt, mean_over_nominal : float
        The COV of the prediction from its inputs, and the prediction at the mean over that at the nominal yield stress.
    n_synthetic : int
        The number of made-up tests and cases that were counted.
    warnings : tuple of str
        What to beware of.
    assumptions : object
        The section `calibration` of `params.yaml`, as it was used.
    other_leagues, exclusions : pandas.DataFrame
        The method's factors in its other leagues, and the cases that do not count.

    Examples
    --------
    >>> import panelbench
    >>> panelbench.calibrate("csa-s16", two_step=True).steps["step"].tolist()
    ['test / FE', 'FE / predicted', 'both together']
    """

    subject: str
    fe_method: str
    league: str
    gamma_M_star_recommended: float | None
    r_d_recommended: float | None
    unsupported: str
    steps: pd.DataFrame
    rests_on: str
    tests_rest_on: str
    unlike: tuple[str, ...]
    imperfections: str
    V_rt: float
    mean_over_nominal: float
    n_synthetic: int = 0
    warnings: tuple[str, ...]
    assumptions: CalibrationSettings
    other_leagues: pd.DataFrame = field(default_factory=pd.DataFrame)
    exclusions: pd.DataFrame = field(default_factory=pd.DataFrame)

    def to_dict(self) -> dict[str, object]:
        """Every field as numbers, text, dictionaries and frames."""
        return {**vars(self), "assumptions": self.assumptions.model_dump()}

    def __repr__(self) -> str:
        return short_repr(self, "{} tests and {} cases".format(*self.steps["n"]))


def calibrate_in_two_steps(tests: Population, cases: Population, procedure: Procedure) -> TwoStep:
    """`tests` holds the FE model's predictions of tests, and `cases` one method's of numerical cases in one league.

    The tests of that league are used if they are enough, and otherwise those of the main one.
    """
    tests = tests.in_league(main_league(tests.included, cases.included["league"].iloc[0]))
    first = _posterior(tests, replace(procedure, numerical=False))
    second = _posterior(cases, replace(procedure, numerical=True))
    fe_error = FeError.fit(tests.counted, cases.included["structure"].iloc[0], procedure.settings)
    model, index = fe_error.model + second.predictive, procedure.settings.target_index
    all_flagged = cases.included["status"].ne("ok").all()
    found = Recommendation(unsupported=ALL_FLAGGED) if all_flagged else from_model(model, procedure)
    parts = [_step("test / FE", tests.included, first, index), _step("FE / predicted", cases.included, second, index)]
    median, design = np.exp(model.at([0.0, -index]))
    both = {
        "step": "both together",
        "mean": parts[0]["mean"] * parts[1]["mean"],
        **{key: np.sqrt((1 + parts[0][key] ** 2) * (1 + parts[1][key] ** 2) - 1) for key in ("cov", "cov_model")},
        "median": median,
        "fractile_design": design,
    }
    fe_method = str(tests.included["method"].iloc[0])
    return TwoStep(
        subject=str(cases.included["method"].iloc[0]),
        fe_method=fe_method,
        league=str(cases.included["league"].iloc[0]),
        gamma_M_star_recommended=found.factor,
        r_d_recommended=found.r_d,
        unsupported=found.unsupported.replace("every test", "every case").replace("the tests", "the tests or cases"),
        steps=pd.DataFrame([*parts, both], columns=STEPS).astype(dict.fromkeys(STEPS[1:4], "Int64")),
        rests_on=scope.rests_on(cases.included),
        tests_rest_on=scope.rests_on(tests.included),
        unlike=tuple(scope.unlike(cases.included, tests.included)),
        imperfections=scope.imperfections(cases.included),
        V_rt=procedure.basic.V_rt,
        mean_over_nominal=procedure.basic.mean_over_nominal,
        n_synthetic=count_synthetic(tests.included) + count_synthetic(cases.included),
        warnings=(
            f"The factor holds only if the cases come from the same FE model as the predictions by {fe_method}.",
            *([NO_CREDIT] if fe_error.withheld else _unknown_bows(tests.included)),
            *doubts(cases.included.assign(ratio_stronger_bow=np.nan), numerical=True),
            *(_lower_bounds(own.bounds, word) for own, word in ((tests, "test"), (cases, "case")) if len(own.bounds)),
            *(f"In test / FE: {text}" for text in doubts(tests.included.assign(ratio_stronger_bow=np.nan), False)),
        ),
        assumptions=procedure.settings,
    )


def _posterior(population: Population, procedure: Procedure) -> Posterior:
    try:
        return posterior_of(Ratios.of(population.counted), procedure)
    except NoFactor as refusal:
        step = "FE / predicted" if procedure.numerical else "test / FE"
        reason, remedy = (worded(text, procedure.numerical) for text in (refusal.reason, refusal.remedy))
        raise NoFactor(f"for {step}, {reason}", remedy) from None


def _step(name: str, rows: pd.DataFrame, posterior: Posterior, index: float) -> dict[str, float]:
    """The sample's mean and COV, and the model's median, COV and design fractile."""
    ratios, (median, design) = rows["ratio"], np.exp(posterior.predictive.at([0.0, -index]))
    labs = rows["laboratory"].nunique() if posterior.between.any() else None
    sample = (len(rows), rows["design"].nunique(), labs, ratios.mean(), ratios.std() / ratios.mean())
    model = (median, cov_of(float(np.sqrt(posterior.variance_at(0.5)))), design)
    return dict(zip(STEPS, (name, *sample, *model), strict=True))  # type: ignore[arg-type]


def _lower_bounds(bounds: pd.DataFrame, word: str) -> str:
    return f"{len(bounds)} {word}(s) did not collapse, and enter as lower bounds: {listing(bounds['specimen'])}."


def _unknown_bows(tests: pd.DataFrame) -> list[str]:
    unknown = (tests["w0_stiffener"].isna() & (tests["stiffener"] != "none")).sum()
    text = (
        f"The bow's direction is unknown in {unknown} of the {len(tests)} tests. A bias of test / FE that comes from "
        "taking the weaker direction does not carry over to a panel whose bow is known."
    )
    return [text] if unknown else []
