"""Steps for `explain`, written down where they are calculated."""

from panelbench.mechanics.arrays import Array
from panelbench.methods.declaration import Step

# Calculations run in N and mm; these units are easier to read.
SHOWN_IN = {"kN": 1e-3, "kN·m": 1e-6}


class Ledger(list[Step]):
    """The steps so far. `fE = show("fE", value, "MPa", "7.24", "Euler stress")` adds one, and returns the value."""

    def __call__(self, symbol: str, value: Array, unit: str, equation: str, meaning: str) -> Array:
        self.append(Step(symbol, value * SHOWN_IN[unit] if unit in SHOWN_IN else value, unit, equation, meaning))
        return value
