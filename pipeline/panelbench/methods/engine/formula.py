"""A user's formula in the columns of a panel and its loads, such as that of `fit --times`."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from panelbench.expressions.parser import numbers_of
from panelbench.expressions.terms import NoColumn
from panelbench.expressions.tokens import Unreadable
from panelbench.fields.predictions import PREDICTIONS
from panelbench.fields.specimens import SPECIMENS
from panelbench.mechanics.arrays import Array
from panelbench.mechanics.moments import pinned_moment
from panelbench.mechanics.panel import Loads, Panels
from panelbench.mechanics.ratios import RATIOS
from panelbench.mechanics.section import plastic_moment

STRESSES = ("sigma", "sigma_y", "tau", "sigma_b", "pressure")
RESULTS = ("P_test", "sigma_test", "strength_ratio", "P_buckle_test", "failure_mode", "P_FE", "sigma_FE")


def _acting(p: Panels, loads: Loads) -> Any:
    """Such as `sigma + tau`."""
    pattern = sum((getattr(loads, name) != 0) << bit for bit, name in enumerate(STRESSES))
    names = [" + ".join(n for bit, n in enumerate(STRESSES) if code >> bit & 1) for code in range(1 << len(STRESSES))]
    return np.array(names)[pattern]


def _moment_ratio(p: Panels, loads: Loads) -> Array:
    return np.where(p.stiffener == "none", np.nan, pinned_moment(p, loads) / plastic_moment(p, p.b))


def _field(name: str) -> Callable[[Panels], Any]:
    return lambda p: getattr(p, name)


def _stress(name: str) -> Callable[[Panels, Loads], Any]:
    return lambda p, loads: getattr(loads, name)


OF_PANEL: dict[str, Callable[[Panels], Any]] = {
    **RATIOS,
    **{field.name: _field(field.name) for field in fields(Panels) if field.name in SPECIMENS},
    "structure": lambda p: np.where(p.stiffener == "none", "plate", "panel"),
}
OF_LOADS = {**{name: _stress(name) for name in STRESSES}, "moment_ratio": _moment_ratio, "loads": _acting}


class PanelColumns(Mapping[str, Any]):
    """What a formula may name. Each column is computed when it is first read."""

    def __init__(self, p: Panels, loads: Loads | None = None) -> None:
        self.p, self.loads = p, loads
        self._known: dict[str, Any] = {}

    def __getitem__(self, name: str) -> Any:
        if name not in self._known:
            with np.errstate(all="ignore"):
                p, loads = self.p, self.loads
                self._known[name] = OF_PANEL[name](p) if loads is None or name in OF_PANEL else OF_LOADS[name](p, loads)
        return self._known[name]

    def __iter__(self) -> Iterator[str]:
        return iter([*OF_PANEL, *(OF_LOADS if self.loads is not None else ())])

    def __len__(self) -> int:
        return len(list(iter(self)))


@dataclass(frozen=True)
class Formula:
    """Its `coefficients` take the place of any column of the same name."""

    text: str
    coefficients: tuple[str, ...] = ()

    @cached_property
    def named(self) -> set[str]:
        """The columns and coefficients in it. Raises `Unreadable` if it is no formula in those."""
        words = {name for name in OF_PANEL if name in SPECIMENS and SPECIMENS[name].kind == "choice"}
        columns = {
            name: np.array([""] if name in (*words, "structure", "loads") else [1.0]) for name in (*OF_PANEL, *OF_LOADS)
        }
        try:
            return numbers_of(self.text, columns | dict.fromkeys(self.coefficients, 1.0)).named
        except NoColumn as unknown:
            if unknown.name in RESULTS or unknown.name in PREDICTIONS:
                raise Unreadable(
                    f"{unknown.name} is a result, which a new panel does not have. Use its dimensions, and "
                    f"{', '.join(STRESSES)} for the loads at which the method fails."
                ) from None
            raise Unreadable(
                f"{unknown.name!r} is neither a column of the panel nor a free coefficient. {unknown.hint}"
            ) from None

    @property
    def columns(self) -> list[str]:
        return sorted(self.named - set(self.coefficients))

    @property
    def reads_loads(self) -> bool:
        return any(name in OF_LOADS for name in self.columns)

    def values(self, columns: PanelColumns, coefficients: Mapping[str, Any], flag: str = "") -> Array:
        """One for each panel. Under `flag`, a word that no panel has is pointed out."""
        known = {name: columns[name] for name in self.columns} | {n: coefficients[n] for n in self.coefficients}
        return np.broadcast_to(numbers_of(self.text, known, flag).values, len(columns.p))
