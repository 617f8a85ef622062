"""Speed of `dnv-rp-c201` beside ANYbuckling, and of every closed-form method beside it. Linux only.

    PYTHONPATH=DIR python benchmarks/rules.py

Rates are ultimate stresses a second, by the wall clock, and the best of three runs for both programs. ANYbuckling
has one core and panelbench all. See requirements.txt for how to install it.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import peer
from measuring import PANELBENCH, least_seconds, report, run_python, timed
from ships import ship_panels, stored, write_csv

from panelbench.methods.engine.declaration import Method
from panelbench.methods.engine.prediction import predict
from panelbench.methods.engine.registry import registry, select
from panelbench.methods.engine.sharing import BATCH

METHOD = "dnv-rp-c201"
PEER_PANELS, PANELS, MOST_PANELS = 1000, 300_000, 1_000_000
COMPARED_PANELS = 2 * BATCH


def write_table(size: int, folder: Path) -> Path:
    return write_csv(ship_panels(size, "sniped"), folder / f"{size}.csv")


def assess(table: Path) -> float:
    """Run the command into a file beside the table, and return its peak memory in GB."""
    with table.with_suffix(".out").open("wb") as output:
        return run_python(*PANELBENCH, "assess", table, "--method", METHOD, "--format", "csv", output=output).gb


def check_output(table: Path, size: int) -> None:
    solved = pd.read_csv(table.with_suffix(".out"), usecols=["sigma_pred_MPa"])["sigma_pred_MPa"].count()
    if solved != size:
        sys.exit(f"assess gave {solved} ultimate stresses for {size} panels.")


def report_rate(what: str, seconds: float, peer_rate: float, target: int | None = None) -> bool:
    times = PANELS / seconds / peer_rate
    figure = f"{PANELS / seconds:,.0f} /s, {times:.0f} × the peer"
    return report(what, figure, f"≥ {target} ×", times >= target) if target else report(what, figure)


def seconds_for(method: Method, panels: pd.DataFrame) -> float:
    """On the same panels, or on their plating where the method is for plates."""
    if "tee" not in method.stiffeners:
        panels = panels.assign(stiffener="none")
    if method.id == "plate-transverse":
        panels = panels.assign(b=panels["L"].clip(lower=panels["b"]), L=panels["b"])
    seconds, found = timed(lambda: predict(panels, [method]))
    if found["sigma_pred_MPa"].count() < 0.9 * len(panels):
        sys.exit(f"{method.id} solved too few of the panels for its time to mean anything.")
    return seconds


def compare_methods(panels: pd.DataFrame) -> list[bool]:
    """Hold every closed-form method to half the rate of `METHOD`."""
    seconds = {method.id: seconds_for(method, panels) for method in select(registry(), None) if method.calculate}
    shares = {name: seconds[METHOD] / each for name, each in seconds.items() if name != METHOD}
    return [
        report(name, f"{len(panels) / seconds[name]:,.0f} /s, {share:.2f} × {METHOD}", "≥ 0.5 ×", share >= 0.5)
        for name, share in sorted(shares.items(), key=lambda item: item[1])
    ]


def main() -> int:
    method = [registry()[METHOD]]
    sniped, continuous = (stored(ship_panels(PANELS, ends)) for ends in ("sniped", "continuous"))
    theirs = peer.time_prescriptive(sniped[:PEER_PANELS])
    report("ANYbuckling, sniped", f"{theirs.rate:,.0f} /s")
    ours = predict(sniped[:PEER_PANELS], method)["sigma_pred_MPa"].to_numpy()
    difference = np.nanmax(np.abs(ours / theirs.sigma - 1))
    met = [report("Largest difference from it", f"{100 * difference:.4f} %", "≤ 0.5 %", difference <= 0.005)]
    met.append(report_rate("In memory, sniped", least_seconds(lambda: predict(sniped, method)), theirs.rate, 300))
    report_rate("The same on one core", least_seconds(lambda: predict(sniped, method, workers=1)), theirs.rate)
    report_rate("In memory, continuous", least_seconds(lambda: predict(continuous, method)), theirs.rate)
    met += compare_methods(sniped[:COMPARED_PANELS])
    with tempfile.TemporaryDirectory() as folder:
        table = write_table(PANELS, Path(folder))
        met.append(report_rate(f"assess, {PANELS:,} rows", least_seconds(lambda: assess(table)), theirs.rate, 30))
        check_output(table, PANELS)
        table = write_table(MOST_PANELS, Path(folder))
        memory = assess(table)
        check_output(table, MOST_PANELS)
    met.append(report(f"assess, {MOST_PANELS:,} rows, peak memory", f"{memory:.2f} GB", "< 2 GB", memory < 2))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
