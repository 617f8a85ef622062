"""The comparison table: for each method, how far it can be trusted, on how many tests, and with what factor."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.stats.calibration import robustness
from panelbench.stats.calibration.annex_d import FEWEST_TESTS, NoFactor, Procedure, basic_variables, too_few
from panelbench.stats.calibration.calibrate import as_tests
from panelbench.stats.dependence import FEWEST_DESIGNS, design_codes
from panelbench.stats.distributions import outliers
from panelbench.stats.frames import stack
from panelbench.stats.intervals import INTERVALS, intervals
from panelbench.stats.population import FAILURES, Population
from panelbench.stats.ranking import rank_methods
from panelbench.stats.settings import CalibrationSettings, StatsSettings
from panelbench.stats.summary import summarise

FACTORS = ["gamma_M", "gamma_M_star", "gamma_M_star_correlated"]
COLUMNS = [
    "n", "designs", "mean", "mean_low", "mean_high", "cov", "cov_low", "cov_high", "min", "max", "share_unsafe",
    "share_unsafe_low", "share_unsafe_high", "rank", "tied_with", "could_be_best", "n_shared", "mean_shared",
    "cov_shared", *FACTORS, "n_effective", "flagged", "outliers", "excluded", "failed", "quantity", "league", "note",
]  # fmt: skip
SAMPLE_COUNTS = ["designs", "flagged", "outliers"]
COUNTS = ["n", *SAMPLE_COUNTS, "excluded", "failed"]
PLACES = {
    "league": "str", "rank": "Int64", "tied_with": "str", "could_be_best": "boolean", "rank_note": "str",
    "n_shared": "Int64", "mean_shared": "float", "cov_shared": "float",
}  # fmt: skip
ROW = ["group", "method"]
TOO_FEW_DESIGNS = f"intervals and ranks need {FEWEST_DESIGNS} designs"
USED = [
    "method",
    *NAMES,
    "design",
    "quantity",
    "ranked",
    "stiffener",
    "status",
    "ratio",
    "P_pred_kN",
    "interaction_index",
]


@dataclass(frozen=True, eq=False)
class Basis:
    """The settings, and each method's sensitivities. A method without an entry gets no factor."""

    stats: StatsSettings
    calibration: CalibrationSettings
    sensitivities: Mapping[str, pd.DataFrame]

    def procedure(self, method: str, tests: pd.DataFrame, V_known: float | None = None) -> Procedure:
        """D.8 with the sensitivities of these tests, or with all of the method's if few of these have any."""
        if method not in self.sensitivities:
            raise NoFactor("the sensitivities are missing or out of date", "Run `panelbench run`.")
        found = self.sensitivities[method]
        near = tests[tests["specimen"].isin(found["specimen"].unique())] if len(tests) > len(found) else tests
        names = set(_names(near))
        own = np.array([name in names for name in _names(found)], dtype=bool)
        enough = len(names.intersection(_names(found))) >= FEWEST_TESTS
        basic = basic_variables(found[own] if enough else found, self.calibration)
        return Procedure(basic, self.calibration, V_known)


def _names(rows: pd.DataFrame) -> Iterator[tuple[str, str]]:
    return zip(rows["campaign"].tolist(), rows["specimen"].tolist(), strict=True)


def describe(included: pd.DataFrame, settings: StatsSettings, by: Sequence[str] = ("method",)) -> pd.DataFrame:
    """The summary of each group with its intervals, and its counts of designs, flagged predictions and outliers."""
    table = summarise(included, by)
    groups = included.groupby(list(by), dropna=False, observed=True).ngroup().to_numpy()
    order = np.argsort(groups, kind="stable")
    ratios, codes = included["ratio"].to_numpy(dtype=float), design_codes(included["design"])
    flagged, rows = (included["status"] == "outside_validity").to_numpy(), []
    for own, unsafe in zip(np.split(order, np.cumsum(table["n"]))[:-1], table["share_unsafe"], strict=True):
        designs = design_codes(codes[own])
        counts = (designs.max() + 1, flagged[own].sum(), outliers(ratios[own], settings.confidence).sum())
        rows.append(dict(zip(SAMPLE_COUNTS, counts, strict=True)) | intervals(ratios[own], designs, unsafe, settings))
    return table.join(pd.DataFrame(rows, columns=[*SAMPLE_COUNTS, *INTERVALS]).astype(dict.fromkeys(INTERVALS, float)))


