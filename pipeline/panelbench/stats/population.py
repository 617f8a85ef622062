"""Which predictions count, and why each of the others does not."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.fields.predictions import COMPUTED
from panelbench.mechanics.arrays import Mask
from panelbench.stats.leagues import CLASSES
from panelbench.stats.settings import StatsSettings
from panelbench.stats.wording import worded

Condition = Literal["as-built", "damaged", "both"]
# The columns of a result table that the statistics read.
READ = [
    "method", *NAMES, "design", "damaged", "synthetic", "stiffener", "quantity", "ranked", "status", "reason", "mode",
    "failure_mode", "P_test", "P_buckle_test", "P_pred_kN", "ratio", "collapsed", "design_rule", *CLASSES,
]  # fmt: skip
MOST_NAMED = 12
LINE = 100
FAILURES = ("the prediction failed", "the ratio is not a positive number")
FILTERED, SYNTHETIC, DAMAGED = "left out by the filter", "synthetic campaign", "damaged: stands apart"
LOWER_BOUND, OTHER_LEAGUE = "did not collapse: a lower bound", "other structure or load: stands apart"
SWITCHES = {FILTERED: "--where", SYNTHETIC: "--synthetic", DAMAGED: "--damaged"}


@dataclass(frozen=True, eq=False)
class Population:
    """The rows of a result table that count, and those that do not, with their `cause` and its `detail`."""

    included: pd.DataFrame
    excluded: pd.DataFrame

    @property
    def exclusions(self) -> pd.DataFrame:
        return self.excluded[["method", *NAMES, "cause", "detail"]].reset_index(drop=True)

    @property
    def bounds(self) -> pd.DataFrame:
        """The excluded rows that would count had their specimens collapsed. The true ratio is higher than theirs."""
        return self.excluded[self.excluded["cause"] == LOWER_BOUND]

    @cached_property
    def counted(self) -> pd.DataFrame:
        """The included rows and the `bounds`, which the column `lower_bound` tells apart."""
        bounds = self.bounds[self.included.columns].assign(lower_bound=True)
        return pd.concat([self.included.assign(lower_bound=False), bounds])

    @property
    def everything(self) -> pd.DataFrame:
        """The method, names and league of every row, whether it counts or not."""
        return pd.concat([rows[["method", *NAMES, "league"]] for rows in (self.included, self.excluded)])

    def in_league(self, league: str) -> "Population":
        """The same, with what belongs to other leagues excluded."""
        own, rest = self.included["league"] == league, self.excluded
        apart = pd.concat([self.included[~own], self.bounds[self.bounds["league"] != league]])
        apart = apart.assign(cause=OTHER_LEAGUE, detail=apart["league"])
        return Population(self.included[own], pd.concat([rest[~rest.index.isin(apart.index)], apart]))

    @property
    def remedy(self) -> str:
        """What to try when nothing counts."""
        causes = set(self.excluded["cause"].unique())
        switches = [switch for cause, switch in SWITCHES.items() if cause in causes]
        hint = f" These options change what counts: {', '.join(switches)}." if switches else ""
        return f"Every specimen is excluded: {'; '.join(sorted(causes))}.{hint}"


def select_population(
    results: pd.DataFrame,
    settings: StatsSettings,
    *,
    condition: Condition = "as-built",
    chosen: Mask | None = None,
    numerical: bool = False,
) -> Population:
    """Split predictions joined with their specimens. `chosen` marks the rows that a filter keeps.

    A row with several causes gets the first in the list below.
    """
    status, damaged, ratio = results["status"], results["damaged"].to_numpy(dtype=bool), results["ratio"]
    onset, computed = results["quantity"] == "onset", status.isin(COMPUTED)
    about_specimen = {
        FILTERED: np.zeros(len(results), dtype=bool) if chosen is None else ~chosen,
        SYNTHETIC: results["synthetic"].to_numpy(dtype=bool) & (not settings.synthetic),
        DAMAGED: damaged & (condition == "as-built"),
        "as built: stands apart": ~damaged & (condition == "damaged"),
        worded("no test result", numerical): ~onset & results["P_test"].isna(),
        f"no onset load was {'given' if numerical else 'measured'}": onset & results["P_buckle_test"].isna(),
    }
    about_prediction = {
        "not applicable": status == "not_applicable",
        "missing input": status == "missing_input",
        FAILURES[0]: ~computed,
        "outside validity": (status == "outside_validity") & settings.within_validity,
        FAILURES[1]: ~(np.isfinite(ratio) & (ratio > 0)),
    }
    causes = about_specimen | about_prediction | {LOWER_BOUND: ~onset & (results["collapsed"] == "no")}
    first = np.select(list(causes.values()), range(len(causes)), -1)
    out = first >= 0
    explained = (first[out] >= len(about_specimen)) & (first[out] < len(causes) - 1)
    excluded = results[out].assign(
        cause=pd.array(list(causes), dtype="str").take(first[out]),
        detail=results["reason"][out].fillna("").where(explained, ""),
    )
    return Population(results[~out], excluded)


def count_synthetic(rows: pd.DataFrame) -> int:
    """The number of made-up specimens among these predictions."""
    return len(rows.loc[rows["synthetic"].astype(bool), NAMES].drop_duplicates())


def describe_exclusions(exclusions: pd.DataFrame, methods: int) -> pd.DataFrame:
    """The exclusions in few rows: methods that lose the same specimens for the same reason share one."""
    shared: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    names = specimen_labels(exclusions)
    for (cause, detail, method), rows in names.groupby([exclusions[key] for key in ("cause", "detail", "method")]):
        shared.setdefault((f"{cause}: {detail}" if detail else cause, tuple(sorted(rows))), []).append(method)
    return pd.DataFrame(
        [
            (reason, "every method" if len(ids) == methods > 1 else ", ".join(ids), len(lost), listing(lost))
            for (reason, lost), ids in shared.items()
        ],
        columns=["reason", "methods", "n", "specimens"],
    )


def exclusions_in_a_line(exclusions: pd.DataFrame, what: str, how_to_list: str) -> str:
    """How many are excluded and how to list them, with as many of the causes as `LINE` characters hold."""
    what = f"{what} " if what else ""
    counts = (
        exclusions["cause"]
        .str.partition(":")[0]
        .value_counts()
        .sort_index()
        .sort_values(ascending=False, kind="stable")
    )
    causes = [f"{n} {cause}" for cause, n in counts.items()] if len(counts) > 1 else list(counts.index)
    shown = [f" ({', '.join(causes[:n])}{', …' if n < len(causes) else ''})" for n in range(len(causes), 0, -1)]
    lines = [f"{len(exclusions)} {what}excluded{some}; {how_to_list} lists them." for some in [*shown, ""]]
    return next((line for line in lines if len(line) <= LINE), lines[-1])


def specimen_labels(rows: pd.DataFrame) -> pd.Series:
    """Specimens' names, with the campaign where two campaigns use one name."""
    names, campaigns = rows["specimen"].astype("str"), rows["campaign"].astype("str")
    return names.mask(campaigns.groupby(names).transform("nunique") > 1, campaigns + "/" + names)


def listing(names: Iterable[str]) -> str:
    """Names in a line of text. A long list is cut, and says by how many."""
    every = list(names)
    more = f" and {len(every) - MOST_NAMED} more" if len(every) > MOST_NAMED else ""
    return ", ".join(every[:MOST_NAMED]) + more
