"""The load-shortening curves that the method `collapse` gives for any specimen table."""

from typing import NamedTuple, Unpack

import pandas as pd

from panelbench.api.assess import Source, read_panels
from panelbench.api.reading import Reading, reads_a_table
from panelbench.method_runs import curves


class CollapseCurves(NamedTuple):
    """`points` and `summary` have the columns of the tables `collapse_curves` and `collapse_summary`."""

    points: pd.DataFrame
    summary: pd.DataFrame


@reads_a_table
def collapse_curves(
    specimens: Source,
    **reading: Unpack[Reading],
) -> CollapseCurves:
    """The curve of each specimen of a DataFrame, or of a CSV or XLSX file, through its peak and down the far side.

    Every specimen has a row in the summary, whose `reason` says why one has no curve. Without a test result the axial
    load grows and the others are held. The other arguments say how to read the table, as for `assess`.
    """
    table = read_panels(specimens, **reading)
    return CollapseCurves(*curves.collapse_curves(table))
