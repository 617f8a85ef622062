"""The load-shortening curves that the method `collapse` gives for any specimen table."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from panelbench.api.assess import Source, read_panels
from panelbench.method_runs import curves


class CollapseCurves(NamedTuple):
    """`points` and `summary` have the columns of the tables `collapse_curves` and `collapse_summary`."""

    points: pd.DataFrame
    summary: pd.DataFrame


def collapse_curves(
    specimens: Source,
    *,
    mapping: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    hidden: str | None = None,
) -> CollapseCurves:
    """The curve of each specimen of a DataFrame, or of a CSV or XLSX file, through its peak and down the far side.

    Every specimen has a row in the summary, whose `reason` says why one has no curve. Without a test result the axial
    load grows and the others are held. The other arguments say how to read the table, as for `assess`.
    """
    table = read_panels(
        specimens, mapping=mapping, units=units, sheet=sheet, encoding=encoding, decimal=decimal, hidden=hidden
    )
    return CollapseCurves(*curves.collapse_curves(table))
