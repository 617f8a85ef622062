"""Whole load-shortening curves by the method `collapse`, each along the path that its test took."""

from dataclasses import fields, replace

import numpy as np
import pandas as pd

from panelbench.fields.curves import CURVES, DEFLECTIONS, SUMMARY
from panelbench.fields.keys import NAMES, names_of
from panelbench.fields.predictions import COMPUTED
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.collapse.analysis import Analysis, analyse
from panelbench.mechanics.collapse.reading import Curve
from panelbench.mechanics.collapse.strut import lateral_moment
from panelbench.mechanics.panel import LoadPath, Loads, Panels
from panelbench.methods.catalogue.collapse import COLLAPSE, pre_bent, result_of
from panelbench.methods.engine.declaration import Options, Remark, Result
from panelbench.methods.engine.prediction import Cases, apply, cases_of


def collapse_curves(specimens: pd.DataFrame, options: Options | None = None) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tables `collapse_curves` and `collapse_summary`."""
    cases, words = _own_paths(specimens)
    options = options or {}
    # The engine says which specimens the method applies to, and afterwards what became of each.
    screened = apply(replace(COLLAPSE, trace=lambda p, *_: Result(factor=np.ones(len(p)))), cases, options)
    rows = np.flatnonzero(screened["status"].isin(COMPUTED))
    chosen = cases.take(rows)
    with np.errstate(all="ignore"):
        analysis = analyse(chosen.panels, chosen.path, whole_curve=True)
    outcome = apply(replace(COLLAPSE, trace=lambda p, path, _: _result(p, path, analysis)), cases, options)

    names = names_of(specimens)
    summary = names.join(outcome).join(_peaks(chosen, analysis).set_axis(rows))
    summary = summary.assign(load_path=words, peak_load=outcome["P_pred_kN"], pre_bent=pre_bent(cases.panels))
    points = _points(chosen, analysis, rows).join(names, on="row")
    return points[["campaign", *CURVES.names]], summary[["campaign", *SUMMARY.names]]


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


def _own_paths(specimens: pd.DataFrame) -> tuple[Cases, np.ndarray]:
    """The loads as each test applied them. Without a test result the lateral loads are held, as in a prediction."""
    cases = cases_of(specimens)
    loads = cases.path.at(1.0)
    words = specimens.reindex(columns=["load_path"])["load_path"].astype(object).fillna("proportional").to_numpy()
    words = np.where(
        (loads.M != 0) | (loads.pressure != 0), np.where(cases.tested, words, "lateral_held"), "proportional"
    )
    held, growing = {}, {}
    for name in (f.name for f in fields(Loads)):
        is_held = words == ("axial_held" if name == "sigma" else "lateral_held")
        held[name], growing[name] = getattr(loads, name) * is_held, getattr(loads, name) * ~is_held
    return replace(cases, path=LoadPath(Loads(**held), Loads(**growing))), words


def _result(p: Panels, path: LoadPath, analysis: Analysis) -> Result:
    result = result_of(p, path, analysis)
    cut_short = Remark(~analysis.values("whole"), "the falling branch ends where a step could not be solved")
    return replace(result, notes=[*result.notes, cut_short])


def _specimen_moment(p: Panels, loads: Loads) -> Array:
    return lateral_moment(p, loads) * p.n_stiffeners / 1e6


def _peaks(cases: Cases, analysis: Analysis) -> pd.DataFrame:
    factor = analysis.values("factor")
    return pd.DataFrame(
        {
            "peak_lateral_moment": _specimen_moment(cases.panels, cases.path.at(np.where(factor > 0, factor, np.nan))),
            "onset_load": analysis.onset_stress(cases.path) * cases.panels.total_area / 1e3,
            "shortening_at_peak": analysis.values("shortening"),
            "deflection_at_peak": analysis.values("deflection"),
            "bow": analysis.values("bow"),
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
            "shortening": joined.shortening,
            "deflection": joined.deflection,
        }
    )
