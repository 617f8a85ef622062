"""Time and memory of the commands, on the bundled campaigns and with synthetic specimens added. Linux only.

python benchmarks/pipeline.py
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
from rules import UNITS, report, ship_panels

import panelbench

ADDED = (250, 1000)


def command(*arguments: object) -> tuple[float, float]:
    """Seconds by the clock, and the peak memory in GB of the command and its workers together."""
    start, peak = time.perf_counter(), 0
    line = [sys.executable, "-m", "panelbench", *map(str, arguments)]
    process = psutil.Popen(line, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        try:
            peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))
        except psutil.NoSuchProcess:
            continue
        time.sleep(0.05)
    if process.returncode:
        sys.exit(f"{' '.join(line)} failed.")
    return time.perf_counter() - start, peak / 1e9


def add_synthetic(root: Path, size: int) -> None:
    """Panels whose made-up test result is a scattered Paik-Thayamballi strength. They count in the statistics."""
    panels = ship_panels(size, "pinned")
    strength = panelbench.assess(panels, ["paik-thayamballi"])["P_pred_kN"]
    panels["P_test [kN]"] = strength * (0.85 + 0.3 * (panels.index * 0.618 % 1))
    panels.rename(columns={name: f"{name} [{unit}]" for name, unit in UNITS.items()}).to_csv(
        root / "t.csv", index=False
    )
    panelbench.add("synthetic", root / "t.csv", synthetic=True, workspace=root)
    (root / "params.yaml").write_text("stats: {synthetic: true}\n")


def main() -> int:
    met = []
    with tempfile.TemporaryDirectory() as folder:
        root = panelbench.init(Path(folder) / "bundled")
        seconds, memory = command("-C", root, "run")
        met.append(report("run, bundled campaigns", f"{seconds:.0f} s", "≤ 45 s", seconds <= 45))
        met.append(report("  peak memory", f"{memory:.2f} GB", "≤ 1 GB", memory <= 1))
        quick = {"--help": 0.5, "compare": 3, "explain SP-A2 dnv-rp-c201": 3, "explain SP-A2 collapse": 3}
        for line, target in quick.items():
            best = min(command("-C", root, *line.split())[0] for _ in range(3))
            met.append(report(line, f"{best:.2f} s", f"≤ {target} s", best <= target))
        each = []
        for size in ADDED:
            root = panelbench.init(Path(folder) / str(size))
            add_synthetic(root, size)
            longer, memory = command("-C", root, "run")
            each.append((longer - seconds) / size)
            page = (root / "reports/index.html").stat().st_size / 1e6
            report(f"run, {size:,} more specimens", f"{longer:.0f} s, {memory:.2f} GB, page {page:.1f} MB")
    figure = " and ".join(f"{seconds:.2f} s" for seconds in each)
    met.append(report("  for each added specimen", figure, "no growth", each[1] <= 1.1 * each[0]))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
