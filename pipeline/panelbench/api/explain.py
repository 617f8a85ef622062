"""One method's calculation for one specimen."""

from collections.abc import Mapping
from pathlib import Path
from typing import Unpack

import pandas as pd

from panelbench.api.assess import SHELL_FE, Source, check_keep, keep_models, one_specimen, read_panels
from panelbench.api.factors import choose_factors, factors_for_table
from panelbench.api.reading import Reading, reads_a_table
from panelbench.fields.design import LOAD_CASES
from panelbench.fields.keys import NAMES
from panelbench.files.many import listed
from panelbench.findings import UsageError
from panelbench.methods.engine.explanation import Explanation, explain_specimen
from panelbench.stages.chosen_methods import choose_methods
from panelbench.stages.results import find_specimen
from panelbench.stages.workspace import Workspace


@reads_a_table
def explain(
    specimen: str,
    method: str,
    *,
    specimens: Source | None = None,
    load_case: str | int | None = None,
    factor: float | str | None = None,
    options: Mapping[str, object] | None = None,
    workspace: str | Path = ".",
    keep: str | Path | None = None,
    **reading: Unpack[Reading],
) -> Explanation:
    """Show one method's calculation for one specimen, value by value, with equation numbers.

    Parameters
    ----------
    specimen : str
        Its name. Write `campaign/specimen` where two campaigns use the same one.
    method : str
        The method's id.
    specimens : path or pandas.DataFrame, optional
        The table that has the specimen, as for `assess`. By default it is one of the workspace.
    load_case : str or int, optional
        The load case, where several rows of that table share the name.
    factor, options, workspace, keep
        As for `assess`. With a factor or a design load, the design check is shown.
    **reading

    Returns
    -------
    Explanation

    Examples
    --------
    >>> import panelbench
    >>> panelbench.explain("SP-A2", "csa-s16").steps["part"].unique().tolist()
    ['input', 'test loads', 'failure loads', 'calculation']
    """
    place = Workspace.at(workspace)
    chosen = choose_methods(place, [method], options)
    check_keep(keep, chosen)
    factors = choose_factors(factor, place, chosen)
    if specimens is None:
        # A campaign's columns of these names are the user's own, in any unit.
        rows = one_specimen(place, specimen, None, **reading).drop(columns=LOAD_CASES.names, errors="ignore")
    else:
        rows = _load_cases_of(read_panels(specimens, load_cases=True, **reading), specimen)
    row = _one_load_case(rows, load_case)
    if method == SHELL_FE and specimens is None:
        from panelbench.stages.study_models import with_surveys

        row = with_surveys(place, row)
    factors, (own,) = factors_for_table(factors, row, chosen), chosen.methods
    explanation = explain_specimen(row, own, chosen.options[method], factors.of(row, own) if factors else None)
    keep_models(keep, row, chosen)
    return explanation


def _load_cases_of(table: pd.DataFrame, name: str) -> pd.DataFrame:
    names = table[[column for column in NAMES if column in table]]
    return table.merge(find_specimen(names.drop_duplicates(), name))


def _one_load_case(rows: pd.DataFrame, name: str | int | None) -> pd.DataFrame:
    cases = rows.get("load_case", pd.Series("", index=rows.index)).fillna("")
    chosen = rows if name is None else rows[cases == str(name)]
    if len(chosen) != 1:
        has = f"the load cases {listed([*map(repr, cases)], 20)}. Choose one with" if any(cases) else "none, so drop"
        lacks = "" if name is None else f"There is no load case {str(name)!r}. "
        raise UsageError(f"{lacks}The panel {rows['specimen'].iloc[0]!r} has {has} --load-case.")
    return chosen.reset_index(drop=True)
