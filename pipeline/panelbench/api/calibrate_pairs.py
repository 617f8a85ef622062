"""The safety factor of any two columns of a table."""

from dataclasses import replace
from pathlib import Path
from typing import Unpack

import numpy as np
import pandas as pd

from panelbench.api.calibration_options import Earlier, check_shares, read_prior, settings_of, warned
from panelbench.api.reading import Reading, reads_a_table
from panelbench.fields.keys import NAMES
from panelbench.findings import log
from panelbench.stages.workspace import Workspace
from panelbench.stats.calibration.annex_d import NO_SENSITIVITIES, BasicVariables, Procedure
from panelbench.stats.calibration.calibrate import TESTS, Calibration, calibrate_tests
from panelbench.stats.calibration.outlook import Forecast, with_outlook
from panelbench.stats.calibration.review import league_of_pairs, review
from panelbench.stats.laboratories import laboratory_names
from panelbench.stats.population import (
    FILTERED,
    LOWER_BOUND,
    exclusions_in_a_line,
)
from panelbench.stats.where import evaluate, words_in


@reads_a_table
def calibrate_pairs(
    pairs: str | Path | pd.DataFrame,
    *,
    test: str,
    predicted: str,
    where: str | None = None,
    v_rt: float | None = None,
    v_known: float | None = None,
    prior: Earlier = None,
    lower_by: float | None = None,
    workspace: str | Path = ".",
    **reading: Unpack[Reading],
) -> Calibration:
    """Calibrate the column `predicted` of a CSV or XLSX file, or of a DataFrame, against its column `test`.

    The tests alone decide the factor. There is no method to differentiate, so mean values are taken as nominal.

    Parameters
    ----------
    pairs : str, Path or pandas.DataFrame
        The table. Columns named `specimen`, `design`, `laboratory`, `campaign` and `collapsed` are used if it has them.
    test, predicted : str
        The headers of the two columns. Their units may differ if the table gives them.
    where : str, optional
        A filter of the rows.
    v_rt : float, optional
        The COV of the predictions from the scatter of steel and sizes. By default 0.
    v_known, prior, lower_by : optional
        As in `calibrate`.
    workspace : str or Path
        None is needed. Where there is one, its `params.yaml` applies.
    **reading

    Returns
    -------
    Calibration

    Examples
    --------
    >>> import pandas as pd, panelbench
    >>> made_up = pd.DataFrame({"test": [104, 96, 110, 101, 99, 107], "rule": 100})
    >>> panelbench.calibrate_pairs(made_up, test="test", predicted="rule").n
    6
    """
    from panelbench.typed_columns.pairs import read_pairs
    from panelbench.typed_columns.reader import TableOptions

    check_shares(v_rt=v_rt or None, v_known=v_known, lower_by=lower_by)
    (stats, calibration), earlier = settings_of(Workspace.at(workspace), lower_by), read_prior(prior)
    if earlier:
        earlier.check(None, "", numerical=False)
    options = TableOptions.of(**reading)
    read = read_pairs(Path(pairs) if isinstance(pairs, str) else pairs, test, predicted, options, words_in(where or ""))
    rows = read.pairs.assign(laboratory=laboratory_names(read.pairs), flagged=False)
    causes = {
        FILTERED: ~evaluate(where, read.table).rows if where else np.zeros(len(rows), dtype=bool),
        "no test result": rows["test"].isna(),
        "no prediction": rows["predicted"].isna(),
        LOWER_BOUND: rows["collapsed"] == "no",
    }
    cause = np.select(list(causes.values()), list(causes), "")
    exclusions = rows[NAMES].assign(cause=cause, detail="row " + rows["row"].astype("str"))[cause != ""]
    if len(exclusions) == 1:
        log.info("1 excluded (%s): %s", *exclusions[["cause", "detail"]].iloc[0])
    elif len(exclusions):
        log.info("%s", exclusions_in_a_line(exclusions, "", "--full"))
    basic = (
        NO_SENSITIVITIES if v_rt is None else BasicVariables(v_rt, 1.0, "as given; mean values are taken as nominal")
    )
    tests, bounds = (rows.loc[cause == own, TESTS] for own in ("", LOWER_BOUND))
    procedure = Procedure(basic, calibration, v_known)
    found = calibrate_tests(predicted, tests, bounds, procedure, stats, earlier.knowledge if earlier else None)
    doubts = {
        f"{(cause == 'no prediction').sum()} test(s) have no prediction, and are left out.": "no prediction" in cause,
        "Every row counts as a design of its own. Name repeated designs in a column `design`.": not read.has_designs,
        **dict.fromkeys(earlier.doubts(predicted, found.tests, False) if earlier else [], True),
    }
    league = league_of_pairs(tests, bounds, procedure)
    found = replace(found, exclusions=exclusions.reset_index(drop=True), **review(league, league.factor()))
    found = with_outlook(found, Forecast("", league.tests, league.cases, league.basis, None, stats.seed), lower_by)
    return warned(found, [text for text, applies in doubts.items() if applies])
