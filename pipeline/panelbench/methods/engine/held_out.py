"""A fitted method is judged on held-out predictions: those made with coefficients that were fitted without them."""

from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from panelbench.findings import log
from panelbench.mechanics.arrays import Mask
from panelbench.methods.engine.declaration import Method, Options
from panelbench.methods.engine.prediction import predict

FITTED, HELD_OUT = "fitted coefficients", "coefficients fitted without the specimen"
NOT_HELD_OUT = "the method was fitted to this specimen, and has no held-out prediction of it"
VALUES = ["P_pred_kN", "sigma_pred_MPa", "ratio", "interaction_value", "P_stronger_bow_kN", "ratio_stronger_bow"]


def among(specimens: pd.DataFrame, names: Collection[str]) -> Mask:
    """The rows that are named, as `campaign` or as `campaign/specimen`."""
    campaigns = specimens["campaign"].astype("str")
    return np.asarray(campaigns.isin(names) | (campaigns + "/" + specimens["specimen"].astype("str")).isin(names))


def folds_of(method: Method, options: Options, specimens: pd.DataFrame) -> Iterator[tuple[Mask, Options]]:
    """The rows of each fold that has any, with the options that predict them.

    A coefficient that has been set to another value since the fit moves its held-out values with it.
    """
    defaults = {option.name: option.default for option in method.options}
    for names, values in method.fitted.held_out if method.fitted else ():
        if (rows := among(specimens, names)).any():
            yield (
                rows,
                {**options, **{name: value + (options[name] - defaults[name]) for name, value in values.items()}},
            )


def with_held_out(
    predictions: pd.DataFrame, specimens: pd.DataFrame, methods: Sequence[Method], options: Mapping[str, Options]
) -> pd.DataFrame:
    """The predictions of `specimens` as they are stored and judged: none is by a fit that has seen its specimen."""
    for method in methods:
        if method.fitted is not None:
            predictions, own = predictions.copy(), np.flatnonzero(predictions["method"] == method.id)
            block, held = predictions.iloc[own].reset_index(drop=True), np.zeros(len(specimens), dtype=bool)
            for rows, values in folds_of(method, options[method.id], specimens):
                block.loc[rows] = predict(specimens[rows], [method], {method.id: values}).set_axis(block.index[rows])
                held |= rows
            seen = among(specimens, method.fitted.to) & ~held
            block.loc[seen, VALUES] = np.nan
            block.loc[seen, ["status", "reason", "mode"]] = ["not_applicable", NOT_HELD_OUT, ""]
            block["own_rule"] = (block["own_rule"] + "; " + np.where(held, HELD_OUT, FITTED)).str.removeprefix("; ")
            predictions.iloc[own] = block
    return predictions


def warn_of_unknown_data(specimens: pd.DataFrame, methods: Sequence[Method]) -> None:
    """A misspelt or renamed campaign would let a method be judged on the data that it was fitted to."""
    for method in methods:
        if method.fitted is not None:
            known = {*specimens["campaign"], *(specimens["campaign"] + "/" + specimens["specimen"])}
            if unknown := [name for name in method.fitted.to if name not in known]:
                log.warning(
                    "warning: %s was fitted to %s%s, which the workspace lacks. If they are here under other names, "
                    "its ranks and factor are too good.",
                    method.id,
                    unknown[0],
                    f" and {len(unknown) - 1} more" * (len(unknown) > 1),
                )
