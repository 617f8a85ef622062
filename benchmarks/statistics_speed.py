"""Time and memory of the stats stage for 10,000 synthetic specimens and 20 methods. Linux only.

    python benchmarks/statistics_speed.py

The worst case for the bootstrap: hardly a design is repeated. Built-in methods are made up to 20 with outside
predictions, and the commands are timed by the wall clock, start-up included.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measuring import PANELBENCH, Usage, report, report_at_most, run_python

SPECIMENS, CAMPAIGNS, METHODS = 10_000, 10, 20
BUILT_IN = ["api-2v", "csa-s136", "csa-s16", "dnv-rp-c201", "elastoplastic-strut", "faulkner", "perry-robertson"]
MOST_SECONDS, MOST_GB = 30, 1


def write_campaign(folder: Path, rng: np.random.Generator) -> None:
    size = SPECIMENS // CAMPAIGNS
    hw = rng.uniform(120, 400, size)
    lengths = {"b": rng.uniform(500, 900, size), "t": rng.uniform(8, 25, size), "L": hw * rng.uniform(8, 18, size)}
    lengths |= {"hw": hw, "tw": hw / rng.uniform(15, 32, size), "bf": 0.4 * hw, "tf": hw / 16}
    names, ratio = [f"{folder.name}-{number}" for number in range(size)], rng.uniform(0.6, 0.9, size)
    specimens = pd.DataFrame({f"{name} [mm]": values.round(1) for name, values in lengths.items()}).assign(
        **{"specimen": names, "stiffener": "tee", "fy [MPa]": 315, "strength_ratio": ratio.round(4)},
        failure_mode=rng.choice(["LPB + OCB", "Stiffener tripping"], size),
    )
    outside = [
        pd.DataFrame({"specimen": names, "method": f"outside-{n}", "sigma_pred [MPa]": 315 * ratio * error})
        for n, error in enumerate(rng.lognormal(0, 0.1, (METHODS - len(BUILT_IN), size)))
    ]
    folder.mkdir(parents=True)
    (folder / "campaign.toml").write_text('title = "Synthetic panels for a benchmark"\nsynthetic = true\n')
    specimens.to_csv(folder / "specimens.csv", index=False)
    pd.concat(outside).to_csv(folder / "outside_predictions.csv", index=False)


def command(root: Path, name: str) -> Usage:
    return run_python(*PANELBENCH, "-C", root, name)


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        root, rng = Path(folder), np.random.default_rng(0)
        for number in range(CAMPAIGNS):
            write_campaign(root / "raw" / f"synthetic-{number}", rng)
        (root / "params.yaml").write_text(f"methods:\n  only: {BUILT_IN}\nstats:\n  synthetic: true\n")
        command(root, "ingest")
        command(root, "predict")
        stats = command(root, "stats")
        summary = pd.read_parquet(root / "processed" / "summary.parquet")
        print(f"{summary['n'].sum():,} ratios of {len(summary)} methods")
        met = [
            report_at_most("stats, time", stats.seconds, MOST_SECONDS, "s"),
            report_at_most("stats, memory", stats.gb, MOST_GB, "GB"),
        ]
        report("compare, time", f"{command(root, 'compare').seconds:.2f} s")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
