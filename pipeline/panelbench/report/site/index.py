"""The report's front page."""

import numpy as np
import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.report.contents import Contents, Frames
from panelbench.report.site.parts.heat import Matrix, matrix
from panelbench.report.site.rendering import render_page
from panelbench.report.tables import overview
from panelbench.report.tables.buckling import buckling_verdict
from panelbench.report.tables.conclusions import index_conclusion, ssc_433_conclusions
from panelbench.report.tables.numerical import numerical_verdict
from panelbench.report.tables.verdict import verdict


def index_page(contents: Contents) -> str:
    frames = contents.frames
    matrices = matrices_of(contents, contents.tests, contents.order())
    predicting = set(frames["predictions"].dropna(subset=["P_pred_kN", "ratio"], how="all")["method"])
    return render_page(
        "index",
        contents,
        root="",
        tables=contents.tables,
        verdict=verdict(frames),
        ranked=overview.ranked_table(frames),
        others=overview.others_table(frames),
        factors=overview.factor_table(frames),
        index_trends=overview.index_table(contents.index_lines),
        index_conclusion=index_conclusion(contents.index_lines, contents.confidence),
        own_results=ssc_433_conclusions(frames, contents.tables["collapse_moments"].frame, contents.confidence),
        matrices=matrices,
        nominal=len(frames["nominal_steel"]),
        numerical_verdict=numerical_verdict(frames),
        idle=[method for method in frames["methods"]["method"] if method not in predicting],
        campaigns=frames["campaigns"].to_dict("records"),
        buckling_verdict=buckling_verdict(frames["buckling_summary"]),
    )


def matrices_of(contents: Contents, frames: Frames, order: list[str]) -> list[Matrix]:
    """Stiffened panels, plates, and the onset of buckling where it was measured: each has methods of its own."""
    specimens, predictions = frames["specimens"], frames["predictions"]
    gains = frames["nominal_steel"].set_index(["method", *NAMES])["gain"]
    gain = gains.reindex(pd.MultiIndex.from_frame(predictions[["method", *NAMES]])).fillna(1.0).to_numpy(dtype=float)
    predictions = predictions.assign(ratio=predictions["ratio"] / gain)
    specimens = specimens.assign(state=_states(specimens, contents))
    plate, onset = specimens["stiffener"] == "none", predictions["quantity"] == "onset"
    measured = specimens[specimens["P_buckle_test"].notna()].assign(collapsed="yes")
    every = (
        matrix("collapse", "Collapse of stiffened panels", specimens[~plate], predictions[~onset], order),
        matrix("plates", "Collapse of unstiffened plates", specimens[plate], predictions[~onset], order),
        matrix("onset", "Onset of plate buckling, where it is known", measured, predictions[onset], order),
    )
    return [one for one in every if one.count]


def _states(specimens: pd.DataFrame, contents: Contents) -> np.ndarray:
    nominal = pd.MultiIndex.from_frame(contents.frames["nominal_steel"][NAMES])
    states = {
        "synthetic": specimens["campaign"].isin(contents.synthetic),
        "damaged": specimens["damaged"].astype(bool),
        "did not collapse": specimens["collapsed"].eq("no"),
        "nominal steel": pd.MultiIndex.from_frame(specimens[NAMES]).isin(nominal),
    }
    return np.select(list(states.values()), list(states), "as built")
