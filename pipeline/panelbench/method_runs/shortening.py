"""The IACS load-end shortening curves of a table of specimens."""

import numpy as np
import pandas as pd

from panelbench.conversion import to_panels
from panelbench.fields.keys import names_of
from panelbench.fields.predictions import COMPUTED
from panelbench.mechanics.arrays import Array
from panelbench.methods.catalogue.iacs.curves import METHOD, load_end_shortening
from panelbench.methods.engine.prediction import predict


def iacs_curves(specimens: pd.DataFrame, relative_strain: Array) -> pd.DataFrame:
    """Specimen by specimen, the mean stress on the gross section by each curve, and the load by the lowest."""
    p, peaks = to_panels(specimens), predict(specimens, [METHOD])
    with np.errstate(all="ignore"):
        curves = load_end_shortening(p, relative_strain[:, None])
    computed = np.where(peaks["status"].isin(COMPUTED), 1.0, np.nan)
    # Each has the shape (strains, specimens).
    columns = {
        "relative_strain": np.outer(relative_strain, np.ones(len(p))),
        "strain": np.outer(relative_strain, p.fy_mean / p.E),
        **{f"{name.replace('-', '_')}_MPa": computed * stress for name, stress in curves.items()},
        "P_kN": computed * curves["governing"] * p.total_area / 1e3,
    }
    rows = np.repeat(np.arange(len(p)), len(relative_strain))
    table = names_of(specimens).iloc[rows].assign(**{name: values.T.ravel() for name, values in columns.items()})
    return table.join(peaks[["status", "reason"]]).reset_index(drop=True)
