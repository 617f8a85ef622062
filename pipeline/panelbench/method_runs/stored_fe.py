"""The finite element predictions of a campaign of tests, as the file that is stored with it."""

from collections.abc import Sequence

import pandas as pd

from panelbench.methods.catalogue.shell_fe import SHELL_FE, Analysis
from panelbench.methods.engine.declaration import Options
from panelbench.methods.engine.outside import model_hashes
from panelbench.methods.engine.prediction import predict

LOADS = ("P_pred_kN", "P_stronger_bow_kN")


def stored_rows(specimens: pd.DataFrame, found: Sequence[Analysis], options: Options) -> pd.DataFrame:
    """A row for every specimen, with the solver's version and the digest of its models."""
    rows = predict(specimens, [SHELL_FE], {SHELL_FE.id: options})
    loads = {f"{name} [kN]": rows[name].map(lambda load: float(f"{load:.6g}")) for name in LOADS}
    solver = [each.outcome.solver if each.outcome else "" for each in found]
    about = rows[["specimen", "method", "status", "mode"]]
    return about.assign(**loads, solver=solver, model_hash=model_hashes(specimens), reason=rows["reason"])
