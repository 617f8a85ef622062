"""Whole load-shortening curves by the method `collapse`, each along the path that its test took."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields, replace

import numpy as np
import pandas as pd

from panelbench.fields.curves import CURVES, DEFLECTIONS, SUMMARY
from panelbench.fields.keys import NAMES, names_of
from panelbench.mechanics.arrays import Array, Mask
from panelbench.mechanics.collapse.analysis import Analysis, analyse
from panelbench.mechanics.collapse.loads import lateral_moment
from panelbench.mechanics.collapse.results import Curve
from panelbench.mechanics.panel import SIDE_LOADS, LoadPath, Loads, Panels
from panelbench.methods.catalogue.collapse import COLLAPSE, pre_bent, result_of
from panelbench.methods.engine.declaration import Method, Options, Result
from panelbench.methods.engine.prediction import Cases, apply, cases_of, named, predict
from panelbench.methods.engine.sharing import SHARED_FROM, TRACED_BATCH

CUT_SHORT = "the falling branch could not be followed to its end"
ON_PLATE = ("sigma_y", "tau", "pressure")


def collapse_curves(specimens: pd.DataFrame, options: Options | None = None) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tables `collapse_curves` and `collapse_summary`."""
    return _traced(specimens)[:2]


def predict_with_curves(
    specimens: pd.DataFrame,
    shown: Mask,
    methods: Sequence[Method],
    options: Mapping[str, Options],
    advance: Callable[[float], None],
) -> list[pd.DataFrame]:
    """The predictions, and the curves of the `shown` specimens with their summary if `collapse` is among the methods.

    A specimen whose curve follows the path of its prediction is analysed once for both.
    """
    specimens, others = specimens.reset_index(drop=True), [method for method in methods if method.id != COLLAPSE.id]
    curves, summary, shared = _traced(specimens[shown & (len(others) < len(methods))])
    advance(len(shared))
    tables = [predict(specimens, others, {m.id: options[m.id] for m in others}, advance)] if others else []
    if len(others) < len(methods):
        rest = specimens.drop(shared.index)
        tables.append(pd.concat([shared, predict(rest, [COLLAPSE], advance=advance).set_axis(rest.index)]).sort_index())
    order = {method.id: place for place, method in enumerate(methods)}
    table = pd.concat(tables).sort_values("method", key=lambda ids: ids.map(order), kind="stable", ignore_index=True)
    return [table, curves, summary]


def score_deflections(summary: pd.DataFrame, response_points: pd.DataFrame) -> pd.DataFrame:
    """The table `collapse_deflections`, with a row for each measured deflection at a peak load.

    A transducer reads the deflection that the test adds. For a pre-bent specimen SSC-433 counts the permanent set as
    well: the moment of SP-DB in its Table 4.2 is within the section's strength only if 57 mm includes the 36 mm.
    """
    at_peak = response_points[(response_points["point"] == "peak_load") & response_points["deflection"].notna()]
    table = summary.merge(at_peak[[*NAMES, "deflection"]], on=NAMES)
    measured, predicted = table["deflection"], table["deflection_at_peak"] + table["bow"].where(table["pre_bent"], 0.0)
    same = measured * predicted > 0
    table = table.assign(
        measured=measured,
        predicted=predicted,
        same_direction=same.astype("boolean").where(predicted.notna()),
        load_ratio=table["ratio"],
        ratio=(measured / predicted).where(same),
    )
    return table[["campaign", *DEFLECTIONS.names]]


