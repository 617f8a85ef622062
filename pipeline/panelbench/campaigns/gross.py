"""Each specimen's gross section beside its loads, for checking and converting the results."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from panelbench.conversion import collapse_stress, to_loads, to_panels
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.panel import Loads, Panels

# All of a large table's panels at once would take several times the table's own memory.
BATCH = 32_768


def in_batches(frame: pd.DataFrame, quantities: Callable[[Panels, Loads], tuple[Array, ...]]) -> list[Array]:
    """The `quantities` of every row. The axial stress of the loads is that at collapse, or NaN."""
    parts = []
    with np.errstate(all="ignore"):
        for start in range(0, len(frame), BATCH):
            batch = frame.iloc[start : start + BATCH]
            p = to_panels(batch)
            parts.append(quantities(p, to_loads(batch, p, collapse_stress(batch, p))))
    return [np.concatenate(arrays) for arrays in zip(*parts, strict=True)]
