"""Methods against each other, on the specimens that they share. A lower COV ranks higher, whatever the bias."""

from dataclasses import dataclass
from itertools import combinations, groupby

import numpy as np
import pandas as pd
from scipy import special

from panelbench.fields.keys import NAMES
from panelbench.mechanics.arrays import Array, Index, Mask
from panelbench.stats.dependence import (
    FEWEST_DESIGNS,
    NO_SCATTER,
    design_codes,
    mean_and_cov,
    moments_by_design,
    t_quantile,
)
from panelbench.stats.leagues import in_order

PAIRS = [
    "method", "other", "n", "designs", "mean", "mean_other", "cov", "cov_other", "cov_ratio", "cov_ratio_low",
    "cov_ratio_high", "p_value", "told_apart", "league",
]  # fmt: skip
LARGEST_CAMPAIGN_WEIGHT = 10
RANKS = ["method", "league", "rank", "tied_with", "could_be_best", "rank_note"]


@dataclass(frozen=True, eq=False)
class Ranking:
    """`ranks` has a row for every method, ranked or not; `shared` holds the predictions that the ranks rest on."""

    ranks: pd.DataFrame
    shared: pd.DataFrame


def rank_methods(included: pd.DataFrame, confidence: float, *, keep_all: bool = False) -> Ranking:
    """Rank within each league, on the shared set that holds the most predictions (methods × specimens).

    No campaign weighs more there than `LARGEST_CAMPAIGN_WEIGHT` specimens, so that a large one that few methods cover
    does not leave the others without a rank. With `keep_all`, the set is the one that the most methods share.
    """
    rows, shared = [], [included[:0]]
    for league, members in included.groupby("league"):
        entrants = members[members["ranked"].to_numpy(dtype=bool)]
        ratios, codes = _side_by_side(entrants)
        covered = ratios.notna().to_numpy()
        campaigns = design_codes(ratios.index.get_level_values("campaign"))
        weights = np.minimum(LARGEST_CAMPAIGN_WEIGHT / np.bincount(campaigns)[campaigns], 1.0)
        chosen = _shared_set(covered, codes, weights, keep_all)
        common = covered[:, chosen].all(axis=1) & chosen.any()
        ranked = _ranks(ratios.loc[common, chosen], design_codes(codes[common]), confidence) if chosen.any() else {}
        for method in members["method"].unique():
            place = ranked.get(method) or {"rank_note": _why_unranked(method, ratios, common)}
            rows.append({"method": method, "league": league, **place})
        if ranked:
            in_set = pd.MultiIndex.from_frame(entrants[NAMES]).isin(ratios.index[common])
            shared.append(entrants[in_set & entrants["method"].isin(list(ranked))])
    types = {"method": "str", "rank": "Int64", "could_be_best": "boolean"}
    return Ranking(pd.DataFrame(rows, columns=RANKS).astype(types), pd.concat(shared))


def compare_pairs(included: pd.DataFrame, confidence: float) -> pd.DataFrame:
    """Each two methods of one league, on the specimens that those two share."""
    rows = []
    for league in in_order(included["league"].unique()):
        ratios, codes = _side_by_side(included[included["league"] == league])
        for (method, first), (other, second) in combinations(zip(ratios, ratios.to_numpy().T, strict=True), 2):
            both = ~np.isnan(first + second)
            if both.any():
                pair = _pair(first[both], second[both], design_codes(codes[both]), confidence)
                rows.append({"method": method, "other": other, **pair, "league": league})
    return pd.DataFrame(rows, columns=PAIRS).astype({"told_apart": "boolean"})


def _side_by_side(rows: pd.DataFrame) -> tuple[pd.DataFrame, Index]:
    """Ratios as specimens × methods, and the design of each specimen."""
    ratios = rows.pivot(index=NAMES, columns="method", values="ratio")
    return ratios, design_codes(rows.groupby(NAMES)["design"].first().reindex(ratios.index))


def _shared_set(covered: Mask, codes: Index, weights: Array, keep_all: bool) -> Mask:
    """Which methods to rank. From each method in turn, others join in the order that loses the fewest specimens."""
    best, best_score = np.zeros(covered.shape[1], dtype=bool), (0.0, 0.0)
    patterns, pattern_of, counts = np.unique(covered, axis=0, return_inverse=True, return_counts=True)
    pattern_weights = np.bincount(pattern_of, weights)
    for common in np.unique(patterns.T, axis=0):
        while len(np.unique(codes[common[pattern_of]])) >= FEWEST_DESIGNS:
            chosen = counts[common] @ patterns[common] == counts[common].sum()
            kept, size = pattern_weights[common] @ patterns[common], round(float(pattern_weights[common].sum()), 9)
            count = int(chosen.sum())
            score = (count if keep_all else count * size, size)
            if count > 1 and score > best_score:
                best, best_score = chosen, score
            if chosen.all():
                break
            common = common & patterns[:, np.where(chosen, -1, kept).argmax()]
    return best


