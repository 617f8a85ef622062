"""Apply methods to specimens: one row for every pair, whatever becomes of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import compress

import numpy as np
import pandas as pd
import pyarrow as pa

from panelbench.conversion import collapse_stress, numbers, to_loads, to_panels
from panelbench.fields.keys import names_of
from panelbench.fields.modes import Mode
from panelbench.fields.predictions import PREDICTIONS, STATUSES
from panelbench.findings import UsageError, log
from panelbench.mechanics.arrays import Batch, Index, Mask
from panelbench.mechanics.panel import SIDE_LOADS, LoadPath, Loads, Panels
from panelbench.methods.engine import bounds, lateral, screening, search
from panelbench.methods.engine.declaration import Method, Options, Remark, Result
from panelbench.methods.engine.options import resolve_options
from panelbench.methods.engine.registry import is_built_in
from panelbench.methods.engine.sharing import Outcomes, share
from panelbench.methods.engine.sheet import MISSING, NOT_APPLICABLE, NOT_CONVERGED, OK, OUTSIDE, Sheet

RAISED = "the method raised"
NO_STRENGTH = "no axial strength is left beside the other loads"


@dataclass(frozen=True, eq=False)
class Cases(Batch):
    """Panels with the path that their loads take. Where `tested`, a load factor of 1 is the test."""

    panels: Panels
    path: LoadPath
    tested: Mask


def cases_of(specimens: pd.DataFrame, quantity: str = "collapse") -> Cases:
    """With a test result all loads grow together; without one the axial load grows and the others are held."""
    p = to_panels(specimens)
    if quantity == "collapse":
        sigma = collapse_stress(specimens, p)
    else:
        sigma = numbers(specimens, "P_buckle_test") * 1e3 / p.total_area
    tested = ~np.isnan(sigma)
    loads = to_loads(specimens, p, np.where(tested, sigma, p.fy_mean))
    side = [getattr(loads, name) for name in SIDE_LOADS]
    held = Loads(np.zeros(len(p)), *(np.where(tested, 0.0, load) for load in side))
    growing = Loads(loads.sigma, *(np.where(tested, load, 0.0) for load in side))
    return Cases(p, LoadPath(held, growing), tested)


def at_failure(method: Method, cases: Cases, options: Options) -> Result:
    """The method's result at the failure load, with `factor` set, for panels that it applies to."""
    calculate, trace = method.calculate, method.trace
    with np.errstate(all="ignore"):
        if calculate is not None:
            return search.solve(lambda p, loads: calculate(p, loads, options), cases.panels, cases.path)
        assert trace is not None
        return trace(cases.panels, cases.path, options)


def predict(
    specimens: pd.DataFrame,
    methods: Sequence[Method],
    options: Mapping[str, Options] | None = None,
    advance: Callable[[float], None] = lambda rows: None,
    workers: int | None = None,
) -> pd.DataFrame:
    """The prediction table, method by method.

    `options` holds each method's settings under its id. `advance` is told how many more rows are done. A large table is
    shared among `workers` cores, by default all.
    """
    work = partial(_outcomes, resolve_options(methods, {}, options))
    parts: dict[str, list[pd.DataFrame]] = {method.id: [] for method in methods}
    for outcomes in share(work, methods, specimens, workers):
        for name, frame in outcomes.items():
            parts[name].append(frame)
            advance(len(frame))
    table = pd.concat([frame for frames in parts.values() for frame in frames], ignore_index=True)
    for failed, count in table["method"].array[table["reason"].str.startswith(RAISED)].value_counts().items():
        log.warning("warning: method %s failed on %d specimen(s); see their `reason`.", failed, count)
    return table


def _outcomes(settings: Mapping[str, Options], methods: Sequence[Method], batch: pd.DataFrame) -> Outcomes:
    cases = {quantity: cases_of(batch, quantity) for quantity in {method.quantity for method in methods}}
    names = names_of(batch)
    return {m.id: named(names, m, apply(m, cases[m.quantity], settings[m.id])) for m in methods}


def named(names: pd.DataFrame, method: Method, outcome: pd.DataFrame) -> pd.DataFrame:
    """What `apply` gave, as rows of the prediction table."""
    first = np.zeros(len(names), dtype=np.intp)
    about = {"method": _words([method.id], first), "quantity": _words([method.quantity], first)}
    columns = {**dict(names.items()), **dict(outcome.items()), **about}
    return pd.DataFrame({name: columns[name] for name in PREDICTIONS.names}, copy=False)


def tally(predictions: pd.DataFrame) -> str:
    """How many rows have each status, in words."""
    counts = predictions["status"].value_counts()
    return f"{len(predictions)} rows: " + ", ".join(
        f"{counts[status]} {status}" for status in STATUSES if status in counts
    )


def apply(method: Method, cases: Cases, options: Options) -> pd.DataFrame:
    """Status, reason, mode and values of one method on a batch."""
    return tabulate(fill_in(method, cases, options), cases)


