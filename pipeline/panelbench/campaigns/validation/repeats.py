"""The same specimen entered in two campaigns, which would count twice in every statistic."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from panelbench.campaigns.gross import in_batches
from panelbench.mechanics.arrays import Array, Index, Mask
from panelbench.mechanics.panel import SIDE_LOADS, Loads, Panels
from panelbench.typed_columns.rules import Rule

# Wide enough for values that were converted to other units and rounded to three digits.
SAME_RESULT, SAME_SIZE = 0.004, 0.02
# A result this close marks a repeat even if the other loads were left out of one entry.
IDENTICAL = 0.0002
# In sorted order, a row is compared with this many that follow it.
NEIGHBOURS = 30


def repeat_rules(frame: pd.DataFrame, sound: pd.DataFrame, numerical: Mask) -> Iterator[Rule]:
    """A repeat has the same section, and either the same name or the same yield stress and loads.

    Numerical cases share names and sections on purpose, so one repeats only a case with its very loads and result.
    """
    if "campaign" not in frame or "specimen" not in frame or frame["campaign"].nunique() < 2:
        return
    campaigns, names = (pd.factorize(frame[name])[0].astype(float) for name in ("campaign", "specimen"))
    section, steel, loaded, load = in_batches(sound, _marks)
    partners = np.full(len(frame), -1)
    for among, key, tolerance, sizes in (
        (~numerical, names, 0.0, section),
        (~numerical & (load > 0), load, IDENTICAL, steel),
        (~numerical, load, SAME_RESULT, loaded),
        (numerical, load, IDENTICAL, loaded),
    ):
        found = _partners(np.where(among, key, np.nan), tolerance, sizes, campaigns)
        partners = np.where(partners < 0, found, partners)
    labels = (frame["campaign"].astype("str") + "/" + frame["specimen"]).array.take(partners, allow_fill=True)
    message = "This seems to be the same specimen as {}: the section agrees, and so does the name or the result."
    remedy = "If it is a duplicate, keep it in one campaign only, or it counts twice."
    yield Rule("warning", "specimen", message, remedy, pd.Series(labels), "absent")


def _marks(p: Panels, loads: Loads) -> tuple[Array, ...]:
    """The section; that with the yield stress; that with the other loads; and the collapse load."""
    others = (getattr(loads, name) for name in SIDE_LOADS)
    marks = np.column_stack([p.b, p.t, p.hw, p.tw, p.bf, p.tf, p.fy_plate, p.e, *others])
    return marks[:, :6], marks[:, :7], marks, loads.sigma * p.total_area


def _partners(key: Array, tolerance: float, sizes: Array, campaigns: Array) -> Index:
    """For each row, one of another campaign that has nearly its `key` and its `sizes`; otherwise −1."""
    order = np.lexsort((sizes[:, 1], sizes[:, 0], key))
    partners = np.full(len(key), -1)
    for step in range(1, NEIGHBOURS + 1):
        one, other = order[:-step], order[step:]
        near = key[other] - key[one] <= tolerance * key[other]
        if not near.any():
            break
        near &= campaigns[one] != campaigns[other]
        one, other = one[near], other[near]
        same = np.isclose(sizes[one], sizes[other], rtol=SAME_SIZE).all(axis=1)
        partners[one[same]], partners[other[same]] = other[same], one[same]
    return partners
