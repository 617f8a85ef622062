"""Time, memory and accuracy of `panelbench survey` on a synthetic laser scan of a million points.

The scan is in the scanner's own coordinates, with noise, strays and a floor, and the command is told nothing of the
panel. Unix only. `python benchmarks/scan.py [POINTS]`
"""

import json
import runpy
import sys
import tempfile
from pathlib import Path

from measuring import PANELBENCH, report, report_at_most, run_python

POINTS = int(sys.argv[1]) if len(sys.argv) > 1 else 1_040_000  # The flanges hide a few.
MAKER = Path(__file__).parents[1] / "examples" / "make_synthetic_scan.py"


def main() -> int:
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as output:
        scan = Path(folder) / "scan.xyz"
        run_python(MAKER, scan, POINTS)
        usage = run_python(*PANELBENCH, "survey", scan, "--json", output=output)
        output.seek(0)
        found = json.load(output)
        print(f"{found['n_points']:,} points, {scan.stat().st_size / 1e6:.0f} MB")
    made = runpy.run_path(str(MAKER))
    sweep = next(max(-row["min"], row["max"]) for row in found["ranges"] if row["quantity"] == "u3")
    met = [report_at_most("time", usage.seconds, 60, "s"), report_at_most("memory", usage.gb, 1.5, "GB")]
    report("CPU time", f"{usage.cpu_seconds:.1f} s")
    for what, value, truth in (
        ("bow", found["bow_mm"], made["BOW"]),
        ("buckling mode", found["w0_mode_mm"], made["MODE"]),
        ("sweep", sweep, made["SWEEP"]),
    ):
        report(what, f"{value:.3f} mm, made as {truth:g}")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
