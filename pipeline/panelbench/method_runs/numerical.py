"""Panels analysed by finite elements, as the tables of a numerical campaign."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from panelbench.conversion import numbers, to_panels
from panelbench.fields.specimens import OUTCOME, SPECIMENS
from panelbench.mechanics.panel import SIDE_LOADS
from panelbench.method_runs.design.loading import AXIAL, path_of
from panelbench.methods.catalogue.shell_fe import (
    SHELL_FE,
    WHY_IT_ENDED,
    Analysis,
    analyses,
    can_be_modelled,
    cases_with,
    refusals,
)
from panelbench.methods.engine import screening
from panelbench.methods.engine.declaration import Options

RESULT = "sigma_FE"
RESULTS = (*SIDE_LOADS, "load_path", RESULT, "collapsed", "failure_mode", "half_waves", "analysis", "model_hash")
# Of a curve, the peak and about this many other points are kept.
CURVE_POINTS = 12
OVERLOADED = "the held loads alone make it collapse"
# What `analysis` says of a case that another attempt would not change.
FINAL = ("", OVERLOADED, WHY_IT_ENDED["stalled"], WHY_IT_ENDED["still rising"])


def digests_of(cases: pd.DataFrame, options: Options) -> pd.Series:
    """The `model_hash` of each case that can be modelled."""
    p = to_panels(cases)
    path = path_of(cases, p)
    digests = pd.Series([case.digest for case in cases_with(p, path, options)], cases.index, "str")
    return digests.where(can_be_modelled(p, path))


def analyse_cases(cases: pd.DataFrame, options: Options) -> tuple[pd.DataFrame, pd.DataFrame, list[Analysis]]:
    """The columns of `RESULTS`, the curves, and each case's analysis. Every case keeps its row."""
    p = to_panels(cases)
    path = path_of(cases, p)
    found = analyses(p, path, options)
    readings = [each.reading for each in found]

    factor = np.array([reading.path.highest if reading else np.nan for reading in readings])
    loads, reached = path.at(np.nan_to_num(factor, nan=1.0)), np.isfinite(factor)
    side = {name: getattr(loads, name) for name in SIDE_LOADS} | {"M": loads.M * p.n_stiffeners / 1e6}
    held = np.any([getattr(path.held, name) != 0 for name in SIDE_LOADS], axis=0)
    refused = [*screening.missing(SHELL_FE, p), *refusals(p, path)]
    results = {
        **{name: np.where(values == 0, np.nan, values) for name, values in side.items()},
        "load_path": np.where(held, "lateral_held", "proportional"),
        RESULT: np.where(reached, loads.sigma, np.nan),
        "collapsed": [("yes" if each.factor > 0 else "no") if each.reading else None for each in found],
        "failure_mode": [
            r.mode.label if r and each.factor > 0 else None for r, each in zip(readings, found, strict=True)
        ],
        "half_waves": [reading.shape.waves if reading else np.nan for reading in readings],
        "analysis": [
            "; ".join(text for rows, text in refused if rows[row]) or _what_went_wrong(each) or None
            for row, each in enumerate(found)
        ],
        "model_hash": [each.case.digest if each.outcome else None for each in found],
    }
    return pd.DataFrame(results, index=cases.index), _curves(cases, found, p.total_area), found


def with_results(inputs: pd.DataFrame, results: pd.DataFrame) -> pd.DataFrame:
    """The specimen table of a numerical campaign. The loads that were asked for give way to those at the peak."""
    dropped = [AXIAL, "lateral_load", *(column.name for column in OUTCOME if column.name != "design"), *RESULTS]
    return inputs.drop(columns=dropped, errors="ignore").join(results.reindex(columns=list(RESULTS)))


def _what_went_wrong(analysis: Analysis) -> str:
    return OVERLOADED if analysis.factor == 0 else analysis.failure


def _curves(cases: pd.DataFrame, found: Sequence[Analysis], area: np.ndarray) -> pd.DataFrame:
    rows = []
    for name, analysis, own_area in zip(cases["specimen"], found, area, strict=True):
        if reading := analysis.reading:
            count = len(reading.stress)
            kept = np.unique([*np.linspace(0, count - 1, min(count, CURVE_POINTS)).round(), reading.path.top])
            points = np.column_stack([reading.stress * own_area / 1e3, reading.shortening, reading.deflection])
            rows += [(name, *point) for point in [np.zeros(3), *points[kept.astype(int)]]]
    curves = pd.DataFrame(rows, columns=["specimen", "load", "shortening", "deflection"])
    return curves.round({"load": 1, "shortening": 3, "deflection": 2})


def with_units(table: pd.DataFrame) -> pd.DataFrame:
    """The specimen table under headers that state its units, with the loads and results to six digits."""
    computed = [name for name in (*SIDE_LOADS, RESULT) if name in table]
    table = table.assign(**{name: [float(f"{value:.6g}") for value in numbers(table, name)] for name in computed})
    headers = {name: SPECIMENS[name].header for name in table if name in SPECIMENS}
    return table.rename(columns=headers | {RESULT: f"{RESULT} [MPa]"})
