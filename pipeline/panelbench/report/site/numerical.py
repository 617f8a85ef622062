"""The page of the numerical cases."""

from dataclasses import dataclass
from typing import Any

import pandas as pd
from markupsafe import Markup

from panelbench.report.contents import Contents
from panelbench.report.site.explorer import samples
from panelbench.report.site.index import matrices_of
from panelbench.report.site.parts.heat import heat_cell
from panelbench.report.site.rendering import render_page
from panelbench.report.tables.model import display
from panelbench.report.tables.numerical import numerical_verdict
from panelbench.stats.leagues import AXIAL
from panelbench.stats.numerical import ALL

NO_CASE = Markup('<td class="why" title="The method predicts no such case">–</td>')


@dataclass(frozen=True)
class Means:
    """A heat map of mean ratios: each column as its heading and tooltip, and the cells of each method."""

    title: str
    columns: list[tuple[str, str]]
    rows: dict[str, list[Markup]]


def numerical_page(contents: Contents) -> str:
    frames, order = contents.frames, contents.order(numerical=True)
    sample = next((sample for sample in samples(contents) if sample.numerical), None)
    counted = set(frames["numerical_ratios"]["method"].unique())
    return render_page(
        "numerical",
        contents,
        root="",
        tables=contents.tables,
        verdict=numerical_verdict(frames),
        means=[_means(structure, rows, order) for structure, rows in frames["numerical_groups"].groupby("structure")],
        pictures={method: sample.picture(method) for method in order if sample and method in counted},
        matrices=matrices_of(contents, contents.cases, order),
    )


def _means(structure: str, groups: pd.DataFrame, order: list[str]) -> Means:
    """All cases, then each profile under axial load, then each class of load."""
    loads = sorted(set(groups["load_class"]) - {ALL}, key=lambda name: (name != AXIAL, name.count("+"), name))
    profiles = (
        sorted(set(groups.loc[groups["load_class"] == AXIAL, "stiffener"]) - {ALL}) if structure == "panel" else []
    )
    columns = {
        (ALL, ALL): ("All", "Every case that the method predicts"),
        **{
            (name, AXIAL): (f"{name.capitalize()}, axial", f"The {name} profiles under axial load") for name in profiles
        },
        **{(ALL, name): (name.capitalize(), f"Every {structure} under {name} load") for name in loads},
    }
    cells = {(row["method"], row["stiffener"], row["load_class"]): _cell(row) for row in groups.to_dict("records")}
    rows = {
        method: [cells.get((method, *key), NO_CASE) for key in columns]
        for method in order
        if (method, ALL, ALL) in cells
    }
    title = "Stiffened panels, by profile and by load" if structure == "panel" else "Plates, by load"
    return Means(title, list(columns.values()), rows)


def _cell(row: dict[str, Any]) -> Markup:
    about = f"{row['n']} cases, from {row['min']:.2f} to {row['max']:.2f}; {100 * row['share_unsafe']:.0f} % unsafe"
    about += f"; {row['flagged']} outside validity" * bool(row["flagged"])
    about += f". A rule of ours: {row['own_rule']}" * bool(row["own_rule"])
    text = f"{row['mean']:.2f} <small>{display(row['cov'], 2)}</small>"
    return Markup(heat_cell(row["mean"], text, about, "own" * bool(row["own_rule"])))
