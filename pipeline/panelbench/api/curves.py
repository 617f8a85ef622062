"""The load-shortening curves that the method `collapse` gives for any specimen table."""

from typing import TYPE_CHECKING, NamedTuple, Unpack

import pandas as pd

from panelbench.api.assess import Source, read_panels
from panelbench.api.reading import Reading, reads_a_table
from panelbench.fields.keys import NAMES
from panelbench.findings import UsageError
from panelbench.method_runs import curves
from panelbench.notebook import Shown

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _Tables(NamedTuple):
    points: pd.DataFrame
    summary: pd.DataFrame


class CollapseCurves(_Tables, Shown):
    """The result of `collapse_curves`. It unpacks as ``points, summary``.

    Attributes
    ----------
    points : pandas.DataFrame
        Every point of every curve, as in the table `collapse_curves`: the `load` in kN, and the `shortening` and
        `deflection` in mm.
    summary : pandas.DataFrame
        A row for every specimen, as in the table `collapse_summary`. Its `reason` says why one has no curve.

    Examples
    --------
    >>> import pandas as pd, panelbench
    >>> deck = dict(specimen="deck", stiffener="tee", b=700, t=14, L=3000, hw=250, tw=10, bf=100, tf=15, fy=355)
    >>> curves = panelbench.collapse_curves(pd.DataFrame([deck]))
    >>> curves.plot().axes[0].get_xlabel()
    'Shortening [mm]'
    """

    def __repr__(self) -> str:
        count = len(self.points.drop_duplicates(NAMES))
        return f"<CollapseCurves: {count} curve(s) for {len(self.summary)} specimen(s)>"

    def plot(self, *specimens: str) -> "Figure":
        """The loads against shortening and deflection, for the named specimens or else for all that have a curve."""
        from panelbench.report.figures.load_paths import collapse_curves_figure

        names = self.points["specimen"]
        lacking = set(specimens) - set(names)
        if lacking or names.empty:
            which = f" of {min(lacking)!r}" if lacking else ""
            raise UsageError(f"There is no curve{which}. `summary` lists the specimens, with the reasons.")
        return collapse_curves_figure(self.points[names.isin(specimens or names)])


@reads_a_table
def collapse_curves(
    specimens: Source,
    **reading: Unpack[Reading],
) -> CollapseCurves:
    """Trace each specimen's load-shortening curve by the method `collapse`, through its peak and down the far side.

    Parameters
    ----------
    specimens : path or pandas.DataFrame
        The panels, read as by `assess`. Without a test result, the axial load grows and the others are held.
    **reading

    Returns
    -------
    CollapseCurves
        The points of the curves and their peaks, in kN and mm.

    Examples
    --------
    >>> import pandas as pd, panelbench
    >>> deck = dict(specimen="deck", stiffener="tee", b=700, t=14, L=3000, hw=250, tw=10, bf=100, tf=15, fy=355)
    >>> curves = panelbench.collapse_curves(pd.DataFrame([deck]))
    >>> curves
    <CollapseCurves: 1 curve(s) for 1 specimen(s)>
    """
    table = read_panels(specimens, **reading)
    return CollapseCurves(*curves.collapse_curves(table))
