"""From ratios to a factor: the design value of a new laboratory's panel of a new design, or why there is none."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from panelbench.mechanics.arrays import Array, Index, Mask
from panelbench.stats.calibration.annex_d import FEWEST_TESTS, NoFactor, Procedure, log_sd, too_few
from panelbench.stats.dependence import FEWEST_DESIGNS, design_codes
from panelbench.stats.laboratories import Posterior, Sample, fit_laboratories
from panelbench.stats.leagues import in_order
from panelbench.stats.mixture import Mixture

ALL_FLAGGED = "every test is outside the method's validity"
# A median ratio above this, or below its inverse, is taken for a mistake.
LARGEST_BIAS = 3


class Ratios(NamedTuple):
    """ln(observed / predicted) of tests or of numerical cases, with the codes of their designs and laboratories.

    `lower_bound` marks the specimens that did not collapse.
    """

    logs: Array
    designs: Index
    laboratories: Index
    flagged: Mask
    lower_bound: Mask

    @classmethod
    def of(cls, rows: pd.DataFrame) -> "Ratios":
        """From the columns `ratio`, `design`, `laboratory` and `status`, and `lower_bound` if it is there."""
        logs = np.log(rows["ratio"].to_numpy(dtype=float))
        bound = rows["lower_bound"].to_numpy(dtype=bool) if "lower_bound" in rows else np.zeros(len(rows), dtype=bool)
        codes = design_codes(rows["design"]), design_codes(rows["laboratory"])
        return cls(logs, *codes, rows["status"].to_numpy() != "ok", bound)

    @classmethod
    def of_pairs(cls, tests: pd.DataFrame, bounds: pd.DataFrame) -> "Ratios":
        """From the columns `test`, `predicted`, `design`, `laboratory` and `flagged` of both frames."""
        rows = pd.concat([tests, bounds]) if len(bounds) else tests
        codes = design_codes(rows["design"]), design_codes(rows["laboratory"])
        return cls(log_ratios(rows), *codes, rows["flagged"].to_numpy(dtype=bool), np.arange(len(rows)) >= len(tests))

    def where(self, kept: Mask) -> "Ratios":
        return Ratios(*(values[kept] for values in self))  # type: ignore[arg-type]

    @property
    def n(self) -> int:
        """The number of specimens that collapsed."""
        return int(np.sum(~self.lower_bound))

    def shortage(self, V_known: float | None = None) -> NoFactor | None:
        """Why these are too few for a model of their error, if they are."""
        fewest, designs = FEWEST_TESTS if V_known is None else 2, len(np.unique(self.designs[~self.lower_bound]))
        if self.n < fewest:
            return too_few(self.n, fewest)
        if V_known is None and designs < FEWEST_DESIGNS:
            reason = f"the tests are of {designs} design(s), and {FEWEST_DESIGNS} are needed"
            return NoFactor(reason, "Add tests of other designs.")
        return None


class Recommendation(NamedTuple):
    """`r_d` multiplies the failure loads at mean values, and `factor` divides those at nominal ones, all alike.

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


def posterior_of(ratios: Ratios, procedure: Procedure) -> Posterior:
    """The model of laboratory, design and specimen, or NoFactor if the ratios are too few for it."""
    if shortage := ratios.shortage(procedure.V_known):
        raise shortage
    exact, bounds = ratios.where(~ratios.lower_bound), ratios.where(ratios.lower_bound)
    sample = Sample(exact.logs, exact.designs, exact.laboratories, bounds.logs, bounds.laboratories)
    prior = None if procedure.numerical else procedure.settings.laboratories
    return fit_laboratories(sample, prior, procedure.V_known and log_sd(procedure.V_known))


def recommend(tests: pd.DataFrame, bounds: pd.DataFrame, procedure: Procedure) -> Recommendation:
    """The factor of these tests alone, flagged or not. `bounds` are those that did not collapse."""
    found = from_ratios(Ratios.of_pairs(tests, bounds), procedure)
    return (
        Recommendation(unsupported=ALL_FLAGGED, model=found.model) if found.model and tests["flagged"].all() else found
    )


def from_ratios(ratios: Ratios, procedure: Procedure) -> Recommendation:
    try:
        return from_model(posterior_of(ratios, procedure).predictive, procedure)
    except NoFactor as refusal:
        return Recommendation(unsupported=refusal.reason)


def with_basic_variables(model: Mixture, procedure: Procedure) -> Mixture:
    """ln(resistance / prediction at mean values): the model's error times a lognormal of mean 1 and COV V_rt."""
    variance = log_sd(procedure.basic.V_rt) ** 2
    return model + Mixture.normal(-variance / 2, variance)


def from_model(model: Mixture, procedure: Procedure) -> Recommendation:
    """The factor that takes a prediction at nominal values to the fractile Φ(−αR β) of the resistance.

    There is no factor where it would exceed `largest_factor`, with the method's bias or without it.
    """
    settings = procedure.settings
    median, design = with_basic_variables(model, procedure).at([0.0, -settings.target_index])
    mean_over_nominal, limit = procedure.basic.mean_over_nominal, settings.largest_factor
    if median - design > np.log(limit * mean_over_nominal):
        reason = f"the tests are too few or scatter too much for a factor of {limit:g} or less"
    elif -design > np.log(limit * mean_over_nominal):
        reason = f"the method overrates strength so much that its factor would exceed {limit:g}"
    elif abs(median) > np.log(LARGEST_BIAS):
        reason = f"test / predicted is about {np.exp(median):.4g}, so the units or the columns may be wrong"
    else:
        return Recommendation(float(np.exp(-design) / mean_over_nominal), float(np.exp(design)), "", model)
    return Recommendation(unsupported=reason, model=model)
