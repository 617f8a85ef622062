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
    """A row for every specimen and check: flat-bar tripping, Bleich's rigidity, girders, grillage and σy.

    `specimens` is a DataFrame or a file, read as by `assess`. The result is a workspace's `checks` table.
    """
    return checks.specimen_checks(read_panels(specimens, **reading))


@reads_a_table
def iacs_curves(
    specimens: Source,
    relative_strain: ArrayLike | None = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """The IACS load-end shortening curves: a row for every specimen and strain, with a column for each curve.

    `relative_strain` is the shortening over the yield strain, by default from 0 to 3 in steps of 0.05. `specimens` is
    a DataFrame or a file, read as by `assess`. `status` and `reason` are those of the method `iacs-csr-curves`, and a
    specimen that it does not compute has rows without stresses.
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
