"""Predictions made elsewhere, such as by finite elements, as rows of the prediction table."""

import numpy as np
import pandas as pd

from panelbench.conversion import collapse_stress, numbers, to_panels
from panelbench.fields.keys import NAMES
from panelbench.fields.predictions import PREDICTIONS
from panelbench.findings import refuse


def outside_predictions(specimens: pd.DataFrame, given: pd.DataFrame, taken: set[str]) -> list[pd.DataFrame]:
    """A block of the prediction table for each method in `given`, with a row for every specimen."""
    p = to_panels(specimens)
    test = collapse_stress(specimens, p)
    blocks = []
    for name, rows in given.groupby("method"):
        if name in taken:
            where = {"file": str(rows["file"].iloc[0]), "row": int(rows["row"].iloc[0])} if "file" in rows else {}
            message = "Outside predictions have the name of a registered method."
            raise refuse(message, "Give them another name.", column="method", value=str(name), **where)  # type: ignore[arg-type]
        block = specimens[NAMES].merge(rows, on=NAMES, how="left")
        load = numbers(block, "P_pred_kN", numbers(block, "sigma_pred_MPa") * p.total_area / 1e3)
        sigma, known = load * 1e3 / p.total_area, ~np.isnan(load)
        block = block.assign(
            method=name,
            status=np.where(known, "ok", "missing_input"),
            reason=np.where(known, "", "no outside prediction was given"),
            mode=block["mode"].fillna(""),
            P_pred_kN=load,
            sigma_pred_MPa=sigma,
            ratio=test / sigma,
            interaction_value=np.nan,
            quantity="collapse",
        )
        blocks.append(block.reindex(columns=PREDICTIONS.names))
    return blocks


def describe_outside(given: pd.DataFrame) -> pd.DataFrame:
    """Their rows of the `methods` table."""
    campaigns = given.groupby("method")["campaign"].agg(lambda names: ", ".join(sorted(set(names))))
    return pd.DataFrame(
        {"method": campaigns.index, "reference": "Given with " + campaigns.to_numpy(dtype=object)}
    ).assign(title="Outside predictions", quantity="collapse", kind="outside", evidence="not checked here", ranked=True)
