"""Steps for `explain`, written down where they are calculated."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np

from panelbench.mechanics.arrays import Array
from panelbench.methods.engine.declaration import Step

T = TypeVar("T")
# Calculations run in N and mm; these units are easier to read.
SHOWN_IN = {"kN": 1e-3, "kN·m": 1e-6}


class Ledger(list[Step]):
    """The steps so far. `fE = show("fE", value, "MPa", "7.24", "Euler stress")` adds one, and returns the value."""

    records = True

    def __call__(self, symbol: str, value: Array, unit: str, equation: str, meaning: str) -> Array:
        self.append(Step(symbol, value * SHOWN_IN[unit] if unit in SHOWN_IN else value, unit, equation, meaning))
        return value


class Unrecorded(Ledger):
    """A ledger that keeps no value alive, so that a search's arrays stay in the processor's cache."""

    records = False

    def __call__(self, symbol: str, value: Array, unit: str, equation: str, meaning: str) -> Array:
        return value


class Deferred(Sequence[T]):
    """Steps or remarks that are made only if they are read: at the failure load, and not all through the search."""

    def __init__(self, make: Callable[[], Sequence[T]]) -> None:
        self._make = make
        self._made: Sequence[T] | None = None

    def _items(self) -> Sequence[T]:
        if self._made is None:
            with np.errstate(all="ignore"):
                self._made = self._make()
        return self._made

    def __getitem__(self, index: Any) -> Any:
        return self._items()[index]

    def __len__(self) -> int:
        return len(self._items())


class Replay(Deferred[Step]):
    """The steps of a calculation that was `Unrecorded`. It runs again, with a ledger, only if they are read."""

    def __init__(self, calculation: Callable[[Ledger], object]) -> None:
        def recorded() -> Ledger:
            calculation(show := Ledger())
            return show

        super().__init__(recorded)
