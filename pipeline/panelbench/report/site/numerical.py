"""The page of the numerical cases."""

from dataclasses import dataclass
from html import escape
from typing import Any

import pandas as pd
from markupsafe import Markup

from panelbench.report.cases import CaseContents
from panelbench.report.site.explorer import cases_sample
from panelbench.report.site.matrices import matrices_of
from panelbench.report.site.parts.heat import heat_cell
from panelbench.report.site.paths import explorer_path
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


def numerical_page(cases: CaseContents) -> str:
    frames, sample = cases.frames, cases_sample(cases)
    counted, groups = set(sample.ratios["method"].unique()), frames["numerical_groups"].groupby("structure")
    return render_page(
        "numerical",
        cases,
        root="",
        tables=cases.tables,
        verdict=numerical_verdict(frames),
        means=[_means(structure, rows, cases.shown) for structure, rows in groups],
        pictures={method: sample.picture(method) for method in cases.shown if method in counted},
        left_out=[method for method in cases.order if method in counted and method not in cases.shown],
        matrices=matrices_of(frames, cases.shown, numerical=True),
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
    title = "Stiffened panels, by profile and by load" if structure == "panel" else "Bare plates, by load"
    return Means(title, list(columns.values()), rows)


def _cell(row: dict[str, Any]) -> Markup:
    about = f"{row['n']} cases, from {row['min']:.2f} to {row['max']:.2f}; {100 * row['share_unsafe']:.0f} % unsafe"
    about += f"; {row['flagged']} outside validity" * bool(row["flagged"])
    about += f". A rule of ours: {row['own_rule']}" * bool(row["own_rule"])
    chosen = [
        {"name": name, "only": [row[name]]} for name in ("structure", "stiffener", "load_class") if row[name] != ALL
    ]
    link = escape(explorer_path(chosen, set="numerical", method=row["method"]))
    text = f'<a href="{link}">{row["mean"]:.2f} <small>{display(row["cov"], 2)}</small></a>'
    return Markup(heat_cell(row["mean"], text, about, "own" * bool(row["own_rule"])))
