"""A page for each tested specimen. It shows nothing of other campaigns, and so outlasts their changes."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import pandas as pd
from markupsafe import Markup
from matplotlib.figure import Figure

from panelbench.fields.keys import NAMES
from panelbench.fields.labels import label, unit_text
from panelbench.fields.model import PLACE
from panelbench.fields.parameters import PARAMETERS
from panelbench.fields.predictions import COMPUTED
from panelbench.fields.specimens import SPECIMENS
from panelbench.report.contents import MEASUREMENTS, Contents, Frames
from panelbench.report.figures.measurements import survey_figure
from panelbench.report.site.parts.charts import SpecimenCharts
from panelbench.report.site.parts.drawing import section_drawings
from panelbench.report.site.parts.rows import OwnTable, Rows
from panelbench.report.site.paths import specimen_path
from panelbench.report.site.rendering import render_page, render_part
from panelbench.report.tables.model import Table, display, in_words

AS_PRINTED = {"imperfections": "Ranges of the imperfections", "response_points": "Measured points of the response"}


def survey_figures(frames: Frames) -> dict[tuple[str, str], tuple[str, partial[Figure]]]:
    """By specimen: the figure's path without its ending, and what draws it."""
    points, modes = (Rows(frames[name], NAMES) for name in ("survey_points", "survey_modes"))
    return {
        key: (
            f"{specimen_path(*key).removesuffix('.html')}-survey",
            partial(survey_figure, points.of(key), modes.of(key)),
        )
        for key in points.frame[NAMES].drop_duplicates().itertuples(index=False, name=None)
    }


def specimen_pages(contents: Contents) -> Iterator[tuple[str, str]]:
    frames = contents.tests
    tables = {place: [OwnTable(table, NAMES) for table in group] for place, group in specimen_tables(frames).items()}
    for key, body in specimen_bodies(frames, tables, root="../", numerical=False):
        yield specimen_path(*key), render_page("specimen", contents, root="../", name=key[1], body=body)


def specimen_bodies(
    frames: Frames, tables: dict[str, list[OwnTable]], *, root: str, numerical: bool
) -> Iterator[tuple[tuple[str, str], Markup]]:
    """All that is shown of each specimen."""
    charts, surveys = SpecimenCharts(frames), survey_figures(frames)
    synthetic = set(frames["campaigns"].query("synthetic")["campaign"])
    drawings = section_drawings(frames["sections"])
    for specimen, drawing in zip(frames["specimens"].to_dict("records"), drawings, strict=True):
        key = (specimen["campaign"], specimen["specimen"])
        html = render_part(
            "specimen_body",
            root=root,
            specimen=specimen,
            numerical=numerical,
            synthetic=key[0] in synthetic,
            drawing=drawing,
            response=charts.response(specimen, numerical),
            measurements=[chart for chart in (charts.record(key), charts.residual_stresses(key)) if chart],
            survey=surveys[key][0] if key in surveys else None,
            tables={name: [own for table in group for own in table.of(key)] for name, group in tables.items()},
        )
        yield key, html


def specimen_tables(frames: Frames) -> dict[str, list[Table]]:
    """The tables of all the specimens that have rows, by their place on a page."""
    if frames["specimens"].empty:
        return {}
    return {place: [table for table in group if len(table.frame)] for place, group in _tables(frames).items()}


def _tables(frames: Frames) -> dict[str, list[Table]]:
    predictions = frames["predictions"]
    computed = predictions["status"].isin(COMPUTED)
    first = [*NAMES, "method", "ratio", "P_pred_kN", "sigma_pred_MPa"]
    found = predictions.loc[computed, [*first, *predictions.columns.drop([*first, "reason"]), "reason"]]
    others = predictions.loc[~computed, [*NAMES, "method", "status", "reason"]]
    printed = [Table(name, title, frames[name].drop(columns=list(PLACE))) for name, title in AS_PRINTED.items()]
    inputs = _inputs(frames["specimens"], frames["origins"])
    # A nominal or inferred value keeps that origin when it is corrected, and its source says so.
    corrected = inputs.frame["origin"].eq("corrected") | inputs.frame["source"].str.contains("; corrected, as ")
    return {
        "corrections": [replace(inputs, title="Corrections", frame=inputs.frame[corrected])],
        "results": [Table("predictions", "Predictions", found, digits={"ratio": 2})],
        "folded": [
            Table("predictions", "Methods with no prediction", others),
            Table("checks", "Checks", frames["checks"]),
        ],
        "measured": [*printed, *(make(frames[name]) for name, make in MEASUREMENTS.items() if len(frames[name]))],
        "inputs": [inputs, _computed(frames["parameters"])],
    }


def _listed(frame: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """A row for each specimen and column, with its value as text and its unit."""
    parts = []
    for name in columns:
        places, values = pd.factorize(frame[name], use_na_sentinel=False)
        texts = pd.array(
            [f"{x:.6g}" if isinstance(x, float) and x == x else in_words(name, display(x)) for x in values.tolist()],
            "str",
        )
        unit = unit_text(label(name, "specimens").unit)
        parts.append(frame[NAMES].assign(column=name, value=texts.take(places), unit=unit))
    return pd.concat(parts, ignore_index=True)


def _inputs(specimens: pd.DataFrame, origins: pd.DataFrame) -> Table:
    """The columns of the dictionary, and then the campaign's own."""
    own = sorted(name for name in specimens if not label(name, "specimens").meaning)
    values = _listed(specimens, [name for name in SPECIMENS.names if name in specimens and name not in NAMES] + own)
    others = values[values["column"].isin(own) & (values["value"] != "")].assign(origin="given", source="")
    rows = pd.concat([origins.merge(values, how="left"), others], ignore_index=True)
    rows = rows.loc[~rows["column"].isin(NAMES), [*NAMES, "column", "value", "unit", "origin", "source"]]
    return Table("inputs", "Inputs and their origin", rows)


def _computed(parameters: pd.DataFrame) -> Table:
    rows = _listed(parameters, [name for name in PARAMETERS.names if name not in NAMES and name in parameters])
    return Table("computed", "Computed parameters", rows[rows["value"] != ""])
