"""Regions of one or two plain conditions in which a method's ratios are low, guarded against chance by permutation.

Every box of one or two conditions is scored by the correlation between lying in it and a design's normal score of
rank. The best is compared with the best of each shuffle of the designs, so the p-value allows for the search itself.
Its designs are then set aside, and the search is repeated.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse, special

from panelbench.fields.keys import NAMES
from panelbench.mechanics.arrays import Array, Index, Mask
from panelbench.stats.boxes import FEWEST, SEARCHED, Boxes, boxes_of
from panelbench.stats.dependence import NO_SCATTER, design_codes
from panelbench.stats.leagues import ENTRANT, place_in_order
from panelbench.stats.summary import UNSAFE_BELOW
from panelbench.stats.where import evaluate

COLUMNS = {
    "method": "str", "league": "str", "region": "str", "n": int, "mean": float, "min": float, "mean_outside": float,
    "mean_rule_basis": float, "p_value": float, "verdict": "str", "mode": "str", "mode_share": float, "flagged": int,
    "mean_unflagged": float,
}  # fmt: skip
# The columns of a result table that are read.
READ = [*ENTRANT, *NAMES, "design", "laboratory", "load_class", "ratio", "status", "mode", "for_design", *SEARCHED]
UNSAFE, PARTLY, SAFE = "unsafe", "partly unsafe", "low, but safe"
LEVEL, SHUFFLES, MOST_REGIONS = 0.05, 999, 3
# This share of a further region's designs lies in no earlier one.
NEW_SHARE = 2 / 3
# Of more designs than this, the search takes a random sample. The figures of a region are those of all.
MOST_DESIGNS = 2000
# A mean on the rules' basis needs this share of a region's cases.
LEAST_SCALED = 0.8


class Region(NamedTuple):
    """`rows` are the predictions inside. An empty `condition` stands for the whole league."""

    condition: str
    p_value: float
    rows: pd.DataFrame
    mean_outside: float


def find_regions(included: pd.DataFrame, seed: int, *, numerical: bool = False) -> list[Region]:
    """Those of each method and league, in the order of the search. Those with the same specimens share shuffles."""
    found: list[Region] = []
    searches: dict[tuple[str, ...], _Search] = {}
    ordered = included[included.columns.intersection(READ)].sort_values([*ENTRANT[::-1], *NAMES], key=place_in_order)
    for _, rows in ordered.groupby(ENTRANT, sort=False):
        ratios = rows["ratio"].to_numpy(dtype=float)
        if rows["design"].nunique() < 2 * FEWEST or np.ptp(ratios) <= NO_SCATTER:
            continue
        key = (rows["league"].iloc[0], *(rows["campaign"] + "/" + rows["specimen"]))
        if key not in searches:
            searches[key] = _Search.of(rows, seed, numerical)
        for condition, p_value in searches[key].run(ratios):
            inside = evaluate(condition, rows).rows
            if ratios[inside].mean() < (outside := ratios[~inside].mean()):
                found.append(Region(condition, p_value, rows[inside], outside))
    return found


def regions_table(regions: list[Region], rule_basis: pd.DataFrame | None = None) -> pd.DataFrame:
    """One line for each. `rule_basis` is the table of that name, for numerical cases."""
    scaled = {} if rule_basis is None else dict(list(rule_basis.set_index(NAMES).groupby("method")["ratio_rule_basis"]))
    lines = [_line(region, scaled.get(region.rows["method"].iloc[0])) for region in regions]
    return pd.DataFrame(lines, columns=list(COLUMNS)).astype(COLUMNS)


def low_regions(included: pd.DataFrame, seed: int, rule_basis: pd.DataFrame | None = None) -> pd.DataFrame:
    """The table of the report: of the tests, or with `rule_basis` of the numerical cases.

    A method that is low throughout a league has no region there. So a league of `FEWEST` or more whose mean is below
    1 gets a line too, with an empty `region`.
    """
    numerical = rule_basis is not None
    judged = included[included["for_design"]] if numerical else included
    leagues = (rows for _, rows in judged.groupby(ENTRANT) if len(rows) >= FEWEST)
    whole = [Region("", np.nan, rows, np.nan) for rows in leagues if rows["ratio"].mean() < UNSAFE_BELOW]
    table = regions_table([*whole, *find_regions(judged, seed, numerical=numerical)], rule_basis)
    return table.sort_values(["league", "method"], key=place_in_order, kind="stable", ignore_index=True)


def _line(region: Region, on_rule_basis: pd.Series | None) -> dict[str, object]:
    rows, ratios, flagged = region.rows, region.rows["ratio"], region.rows["status"] == "outside_validity"
    modes = rows["mode"].fillna("").value_counts(normalize=True).sort_index()
    names = pd.MultiIndex.from_frame(rows[NAMES])
    scaled = np.full(len(rows), np.nan) if on_rule_basis is None else on_rule_basis.reindex(names).to_numpy(float)
    known = ~np.isnan(scaled)
    # The few cases that cannot be scaled are taken to gain as the others do.
    gain = scaled[known].sum() / ratios[known].sum() if known.mean() >= LEAST_SCALED else np.nan
    return {
        **rows[ENTRANT].iloc[0].to_dict(),
        "region": region.condition,
        "n": len(rows),
        "mean": ratios.mean(),
        "min": ratios.min(),
        "mean_outside": region.mean_outside,
        "mean_rule_basis": gain * ratios.mean(),
        "p_value": region.p_value,
        "verdict": UNSAFE if ratios.mean() < UNSAFE_BELOW else PARTLY if ratios.min() < UNSAFE_BELOW else SAFE,
        "mode": modes.idxmax(),
        "mode_share": modes.max() if modes.idxmax() else np.nan,
        "flagged": flagged.sum(),
        "mean_unflagged": ratios[~flagged].mean(),
    }


@dataclass(frozen=True, eq=False)
class _Search:
    """The boxes of one set of specimens. `means` turns their values into those of the designs that are searched.

    Laboratories differ in their bias, and each has panels of its own kind. So designs are ranked and shuffled only
    among those of their own laboratory: the `strata`, in which the designs are sorted.
    """

    boxes: Boxes
    means: sparse.csr_array
    strata: Index
    seed: int
    _chance: dict[bytes, Array] = field(default_factory=dict)

    @classmethod
    def of(cls, rows: pd.DataFrame, seed: int, numerical: bool) -> "_Search":
        designs = design_codes(rows["design"])
        sizes, first = np.bincount(designs), np.unique(designs, return_index=True)[1]
        labs = np.zeros(len(sizes), dtype=np.intp) if numerical else design_codes(rows["laboratory"])[first]
        chosen = np.sort(np.random.default_rng(seed).permutation(len(sizes))[:MOST_DESIGNS])
        chosen = chosen[np.argsort(labs[chosen], kind="stable")]
        means = sparse.csr_array((1 / sizes[designs], (designs, np.arange(len(rows)))))[chosen]
        return cls(boxes_of(rows, means), means, design_codes(labs[chosen]), seed)

    def run(self, ratios: Array) -> Iterator[tuple[str, float]]:
        """Later rounds have fewer boxes and designs than the first, so its shuffles judge them on the safe side."""
        if not self.boxes.conditions:
            return
        values, left = self.means @ np.log(ratios), np.ones(len(self.strata), dtype=bool)
        chance = self._best_by_chance(self._scores(values, left))
        for _ in range(MOST_REGIONS):
            scores = self._contrasts(left) @ self._scores(values, left)
            best = int(np.argmax(scores))
            # The margin keeps a tie from being settled by rounding.
            p_value = (1 + np.sum(chance >= scores[best] - 1e-4)) / (1 + SHUFFLES)
            if p_value > LEVEL:
                return
            yield self.boxes.conditions[best], float(p_value)
            left &= self.boxes.shares[best] == 0

    def _best_by_chance(self, scores: Array) -> Array:
        """The best score of each shuffle. Without ties, every method has the same scores but for their order."""
        ordered = scores[np.lexsort((scores, self.strata))]
        if (key := ordered.round(5).tobytes()) not in self._chance:
            draws = np.random.default_rng(self.seed).random((len(scores), SHUFFLES))
            shuffles = np.argsort(self.strata[:, None] + draws, axis=0)
            self._chance[key] = (self._contrasts(np.ones(len(scores), dtype=bool)) @ ordered[shuffles]).max(axis=0)
        return self._chance[key]

    def _scores(self, values: Array, left: Mask) -> Array:
        """Standardised normal scores of the designs that are `left`, the highest for the lowest ratio."""
        groups = pd.Series(-values[left].round(12)).groupby(self.strata[left])
        scores = self._centred(special.ndtri((groups.rank() - 0.5) / groups.transform("size")).to_numpy(), left)
        return np.asarray(scores / (scores.std() or 1.0), dtype=np.float32)

    def _contrasts(self, left: Mask) -> Array:
        """Each box as a unit vector over the designs that are `left`.

        It is zero where too few of them lie on either side of it, or where it is mostly a region found earlier.
        """
        shares = self.boxes.shares[:, left]
        inside, centred = shares.sum(axis=1), self._centred(shares, left)
        length = np.sqrt(np.einsum("ij,ij->i", centred, centred))
        fewest = np.maximum(FEWEST, NEW_SHARE * self.boxes.shares.sum(axis=1))
        usable = (inside >= fewest) & (left.sum() - inside >= FEWEST) & (length > 1e-3)
        return np.asarray(centred * (usable / np.maximum(length, 1e-3))[:, None])

    def _centred(self, values: Array, left: Mask) -> Array:
        """Less the mean of each stratum, along the last axis."""
        _, starts, sizes = np.unique(self.strata[left], return_index=True, return_counts=True)
        means = np.add.reduceat(values, starts, axis=-1) / sizes.astype(values.dtype)
        return np.asarray(values - np.repeat(means, sizes, axis=-1))
