"""Checks of proportion and stiffness, and the IACS load-end shortening curves, for any specimen table."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from panelbench.api.assess import Source, read_panels
from panelbench.findings import UsageError
from panelbench.method_runs import checks, shortening


def specimen_checks(
    specimens: Source,
    *,
    mapping: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    hidden: str | None = None,
) -> pd.DataFrame:
    """A row for every specimen and check: flat-bar tripping, Bleich's rigidity, girders, grillage and σy.

    `specimens` is a DataFrame or a file, read as by `assess`. The result is a workspace's `checks` table.
    """
    reading = {"sheet": sheet, "encoding": encoding, "decimal": decimal, "hidden": hidden}
    return checks.specimen_checks(read_panels(specimens, mapping=mapping, units=units, **reading))


def iacs_curves(
    specimens: Source,
    relative_strain: ArrayLike | None = None,
    *,
    mapping: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    hidden: str | None = None,
) -> pd.DataFrame:
    """The IACS load-end shortening curves: a row for every specimen and strain, with a column for each curve.

    `relative_strain` is the shortening over the yield strain, by default from 0 to 3 in steps of 0.05. `specimens` is
    a DataFrame or a file, read as by `assess`. `status` and `reason` are those of the method `iacs-csr-curves`, and a
    specimen that it does not compute has rows without stresses.
    """
    strains = np.linspace(0, 3, 61) if relative_strain is None else _strains(relative_strain)
    reading = {"sheet": sheet, "encoding": encoding, "decimal": decimal, "hidden": hidden}
    return shortening.iacs_curves(read_panels(specimens, mapping=mapping, units=units, **reading), strains)


def _strains(given: ArrayLike) -> np.ndarray:
    try:
        strains = np.ravel(np.asarray(given, dtype=float))
    except (TypeError, ValueError):
        strains = np.empty(0)
    if not (strains.size and np.isfinite(strains).all()):
        raise UsageError(f"relative_strain must be one or more finite numbers, and {given!r} is not.")
    return strains
