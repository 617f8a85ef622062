"""The plain summary of a column of test / prediction ratios."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

# A ratio that is 1 but for rounding is not unsafe.
UNSAFE_BELOW = 1 - 1e-9


def summarise(frame: pd.DataFrame, by: Sequence[str] = (), *, column: str = "ratio") -> pd.DataFrame:
    """`n, mean, cov, min, max, share_unsafe` of `column`, in one row for each group of `by`, sorted.

    Empty values are not counted in `n`, and an empty key is a group of its own. The COV is the sample standard
    deviation (n − 1) over the mean, and needs two values. Unsafe is below 1: the prediction exceeds the test.
    """
    values = frame[column].astype(float)
    data = pd.DataFrame({"value": values, "unsafe": (values < UNSAFE_BELOW).astype(float).where(values.notna())})
    groups = data.groupby([frame[name] for name in by] or np.zeros(len(data)), dropna=False, observed=True)
    table = groups["value"].agg(n="count", mean="mean", cov="std", min="min", max="max")
    table = table.assign(cov=table["cov"] / table["mean"], share_unsafe=groups["unsafe"].mean())
    if by:
        return table.reset_index()
    return table.reindex([0.0]).fillna({"n": 0}).astype({"n": int}).reset_index(drop=True)
