"""Speed and memory of `dnv-rp-c201`, beside ANYbuckling in the same run. Linux only; see requirements.txt.

    PYTHONPATH=DIR python benchmarks/rules.py

Rates are ultimate stresses a second, by the wall clock, and the best of three runs for both programs.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import peer

from panelbench.methods.engine import predict
from panelbench.methods.registry import registry

METHOD = "dnv-rp-c201"
PEER_PANELS, PANELS, MOST_PANELS = 1000, 300_000, 1_000_000
RUNS = 3
UNITS = dict.fromkeys(("b", "t", "L", "hw", "tw", "bf", "tf"), "mm") | dict.fromkeys(("fy", "E"), "MPa")


def ship_panels(size: int, ends: str) -> pd.DataFrame:
    """Seeded synthetic panels with tees, angles and flat bars, rounded as in a drawing."""
    rng = np.random.default_rng(0)
    kind, hw = rng.choice(["tee", "angle", "flat"], size), rng.uniform(120, 400, size)
    flat = kind == "flat"
    drawn = {
        "specimen": [f"R{i}" for i in range(size)],
        "stiffener": kind,
        "ends": ends,
        "b": rng.uniform(500, 900, size),
        "t": rng.uniform(8, 25, size),
        "L": hw * rng.uniform(8, 18, size),
        "hw": hw,
        "tw": hw / np.where(flat, rng.uniform(8, 14, size), rng.uniform(15, 32, size)),
        "bf": np.where(flat, np.nan, hw * rng.uniform(0.3, 0.5, size)),
        "tf": np.where(flat, np.nan, hw / rng.uniform(12, 22, size)),
        "fy": rng.choice([235.0, 315.0, 355.0], size),
        "E": 206_000.0,
        "nu": 0.3,
    }
    return pd.DataFrame(drawn).round(1)


def stored(panels: pd.DataFrame) -> pd.DataFrame:
    """The panels as the engine and the peer take them."""
    return panels.assign(fy_plate=panels["fy"], fy_web=panels["fy"], fy_flange=panels["fy"]).drop(columns="fy")


def least_seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def write_table(size: int, folder: Path) -> Path:
    path = folder / f"{size}.csv"
    headers = {name: f"{name} [{unit}]" for name, unit in UNITS.items()}
    ship_panels(size, "sniped").rename(columns=headers).to_csv(path, index=False)
    return path


def assess(table: Path) -> float:
    """Run the command into a file beside the table, and return its peak memory in GB."""
    command = [sys.executable, "-m", "panelbench", "assess", str(table), "--method", METHOD, "--format", "csv"]
    with table.with_suffix(".out").open("wb") as output, table.with_suffix(".err").open("wb") as errors:
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=output, stderr=errors).pid, 0)
    if status:
        sys.exit(f"assess failed:\n{table.with_suffix('.err').read_text()}")
    return usage.ru_maxrss * 1024 / 1e9


def check_output(table: Path, size: int) -> None:
    solved = pd.read_csv(table.with_suffix(".out"), usecols=["sigma_pred_MPa"])["sigma_pred_MPa"].count()
    if solved != size:
        sys.exit(f"assess gave {solved} ultimate stresses for {size} panels.")


def report(what: str, figure: str, target: str = "", met: bool = True) -> bool:
    print(f"{what:<44} {figure:<32} {target:<12} {('met' if met else 'missed') if target else ''}".rstrip())
    return met


def report_rate(what: str, seconds: float, peer_rate: float, target: int | None = None) -> bool:
    times = PANELS / seconds / peer_rate
    figure = f"{PANELS / seconds:,.0f} /s, {times:.0f} × the peer"
    return report(what, figure, f"≥ {target} ×", times >= target) if target else report(what, figure)


def main() -> int:
    method = [registry()[METHOD]]
    sniped, continuous = (stored(ship_panels(PANELS, ends)) for ends in ("sniped", "continuous"))
    theirs = max((peer.time_prescriptive(sniped[:PEER_PANELS]) for _ in range(RUNS)), key=lambda timed: timed.rate)
    report("ANYbuckling, sniped", f"{theirs.rate:,.0f} /s")
    ours = predict(sniped[:PEER_PANELS], method)["sigma_pred_MPa"].to_numpy()
    difference = np.nanmax(np.abs(ours / theirs.sigma - 1))
    met = [report("Largest difference from it", f"{100 * difference:.4f} %", "≤ 0.5 %", difference <= 0.005)]
    met.append(report_rate("In memory, sniped", least_seconds(lambda: predict(sniped, method)), theirs.rate, 100))
    report_rate("In memory, continuous", least_seconds(lambda: predict(continuous, method)), theirs.rate)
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
