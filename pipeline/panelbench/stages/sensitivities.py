"""What the statistics learn by running the methods again: their sensitivities, and their gain from mean steel.

The stats stage stores both for the tests, and the sensitivities on the numerical cases.
Whatever a command needs beyond that is found when it asks.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.stages.basis import YIELDS, nominal_yields, outside_methods
from panelbench.stages.workspace import Workspace
from panelbench.stats.frames import stack
from panelbench.stats.leagues import ENTRANT
from panelbench.stats.settings import CalibrationSettings

if TYPE_CHECKING:
    from panelbench.methods.engine.declaration import Method, Options

SENSITIVITIES, GAINS = "sensitivities", "nominal_steel"
CASE_SENSITIVITIES = "numerical_sensitivities"
FE_METHOD = "shell-fe"
# Finite elements take too long to differentiate. `collapse` models the same panel with the same imperfections.
LENDERS = {FE_METHOD: "collapse"}
ROW = ["method", *NAMES]
COLUMNS = {SENSITIVITIES: [*ROW, "variable", "elasticity"], GAINS: [*ROW, "gain"]}
COLUMNS[CASE_SENSITIVITIES] = COLUMNS[SENSITIVITIES]


@dataclass(frozen=True, eq=False)
class Reruns:
    """Without `use_stored`, everything is found anew, but for the tables in `found`."""

    workspace: Workspace
    settings: CalibrationSettings
    use_stored: bool = True
    found: Mapping[str, pd.DataFrame] = field(default_factory=dict)

    @property
    def variables(self) -> list[str]:
        """The yield stress is always among them, for the step from mean to nominal values."""
        return sorted({"fy", *self.settings.scatter})

    def gains(self, results: pd.DataFrame) -> pd.DataFrame:
        """For each ratio of nominal steel, the prediction at the mean yield stress over that at the nominal one.

        Where the method cannot be run, it is the ratio of the two stresses: the most that it can be.
        """
        rows = results.loc[results["nominal_steel"] & (results["ratio"] > 0), [*ROW, "ratio"]]
        rows = rows.merge(self._stored(GAINS), on=ROW, how="left").astype({"gain": float})
        lacking = rows[rows["gain"].isna()]
        for method, options in _runnable(self.workspace, self.of_own_methods(lacking)):
            from panelbench.method_runs.sensitivity import ratios_of

            own = lacking[lacking["method"] == method.id]
            rows.loc[own.index, "gain"] = own["ratio"] / ratios_of(method, options, self.specimens_of(own))
        return rows.fillna({"gain": self.settings.fy_mean_over_nominal})[COLUMNS[GAINS]]

    def sensitivities(
        self, included: pd.DataFrame, results: pd.DataFrame, *, numerical: bool = False
    ) -> dict[tuple[str, str], pd.DataFrame]:
        """Those of each method and league in `included`; no rows for a method that cannot be run.

        A method in `LENDERS` gets its lender's rows, so that the factors of the two can be compared.
        """
        stored = pd.concat([self._stored(name) for name in (SENSITIVITIES, CASE_SENSITIVITIES)])
        leagues, wanted = (as_lenders(rows) for rows in (results[[*ROW, "league"]], included[[*ROW, "league"]]))
        found = dict(iter(stored.merge(leagues, on=ROW).groupby(ENTRANT)))
        lacking = wanted[~pd.MultiIndex.from_frame(wanted[ENTRANT]).isin(list(found) or [("", "")])]
        if len(lacking := self.of_own_methods(lacking)):
            rows = included.merge(lacking) if numerical else lacking
            made = differentiate(
                self.workspace, rows, self.specimens_of(rows[NAMES].drop_duplicates()), self.variables, numerical
            )
            found |= dict(iter(made.merge(lacking, on=ROW).groupby(ENTRANT)))
        entrants = included[ENTRANT].drop_duplicates().itertuples(index=False)
        of = {(method, league): found.get((LENDERS.get(method, method), league)) for method, league in entrants}
        return {key: stored[:0] if rows is None else rows[stored.columns] for key, rows in of.items()}

    def _stored(self, name: str) -> pd.DataFrame:
        """What the stats stage wrote, unless the predictions or the assumptions have changed since."""
        if name in self.found:
            return self.found[name].astype(dict.fromkeys(ROW, "str"))
        if self.use_stored and self.workspace.has(name) and self.workspace.has(GAINS):
            # The stage writes its tables together, and this one names all that the stage read.
            made = self.workspace.metadata(GAINS)
            same_predictions = self.workspace.table_hashes("predictions").items() <= made["inputs"].items()
            assumed = made.get("params", {}).get("calibration", {}).get("fy_mean_over_nominal")
            same_steel = self._nominal.empty or assumed == self.settings.fy_mean_over_nominal
            if same_predictions and same_steel and set(self.variables) <= set(made["variables"]):
                return self.workspace.read(name).astype(dict.fromkeys(ROW, "str"))
        return pd.DataFrame(columns=COLUMNS[name]).astype(dict.fromkeys(ROW, "str"))

    def of_own_methods(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Without the outside predictions."""
        return rows[~rows["method"].isin(outside_methods(self.workspace))] if len(rows) else rows

    def specimens_of(self, rows: pd.DataFrame) -> pd.DataFrame:
        """The specimen of each row, with nominal steel raised to its mean."""
        return rows[NAMES].merge(self._specimens, on=NAMES, how="left")

    @cached_property
    def _specimens(self) -> pd.DataFrame:
        """With every nominal yield stress raised to the assumed mean."""
        specimens = self.workspace.read("specimens")
        nominal = self._nominal.reindex(pd.MultiIndex.from_frame(specimens[NAMES]), fill_value=False)
        specimens[YIELDS] *= self.settings.fy_mean_over_nominal ** nominal.to_numpy(dtype=float)
        return specimens

    @cached_property
    def _nominal(self) -> pd.DataFrame:
        return nominal_yields(self.workspace)