def _traced(specimens: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The curves, their summary, and the predictions that they give too, under the index of `specimens`."""
    from panelbench.workers import run_all

    batches = [specimens.iloc[start : start + TRACED_BATCH] for start in range(0, len(specimens) or 1, TRACED_BATCH)]
    found = run_all(_trace_batch, batches, workers=1 if len(specimens) < SHARED_FROM else None)
    curves, summary, shared = zip(*found, strict=True)
    return pd.concat(curves, ignore_index=True), pd.concat(summary, ignore_index=True), pd.concat(shared)


def _trace_batch(specimens: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    cases, words = _own_paths(specimens)
    # The engine says which specimens the method applies to, and afterwards what became of each.
    screened = apply(replace(COLLAPSE, trace=lambda p, *_: Result(factor=np.full(len(p), np.nan))), cases, {})
    rows = np.flatnonzero(screened["status"] == "not_converged")
    chosen = cases.take(rows)
    analysis = analyse(chosen.panels, chosen.path, whole_curve=True)
    outcome = apply(replace(COLLAPSE, trace=lambda p, path, _: result_of(p, path, analysis)), cases, {})

    names, peaks = names_of(specimens), _peaks(chosen, analysis).set_axis(rows)
    solved = outcome["P_pred_kN"].notna()
    summary = names.join(outcome).join(peaks[solved[rows]])
    reason = summary["reason"].mask(summary["whole"].eq(False), (summary["reason"] + f"; {CUT_SHORT}").str.lstrip("; "))
    summary = summary.assign(
        load_path=words, peak_load=outcome["P_pred_kN"], pre_bent=pre_bent(cases.panels), reason=reason
    )
    points = _points(chosen, analysis, rows).join(names, on="row")
    points = points[solved[points["row"]].to_numpy()]
    shared = named(names, COLLAPSE, outcome).set_axis(specimens.index)[(words == "proportional") | ~cases.tested]
    return points[["campaign", *CURVES.names]], summary[["campaign", *SUMMARY.names]], shared


def _own_paths(specimens: pd.DataFrame) -> tuple[Cases, np.ndarray]:
    """The loads as each test applied them. Without a test result the other loads are held, as in a prediction."""
    cases = cases_of(specimens)
    loads = cases.path.at(1.0)
    words = specimens.reindex(columns=["load_path"])["load_path"].astype(object).fillna("proportional").to_numpy()
    combined = np.any([getattr(loads, name) != 0 for name in SIDE_LOADS], axis=0) & (loads.sigma != 0)
    words = np.where(combined, np.where(cases.tested, words, "lateral_held"), "proportional")
    held, growing = {}, {}
    for name in (f.name for f in fields(Loads)):
        is_held = words == ("axial_held" if name == "sigma" else "lateral_held")
        held[name], growing[name] = getattr(loads, name) * is_held, getattr(loads, name) * ~is_held
    return replace(cases, path=LoadPath(Loads(**held), Loads(**growing))), words


def _specimen_moment(p: Panels, loads: Loads) -> Array:
    return np.where(p.stiffener == "none", 0.0, lateral_moment(p, loads) * p.n_stiffeners / 1e6)


def _peaks(cases: Cases, analysis: Analysis) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "peak_lateral_moment": _specimen_moment(cases.panels, cases.path.at(analysis.values("factor"))),
            "onset_load": analysis.onset_stress(cases.path) * cases.panels.total_area / 1e3,
            "shortening_at_peak": analysis.values("shortening"),
            "deflection_at_peak": analysis.values("deflection"),
            "bow": analysis.values("bow"),
            "whole": analysis.values("whole"),
        }
    )


def _points(cases: Cases, analysis: Analysis, rows: np.ndarray) -> pd.DataFrame:
    """Every point of every curve, with the number of its specimen in `row`."""
    nothing = Curve(*np.empty((4, 0)))
    curves = [collapse.curve or nothing for collapse in analysis.collapses]
    owner = np.repeat(np.arange(len(curves)), [len(curve.factor) for curve in curves])
    joined = Curve(*(np.concatenate(column) for column in zip(nothing, *curves, strict=True)))
    p, held, growing = cases.panels, cases.path.held, cases.path.growing

    def along(of_held: Array, of_growing: Array) -> Array:
        return joined.held_share * of_held[owner] + joined.factor * of_growing[owner]

    return pd.DataFrame(
        {
            "row": rows[owner],
            "point": np.arange(len(owner)) - np.searchsorted(owner, owner),
            "load": along(held.sigma * p.total_area, growing.sigma * p.total_area) / 1e3,
            "lateral_moment": along(_specimen_moment(p, held), _specimen_moment(p, growing)),
            **{name: along(getattr(held, name), getattr(growing, name)) for name in ON_PLATE},
            "shortening": joined.shortening,
            "deflection": joined.deflection,
        }
    )
