"""Which specimens are nominally equal, where the table does not say."""

import numpy as np
import pandas as pd

from panelbench.conversion import numbers
from panelbench.mechanics.arrays import Array, Index

# The relative step in each size that parts two designs. Rolled thicknesses scatter more than cut lengths.
STEPS = {"b": 0.02, "t": 0.04, "L": 0.02, "hw": 0.02, "tw": 0.04, "bf": 0.02, "tf": 0.04, "n_stiffeners": 0.001}
# A design spans at most so many steps, or a finely graded series would be one design.
WIDEST = 2.5


def design_names(frame: pd.DataFrame, *, exact: bool = False) -> pd.Series:
    """A name that specimens of nearly the same sizes share, from their medians: `tee b500 t7.9 L2000 hw98 tw6.4`.

    The order of the rows plays no part. `exact` sizes were chosen rather than measured, so every difference counts.
    """
    sizes = pd.DataFrame({name: numbers(frame, name, 0.0) for name in STEPS})
    if not exact:
        steps = [np.log(np.maximum(sizes[name].to_numpy(), 1e-9)) / step for name, step in STEPS.items()]
        sizes = sizes.groupby(_groups(pd.factorize(frame["stiffener"])[0], steps)).transform("median")
    names = frame["stiffener"]
    for name in STEPS:
        names = names + [f" {name.partition('_')[0]}{size:.4g}" if size > 0 else "" for size in sizes[name]]
    return names


def _groups(groups: Index, sizes: list[Array]) -> Index:
    """Divide `groups` at every gap of over a step, and then halve those that are too wide, until neither is left."""
    ranks = [np.unique(values, return_inverse=True)[1] for values in sizes]
    while True:
        count = len(np.unique(groups))
        for halve in (False, True):
            for values, rank in zip(sizes, ranks, strict=True):
                groups = _divided(groups, values, np.argsort(groups * len(groups) + rank), halve=halve)
        if groups.max() + 1 == count:
            return groups


def _divided(groups: Index, values: Array, order: Index, *, halve: bool) -> Index:
    """The new groups, numbered from 0. `order` sorts the rows by group and value.

    To `halve` is to cut at the widest gap in the middle half of the range.
    """
    ordered, first = values[order], np.diff(groups[order], prepend=-2) != 0
    gaps = np.where(first, 0, np.diff(ordered, prepend=0))
    cut = gaps > 1
    if halve:
        starts, own = np.flatnonzero(first), np.cumsum(first) - 1
        low, high = ordered[starts][own], np.maximum.reduceat(ordered, starts)[own]
        quarter = (high - low) / 4
        gaps = gaps * ((high - low > WIDEST) & (ordered > low + quarter) & (ordered - gaps < high - quarter))
        cut = (gaps > 0) & (gaps == np.maximum.reduceat(gaps, starts)[own])
    divided = np.empty_like(groups)
    divided[order] = np.cumsum(first | cut) - 1
    return divided
