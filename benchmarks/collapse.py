"""Accuracy, speed, robustness and convergence of `collapse`; the speed beside ANYbuckling, see requirements.txt.

    PYTHONPATH=DIR python benchmarks/collapse.py [accuracy] [speed] [robustness] [continuity] [convergence]

Times are by the wall clock, on one core. Those with a target are the best of three runs, for both programs.
"""

import sys
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import peer
from measuring import least_seconds, report, timed
from ships import ship_panels, stored

from panelbench.campaigns.campaign import read_campaign
from panelbench.campaigns.dataset import tables_of
from panelbench.conversion import numbers
from panelbench.mechanics.collapse.analysis import analyse
from panelbench.mechanics.collapse.batch import Resolution
from panelbench.method_runs.curves import collapse_curves
from panelbench.methods.engine.prediction import cases_of, predict
from panelbench.methods.engine.registry import registry

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests"))
from collapse_panels import wide_table  # noqa: E402
from collapse_sweep import ENDS, MOST_SHARE, combined, jumps  # noqa: E402

PEER_PANELS, SINGLE_PANELS, PANELS, REFINED_PANELS = 128, 12, 1000, 100
# The sweep solves each chain at one more point than it has steps, and again where it halves a step.
CHAINS, STEPS = 600, 4
FINER = {
    "twice the elements": Resolution(elements=16),
    "three times the fibres": Resolution(web_layers=12, plate_layers=6),
    "a third of the steps' size": Resolution(step=1 / 3),
}
METHOD = [registry()["collapse"]]


def mixed_panels(size: int) -> pd.DataFrame:
    """Panels of every kind and end condition, and some bare plates; each other load is on a third of them."""
    frame = wide_table(size, seed=7, ends=np.resize(ENDS, size))
    return combined(frame.assign(stiffener=frame["stiffener"].where(np.arange(size) % 9 != 8, "none")), 1 / 3)


def judged(campaign: str) -> pd.DataFrame:
    """FE / `collapse` of the cases that passed their peak, with the class of each: its profile or its other loads."""
    cases = tables_of([read_campaign(ROOT / "raw" / campaign)])["specimens"].query("collapsed == 'yes'")
    loaded = pd.DataFrame({name: numbers(cases, name, 0.0) != 0 for name in MOST_SHARE})
    others = loaded.apply(lambda row: " + ".join(row.index[row]), axis=1)
    profile = cases["stiffener"].astype(str).replace("none", "plate").to_numpy()
    kind = np.where(others == "", profile + ", axial", np.where(profile == "plate", "plate, ", "panel, ") + others)
    return predict(cases, METHOD).assign(kind=kind, axial=others == "", observed=cases["failure_mode"].to_numpy())


def accuracy() -> list[bool]:
    met = []
    for campaign in ("fe-panels", "fe-plates", "fe-ships"):
        part = judged(campaign)
        ratio, guessed = part["ratio"], part["observed"].value_counts().max()
        figure = f"{ratio.mean():.3f}, COV {ratio.std() / ratio.mean():.3f}, {ratio.min():.3f} to {ratio.max():.3f}"
        report(f"FE / collapse on {campaign}", figure)
        agreed = (part["mode"] == part["observed"]).sum()
        report("  Modes that agree", f"{agreed} of {len(part)}; naming the commonest gives {guessed}")
        for kind, rows in part.groupby("kind"):
            ratio, most = rows["ratio"].dropna(), 0.04 if rows["axial"].all() else 0.06
            mean, cov = ratio.mean(), ratio.std() / ratio.mean()
            good = 0.98 <= mean <= 1.04 and not cov > most and len(ratio) == len(rows)
            figure = f"{len(ratio)} of {len(rows)}: {mean:.3f}, COV {cov:.3f}"
            met.append(report(f"  {kind}", figure, f"0.98-1.04, {most}", good))
            ok = rows.query("status == 'ok'")["ratio"]
            if len(ok) < len(rows):
                report("    those not flagged", f"{len(ok)}: {ok.mean():.3f}, COV {ok.std() / ok.mean():.3f}")
        unflagged = part.query("status == 'ok'")["ratio"]
        figure = f"{unflagged.min():.3f} of {len(unflagged)}"
        met.append(report("  The least of those not flagged", figure, "≥ 1/1.1", unflagged.min() >= 1 / 1.1))
    return met


def speed() -> list[bool]:
    ships, met = stored(ship_panels(PEER_PANELS, "continuous")), []
    predict(ships[:1], METHOD)  # Compiles, or loads what was compiled.
    for name, panels, times in (("Axial load", ships, 3), ("Combined loads", combined(ships[::2], 2 / 3), 1)):
        theirs = 1 / peer.time_s3(panels).rate
        ours = least_seconds(partial(predict, panels, METHOD, workers=1)) / len(panels)
        figure = f"{1e3 * ours:.1f} ms against {1e3 * theirs:.0f} ms"
        met.append(report(f"{name}, against solve_s3_panel", figure, f"{times} × its rate", times * ours <= theirs))
    alone = [least_seconds(partial(predict, ships[i : i + 1], METHOD)) for i in range(SINGLE_PANELS)]
    report("Peak load, one panel a call", f"{1e3 * np.median(alone):.0f} ms, median")
    mixed = mixed_panels(SINGLE_PANELS)
    curves = [least_seconds(partial(collapse_curves, mixed[i : i + 1])) for i in range(SINGLE_PANELS)]
    figure = f"{np.median(curves):.2f} s median, {max(curves):.2f} s most"
    return [*met, report("One whole curve, alone", figure, "≤ 0.3 s", max(curves) <= 0.3)]


def robustness() -> list[bool]:
    seconds, status = timed(lambda: predict(mixed_panels(PANELS), METHOD)["status"], runs=1)
    report(f"{PANELS:,} mixed panels, on all cores", f"{seconds:.1f} s")
    share = (status != "not_converged").mean()
    return [report("Converged", f"{100 * share:.1f} %", "≥ 99.5 %", share >= 0.995)]


def continuity() -> list[bool]:
    sides, unsolved = jumps(CHAINS, STEPS, seed=11)
    sizes = sides["jump"].to_numpy()[::2]
    counts = ", ".join(f"{(sizes > size / 100).sum()} over {size} %" for size in (1, 2, 5))
    report(f"Jumps in {CHAINS * STEPS:,} small steps", counts)
    return [
        report("  The largest", f"{100 * sizes.max(initial=0):.1f} %", "≤ 2 %", not (sizes > 0.02).any()),
        report("  Panels that were not solved", str(len(unsolved)), "0", unsolved.empty),
    ]


def convergence() -> list[bool]:
    cases = cases_of(mixed_panels(REFINED_PANELS))
    met = []
    with np.errstate(all="ignore"):
        usual = analyse(cases.panels, cases.path).values("factor")
        for name, finer in FINER.items():
            change = 100 * np.abs(usual / analyse(cases.panels, cases.path, resolution=finer).values("factor") - 1)
            figure = f"{np.nanmedian(change):.2f} % median, {np.nanmax(change):.2f} % most"
            met.append(report(f"Change with {name}", figure, "≤ 0.5 %", np.nanmax(change) <= 0.5))
    return met


if __name__ == "__main__":
    PARTS = {part.__name__: part for part in (accuracy, speed, robustness, continuity, convergence)}
    sys.exit(0 if all([met for name in sys.argv[1:] or PARTS for met in PARTS[name]()]) else 1)  # noqa: C419
