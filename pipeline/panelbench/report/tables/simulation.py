"""A Monte Carlo simulation as people read it."""

from collections.abc import Mapping

import pandas as pd

from panelbench.report.tables.model import Table


def spread_values(spread: Mapping[str, float]) -> dict[str, float]:
    """Without the statuses that no sample has."""
    return {name: value for name, value in spread.items() if value or not name.startswith("n_")}


def drivers_table(drivers: pd.DataFrame) -> Table:
    note = (
        "elasticity is the relative change of the load per relative change of the input; share is of the variance. "
        "The COVs are assumptions, and the method's own error is not in this spread."
    )
    return Table("drivers", "Inputs that drive the spread", drivers, note, {"elasticity": 3, "share": 3})
