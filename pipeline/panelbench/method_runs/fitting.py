"""Result / predicted of some specimens, as a function of the coefficients that are being fitted."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from panelbench.mechanics.arrays import Array
from panelbench.methods.engine.amendment import is_usable
from panelbench.methods.engine.declaration import Method, Options
from panelbench.methods.engine.formula import Formula, PanelColumns
from panelbench.methods.engine.prediction import Cases, cases_of, fill_in
from panelbench.methods.engine.sheet import OUTSIDE

# The solver returns to a point only within the next few evaluations.
REMEMBERED = 32


@dataclass(frozen=True, eq=False)
class Model:
    """`before` are the ratios of the method as it stands. It is run again only for values of its `options`.

    A formula needs no run: all loads of a test grow together, so the multiplier simply divides the ratio.
    """

    specimens: pd.DataFrame
    before: Array
    quantity: str
    formula: Formula | None
    method: Method | None
    options: Options
    _runs: dict[tuple[tuple[str, float], ...], tuple[Array, PanelColumns]] = field(default_factory=dict)

    def ratios(self, values: Mapping[str, float]) -> Array:
        """NaN where the method has no prediction, or the formula is not a positive number."""
        k = self.multiplier(values)
        return self.unamended(values) / np.where(is_usable(k), k, np.nan)

    def multiplier(self, values: Mapping[str, float], flag: str = "") -> Array:
        return self.formula.values(self.columns(values), values, flag) if self.formula else np.ones(len(self.before))

    def unamended(self, values: Mapping[str, float]) -> Array:
        return self._run(values)[0]

    def columns(self, values: Mapping[str, float]) -> PanelColumns:
        """With the loads at which the unamended method fails, which unlike the test's own hold no result."""
        return self._run(values)[1]

    @cached_property
    def _cases(self) -> Cases:
        return cases_of(self.specimens, self.quantity)

    def _run(self, values: Mapping[str, float]) -> tuple[Array, PanelColumns]:
        key = tuple((name, value) for name, value in values.items() if name in self.options)
        if key not in self._runs:
            ratios = self.before
            if key and self.method is not None:
                sheet = fill_in(self.method, self._cases, {**self.options, **dict(key)})
                ratios = 1 / np.where(sheet.status <= OUTSIDE, sheet.factor, np.nan)
            if len(self._runs) >= REMEMBERED:
                del self._runs[next(iter(self._runs))]
            self._runs[key] = ratios, PanelColumns(self._cases.panels, self._cases.path.at(1 / ratios))
        return self._runs[key]
