"""The ways of leaving data out of a fit, and the predictions of what is left out."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from panelbench.mechanics.arrays import Array, Mask
from panelbench.stats.dependence import design_codes
from panelbench.stats.fitting.least_squares import Coefficients, Problem
from panelbench.stats.summary import summarise

MOST_FOLDS, BANDS = 10, 4
BANDED = {"column_slenderness": "λ", "beta": "β"}
FIGURES = ["n", "mean", "cov", "min"]


class Fold(NamedTuple):
    """The `rows` that are left out, what they are, and the coefficients without them."""

    without: str
    rows: Mask
    values: Coefficients


class HeldOut(NamedTuple):
    """One way of leaving every row out once. `ratios` is NaN where the refitted method has no prediction."""

    without: str
    folds: list[Fold]
    ratios: Array

    @property
    def failed(self) -> int:
        return int(np.isnan(self.ratios).sum())


def figures_of(ratios: Array) -> dict[str, float]:
    """The `FIGURES` of the ratios that have a value."""
    found: dict[str, float] = summarise(pd.DataFrame({"ratio": ratios}))[FIGURES].to_dict("records")[0]
    return found


def held_out(problem: Problem, rows: pd.DataFrame, seed: int, numerical: bool) -> list[HeldOut]:
    """Every way that these rows allow, the worst first. Random folds flatter a fit, since they only interpolate."""
    found = []
    for without, groups in _ways(rows, seed, numerical).items():
        folds, ratios = [], np.full(len(rows), np.nan)
        for group in groups.unique():
            left_out = (groups == group).to_numpy()
            folds.append(Fold(group, left_out, problem.solve(~left_out).values))
            ratios[left_out] = problem.ratios(folds[-1].values)[left_out]
        found.append(HeldOut(without, sorted(folds, key=lambda fold: fold.without), ratios))
    return sorted(found, key=lambda way: (-way.failed, -figures_of(way.ratios)["cov"]))


def _ways(rows: pd.DataFrame, seed: int, numerical: bool) -> dict[str, pd.Series]:
    """For each way, the name of every row's group."""
    designs = design_codes(rows["design"])
    at_random = pd.Series(np.random.default_rng(seed).permutation(designs.max() + 1)[designs], rows.index)
    sources = "campaigns" if numerical else "laboratories"
    names = rows["campaign" if numerical else "laboratory"].astype("str")
    ways = {
        "designs": (at_random % MOST_FOLDS + 1).map("designs, group {:02}".format),
        sources: names.groupby(design_codes(names) % MOST_FOLDS).transform(lambda own: ", ".join(sorted(set(own)))),
    }
    for column, symbol in BANDED.items():
        values = rows[column].astype(float).groupby(designs).transform("mean")
        if values.nunique() > 1:
            bands = pd.qcut(values, BANDS, labels=False, duplicates="drop")
            # A bare plate has no λ, and joins any band.
            bands = bands.fillna(at_random % BANDS).rank(method="dense").astype(int)
            low, high = (rows[column].groupby(bands).transform(end).map("{:.3g}".format) for end in ("min", "max"))
            ways[f"bands of {symbol}"] = "band " + bands.astype("str") + f": {symbol} from " + low + " to " + high
    return {without: groups for without, groups in ways.items() if groups.nunique() > 1}
