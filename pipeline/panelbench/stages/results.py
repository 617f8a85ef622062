"""The processed tables, joined as the statistics and the report need them."""

import difflib

import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.findings import UsageError
from panelbench.stages.freshness import warn_if_stale
from panelbench.stages.workspace import Workspace

# A user's column with the name of a computed one is kept under this ending.
GIVEN = "_given"
OF_METHOD = ["method", "ranked", "for_design", "design_rule"]


def current_specimens(workspace: Workspace) -> pd.DataFrame:
    """The processed specimens, with a warning if the campaigns have changed since."""
    with workspace.locked():
        warn_if_stale(workspace, "ingest")
        return workspace.read("specimens")


def load_specimens(workspace: Workspace) -> pd.DataFrame:
    """The specimens with their computed parameters."""
    return workspace.read("specimens").merge(workspace.read("parameters"), on=NAMES, how="left", suffixes=(GIVEN, ""))


def load_methods(workspace: Workspace) -> pd.DataFrame:
    """The methods of the run. Before `for_design` existed, the methods that were not ranked were not for design."""
    methods = workspace.read("methods")
    methods = methods if "design_rule" in methods else methods.assign(design_rule=False)
    return methods if "for_design" in methods else methods.assign(for_design=methods["ranked"])


def load_results(workspace: Workspace) -> pd.DataFrame:
    """The predictions, with their method's `ranked` and `for_design`, and every column of the specimens."""
    predictions = workspace.read("predictions").merge(load_methods(workspace)[OF_METHOD], on="method")
    return predictions.merge(load_specimens(workspace), on=NAMES, suffixes=("", GIVEN))


def find_specimen(specimens: pd.DataFrame, name: str) -> pd.DataFrame:
    """The one row that `specimen` or `campaign/specimen` names."""
    names = specimens["specimen"]
    full = specimens["campaign"] + "/" + names if "campaign" in specimens else names
    rows = full == name if (full == name).any() else names == name
    if rows.sum() > 1:
        raise UsageError(f"Several campaigns have a specimen {name!r}. Write {' or '.join(full[rows])}.")
    if not rows.any():
        close = difflib.get_close_matches(name, names.head(10_000))
        raise UsageError(f"There is no specimen {name!r}." + (f" Did you mean {' or '.join(close)}?" if close else ""))
    return specimens[rows].reset_index(drop=True)
