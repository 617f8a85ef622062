"""The one factor to use: the design value of a new laboratory's panel of a new design, or why there is none."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from panelbench.stats.calibration.annex_d import FEWEST_TESTS, NoFactor, Procedure, log_sd, too_few
from panelbench.stats.dependence import FEWEST_DESIGNS, design_codes
from panelbench.stats.laboratories import Posterior, Sample, fit_laboratories
from panelbench.stats.leagues import in_order
from panelbench.stats.mixture import Mixture


class Recommendation(NamedTuple):
    """`r_d` multiplies the prediction at mean values, and `factor` divides that at nominal ones.

    Both are None where `unsupported` gives the reason. `model` is that of ln(test / predicted), if there is one.
    """

    factor: float | None = None
    r_d: float | None = None
    unsupported: str = ""
    model: Mixture | None = None


def main_league(included: pd.DataFrame, wanted: str = "") -> str:
    """The league that is `wanted`, or else the first, that has enough tests for a factor; failing that, the largest."""
    sizes = included.groupby("league")["design"].agg(["size", "nunique"])
    enough = set(sizes.index[(sizes["size"] >= FEWEST_TESTS) & (sizes["nunique"] >= FEWEST_DESIGNS)])
    return next((league for league in (wanted, *in_order(enough)) if league in enough), str(sizes["size"].idxmax()))


def log_ratios(tests: pd.DataFrame) -> np.ndarray:
    return np.asarray(np.log(tests["test"].to_numpy(dtype=float) / tests["predicted"].to_numpy(dtype=float)))


def posterior_of(tests: pd.DataFrame, bounds: pd.DataFrame, procedure: Procedure) -> Posterior:
    """The model of laboratory, design and specimen, or NoFactor if the tests are too few for it."""
    designs = design_codes(tests["design"])
    if procedure.V_known is None and len(tests) < FEWEST_TESTS:
        raise too_few(len(tests), FEWEST_TESTS)
    if procedure.V_known is None and designs.max() + 1 < FEWEST_DESIGNS:
        reason = f"the tests are of {designs.max() + 1} design(s), and {FEWEST_DESIGNS} are needed"
        raise NoFactor(reason, "Add tests of other designs.")
    labs = design_codes(np.concatenate([tests["laboratory"], bounds["laboratory"]]))
    sample = Sample(log_ratios(tests), designs, labs[: len(tests)], log_ratios(bounds), labs[len(tests) :])
    prior = None if procedure.numerical else procedure.settings.laboratories
    return fit_laboratories(sample, prior, procedure.V_known and log_sd(procedure.V_known))


def recommend(tests: pd.DataFrame, bounds: pd.DataFrame, procedure: Procedure) -> Recommendation:
    """From the tests, and from the `bounds`: those that did not collapse."""
    try:
        return from_model(posterior_of(tests, bounds, procedure).predictive, tests, procedure)
    except NoFactor as refusal:
        return Recommendation(unsupported=refusal.reason)


def from_model(model: Mixture, tests: pd.DataFrame, procedure: Procedure) -> Recommendation:
    """The fractile Φ(−αR β) of the model's error times that of the basic variables.

    There is no factor where it would exceed `largest_factor`, with the method's bias or without it.
    """
    if tests["flagged"].all():
        return Recommendation(unsupported="every test is outside the method's validity", model=model)
    settings, variance = procedure.settings, log_sd(procedure.basic.V_rt) ** 2
    median, design = (model + Mixture.normal(-variance / 2, variance)).at([0.0, -settings.alpha_R * settings.beta])
    over, limit = procedure.basic.mean_over_nominal, settings.largest_factor
    if median - design > np.log(limit * over):
        reason = f"the tests are too few or scatter too much for a factor of {limit:g} or less"
    elif -design > np.log(limit * over):
        reason = f"the method overrates strength so much that its factor would exceed {limit:g}"
    else:
        return Recommendation(float(np.exp(-design) / over), float(np.exp(design)), "", model)
    return Recommendation(unsupported=reason, model=model)
