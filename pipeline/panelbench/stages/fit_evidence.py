"""What a fit reads from a workspace, and the factors that its method would have there."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import pandas as pd

from panelbench.fields.keys import NAMES
from panelbench.findings import UsageError
from panelbench.method_runs.fitting import Model
from panelbench.methods.engine.declaration import Method
from panelbench.methods.engine.formula import Formula, PanelColumns
from panelbench.methods.engine.options import Value, resolve_options
from panelbench.methods.engine.prediction import cases_of
from panelbench.stages.basis import outside_methods, read_settings, results_of
from panelbench.stages.chosen_methods import choose_methods
from panelbench.stages.factors import read_factor_evidence
from panelbench.stages.sensitivities import Reruns, at_mean_steel
from panelbench.stages.trial import Trial
from panelbench.stages.workspace import Workspace
from panelbench.stats.settings import StatsSettings


@dataclass(frozen=True, eq=False)
class FitEvidence:
    """The predictions by the method `id`. There is no `method` where they were made elsewhere or are too slow to redo.

    `switches` are those of `read_settings`.
    """

    workspace: Workspace
    id: str
    method: Method | None
    options: dict[str, Value]
    switches: Mapping[str, bool]

    @classmethod
    def read(
        cls, workspace: Workspace, method: str | Method, given: Mapping[str, object] | None, **switches: bool
    ) -> "FitEvidence":
        """A method is run anew, so that one that is being written needs no `predict`; unless that is slow."""
        if isinstance(method, Method):
            options = resolve_options([method], given or {})[method.id]
        elif method in outside_methods(workspace):
            if given:
                raise UsageError(f"--set needs a method that can be run, and {method} has stored predictions only.")
            return cls(workspace, method, None, {}, switches)
        else:
            chosen = choose_methods(workspace, [method], given)
            (method,), (options,) = chosen.methods, chosen.options.values()
            if method.on_request:
                return cls(workspace, method.id, None, {}, switches)
            if method.trace and not method.file and not given and method.id in set(workspace.read("methods")["method"]):
                return cls(workspace, method.id, method, options, switches)
        trial = Trial(workspace.root, methods=[method], options={method.id: options})
        return cls(trial, method.id, method, options, switches)

    @cached_property
    def settings(self) -> StatsSettings:
        return read_settings(self.workspace, **self.switches)[0]

    def results(self, numerical: bool) -> pd.DataFrame:
        """Of the tests, with nominal steel raised to its mean, or of the numerical cases."""
        results = results_of(self.workspace, [self.id], numerical=numerical)
        return at_mean_steel(results, self._reruns.gains(results))

    def model(self, rows: pd.DataFrame, formula: Formula | None) -> Model:
        """For some of the `results` that have a ratio."""
        specimens, ratios = self._reruns.specimens_of(rows), rows["ratio"].to_numpy(dtype=float)
        return Model(specimens, ratios, rows["quantity"].iloc[0], formula, self.method, self.options)

    def as_given(self, rows: pd.DataFrame) -> PanelColumns:
        """The columns of these specimens with their nominal steel, at the loads at which the method fails."""
        cases = cases_of(rows[NAMES].merge(self.workspace.read("specimens"), on=NAMES), rows["quantity"].iloc[0])
        stored = rows[NAMES].merge(results_of(self.workspace, [self.id]), on=NAMES, how="left")["ratio"]
        return PanelColumns(cases.panels, cases.path.at(1 / stored.to_numpy(dtype=float)))

    def factors(self, methods: Sequence[Method], leagues: Sequence[str], names: pd.DataFrame) -> pd.DataFrame:
        """The factor table that `methods`, at their defaults, would have in these leagues of the specimens `names`."""
        trial = Trial(self.workspace.root, methods=methods, options=resolve_options(methods, {}), only=names)
        ids = [method.id for method in methods]
        return read_factor_evidence(trial, ids, **self.switches).table(product(ids, leagues))

    @cached_property
    def _reruns(self) -> Reruns:
        return Reruns(self.workspace, read_settings(self.workspace)[1])
