"""Every ratio of the tests, or of the numerical cases, in matrices of specimens and methods."""

import numpy as np
import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.report.contents import Frames
from panelbench.report.site.parts.heat import Matrix, matrix


def matrices_of(frames: Frames, order: list[str], *, numerical: bool = False) -> list[Matrix]:
    """Stiffened panels, plates, and the onset of buckling where it was measured: each has methods of its own."""
    specimens = frames["specimens"].assign(state=_states(frames))
    predictions = frames["predictions" if numerical else "predictions_at_mean_steel"]
    methods = frames["methods"].set_index("method")["title"].fillna("")[order].to_dict()
    plate, onset = specimens["stiffener"] == "none", predictions["quantity"] == "onset"
    measured = specimens[specimens["P_buckle_test"].notna()].assign(collapsed="yes")
    every = (
        ("collapse", "Collapse of stiffened panels", specimens[~plate], predictions[~onset]),
        ("plates", "Collapse of bare plates", specimens[plate], predictions[~onset]),
        ("onset", "Onset of plate buckling, where it is known", measured, predictions[onset]),
    )
    return [matrix(*one, methods, numerical) for one in every if len(one[2])]


def _states(frames: Frames) -> np.ndarray:
    specimens, nominal = frames["specimens"], frames.get("nominal_steel", frames["specimens"][:0])
    states = {
        "synthetic": specimens["campaign"].isin(frames["campaigns"].query("synthetic")["campaign"]),
        "damaged": specimens["damaged"].astype(bool),
        "did not collapse": specimens["collapsed"].eq("no"),
        "nominal steel": pd.MultiIndex.from_frame(specimens[NAMES]).isin(pd.MultiIndex.from_frame(nominal[NAMES])),
    }
    return np.select(list(states.values()), list(states), "as built")
