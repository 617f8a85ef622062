"""A page for each specimen."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from panelbench.conversion import to_panels
from panelbench.fields.keys import NAMES
from panelbench.fields.measurements import TABLES
from panelbench.fields.parameters import PARAMETERS
from panelbench.fields.specimens import SPECIMENS
from panelbench.report.contents import MEASUREMENTS, Contents
from panelbench.report.figures.curves import curve_figure
from panelbench.report.figures.measurements import profile_figure, record_figure, survey_figure
from panelbench.report.figures.plots import Plot
from panelbench.report.site.drawing import section_drawing
from panelbench.report.site.rendering import Page, render_page, specimen_path
from panelbench.report.tables.model import Table, display
from panelbench.report.tables.results import unit_text, with_units

AS_PRINTED = {"imperfections": "Ranges of the imperfections", "response_points": "Measured points of the response"}
# What a specimen may have a figure of, and what the page says where it has none.
FIGURES = {
    "curves": "There is no predicted curve.",
    "record": "There is no load-shortening record.",
    "survey": "There is no imperfection survey to map.",
    "profile": "There is no residual stress profile.",
}


class _BySpecimen:
    """The rows of any table that belong to one specimen, without a search of the table for each."""

    def __init__(self, frames: Mapping[str, pd.DataFrame]) -> None:
        self._frames = frames
        self._places = cache(lambda name: frames[name].groupby(NAMES).indices)

    def rows(self, name: str, key: tuple[str, str]) -> pd.DataFrame:
        return self._frames[name].take(self._places(name).get(key, []))


def specimen_pages(contents: Contents) -> Iterator[Page]:
    specimens, found = contents.frames["specimens"], _BySpecimen(contents.frames)
    panels = to_panels(specimens)
    for place, specimen in enumerate(specimens.to_dict("records")):
        key = (specimen["campaign"], specimen["specimen"])
        path, predictions = specimen_path(*key), found.rows("predictions", key).drop(columns=NAMES)
        plots = {kind: Plot(f"{path}-{kind}", draw) for kind, draw in _figures(found, key)}
        computed = predictions["P_pred_kN"].notna()
        html = render_page(
            "specimen",
            root="../",
            contents=contents,
            specimen=specimen,
            drawing=section_drawing(panels.take(slice(place, place + 1))),
            plots=plots.values(),
            absent=[text for kind, text in FIGURES.items() if kind not in plots],
            results=[
                Table("results", "Predictions", predictions[computed]),
                Table(
                    "others", "Methods with no prediction", predictions.loc[~computed, ["method", "status", "reason"]]
                ),
            ],
            measured=_measured(found, key),
            inputs=_inputs(specimen, found.rows("origins", key)),
            parameters=_parameters(found.rows("parameters", key).iloc[0]),
            checks=Table("checks", "Checks", found.rows("checks", key).drop(columns=NAMES)),
        )
        yield Page(path, html, list(plots.values()))


def _figures(found: _BySpecimen, key: tuple[str, str]) -> Iterator[tuple[str, Callable[[], Figure]]]:
    record, predicted = found.rows("curves", key), found.rows("collapse_curves", key)
    reduced = found.rows("records", key)
    if len(predicted):
        summary, points = found.rows("collapse_summary", key).iloc[0], found.rows("response_points", key)
        yield "curves", partial(curve_figure, predicted, summary, points, record, seating=reduced["seating"].sum())
    if len(record):
        yield "record", partial(record_figure, record, reduced.iloc[0], found.rows("holds", key))
    if len(survey := found.rows("survey_points", key)):
        yield "survey", partial(survey_figure, survey, found.rows("survey_modes", key))
    if len(profile := found.rows("stress_profiles", key)):
        yield "profile", partial(profile_figure, profile, found.rows("residual_stresses", key))


def _measured(found: _BySpecimen, key: tuple[str, str]) -> list[Table]:
    tables = []
    for spec in TABLES:
        if (spec.name in AS_PRINTED or spec.name in MEASUREMENTS) and len(rows := found.rows(spec.name, key)):
            rows = rows.drop(columns=NAMES)
            if spec.name in MEASUREMENTS:
                tables.append(MEASUREMENTS[spec.name](rows))
            else:
                tables.append(Table(spec.name, AS_PRINTED[spec.name], with_units(rows, spec)))
    return [table.without_empty_columns() for table in tables]


def _inputs(specimen: dict[str, Any], origins: pd.DataFrame) -> Table:
    rows = []
    for name, origin, source in zip(origins["column"], origins["origin"], origins["source"], strict=True):
        value = specimen.get(name)
        text = f"{value:.6g}" if isinstance(value, float) else display(value)
        rows.append((name, text, unit_text(SPECIMENS[name].unit) if name in SPECIMENS else "", origin, source))
    return Table("inputs", "Inputs", pd.DataFrame(rows, columns=["column", "value", "unit", "origin", "source"]))


def _parameters(values: pd.Series) -> Table:
    rows = [(c.name, values[c.name], c.meaning) for c in PARAMETERS if c.name not in NAMES]
    return Table("parameters", "Computed parameters", pd.DataFrame(rows, columns=["column", "value", "meaning"]))
