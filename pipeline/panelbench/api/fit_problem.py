"""What a user asks `fit` for, checked: the free coefficients and the formula."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from panelbench.expressions.parser import FUNCTIONS
from panelbench.expressions.terms import CONSTANTS
from panelbench.expressions.tokens import KEYWORDS, Unreadable
from panelbench.findings import UsageError, log
from panelbench.method_runs.fitting import Model
from panelbench.methods.engine.formula import OF_LOADS, OF_PANEL, Formula
from panelbench.stages.fit_evidence import FitEvidence
from panelbench.stats.fitting.least_squares import Coefficients, Problem
from panelbench.stats.population import listing, specimen_labels
from panelbench.stats.wording import worded

EXAMPLE = '--times "a + c * beta" --free a=1 --free c=0'


def starts_of(free: Mapping[str, object]) -> Coefficients:
    if not free:
        raise UsageError(f"Name each coefficient to fit, with its start. For example: {EXAMPLE}")
    start = {}
    for name, value in free.items():
        try:
            start[name] = float(str(value))
        except ValueError:
            start[name] = math.nan
        if not math.isfinite(start[name]):
            raise UsageError(f"--free: the start of {name} must be a number, and {str(value)!r} is none.")
    return start


def checked_formula(evidence: FitEvidence, times: str | None, start: Coefficients) -> Formula | None:
    """Each free name must be a numeric option of the method, or else stand in the formula."""
    method = evidence.method
    if method and method.fitted:
        raise UsageError(
            f"{evidence.id} is fitted already, so none of its data can be held out. Fit all the coefficients at once, "
            "to the method that it was made from."
        )
    options = {option.name: option for option in method.options} if method else {}
    numeric = [name for name, option in options.items() if not isinstance(option.default, bool | str)]
    own = tuple(name for name in start if name not in options)
    formula = None if times is None else Formula(times.strip(), own)
    for name in own:
        if not name.isidentifier() or name.lower() in (*KEYWORDS, *FUNCTIONS, *CONSTANTS):
            raise UsageError(f"--free: {name!r} cannot name a coefficient. Use a plain name, such as a or c1.")
    try:
        named = formula.named if formula else set()
    except Unreadable as problem:
        raise UsageError(f"--times: {problem}") from None
    for name, value in start.items():
        if name not in (*named, *numeric):
            place = "is not in the formula" if formula else "needs a formula in --times"
            known = f"Its numeric options are: {', '.join(numeric) or 'none'}."
            raise UsageError(f"--free: {name} {place}, since it is no numeric option of {evidence.id}. {known}")
        if name in options and not (low := options[name].limits[0]) <= value <= options[name].limits[1]:
            raise UsageError(f"--free: {name} must start between {low:g} and {options[name].limits[1]:g}.")
        if name in own and name in (*OF_PANEL, *OF_LOADS):
            log.warning(
                "warning: in the formula, %s is your coefficient, and not the panel's column of that name.", name
            )
    return formula


def problem_of(model: Model, start: Coefficients, rows: pd.DataFrame, numerical: bool) -> Problem:
    """Refuse a start at which any of the `rows` has no prediction, so that none drops out of the fit unseen."""
    k, formula = model.multiplier(start, "--times"), model.formula
    of_panel = [name for name in formula.columns if model.columns(start)[name].dtype.kind == "f"] if formula else []
    faults = {
        "the method has no prediction": (np.isnan(model.unamended(start)), "Start its options elsewhere."),
        **{
            f"the formula has no value, since {name} is empty,": (
                np.isnan(model.columns(start)[name]) & np.isnan(k),
                f'Leave them out with --where "{name} is not empty".',
            )
            for name in of_panel
        },
        "the formula is not finite": (~np.isfinite(k), "Look for a division by zero, or a root of a negative number."),
        "the formula is not positive": (k <= 0, "It multiplies a strength, so start where it is near 1."),
    }
    for fault, (found, remedy) in faults.items():
        if found.any():
            count = worded(f"{found.sum()} of the {len(rows)} tests", numerical)
            raise UsageError(f"At the start, {fault} for {count}: {listing(specimen_labels(rows)[found])}. {remedy}")
    return Problem(model.ratios, start, {option.name: option.limits for option in getattr(model.method, "options", ())})
