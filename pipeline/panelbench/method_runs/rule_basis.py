"""Numerical cases on the basis that most rules assume: a plate deflection of b/200, and no residual stress.

The finite elements are not run again. Their strength is scaled by what `collapse` gains on that basis.
"""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from panelbench.conversion import numbers
from panelbench.fields.keys import NAMES
from panelbench.fields.predictions import RULE_BASIS
from panelbench.mechanics.arrays import Array
from panelbench.method_runs.sensitivity import ratios_of
from panelbench.methods.catalogue.collapse import COLLAPSE
from panelbench.methods.engine.declaration import Method, Options
from panelbench.methods.engine.prediction import predict

SCALING_METHOD = COLLAPSE.id
# Over the plate's shorter side.
PLATE_DEFLECTION = 1 / 200
# A case can be scaled if it states one column of each group: the imperfections that it was analysed with.
STATED = (["w0_mode", "w0_plate"], ["sigma_r", "eta"])


def on_rule_basis(cases: pd.DataFrame) -> pd.DataFrame:
    """The same panels and loads, with the rules' imperfections."""
    deflection = PLATE_DEFLECTION * np.fmin(numbers(cases, "b"), numbers(cases, "L_plate", numbers(cases, "L")))
    given = np.where(np.isnan(numbers(cases, "w0_plate")), np.nan, deflection)
    return cases.assign(w0_mode=deflection, w0_plate=given, sigma_r=0.0, sigma_r_web=0.0, eta=np.nan, heat_input=np.nan)


def rule_basis_table(
    cases: pd.DataFrame,
    methods: Sequence[Method],
    options: Mapping[str, Options],
    predictions: pd.DataFrame,
    earlier: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """The `rule_basis` table. A method may read the imperfections too, so each is run again, if it is quick enough.

    What `collapse` has among the `predictions`, and the gains in an `earlier` table, are not solved again.
    """
    cases = cases[np.all([cases.filter(columns).notna().any(axis=1) for columns in STATED], axis=0)]
    if cases.empty:
        return pd.DataFrame(columns=RULE_BASIS.names)
    as_built = _looked_up(cases, predictions[predictions["method"] == COLLAPSE.id], "ratio")
    changed = on_rule_basis(cases)
    gains = np.full(len(cases), np.nan) if earlier is None else _looked_up(cases, earlier, "gain")
    if (lacking := np.isnan(gains)).any():
        unsolved = lacking & np.isnan(as_built)
        solved = predict(pd.concat([cases[unsolved], changed[lacking]], ignore_index=True), [COLLAPSE])["ratio"]
        as_built[unsolved], after = np.split(solved.to_numpy(dtype=float), [unsolved.sum()])
        gains[lacking] = as_built[lacking] / after
    # Both terms of the ratio of `collapse` itself gain alike.
    ratios = {
        method.id: as_built if method.id == COLLAPSE.id else gains * ratios_of(method, options[method.id], changed)
        for method in methods
        if not method.on_request
    }
    parts = [cases[NAMES].assign(method=name, gain=gains, ratio_rule_basis=own) for name, own in ratios.items()]
    table = pd.concat(parts or [pd.DataFrame(columns=RULE_BASIS.names)], ignore_index=True)
    return table.dropna(subset="ratio_rule_basis")[RULE_BASIS.names]


def _looked_up(cases: pd.DataFrame, table: pd.DataFrame, column: str) -> Array:
    found = cases[NAMES].merge(table.drop_duplicates(NAMES)[[*NAMES, column]], on=NAMES, how="left")
    return np.array(found[column], dtype=float)
