"""What the report holds: its tables and its main figures."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import pandas as pd

from panelbench.fields import measurements
from panelbench.fields.keys import NAMES
from panelbench.report.cases import CaseContents
from panelbench.report.figures.behaviour import behaviour_figure
from panelbench.report.figures.buckling import interaction_diagrams
from panelbench.report.figures.comparison import parity_figure, ranking_figure, trend_figure
from panelbench.report.figures.evidence import NEAR, evidence_figure
from panelbench.report.figures.plots import MainFigure
from panelbench.report.figures.response import response_figure
from panelbench.report.tables import measurements as measurement_tables
from panelbench.report.tables.buckling import buckling_tables
from panelbench.report.tables.model import Table
from panelbench.report.tables.results import result_tables
from panelbench.report.tables.statistics import statistics_tables
from panelbench.stats.leagues import in_order
from panelbench.stats.own_columns import own_columns

Frames = Mapping[str, pd.DataFrame]
MOST_PANES = 20
BY_SPECIMEN = (
    "specimens", "origins", "predictions", "parameters", "checks", "collapse_curves", "collapse_summary",
    "collapse_deflections", "collapse_moments", "sections", *(spec.name for spec in measurements.TABLES),
)  # fmt: skip
OF_CASES = (*BY_SPECIMEN, "campaigns", "methods")
NOT_IN_THE_FIRST_RELEASE = {"specimens": "collapsed", "predictions": "own_rule"}
MEASUREMENTS = {
    "records": measurement_tables.records_table,
    "holds": measurement_tables.holds_table,
    "surveys": measurement_tables.surveys_table,
    "residual_stresses": measurement_tables.residual_stresses_table,
    "coupons": measurement_tables.coupons_table,
}


@dataclass(frozen=True, eq=False)
class Contents:
    """`frames` holds the processed tables by name, and those that the report stage derives from them."""

    frames: Frames
    version: str
    assumptions: str

    @cached_property
    def tests(self) -> Frames:
        """The frames without the numerical cases."""
        return self._of_kind(numerical=False)

    @cached_property
    def cases(self) -> CaseContents:
        """All that rests on the numerical cases alone."""
        frames = self._of_kind(numerical=True)
        own = {name: frames[name] for name in frames if name in OF_CASES or name.startswith("numerical_")}
        own["campaigns"] = own["campaigns"][own["campaigns"]["campaign"].isin(own["specimens"]["campaign"])]
        return CaseContents({**own, "specimens": own_columns(own["specimens"])}, self.version)

    def _of_kind(self, numerical: bool) -> Frames:
        campaigns = self.frames["campaigns"].reindex(columns=["campaign", "kind"])
        chosen = campaigns.loc[campaigns["kind"].eq("numerical") == numerical, "campaign"]
        own = {name: self.frames[name][self.frames[name]["campaign"].isin(chosen)] for name in BY_SPECIMEN}
        for name, later in NOT_IN_THE_FIRST_RELEASE.items():
            own[name] = own[name] if later in own[name] else own[name].assign(**{later: ""})
        return {**self.frames, **{name: frame.reset_index(drop=True) for name, frame in own.items()}}

    @cached_property
    def synthetic(self) -> list[str]:
        """The campaigns that are made up."""
        campaigns = self.frames["campaigns"]
        return list(campaigns.loc[campaigns["synthetic"], "campaign"])

    @cached_property
    def confidence(self) -> float:
        return float(self.frames["settings"].set_index("parameter").loc["stats.confidence", "value"])

    @cached_property
    def order(self) -> list[str]:
        """Every method: by rank, and then as the summary lists them."""
        return list(dict.fromkeys([*self.frames["summary"]["method"], *sorted(self.frames["methods"]["method"])]))

    @cached_property
    def league(self) -> str:
        """The structure and class of load that the front page leads with."""
        return str(next(iter([*self.frames["ranking"]["league"], *in_order(self.frames["ratios"]["league"])]), ""))

    @cached_property
    def shown(self) -> list[str]:
        """The methods that get a pane in the figures: the ranked ones, or else those with a ratio."""
        ranking, summary = (
            self.frames[name][self.frames[name]["league"] == self.league] for name in ("ranking", "summary")
        )
        return list((ranking if len(ranking) else summary[summary["n"] > 0])["method"][:MOST_PANES])

    def of_shown(self, name: str) -> pd.DataFrame:
        """A table's rows for those methods, in their order."""
        rows = self.frames[name][self.frames[name]["league"] == self.league]
        return pd.DataFrame({"method": self.shown}, dtype="str").merge(rows.astype({"method": "str"}))

    @cached_property
    def index_lines(self) -> pd.DataFrame:
        return self.of_shown("trends").query("variable == 'interaction_index'")

    @cached_property
    def tables(self) -> dict[str, Table]:
        frames, tests = self.frames, self.tests
        tables = [
            *statistics_tables(frames).values(),
            *result_tables(tests, self.order),
            *(make(tests[name]) for name, make in MEASUREMENTS.items() if len(tests[name])),
            *self.cases.tables.values(),
            *buckling_tables(frames["buckling_summary"]).values(),
            Table("settings", "Parameters", frames["settings"]),
            Table("inputs", "Input files", frames["inputs"]),
        ]
        return {table.name: table for table in tables}

    @cached_property
    def figures(self) -> dict[str, MainFigure]:
        frames, ratios = self.tests, self.of_shown("ratios")
        specimens = frames["specimens"][[*NAMES, "P_test"]].merge(frames["parameters"], on=NAMES)
        tested = specimens[specimens["P_test"].notna() & ~specimens["campaign"].isin(self.synthetic)]
        response = [self.tables[f"collapse_{name}"].frame for name in ("deflections", "moments")]
        as_built = ratios[~ratios["damaged"].astype(bool)]
        return {
            "test_against_prediction": MainFigure(
                "Test against prediction, in the order of the ranking.", partial(parity_figure, ratios)
            ),
            "interaction_index": MainFigure(
                "Test / predicted against the interaction index, on as-built specimens, in the order of the ranking.",
                partial(trend_figure, as_built, self.of_shown("trend_bands"), "interaction_index"),
            ),
            "buckling_diagrams": MainFigure(
                "Elastic buckling under each pair of load components. Computed data, not tests.",
                partial(interaction_diagrams, frames["buckling_diagrams"]),
            ),
            "ranking": MainFigure(
                "Scatter and bias of the ranked methods.",
                partial(ranking_figure, frames["ranking"][frames["ranking"]["league"] == self.league]),
            ),
            "evidence": MainFigure(
                f"Where the tests lie: white is within {NEAR[0]} in β and {NEAR[1]} in λ of one. "
                "Specimens of one design coincide. Those with no length, and unstiffened plates, have no λ.",
                partial(evidence_figure, tested),
            ),
            **{
                f"ssc433_figure_{number.replace('.', '_')}": MainFigure(
                    f"SSC-433 Figure {number}, fitted again.",
                    partial(behaviour_figure, number, *self._of_figure(number)),
                )
                for number in ("4.1", "4.10", "4.17")
            },
            **self.cases.figures,
            "deflections": MainFigure(
                "Mid-span deflection and moment at the peak load, measured and by the method collapse.",
                partial(response_figure, *(rows[~rows["campaign"].isin(self.synthetic)] for rows in response)),
            ),
        }

    def _of_figure(self, number: str) -> list[pd.DataFrame]:
        frames = [self.frames[f"behaviour_{part}"] for part in ("points", "fits", "bands")]
        return [frame[frame["figure"] == number] for frame in frames]