def _why_unranked(method: str, ratios: pd.DataFrame, common: Mask) -> str:
    if method not in ratios:
        return "not ranked: declared for reference only"
    if ratios.shape[1] == 1:
        return ""
    if not common.any():
        return f"not ranked: no two methods share {FEWEST_DESIGNS} designs"
    return f"not ranked: covers {ratios.loc[common, method].count()} of the {common.sum()} shared specimens"


def _ranks(ratios: pd.DataFrame, codes: Index, confidence: float) -> dict[str, dict[str, object]]:
    """Rank, the ranks that cannot be told from it, and whether the method may in truth be the best.

    The last is Gupta's subset selection with Bonferroni's correction. A method is kept unless another has a lower COV
    by a one-sided test at the level (1 − confidence) / the number of other methods. With few designs the jackknife
    gives p-values that are too small, and that rule alone drops the best method nearly twice as often as it should.
    So every method that ranks above a kept one is kept too, unless it differs from rank 1 by a two-sided test.
    """
    ranks = (ratios.std() / ratios.mean()).round(9).rank(method="min").astype(int).to_numpy()
    log_covs = np.array([_log_covs(column, codes) for column in ratios.to_numpy().T])
    ties, below_first, last_unbeaten = [], [], 1
    for own, rank in enumerate(ranks):
        others = np.delete(np.arange(len(ranks)), own)
        difference, _, p_values = _jackknife(log_covs[own] - log_covs[others])
        beaten = (difference > 0) & (p_values / 2 < (1 - confidence) / len(others))
        ties.append(_spans(ranks[others][p_values >= 1 - confidence], np.unique(ranks)))
        below_first.append(np.any((ranks[others] == 1) & (p_values < (1 - confidence) / len(others))) and rank > 1)
        if not beaten.any():
            last_unbeaten = max(last_unbeaten, rank)
    return {
        method: {"rank": rank, "tied_with": tied, "could_be_best": rank <= last_unbeaten and not out, "rank_note": ""}
        for method, rank, tied, out in zip(ratios, ranks, ties, below_first, strict=True)
    }


def _pair(first: Array, second: Array, codes: Index, confidence: float) -> dict[str, object]:
    designs = int(codes.max()) + 1
    row: dict[str, object] = {"n": len(codes), "designs": designs, "mean": first.mean(), "mean_other": second.mean()}
    if designs < FEWEST_DESIGNS:
        return row
    difference, error, p_value = _jackknife(_log_covs(first, codes) - _log_covs(second, codes))
    half_width = t_quantile((1 + confidence) / 2, designs - 1) * error
    return row | {
        "cov": first.std(ddof=1) / first.mean(),
        "cov_other": second.std(ddof=1) / second.mean(),
        "cov_ratio": np.exp(difference),
        "cov_ratio_low": np.exp(difference - half_width),
        "cov_ratio_high": np.exp(difference + half_width),
        "p_value": float(p_value),
        "told_apart": bool(p_value < 1 - confidence),
    }


def _log_covs(ratios: Array, codes: Index) -> Array:
    """ln COV of the whole sample, and then with each design left out."""
    sums = moments_by_design(ratios, codes)
    n, total, squares = (sums.sum(axis=0) - np.vstack([np.zeros(3), sums])).T
    _, covs = mean_and_cov(ratios.mean(), n, total, squares)
    return np.asarray(np.log(np.maximum(covs, NO_SCATTER)))


def _jackknife(differences: Array) -> tuple[Array, Array, Array]:
    """From differences of `_log_covs`: the whole sample's, its standard error, and the two-sided p-value."""
    whole, left_out = differences[..., 0], differences[..., 1:]
    dof = left_out.shape[-1] - 1
    error = np.sqrt(dof * np.mean((left_out - whole[..., None]) ** 2, axis=-1))
    return whole, error, 2 * special.stdtr(dof, -np.abs(whole) / np.maximum(error, NO_SCATTER))


def _spans(ranks: Index, every: Index) -> str:
    """Ranks as text, such as `1–4, 7`. A span holds each rank of `every` between its ends."""
    runs = [list(run) for tied, run in groupby(every, lambda rank: rank in ranks) if tied]
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
