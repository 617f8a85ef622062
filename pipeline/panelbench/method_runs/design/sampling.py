"""Cases that fill the ranges of a study evenly, the same ones for the same seed."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from panelbench.method_runs.design.ratios import NAMED, with_columns

# A fixed number or word, a pair of numbers to lie between, or words or pairs to take in equal shares.
Range = float | str | Sequence[float] | Sequence[str] | Sequence[Sequence[float]]


def sample(
    groups: Sequence[tuple[int, Mapping[str, Range]]], seed: int, prefix: str, *, evenly: bool = True
) -> pd.DataFrame:
    """A Latin hypercube for each group of (number of cases, ranges), as a specimen table in stored units.

    Without `evenly`, the slow search for the most even one is left out.
    """
    seeds = np.random.SeedSequence(seed).spawn(len(groups))
    cases = pd.concat(
        [_group(*group, own, evenly) for group, own in zip(groups, seeds, strict=True)], ignore_index=True
    )
    digits = max(len(str(len(cases))), 3)
    cases.insert(0, "specimen", [f"{prefix}{number:0{digits}}" for number in range(1, len(cases) + 1)])
    return cases


def _group(count: int, ranges: Mapping[str, Range], seed: np.random.SeedSequence, evenly: bool) -> pd.DataFrame:
    from scipy.stats import qmc

    varied = sorted(name for name, values in ranges.items() if isinstance(values, list | tuple))
    spread = "random-cd" if evenly and count > 1 and len(varied) > 1 else None
    cube = qmc.LatinHypercube(max(len(varied), 1), optimization=spread, rng=np.random.default_rng(seed)).random(count)
    columns = {}
    for name, given in ranges.items():
        values = np.atleast_1d(np.asarray(given))
        share = cube[:, varied.index(name)] if name in varied else np.zeros(count)
        choices = values if values.dtype.kind == "U" else np.atleast_2d(values)
        which, within = np.divmod(share * len(choices), 1)
        chosen = choices[which.astype(int)]
        columns[name] = chosen if chosen.ndim == 1 else chosen[:, 0] + within * np.ptp(chosen, axis=1)
    return with_columns(pd.DataFrame(columns), np.atleast_1d(ranges.get(NAMED, [])).tolist())