def compare_methods(
    population: Population, basis: Basis, by: Sequence[str] = (), *, keep_all: bool = False
) -> pd.DataFrame:
    """One row for each method in each group of `by`, best first, with `n` = 0 where nothing of it counts.

    Methods are ranked within each group. A column of `by` whose name the table uses itself gets the ending `_group`.
    """
    keys = {name: f"{name}_group" if name in COLUMNS else name for name in by if name != "method"}
    count = len(population.included)
    labels = pd.concat([part[list(keys)] for part in (population.included, population.excluded)], ignore_index=True)
    groups = labels.groupby(list(keys), dropna=False).ngroup().to_numpy() if keys else np.zeros(len(labels), dtype=int)
    included = population.included[USED].assign(group=groups[:count], design=lambda rows: design_codes(rows["design"]))
    excluded = population.excluded[["method", "quantity", "cause"]].assign(group=groups[count:])

    table = _counts(included, excluded)
    parts = (describe(included, basis.stats, ROW), _factors(included, basis), _places(included, basis.stats, keep_all))
    for part in parts:
        table = table.merge(part.astype({"group": int, "method": "str"}), on=ROW, how="left")
    table = table.fillna(dict.fromkeys(COUNTS, 0) | {"tied_with": ""}).astype(dict.fromkeys(COUNTS, int))
    table = table.assign(note=_notes(table), league=table["league"].fillna(table["quantity"]), empty=table["n"] == 0)
    table = table.sort_values(["group", "empty", "league", "rank", "method"], ignore_index=True)
    first = np.unique(groups, return_index=True)[1]
    names = labels.iloc[first[table["group"]]].rename(columns=keys).reset_index(drop=True)
    return pd.concat([table["method"], names, table[COLUMNS]], axis=1)


def _counts(included: pd.DataFrame, excluded: pd.DataFrame) -> pd.DataFrame:
    """Every row of the table, with how many predictions are left out of it, and the commonest cause."""
    rows = pd.concat([part[[*ROW, "quantity"]] for part in (included, excluded)]).drop_duplicates(ROW)
    causes = excluded.groupby([*ROW, "cause"]).size().reset_index(name="excluded")
    causes = causes.assign(failed=causes["excluded"] * causes["cause"].isin(FAILURES))
    causes = causes.sort_values("excluded", ascending=False, kind="stable")
    lost = causes.groupby(ROW, as_index=False).agg({"excluded": "sum", "failed": "sum", "cause": "first"})
    return rows.merge(lost, on=ROW, how="left")


def _factors(included: pd.DataFrame, basis: Basis) -> pd.DataFrame:
    rows = []
    for (group, method), tests in as_tests(included).groupby([included[key] for key in ROW]):
        row = {"group": group, "method": method}
        try:
            if len(tests) < FEWEST_TESTS:
                raise too_few(len(tests), FEWEST_TESTS)
            procedure = basis.procedure(method, tests)
            written = procedure.on(tests)
            row |= {"gamma_M": written.gamma_M, "gamma_M_star": written.gamma_M_star}
            row["factor_note"] = "" if len(procedure.basic.table) else "factors for the model's error alone"
            with suppress(NoFactor):
                correlated = robustness.with_correlation(procedure, written, robustness.dependence(tests))
                row["gamma_M_star_correlated"] = correlated.gamma_M_star
        except NoFactor as refusal:
            row["factor_note"] = f"no factor: {refusal.reason}"
        rows.append(row)
    return pd.DataFrame(rows, columns=[*ROW, *FACTORS, "factor_note"]).astype(dict.fromkeys(FACTORS, float))


def _places(included: pd.DataFrame, settings: StatsSettings, keep_all: bool) -> pd.DataFrame:
    """The ranks, with the summary of the shared specimens that they rest on."""
    parts = []
    enough = included.groupby("group")["design"].transform("nunique") >= FEWEST_DESIGNS
    for group, rows in included[enough].groupby("group"):
        ranking = rank_methods(rows, settings.confidence, keep_all=keep_all)
        shared = summarise(ranking.shared, ["method"]).set_index("method").add_suffix("_shared")
        parts.append(({"group": group}, ranking.ranks.join(shared, on="method")))
    return stack(parts, ["group", "method", *PLACES]).astype(PLACES)


def _notes(table: pd.DataFrame) -> pd.Series:
    """Why a row lacks a value."""
    notes = [
        ("no test counts, mostly: " + table["cause"].astype("str")).where(table["n"] == 0),
        table["rank_note"].mask(table["designs"].between(1, FEWEST_DESIGNS - 1), TOO_FEW_DESIGNS),
        table["factor_note"],
        (table["failed"].astype("str") + " prediction(s) failed").where(table["failed"] > 0),
    ]
    parts = zip(*(note.astype("str").fillna("") for note in notes), strict=True)
    return pd.Series(["; ".join(filter(None, row)) for row in parts], index=table.index, dtype="str")
