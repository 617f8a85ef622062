"""Model-uncertainty and partial factors, for a method or for any two columns of a table."""

import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.fields.settings import parse_settings
from panelbench.files.text import read_text
from panelbench.findings import UsageError, log, refuse
from panelbench.stages.basis import basis_of, find_sensitivities, read_settings, results_of, stored_sensitivities
from panelbench.stages.workspace import Workspace
from panelbench.stats.calibration.annex_d import NO_SENSITIVITIES, BasicVariables, NoFactor, Procedure
from panelbench.stats.calibration.calibrate import TESTS, Calibration, as_tests, calibrate_tests
from panelbench.stats.calibration.predictive import Knowledge
from panelbench.stats.population import FAILURES, FILTERED, listing, select_population, specimen_labels
from panelbench.stats.settings import CalibrationSettings, StatsSettings
from panelbench.stats.where import evaluate

Prior = str | Path | Calibration | None


def calibrate(
    method: str,
    *,
    where: str | None = None,
    damaged: bool = False,
    within_validity: bool = False,
    synthetic: bool = False,
    v_known: float | None = None,
    prior: Prior = None,
    lower_by: float | None = None,
    workspace: str | Path = ".",
) -> Calibration:
    """Calibrate a method on the as-built specimens of a workspace, or with `damaged` on the damaged ones.

    `v_known` is Vδ where it is known beforehand. `prior` is an earlier calibration on other tests, or its JSON file.
    `lower_by` asks how many more tests would lower the factors by that share.
    """
    _check_shares(v_known=v_known, lower_by=lower_by)
    place = Workspace.at(workspace)
    settings = _settings(place, lower_by, within_validity=within_validity, synthetic=synthetic)
    results = results_of(place, [method])
    place.warn_if_stale()
    chosen = evaluate(where, results).rows if where else None
    population = select_population(results, settings[0], condition="damaged" if damaged else "as-built", chosen=chosen)
    included, exclusions = population.included, population.exclusions.drop(columns="method")
    _log(exclusions)
    if included.empty:
        raise NoFactor("no test is left", population.remedy)

    sensitivities = stored_sensitivities(place, settings[1])
    if sensitivities is None or method not in set(sensitivities["method"]):
        sensitivities = find_sensitivities(place, included, settings[1])
    tests = as_tests(included)
    procedure = basis_of(place, settings, sensitivities).procedure(method, tests, v_known)
    found = calibrate_tests(method, tests, procedure, settings[0], exclusions, _read_prior(prior))
    flagged, failed = included["status"].ne("ok").sum(), exclusions["cause"].isin(FAILURES).sum()
    doubts = {
        f"{flagged} test(s) are outside the method's validity, and count. --within-validity leaves them out.": flagged,
        f"The method failed on {failed} test(s), which are left out.": failed,
    }
    return _warned(found, doubts)


def calibrate_pairs(
    pairs: str | Path | pd.DataFrame,
    *,
    test: str,
    predicted: str,
    where: str | None = None,
    v_rt: float | None = None,
    v_known: float | None = None,
    prior: Prior = None,
    lower_by: float | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    workspace: str | Path = ".",
) -> Calibration:
    """Calibrate the column `predicted` of a CSV or XLSX file, or of a DataFrame, against its column `test`.

    There is no method to differentiate, so Vrt is 0 unless `v_rt` gives it, and mean values are taken as nominal.
    No workspace is needed; where there is one, its `params.yaml` applies. The other options are those of `calibrate`.
    """
    from panelbench.tables.pairs import read_pairs
    from panelbench.tables.reader import TableOptions

    _check_shares(v_rt=v_rt or None, v_known=v_known, lower_by=lower_by)
    if decimal not in (None, ".", ","):
        raise UsageError(f"--decimal is . or , and not {decimal!r}.")
    stats, calibration = _settings(Workspace.at(workspace), lower_by)
    options = TableOptions(sheet, encoding, decimal)  # type: ignore[arg-type]
    read = read_pairs(Path(pairs) if isinstance(pairs, str) else pairs, test, predicted, options)
    rows = read.pairs
    causes = {
        FILTERED: ~evaluate(where, read.table).rows if where else np.zeros(len(rows), dtype=bool),
        "no test result": rows["test"].isna(),
        "no prediction": rows["predicted"].isna(),
    }
    cause = np.select(list(causes.values()), list(causes), "")
    exclusions = rows[NAMES].assign(cause=cause, detail="row " + rows["row"].astype("str"))[cause != ""]
    for reason, lost in exclusions.groupby("cause"):
        log.info("%d excluded (%s): %s", len(lost), reason, listing(lost["detail"]))
    basic = (
        NO_SENSITIVITIES if v_rt is None else BasicVariables(v_rt, 1.0, "as given; mean values are taken as nominal")
    )
    procedure, tests = Procedure(basic, calibration, v_known), rows.loc[cause == "", TESTS]
    found = calibrate_tests(predicted, tests, procedure, stats, exclusions.reset_index(drop=True), _read_prior(prior))
    doubts = {
        f"{(cause == 'no prediction').sum()} test(s) have no prediction, and are left out.": "no prediction" in cause,
        "Every row counts as independent. Name repeated designs in a column `design`.": not read.has_designs,
    }
    return _warned(found, doubts)


def _warned(found: Calibration, doubts: Mapping[str, object]) -> Calibration:
    return replace(found, warnings=(*found.warnings, *(text for text, applies in doubts.items() if applies)))


def _check_shares(**given: float | None) -> None:
    for name, value in given.items():
        if value is not None and not 1e-6 <= value < 1:
            raise UsageError(f"--{name.replace('_', '-')} is a share between 0 and 1, such as 0.05, and not {value:g}.")


def _settings(place: Workspace, lower_by: float | None, **switches: bool) -> tuple[StatsSettings, CalibrationSettings]:
    stats, calibration = read_settings(place, **switches)
    return stats, calibration.model_copy(update={"lower_by": (lower_by,)} if lower_by else {})


def _log(exclusions: pd.DataFrame) -> None:
    for (cause, detail), names in specimen_labels(exclusions).groupby([exclusions["cause"], exclusions["detail"]]):
        log.info("%d excluded (%s): %s", len(names), f"{cause}: {detail}" if detail else cause, listing(names))


def _read_prior(prior: Prior) -> Knowledge | None:
    if prior is None or isinstance(prior, Calibration):
        return prior.posterior if prior else None
    try:
        given = json.loads(read_text(Path(prior), str(prior))[0])
    except (ValueError, RecursionError) as error:
        remedy = "Give a file that `panelbench calibrate --json` wrote."
        raise refuse("This is not JSON.", remedy, file=str(prior), row=getattr(error, "lineno", None)) from None
    return parse_settings(
        Knowledge, given.get("posterior", given) if isinstance(given, dict) else given, str(prior), "prior"
    )
