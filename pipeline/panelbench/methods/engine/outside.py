"""Predictions that were made earlier or elsewhere, such as by finite elements, as rows of the prediction table."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from panelbench.conversion import collapse_stress, numbers, to_panels
from panelbench.fields.keys import NAMES
from panelbench.fields.predictions import COMPUTED, PREDICTIONS, STATUSES
from panelbench.findings import DataError, log, refuse
from panelbench.methods.engine.describe import describe
from panelbench.methods.engine.prediction import cases_of
from panelbench.methods.engine.registry import built_in

# What a stored analysis has beside its loads. Tables of format 1 lack these.
STORED = ("status", "reason", "solver", "model_hash", "P_stronger_bow_kN")


def model_hashes(specimens: pd.DataFrame) -> list[str]:
    """The digest of each specimen's finite element models, which changes with their inputs and with their revision."""
    from panelbench.fe.case import cases_from

    cases = cases_of(specimens)
    return [case.digest for case in cases_from(cases.panels, cases.path)]


def outside_predictions(specimens: pd.DataFrame, given: pd.DataFrame, taken: set[str]) -> list[pd.DataFrame]:
    """A block of the prediction table for each method in `given`, with a row for every specimen.

    `taken` are the methods that are run. Stored analyses give way to those; other predictions may not share their name.
    """
    p = to_panels(specimens)
    test = collapse_stress(specimens, p)
    blocks = []
    for name, rows in _with_stored_columns(given).groupby("method"):
        if name in taken and rows["model_hash"].notna().all():
            continue
        if name in taken:
            raise _fault(
                rows, "method", "Outside predictions have the name of a registered method.", "Give them another name."
            )
        if len(odd := rows[rows["status"].notna() & ~rows["status"].isin(STATUSES)]):
            raise _fault(odd, "status", "This is no status.", f"Leave it empty, or use {', '.join(STATUSES)}.")
        block = specimens[NAMES].merge(rows, on=NAMES, how="left")
        load = numbers(block, "P_pred_kN", numbers(block, "sigma_pred_MPa") * p.total_area / 1e3)
        known, stale = ~np.isnan(load), _stale(specimens, block)
        status = block["status"].astype(object).fillna(pd.Series(np.where(known, "ok", "missing_input")))
        status = status.mask(stale | (~known & status.isin(COMPUTED)), "missing_input")
        absent = "no analysis is stored" if rows["model_hash"].notna().all() else "no outside prediction was given"
        reason = block["reason"].astype(object).fillna(pd.Series(np.where(known, "", absent)))
        load, stronger = np.where(status.isin(COMPUTED), [load, numbers(block, "P_stronger_bow_kN")], np.nan)
        block = block.assign(
            method=name,
            status=status.astype("str"),
            reason=reason.mask(stale, "the stored analysis is stale").astype("str"),
            mode=block["mode"].fillna("").mask(stale, ""),
            P_pred_kN=load,
            sigma_pred_MPa=load * 1e3 / p.total_area,
            ratio=test / (load * 1e3 / p.total_area),
            P_stronger_bow_kN=stronger,
            ratio_stronger_bow=test / (stronger * 1e3 / p.total_area),
            quantity="collapse",
        )
        blocks.append(block.reindex(columns=PREDICTIONS.names))
    return blocks


def _with_stored_columns(given: pd.DataFrame) -> pd.DataFrame:
    return given.reindex(columns=list(dict.fromkeys([*given.columns, *STORED])))


def _fault(rows: pd.DataFrame, column: str, message: str, remedy: str) -> DataError:
    first = rows.iloc[0]
    file, row = (str(first["file"]), int(first["row"])) if "file" in rows else ("", None)
    return refuse(message, remedy, file=file, row=row, column=column, value=str(first[column]))


def _stale(specimens: pd.DataFrame, block: pd.DataFrame) -> np.ndarray:
    """Which stored analyses are of other models than the specimens now give."""
    stale = block["model_hash"].notna().to_numpy(copy=True)
    if stale.any():
        stale[stale] = block["model_hash"][stale] != model_hashes(specimens[stale])
    for campaign, names in block[stale].groupby("campaign")["specimen"]:
        log.warning(
            "warning: the stored finite element analyses of %s are stale, and are left out: the specimens or the "
            "models have changed. Run `panelbench study %s --predict`.",
            ", ".join(names),
            campaign,
        )
    return stale


def describe_outside(given: pd.DataFrame, taken: Collection[str] = ()) -> pd.DataFrame:
    """Their rows of the `methods` table. Stored analyses are described by the method that made them."""
    given = _with_stored_columns(given[~given["method"].isin(taken)])
    campaigns = given.groupby("method")["campaign"].agg(lambda names: ", ".join(sorted(set(names))))
    rows = pd.DataFrame({"method": campaigns.index, "reference": "Given with " + campaigns.to_numpy(dtype=object)})
    rows = rows.assign(title="Outside predictions", quantity="collapse", evidence="not checked here", ranked=True)
    rows = rows.assign(for_design=True, design_rule=False)
    stored = set(given["method"][given["model_hash"].notna()])
    if makers := [method for method in built_in() if method.on_request and method.id in stored]:
        solvers = ", ".join(sorted(given["solver"].dropna().unique()))
        own = describe(makers).assign(reference=lambda made: made["reference"] + f". Stored results of {solvers}")
        rows = pd.concat([rows[~rows["method"].isin(own["method"])], own], ignore_index=True)
    return rows.assign(kind="outside")
