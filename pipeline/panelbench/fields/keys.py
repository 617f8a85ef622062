"""The columns that tell specimens apart."""

import pandas as pd

NAMES = ["campaign", "specimen"]


def names_of(specimens: pd.DataFrame) -> pd.DataFrame:
    """Those columns alone, with rows numbered from 0. A table outside a workspace has an empty campaign."""
    return specimens.reindex(columns=NAMES, fill_value="").reset_index(drop=True)
