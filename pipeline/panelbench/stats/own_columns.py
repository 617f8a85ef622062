"""The columns of some specimens, as they would be with no other campaign beside them."""

import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.fields.parameters import PARAMETERS
from panelbench.fields.specimens import SPECIMENS

ALWAYS = [*NAMES, *SPECIMENS.names, "assumed", "laboratory", "damaged", "synthetic", *PARAMETERS.names]


def own_columns(specimens: pd.DataFrame) -> pd.DataFrame:
    """Other campaigns add empty columns to the stored table, and reorder those that the dictionary lacks."""
    others = sorted(name for name in specimens.columns.difference(ALWAYS) if specimens[name].notna().any())
    return specimens[[*(name for name in dict.fromkeys(ALWAYS) if name in specimens), *others]]
