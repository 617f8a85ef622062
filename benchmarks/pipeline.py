"""Time and memory of the commands, on the bundled campaigns and with synthetic specimens added. Linux only.

python benchmarks/pipeline.py
"""

import sys
import tempfile
from pathlib import Path

from measuring import PANELBENCH, RUNS, Usage, report, report_at_most, run_with_workers
from ships import ship_panels, write_csv

import panelbench

ADDED = (250, 1000)


def command(root: Path, line: str) -> Usage:
    return run_with_workers(*PANELBENCH, "-C", root, *line.split())


def add_synthetic(root: Path, size: int) -> None:
    """Panels whose made-up test result is a scattered Paik-Thayamballi strength. They count in the statistics."""
    panels = ship_panels(size, "pinned")
    strength = panelbench.assess(panels, ["paik-thayamballi"])["P_pred_kN"]
    panels["P_test [kN]"] = strength * (0.85 + 0.3 * (panels.index * 0.618 % 1))
    panelbench.add("synthetic", write_csv(panels, root / "t.csv"), synthetic=True, workspace=root)
    (root / "params.yaml").write_text("stats: {synthetic: true}\n")


def main() -> int:
    met = []
    with tempfile.TemporaryDirectory() as folder:
        root = panelbench.init(Path(folder) / "bundled")
        seconds, memory, _ = command(root, "run")
        met.append(report_at_most("run, bundled campaigns", seconds, 45, "s"))
        met.append(report_at_most("  peak memory", memory, 1, "GB"))
        quick = {"--help": 0.5, "compare": 3, "explain SP-A2 dnv-rp-c201": 3, "explain SP-A2 collapse": 3}
        for line, target in quick.items():
            best = min(command(root, line).seconds for _ in range(RUNS))
            met.append(report_at_most(line, best, target, "s"))
        each = []
        for size in ADDED:
            root = panelbench.init(Path(folder) / str(size))
            add_synthetic(root, size)
            longer, memory, _ = command(root, "run")
            each.append((longer - seconds) / size)
            page = (root / "reports/index.html").stat().st_size / 1e6
            report(f"run, {size:,} more specimens", f"{longer:.0f} s, {memory:.2f} GB, page {page:.1f} MB")
    figure = " and ".join(f"{seconds:.2f} s" for seconds in each)
    met.append(report("  for each added specimen", figure, "no growth", each[1] <= 1.1 * each[0]))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
