"""What the report holds: its tables and its main figures."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import pandas as pd
from matplotlib.figure import Figure

from panelbench.fields.keys import NAMES
from panelbench.report.figures.behaviour import behaviour_figure
from panelbench.report.figures.buckling import interaction_diagrams
from panelbench.report.figures.comparison import parity_figure, ranking_figure
from panelbench.report.figures.curves import deflection_figure
from panelbench.report.figures.evidence import NEAR, evidence_figure
from panelbench.report.tables import measurements as measurement_tables
from panelbench.report.tables.buckling import buckling_tables
from panelbench.report.tables.model import Table
from panelbench.report.tables.results import methods_in_order, result_tables
from panelbench.report.tables.statistics import statistics_tables

MOST_PARITY_PANELS = 12
MEASUREMENTS = {
    "records": measurement_tables.records_table,
    "holds": measurement_tables.holds_table,
    "surveys": measurement_tables.surveys_table,
    "residual_stresses": measurement_tables.residual_stresses_table,
    "coupons": measurement_tables.coupons_table,
}


@dataclass(frozen=True)
class MainFigure:
    caption: str
    draw: Callable[[], Figure]


@dataclass(frozen=True, eq=False)
class Contents:
    """`frames` holds the processed tables by name, with `errata`, `settings` and `inputs`."""

    frames: Mapping[str, pd.DataFrame]
    version: str
    assumptions: str

    @cached_property
    def tables(self) -> dict[str, Table]:
        frames = self.frames
        tables = [
            *statistics_tables(frames).values(),
            *result_tables(frames),
            *(make(frames[name]) for name, make in MEASUREMENTS.items() if len(frames[name])),
            *buckling_tables(frames["buckling_summary"]).values(),
            Table("settings", "Parameters", frames["settings"]),
            Table("inputs", "Input files", frames["inputs"]),
        ]
        return {table.name: table for table in tables}

    @cached_property
    def synthetic(self) -> list[str]:
        """The campaigns that are made up."""
        campaigns = self.frames["campaigns"]
        return list(campaigns.loc[campaigns["synthetic"], "campaign"])

    @cached_property
    def figures(self) -> dict[str, MainFigure]:
        frames = self.frames
        specimens = frames["specimens"][[*NAMES, "P_test"]].merge(frames["parameters"], on=NAMES)
        tested = specimens[specimens["P_test"].notna() & ~specimens["campaign"].isin(self.synthetic)]
        methods, ranked = methods_in_order(frames, "collapse"), set(frames["ranking"]["method"])
        shown = [method for method in methods if method in ranked] or methods
        deflections = frames["collapse_deflections"]
        behaviour = [frames[f"behaviour_{part}"] for part in ("points", "fits", "bands")]
        return {
            "ranking": MainFigure(
                "Scatter and bias of the ranked methods.", partial(ranking_figure, frames["ranking"])
            ),
            "test_against_prediction": MainFigure(
                "Test against prediction, in the order of the ranking.",
                partial(parity_figure, frames["ratios"], shown[:MOST_PARITY_PANELS]),
            ),
            "evidence": MainFigure(
                f"Where the tests lie: white is within {NEAR[0]} in β and {NEAR[1]} in λ of one. "
                "Specimens of one design coincide. Those with no length, and unstiffened plates, have no λ.",
                partial(evidence_figure, tested),
            ),
            **{
                f"ssc433_figure_{number.replace('.', '_')}": MainFigure(
                    f"SSC-433 Figure {number}, fitted again.", partial(behaviour_figure, number, *behaviour)
                )
                for number in ("4.1", "4.10", "4.17")
            },
            "deflections": MainFigure(
                "Mid-span deflection at the peak load, measured and by the method collapse.",
                partial(deflection_figure, deflections[~deflections["campaign"].isin(self.synthetic)]),
            ),
            "buckling_diagrams": MainFigure(
                "Elastic buckling under each pair of load components. Computed data, not tests.",
                partial(interaction_diagrams, frames["buckling_diagrams"]),
            ),
        }
