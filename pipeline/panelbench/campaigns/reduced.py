"""Values reduced from measurements fill the specimens' empty cells, and are compared with the typed ones."""

import numpy as np
import pandas as pd

from panelbench.campaigns.completion import Draft, derive_results
from panelbench.conversion import numbers
from panelbench.fields.settings import CAMPAIGN_TOML
from panelbench.fields.specimens import RESULTS, SPECIMENS
from panelbench.findings import Finding
from panelbench.mechanics.arrays import Array, Mask

# How far a typed value may lie from the measured one, as a share of the larger.
TOLERANCES = {"P_test": 0.02, "E": 0.05, "fy": 0.05, "fu": 0.05}
OTHER_TOLERANCE = 0.1


def apply_reduced(draft: Draft, expected: Draft, fills: pd.DataFrame) -> list[Finding]:
    """Fill `draft`, which holds the typed values. `expected` is the same table with the campaign's defaults too.

    A typed value stands, and a default gives way; either is reported if the measurement differs.
    """
    findings: list[Finding] = []
    has_result = ~draft.without_result()
    stated = expected.copy()
    derive_results(stated)
    for name, own in fills.groupby("column", sort=False):
        column = SPECIMENS[str(name)]
        found = own.set_index("specimen").reindex(draft.frame["specimen"])
        values, sources = found["value"].to_numpy(dtype=float), found["source"].to_numpy()
        typed = has_result if column.name in RESULTS else ~draft.empty(column.name)
        given = numbers(stated.frame, column.name)
        if column.name == "P_test":
            bounds = found["bound"].fillna("").to_numpy()
            given = np.where(
                (bounds != "") & (given > values), values, given
            )  # More than a lower bound agrees with it.
            findings += _mark_lower_bounds(draft, found, numbers(stated.frame, column.name), typed)
        findings += _conflicts(draft.frame, column.name, given, values, sources, typed)
        low, high = column.limits or (-np.inf, np.inf)
        impossible = (values < low) | (values > high)
        for place in np.flatnonzero(impossible & ~typed):
            message = (
                f"The measurement gives {values[place]:.4g} {column.unit}, outside the possible {low:g} to {high:g}."
            )
            findings.append(Finding("error", message, "Check the file's units.", sources[place], column=column.name))
        for source in own["source"].unique():
            draft.fill(column.name, values, "reduced", source, where=(sources == source) & ~typed & ~impossible)
    return findings


def _mark_lower_bounds(draft: Draft, records: pd.DataFrame, stated: Array, typed: Mask) -> list[Finding]:
    """Fill `collapsed` where the result is the highest load of a record without a peak. `records` has a row for each.

    A result that is typed beside a record that ends by unloading says that the specimen had failed by then.
    """
    bounds, sources = records["bound"].fillna("").to_numpy(), records["source"].to_numpy()
    same = np.isclose(stated, records["value"].to_numpy(dtype=float), rtol=TOLERANCES["P_test"], atol=0)
    unfailed = np.where(typed, same & (bounds == "rising"), bounds != "")
    denied = np.asarray(draft.frame.reindex(columns=["collapsed"])["collapsed"] == "no")
    findings = []
    for place in np.flatnonzero(denied & records["value"].notna().to_numpy() & (bounds == "")):
        row = draft.frame.iloc[place]
        message = f"This disagrees with {sources[place]}, which shows a peak. The typed value is used."
        remedy = "Correct it, or empty the cell."
        findings.append(Finding("warning", message, remedy, row["file"], int(row["row"]), "collapsed", "no"))
    for source in dict.fromkeys(sources[unfailed]):
        draft.fill("collapsed", "no", "reduced", source, where=unfailed & (sources == source))
    return findings


def _conflicts(
    frame: pd.DataFrame, name: str, stated: Array, measured: Array, sources: Array, typed: Mask
) -> list[Finding]:
    tolerance = TOLERANCES.get(name, TOLERANCES.get(name.partition("_")[0], OTHER_TOLERANCE))
    if name in ("w0_plate", "w0_mode", "v0_stiffener"):  # These are measured as sizes.
        stated, measured = np.abs(stated), np.abs(measured)
    findings = []
    for place in np.flatnonzero(np.abs(stated - measured) > tolerance * np.maximum(np.abs(stated), np.abs(measured))):
        row, unit = frame.iloc[place], SPECIMENS[name].unit
        gives = f"{sources[place]} gives {measured[place]:.5g} {unit}".strip()
        if typed[place]:
            message = f"This disagrees with the measurement of {row['specimen']}: {gives}. The typed value is used."
            remedy, file, line = "Correct it, or empty the cell to use the measured one.", row["file"], int(row["row"])
        else:
            message = f"This default disagrees with the measurement of {row['specimen']}: {gives}, which is used."
            remedy, file, line = "Type the value in the specimen table to use it instead.", CAMPAIGN_TOML, None
        findings.append(Finding("warning", message, remedy, file, line, name, f"{stated[place]:.6g}"))
    return findings
