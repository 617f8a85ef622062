"""The result of a calibration."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from panelbench.notebook import Plotted
from panelbench.stats.calibration.annex_d import Factors
from panelbench.stats.calibration.bias_correction import BiasCorrection
from panelbench.stats.calibration.predictive import Knowledge
from panelbench.stats.settings import CalibrationSettings


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Calibration(Factors, Plotted):
    """The safety factor of one method in one league, with all that it rests on. Every figure is without a unit.

    `plot()` draws the tests' ratios against the design resistance, and the factor that each kind of evidence asks for.

    Attributes
    ----------
    subject, league : str
        The method, and the kind of structure and class of load.
    gamma_M_star_recommended : float or None
        The factor to use. With the nominal yield stress, the predicted strength must carry it times every design load.
        It covers unflagged panels only. It is None where the evidence supports none.
    unsupported : str
        Why there is no factor; empty if there is one.
    numerical : bool
        Whether the numerical cases stand in the place of the tests.
    r_d_recommended : float or None
        Its design resistance over the prediction with mean or measured values.
    gamma_M_star_tests : float or None
        The factor from the tests alone.
    governed_by : str
        The row of `evidence` that asks for the largest factor.
    evidence : pandas.DataFrame
        The factor that each kind of evidence asks for.
    usable_strength : float or None
        The mean of design strength / FE strength on the unflagged numerical cases.
    n, designs, laboratories, lower_bounds, n_synthetic : int
        The numbers of tests, of their designs and laboratories, of tests that did not collapse, and of made-up tests
        and cases that were counted.
    n_effective : float or None
        The number of independent tests that these are worth.
    mean, cov : float
        Of test / predicted.
    n_cases, flagged_cases, mean_cases, cov_cases : int or float
        The same for FE / predicted on the numerical cases.
    rests_on, cases_rest_on : str
        The range of the tested panels, and of the unflagged cases.
    worst_case : dict or None
        The `campaign`, `specimen` and `ratio` of the lowest unflagged case, and its `reliability_index` at this factor.
        The target is αR β.
    unsafe_region : str
        Where the method's validity range lets clearly unsafe cases through; empty if nowhere.
    left_out : pandas.DataFrame
        The factor without each design, each laboratory and the worst case.
    factor_range : tuple of float or None
        The least and the largest of those.
    laboratory_prior : pandas.DataFrame
        The factor for other degrees of freedom of the assumed scatter between laboratories.
    warnings : tuple of str
        What to beware of, the weightiest first.
    b, V_delta, V_rt, V_r, Q_delta, Q_rt, Q, alpha_delta, alpha_rt : float
        The bias, COVs and weights of EN 1990 Annex D.8 on the tests; NaN with too few tests.
    k_n, k_dn, k_inf, k_d_inf, r_k, r_d, gamma_M, gamma_M_star : float
        Its fractile factors, resistances and partial factors, as the manual's page on statistics defines them.
    V_known : bool
        Whether `V_delta` was given, and not estimated.
    V_rt_basis, borrowed_from : str
        How `V_rt` was found, and the method whose sensitivities give it, if not this one.
    basic_variables : pandas.DataFrame
        What each input adds to `V_rt`.
    mean_over_nominal : float
        The prediction at the mean yield stress over that at the nominal one.
    variants, campaigns_left_out : pandas.DataFrame
        Annex D's factors with each of its assumptions changed, and without each campaign.
    bias_correction : tuple
        Whether a bias that varies with the interaction index would lower the scatter.
    prior, posterior : object or None
        What earlier tests say of ln(test / predicted), and what these add up to with them.
    assumptions : object
        The section `calibration` of `params.yaml`, as it was used.
    phi : float
        The resistance factor by FORM on the tests, or on the cases where the tests are too few.
    model_uncertainty, resistance_factors : pandas.DataFrame
        Distributions of test / predicted for a reliability program, and the resistance factor for each.
    more_tests, outlook : pandas.DataFrame
        How many more tests lower a factor. With `lower_by`, `outlook` has the simulated recommended factor after
        ever larger programmes of tests.
    tests, exclusions, other_leagues : pandas.DataFrame
        The tests that count, those that do not, and the method's factors in its other leagues.

    Examples
    --------
    >>> import panelbench
    >>> found = panelbench.calibrate("csa-s16")
    >>> found.gamma_M_star_recommended >= found.gamma_M_star_tests
    True
    """

    subject: str
    gamma_M_star_recommended: float | None
    r_d_recommended: float | None
    unsupported: str
    gamma_M_star_tests: float | None = None
    governed_by: str = ""
    usable_strength: float | None = None
    league: str = ""
    rests_on: str = ""
    numerical: bool
    n: int
    designs: int
    laboratories: int
    lower_bounds: int
    n_synthetic: int = 0
    n_effective: float | None
    mean: float
    cov: float
    n_cases: int = 0
    mean_cases: float = np.nan
    cov_cases: float = np.nan
    flagged_cases: int = 0
    cases_rest_on: str = ""
    worst_case: dict[str, Any] | None = None
    unsafe_region: str = ""
    factor_range: tuple[float, float] | None = None
    V_known: bool
    V_rt_basis: str
    borrowed_from: str = ""
    mean_over_nominal: float
    phi: float
    warnings: tuple[str, ...]
    assumptions: CalibrationSettings
    prior: Knowledge | None
    posterior: Knowledge | None
    bias_correction: BiasCorrection
    evidence: pd.DataFrame = field(default_factory=pd.DataFrame)
    left_out: pd.DataFrame = field(default_factory=pd.DataFrame)
    laboratory_prior: pd.DataFrame = field(default_factory=pd.DataFrame)
    basic_variables: pd.DataFrame
    variants: pd.DataFrame
    model_uncertainty: pd.DataFrame
    resistance_factors: pd.DataFrame
    campaigns_left_out: pd.DataFrame
    more_tests: pd.DataFrame
    outlook: pd.DataFrame = field(default_factory=pd.DataFrame)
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
            "posterior": self.posterior and self.posterior.model_dump(),
            "bias_correction": self.bias_correction._asdict(),
        }

    def __repr__(self) -> str:
        counts = {"cases" if self.numerical else "tests": self.n} | ({"cases": self.n_cases} if self.n_cases else {})
        sample = " and ".join(f"{count} {kind}" for kind, count in counts.items())
        return short_repr(self, sample + (f", governed by {self.governed_by}" if self.governed_by else ""))


def short_repr(found: Any, sample: str) -> str:
    """One line for a `Calibration` or a `TwoStep`."""
    factor = found.gamma_M_star_recommended
    answer = f"γM* = {factor:.2f}" if factor else f"no factor ({found.unsupported})"
    subject = f"{found.subject} ({found.league})" if found.league else found.subject
    synthetic = f"; {found.n_synthetic} SYNTHETIC" * bool(found.n_synthetic)
    return f"<{type(found).__name__} of {subject}: {answer}; {sample}{synthetic}; {len(found.warnings)} warning(s)>"
