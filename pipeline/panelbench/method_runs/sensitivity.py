"""How strongly a method's prediction follows each basic variable, found by running it on changed panels."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.mechanics.arrays import Array
from panelbench.methods.engine.declaration import Method, Options
from panelbench.methods.engine.held_out import folds_of
from panelbench.methods.engine.prediction import apply, cases_of

# Variables that stand for several columns, which then change together.
TOGETHER = {
    "fy": ("fy_plate", "fy_web", "fy_flange", "fu_plate", "fu_web", "fu_flange"),
    "b": ("b", "B"),
    "L": ("L", "L_plate", "L_tripping"),
    "w0_plate": ("w0_plate", "w0_mode"),
    "w0_stiffener": ("w0_stiffener", "w0_stiffener_unsigned"),
}
# Downwards, towards the design point, and large enough to rise above the noise of a path-following solver.
STEP = 0.97
MOST_SPECIMENS = 24
# A method that follows the load path takes a thousand times longer for a panel.
MOST_TRACED = 6
# The numerical cases have a dozen leagues. All but the largest make do with this many traced panels.
TRACED_IN_SMALL_LEAGUE = 3
COLUMNS = ["method", *NAMES, "variable", "elasticity"]


def elasticities(
    method: Method,
    options: Options,
    specimens: pd.DataFrame,
    variables: Sequence[str],
    groups: Sequence[str] | None = None,
) -> pd.DataFrame:
    """∂ ln(predicted load) / ∂ ln(variable), along each test's own load path; empty where a changed panel has none.

    `specimens` have their test loads in kN. Of many, an even spread over the designs is used, in each of the
    `groups`, which give a label for each specimen.
    """
    if specimens.empty:
        return pd.DataFrame(columns=COLUMNS)
    parts = specimens.groupby(np.zeros(len(specimens)) if groups is None else np.asarray(groups))
    chosen = pd.concat(_spread(own, MOST_TRACED if method.trace else MOST_SPECIMENS) for _, own in parts)
    batch = chosen.iloc[np.tile(np.arange(len(chosen)), len(variables) + 1)].reset_index(drop=True)
    block = np.repeat(["", *variables], len(chosen))
    for variable in variables:
        for column in columns_of(batch, variable):
            batch[column] = batch[column].to_numpy(dtype=float) * np.where(block == variable, STEP, 1.0)
    # A variable that a panel lacks, as a bare plate does a web, needs no run.
    changed = block == ""
    for variable in variables:
        changed |= (block == variable) & batch[columns_of(batch, variable)].astype(float).fillna(0).any(
            axis=1
        ).to_numpy()
    ratios = np.full(len(batch), np.nan)
    ratios[changed] = ratios_of(method, options, batch[changed].reset_index(drop=True))
    ratios = np.where(changed, ratios, np.tile(ratios[: len(chosen)], len(variables) + 1))
    elasticity = np.log(np.tile(ratios[: len(chosen)], len(variables) + 1) / ratios) / np.log(STEP)
    table = batch[NAMES].assign(method=method.id, variable=block, elasticity=elasticity + 0.0)
    return table.loc[block != "", COLUMNS].reset_index(drop=True)


def representative_cases(predictions: pd.DataFrame) -> pd.DataFrame:
    """A few of one method's predictions in each league, from the middles of equal strata of strength / yield stress.

    Sensitivities follow that share: a stocky panel depends on its yield stress, and a slender one on its stiffness.
    """
    ordered = predictions.assign(share=predictions["sigma_pred_MPa"] / predictions["fy_plate"])
    ordered = ordered.sort_values(["share", "beta", *NAMES], ascending=[True, False, True, True])
    leagues = sorted((own for _, own in ordered.groupby("league")), key=len, reverse=True)
    counts = [min(len(own), TRACED_IN_SMALL_LEAGUE if place else MOST_TRACED) for place, own in enumerate(leagues)]
    return pd.concat(
        own.iloc[((np.arange(n) + 0.5) * len(own) / n).astype(int)] for own, n in zip(leagues, counts, strict=True)
    )


def ratios_of(method: Method, options: Options, specimens: pd.DataFrame) -> Array:
    """Test / predicted, which unlike the predicted load has a value where there is no axial load.

    A fitted method gives its held-out predictions, as in the stored table.
    """
    cases = cases_of(specimens, method.quantity)
    ratios = np.array(apply(method, cases, options)["ratio"])
    for rows, values in folds_of(method, options, specimens):
        ratios[rows] = apply(method, cases.take(rows), values)["ratio"]
    return ratios


def columns_of(specimens: pd.DataFrame, variable: str) -> pd.Index:
    """The table's columns that a basic variable stands for."""
    return specimens.columns.intersection(TOGETHER.get(variable, (variable,)))


def _spread(specimens: pd.DataFrame, most: int) -> pd.DataFrame:
    ordered = specimens.sort_values(["design", *NAMES])
    return ordered.iloc[np.linspace(0, len(ordered) - 1, min(len(ordered), most)).round().astype(int)]
