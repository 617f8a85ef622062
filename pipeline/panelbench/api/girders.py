"""The girder check of DNV-RP-C201 section 8, for the panels of any specimen table."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from panelbench.api.assess import Source, read_panels
from panelbench.conversion import collapse_stress, to_loads, to_panels
from panelbench.fields.keys import names_of
from panelbench.findings import UsageError
from panelbench.mechanics.arrays import Array
from panelbench.method_runs.girders import check_girders
from panelbench.methods.catalogue.c201.girder import Girder
from panelbench.notebook import Shown

# What a girder's values may be, in mm and MPa. The limits also catch metres and pascals.
LIMITS = {
    "hw": (20, 10_000), "tw": (1, 200), "bf": (10, 3000), "tf": (1, 200), "fy": (80, 2500), "span": (100, 100_000),
    "panel_length": (100, 1_000_000), "buckling_length": (50, 200_000), "bracket_spacing": (50, 100_000),
    "sigma_x": (-2000, 2000), "gamma_m": (0.5, 5),
}  # fmt: skip


@dataclass(frozen=True, eq=False, repr=False)
class GirderCheck(Shown):
    """The result of `girder_check`.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each panel, with its `status`, `reason`, `mode` and `usage`, which fails at 1.
    steps : pandas.DataFrame
        The calculation of each, with the columns campaign, specimen, symbol, value, unit, equation and meaning.

    Examples
    --------
    >>> import pandas as pd
    >>> import panelbench
    >>> deck = dict(specimen="deck", stiffener="tee", b=700, t=14, L=3000, hw=250, tw=10, bf=100, tf=15, fy=355)
    >>> girder = dict(hw=800, tw=14, bf=250, tf=25, fy=355, span=8000, panel_length=12_000)
    >>> found = panelbench.girder_check(pd.DataFrame([deck]), **girder, sigma_x=80)
    >>> found.table["status"].tolist(), "equation" in found.steps
    (['ok'], True)
    """

    table: pd.DataFrame
    steps: pd.DataFrame

    def __repr__(self) -> str:
        usage = self.table["usage"].dropna()
        largest = f", the largest {usage.max():.3f}" * bool(len(usage))
        return f"<GirderCheck of {len(self.table)} panel(s): {len(usage)} with a usage{largest}>"


def girder_check(
    specimens: Source,
    *,
    hw: ArrayLike,
    tw: ArrayLike,
    bf: ArrayLike,
    tf: ArrayLike,
    fy: ArrayLike,
    span: ArrayLike,
    panel_length: ArrayLike,
    sigma_x: ArrayLike | None = None,
    buckling_length: ArrayLike | None = None,
    bracket_spacing: ArrayLike | None = None,
    one_sided_flange: bool = False,
    continuous: bool = True,
    stiffeners_run_through: bool = True,
    gamma_m: float = 1.0,
    method: int = 1,
    optimal_z_star: bool = True,
    mapping: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
) -> GirderCheck:
    """Check the transverse girders that carry the panels of a table, by DNV-RP-C201 section 8.

    Each number may be one value, or one for each row.

    Parameters
    ----------
    specimens : path or pandas.DataFrame
        The panels, read as by `assess`, with their `pressure`, `sigma_y` and `tau`.
    hw, tw, bf, tf : array_like
        Height and thickness of the girder's web, and width and thickness of its flange, in mm.
    fy : array_like
        The girder's yield stress in MPa.
    span : array_like
        The girder's span LG in mm.
    panel_length : array_like
        The length LP of the whole stiffened panel, in mm.
    sigma_x : array_like, optional
        The axial stress in the panels in MPa. By default it is that of the table's result.
    buckling_length, bracket_spacing : array_like, optional
        LGk, and the distance LGT between tripping brackets, in mm. Both default to `span`.
    one_sided_flange : bool, default False
        True for an angle.
    continuous : bool, default True
        False for a simply supported girder.
    stiffeners_run_through : bool, default True
        False sets τcrg to 0.
    gamma_m : float, default 1
        The material factor.
    method : {1, 2}, default 1
        With 1 the stiffened plating carries `sigma_y`; with 2 the girders carry it all.
    optimal_z_star : bool, default True
        Let the axial force act where it gives the most strength. False puts it at the neutral axis.
    mapping, units : mapping of str to str, optional
        The column that a header means, and the unit that a column lacks, as for `assess`.

    Returns
    -------
    GirderCheck
        The usage of each panel's girder, and its calculation.

    Examples
    --------
    >>> import pandas as pd
    >>> import panelbench
    >>> deck = dict(specimen="deck", stiffener="tee", b=700, t=14, L=3000, hw=250, tw=10, bf=100, tf=15, fy=355)
    >>> panels = pd.DataFrame([deck]).assign(E=210_000, pressure=0.05, sigma_y=40)
    >>> girder = dict(hw=800, tw=14, bf=250, tf=25, fy=355, span=8000, panel_length=12_000)
    >>> panelbench.girder_check(panels, **girder, sigma_x=80, gamma_m=1.15).table["usage"].round(3).tolist()
    [0.807]
    """
    if method not in (1, 2):
        raise UsageError(f"`method` is {method!r}, but must be 1 or 2.")
    table = read_panels(specimens, mapping=mapping, units=units)
    p, names = to_panels(table), names_of(table)
    sizes = {"hw": hw, "tw": tw, "bf": bf, "tf": tf, "fy": fy, "span": span, "panel_length": panel_length}
    sizes["buckling_length"] = span if buckling_length is None else buckling_length
    sizes["bracket_spacing"] = span if bracket_spacing is None else bracket_spacing
    girder = Girder(
        **{name: _each(name, value, names["specimen"]) for name, value in sizes.items()},
        one_sided_flange=one_sided_flange,
        continuous=continuous,
        stiffeners_run_through=stiffeners_run_through,
    )
    _each("gamma_m", gamma_m, names["specimen"])
    sigma = collapse_stress(table, p) if sigma_x is None else _each("sigma_x", sigma_x, names["specimen"])
    loads = to_loads(table, p, sigma)
    return GirderCheck(*check_girders(names, p, loads, girder, gamma_m, 1 if method == 1 else 2, optimal_z_star))


def _each(name: str, given: ArrayLike, specimens: pd.Series) -> Array:
    try:
        values = np.broadcast_to(np.asarray(given, dtype=float), len(specimens)).copy()
    except (TypeError, ValueError):
        raise UsageError(f"`{name}` must be one number, or one for each of the {len(specimens)} rows.") from None
    low, high = LIMITS[name]
    if len(wrong := np.flatnonzero(~((values >= low) & (values <= high)))):
        found = f"`{name}` is {values[wrong[0]]:g} for {specimens[wrong[0]]}"
        raise UsageError(f"{found}, but must be from {low:g} to {high:g}. Lengths are in mm and stresses in MPa.")
    return values
