"""The same specimen entered in two campaigns, which would count twice in every statistic."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from panelbench.campaigns.gross import in_batches
from panelbench.mechanics.arrays import Array, Index
from panelbench.mechanics.panel import Loads, Panels
from panelbench.tables.rules import Rule

# Wide enough for values that were converted to other units and rounded to three digits.
SAME_RESULT, SAME_SIZE = 0.004, 0.02
# A result this close marks a repeat even if the other loads were left out of one entry.
IDENTICAL = 0.0002
# In sorted order, a row is compared with this many that follow it.
NEIGHBOURS = 30


def repeat_rules(frame: pd.DataFrame, sound: pd.DataFrame) -> Iterator[Rule]:
    """A repeat has the same section, and either the same name or the same yield stress and loads."""
    if "campaign" not in frame or "specimen" not in frame or frame["campaign"].nunique() < 2:
        return
    campaigns, names = (pd.factorize(frame[name])[0].astype(float) for name in ("campaign", "specimen"))
    section, steel, loaded, load = in_batches(sound, _marks)
    partners = np.full(len(frame), -1)
    for key, tolerance, sizes in (
        (names, 0.0, section),
        (load, IDENTICAL, steel),
        (load, SAME_RESULT, loaded),
    ):
        partners = np.where(partners < 0, _partners(key, tolerance, sizes, campaigns), partners)
    labels = (frame["campaign"].astype("str") + "/" + frame["specimen"]).array.take(partners, allow_fill=True)
    message = "This seems to be the same specimen as {}: the section agrees, and so does the name or the result."
    remedy = "If it is a duplicate, keep it in one campaign only, or it counts twice."
    yield Rule("warning", "specimen", message, remedy, pd.Series(labels), "absent")


def _marks(p: Panels, loads: Loads) -> tuple[Array, ...]:
    """The section; that with the yield stress; that with the other loads; and the collapse load."""
    marks = np.column_stack([p.b, p.t, p.hw, p.tw, p.bf, p.tf, p.fy_plate, loads.M, loads.pressure, p.e])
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
