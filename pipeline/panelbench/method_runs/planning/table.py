"""The chosen panels as a specimen table, with empty columns for what the laboratory measures."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from panelbench.fields.plan import PLAN
from panelbench.fields.specimens import SPECIMENS
from panelbench.method_runs.planning.candidates import YIELDS
from panelbench.method_runs.planning.stock import GRADES
from panelbench.methods.engine.declaration import Method
from panelbench.methods.engine.prediction import predict

TO_MEASURE = (
    *YIELDS,
    "E",
    "w0_plate",
    "w0_stiffener",
    "v0_stiffener",
    "sigma_r",
    "P_test",
    "collapsed",
    "failure_mode",
)


def specimen_table(chosen: pd.DataFrame, rules: Sequence[Method]) -> pd.DataFrame:
    """In stored units. A steel is given by its grade, so that a yield stress that is never measured stays nominal."""
    table = chosen.assign(specimen=[f"N{number}" for number in range(1, len(chosen) + 1)])
    predicted = predict(table, rules, workers=1)
    loads = predicted["P_pred_kN"].where(predicted["status"] == "ok").groupby(predicted["specimen"])
    table = table.join(loads.agg(rules_lowest_kN="min", rules_highest_kN="max"), on="specimen")
    table["grade"] = table["fy_plate"].map(GRADES).where(table[list(YIELDS)].nunique(axis=1) == 1)
    table["fy_nominal"] = table["fy_plate"]
    table.loc[table["grade"].notna(), list(YIELDS)] = np.nan
    given = table.dropna(axis=1, how="all")
    specified = [name for name in SPECIMENS.names if name in given and name not in TO_MEASURE]
    table = table.reindex(columns=[*specified, *TO_MEASURE, *PLAN.names])
    return table.round(dict.fromkeys(PLAN.names, 0)).astype(
        {"n_stiffeners": "Int64"} if "n_stiffeners" in table else {}
    )
