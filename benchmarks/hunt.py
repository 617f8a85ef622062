"""Where a rule gives far more than `collapse`, and does not flag it.

    python benchmarks/hunt.py [--panels 5000] [--save FILE.parquet]

The panels are synthetic and seeded, with every profile, end and load. All loads grow together. `collapse` is a
yardstick and not the truth, so its own flagged rows do not count.
docs/reference/rules.md explains each region that is printed.
"""

import argparse
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from measuring import report

from panelbench.conversion import to_panels
from panelbench.mechanics.section import column_slenderness, gross_section
from panelbench.methods.engine.declaration import ANY_ENDS
from panelbench.methods.engine.prediction import predict
from panelbench.methods.engine.registry import registry, select

YARDSTICK, FAR_MORE = "collapse", 1.4
E = 206_000.0
# The loads beside axial stress, and how often each set is drawn.
ON_PANELS = {
    "": 5, "pressure": 6, "e": 1, "M": 1, "sigma_y": 1.5, "tau": 1.5, "pressure sigma_y": 1, "pressure sigma_y tau": 1,
}  # fmt: skip
ON_PLATES = {"": 2, "sigma_y": 2, "tau": 1, "sigma_b": 1, "pressure": 1, "sigma_y tau": 1}


def random_panels(size: int, rng: np.random.Generator) -> pd.DataFrame:
    """From stocky to well beyond what ships have, with β from 0.8 to 4."""
    kind = rng.choice(["tee", "angle", "flat", "none"], size, p=[0.3, 0.3, 0.3, 0.1])
    flat, bare = kind == "flat", kind == "none"
    b, fy = rng.uniform(400, 900, size), rng.choice([235.0, 315.0, 355.0, 460.0], size)
    hw = np.exp(rng.uniform(np.log(80), np.log(450), size))
    tw = hw / np.where(flat, rng.uniform(6, 20, size), rng.uniform(12, 50, size))
    bf = np.where(flat, np.nan, hw * rng.uniform(0.2, 0.7, size))
    drawn = {
        "specimen": [f"H{i}" for i in range(size)],
        "stiffener": kind,
        "ends": np.where(bare, "pinned", rng.choice(ANY_ENDS, size, p=[0.3, 0.4, 0.2, 0.1])),
        "b": b,
        "t": b * np.sqrt(fy / E) / rng.uniform(0.8, 4.0, size),
        "L": np.where(bare, b * rng.uniform(0.4, 5, size), np.maximum(hw * rng.uniform(6, 35, size), b)),
        "hw": np.where(bare, np.nan, hw),
        "tw": np.where(bare, np.nan, tw),
        "bf": np.where(bare, np.nan, bf),
        "tf": np.where(bare | flat, np.nan, tw * rng.uniform(1.0, 2.0, size)),
    }
    return pd.DataFrame(drawn).assign(fy_plate=fy, fy_web=fy, fy_flange=fy, E=E, nu=0.3)


def with_loads(panels: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """The panels as tests, so that their loads grow together. Only the ratios between the loads matter."""
    p, size = to_panels(panels), len(panels)
    bare, held = p.stiffener == "none", np.isin(p.ends, ["continuous", "clamped"])
    of_plate, of_panel = (
        rng.choice(list(sets), size, p=np.array(list(sets.values())) / sum(sets.values()))
        for sets in (ON_PLATES, ON_PANELS)
    )
    loads, gross, sigma = pd.Series(np.where(bare, of_plate, of_panel)), gross_section(p), 0.5 * p.fy_plate
    first_yield = p.fy_plate * gross.inertia / gross.z_top
    on_stiffener = np.where(held, 12, 8) * first_yield / (p.b * p.L**2)
    largest = {
        "pressure": np.where(bare, 2 * p.fy_plate * (p.t / p.b) ** 2, on_stiffener),
        "M": np.where(held, 0.5, 1.0) * first_yield / 1e6,
        "e": 0.5 * gross.radius,
        "sigma_y": 0.6 * sigma,
        "tau": 0.6 * sigma,
        "sigma_b": 1.5 * sigma,
    }
    # A third of the loads are reversed: pressure on the stiffener's side, transverse tension, and so on.
    drawn = {
        name: most * rng.uniform(0, 1, size) * rng.choice([1, 1, -1], size) * [name in each.split() for each in loads]
        for name, most in largest.items()
    }
    slenderness = np.where(bare, np.nan, column_slenderness(p))
    return panels.assign(**drawn, sigma_test=sigma, loads=loads.replace("", "axial"), beta=p.beta, lam=slenderness)


def beside_yardstick(panels: pd.DataFrame, yardstick: pd.DataFrame) -> pd.DataFrame:
    """Each rule's predictions where the yardstick is `ok`. `times` is the rule's strength over the yardstick's."""
    rules = [m for m in select(registry(), None) if m.calculate and m.for_design and m.quantity == "collapse"]
    trusted = yardstick.query("status == 'ok'")[["specimen", "ratio", "mode"]]
    found = predict(panels, rules, workers=1).dropna(subset="ratio")
    found = found.merge(trusted, on="specimen", suffixes=("", "_yardstick")).merge(panels, on="specimen")
    return found.assign(times=found["ratio_yardstick"] / found["ratio"])


def regions(far: pd.DataFrame) -> pd.DataFrame:
    """The rows by method, ends and loads, with the usual ways in which they fail."""

    def commonest(values: pd.Series) -> str:
        return str(values.mode().iloc[0])

    rows = far.assign(ends=far["ends"].mask(far["stiffener"] == "none", "plate"))
    return rows.groupby(["method", "ends", "loads"]).agg(
        n=("times", "size"),
        most=("times", "max"),
        beta=("beta", "median"),
        lam=("lam", "median"),
        mode=("mode", commonest),
        yardstick=("mode_yardstick", commonest),
    )


def main() -> int:
    parser = argparse.ArgumentParser(description="Sweep every rule against collapse.")
    parser.add_argument("--panels", type=int, default=5000)
    parser.add_argument("--save", type=Path, help="a Parquet file for every row, with its panel")
    given, rng = parser.parse_args(), np.random.default_rng(24)
    panels = with_loads(random_panels(given.panels, rng), rng)
    yardstick = predict(panels, [registry()[YARDSTICK]], workers=1)
    found = beside_yardstick(panels, yardstick)
    if given.save:
        found.to_parquet(given.save)
    report(f"Panels where {YARDSTICK} is ok", f"{yardstick['status'].eq('ok').sum()} of {len(panels)}")
    unflagged = found[found["status"] == "ok"]
    for method, times in unflagged.groupby("method")["times"]:
        report(method, f"{len(times)} unflagged, {(times > FAR_MORE).sum()} over {FAR_MORE}, at most {times.max():.2f}")
    print(regions(unflagged[unflagged["times"] > FAR_MORE]).round(2).to_string())
    return 0


if __name__ == "__main__":
    sys.exit(main())
