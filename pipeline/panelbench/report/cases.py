"""What the report holds of the numerical cases. Nothing here rests on a test, so a new test leaves it as it is."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import pandas as pd

from panelbench.report.figures.plots import MainFigure
from panelbench.report.figures.spread import spread_figure
from panelbench.report.tables.cases import case_tables
from panelbench.report.tables.model import Table
from panelbench.report.tables.numerical import numerical_tables, of_design_methods
from panelbench.report.tables.regions import regions_for_reading
from panelbench.report.tables.statistics import headline_table
from panelbench.report.tables.unsafe_rules import unsafe_rules
from panelbench.stats.numerical import ALL

Frames = Mapping[str, pd.DataFrame]
# The columns that get a pane each in a structure's figure.
PANES = {"panel": ["stiffener", "load_class"], "plate": ["load_class"]}


@dataclass(frozen=True, eq=False)
class CaseContents:
    """`frames` holds the cases' rows of the processed tables, the methods, and the tables named `numerical_...`."""

    frames: Frames
    version: str

    @cached_property
    def order(self) -> list[str]:
        """Every method: by rank, and then as the summary lists them."""
        ranked = self.frames["numerical_summary"]["method"]
        return list(dict.fromkeys([*ranked, *sorted(self.frames["methods"]["method"])]))

    @cached_property
    def shown(self) -> list[str]:
        """Those of them that are meant for design. The others appear only on their own pages and in the full tables."""
        meant = set(self.frames["methods"].query("for_design")["method"])
        return [method for method in self.order if method in meant]

    @cached_property
    def tables(self) -> dict[str, Table]:
        tables = case_tables(self.frames, self.order)
        if len(summary := self.frames["numerical_summary"]):
            title = "FE / predicted by class of load, with ranks"
            ranks = headline_table(summary, "numerical_summary", title, numerical=True)
            regions, rules = self.frames["numerical_regions"], self.frames["methods"].query("design_rule")["method"]
            low = [regions_for_reading(regions, "FE / predicted", numerical=True), unsafe_rules(regions, set(rules))]
            tables = [ranks, *numerical_tables(self.frames), *low, *tables]
        return {table.name: table for table in tables}

    @cached_property
    def figures(self) -> dict[str, MainFigure]:
        groups = of_design_methods(self.frames, "numerical_groups")
        groups = groups.sort_values("method", key=pd.Index(self.order).get_indexer, kind="stable")
        return {
            f"numerical_{structure}s": MainFigure(
                f"FE / predicted on the {structure}s among the numerical cases.",
                partial(spread_figure, [_by(rows, column) for column in PANES[structure]], numerical=True),
            )
            for structure, rows in groups.groupby("structure")
        }


def _by(groups: pd.DataFrame, column: str) -> pd.DataFrame:
    """The groups that differ in this column alone."""
    other = "load_class" if column == "stiffener" else "stiffener"
    rows = groups[(groups[column] != ALL) & (groups[other] == ALL)]
    return rows[["method", "n", "mean", "min", "max", "own_rule"]].assign(group=rows[column])
