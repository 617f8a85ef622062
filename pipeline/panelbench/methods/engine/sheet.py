"""The outcome of one method on one batch, while it is being filled in."""

from collections.abc import Sequence

import numpy as np

from panelbench.mechanics.arrays import Array, Index
from panelbench.methods.engine.declaration import Remark, Result

# The places of the words in `STATUSES`.
OK, OUTSIDE, NOT_APPLICABLE, MISSING, NOT_CONVERGED = range(5)


class Texts:
    """A text for each row. Few of them differ, so a row holds the number of its text."""

    def __init__(self, size: int) -> None:
        self.words, self.codes = [""], np.zeros(size, dtype=np.intp)

    def add(self, rows: Index, text: str) -> None:
        earlier, met = self.codes[rows], np.zeros(len(self.words), dtype=bool)
        met[earlier] = True
        self.codes[rows] = (len(self.words) - 1 + np.cumsum(met))[earlier]
        self.words += [f"{self.words[code]}; {text}" if code else text for code in np.flatnonzero(met)]


class Sheet:
    """Status, texts and values for each row. `result` is the method's last answer, for the rows that it was given."""

    def __init__(self, size: int) -> None:
        self.status = np.full(size, OK)
        self.mode = np.zeros(size, dtype=int)
        self.reason, self.own_rule = Texts(size), Texts(size)
        self.factor: Array = np.full(size, np.nan)
        self.stronger_factor: Array = np.full(size, np.nan)
        self.interaction: Array = np.full(size, np.nan)
        self.result: Result | None = None

    def remark(self, rows: Index, remarks: Sequence[Remark], column: Texts | None = None) -> Index:
        """Add the remarks to those of `rows` that still have a value to come, and return the rows that got one."""
        alive, touched = self.status[rows] <= OUTSIDE, np.zeros(len(rows), dtype=bool)
        for where, text in remarks:
            if (hit := alive & where).any():
                (column or self.reason).add(rows[hit], text)
                touched |= hit
        return rows[touched]

    def close(self, rows: Index, status: int, remarks: Sequence[Remark]) -> None:
        self.status[self.remark(rows, remarks)] = status

    def reopen(self, rows: Index) -> None:
        self.status[rows], self.reason.codes[rows], self.own_rule.codes[rows] = OK, 0, 0