def as_lenders(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(method=rows["method"].replace(LENDERS)).drop_duplicates()


def differentiate(
    workspace: Workspace, rows: pd.DataFrame, specimens: pd.DataFrame, variables: list[str], numerical: bool
) -> pd.DataFrame:
    """The sensitivities of each method and league in `rows`. Only the workspace's methods are read, not its tables."""
    from panelbench.method_runs.sensitivity import elasticities, representative_cases

    parts: list[tuple[dict[str, object], pd.DataFrame]] = []
    for method, options in _runnable(workspace, rows):
        own = rows[rows["method"] == method.id]
        own = representative_cases(own) if numerical and method.trace else own
        panels = own[NAMES].merge(specimens, on=NAMES, how="left")
        parts.append(({}, elasticities(method, options, panels, variables, own["league"].tolist())))
    return stack(parts, COLUMNS[SENSITIVITIES]).astype(dict.fromkeys(ROW, "str"))


def sensitivities_table(
    name: str, workspace: Workspace, rows: pd.DataFrame, specimens: pd.DataFrame, variables: list[str]
) -> dict[str, pd.DataFrame]:
    """The same as a part of the stats stage. `name` is that of the tests' table or of the cases'."""
    return {name: differentiate(workspace, rows, specimens, variables, numerical=name == CASE_SENSITIVITIES)}


def _runnable(workspace: Workspace, rows: pd.DataFrame) -> Iterator[tuple["Method", "Options"]]:
    """`rows` must hold no outside predictions, which cannot be run. A method that runs on request takes too long."""
    if ids := sorted(rows["method"].unique()):
        from panelbench.stages.chosen_methods import choose_methods

        chosen = choose_methods(workspace, ids)
        yield from ((method, chosen.options[method.id]) for method in chosen.methods if not method.on_request)


def at_mean_steel(results: pd.DataFrame, gains: pd.DataFrame) -> pd.DataFrame:
    """The results with the predictions of nominal steel raised by their gains, since its overstrength is no bias."""
    if gains.empty:
        return results
    gain = results[ROW].merge(gains, on=ROW, how="left")["gain"].fillna(1.0).to_numpy()
    loads = {name: results[name] * gain for name in ("P_pred_kN", "sigma_pred_MPa")}
    return results.assign(**loads, **{name: results[name] / gain for name in ("ratio", "ratio_stronger_bow")})
