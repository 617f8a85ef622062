"""A page for each method."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pandas as pd

from panelbench.fields.labels import label
from panelbench.report.contents import Contents
from panelbench.report.site.explorer import samples
from panelbench.report.site.parts import charts
from panelbench.report.site.parts.rows import OwnTable, Rows
from panelbench.report.site.paths import method_path
from panelbench.report.site.regions import RegionsOfSample
from panelbench.report.site.rendering import render_page
from panelbench.report.tables import overview
from panelbench.report.tables.model import Table, display

FACTS = (
    "reference", "equations", "description", "profiles", "loads", "ends", "validity", "modes", "reverse_moment",
    "damage", "evidence", "options",
)  # fmt: skip
ABOUT = {name: label(name, "methods").text for name in FACTS}
SECTIONS = {
    "scatter": ("summary_by_campaign", "summary_damaged", "distributions", "trends", "modes"),
    "calibration": (
        "calibration", "calibration_variants", "model_uncertainty", "resistance_factors", "campaigns_left_out",
        "more_tests", "bias_corrections",
    ),
    "predictions": ("predictions",),
    "numerical": ("numerical_groups", "numerical_trends"),
}  # fmt: skip
REGIONS = {"tests": "regions", "numerical": "numerical_regions"}
SHARES = np.linspace(0.005, 0.995, 60)
NORMAL_SCORES = np.array([NormalDist().inv_cdf(share) for share in SHARES])
# The distribution of more ratios than this is drawn through some of them.
MOST_STEPS = 200


def method_pages(contents: Contents) -> Iterator[tuple[str, str]]:
    frames, summary = contents.frames, contents.frames["summary"]
    tables = {
        section: [
            OwnTable(contents.tables[name], ["method"], numerical=section == "numerical")
            for name in names
            if name in contents.tables
        ]
        for section, names in SECTIONS.items()
    }
    tables["headline"] = [OwnTable(_headline(summary[summary["n"] > 0]), ["method"])]
    drawn = [(sample, set(sample.ratios["method"].unique())) for sample in samples(contents)]
    searched = [
        (RegionsOfSample(sample, frames[REGIONS[sample.name]]), methods)
        for sample, methods in drawn
        if sample.name in REGIONS
    ]
    ratios, fits = (Rows(_first_league(frames[name], summary), ["method"]) for name in ("ratios", "distributions"))
    for about in frames["methods"].to_dict("records"):
        method = about["method"]
        html = render_page(
            "method",
            contents,
            root="../",
            about=about,
            facts={name: display(about[name]) for name in FACTS if display(about[name])},
            pictures={sample.name: sample.picture(method) for sample, methods in drawn if method in methods},
            searched=[regions for regions, methods in searched if method in methods],
            scatter=_scatter(ratios.of(method), fits.of(method)) if len(ratios[method]) else [],
            tables={section: [own for table in group for own in table.of(method)] for section, group in tables.items()},
        )
        yield method_path(method), html


def _headline(summary: pd.DataFrame) -> Table:
    table = overview.brief(summary, "On as-built specimens", more=("league", "own_rule", "rests_on", "note"))
    return replace(table, frame=table.frame.drop(columns="ours"), note=overview.NOTE)


def _first_league(rows: pd.DataFrame, summary: pd.DataFrame) -> pd.DataFrame:
    """Each method's rows of the first league in which it has any."""
    first = summary[summary["n"] > 0].drop_duplicates("method").set_index("method")["league"]
    return rows[rows["league"] == rows["method"].map(first)]


def _scatter(ratios: pd.DataFrame, fits: pd.DataFrame) -> list[charts.Pane]:
    """Test against prediction, and the ratios' distribution with those fitted to it."""
    damaged, loads = ratios["damaged"].to_numpy(dtype=bool), ratios[["P_pred_kN", "P_test_kN"]].to_numpy(dtype=float)
    ends = [0, np.nanmax(loads, initial=0.0)]
    parity = [
        *charts.series("Equal: unsafe below", "dashes", charts.RECORD, ends, ends),
        *charts.series("As built", "points", 0, *loads[~damaged].T),
        *charts.series("Damaged", "points", 1, *loads[damaged].T),
    ]
    values = np.sort(ratios["ratio"].to_numpy()[~damaged])
    steps = np.unique(np.linspace(0, len(values) - 1, min(len(values), MOST_STEPS)).round().astype(int))
    shares = charts.series("As built", "points", 0, values[steps], (steps + 0.5) / len(values))
    for look, fit in enumerate(fits.dropna(subset="scale").itertuples(), start=2):
        x = fit.location + fit.scale * NORMAL_SCORES
        shares += charts.series(
            f"Fitted {fit.distribution}", "line", look, np.exp(x) if fit.distribution == "lognormal" else x, SHARES
        )
    return [
        *charts.pane(label("P_pred_kN").text, label("P_test_kN").text, parity),
        *charts.pane(label("ratio").text, "Cumulative share", shares),
    ]
