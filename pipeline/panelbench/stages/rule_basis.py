"""The ratios of numerical cases on the rules' basis: those that the predict stage stored, and any others on demand."""

import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.fields.predictions import RULE_BASIS
from panelbench.stages.basis import outside_methods
from panelbench.stages.workspace import Workspace

ROW = ["method", *NAMES]


def stored_rule_basis(workspace: Workspace) -> pd.DataFrame:
    """A workspace of an earlier release has none."""
    if workspace.has(RULE_BASIS.name):
        return workspace.read(RULE_BASIS.name)
    return pd.DataFrame(columns=RULE_BASIS.names).astype(dict.fromkeys(ROW, "str"))


def rule_basis_of(workspace: Workspace, rows: pd.DataFrame) -> pd.DataFrame:
    """The stored table, with these predictions added for the methods that it lacks."""
    stored = stored_rule_basis(workspace)
    lacking = rows[~rows["method"].isin({*stored["method"].unique(), *outside_methods(workspace)})]
    if lacking.empty:
        return stored
    from panelbench.method_runs.rule_basis import rule_basis_table
    from panelbench.stages.chosen_methods import choose_methods

    chosen = choose_methods(workspace, sorted(lacking["method"].unique()))
    cases = lacking[NAMES].drop_duplicates().merge(workspace.read("specimens"), on=NAMES)
    added = rule_basis_table(cases, chosen.methods, chosen.options, workspace.read("predictions"), stored)
    return pd.concat([stored, added], ignore_index=True)
