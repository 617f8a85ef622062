"""The rows of a table that belong to one specimen or one method, without a search of the table for each."""

from collections.abc import Hashable

import numpy as np
import pandas as pd
from markupsafe import Markup

from panelbench.report.site.parts.grid import Grid
from panelbench.report.tables.model import Table

NONE = np.empty(0, dtype=int)


class Rows:
    def __init__(self, frame: pd.DataFrame, keys: list[str]) -> None:
        self.frame = frame
        self._places = frame.groupby(keys if len(keys) > 1 else keys[0]).indices

    def __getitem__(self, key: Hashable) -> np.ndarray:
        """Their places in the frame."""
        return self._places.get(key, NONE)

    def of(self, key: Hashable) -> pd.DataFrame:
        return self.frame.take(self[key])


class OwnTable:
    """A table of which each specimen's or method's page shows its own rows."""

    def __init__(self, table: Table, keys: list[str], *, root: str = "../", numerical: bool = False) -> None:
        named = {name: header for header, name in table.fields.items()}
        headers = [named.get(key, key) for key in keys]
        self.rows, self.grid = Rows(table.frame, headers), Grid(table, root, hide=headers, numerical=numerical)

    def of(self, key: Hashable) -> list[tuple[str, int, Markup]]:
        """Its title, the number of rows and their HTML; nothing where there are no rows."""
        rows = self.rows[key]
        return [(self.grid.table.title, len(rows), self.grid.html(rows))] if len(rows) else []
