"""How often the search for regions finds one in noise, and how often it finds one that was planted.

    python benchmarks/regions.py

The panels and their ratios are synthetic. A planted region lowers a quarter of the panels by 12 %, and is located if
the first region found shares half of their union with it.
"""

import sys

import numpy as np
import pandas as pd
from measuring import report

from panelbench.stats.regions import LEVEL, find_regions

# The searches of one set of panels share their shuffles, as the methods of a workspace do.
SETS, IN_NOISE, WITH_A_REGION = 20, 50, 10
DEFICIT = 0.12
# With a true rate of `LEVEL`, 1,000 searches pass this once in a hundred runs.
MOST_FALSE = LEVEL + 0.017


def panels(rng: np.random.Generator, designs: int, replicates: int) -> pd.DataFrame:
    ranges = {"beta": (1, 4), "column_slenderness": (0.2, 1.2), "L": (1500, 3500), "b": (600, 900), "hw": (150, 450)}
    ranges |= {"tw": (8, 16), "area_ratio": (0.1, 0.8), "fy_plate": (235, 460)}
    table = pd.DataFrame({name: rng.uniform(*ends, designs) for name, ends in ranges.items()})
    table = table.assign(stiffener=rng.choice(["tee", "angle", "flat"], designs), design=table.index)
    table = table.loc[table.index.repeat(replicates)].reset_index(drop=True)
    about = {"league": "collapse", "load_class": "axial", "campaign": "synthetic", "laboratory": "one"}
    return table.assign(specimen=table.index.astype("str"), **about)


def rates(
    designs: int, scatter: float, *, replicates: int = 1, laboratories: int = 1, planted: bool = False
) -> tuple[float, float]:
    """The shares of the searches that find any region, and that locate the planted one."""
    found, located, searches = 0, 0, WITH_A_REGION if planted else IN_NOISE
    for seed in range(SETS):
        rng = np.random.default_rng(seed)
        table = panels(rng, designs, replicates)
        # Each laboratory has a range of β to itself, and a bias as large as the scatter.
        labs = pd.qcut(table["beta"], laboratories, labels=False).to_numpy()
        truth = (table["beta"] < table["beta"].median()) & (table["column_slenderness"] > 0.7) & planted
        parts = []
        for search in range(searches):
            errors = rng.normal(size=designs)[table["design"]] + rng.normal(size=laboratories)[labs] * (labs > 0)
            errors += rng.normal(0, 0.4, len(table)) * (replicates > 1)
            ratios = np.exp(scatter * errors) * (1 - DEFICIT * truth)
            parts.append(table.assign(method=f"{search:03}", laboratory=labs, ratio=ratios))
        first = {r.rows["method"].iloc[0]: r for r in reversed(find_regions(pd.concat(parts), seed))}
        for region in first.values():
            inside = table.index.isin(region.rows.index)
            found, located = found + 1, located + ((inside & truth).sum() >= (inside | truth).sum() / 2)
    return found / (SETS * searches), located / (SETS * searches)


def main() -> int:
    noise = {
        "24 designs": rates(24, 0.1),
        "120 designs": rates(120, 0.1),
        "40 designs, each three times": rates(40, 0.1, replicates=3),
        "120 designs from 4 laboratories": rates(120, 0.1, laboratories=4),
    }
    met = [
        report(f"noise, {name}", f"{found:.1%} find any", f"≤ {MOST_FALSE:.1%}", found <= MOST_FALSE)
        for name, (found, _) in noise.items()
    ]
    for designs, scatter in ((120, 0.05), (120, 0.1), (120, 0.15), (40, 0.05), (40, 0.1)):
        found, located = rates(designs, scatter, planted=True)
        report(f"planted, {designs} designs, scatter {scatter:g}", f"{found:.0%} find any, {located:.0%} locate it")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
