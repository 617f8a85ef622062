"""Speed, robustness and convergence of `collapse`, beside ANYbuckling in the same run; see requirements.txt.

    PYTHONPATH=DIR python benchmarks/collapse.py

Times are by the wall clock, on one core. Those with a target are the best of three runs, for both programs.
"""

import hashlib
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import peer
from measuring import least_seconds, report, timed
from ships import ship_panels, stored

from panelbench.conversion import to_panels
from panelbench.mechanics.collapse.analysis import analyse
from panelbench.mechanics.collapse.batch import Resolution
from panelbench.mechanics.section import plastic_moment
from panelbench.methods.engine.prediction import cases_of, predict
from panelbench.methods.engine.registry import registry
from panelbench.studies.curves import collapse_curves

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from collapse_panels import wide_table

PEER_PANELS, SINGLE_PANELS, PANELS, REFINED_PANELS = 128, 12, 1000, 100
ENDS = ("pinned", "clamped", "continuous", "sniped")
FINER = {
    "twice the elements": Resolution(elements=16),
    "three times the fibres": Resolution(web_layers=12, plate_layers=6),
    "a third of the steps' size": Resolution(step=1 / 3),
}
METHOD = [registry()["collapse"]]


def held_out(name: str) -> bool:
    """Whether a numerical case is in the third that was set aside, by its name alone, before any ratio was seen."""
    return hashlib.sha256(f"collapse 0 {name}".encode()).digest()[0] % 3 == 0


def mixed_panels(size: int) -> pd.DataFrame:
    """Panels of every kind and end condition. A third carry a pressure of up to half their plastic moment."""
    frame, rng = wide_table(size, seed=7, ends=np.resize(ENDS, size)), np.random.default_rng(7)
    p = to_panels(frame)
    share = rng.uniform(-0.5, 0.5, size) * (np.arange(size) % 3 == 0)
    return frame.assign(pressure=share * 8 * plastic_moment(p, p.b) / (p.b * p.L**2))


def speed() -> list[bool]:
    ships = stored(ship_panels(PEER_PANELS, "continuous"))
    theirs = peer.time_s3(ships)
    report("ANYbuckling solve_s3_panel", f"{1e3 / theirs.rate:.0f} ms a panel")
    ours = least_seconds(lambda: predict(ships, METHOD)) / len(ships)
    met = [report("Peak load, in a batch", f"{1e3 * ours:.0f} ms a panel", "≤ the peer", ours <= 1 / theirs.rate)]
    alone = [least_seconds(partial(predict, ships[i : i + 1], METHOD)) for i in range(SINGLE_PANELS)]
    report("Peak load, one panel a call", f"{1e3 * np.median(alone):.0f} ms, median")
    mixed = mixed_panels(SINGLE_PANELS)
    curves = [least_seconds(partial(collapse_curves, mixed[i : i + 1])) for i in range(SINGLE_PANELS)]
    figure = f"{np.median(curves):.2f} s median, {max(curves):.2f} s most"
    return [*met, report("One whole curve, alone", figure, "≤ 0.3 s", max(curves) <= 0.3)]


def robustness() -> bool:
    seconds, status = timed(lambda: predict(mixed_panels(PANELS), METHOD)["status"], runs=1)
    report(f"{PANELS:,} mixed panels", f"{seconds:.1f} s")
    share = (status != "not_converged").mean()
    return report("Converged", f"{100 * share:.1f} %", "≥ 99.5 %", share >= 0.995)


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
    sys.exit(0 if all([*speed(), robustness(), *convergence()]) else 1)
