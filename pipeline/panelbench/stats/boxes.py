"""The candidates of the search for regions: every box of one or two plain conditions on a league's specimens."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from panelbench.expressions.terms import compare_numbers
from panelbench.mechanics.arrays import Array, Mask
from panelbench.stats.where import quantity

# Each quantity, with the loads that a league must have for it. Loads enter by their proportions, since their size
# at collapse is the very result that is judged. A pressure is mostly held, and so is an input.
QUANTITIES = {
    "beta": (),
    "column_slenderness": (),
    "L / b": (),
    "hw / tw": (),
    "area_ratio": (),
    "fy_plate": (),
    "sigma_y / sigma_test": ("axial", "transverse"),
    "tau / sigma_test": ("axial", "shear"),
    "tau / sigma_y": ("transverse", "shear"),
    "moment_ratio": ("pressure",),
}
CATEGORIES = ("stiffener", "ends")
SEARCHED = list(dict.fromkeys([*(column for name in QUANTITIES for column in name.split(" / ")), *CATEGORIES]))
OCTILES = np.arange(1, 8) / 8
# A box holds from this many designs to this share of them.
FEWEST, LARGEST_SHARE = 8, 1 / 2


class Condition(NamedTuple):
    """`kind` is `==`, `!=`, `>=` or `<=`."""

    name: str
    kind: str
    value: str

    def __str__(self) -> str:
        return " ".join(self)


class Boxes(NamedTuple):
    """Each box as a filter for `--where`, and the share of each design's specimens that lie in it."""

    conditions: list[str]
    shares: Array


def boxes_of(rows: pd.DataFrame, means: sparse.csr_array) -> Boxes:
    """Of boxes that hold the same designs, the one with the fewest and earliest conditions is kept.

    `means` turns values of the rows into means of their designs.
    """
    found = dict(_conditions(rows))
    texts, searched = list(map(str, found)), np.unique(means.indices)
    masks = np.array(list(found.values()), dtype=bool).reshape(len(found), len(rows))[:, searched]
    first, second = (np.concatenate([np.arange(len(found)), pair]) for pair in np.triu_indices(len(found), 1))
    inside = masks[first] & masks[second]
    distinct: dict[bytes, int] = {}
    for place, packed in enumerate(np.packbits(inside, axis=1)):
        distinct.setdefault(packed.tobytes(), place)
    kept = np.fromiter(distinct.values(), dtype=np.intp)
    shares = (means[:, searched].astype(np.float32) @ inside[kept].T.astype(np.float32)).T
    sizes = shares.sum(axis=1)
    fits = (sizes >= FEWEST) & (sizes <= LARGEST_SHARE * means.shape[0])
    pairs = zip(first[kept[fits]], second[kept[fits]], strict=True)
    conditions = [texts[one] if one == other else f"{texts[one]} and {texts[other]}" for one, other in pairs]
    return Boxes(conditions, np.ascontiguousarray(shares[fits]))


def conditions_in(region: str) -> list[Condition]:
    """The conditions of a box's filter, read back."""
    return [Condition(*part.rsplit(" ", 2)) for part in region.split(" and ") if part]


def _conditions(rows: pd.DataFrame) -> Iterator[tuple[Condition, Mask]]:
    loads = set(rows["load_class"].iloc[0].split(" + "))
    for name, needs in QUANTITIES.items():
        if loads.issuperset(needs) and all(column in rows for column in name.split(" / ")):
            values = quantity(name, rows)
            edges = _round_octiles(values[~np.isnan(values)])
            for kind in (">=", "<="):
                yield from ((Condition(name, kind, f"{e:g}"), compare_numbers(values, kind, e)) for e in edges)
    for name in (name for name in CATEGORIES if name in rows):
        words = rows[name].astype("str").fillna("")
        for word in sorted(set(words) - {""}):
            yield Condition(name, "==", word), (words == word).to_numpy()
            yield Condition(name, "!=", word), (words != word).to_numpy()


def _round_octiles(values: Array) -> list[float]:
    """To two significant digits, so that a condition reads as a rule would state it."""
    return sorted({float(f"{edge:.2g}") for edge in np.quantile(values, OCTILES)}) if len(values) else []
