"""A page for each method."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from panelbench.report.contents import Contents
from panelbench.report.figures.comparison import method_figure
from panelbench.report.figures.plots import Plot
from panelbench.report.site.rendering import Page, method_path, render_page
from panelbench.report.tables.model import Table, display
from panelbench.report.tables.statistics import headline_table

ABOUT = {
    "reference": "Reference",
    "equations": "Equations",
    "description": "How it is applied",
    "profiles": "Profiles",
    "loads": "Loads beside axial compression",
    "ends": "Ends",
    "validity": "Validity",
    "modes": "Failure modes",
    "reverse_moment": "Moment that compresses the stiffener",
    "damage": "Damage",
    "evidence": "Evidence",
    "options": "Options",
}
SECTIONS = {
    "Scatter and trends": ("summary_by_campaign", "summary_damaged", "distributions", "trends", "modes"),
    "Calibration": (
        "calibration", "calibration_variants", "model_uncertainty", "resistance_factors", "campaigns_left_out",
        "more_tests", "bias_corrections",
    ),
}  # fmt: skip


def method_pages(contents: Contents) -> Iterator[Page]:
    frames = contents.frames
    for about in frames["methods"].to_dict("records"):
        method, path = about["method"], method_path(about["method"])
        draw = partial(method_figure, method, frames["ratios"], frames["trend_bands"], frames["distributions"])
        plots = [Plot(path, draw)] if (frames["ratios"]["method"] == method).any() else []
        summary = frames["summary"][frames["summary"]["method"] == method]
        html = render_page(
            "method",
            root="../",
            contents=contents,
            about=about,
            facts={label: display(about[key]) for key, label in ABOUT.items() if display(about[key])},
            headline=headline_table(summary[summary["n"] > 0], title="Test / predicted on as-built specimens"),
            plots=plots,
            sections={
                heading: [own for name in names if len((own := _own(contents.tables[name], method)).frame)]
                for heading, names in SECTIONS.items()
            },
            predictions=_own(contents.tables["predictions"], method),
        )
        yield Page(path, html, plots)


def _own(table: Table, method: str) -> Table:
    """The method's rows, without the columns that say nothing about them."""
    rows = table.frame[table.frame["method"] == method].drop(columns="method")
    return replace(table, frame=rows).without_empty_columns()
