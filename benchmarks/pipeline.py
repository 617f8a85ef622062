"""Time and memory of the commands, on the bundled campaigns and with synthetic specimens added. Linux only.

python benchmarks/pipeline.py          everything
python benchmarks/pipeline.py --runs   only the three targets of `run`, and its equality with a forced one
"""

import hashlib
import sys
import tempfile
from pathlib import Path

from measuring import PANELBENCH, RUNS, Usage, report, report_at_most, run_python, run_with_workers
from ships import ship_panels, write_csv

import panelbench

# The unit of the targets is the time that this takes, so that they hold on any machine.
IMPORTS = "import pandas, pyarrow, great_expectations, statsmodels.api, matplotlib.pyplot, scipy.stats"
SMALL, LARGE = 10, 1000


def command(root: Path, line: str) -> Usage:
    return run_with_workers(*PANELBENCH, "-C", root, *line.split())


def add_synthetic(root: Path, size: int) -> None:
    """Panels whose made-up test result is a scattered Paik-Thayamballi strength."""
    panels = ship_panels(size, "pinned")
    strength = panelbench.assess(panels, ["paik-thayamballi"])["P_pred_kN"]
    panels["P_test [kN]"] = strength * (0.85 + 0.3 * (panels.index * 0.618 % 1))
    panelbench.add("synthetic", write_csv(panels, root / "t.csv"), synthetic=True, workspace=root)


def new_workspace(folder: Path) -> Path:
    """With the bundled campaigns. Synthetic specimens count in its statistics."""
    root = panelbench.init(folder)
    (root / "params.yaml").write_text("stats: {synthetic: true}\n")
    return root


def digests(root: Path) -> dict[Path, str]:
    """Of every file that a run writes."""
    files = [root / "metrics.json", *root.glob("processed/**/*"), *root.glob("reports/**/*")]
    return {path: hashlib.sha256(path.read_bytes()).hexdigest() for path in files if path.is_file()}


def within(what: str, seconds: float, unit: float, units: float) -> bool:
    return report(what, f"{seconds:.1f} s: {seconds / unit:.2f} units", f"≤ {units:g} units", seconds <= units * unit)


def runs(root: Path, unit: float) -> tuple[Usage, list[bool]]:
    """The first run, and whether each target is met."""
    command(root, f"assess {write_csv(ship_panels(1, 'pinned'), root / 't.csv')} -m collapse")  # Compiles it, once.
    first = command(root, "run")
    specimens, campaigns = (panelbench.read_table(name, workspace=root) for name in ("specimens", "campaigns"))
    cases = specimens["campaign"].isin(campaigns.query("kind == 'numerical'")["campaign"]).sum()
    report("the workspace", f"{len(specimens) - cases} tests, {cases} cases, {len(digests(root))} files written")
    met = [
        within("run, the first", first.seconds, unit, 6),
        report_at_most("  peak memory", first.gb, 1, "GB"),
        within("run, nothing changed", command(root, "run").seconds, unit, 0.5),
    ]
    add_synthetic(root, SMALL)
    met.append(within(f"run, {SMALL} specimens added", command(root, "run").seconds, unit, 3))
    kept = digests(root)
    command(root, "run --force")
    differing = sorted({path for path, _ in kept.items() ^ digests(root).items()})
    met.append(report("  files that differ from a forced run's", str(len(differing)), "0", not differing))
    for path in differing:
        print(f"    {path.relative_to(root)}")
    return first, met


def others(folder: Path, bundled: Path, first: Usage, unit: float) -> list[bool]:
    """The quick commands, and a large campaign."""
    quick = {"--help": 0.5, "compare": 3, "explain SP-A2 dnv-rp-c201": 3, "explain SP-A2 collapse": 3}
    met = [
        report_at_most(line, min(command(bundled, line).seconds for _ in range(RUNS)), target, "s")
        for line, target in quick.items()
    ]
    root = new_workspace(folder)
    add_synthetic(root, LARGE)
    large = command(root, "run")
    met.append(within(f"first run, added by {LARGE:,} specimens", large.seconds - first.seconds, unit, 10))
    page = (root / "reports/index.html").stat().st_size / 1e6
    report("  peak memory, and index.html", f"{large.gb:.2f} GB, {page:.1f} MB")
    return met


def main() -> int:
    unit = min(run_python("-c", IMPORTS).seconds for _ in range(RUNS))
    report("unit: importing the libraries", f"{unit:.1f} s")
    with tempfile.TemporaryDirectory() as folder:
        root = new_workspace(Path(folder) / "bundled")
        first, met = runs(root, unit)
        if "--runs" not in sys.argv:
            met += others(Path(folder) / "large", root, first, unit)
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