def fill_in(method: Method, cases: Cases, options: Options) -> Sheet:
    """Screen a batch, and solve the panels that the method applies to."""
    p, sheet = cases.panels, Sheet(len(cases.panels))
    everyone = np.arange(len(p))
    sheet.close(everyone, NOT_APPLICABLE, screening.other_profiles(method, p))
    sheet.close(everyone, NOT_APPLICABLE, screening.other_loads(method, cases.path.at(1.0)))
    sheet.close(everyone, MISSING, screening.missing(method, p))
    rows = np.flatnonzero(sheet.status == OK)
    if len(rows):
        _solve_isolated(method, cases, rows, options, sheet)
    return sheet


def tabulate(sheet: Sheet, cases: Cases) -> pd.DataFrame:
    """The sheet under the columns of the prediction table."""
    computed, path, area = sheet.status <= OUTSIDE, cases.path, cases.panels.total_area
    factor = np.where(computed, sheet.factor, np.nan)
    stronger = np.where(computed & (sheet.stronger_factor > 0), sheet.stronger_factor, np.nan)
    sigma, stronger_sigma = (path.held.sigma + each * path.growing.sigma for each in (factor, stronger))
    return pd.DataFrame(
        {
            "status": _words(STATUSES, sheet.status),
            "reason": _words(sheet.reason.words, sheet.reason.codes),
            "mode": _words([mode.label for mode in Mode], np.where(computed, sheet.mode, Mode.UNSTATED)),
            "P_pred_kN": sigma * area / 1e3,
            "sigma_pred_MPa": sigma,
            "ratio": np.where(cases.tested, 1 / factor, np.nan),
            "interaction_value": np.where(computed & cases.tested, sheet.interaction, np.nan),
            "own_rule": _words(sheet.own_rule.words, sheet.own_rule.codes),
            "P_stronger_bow_kN": stronger_sigma * area / 1e3,
            "ratio_stronger_bow": np.where(cases.tested, 1 / stronger, np.nan),
        },
        copy=False,
    )


def _words(words: Sequence[str], codes: Index) -> pd.api.extensions.ExtensionArray:
    """Arrow reserves memory by the mean length of the words, so those that no row has are left out."""
    used = np.bincount(codes, minlength=len(words)) > 0
    known = pa.array(list(compress(words, used)), pa.large_string())
    rows = pa.repeat(known[0], len(codes)) if len(known) == 1 else known.take((np.cumsum(used) - 1)[codes])
    return pd.array(rows, dtype="str")


def _solve_isolated(method: Method, cases: Cases, rows: Index, options: Options, sheet: Sheet) -> None:
    """Solve `rows`. If the method raises, halve the batch until the panels that make it raise stand alone.

    A method that runs on request is too slow to be run again.
    """
    # Other people's functions get a copy, which they may change.
    shared = len(rows) == len(cases.panels) and is_built_in(method)
    try:
        _solve(method, cases.take(slice(None) if shared else rows), rows, options, sheet)
    except UsageError:
        raise
    except (Exception, SystemExit) as error:  # A user's method may raise anything.
        sheet.reopen(rows)
        if len(rows) > 1 and not method.on_request:
            for half in np.array_split(rows, 2):
                _solve_isolated(method, cases, half, options, sheet)
            return
        sheet.close(rows, NOT_CONVERGED, [Remark(rows >= 0, f"{RAISED} {type(error).__name__}: {error}")])


def _solve(method: Method, cases: Cases, rows: Index, options: Options, sheet: Sheet) -> None:
    result = sheet.result = at_failure(method, cases, options)
    factor = np.broadcast_to(np.asarray(result.factor, dtype=float), rows.shape)
    sheet.factor[rows], sheet.mode[rows] = factor, result.mode
    if result.stronger_factor is not None:
        sheet.stronger_factor[rows] = result.stronger_factor
    sheet.close(rows, NOT_APPLICABLE, result.refusals)
    sheet.close(rows, NOT_CONVERGED, result.failures)
    sheet.close(rows, NOT_CONVERGED, [Remark(~np.isfinite(factor), "no failure load was found")])
    sheet.close(rows, NOT_APPLICABLE, [Remark(factor <= 0, NO_STRENGTH)])
    with np.errstate(all="ignore"):
        sheet.close(rows, OUTSIDE, [*screening.outside(method, cases.panels), *result.flags])
        failure = cases.path.at(np.nan_to_num(factor, posinf=0.0))
        if not method.on_request:
            sheet.close(rows, OUTSIDE, bounds.passed(cases.panels, failure))
        if not method.models_supports:
            sheet.close(rows, OUTSIDE, lateral.support_flags(cases.panels, failure))
        sheet.remark(rows, [*result.notes, *screening.assumed(method, cases.panels)])
        if (calculate := method.calculate) is not None:
            sheet.remark(rows, lateral.relief_notes(lambda p, at: calculate(p, at, options), cases.panels, failure))
        sheet.remark(rows, result.own_rules, sheet.own_rule)
        if method.code_check and method.calculate is not None and cases.tested.any():
            loads = cases.path.at(1.0)
            usage = search.usage_of(method.calculate(cases.panels, loads, options), loads)
            sheet.interaction[rows] = np.where(np.isfinite(usage), usage, np.nan)
            sheet.remark(rows, [Remark(cases.tested & np.isinf(usage), "the check has no value at the test loads")])
