"""A specimen's curves as data for `charts.js`, which draws them in the browser.

A chart is a list of panes with the axes' labels `x` and `y` and their `series`. A series has a `name`, a `look` that
picks its colour, and a `kind`: a `line`, `dashes`, `points`, or a `level` at `y` across the pane.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.fields.measurements import PARTS
from panelbench.report.site.parts.rows import Rows

Key = tuple[str, str]
Series = dict[str, Any]
Pane = dict[str, Any]
Row = Mapping[str, Any]
AXES = {"shortening": "Shortening [mm]", "deflection": "Mid-span deflection [mm]"}
LOAD = "Axial load [kN]"
PREDICTED, PEAK, OTHER, BUCKLING, RECORD = range(5)
POINT_LOOKS = {"peak_load": PEAK, "plate_buckling": BUCKLING}
DECIMALS = 4


def series(name: str, kind: str, look: int, x: npt.ArrayLike, y: npt.ArrayLike) -> list[Series]:
    """The series in a list, which is empty where it has no known point."""
    xy = np.array([np.atleast_1d(x), np.atleast_1d(y)], dtype=float)
    known = xy[:, np.isfinite(xy).all(axis=0)].round(DECIMALS).tolist()
    return [{"name": name, "kind": kind, "look": look, "x": known[0], "y": known[1]}] if known[0] else []


def pane(x: str, y: str, drawn: list[Series]) -> list[Pane]:
    """The pane in a list, which is empty where it would hold nothing but levels."""
    return [{"x": x, "y": y, "series": drawn}] if any(one["kind"] != "level" for one in drawn) else []


class _Columns:
    """A table's columns as arrays, for one specimen at a time."""

    def __init__(self, frame: pd.DataFrame, *names: str) -> None:
        self._rows, self._columns = Rows(frame, NAMES), {name: frame[name].to_numpy() for name in names}

    def __getitem__(self, key: Key) -> dict[str, np.ndarray]:
        rows = self._rows[key]
        return {name: column[rows] for name, column in self._columns.items()}


def _by_specimen(frame: pd.DataFrame) -> dict[Key, list[Row]]:
    found: dict[Key, list[Row]] = {}
    for row in frame.to_dict("records"):
        found.setdefault((row["campaign"], row["specimen"]), []).append(row)
    return found


class SpecimenCharts:
    def __init__(self, frames: Mapping[str, pd.DataFrame]) -> None:
        self._predicted = _Columns(frames["collapse_curves"], "load", "lateral_moment", "moment", *AXES)
        self._recorded = _Columns(frames["curves"], "load", *AXES)
        self._profiles = _Columns(frames["stress_profiles"], "part", "position", "stress")
        self._summaries, self._points, self._records, self._holds, self._stresses = (
            _by_specimen(frames[name])
            for name in ("collapse_summary", "response_points", "records", "holds", "residual_stresses")
        )

    def response(self, specimen: Row, numerical: bool) -> list[Pane]:
        """Load against shortening and deflection, predicted over measured, and the moment where it matters.

        A record is drawn without its seating. A measured load without a displacement is drawn as a level.
        """
        if specimen["P_test"] == 0:  # It failed under other loads alone.
            return []
        key = (specimen["campaign"], specimen["specimen"])
        curve, record, points = self._predicted[key], self._recorded[key], self._points.get(key, [])
        summary = self._summaries[key][0] if len(curve["load"]) else {}
        bow = summary["bow"] if summary and summary["pre_bent"] else 0.0
        seating = np.nansum([row["seating"] for row in self._records.get(key, [])])
        panes = []
        for name, words in AXES.items():
            offset, shift = (bow, bow) if name == "deflection" else (0.0, -seating)
            drawn = series("FE" if numerical else "Record", "line", RECORD, record[name] + shift, record["load"])
            if summary:
                peak = summary[f"{name}_at_peak"] + offset, summary["peak_load"]
                drawn += series("Predicted by collapse", "line", PREDICTED, curve[name] + offset, curve["load"])
                drawn += series("Predicted peak", "points", PREDICTED, *peak)
                drawn += series("Predicted plate buckling", "level", PREDICTED, 0, summary["onset_load"])
            drawn += _measured(points, name, "load")
            if not points and not len(record["load"]):
                drawn += series("FE result" if numerical else "Test result", "level", PEAK, 0, specimen["P_test"])
            panes += pane(words.replace(" [", " with the pre-bend [") if offset else words, LOAD, drawn)
        if summary and (summary["load_path"] == "axial_held" or any(pd.notna(row["moment"]) for row in points)):
            panes += _moments(specimen, curve, summary["load_path"], points, bow)
        return panes

    def record(self, key: Key) -> list[Pane]:
        """The record as it was read, with what it was reduced to."""
        if key not in self._records:
            return []
        found, curve, holds = self._records[key][0], self._recorded[key], self._holds.get(key, [])
        peak, start = found["peak_load"], found["seating"]
        drawn = series("Record", "line", RECORD, curve["shortening"], curve["load"])
        for name, words, look in (
            ("initial_stiffness", "Initial stiffness", PREDICTED),
            ("axial_stiffness", "EA/L", OTHER),
        ):
            if found[name] > 0:
                drawn += series(words, "dashes", look, [start, start + peak / found[name]], [0, peak])
        drawn += series(
            "Peak" if found["peak_reached"] else "Largest load", "points", PEAK, found["shortening_at_peak"], peak
        )
        drawn += series(
            "Static loads", "points", OTHER, *([row[k] for row in holds] for k in ("shortening", "static_load"))
        )
        drawn += series("Plate buckling", "level", BUCKLING, 0, found["buckling_load"])
        return pane("Shortening as recorded [mm]", LOAD, drawn)

    def residual_stresses(self, key: Key) -> list[Pane]:
        profile, panes = self._profiles[key], []
        for part in PARTS if len(profile["part"]) else ():
            own = profile["part"] == part
            drawn = series("Measured", "line", RECORD, profile["position"][own], profile["stress"][own])
            for row in self._stresses.get(key, []):
                drawn += series("Mean compression", "level", PEAK, 0, row["mean_compression"]) * (row["part"] == part)
            panes += pane(f"Position on the {part} [mm]", "Stress, compression positive [MPa]", drawn)
        return panes


def _measured(points: list[Row], x: str, y: str) -> Iterator[Series]:
    for row in points:
        name, look = f"Measured {row['point'].replace('_', ' ')}", POINT_LOOKS.get(row["point"], OTHER)
        yield from series(name, "points", look, row[x], row[y]) or series(f"{name} (level)", "level", look, 0, row[y])


def _moments(specimen: Row, curve: Mapping[str, np.ndarray], path: str, points: list[Row], bow: float) -> list[Pane]:
    """The whole moment; and where the lateral load grew to failure, its own moment too."""
    deflection = curve["deflection"] + bow
    drawn = series("Predicted by collapse", "line", PREDICTED, deflection, curve["moment"])
    drawn += _measured(points, "deflection", "moment")
    if path == "axial_held":
        at = next((row["deflection"] for row in points if row["point"] == "peak_load"), np.nan)
        drawn += series("Predicted, lateral load alone", "dashes", PREDICTED, deflection, curve["lateral_moment"])
        name = "Measured, lateral load alone"
        drawn += series(name, "points", RECORD, at, specimen["M"]) or series(name, "level", RECORD, 0, specimen["M"])
    return pane(AXES["deflection"], "Moment, with P·δ [kN·m]", drawn)
