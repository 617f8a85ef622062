"""Checks of proportion and stiffness, and the IACS load-end shortening curves, for any specimen table."""

from typing import Unpack

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from panelbench.api.assess import Source, read_panels
from panelbench.api.reading import Reading, reads_a_table
from panelbench.findings import UsageError
from panelbench.method_runs import checks, shortening


@reads_a_table
def specimen_checks(
    specimens: Source,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """Check proportions and stiffness: flat-bar tripping, Bleich's rigidity, girders, grillage and σy.

    Parameters
    ----------
    specimens : path or pandas.DataFrame
        The panels, read as by `assess`.
    **reading

    Returns
    -------
    pandas.DataFrame
        A row for every specimen and `check`, with its `value` and `limit` in `unit`, and its `verdict`. It is a
        workspace's `checks` table.

    Examples
    --------
    >>> import pandas as pd
    >>> import panelbench
    >>> bar = dict(specimen="bar", stiffener="flat", b=700, t=14, L=3000, hw=250, tw=10, fy=355)
    >>> panelbench.specimen_checks(pd.DataFrame([bar]))[["check", "verdict"]].iloc[0].tolist()
    ['flat-bar-tripping', 'fail']
    """
    return checks.specimen_checks(read_panels(specimens, **reading))


@reads_a_table
def iacs_curves(
    specimens: Source,
    relative_strain: ArrayLike | None = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """The IACS load-end shortening curves of stiffeners with their plating.

    Parameters
    ----------
    specimens : path or pandas.DataFrame
        The panels, read as by `assess`.
    relative_strain : array_like, optional
        The shortening over the yield strain, by default from 0 to 3 in steps of 0.05. In tension only yield applies.
    **reading

    Returns
    -------
    pandas.DataFrame
        A row for every specimen and strain, with the stress of each curve and of the lowest in MPa, and the load in
        kN. `status` and `reason` are those of the method `iacs-csr-curves`, and a specimen that it does not compute
        has rows without stresses.

    Examples
    --------
    >>> import pandas as pd
    >>> import panelbench
    >>> deck = dict(specimen="deck", stiffener="tee", b=700, t=14, L=3000, hw=250, tw=10, bf=100, tf=15, fy=355)
    >>> panelbench.iacs_curves(pd.DataFrame([deck]), relative_strain=[-2, 0])["governing_MPa"].tolist()
    [-355.0, 0.0]
    """
    strains = np.linspace(0, 3, 61) if relative_strain is None else _strains(relative_strain)
    return shortening.iacs_curves(read_panels(specimens, **reading), strains)


def _strains(given: ArrayLike) -> np.ndarray:
    try:
        strains = np.ravel(np.asarray(given, dtype=float))
    except (TypeError, ValueError):
        strains = np.empty(0)
    if not (strains.size and np.isfinite(strains).all()):
        raise UsageError(f"relative_strain must be one or more finite numbers, and {given!r} is not.")
    return strains
