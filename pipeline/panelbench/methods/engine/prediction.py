"""Apply methods to specimens: one row for every pair, whatever becomes of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelbench.conversion import collapse_stress, numbers, to_loads, to_panels
from panelbench.fields.keys import names_of
from panelbench.fields.modes import Mode
from panelbench.fields.predictions import PREDICTIONS, STATUSES
from panelbench.findings import log
from panelbench.mechanics.arrays import Array, Batch, Index, Mask
from panelbench.mechanics.panel import SIDE_LOADS, LoadPath, Loads, Panels
from panelbench.methods.engine import screening, search
from panelbench.methods.engine.declaration import Method, Options, Remark, Result
from panelbench.methods.engine.options import resolve_options

# Panels in a batch: enough to hide the cost of a call, and few enough that temporary arrays stay in the cache.
BATCH = 32_768
# A method that traces the load path is slow enough for a small batch, which keeps the progress bar moving.
TRACED_BATCH = 256
OK, OUTSIDE, NOT_APPLICABLE, MISSING, NOT_CONVERGED = range(5)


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
) -> pd.DataFrame:
    """The prediction table, method by method.

    `options` holds each method's settings under its id. `advance` is told how many more rows are done.
    """
    settings = resolve_options(methods, {}, options)
    parts: list[list[pd.DataFrame]] = [[] for _ in methods]
    size = TRACED_BATCH if any(method.trace for method in methods) else BATCH
    for start in range(0, max(len(specimens), 1), size):
        batch = specimens.iloc[start : start + size]
        cases = {quantity: cases_of(batch, quantity) for quantity in {method.quantity for method in methods}}
        names = names_of(batch)
        for method, frames in zip(methods, parts, strict=True):
            outcome = apply(method, cases[method.quantity], settings[method.id])
            frames.append(pd.concat([names, outcome], axis=1).assign(method=method.id, quantity=method.quantity))
            advance(len(batch))
    table = pd.concat([frame for frames in parts for frame in frames], ignore_index=True)
    return table[PREDICTIONS.names]


def tally(predictions: pd.DataFrame) -> str:
    """How many rows have each status, in words."""
    counts = predictions["status"].value_counts()
    return f"{len(predictions)} rows: " + ", ".join(
        f"{counts[status]} {status}" for status in STATUSES if status in counts
    )


def apply(method: Method, cases: Cases, options: Options) -> pd.DataFrame:
    """Status, reason, mode and values of one method on a batch."""
    p, sheet = cases.panels, _Sheet(len(cases.panels))
    everyone = np.arange(len(p))
    sheet.close(everyone, NOT_APPLICABLE, screening.other_profiles(method, p))
    sheet.close(everyone, NOT_APPLICABLE, screening.other_loads(method, cases.path.at(1.0)))
    sheet.close(everyone, MISSING, screening.missing(method, p))
    rows = np.flatnonzero(sheet.status == OK)
    if len(rows):
        _solve_isolated(method, cases, rows, options, sheet)
    if sheet.failures:
        log.warning("warning: method %s failed on %d specimen(s); see their `reason`.", method.id, sheet.failures)

    computed = sheet.status <= OUTSIDE
    factor = np.where(computed, sheet.factor, np.nan)
    sigma = cases.path.at(factor).sigma
    return pd.DataFrame(
        {
            "status": _words(STATUSES, sheet.status),
            "reason": pd.array(sheet.reason, dtype="str"),
            "mode": _words([mode.label for mode in Mode], np.where(computed, sheet.mode, Mode.UNSTATED)),
            "P_pred_kN": sigma * p.total_area / 1e3,
            "sigma_pred_MPa": sigma,
            "ratio": np.where(cases.tested, 1 / factor, np.nan),
            "interaction_value": np.where(computed & cases.tested, sheet.interaction, np.nan),
        }
    )


def _words(words: Sequence[str], codes: Index) -> pd.api.extensions.ExtensionArray:
    return pd.array(list(words), dtype="str").take(codes)


class _Sheet:
    """The outcome of one method on one batch, while it is being filled in."""

    def __init__(self, size: int) -> None:
        self.status = np.full(size, OK)
        self.mode = np.zeros(size, dtype=int)
        self.reason = np.full(size, "", dtype=object)
        self.factor: Array = np.full(size, np.nan)
        self.interaction: Array = np.full(size, np.nan)
        self.failures = 0

    def remark(self, rows: Index, remarks: Sequence[Remark]) -> Index:
        """Add the remarks to those of `rows` that still have a value to come, and return the rows that got one."""
        alive, touched = self.status[rows] <= OUTSIDE, np.zeros(len(rows), dtype=bool)
        for where, text in remarks:
            hit = rows[alive & where]
            if len(hit):
                earlier = self.reason[hit]
                self.reason[hit] = np.where(earlier == "", text, earlier + f"; {text}")
                touched |= alive & where
        return rows[touched]

    def close(self, rows: Index, status: int, remarks: Sequence[Remark]) -> None:
        self.status[self.remark(rows, remarks)] = status


def _solve_isolated(method: Method, cases: Cases, rows: Index, options: Options, sheet: _Sheet) -> None:
    """Solve `rows`. If the method raises, halve the batch until the panels that make it raise stand alone."""
    try:
        _solve(method, cases.take(rows), rows, options, sheet)
    except (Exception, SystemExit) as error:  # A user's method may raise anything.
        sheet.status[rows], sheet.reason[rows] = OK, ""
        if len(rows) > 1:
            for half in np.array_split(rows, 2):
                _solve_isolated(method, cases, half, options, sheet)
            return
        sheet.failures += 1
        sheet.status[rows], sheet.reason[rows] = NOT_CONVERGED, f"the method raised {type(error).__name__}: {error}"


def _solve(method: Method, cases: Cases, rows: Index, options: Options, sheet: _Sheet) -> None:
    result = at_failure(method, cases, options)
    factor = np.broadcast_to(np.asarray(result.factor, dtype=float), rows.shape)
    sheet.factor[rows], sheet.mode[rows] = factor, result.mode
    sheet.close(rows, NOT_APPLICABLE, result.refusals)
    sheet.close(rows, NOT_CONVERGED, [Remark(~np.isfinite(factor), "no failure load was found")])
    sheet.close(rows, NOT_APPLICABLE, [Remark(factor <= 0, "no axial strength is left beside the other loads")])
    with np.errstate(all="ignore"):
        sheet.close(rows, OUTSIDE, [*screening.outside(method, cases.panels), *result.flags])
        sheet.remark(rows, [*result.notes, *screening.assumed(cases.panels)])
        if method.code_check and method.calculate is not None and cases.tested.any():
            loads = cases.path.at(1.0)
            usage = search.usage_of(method.calculate(cases.panels, loads, options), loads)
            sheet.interaction[rows] = np.where(np.isfinite(usage), usage, np.nan)
            sheet.remark(rows, [Remark(cases.tested & np.isinf(usage), "the check has no value at the test loads")])
