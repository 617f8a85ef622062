"""The columns that tell specimens apart."""

import numpy as np
import pandas as pd

NAMES = ["campaign", "specimen"]


def names_of(specimens: pd.DataFrame) -> pd.DataFrame:
    """Those columns alone, with rows numbered from 0. A table outside a workspace has an empty campaign."""
    empty = pd.array([""], dtype="str").take(np.zeros(len(specimens), dtype=int))  # Quicker than repeating a string.
    return pd.DataFrame({name: specimens[name].array if name in specimens else empty for name in NAMES})
