"""A workspace as it would be with other options of its methods, or with a method that is not saved."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from panelbench.findings import UsageError
from panelbench.methods.engine.describe import describe
from panelbench.methods.engine.held_out import with_held_out
from panelbench.methods.engine.options import Value
from panelbench.methods.engine.prediction import predict
from panelbench.stages.basis import outside_methods
from panelbench.stages.chosen_methods import WithMethods, choose_methods
from panelbench.stages.study_models import with_surveys
from panelbench.stages.workspace import Workspace


@dataclass(frozen=True, eq=False)
class Trial(WithMethods):
    """Reads as the workspace does, except that `methods` are predicted anew, with `options`. It writes nothing.

    What any other table holds of those methods is left out, so that its reader finds it anew.
    """

    options: Mapping[str, Mapping[str, Value]] = field(default_factory=dict)
    # The names of the specimens to predict, if not all.
    only: pd.DataFrame | None = None

    def read(self, name: str) -> pd.DataFrame:
        stored = super().read(name)
        if "method" not in stored:
            return stored
        others = stored[~stored["method"].isin([method.id for method in self.methods])]
        return (
            pd.concat([others, self._made[name]], ignore_index=True) if name in ("predictions", "methods") else others
        )

    @cached_property
    def params(self) -> dict[str, Any]:
        stored = Workspace(self.root).params
        section = stored.get("methods") or {}
        own = {f"{method}.{name}": value for method, values in self.options.items() for name, value in values.items()}
        return {**stored, "methods": {**section, "options": {**(section.get("options") or {}), **own}}}

    @cached_property
    def _made(self) -> dict[str, pd.DataFrame]:
        specimens = with_surveys(self, self.read("specimens"))
        specimens = specimens if self.only is None else specimens.merge(self.only)
        predictions = predict(specimens, self.methods, self.options)
        return {
            "predictions": with_held_out(predictions, specimens, self.methods, self.options),
            "methods": describe(self.methods, self.options),
        }


def with_options(workspace: Workspace, ids: Sequence[str], options: Mapping[str, object] | None) -> Workspace:
    """The workspace with `options` set in the methods `ids`, or in all that have them."""
    if not options:
        return workspace
    outside = outside_methods(workspace)
    runnable = [name for name in ids or workspace.read("methods")["method"] if name not in outside]
    if not runnable:
        raise UsageError("--set needs a method that can be run again, and these predictions were made elsewhere.")
    before, after = (choose_methods(workspace, runnable, given) for given in (None, options))
    changed = [method for method in after.methods if after.options[method.id] != before.options[method.id]]
    if not changed:
        return workspace
    return Trial(workspace.root, methods=changed, options={method.id: after.options[method.id] for method in changed})
